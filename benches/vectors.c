/* Many components from one computation, beside a loop over oq_fourier. */
#include "bench.h"
#include <complex.h>
#include <malloc.h>
#include <math.h>
#include <sys/resource.h>
#include <sys/wait.h>
#include <unistd.h>

enum { MOST = 10000 };

/* Component k is shared(x) (1 + x k / m): as cheap as a component can be. */
typedef struct {
    const char *name;
    double (*shared)(double);
    double a, b;
    size_t m, k, most_evals;
} Family;

static double decay(double x) { return exp(-x); }
static double peak(double x) { return 1 / ((x - 2) * (x - 2) + 0.01); }
static double singular(double x) { return exp(-x) / sqrt(x); }

static const double OMEGA = 100;
static oq_result together[MOST], alone[MOST];

static int32_t all_components(size_t n, const double *x, oq_complex *y, void *ctx) {
    const Family *family = ctx;
    for (size_t j = 0; j < n; j++) {
        double shared = family->shared(x[j]), slope = x[j] / (double)family->m;
        for (int k = 0; k < (int)family->m; k++) *y++ = shared * (1 + slope * k);
    }
    return 0;
}

static double one_component(double x, void *ctx) {
    const Family *family = ctx;
    return family->shared(x) * (1 + x / (double)family->m * (double)family->k);
}

static void at_once(void *ctx) {
    Family *family = ctx;
    oq_vector_function f = {.m = family->m, .batch = all_components, .ctx = family};
    must(oq_fourier_vector(&f, family->a, family->b, OMEGA, OQ_EXP, NULL, together));
}

static void in_a_loop(void *ctx) {
    Family *family = ctx;
    oq_function f = {.real = one_component, .ctx = family};
    for (family->k = 0; family->k < family->m; family->k++) {
        must(oq_fourier(&f, family->a, family->b, OMEGA, OQ_EXP, NULL, &alone[family->k]));
        if (alone[family->k].evals > family->most_evals) family->most_evals = alone[family->k].evals;
    }
}

/* The peak memory of a process that makes the call, in kB. */
static double peak_memory(Family family, size_t m) {
    struct rusage usage;
    int status;
    family.m = m;
    pid_t child = fork();
    if (child == 0) at_once(&family), _exit(0);
    if (wait4(child, &status, 0, &usage) != child || status != 0) exit(1);
    return (double)usage.ru_maxrss;
}

static double time_of(Family family, size_t m) {
    family.m = m;
    return best_time(CLOCK_THREAD_CPUTIME_ID, 10, at_once, &family);
}

static void report_on(const Family *family, const char *what, double measured, const char *target) {
    char line[128];
    snprintf(line, sizeof line, "%s: %s", family->name, what);
    report(line, measured, target);
}

int main(void) {
    Family families[] = {{.name = "Smooth on [0, 1]", .shared = decay, .b = 1, .m = 100},
                         {.name = "A peak on [0, 5]", .shared = peak, .b = 5, .m = 100},
                         {.name = "Singular on [0, inf)", .shared = singular, .b = INFINITY, .m = 100}};
    for (Family *family = families; family < families + sizeof families / sizeof *families; family++) {
        /* Otherwise the children would start with the pages that earlier calls freed. */
        malloc_trim(0);
        double idle = peak_memory(*family, 1);
        double memory = (peak_memory(*family, MOST) - idle) / (peak_memory(*family, MOST / 10) - idle);
        double loop = best_time(CLOCK_THREAD_CPUTIME_ID, 50, in_a_loop, family);
        double vector = best_time(CLOCK_THREAD_CPUTIME_ID, 50, at_once, family);
        for (size_t k = 0; k < family->m; k++)
            if (!(cabs(together[k].value - alone[k].value) <= together[k].error + alone[k].error)) {
                fprintf(stderr, "%s: component %zu differs from a call of its own\n", family->name, k);
                return 1;
            }
        report_on(family, "100 components, times faster than a loop", loop / vector, ">= 2");
        report_on(family, "points over the costliest component's", (double)together[0].evals / (double)family->most_evals, "<= 2");
        report_on(family, "time for 10,000 over that for 1,000", time_of(*family, MOST) / time_of(*family, MOST / 10), "about 10");
        report_on(family, "memory for 10,000 over that for 1,000", memory, "about 10");
    }
    return 0;
}
