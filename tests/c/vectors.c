/* Many amplitudes from one computation. bad_input.c spoils each argument in turn. */
#include "check.h"

enum { M = 5 };

typedef struct {
    /* The last component, which may be at fault. */
    double (*last)(double);
    size_t points, most_points;
} Source;

static double gaussian(double x) { return exp(-x * x); }
static double inverse(double x) { return 1 / x; }
static double undefined_beyond_two(double x) { return sqrt(2 - x); }
static double rapid(double x) { return sin(1e5 * x); }

static int32_t components(size_t n, const double *x, oq_complex *y, void *ctx) {
    Source *source = ctx;
    for (size_t j = 0; j < n; j++, y += M) {
        y[0] = 1e10 * exp(-x[j]);
        y[1] = 0;
        y[2] = 1e-10 * I * exp(-x[j]) / sqrt(x[j]);
        y[3] = x[j] < 1;
        if (source->last) y[4] = source->last(x[j]);
    }
    source->points += n;
    return source->most_points && source->points > source->most_points;
}

static Source source;
static const oq_vector_function F = {.m = M, .batch = components, .ctx = &source};

static void each_component_meets_its_own_tolerance(void) {
    for (double omega = 0.25; omega < 1e8; omega *= 100) {
        const oq_complex s = 1 - I * omega, exact[] = {1e10 / s, 0, 1e-10 * I * csqrt(PI / s), (cexp(I * omega) - 1) / (I * omega)};
        oq_options options;
        oq_result r[M];
        CHECK_OK(oq_options_init(&options, sizeof options));
        options.breaks = &(double){1};
        options.n_breaks = 1;
        source = (Source){.last = gaussian};
        CHECK_OK(oq_fourier_vector(&F, 0, INFINITY, omega, OQ_EXP, &options, r));
        for (size_t k = 0; k < M - 1; k++) CHECK_CLOSE(r[k].value, exact[k], 1e-10 * cabs(exact[k]));
        CHECK_CLOSE(creal(r[4].value), sqrt(PI) / 2 * exp(-omega * omega / 4), r[4].error);
        for (size_t k = 0; k < M; k++) CHECK(r[k].evals == source.points && r[k].error <= 1e-10 * cabs(r[k].value));
    }
}

static void reversed_and_empty_ranges(void) {
    oq_result r[M];
    source = (Source){.last = gaussian};
    CHECK_OK(oq_fourier_vector(&F, 2, 2, 3, OQ_COS, NULL, r));
    CHECK(r[0].value == 0 && r[4].value == 0 && source.points == 0);
    CHECK_OK(oq_fourier_vector(&F, INFINITY, 0, 3, OQ_COS, NULL, r));
    CHECK_CLOSE(r[0].value, -1e9, 0.1);
}

static void spectra_serve_every_transform(void) {
    oq_spectrum *spectra[M];
    oq_complex value;
    double error;
    source = (Source){.last = gaussian};
    if (!CHECK_OK(oq_spectrum_from_vector(&F, 0, INFINITY, NULL, spectra))) return;
    const size_t points = source.points;
    /* No spectrum depends on another. */
    oq_spectrum_free(spectra[4]);
    CHECK_OK(oq_spectrum_at(spectra[2], 1, &(double){3}, &value, &error));
    CHECK_CLOSE(value, 1e-10 * I * csqrt(PI / (1 - 3 * I)), fmin(error, 1e-19));
    CHECK_OK(oq_spectrum_grid(spectra[3], 3, 1, 1, &value, &error));
    CHECK_CLOSE(value, (cexp(3 * I) - 1) / (3 * I), fmin(error, 1e-9));
    CHECK_OK(oq_spectrum_hankel(spectra[0], OQ_BESSEL_J, 0, 1, &(double){3}, &value, &error));
    CHECK_CLOSE(value, 1e10 / sqrt(10), fmin(error, 1));
    CHECK_OK(oq_spectrum_principal_value(spectra[3], 1, &(double){0.25}, &value, &error));
    CHECK_CLOSE(value, log(3), fmin(error, 1e-9));
    CHECK_OK(oq_spectrum_hankel(spectra[1], OQ_BESSEL_SPHERICAL, 2, 1, &(double){3}, &value, &error));
    CHECK(value == 0 && source.points == points);
    for (size_t k = 0; k < M - 1; k++) oq_spectrum_free(spectra[k]);
}

/* Both calls fail as expected, and leave no number and no handle. */
static void both_fail(const oq_vector_function *f, Source given, oq_status status, const char *words) {
    oq_result r[M] = {{0}};
    oq_spectrum *spectra[M];
    memset(spectra, 0x5a, sizeof spectra);
    source = given;
    CHECK_FAILS(oq_fourier_vector(f, 0, 3, 1, OQ_COS, NULL, r), status, words);
    source = given;
    CHECK_FAILS(oq_spectrum_from_vector(f, 0, 3, NULL, spectra), status, words);
    for (size_t k = 0; k < f->m; k++) CHECK(isnan(creal(r[k].value)) && isnan(r[k].error) && !spectra[k]);
}

static void failures(void) {
    both_fail(&F, (Source){.last = inverse}, OQ_DIVERGENT, "component 4");
    both_fail(&F, (Source){.last = undefined_beyond_two}, OQ_NOT_FINITE, "component 4");
    both_fail(&F, (Source){.last = NULL}, OQ_NOT_FINITE, "component 4");
    both_fail(&F, (Source){.last = rapid, .most_points = 8000}, OQ_ABORTED, "f");
    both_fail(&(oq_vector_function){.m = M}, source, OQ_INVALID_ARGUMENT, "f.batch");
    both_fail(&(oq_vector_function){.batch = components}, source, OQ_INVALID_ARGUMENT, "f.m");
}

static void a_shortfall_spoils_no_other_component(void) {
    oq_options options;
    oq_result r[M];
    oq_spectrum *spectra[M];
    CHECK_OK(oq_options_init(&options, sizeof options));
    options.max_evals = 10000;
    source = (Source){.last = rapid};
    CHECK_FAILS(oq_fourier_vector(&F, 0, 3, 0, OQ_COS, &options, r), OQ_NOT_CONVERGED, "component 4");
    CHECK(source.points <= options.max_evals);
    CHECK_CLOSE(r[3].value, 1, 1e-10);
    CHECK_FAILS(oq_spectrum_from_vector(&F, 0, 3, &options, spectra), OQ_NOT_CONVERGED, "component 4");
    for (size_t k = 0; k < M; k++) {
        CHECK(spectra[k]);
        oq_spectrum_free(spectra[k]);
    }
}

int main(void) {
    each_component_meets_its_own_tolerance();
    reversed_and_empty_ranges();
    spectra_serve_every_transform();
    failures();
    a_shortfall_spoils_no_other_component();
    return checks_done();
}
