/* What a C caller sees of oq_fourier and oq_spectrum_from_function. */
#include "spy.h"

static double inverse_root(double x) { return 1 / sqrt(x); }
static double noisy_decay(double x) { return exp(-x) + 1e-4 * noise(x); }
static double three_poles(double x) { return 1 / sqrt((1 - x) * (1 + x)) + 1 / sqrt(fabs(x - 0.25)); }
static double needle(double x) { return exp(-pow((x - 700) / 1e-3, 2)); }
static double gate(double x) { return x > 0.3 && x < 0.7; }

static int32_t spiral(size_t n, const double *x, oq_complex *y, void *ctx) {
    (void)ctx;
    for (size_t j = 0; j < n; j++) y[j] = cexp((-1 + 2 * I) * x[j]);
    return 0;
}

static void kernels_and_callbacks(void) {
    const oq_complex exact = 1 / (1 - 7.0 * I);
    spy single = {.function = decay}, batched = {.function = decay};
    oq_result r, from_batches;
    CHECK_OK(oq_fourier(WATCHED(&single), 0, INFINITY, 7, OQ_EXP, NULL, &r));
    CHECK_CLOSE(r.value, exact, r.error);
    CHECK(r.error <= 1e-10 * cabs(r.value) && r.evals == single.points);
    CHECK_OK(oq_fourier(BATCHED(&batched), 0, INFINITY, 7, OQ_EXP, NULL, &from_batches));
    CHECK_CLOSE(from_batches.value, exact, from_batches.error);
    CHECK(from_batches.evals == batched.points && batched.points >= 4 * batched.batches);

    CHECK_OK(oq_fourier(PLAIN(decay), 0, INFINITY, -7, OQ_COS, NULL, &r));
    CHECK_CLOSE(r.value, creal(exact), 1e-11);
    CHECK_OK(oq_fourier(PLAIN(decay), INFINITY, 0, 7, OQ_SIN, NULL, &r));
    CHECK_CLOSE(r.value, -cimag(exact), 1e-10);
    CHECK_OK(oq_fourier(PLAIN(decay), 2, 2, 7, OQ_EXP, NULL, &r));
    CHECK(r.value == 0 && r.evals == 0);

    /* The cosine of a complex amplitude is not the real part of anything. */
    const oq_complex up = 1 / (1 - 9.0 * I), down = 1 / (1 + 5.0 * I);
    const oq_complex by_kernel[] = {[OQ_EXP] = up, [OQ_COS] = (up + down) / 2, [OQ_SIN] = (up - down) / (2 * I)};
    for (oq_kernel kernel = OQ_EXP; kernel <= OQ_SIN; kernel++) {
        CHECK_OK(oq_fourier(&(oq_function){.batch = spiral}, 0, INFINITY, 7, kernel, NULL, &r));
        CHECK_CLOSE(r.value, by_kernel[kernel], 1e-10);
    }
}

static void ends_and_breaks(void) {
    spy seen = {.function = three_poles, .forbidden = {-1, 0.25, 1}, .n_forbidden = 3};
    oq_options options = default_options();
    oq_result r, unaided;
    options.breaks = (double[]){0.25}, options.n_breaks = 1;
    CHECK_OK(oq_fourier(WATCHED(&seen), -1, 1, 0, OQ_COS, &options, &r));
    CHECK_CLOSE(r.value, PI + sqrt(5) + sqrt(3), 1e-9);
    CHECK(seen.trespasses == 0);

    /* Breaks come in any order, may repeat, and save evaluations. */
    options.breaks = (double[]){0.7, 0.3, 0.7}, options.n_breaks = 3;
    CHECK_OK(oq_fourier(PLAIN(gate), 0, 1, 40, OQ_SIN, &options, &r));
    CHECK_OK(oq_fourier(PLAIN(gate), 0, 1, 40, OQ_SIN, NULL, &unaided));
    CHECK_CLOSE(r.value, (cos(12) - cos(28)) / 40, 1e-11);
    CHECK_CLOSE(unaided.value, r.value, 1e-11);
    CHECK(r.evals < unaided.evals);

    options.breaks = (double[]){700}, options.n_breaks = 1;
    CHECK_OK(oq_fourier(PLAIN(needle), 0, INFINITY, 2, OQ_EXP, &options, &r));
    CHECK_CLOSE(r.value, 1e-3 * sqrt(PI) * cexp(-1e-6 + 1400 * I), 1e-12);
}

static void budgets(void) {
    oq_options options = default_options();
    for (options.max_evals = 1; options.max_evals < 3000; options.max_evals += 1 + options.max_evals / 3) {
        spy seen = {.function = inverse_root};
        oq_result r;
        oq_status status = oq_fourier(WATCHED(&seen), 0, INFINITY, 3, OQ_COS, &options, &r);
        CHECK(seen.points <= options.max_evals && r.evals == seen.points);
        CHECK(status == OQ_OK || (status == OQ_NOT_CONVERGED && strstr(oq_last_error(), "max_evals")));
        CHECK_CLOSE(r.value, sqrt(PI / 6), r.error);
    }
}

static void noisy_amplitude(void) {
    spy seen = {.function = noisy_decay};
    oq_options options = default_options();
    oq_result r;
    options.max_evals = 20000;
    CHECK_FAILS(oq_fourier(WATCHED(&seen), 0, 1, 5, OQ_EXP, &options, &r), OQ_NOT_CONVERGED, "tolerance");
    CHECK(seen.points <= options.max_evals);
    CHECK_CLOSE(r.value, (1 - cexp(-1 + 5 * I)) / (1 - 5 * I), r.error);
    options.rel_tol = 1e-2;
    CHECK_OK(oq_fourier(WATCHED(&seen), 0, 1, 5, OQ_EXP, &options, &r));
}

static void failures(void) {
    oq_options options = default_options();
    oq_result r;
    for (size_t batch = 1; batch <= 3; batch++) {
        spy seen = {.function = inverse_root, .abort_at = batch};
        CHECK(oq_fourier(BATCHED(&seen), 0, INFINITY, 3, OQ_EXP, NULL, &r) == OQ_ABORTED);
        CHECK(seen.batches == batch && is_blank(&r));
    }
    CHECK_FAILS(oq_fourier(PLAIN(nan_past_half), 0, 1, 3, OQ_EXP, NULL, &r), OQ_NOT_FINITE, "f(0.");
    CHECK(is_blank(&r));
    CHECK_FAILS(oq_fourier(PLAIN(reciprocal), 0, 1, 3, OQ_COS, NULL, &r), OQ_DIVERGENT, "x = 0");
    CHECK_FAILS(oq_fourier(PLAIN(one), 0, INFINITY, 3, OQ_SIN, NULL, &r), OQ_DIVERGENT, "inf");
    CHECK(is_blank(&r));

    CHECK_FAILS(oq_fourier(NULL, 0, 1, 3, OQ_EXP, NULL, &r), OQ_INVALID_ARGUMENT, "f is NULL");
    CHECK_FAILS(oq_fourier(&(oq_function){0}, 0, 1, 3, OQ_EXP, NULL, &r), OQ_INVALID_ARGUMENT, "f.real");
    CHECK_FAILS(oq_fourier(PLAIN(one), 0, NAN, 3, OQ_EXP, NULL, &r), OQ_INVALID_ARGUMENT, "b ");
    CHECK_FAILS(oq_fourier(PLAIN(one), 0, 1, INFINITY, OQ_EXP, NULL, &r), OQ_INVALID_ARGUMENT, "omega");
    CHECK_FAILS(oq_fourier(PLAIN(one), 0, 1, 3, 3, NULL, &r), OQ_INVALID_ARGUMENT, "kernel");
    CHECK_FAILS(oq_fourier(PLAIN(one), 0, 1, 3, OQ_EXP, NULL, NULL), OQ_INVALID_ARGUMENT, "result");
    options.breaks = (double[]){0.5, NAN}, options.n_breaks = 2;
    CHECK(oq_fourier(PLAIN(one), 0, 1, 3, OQ_EXP, &options, &r) < 0 && strstr(oq_last_error(), "breaks[1]"));
    CHECK(is_blank(&r));
}

static void spectrum_keeps_no_callback(void) {
    enum { N = 5 };
    const double omega[N] = {0, -3, 1e-9, 250, 1e15};
    spy seen = {.function = decay, .n_forbidden = 1};
    oq_spectrum *spectrum;
    oq_complex values[N];
    double errors[N];
    CHECK_OK(oq_spectrum_from_function(BATCHED(&seen), 0, INFINITY, NULL, &spectrum));
    const size_t points = seen.points;
    CHECK_OK(oq_spectrum_at(spectrum, N, omega, values, errors));
    for (int j = 0; j < N; j++) CHECK_CLOSE(values[j], 1 / (1 - I * omega[j]), fmin(errors[j], 1e-10));
    CHECK_OK(oq_spectrum_grid(spectrum, 4, -2, N, values, NULL));
    for (int j = 0; j < N; j++) CHECK_CLOSE(values[j], 1 / (1 - I * (4 - 2.0 * j)), 1e-10);
    CHECK(seen.points == points && seen.trespasses == 0);
    oq_spectrum_free(spectrum);
}

static void spectrum_marks_a_divergent_frequency(void) {
    oq_spectrum *spectrum;
    oq_complex values[5];
    double errors[5];
    CHECK_OK(oq_spectrum_from_function(PLAIN(inverse_root), 0, INFINITY, NULL, &spectrum));
    CHECK_FAILS(oq_spectrum_grid(spectrum, -2, 1, 5, values, errors), OQ_NOT_CONVERGED, "frequency 2");
    CHECK(isnan(creal(values[2])) && isinf(errors[2]));
    for (int j = 0; j < 5; j++)
        if (j != 2) CHECK_CLOSE(values[j], csqrt(PI * I / (j - 2)), fmin(errors[j], 1e-9));
    CHECK_OK(oq_spectrum_grid(spectrum, 1, 1, 5, values, errors));
    oq_spectrum_free(spectrum);
}

static void spectrum_failures(void) {
    spy noisy = {.function = noisy_decay}, quitter = {.function = decay, .abort_at = 1};
    oq_options options = default_options();
    oq_spectrum *spectrum;
    oq_complex value;
    double error;
    options.max_evals = 2000;
    CHECK(oq_spectrum_from_function(WATCHED(&noisy), 0, 1, &options, &spectrum) == OQ_NOT_CONVERGED);
    CHECK(noisy.points <= options.max_evals);
    CHECK(oq_spectrum_grid(spectrum, 0, 0, 1, &value, &error) == OQ_NOT_CONVERGED);
    CHECK_CLOSE(value, 1 - exp(-1), error);
    oq_spectrum_free(spectrum);

    CHECK(oq_spectrum_from_function(BATCHED(&quitter), 0, 1, NULL, &spectrum) == OQ_ABORTED && !spectrum);
    CHECK(oq_spectrum_from_function(PLAIN(nan_past_half), 0, 1, NULL, &spectrum) == OQ_NOT_FINITE && !spectrum);
    CHECK(oq_spectrum_from_function(PLAIN(reciprocal), 0, 1, NULL, &spectrum) == OQ_DIVERGENT && !spectrum);
}

int main(void) {
    kernels_and_callbacks();
    ends_and_breaks();
    budgets();
    noisy_amplitude();
    failures();
    spectrum_keeps_no_callback();
    spectrum_marks_a_divergent_frequency();
    spectrum_failures();
    return checks_done();
}
