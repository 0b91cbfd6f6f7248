/* Spectra of even and uneven samples, through the C ABI. */
#include "check.h"

enum { N = 201, COUNT = 300 };

static double x[N], real[N], omega[COUNT], errors[COUNT];
static oq_complex values[N], found[COUNT];

/* The transform of exp(rate x) from 0 to 2. */
static oq_complex exact(oq_complex rate, double w) {
    return (cexp(2 * (rate + I * w)) - 1) / (rate + I * w);
}

static void check_all(oq_complex rate, double bound) {
    int honest = 1;
    for (int j = 0; j < COUNT; j++)
        honest &= cabs(found[j] - exact(rate, omega[j])) <= errors[j] && errors[j] < bound;
    CHECK(honest);
}

static void transforms(int uneven, int is_complex) {
    oq_complex rate = is_complex ? -1 + 2 * I : -1;
    for (int j = 0; j < N; j++) {
        double t = (double)j / (N - 1);
        x[j] = uneven ? t + t * t : 2 * t;
        real[j] = creal(values[j] = cexp(rate * x[j]));
    }
    oq_samples samples = {.n = N, .x = uneven ? x : NULL, .a = uneven ? NAN : 0, .b = 2};
    if (is_complex) samples.values = values;
    else samples.real = real;

    const double bounds[] = {1e-7, 1e-3, 1e-7, 1e-10, 1e-12};
    for (int order = 0; order <= 8; order += 2) {
        oq_spectrum *spectrum;
        CHECK_OK(oq_spectrum_from_samples(&samples, order, NULL, &spectrum));
        for (int j = 0; j < COUNT; j++) omega[j] = -PI + j * PI;
        CHECK_OK(oq_spectrum_grid(spectrum, -PI, PI, COUNT, found, errors));
        check_all(rate, bounds[order / 2]);
        for (int j = 0; j < COUNT; j++) omega[j] = pow(-1.12, j);
        CHECK_OK(oq_spectrum_at(spectrum, COUNT, omega, found, errors));
        check_all(rate, bounds[order / 2]);
        oq_spectrum_free(spectrum);
    }
}

#define CHECK_REFUSED(samples, order, status, words)                                   \
    (spectrum = (oq_spectrum *)x,                                                      \
     CHECK_FAILS(oq_spectrum_from_samples(samples, order, NULL, &spectrum), status, words), \
     CHECK(spectrum == NULL))

static void refusals(void) {
    oq_spectrum *spectrum;
    oq_samples good = {.n = N, .real = real, .b = 1}, bad = good;
    CHECK_REFUSED(NULL, 4, OQ_INVALID_ARGUMENT, "samples");
    CHECK_REFUSED(&good, -2, OQ_INVALID_ARGUMENT, "order");
    CHECK_REFUSED(&good, 5, OQ_INVALID_ARGUMENT, "order");
    bad.values = values;
    CHECK_REFUSED(&bad, 4, OQ_INVALID_ARGUMENT, "exactly one");
    bad = good, bad.n = 3;
    CHECK_REFUSED(&bad, 4, OQ_INVALID_ARGUMENT, "samples.n");
    bad.n = SIZE_MAX;
    CHECK_REFUSED(&bad, 4, OQ_TOO_LARGE, "samples.n");
    bad = good, bad.x = x, x[17] = x[16];
    CHECK_REFUSED(&bad, 4, OQ_INVALID_ARGUMENT, "samples.x[17]");
    bad = good, bad.real = NULL, bad.values = values, values[42] = INFINITY;
    CHECK_REFUSED(&bad, 4, OQ_NOT_FINITE, "samples.values[42]");
    CHECK_FAILS(oq_spectrum_from_samples(&good, 4, NULL, NULL), OQ_INVALID_ARGUMENT, "spectrum");

    CHECK_OK(oq_spectrum_from_samples(&good, 4, NULL, &spectrum));
    CHECK_OK(oq_spectrum_at(spectrum, 0, NULL, NULL, NULL));
    CHECK_OK(oq_spectrum_grid(spectrum, 0, 1, COUNT, found, NULL));
    omega[5] = NAN;
    CHECK_FAILS(oq_spectrum_at(spectrum, COUNT, omega, found, errors), OQ_NOT_FINITE, "omega[5]");
    CHECK(isnan(creal(found[0])) && isnan(errors[COUNT - 1]));
    CHECK_FAILS(oq_spectrum_grid(spectrum, 0, 1, COUNT, NULL, errors), OQ_INVALID_ARGUMENT, "values");
    CHECK_FAILS(oq_spectrum_grid(spectrum, 0, 1, SIZE_MAX, found, NULL), OQ_TOO_LARGE, "limit");
    CHECK_FAILS(oq_spectrum_grid(NULL, 0, 1, COUNT, found, NULL), OQ_INVALID_ARGUMENT, "spectrum");
    oq_spectrum_free(spectrum);
    oq_spectrum_free(NULL);
}

int main(void) {
    for (int kind = 0; kind < 4; kind++) transforms(kind / 2, kind % 2);
    refusals();
    return checks_done();
}
