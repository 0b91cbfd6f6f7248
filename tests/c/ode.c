/* oq_ode_solve, oq_ode_solve_complex and oq_ode_magnus. */
#include "check.h"

static double constant(double t, void *value) {
    (void)t;
    return *(double *)value;
}

static int32_t refuse(size_t n, const double *t, oq_complex *g, void *ctx) {
    (void)n, (void)t, (void)g, (void)ctx;
    return 7;
}

int main(void) {
    double level = 400, t[3] = {0, -1, -50}, y[3], dy[3];
    oq_function g = {.real = constant, .ctx = &level}, refusing = {.batch = refuse};

    CHECK_OK(oq_ode_solve(&g, 0, 1, 0, 3, t, NULL, y, dy));
    for (int j = 0; j < 3; j++) {
        CHECK_CLOSE(y[j], cos(20 * t[j]), 1e-13);
        CHECK_CLOSE(dy[j], -20 * sin(20 * t[j]), 1e-12);
    }
    CHECK_OK(oq_ode_solve(&g, 0, 1, 0, 0, NULL, NULL, NULL, NULL));
    CHECK_FAILS(oq_ode_solve(&g, -2, 1, 0, 3, t, NULL, y, dy), OQ_INVALID_ARGUMENT, "t[0]");
    CHECK(isnan(y[0]) && isnan(dy[2]));
    CHECK_FAILS(oq_ode_solve(&g, 0, 1, 0, 3, t, NULL, NULL, dy), OQ_INVALID_ARGUMENT, "y is NULL");
    CHECK_FAILS(oq_ode_solve(&refusing, 0, 1, 0, 3, t, NULL, y, NULL), OQ_ABORTED, "returned 7");
    CHECK_FAILS(oq_ode_solve(&g, 0, 1, 0, SIZE_MAX, t, NULL, y, dy), OQ_TOO_LARGE, "limit");

    /* With p = 2 and q = 400, y = exp(s t) for s = -1 + i sqrt(399). */
    double two = 2;
    const oq_complex s = -1 + I * sqrt(399), initial[2] = {1, s};
    oq_function p = {.real = constant, .ctx = &two};
    oq_complex z[3], dz[3];
    CHECK_OK(oq_ode_solve_complex(&p, &g, 0, initial, 3, t, NULL, z, dz));
    for (int j = 0; j < 3; j++) {
        CHECK_CLOSE(z[j] / cexp(s * t[j]), 1, 1e-12);
        CHECK_CLOSE(dz[j] / z[j], s, 1e-12);
    }
    CHECK_OK(oq_ode_solve_complex(NULL, &g, 0, initial, 3, t, NULL, z, NULL));
    CHECK_CLOSE(z[2], cos(1000) - s * sin(1000) / 20, 1e-13);
    CHECK_FAILS(oq_ode_solve_complex(&p, &g, 0, NULL, 3, t, NULL, z, dz), OQ_INVALID_ARGUMENT, "initial is NULL");
    CHECK(isnan(creal(z[0])) && isnan(cimag(dz[2])));
    CHECK_FAILS(oq_ode_solve_complex(&refusing, &g, 0, initial, 3, t, NULL, z, dz), OQ_ABORTED, "p returned 7");

    CHECK_OK(oq_ode_magnus(&g, 0, 1, 0, 0.5, 6, 3, y, NULL));
    CHECK_CLOSE(y[2], cos(30), 1e-14);
    CHECK_FAILS(oq_ode_magnus(&g, 0, 1, 0, 0.5, 5, 3, y, dy), OQ_INVALID_ARGUMENT, "order");
    CHECK_FAILS(oq_ode_magnus(&g, 0, 1, 0, 0, 4, 3, y, dy), OQ_INVALID_ARGUMENT, "h = 0");

    /* The decaying solution is swamped by the growing one, which then overflows. */
    level = -1;
    CHECK_FAILS(oq_ode_solve(&g, 0, 1, 1, 3, t, NULL, y, NULL), OQ_NOT_CONVERGED, "t[2]");
    CHECK_CLOSE(y[1], exp(-1), 1e-14);
    level = -400;
    CHECK_FAILS(oq_ode_solve(&g, 0, 1, 0, 3, t, NULL, y, NULL), OQ_NOT_FINITE, "overflows");
    return checks_done();
}
