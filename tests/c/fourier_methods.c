/* The named rules for Fourier integrals: each entry point, its rule, and its refusals. */
#include "check.h"

#define MOST 400

static double nodes[MOST];
static oq_complex weights[MOST];
static oq_result result;

static double exponential(double x, void *rate) { return exp(*(double *)rate * x); }
static double odd_lorentzian(double x, void *ctx) { return (void)ctx, x / (1 + x * x); }
static double gaussian(double x, void *ctx) { return (void)ctx, exp(-x * x); }
static double gaussian_2(double x, void *ctx) { return (4 * x * x - 2) * gaussian(x, ctx); }
static double gaussian_4(double x, void *ctx) { return ((16 * x * x - 48) * x * x + 12) * gaussian(x, ctx); }
static double not_a_number(double x, void *ctx) { return (void)ctx, x * NAN; }
static int32_t aborting(size_t n, const double *x, oq_complex *y, void *ctx) {
    return (void)n, (void)x, (void)y, (void)ctx, 7;
}

static double minus_one = -1;
static const oq_function decay = {.real = exponential, .ctx = &minus_one};
static const oq_function odd = {.real = odd_lorentzian};
static const oq_function bell = {.real = gaussian};
static const oq_function broken = {.real = not_a_number};
static const oq_function stopped = {.batch = aborting};

/* The integral of exp(s x) from 0 to 1. */
static oq_complex on_unit_range(oq_complex s) { return (cexp(s) - 1) / s; }

/* The last rule, applied to f, gives the last result, which has no error estimate. */
static void check_rule(const oq_function *f, size_t n) {
    oq_complex sum = 0;
    for (size_t j = 0; j < n; j++) sum += weights[j] * f->real(nodes[j], f->ctx);
    CHECK_CLOSE(sum, result.value, 1e-14);
    CHECK(isnan(result.error) && result.evals > 0 && result.evals <= n);
}

static void filon_and_zamfirescu(void) {
    const double given[] = {0, 0.4, 1};
    CHECK_OK(oq_filon(&decay, NULL, 0, 1, 50, OQ_EXP, OQ_NODES_LOBATTO, 12, NULL, &result));
    CHECK_CLOSE(result.value, on_unit_range(-1 + 50 * I), 1e-15);
    CHECK_OK(oq_filon(&decay, &decay, 0, 1, 50, OQ_SIN, OQ_NODES_RADAU_LEFT, 12, NULL, &result));
    CHECK_CLOSE(result.value, cimag(on_unit_range(-2 + 50 * I)), 1e-15);
    CHECK_OK(oq_filon_rule(&decay, 0, 1, 50, OQ_SIN, OQ_NODES_RADAU_LEFT, 12, NULL, nodes, weights));
    check_rule(&decay, 12);
    CHECK(nodes[0] == 0 && nodes[11] < 1);
    CHECK_OK(oq_filon(&decay, NULL, 0, 1, 500, OQ_COS, OQ_NODES_GIVEN, 3, given, &result));
    CHECK_CLOSE(result.value, creal(on_unit_range(-1 + 500 * I)), 1e-6);

    CHECK_OK(oq_zamfirescu(&decay, 0, 1, 50, OQ_EXP, OQ_NODES_GAUSS, 7, &result));
    CHECK_CLOSE(result.value, on_unit_range(-1 + 50 * I), 1e-15);
    CHECK_OK(oq_zamfirescu_rule(0, 1, 50, OQ_EXP, OQ_NODES_GAUSS, 7, 21, nodes, weights));
    check_rule(&decay, 21);

    CHECK_FAILS(oq_zamfirescu_rule(0, 1, 50, OQ_COS, OQ_NODES_RADAU_RIGHT, 7, 21, nodes, weights),
                OQ_INVALID_ARGUMENT, "has 14 nodes");
    CHECK(isnan(nodes[20]) && isnan(creal(weights[0])));
    CHECK_FAILS(oq_zamfirescu(&decay, 0, 1, 5, OQ_EXP, OQ_NODES_GIVEN, 3, &result), OQ_INVALID_ARGUMENT, "node_set");
    CHECK_FAILS(oq_zamfirescu(&decay, 0, 1e300, 1e300, OQ_EXP, OQ_NODES_GAUSS, 3, &result), OQ_INVALID_ARGUMENT, "omega");
    CHECK_FAILS(oq_filon(&decay, NULL, 0, 1, 5, OQ_EXP, OQ_NODES_GAUSS, SIZE_MAX, NULL, &result), OQ_TOO_LARGE, "n =");
    CHECK_FAILS(oq_filon(&decay, NULL, 0, 1, 5, OQ_EXP, OQ_NODES_LOBATTO, 1, NULL, &result), OQ_INVALID_ARGUMENT, "n =");
    CHECK_FAILS(oq_filon(&decay, NULL, 0, 1, 5, OQ_EXP, OQ_NODES_GIVEN, 3, NULL, &result), OQ_INVALID_ARGUMENT, "x is NULL");
    CHECK_FAILS(oq_filon(&decay, NULL, 0, 0.5, 5, OQ_EXP, OQ_NODES_GIVEN, 3, given, &result), OQ_INVALID_ARGUMENT, "x runs");
    CHECK_FAILS(oq_filon(&decay, &broken, 0, 1, 5, OQ_EXP, OQ_NODES_GAUSS, 3, NULL, &result), OQ_NOT_FINITE, "weight(");
    CHECK(isnan(creal(result.value)) && result.evals == 0);
}

static void rules_on_knots(void) {
    const double knots[] = {0, 0.2, 0.5, 0.7, 1};
    CHECK_OK(oq_blended_parabola(&decay, 0, 1, -9, OQ_EXP, 2, 301, NULL, &result));
    CHECK_CLOSE(result.value, on_unit_range(-3 - 9 * I), 1e-8);
    CHECK_OK(oq_blended_parabola_rule(0, 1, -9, OQ_EXP, 2, 301, NULL, nodes, weights));
    check_rule(&decay, 301);
    CHECK_OK(oq_blended_parabola_auto(&decay, 0, 1, -9, OQ_EXP, 2, NULL, &result));
    CHECK_CLOSE(result.value, on_unit_range(-3 - 9 * I), result.error);

    CHECK_OK(oq_simpson(&decay, NAN, NAN, 2, OQ_EXP, 0.5, 1, 5, knots, &result));
    CHECK_CLOSE(result.value, exp(0.5) * on_unit_range(1), 2e-3);
    CHECK_OK(oq_simpson_rule(NAN, NAN, 2, OQ_EXP, 0.5, 1, 5, knots, nodes, weights));
    check_rule(&decay, 5);

    oq_complex slope;
    CHECK_OK(oq_leibniz_derivative(&decay, 0, 1e3, OQ_EXP, 0.5, 0, OQ_LEIBNIZ_FOUR_POINT, 0.01, &slope));
    CHECK_CLOSE(slope, (-1 + 1e3 * I) * cexp(0.5 * I), 1e-9);
    CHECK_FAILS(oq_leibniz_derivative(&decay, 1, 1, OQ_EXP, 0, 0, OQ_LEIBNIZ_SECOND, 1e-30, &slope), OQ_INVALID_ARGUMENT, "h =");
    CHECK(isnan(cimag(slope)));
    CHECK_FAILS(oq_leibniz_derivative(&decay, 0, 1, OQ_EXP, 0, 0, 3, 0.1, &slope), OQ_INVALID_ARGUMENT, "formula");
    CHECK_FAILS(oq_simpson(&decay, 0, 1, 2, OQ_COS, 0, 0, 4, NULL, &result), OQ_INVALID_ARGUMENT, "odd");
    /* Any non-zero flag is set: exp(-x) exp(x) integrates to 1. */
    CHECK_OK(oq_simpson(&decay, 0, 1, 1, OQ_EXP, 0, 2, 101, NULL, &result));
    CHECK_CLOSE(result.value, 1, 1e-8);
    CHECK_FAILS(oq_simpson(&decay, 0, 1, 2, OQ_COS, 0, 0, SIZE_MAX, NULL, &result), OQ_TOO_LARGE, "n =");
    CHECK_FAILS(oq_blended_parabola(&decay, 0, 1, 2, OQ_COS, -1e4, 9, NULL, &result), OQ_INVALID_ARGUMENT, "damping");
    CHECK_FAILS(oq_blended_parabola_auto(&stopped, 0, 1, 2, OQ_COS, 0, NULL, &result), OQ_ABORTED, "returned 7");
}

static void rules_on_the_half_line(void) {
    double h;
    size_t below, above, terms;
    CHECK_OK(oq_half_cycle(&odd, 10, OQ_SIN, 1, 17, 6, &result));
    CHECK_CLOSE(result.value, 7.1314e-5, 1e-9);
    CHECK_OK(oq_half_cycle(&odd, 10, OQ_EXP, 5, 17, 6, &result));
    CHECK_OK(oq_half_cycle_rule(10, OQ_EXP, 5, 17, 6, 168, nodes, weights));
    check_rule(&odd, 168);

    CHECK_OK(oq_sinc_grid(5, 8, PI / 2, 1, 1, &h, &below, &above, &terms));
    CHECK(below == 50 && above == 50 && terms == 0);
    CHECK_OK(oq_sinc(&decay, 5, OQ_SIN, h, below, above, terms, &result));
    CHECK_CLOSE(result.value, 5.0 / 26, 1e-8);
    CHECK_OK(oq_sinc_grid(2, 8, 0.9, 2, 0, &h, &below, &above, &terms));
    CHECK_OK(oq_sinc(&odd, 2, OQ_SIN, h, below, above, terms, &result));
    CHECK_CLOSE(result.value, PI / 2 * exp(-2), 1e-8);
    CHECK_OK(oq_sinc_rule(2, OQ_SIN, h, below, above, terms, below + above + 1, nodes, weights));
    check_rule(&odd, below + above + 1);

    CHECK_OK(oq_double_exponential_grid(OQ_DE_ROBUST, PI / 2, 50, &h, &below));
    CHECK_OK(oq_double_exponential(&odd, 2, OQ_SIN, OQ_DE_ROBUST, h, below, 50, &result));
    CHECK_CLOSE(result.value, PI / 2 * exp(-2), 1e-14);
    CHECK_OK(oq_double_exponential_rule(2, OQ_SIN, OQ_DE_ROBUST, h, below, 50, below + 51, nodes, weights));
    check_rule(&odd, below + 51);
    CHECK_OK(oq_double_exponential_auto(&odd, 2, OQ_SIN, 10, 1.2, 8, NULL, &h, &above, &result));
    CHECK_CLOSE(result.value, PI / 2 * exp(-2), 1e-10 * PI / 2 * exp(-2));
    const oq_complex chosen = result.value;
    CHECK_OK(oq_double_exponential_auto(&odd, 2, OQ_SIN, 10, 1.2, 8, NULL, NULL, NULL, &result));
    CHECK(result.value == chosen);
    CHECK_OK(oq_double_exponential(&odd, 2, OQ_SIN, OQ_DE_SINH, h, above, above, &result));
    CHECK(result.value == chosen);

    CHECK_FAILS(oq_half_cycle(&odd, 0, OQ_SIN, 1, 17, 6, &result), OQ_INVALID_ARGUMENT, "omega");
    CHECK_FAILS(oq_half_cycle(&odd, 1, OQ_SIN, 1, 6, 6, &result), OQ_INVALID_ARGUMENT, "averagings");
    CHECK_FAILS(oq_half_cycle(&odd, 1, OQ_SIN, 4096, 4096, 6, &result), OQ_TOO_LARGE, "half_cycles");
    CHECK_FAILS(oq_sinc(&odd, 2, OQ_SIN, 0.3, 50, 50, 5, &result), OQ_INVALID_ARGUMENT, "whole number");
    CHECK_FAILS(oq_sinc(&odd, 2, OQ_SIN, 0.3, SIZE_MAX, 50, 0, &result), OQ_TOO_LARGE, "below");
    CHECK_FAILS(oq_sinc_grid(1e300, 8, 1, 1, 1, &h, &below, &above, &terms), OQ_TOO_LARGE, "omega");
    CHECK_FAILS(oq_sinc_grid(1, 8, 1, 1, 1, &h, &below, &above, NULL), OQ_INVALID_ARGUMENT, "euler_terms");
    CHECK(isnan(h) && below == 0 && above == 0);
    CHECK_FAILS(oq_double_exponential_grid(2, 1, 50, &h, &below), OQ_INVALID_ARGUMENT, "map");
    CHECK_FAILS(oq_double_exponential_auto(&broken, 2, OQ_SIN, 10, 1.2, 8, NULL, &h, &above, &result), OQ_NOT_FINITE, "f(");
}

static void trapezoidal_rules(void) {
    const oq_function f2 = {.real = gaussian_2}, f4 = {.real = gaussian_4};
    CHECK_OK(oq_trapezoid(&bell, &f2, &f4, -INFINITY, INFINITY, 1.5, 0, 1, &result));
    CHECK_CLOSE(result.value, sqrt(PI), 1e-14);
    CHECK_OK(oq_trapezoid_auto(&bell, 0, INFINITY, 1, 0.5, 0, NULL, &result));
    CHECK_CLOSE(result.value, sqrt(PI) / 2, result.error);

    oq_options few;
    CHECK_OK(oq_options_init(&few, sizeof few));
    few.max_evals = 100;
    CHECK_FAILS(oq_trapezoid_auto(&decay, 0, 1, 1, 0, 0, &few, &result), OQ_NOT_CONVERGED, "max_evals");
    CHECK_CLOSE(result.value, on_unit_range(-1), result.error);
    CHECK(result.evals <= 100);
    CHECK_FAILS(oq_trapezoid(&bell, NULL, &f4, 0, 1, 1, 0, 0, &result), OQ_INVALID_ARGUMENT, "f2");
    CHECK_FAILS(oq_trapezoid(&bell, NULL, NULL, 0, 1, 1e-200, 0, 0, &result), OQ_TOO_LARGE, "h =");
    CHECK_FAILS(oq_trapezoid(&bell, NULL, NULL, 0, INFINITY, 1, 0, 1, &result), OQ_INVALID_ARGUMENT, "symmetric");
    CHECK_FAILS(oq_trapezoid_auto(&bell, NAN, 1, 1, 0, 0, NULL, &result), OQ_INVALID_ARGUMENT, "a =");
}

int main(void) {
    filon_and_zamfirescu();
    rules_on_knots();
    rules_on_the_half_line();
    trapezoidal_rules();
    return checks_done();
}
