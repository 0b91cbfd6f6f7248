/* Timing and reporting for the benchmarks. Each figure is a ratio to a peer in the same run. */
#ifndef BENCH_H
#define BENCH_H

#include <oscquad.h>
#include <stdio.h>
#include <stdlib.h>
#include <time.h>

static inline double seconds_on(clockid_t clock) {
    struct timespec now;
    clock_gettime(clock, &now);
    return (double)now.tv_sec + 1e-9 * (double)now.tv_nsec;
}

/* The least time of `runs` runs. CLOCK_THREAD_CPUTIME_ID suits one thread, since other
 * processes hardly disturb it; several threads need CLOCK_MONOTONIC and an idle machine. */
static inline double best_time(clockid_t clock, int runs, void (*work)(void *), void *ctx) {
    double best = 1e300;
    while (runs-- > 0) {
        double start = seconds_on(clock);
        work(ctx);
        double taken = seconds_on(clock) - start;
        if (taken < best) best = taken;
    }
    return best;
}

static inline void must(oq_status status) {
    if (status == OQ_OK) return;
    fprintf(stderr, "%s: %s\n", oq_status_name(status), oq_last_error());
    exit(1);
}

static inline void report(const char *what, double measured, const char *target) {
    printf("%-72s %9.3g   target %s\n", what, measured, target);
    fflush(stdout);
}

#endif
