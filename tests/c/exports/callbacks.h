/* A callback of each type, which is sound or misbehaves as its argument says. */
#ifndef CALLBACKS_H
#define CALLBACKS_H

#include "call.h"
#include <float.h>

/* The call in progress, or NULL. */
static Call *current;

/* Calls the library from inside a callback of `call`. */
static void call_again(const Call *call);

static Behaviour enter(Argument *callback) {
    CHECK(!current->has_aborted);
    Behaviour behaviour = callback->calls++ < callback->sound_calls ? SOUND : callback->behaviour;
    current->has_aborted = behaviour == ABORT;
    if (behaviour == NESTED && callback->calls == callback->sound_calls + 1) call_again(current);
    return behaviour;
}

/* The sound value depends on the name, so that phases rise, weights are positive and amplitudes decay. */
static oq_complex sound_value(const char *name, oq_complex z) {
    if (same(name, "g") || same(name, "weight")) return 2 + z;
    if (same(name, "dg")) return 1;
    if (same(name, "position")) return 0.5 * cos(creal(z)) + 0.4 * sin(creal(z)) * I;
    if (same(name, "data")) return z;
    if (same(name, "smooth_kernel")) return 0.1 * cos(creal(z));
    return cimag(z) == 0 ? exp(-creal(z) * creal(z)) : cexp(-z * z);
}

static void answer(const Argument *callback, Behaviour behaviour, oq_complex z, oq_complex *y) {
    static uint64_t state = 1;
    state = state * 6364136223846793005u + 1442695040888963407u;
    switch (behaviour) {
    case UNSET: break;
    case NANS: *y = NAN; break;
    case INFINITIES: *y = -INFINITY; break;
    case NOISE: *y = (double)(state >> 11) * 0x1p-53; break;
    case ZEROS: *y = 0; break;
    case ENORMOUS: *y = DBL_MAX; break;
    case IMAGINARY: *y = I * sound_value(callback->spoken, z); break;
    default: *y = sound_value(callback->spoken, z);
    }
}

static double real_value(Argument *callback, double x) {
    oq_complex y = NAN;
    answer(callback, enter(callback), x, &y);
    return creal(y);
}

static float classic_callback(float x) { return (float)real_value(named(current, "func"), x); }

static float fortran_callback(float *x) { return classic_callback(*x); }

static double real_callback(double x, void *ctx) { return real_value(ctx, x); }

static int32_t batch_callback(size_t n, const double *x, oq_complex *y, void *ctx) {
    Behaviour behaviour = enter(ctx);
    /* In an oq_vector_function, the number of components comes before the callback. */
    const Argument *callback = ctx;
    size_t m = callback == named(current, "batch") && same(callback[-1].path, "f.m") ? *(size_t *)callback[-1].address : 1;
    for (size_t j = 0; j < n * m; j++) answer(ctx, behaviour, x[j / m], &y[j]);
    return behaviour == ABORT;
}

static int32_t complex_callback(size_t n, const oq_complex *z, oq_complex *y, void *ctx) {
    Behaviour behaviour = enter(ctx);
    for (size_t j = 0; j < n; j++) answer(ctx, behaviour, z[j], &y[j]);
    return -(behaviour == ABORT);
}

static int32_t data_callback(size_t curve, size_t n, const double *t, const oq_complex *z, oq_complex *u, void *ctx) {
    /* The data may share its context with a kernel. */
    CHECK(curve == 0 && t && ctx && (ctx == named(current, "data") || ctx == named(current, "smooth_kernel")));
    return complex_callback(n, z, u, named(current, "data"));
}

static int32_t edge_data_callback(size_t edge, size_t n, const double *t, const oq_complex *z, const oq_complex *normal,
                                  oq_complex *value, void *ctx) {
    CHECK(edge == 0 && t && fabs(cabs(*normal) - 1) < 1e-15);
    return complex_callback(n, z, value, ctx);
}

static int32_t kernel_callback(size_t n, const double *s, double t, oq_complex *b, void *ctx) {
    CHECK(isfinite(t) && ctx == named(current, "smooth_kernel"));
    return batch_callback(n, s, b, ctx);
}

static int32_t progress_callback(const char *stage, double fraction, void *ctx) {
    CHECK(*stage && fraction >= 0 && fraction <= 1);
    return enter(ctx) == ABORT;
}

static AnyFunction callback_for(const Call *call, const Argument *argument) {
    const char *type = argument->type;
    if (same(type, "oq_real_fn")) return (AnyFunction)real_callback;
    if (same(type, "oq_batch_fn")) return (AnyFunction)batch_callback;
    if (same(type, "oq_complex_fn")) return (AnyFunction)complex_callback;
    if (same(type, "oq_data_fn")) return (AnyFunction)data_callback;
    if (same(type, "oq_edge_data_fn")) return (AnyFunction)edge_data_callback;
    if (same(type, "oq_smooth_kernel_fn")) return (AnyFunction)kernel_callback;
    if (same(type, "oq_progress_fn")) return (AnyFunction)progress_callback;
    if (same(call->export->name, "dftint")) return (AnyFunction)classic_callback;
    if (same(call->export->name, "dftint_")) return (AnyFunction)fortran_callback;
    give_up(call, "there is no callback of the type", type);
    return NULL;
}

#endif
