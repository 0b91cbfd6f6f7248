/* The named rules to a tolerance, the a priori estimates and the n-th derivative. */
#include "check.h"

#define PI 3.14159265358979323846

static double lorentzian(double x, void *ctx) {
    (void)ctx;
    return 1 / (1 + x * x);
}

int main(void) {
    const oq_function f = {.real = lorentzian};
    const double exact = PI / 2 * exp(-3);
    oq_result chosen, again;
    size_t points, half_cycles, averagings, below, above, terms;
    double h, estimate;

    CHECK_OK(oq_half_cycle_auto(&f, 3, OQ_COS, NULL, &points, &half_cycles, &averagings, &chosen));
    CHECK_CLOSE(chosen.value, exact, 1e-11);
    CHECK_OK(oq_half_cycle(&f, 3, OQ_COS, points, half_cycles, averagings, &again));
    CHECK(again.value == chosen.value);
    CHECK_FAILS(oq_half_cycle_auto(&f, 0, OQ_COS, NULL, &points, NULL, NULL, &chosen), OQ_INVALID_ARGUMENT, "omega");
    CHECK(points == 0);

    CHECK_OK(oq_sinc_auto(&f, 3, OQ_COS, NULL, &h, &below, &above, &terms, &chosen));
    CHECK_CLOSE(chosen.value, exact, 1e-11);
    CHECK_OK(oq_sinc(&f, 3, OQ_COS, h, below, above, terms, &again));
    CHECK(again.value == chosen.value);
    CHECK_OK(oq_sinc_cutoff(&f, 3, h, terms, 0.05, &above));
    CHECK_OK(oq_sinc(&f, 3, OQ_COS, h, below, above, terms, &again));
    CHECK_CLOSE(again.value, exact, 1e-8);

    CHECK_OK(oq_double_exponential_grid(OQ_DE_SINH, PI / 2, 20, &h, &below));
    CHECK_OK(oq_double_exponential(&f, 3, OQ_COS, OQ_DE_SINH, h, below, 20, &again));
    CHECK_OK(oq_double_exponential_estimate(3, OQ_DE_SINH, h, below, 20, 1, 0, 1, 0.5, &estimate));
    CHECK(cabs(again.value - exact) < 2 * estimate && estimate < 1e-3);

    /* cos(10x) / (1 + x^2) has the term (10^4 / 24 + 50 + 1) x^4. */
    oq_complex fourth;
    CHECK_OK(oq_leibniz_nth_derivative(&f, 0, 10, OQ_COS, 0, 0, 4, 11, 0.02, &fourth));
    CHECK_CLOSE(fourth, 1e4 + 24 * 51, 1e-5);
    return checks_done();
}
