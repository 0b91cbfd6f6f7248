/* liboscquad_double: the four classic names in double precision, for programs built with
 * `#define float double` or -fdefault-real-8. Link it before liboscquad, whose own four it hides. */
#include <oscquad.h>

typedef struct {
    double (*by_value)(double);
    double (*by_reference)(double *);
} Function;

/* A Fortran function may write to its argument, so it gets a copy. */
static double value_at(double x, void *ctx) {
    const Function *func = ctx;
    return func->by_value ? func->by_value(x) : func->by_reference(&x);
}

void dftcor(double w, double delta, double a, double b, double endpts[], double *corre, double *corim, double *corfac) {
    /* The caller counts from 1. */
    oq_dftcor(w, delta, a, b, endpts ? endpts + 1 : NULL, corre, corim, corfac);
}

void dftcor_(const double *w, const double *delta, const double *a, const double *b, const double *endpts,
             double *corre, double *corim, double *corfac) {
    oq_dftcor(*w, *delta, *a, *b, endpts, corre, corim, corfac);
}

void dftint(double (*func)(double), double a, double b, double w, double *cosint, double *sinint) {
    oq_dftint(func ? value_at : NULL, &(Function){.by_value = func}, a, b, w, cosint, sinint);
}

void dftint_(double (*func)(double *), const double *a, const double *b, const double *w, double *cosint,
             double *sinint) {
    oq_dftint(func ? value_at : NULL, &(Function){.by_reference = func}, *a, *b, *w, cosint, sinint);
}
