/* Principal values beside GSL's QAWC: the rows of tests/cases/principal.tsv, and many poles of a Gaussian.
 * Link: -lgsl -lgslcblas
 */
#include "../tests/cases/rows.h"
#include "bench.h"
#include <complex.h>
#include <gsl/gsl_errno.h>
#include <gsl/gsl_integration.h>
#include <gsl/gsl_sf_dawson.h>
#include <string.h>

enum { INTERVALS = 1000, POLES = 1000, REPEATS = 20 };
static gsl_integration_workspace *work;

typedef struct {
    const table_row *row;
    int is_sine, failed;
    double complex value;
} job;

static double numerator(double x, void *ctx) {
    const job *j = ctx;
    double f = j->row->f_re(x), angle = j->row->omega * x;
    return j->row->omega == 0 ? f : f * (j->is_sine ? sin(angle) : cos(angle));
}

static double quotient(double x, void *ctx) { return numerator(x, ctx) / (x - ((const job *)ctx)->row->pole); }

/* QAWC takes only a finite range, so QAGIL and QAGIU take what lies beyond a window about the pole. */
static void by_gsl(void *ctx) {
    job *j = ctx;
    const table_row *row = j->row;
    double pole = row->pole, reach = 1 + fabs(pole), part, error;
    double a = isinf(row->a) ? pole - reach : row->a, b = isinf(row->b) ? pole + reach : row->b;
    gsl_function f = {numerator, j}, whole = {quotient, j};
    j->value = j->failed = 0;
    for (j->is_sine = 0; j->is_sine <= (row->omega != 0); j->is_sine++) {
        double complex unit = j->is_sine ? I : 1;
        j->failed |= gsl_integration_qawc(&f, a, b, pole, row->tol, 0, INTERVALS, work, &part, &error);
        j->value += unit * part;
        if (isinf(row->a)) {
            j->failed |= gsl_integration_qagil(&whole, a, row->tol, 0, INTERVALS, work, &part, &error);
            j->value += unit * part;
        }
        if (isinf(row->b)) {
            j->failed |= gsl_integration_qagiu(&whole, b, row->tol, 0, INTERVALS, work, &part, &error);
            j->value += unit * part;
        }
    }
}

static void by_oscquad(void *ctx) {
    job *j = ctx;
    oq_options options = row_options(j->row, 0);
    oq_result result;
    j->failed = integrate_row(j->row, &options, &result) != OQ_OK;
    j->value = result.value;
}

/* Reading the clock takes as long as a short integral, so each reading covers several. */
static double time_of(void (*integrate)(void *), job *j) {
    double once = best_time(CLOCK_THREAD_CPUTIME_ID, 2, integrate, j), best = once;
    for (int run = 0; run < 5 && once < 1e-3; run++) {
        double start = seconds_on(CLOCK_THREAD_CPUTIME_ID);
        for (int k = 0; k < REPEATS; k++) integrate(j);
        best = fmin(best, (seconds_on(CLOCK_THREAD_CPUTIME_ID) - start) / REPEATS);
    }
    return best;
}

static int is_right(const job *j) {
    return judge(j->row, 0, !j->failed, cabs(j->value - (j->row->re + I * j->row->im))) == RIGHT;
}

static void one_pole(int is_verbose) {
    int rows = 0, right[2] = {0, 0}, compared = 0;
    double log_ratio = 0;
    for (const table_row *row = ROWS; row < ROWS + N_ROWS; row++) {
        if (strcmp(row->table, "principal")) continue;
        job ours = {.row = row}, theirs = {.row = row};
        double time = time_of(by_oscquad, &ours);
        double peer = time_of(by_gsl, &theirs);
        rows++, right[0] += is_right(&ours), right[1] += is_right(&theirs);
        if (row->expect == EXPECT_VALUE && is_right(&ours) && is_right(&theirs)) compared++, log_ratio += log(peer / time);
        if (is_verbose) printf("%-16s %8.1f us, GSL %8.1f us%s\n", row->id, 1e6 * time, 1e6 * peer, is_right(&theirs) ? "" : ", not right");
    }
    printf("Of %d rows, oscquad gets %d right and GSL %d\n", rows, right[0], right[1]);
    report("one pole: times faster than GSL, geometric mean where both are right", exp(log_ratio / compared), "2");
}

static double poles[POLES], errors[POLES];
static oq_complex values[POLES];

static double bell(double x, void *ctx) {
    (void)ctx;
    return exp(-x * x);
}

static void poles_by_gsl(void *ctx) {
    gsl_function f = {bell, ctx};
    for (int j = 0; j < POLES; j++) {
        double value;
        gsl_integration_qawc(&f, -8, 8, poles[j], 1e-10, 0, INTERVALS, work, &value, &errors[j]);
        values[j] = value;
    }
}

static void poles_by_oscquad(void *options) {
    oq_spectrum *spectrum;
    must(oq_spectrum_from_function(&(oq_function){.real = bell}, -8, 8, options, &spectrum));
    must(oq_spectrum_principal_value(spectrum, POLES, poles, values, errors));
    oq_spectrum_free(spectrum);
}

static void many_poles(void) {
    oq_options options;
    oq_options_init(&options, sizeof options);
    options.threads = 1;
    for (int j = 0; j < POLES; j++) poles[j] = -5 + 10 * (j + 0.5) / POLES;
    double peer = best_time(CLOCK_THREAD_CPUTIME_ID, 5, poles_by_gsl, NULL);
    double time = best_time(CLOCK_THREAD_CPUTIME_ID, REPEATS, poles_by_oscquad, &options), worst = 0;
    for (int j = 0; j < POLES; j++) worst = fmax(worst, cabs(values[j] + 2 * sqrt(M_PI) * gsl_sf_dawson(poles[j])));
    printf("A pole takes %.0f ns, building included, and %.0f ns by QAWC\n", 1e9 * time / POLES, 1e9 * peer / POLES);
    report("1,000 poles of a Gaussian: times faster than QAWC", peer / time, "20");
    report("1,000 poles of a Gaussian: largest error", worst, "1e-10");
}

int main(int argc, char **argv) {
    gsl_set_error_handler_off();
    work = gsl_integration_workspace_alloc(INTERVALS);
    one_pole(argc > 1 && !strcmp(argv[1], "-v"));
    many_poles();
    gsl_integration_workspace_free(work);
    return 0;
}
