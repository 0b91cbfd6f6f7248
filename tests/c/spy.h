/* A callback that records how the library calls it, and misbehaves on request. */
#ifndef SPY_H
#define SPY_H

#include "check.h"

typedef struct {
    double (*function)(double);
    double forbidden[3];  /* points at which it must not be called */
    size_t n_forbidden;
    size_t abort_at;      /* the batch, counted from 1, that returns non-zero */
    size_t points, batches, trespasses;
} spy;

static inline double spy_real(double x, void *ctx) {
    spy *seen = ctx;
    seen->points++;
    seen->trespasses += !isfinite(x);
    for (size_t j = 0; j < seen->n_forbidden; j++) seen->trespasses += x == seen->forbidden[j];
    return seen->function(x);
}

static inline int32_t spy_batch(size_t n, const double *x, oq_complex *y, void *ctx) {
    spy *seen = ctx;
    for (size_t j = 0; j < n; j++) y[j] = spy_real(x[j], ctx);
    return ++seen->batches == seen->abort_at;
}

#define WATCHED(seen) (&(oq_function){.real = spy_real, .ctx = (seen)})
#define BATCHED(seen) (&(oq_function){.batch = spy_batch, .ctx = (seen)})
#define PLAIN(named) WATCHED(&(spy){.function = (named)})

static inline double one(double x) { return (void)x, 1; }
static inline double decay(double x) { return exp(-x); }
static inline double reciprocal(double x) { return 1 / x; }
static inline double nan_past_half(double x) { return x < 0.5 ? x : NAN; }

/* In [-1/2, 1/2), and unrelated at neighbouring doubles. */
static inline double noise(double x) {
    uint64_t bits;
    memcpy(&bits, &x, sizeof bits);
    for (int round = 0; round < 3; round++) bits = (bits ^ bits >> 31) * 0x9e3779b97f4a7c15u;
    return ldexp((double)(bits >> 11), -53) - 0.5;
}

static inline oq_options default_options(void) {
    oq_options options;
    oq_options_init(&options, sizeof options);
    return options;
}

static inline int is_blank(const oq_result *result) {
    return isnan(creal(result->value)) && isnan(cimag(result->value)) && isnan(result->error);
}

#endif
