/* The Gauss rules of Denich and Novati, and of Wu and Wang. */
#include "check.h"

static double one_plus(double x, void *ctx) {
    (void)ctx;
    return 1 + x;
}

static int32_t complex_one_plus(size_t n, const oq_complex *z, oq_complex *y, void *ctx) {
    for (size_t j = 0; j < n; j++) y[j] = 1 + z[j];
    return ctx != NULL;
}

int main(void) {
    oq_function f = {.real = one_plus};
    oq_complex_function analytic = {.batch = complex_one_plus}, refusing = {complex_one_plus, &f}, unset = {0};
    oq_result result;
    double nodes[6];
    oq_complex points[6], weights[6];

    const oq_complex s = 2 - 3 * I;
    CHECK_OK(oq_coupled_gauss(&f, 3, OQ_EXP, 1, 2, 2, &result));
    CHECK_CLOSE(result.value, 1 / s + 1 / (s * s), 1e-15);
    CHECK(result.error < 1e-14);
    CHECK_OK(oq_coupled_gauss_rule(3, OQ_SIN, 1, 2, 1, 2, nodes, weights));
    CHECK_CLOSE(weights[0] * nodes[0] + weights[1] * nodes[1], cimag(1 / (s * s)), 1e-15);
    CHECK_FAILS(oq_coupled_gauss_rule(3, OQ_EXP, 1, 2, 1, 2, nodes, weights), OQ_INVALID_ARGUMENT, "3 nodes");
    CHECK(isnan(nodes[1]) && isnan(creal(weights[1])));

    /* The integral of (1 + x) (1 + sin 20x) over [-1, 1]. */
    const double exact = 2 + 2 * (sin(20) / 400 - cos(20) / 20);
    CHECK_OK(oq_composite_gauss(&f, &f, -1, 1, 20, OQ_SIN, 3, &result));
    CHECK_CLOSE(result.value, exact, 2e-15);
    CHECK(isnan(result.error) && result.evals == 3);
    CHECK_OK(oq_composite_gauss_rule(&f, -1, 1, 20, OQ_SIN, 1, nodes, weights));
    CHECK_CLOSE(weights[0] * (1 + nodes[0]), exact, 2e-15);

    CHECK_OK(oq_composite_asymptotic(&analytic, &f, -1, 1, 20, OQ_SIN, 4, 2, &result));
    CHECK_CLOSE(result.value, exact, 2e-15);
    CHECK_OK(oq_composite_asymptotic_rule(&f, -1, 1, 20, OQ_SIN, 4, 2, 6, points, weights));
    CHECK_CLOSE(points[5], 1 / sqrt(3), 1e-15);
    CHECK_FAILS(oq_composite_asymptotic_rule(&f, -1, 1, 20, OQ_SIN, 3, 0, 3, points, weights), OQ_SINGULAR, "exists");
    CHECK(isnan(creal(points[2])) && isnan(creal(weights[2])));
    CHECK_FAILS(oq_composite_asymptotic(&refusing, &f, -1, 1, 20, OQ_SIN, 4, 2, &result), OQ_ABORTED, "f returned");
    CHECK_FAILS(oq_composite_asymptotic(&unset, &f, -1, 1, 20, OQ_SIN, 4, 2, &result), OQ_INVALID_ARGUMENT, "f.batch");
    return checks_done();
}
