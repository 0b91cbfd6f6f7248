/* Timing of calls that take little longer than reading the clock. */
#ifndef SHORT_CALLS_H
#define SHORT_CALLS_H

#include "bench.h"

/* The thread's CPU time for one call: the best of up to five batches, each of about half a millisecond. */
static inline double time_per_call(void (*work)(void *), void *ctx) {
    double best = best_time(CLOCK_THREAD_CPUTIME_ID, 1, work, ctx);
    const int calls = 1 + (int)(5e-4 / (best + 1e-7)), batches = best > 0.02 ? 0 : 5;
    for (int batch = 0; batch < batches; batch++) {
        double start = seconds_on(CLOCK_THREAD_CPUTIME_ID);
        for (int call = 0; call < calls; call++) work(ctx);
        double each = (seconds_on(CLOCK_THREAD_CPUTIME_ID) - start) / calls;
        if (each < best) best = each;
    }
    return best;
}

#endif
