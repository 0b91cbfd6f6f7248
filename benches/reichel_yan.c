/* Reichel and Yan's iteration takes O(n^2) time, where factorising the matrix takes O(n^3). */
#include "bench.h"

#include <complex.h>
#include <math.h>

static int32_t star(size_t n, const double *t, oq_complex *z, void *ctx) {
    (void)ctx;
    for (size_t j = 0; j < n; j++) z[j] = (2 + 0.6 * cos(7 * t[j])) * cexp(I * t[j]);
    return 0;
}

static int32_t data(size_t curve, size_t n, const double *t, const oq_complex *z, oq_complex *u, void *ctx) {
    (void)curve, (void)t, (void)ctx;
    for (size_t j = 0; j < n; j++) u[j] = creal(cexp(z[j]));
    return 0;
}

static const oq_curve curve = {.position = {.batch = star}, .closed = 1};

typedef struct {
    size_t n, d, iterations;
} job;

static void iterate(void *ctx) {
    job *run = ctx;
    oq_layer *layer;
    must(oq_reichel_yan_solve_laplace(&curve, data, NULL, run->n, run->d, NULL, &run->iterations, NULL, &layer));
    oq_layer_free(layer);
}

/* Bialecki and Yan's rule forms a real matrix of the same size and cost, and factorises it. */
static void factorise(void *ctx) {
    oq_layer *layer;
    must(oq_bialecki_yan_solve(&curve, data, NULL, ((job *)ctx)->n, &layer));
    oq_layer_free(layer);
}

int main(void) {
    /* Both matrices are far larger than a cache, so that the two times compare like with like. */
    job small = {.n = 2048, .d = 32}, large = {.n = 8192, .d = 32}, middle = {.n = 4096};
    double small_time = best_time(CLOCK_THREAD_CPUTIME_ID, 5, iterate, &small);
    double large_time = best_time(CLOCK_THREAD_CPUTIME_ID, 2, iterate, &large);
    report("Reichel-Yan, d = 32: iterations at n = 2048", (double)small.iterations, "as below");
    report("Reichel-Yan, d = 32: iterations at n = 8192", (double)large.iterations, "as above");
    report("Reichel-Yan, d = 32: the power of n in the time, from 2048 to 8192", log(large_time / small_time) / log(4), "2");
    double direct = best_time(CLOCK_THREAD_CPUTIME_ID, 1, factorise, &middle);
    report("Reichel-Yan, default d, n = 4096: times faster than a factorisation", direct / best_time(CLOCK_THREAD_CPUTIME_ID, 2, iterate, &middle), "> 1");
    return 0;
}
