/* The rules of Evans and Levin, and steepest descent. */
#include "check.h"

static double square(double x, void *ctx) {
    (void)ctx;
    return x * x;
}

static double twice(double x, void *ctx) {
    (void)ctx;
    return 2 * x;
}

/* c[0] + c[1] z + c[2] z^2. */
static int32_t parabola(size_t n, const oq_complex *z, oq_complex *y, void *ctx) {
    const double *c = ctx;
    for (size_t j = 0; j < n; j++) y[j] = c[0] + z[j] * (c[1] + z[j] * c[2]);
    return 0;
}

int main(void) {
    oq_function g = {.real = square}, dg = {.real = twice};
    oq_result result;
    double nodes[3];
    oq_complex points[12], weights[12];

    /* The integral of 2x exp(50i x^2) over [1, 2], and over [-1, 2]. */
    const oq_complex exact = (cexp(200 * I) - cexp(50 * I)) / (50 * I);
    CHECK_OK(oq_evans(&dg, &g, -1, 2, 50, OQ_EXP, OQ_EVANS_QUADRATIC, 3, &result));
    CHECK_CLOSE(result.value, exact, 1e-14);
    CHECK(isnan(result.error) && result.evals == 7);
    CHECK_OK(oq_evans_rule(&g, 0, 3, 0, OQ_COS, OQ_EVANS_EHRENMARK, 1, 3, nodes, weights));
    CHECK_CLOSE(weights[1], 2, 1e-15);
    CHECK_FAILS(oq_evans(&dg, &g, 0, 1, 50, OQ_EXP, 4, 1, &result), OQ_INVALID_ARGUMENT, "formula");

    CHECK_OK(oq_levin(&dg, &g, &dg, 1, 2, 50, OQ_SIN, OQ_NODES_GAUSS, 4, &result));
    CHECK_CLOSE(result.value, cimag(exact), 1e-15);
    CHECK_OK(oq_levin_rule(&g, &dg, 1, 2, 50, OQ_EXP, OQ_NODES_LOBATTO, 2, nodes, weights));
    CHECK_CLOSE(2 * weights[0] + 4 * weights[1], exact, 1e-15);
    CHECK_FAILS(oq_levin(&dg, &g, NULL, 1, 2, 50, OQ_EXP, OQ_NODES_GAUSS, 4, &result), OQ_INVALID_ARGUMENT, "dg");

    double phase[3] = {0, 0, 1}, slope[3] = {0, 2, 0}, cubic_slope[3] = {-0.25, 0, 1};
    oq_complex_function cg = {parabola, phase}, cdg = {parabola, slope}, f = {parabola, cubic_slope};
    const oq_complex saddle = 0;
    CHECK_OK(oq_steepest_descent(&cdg, &cg, &cdg, -1, 2, 50, OQ_EXP, 1, &saddle, OQ_SADDLE_HERMITE, 3, &result));
    CHECK_CLOSE(result.value, exact, 1e-14);
    CHECK_OK(oq_steepest_descent_rule(&cg, &cdg, -1, 2, 50, OQ_EXP, 1, &saddle, OQ_SADDLE_HERMITE, 1, 3, points, weights));
    CHECK_CLOSE(weights[2], csqrt(PI * I / 50), 1e-14);
    CHECK_FAILS(oq_steepest_descent(&cdg, &cg, &cdg, -1, 2, 50, OQ_EXP, 0, NULL, OQ_SADDLE_HERMITE, 3, &result), OQ_INVALID_ARGUMENT, "saddles");

    /* f is the derivative of the phase, which is 1/12 at x = 1. */
    CHECK_OK(oq_cubic_phase(&f, 120, OQ_COS, 0.25, 4, &result));
    CHECK_CLOSE(result.value, sin(10) / 60, 1e-14);
    CHECK_OK(oq_cubic_phase_rule(120, OQ_EXP, 0.25, 4, 12, points, weights));
    CHECK_FAILS(oq_cubic_phase_rule(120, OQ_EXP, 0.25, 3, 9, points, weights), OQ_INVALID_ARGUMENT, "even");

    /* The weights sum to 2 pi Ai(-1). */
    CHECK_OK(oq_uniform_saddle_rule(1, 2, points, weights));
    CHECK_CLOSE(weights[0] + weights[1], 3.365028273, 1e-9);
    CHECK_FAILS(oq_uniform_saddle_rule(1, 2, points, NULL), OQ_INVALID_ARGUMENT, "weights");
    CHECK(isnan(creal(points[0])));
    return checks_done();
}
