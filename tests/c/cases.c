/* Every row of the tables in tests/cases, at its own tolerance and under the default options. */
#define _XOPEN_SOURCE 700 /* the tables use j0 and M_PI */
#include "../cases/rows.h"
#include "check.h"

#include <float.h>
#include <stdlib.h>

/* Rows that may go unsolved use their whole budget, which at the default takes valgrind minutes. */
enum { VALGRIND_BUDGET = 5000 };

static int is_under_valgrind(void) {
    const char *preloaded = getenv("LD_PRELOAD");
    return preloaded && strstr(preloaded, "vgpreload");
}

static void check_row(const table_row *row, int defaults) {
    oq_options options = row_options(row, defaults);
    if (row->expect == EXPECT_HONEST && is_under_valgrind()) options.max_evals = VALGRIND_BUDGET;
    oq_result result;
    oq_status status = integrate_row(row, &options, &result);
    oq_complex exact = row->re + I * row->im;
    double distance = cabs(result.value - exact);

    /* A trap's own tolerance may be all that its noise allows. */
    int may_fall_short = defaults && !strcmp(row->table, "traps");
    verdict found = judge(row, defaults, status == OQ_OK, distance);
    int holds = CHECK(found == RIGHT || (may_fall_short && found == FLAGGED));
    if (row->expect == EXPECT_BOUNDED || (may_fall_short && row->expect == EXPECT_VALUE))
        holds &= CHECK(status >= 0 && isfinite(result.error));
    if (row->expect == EXPECT_REFUSAL)
        holds &= CHECK(status < 0 && isnan(creal(result.value)));
    else if (status >= 0)
        holds &= CHECK(distance <= result.error + DBL_EPSILON * cabs(exact));
    if (!holds)
        fprintf(stderr, "  %s of %s.tsv, %s: %s, off by %.1e, estimate %.1e, tolerance %.1e\n", row->id,
                row->table, defaults ? "defaults" : "own tolerance", oq_status_name(status), distance,
                result.error, row->tol);
}

int main(void) {
    for (size_t j = 0; j < N_ROWS; j++)
        for (int defaults = 0; defaults <= 1; defaults++) check_row(&ROWS[j], defaults);
    return checks_done();
}
