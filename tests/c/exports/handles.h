/* Handles to pass in, and the end of those that come out. */
#ifndef HANDLES_H
#define HANDLES_H

#include "call.h"

/* A baseline picks among them by number. Spectra: of a function, of even and of uneven samples.
 * Solutions on an arc: Laplace and Helmholtz. Layers: coarse and fine. */
static oq_spectrum *spectra[3];
static oq_boundary *boundary;
static oq_solution *solutions[2];
static oq_layer *layers[2];

static double line(double x, void *ctx) { return (void)ctx, 1 + x; }

static int32_t circle(size_t n, const double *t, oq_complex *z, void *ctx) {
    for (size_t j = 0; j < n; j++) z[j] = 0.5 * cexp(I * t[j]);
    return (void)ctx, 0;
}

static int32_t abscissa(size_t curve, size_t n, const double *t, const oq_complex *z, oq_complex *u, void *ctx) {
    for (size_t j = 0; j < n; j++) u[j] = creal(z[j]);
    return (void)curve, (void)t, (void)ctx, 0;
}

static void make_handles(void) {
    static const double x[] = {0, 1, 3, 4, 6, 7, 8, 9.5};
    oq_options options;
    CHECK_OK(oq_options_init(&options, sizeof options));
    options.rel_tol = 1e-4;
    options.max_evals = 3000;
    options.threads = 1;
    CHECK_OK(oq_spectrum_from_function(&(oq_function){.real = line}, 0, 1, &options, &spectra[0]));
    CHECK_OK(oq_spectrum_from_samples(&(oq_samples){.n = COUNT(x), .real = x, .b = 1}, 0, &options, &spectra[1]));
    CHECK_OK(oq_spectrum_from_samples(&(oq_samples){.n = COUNT(x), .real = x, .x = x}, 0, &options, &spectra[2]));
    oq_curve curve = {.position = {.batch = circle}};
    for (int k = 1; k >= 0; k--) {
        oq_boundary_free(boundary);
        CHECK_OK(oq_boundary_new(&curve, 1, k, 0, &options, &boundary));
        CHECK_OK(oq_boundary_solve(boundary, abscissa, NULL, &solutions[k]));
    }
    curve.closed = 1;
    for (size_t j = 0; j < 2; j++) CHECK_OK(oq_bialecki_yan_solve(&curve, abscissa, NULL, 4 << j, &layers[j]));
}

static void free_handles(void) {
    for (size_t j = 0; j < COUNT(spectra); j++) oq_spectrum_free(spectra[j]);
    for (size_t j = 0; j < COUNT(solutions); j++) oq_solution_free(solutions[j]);
    for (size_t j = 0; j < COUNT(layers); j++) oq_layer_free(layers[j]);
    oq_boundary_free(boundary);
}

static void *handle_for(const Argument *argument) {
    size_t number = (size_t)argument->value;
    if (strstr(argument->type, "spectrum")) return spectra[number];
    if (strstr(argument->type, "solution")) return solutions[number];
    if (strstr(argument->type, "layer")) return layers[number];
    return boundary;
}

/* Frees a handle that a call made, and returns a value read from it. */
static oq_complex use_up(const char *type, void *handle) {
    oq_complex value = 0;
    oq_status status = OQ_OK;
    if (strstr(type, "spectrum")) {
        status = oq_spectrum_grid(handle, 1, 1, 1, &value, NULL);
        oq_spectrum_free(handle);
    } else if (strstr(type, "solution")) {
        status = oq_solution_density(handle, 0, 1, &(double){0.1}, &value);
        oq_solution_free(handle);
    } else if (strstr(type, "layer")) {
        status = oq_layer_density(handle, 1, &(double){0.1}, &value);
        oq_layer_free(handle);
    } else {
        oq_boundary_free(handle);
    }
    CHECK(status != OQ_INTERNAL && (status != OQ_OK || (isfinite(creal(value)) && isfinite(cimag(value)))));
    return value;
}

#endif
