/* Jobs large enough to use threads and large buffers. Each takes a size and a thread count, leaves
 * its numbers in `job->out`, and returns the first status that is not OQ_OK. */
#ifndef JOBS_H
#define JOBS_H

#include "check.h"
#include <stdlib.h>

#define COUNT(array) (sizeof(array) / sizeof *(array))

typedef struct {
    size_t n;
    oq_options options;
    /* n increasing numbers in [0, 1), and n points of a spiral in the unit disc. */
    double *x;
    oq_complex *z;
    /* Room for 3 n numbers, all 0 at first. */
    oq_complex *out;
} Job;

static inline Job new_job(size_t n, size_t threads) {
    Job job = {.n = n, .x = malloc(n * sizeof *job.x), .z = malloc(n * sizeof *job.z), .out = calloc(3 * n, sizeof *job.out)};
    oq_options_init(&job.options, sizeof job.options);
    job.options.threads = threads;
    job.options.rel_tol = 1e-6;
    for (size_t j = 0; j < n; j++) {
        job.x[j] = ((double)j + 0.125 * (double)(j * j % 7)) / (double)n;
        job.z[j] = j ? job.z[j - 1] * (-0.6 + 0.8 * I) * (1 - 1 / (double)n) : 1;
    }
    return job;
}

static inline void free_job(Job *job) {
    free(job->x);
    free(job->z);
    free(job->out);
}

static inline double root(double x, void *ctx) { return (void)ctx, sqrt(1 + x); }

/* An ellipse about the point at `ctx`, or about 0. */
static inline int32_t ellipse(size_t n, const double *t, oq_complex *z, void *ctx) {
    for (size_t j = 0; j < n; j++) z[j] = (ctx ? *(oq_complex *)ctx : 0) + 0.4 * cos(t[j]) + 0.3 * sin(t[j]) * I;
    return 0;
}

static inline int32_t wave(size_t curve, size_t n, const double *t, const oq_complex *z, oq_complex *u, void *ctx) {
    for (size_t j = 0; j < n; j++) u[j] = cos(creal(z[j]));
    return (void)curve, (void)t, (void)ctx, 0;
}

static const oq_function ROOT = {.real = root};
static const oq_curve ELLIPSE = {.position = {.batch = ellipse}, .closed = 1};

/* On the grid with this step, or with a step of 0 at scattered frequencies. Frees the spectrum. */
static inline oq_status evaluate_spectrum(Job *job, oq_status status, oq_spectrum *spectrum, double step) {
    double *errors = (double *)(job->out + job->n), *omega = errors + job->n;
    for (size_t j = 0; step == 0 && j < job->n; j++) omega[j] = (double)job->n * creal(job->z[j]);
    if (status == OQ_OK)
        status = step == 0 ? oq_spectrum_at(spectrum, job->n, omega, job->out, errors)
                           : oq_spectrum_grid(spectrum, 0, step, job->n, job->out, errors);
    oq_spectrum_free(spectrum);
    return status;
}

static inline oq_status transform_samples(Job *job, const double *x, double step) {
    oq_spectrum *spectrum;
    oq_samples samples = {.n = job->n, .values = job->z, .x = x, .b = 1};
    oq_status status = oq_spectrum_from_samples(&samples, 0, &job->options, &spectrum);
    return evaluate_spectrum(job, status, spectrum, step);
}

static inline oq_status even_samples_by_fft(Job *job) { return transform_samples(job, NULL, 2 * PI); }
static inline oq_status even_samples_on_a_grid(Job *job) { return transform_samples(job, NULL, 1.2345); }
static inline oq_status even_samples_anywhere(Job *job) { return transform_samples(job, NULL, 0); }
static inline oq_status uneven_samples(Job *job) { return transform_samples(job, job->x, 0); }

static inline oq_status function_spectrum(Job *job) {
    oq_spectrum *spectrum;
    oq_status status = oq_spectrum_from_function(&ROOT, -1, 1, &job->options, &spectrum);
    return evaluate_spectrum(job, status, spectrum, 0);
}

/* Component k is exp(-x) times point k of the spiral. */
static inline int32_t spiral_decays(size_t n, const double *x, oq_complex *y, void *ctx) {
    const Job *job = ctx;
    for (size_t j = 0; j < n; j++)
        for (size_t k = 0; k < job->n; k++) y[j * job->n + k] = job->z[k] * exp(-x[j]);
    return 0;
}

static inline oq_status vector_integrals(Job *job) {
    oq_vector_function f = {.m = job->n, .batch = spiral_decays, .ctx = job};
    return oq_fourier_vector(&f, 0, 1, 20, OQ_EXP, &job->options, (oq_result *)(job->out + job->n));
}

static inline oq_status vector_spectra(Job *job) {
    oq_vector_function f = {.m = job->n, .batch = spiral_decays, .ctx = job};
    oq_spectrum **spectra = (oq_spectrum **)(job->out + job->n);
    oq_status status = oq_spectrum_from_vector(&f, 0, 1, &job->options, spectra);
    for (size_t k = 0; k < job->n; k++) {
        if (!spectra[k] != (status < 0)) return OQ_INTERNAL;
    }
    if (status == OQ_OK) status = oq_spectrum_grid(spectra[job->n - 1], 0, 1, job->n, job->out, NULL);
    for (size_t k = 0; k < job->n; k++) {
        oq_spectrum_free(spectra[k]);
        spectra[k] = NULL;
    }
    return status;
}

static inline oq_status log_sum(Job *job) {
    size_t n = job->n;
    return oq_log_sum(n, job->z, job->z, n, job->z, &job->options, job->out, job->out + n, NULL);
}

/* Ellipses in rows of eight. */
static inline oq_status solve_on_ellipses(size_t count, double k, const oq_options *options, oq_solution **solution) {
    static oq_complex centres[8192];
    static oq_curve curves[COUNT(centres)];
    for (size_t j = 0; j < count; j++) {
        centres[j] = (double)(j % 8) + (double)(j / 8) * I;
        curves[j] = (oq_curve){.position = {.batch = ellipse, .ctx = &centres[j]}, .closed = 1};
    }
    oq_boundary *boundary;
    *solution = NULL;
    oq_status status = oq_boundary_new(curves, count, k, 0, options, &boundary);
    if (status == OQ_OK) status = oq_boundary_solve(boundary, wave, NULL, solution);
    oq_boundary_free(boundary);
    return status;
}

static inline oq_status field_of_ellipses(Job *job, size_t count, double k) {
    oq_solution *solution;
    oq_status status = solve_on_ellipses(count, k, &job->options, &solution);
    if (status == OQ_OK) status = oq_solution_at(solution, job->n, job->z, job->out, job->out + job->n, NULL);
    if (status == OQ_OK && k != 0) status = oq_solution_far_field(solution, job->n, job->x, job->out + 2 * job->n);
    oq_solution_free(solution);
    return status;
}

static inline oq_status laplace(Job *job) { return field_of_ellipses(job, job->n / 500, 0); }
static inline oq_status helmholtz(Job *job) { return field_of_ellipses(job, job->n / 50, 1); }

#endif
