/* Calls, their callbacks and their threads run in the default floating-point environment, and the
 * caller's comes back unchanged. The bad-input test checks the same of every export, at small sizes. */
#define _GNU_SOURCE
#include "environment.h"
#include "jobs.h"

static int strange_environments;

/* exp(-x), by way of an overflow in each kind of arithmetic, and of a subnormal number. */
static double careless(double x, void *ctx) {
    volatile double huge = 1e308, tiny = 1e-308;
    volatile long double longer = 0;
    Environment now = environment();
    tiny /= 1000;
    strange_environments += now.traps != 0 || now.rounding != FE_TONEAREST || tiny == 0;
    return (void)ctx, exp(-x) + 1 / (huge * huge) + (double)(1 / (1 / longer));
}

static double meddling(double x, void *ctx) {
    feclearexcept(FE_ALL_EXCEPT);
    feraiseexcept(FE_OVERFLOW);
    return (void)ctx, exp(-x);
}

static void same_bits_under_traps(oq_status (*run)(Job *)) {
    Job trapped = new_job(20000, 2), plain = new_job(20000, 1);
    Environment before = make_environment_hostile();
    oq_status status = run(&trapped);
    bool is_unchanged = environment_is(before);
    fesetenv(FE_DFL_ENV);
    CHECK(status == OQ_OK && is_unchanged);
    CHECK_OK(run(&plain));
    CHECK(!memcmp(trapped.out, plain.out, 3 * plain.n * sizeof *plain.out));
    free_job(&trapped);
    free_job(&plain);
}

int main(void) {
    /* This comes first, so that the workers and the tables are made under traps. */
    same_bits_under_traps(log_sum);
    same_bits_under_traps(even_samples_on_a_grid);

    oq_result result;
    Environment before = make_environment_hostile();
    oq_status status = oq_fourier(&(oq_function){.real = careless}, 0, INFINITY, 3, OQ_COS, NULL, &result);
    bool is_unchanged = environment_is(before);
    fesetenv(FE_DFL_ENV);
    CHECK(status == OQ_OK && is_unchanged && strange_environments == 0);
    CHECK_CLOSE(result.value, 0.1, 1e-10);

    /* Flags that were raised stay so, and no others join them. */
    feclearexcept(FE_ALL_EXCEPT);
    feraiseexcept(FE_DIVBYZERO | FE_UNDERFLOW);
    before = environment();
    status = oq_fourier(&(oq_function){.real = meddling}, 0, INFINITY, 3, OQ_COS, NULL, &result);
    CHECK(environment_is(before) && status == OQ_OK);
    return checks_done();
}
