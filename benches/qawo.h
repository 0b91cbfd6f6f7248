/* The integral of f(x) exp(i omega x) by GSL's QAWO, at its fastest: memory is allocated once, the
 * sine reuses the cosine's moments, and the table of moments is no deeper than the integral needs. */
#ifndef QAWO_H
#define QAWO_H

#include <complex.h>
#include <gsl/gsl_errno.h>
#include <gsl/gsl_integration.h>

enum { QAWO_INTERVALS = 1000, QAWO_DEEPEST = 50 };

typedef struct {
    gsl_function f;
    double a, b, abs_tol;
    gsl_integration_workspace *work;
    gsl_integration_qawo_table *table;
} qawo;

static inline qawo qawo_new(double (*f)(double, void *), double a, double b, double abs_tol) {
    gsl_set_error_handler_off();
    return (qawo){{f, NULL}, a, b, abs_tol, gsl_integration_workspace_alloc(QAWO_INTERVALS),
                  gsl_integration_qawo_table_alloc(1, 1, GSL_INTEG_COSINE, QAWO_DEEPEST)};
}

static inline void qawo_free(qawo *q) {
    gsl_integration_workspace_free(q->work);
    gsl_integration_qawo_table_free(q->table);
}

/* Zero on success. */
static inline int qawo_integrate(qawo *q, double omega, size_t depth, double complex *value) {
    double cosine, sine, error;
    q->table->n = depth;
    gsl_integration_qawo_table_set(q->table, omega, q->b - q->a, GSL_INTEG_COSINE);
    int failed = gsl_integration_qawo(&q->f, q->a, q->abs_tol, 0, QAWO_INTERVALS, q->work, q->table, &cosine, &error);
    q->table->sine = GSL_INTEG_SINE;
    failed |= gsl_integration_qawo(&q->f, q->a, q->abs_tol, 0, QAWO_INTERVALS, q->work, q->table, &sine, &error);
    *value = cosine + I * sine;
    return failed;
}

static inline size_t qawo_least_depth(qawo *q, double omega) {
    double complex value;
    size_t depth = 1;
    while (depth < QAWO_DEEPEST && qawo_integrate(q, omega, depth, &value)) depth++;
    return depth;
}

#endif
