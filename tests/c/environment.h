/* A floating-point environment as unlike the default as can be. Define _GNU_SOURCE first. */
#ifndef ENVIRONMENT_H
#define ENVIRONMENT_H

#include <fenv.h>
#include <stdbool.h>
#ifdef __x86_64__
#include <xmmintrin.h>
#define FLUSH_TO_ZERO 0x8040u
#endif

typedef struct {
    int traps, rounding, flags;
    unsigned sse;
} Environment;

static inline Environment environment(void) {
    Environment now = {0, fegetround(), fetestexcept(FE_ALL_EXCEPT), 0};
#ifdef __GLIBC__
    now.traps = fegetexcept();
#endif
#ifdef __x86_64__
    now.sse = _mm_getcsr();
#endif
    return now;
}

static inline bool environment_is(Environment then) {
    Environment now = environment();
    return now.traps == then.traps && now.rounding == then.rounding && now.flags == then.flags && now.sse == then.sse;
}

/* Every exception traps, where the machine can. Do no arithmetic until fesetenv(FE_DFL_ENV). */
static inline Environment make_environment_hostile(void) {
    fesetenv(FE_DFL_ENV);
    fesetround(FE_UPWARD);
#ifdef __GLIBC__
    feenableexcept(FE_ALL_EXCEPT);
#endif
#ifdef __x86_64__
    _mm_setcsr(_mm_getcsr() | FLUSH_TO_ZERO);
#endif
    return environment();
}

#endif
