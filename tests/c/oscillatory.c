/* What a C caller sees of oq_oscillatory, and the integrals of G. A. Evans, Two robust methods for
 * irregular oscillatory integrals over a finite range, Appl. Numer. Math. 14 (1994). */
#include "spy.h"

#define BETA 0.72 /* the upper limit of Evans's third integral, which his table leaves unstated */

static double identity(double x) { return x; }
static double square(double x) { return x * x; }
static double one_plus_log(double x) { return 1 + log(x); }
static double x_log_x(double x) { return x * log(x); }
static double scaled_cosine(double x) { return cos(x) / BETA; }
static double parabola(double x) { return x * (1 + x); }
static double semicircle(double x) { return sqrt(1 - x * x); }
static double sine_squared(double x) { return sin(x) * sin(x); }
static double vee(double x) { return fabs(x - 0.25); }
static double noisy_line(double x) { return x + 1e-4 * noise(x); }

static void evans_table(void) {
    const struct {
        double (*f)(double), (*g)(double), a, b, omega;
        oq_kernel kernel;
        double exact;
    } table[] = {
        {exp, identity, 0, 1, 10, OQ_COS, -0.1788996028767588},
        {one_plus_log, x_log_x, 100, 200, 1, OQ_COS, -1.774298974906010},
        {scaled_cosine, cos, 0, BETA, 40, OQ_COS, 0.05019445610620420},
        {sin, parabola, 0, 1, 500, OQ_COS, 4.598593978401432e-4},
        {cos, semicircle, 0, 1, 10, OQ_COS, -0.3961556279851966},
        {cos, sin, 0, 1, 10, OQ_COS, 0.08468680691182760},
        {exp, cosh, 0, 1, 10, OQ_SIN, -0.2556593290492965},
        {sine_squared, tanh, 0, 1, 10, OQ_COS, 0.1341164990330465},
    };
    oq_options options = default_options();
    options.rel_tol = 1e-13;
    for (size_t j = 0; j < sizeof table / sizeof *table; j++) {
        oq_result r;
        CHECK_OK(oq_oscillatory(PLAIN(table[j].f), PLAIN(table[j].g), table[j].a, table[j].b, table[j].omega,
                                table[j].kernel, &options, &r));
        CHECK_CLOSE(r.value, table[j].exact, 1e-12 * fabs(table[j].exact));
    }
}

static double shifted_cosine(double y, void *x) { return cos(*(double *)x + y); }

static int32_t inner_integrals(size_t n, const double *x, oq_complex *y, void *ctx) {
    (void)ctx;
    for (size_t j = 0; j < n; j++) {
        double shift = x[j];
        oq_function f = {.real = shifted_cosine, .ctx = &shift};
        oq_result r;
        if (oq_oscillatory(&f, PLAIN(parabola), 0, 1, 100, OQ_EXP, NULL, &r) != OQ_OK) return 1;
        y[j] = r.value;
    }
    return 0;
}

/* Equation (62): cos(x + y) cos(100 (x + y + x^2 + y^2)) over the unit square. */
static void evans_double_integral(void) {
    const double exact = -8.597841100636092e-5;
    oq_result r;
    CHECK_OK(oq_oscillatory(&(oq_function){.batch = inner_integrals}, PLAIN(parabola), 0, 1, 100, OQ_EXP, NULL, &r));
    CHECK_CLOSE(creal(r.value), exact, 1e-9 * fabs(exact));
}

static void callbacks_ends_and_breaks(void) {
    spy f = {.function = one, .forbidden = {0, 0.25, 1}, .n_forbidden = 3}, g = f;
    oq_options options = default_options();
    oq_result r;
    g.function = vee;
    options.breaks = (double[]){0.25}, options.n_breaks = 1;
    CHECK_OK(oq_oscillatory(BATCHED(&f), BATCHED(&g), 1, 0, 400, OQ_COS, &options, &r));
    CHECK_CLOSE(r.value, -(sin(100) + sin(300)) / 400, 1e-12);
    CHECK(r.evals == f.points && f.trespasses == 0 && g.trespasses == 0);
}

static void cost_grows_at_most_logarithmically(void) {
    for (int power = 2; power <= 8; power++) {
        double omega = pow(10, power);
        oq_result r;
        CHECK_OK(oq_oscillatory(PLAIN(decay), PLAIN(square), -1, 1, omega, OQ_EXP, NULL, &r));
        CHECK(r.evals <= 100 * (size_t)power);
        /* The stationary point's share. The ends give at most (e + 1/e) / (2 omega). */
        CHECK_CLOSE(r.value, csqrt(PI * I / omega), 2 / omega);
    }
}

static void budgets(void) {
    oq_options options = default_options();
    for (options.max_evals = 1; options.max_evals < 3000; options.max_evals += 1 + options.max_evals / 3) {
        spy f = {.function = one}, g = {.function = square};
        oq_result r;
        oq_status status = oq_oscillatory(WATCHED(&f), WATCHED(&g), 0, INFINITY, 3, OQ_SIN, &options, &r);
        CHECK(f.points <= options.max_evals && g.points <= options.max_evals);
        CHECK(status == OQ_OK || (status == OQ_NOT_CONVERGED && strstr(oq_last_error(), "max_evals")));
        CHECK_CLOSE(r.value, sqrt(PI / 24), r.error);
    }
}

static void noisy_phase(void) {
    oq_options options = default_options();
    oq_result r;
    options.max_evals = 5000;
    CHECK(oq_oscillatory(PLAIN(one), PLAIN(noisy_line), 0, 1, 50, OQ_COS, &options, &r) == OQ_NOT_CONVERGED);
    CHECK_CLOSE(r.value, sin(50) / 50, r.error);
}

static int32_t complex_phase(size_t n, const double *x, oq_complex *y, void *ctx) {
    (void)ctx;
    for (size_t j = 0; j < n; j++) y[j] = x[j] + I;
    return 0;
}

static void failures(void) {
    spy quitter = {.function = square, .abort_at = 2};
    oq_result r;
    CHECK(oq_oscillatory(PLAIN(one), BATCHED(&quitter), 0, INFINITY, 3, OQ_EXP, NULL, &r) == OQ_ABORTED);
    CHECK(quitter.batches == 2 && is_blank(&r));
    CHECK_FAILS(oq_oscillatory(PLAIN(nan_past_half), PLAIN(square), 0, 1, 3, OQ_EXP, NULL, &r), OQ_NOT_FINITE, "f(0.");
    CHECK_FAILS(oq_oscillatory(PLAIN(one), PLAIN(nan_past_half), 0, 1, 3, OQ_EXP, NULL, &r), OQ_NOT_FINITE, "g(0.");
    CHECK_FAILS(oq_oscillatory(PLAIN(identity), PLAIN(square), 0, INFINITY, 3, OQ_EXP, NULL, &r), OQ_DIVERGENT, "inf");
    CHECK_FAILS(oq_oscillatory(PLAIN(one), NULL, 0, 1, 3, OQ_EXP, NULL, &r), OQ_INVALID_ARGUMENT, "g is NULL");
    CHECK_FAILS(oq_oscillatory(PLAIN(one), &(oq_function){.batch = complex_phase}, 0, 1, 3, OQ_EXP, NULL, &r),
                OQ_INVALID_ARGUMENT, "real");
    CHECK(is_blank(&r));
}

int main(void) {
    evans_table();
    evans_double_integral();
    callbacks_ends_and_breaks();
    cost_grows_at_most_logarithmically();
    budgets();
    noisy_phase();
    failures();
    return checks_done();
}
