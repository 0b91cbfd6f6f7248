/* The rows of the tables, how to put one to the library, and how to judge an answer. C99 and C++17. */
#ifndef ROWS_H
#define ROWS_H

#include <math.h>
#include <oscquad.h>

typedef enum { EXPECT_VALUE, EXPECT_REFUSAL, EXPECT_HONEST, EXPECT_BOUNDED } expectation;
typedef enum { RIGHT, WRONG, FLAGGED } verdict;

typedef struct {
    const char *table, *id;
    expectation expect;
    oq_kernel kernel;
    oq_bessel bessel;
    double order; /* NaN, unless the kernel is a Bessel function */
    double a, b, omega;
    double (*f_re)(double), (*f_im)(double), (*g)(double); /* the last two may be NULL */
    double re, im, tol;
    double pole; /* NaN, unless the row is a principal value */
} table_row;

#include "rows.inc"
#define N_ROWS (sizeof ROWS / sizeof *ROWS)

static inline double row_amplitude(double x, void *row) { return ((const table_row *)row)->f_re(x); }
static inline double row_phase(double x, void *row) { return ((const table_row *)row)->g(x); }

static inline int32_t row_complex_amplitude(size_t n, const double *x, oq_complex *y, void *ctx) {
    const table_row *row = (const table_row *)ctx;
    double *parts = (double *)y;
    for (size_t j = 0; j < n; j++) parts[2 * j] = row->f_re(x[j]), parts[2 * j + 1] = row->f_im(x[j]);
    return 0;
}

static inline oq_options row_options(const table_row *row, int defaults) {
    oq_options options;
    oq_options_init(&options, sizeof options);
    if (!defaults) options.abs_tol = row->tol, options.rel_tol = 0;
    return options;
}

static inline oq_status integrate_row(const table_row *row, const oq_options *options, oq_result *result) {
    oq_function f = {row->f_im ? NULL : row_amplitude, row->f_im ? row_complex_amplitude : NULL, (void *)row};
    if (!isnan(row->order)) return oq_hankel(&f, row->a, row->b, row->omega, row->bessel, row->order, options, result);
    oq_function g = {row_phase, NULL, (void *)row};
    if (!isnan(row->pole)) return oq_principal_value(&f, row->a, row->b, row->pole, row->omega, row->kernel, options, result);
    return row->g ? oq_oscillatory(&f, &g, row->a, row->b, row->omega, row->kernel, options, result)
                  : oq_fourier(&f, row->a, row->b, row->omega, row->kernel, options, result);
}

/* `distance` is that of the answer from the tabulated value. */
static inline verdict judge(const table_row *row, int defaults, int success, double distance) {
    if (!success) return row->expect == EXPECT_VALUE ? FLAGGED : RIGHT;
    double tolerance = fmax(row->tol, defaults ? 1e-10 * hypot(row->re, row->im) : 0);
    return row->expect != EXPECT_REFUSAL && distance <= 10 * tolerance ? RIGHT : WRONG;
}

#endif
