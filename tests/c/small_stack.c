/* The integral front doors run on a thread with 64 kB of stack. Each runs in a process of its own,
 * so that it is the call that builds the library's tables. */
#define _GNU_SOURCE
#define OQ_CLASSIC_NAMES
#include "check.h"
#include <limits.h>
#include <pthread.h>
#include <sys/mman.h>
#include <sys/wait.h>
#include <unistd.h>

#define STACK_BYTES (64 << 10)

static double decay(double x, void *ctx) { return (void)ctx, exp(-x); }
static double inverse_root(double x, void *ctx) { return (void)ctx, 1 / sqrt(x); }
static double step(double x, void *ctx) { return (void)ctx, x < 0.3; }
static double one(double x, void *ctx) { return (void)ctx, (void)x, 1; }
static double square(double x, void *ctx) { return (void)ctx, x * x; }
static float single_decay(float x) { return expf(-x); }

#define OF(function) (&(oq_function){.real = function})

static void fourier(void) {
    oq_result r;
    CHECK_OK(oq_fourier(OF(inverse_root), 0, INFINITY, 2, OQ_SIN, NULL, &r));
    CHECK_CLOSE(r.value, sqrt(PI) / 2, 1e-9);
    CHECK_OK(oq_fourier(OF(step), 0, 1, 50, OQ_COS, NULL, &r));
    CHECK_CLOSE(r.value, sin(15) / 50, 1e-9);
    CHECK(oq_fourier(OF(one), 0, INFINITY, 1, OQ_COS, NULL, &r) == OQ_DIVERGENT);
}

static void oscillatory(void) {
    oq_result r;
    CHECK_OK(oq_oscillatory(OF(one), OF(square), -INFINITY, INFINITY, 200, OQ_EXP, NULL, &r));
    CHECK_CLOSE(r.value, csqrt(PI * I / 200), 1e-9);
}

static void hankel(void) {
    oq_result r;
    CHECK_OK(oq_hankel(OF(decay), 0, INFINITY, 30, OQ_BESSEL_J, 2.5, NULL, &r));
    CHECK_CLOSE(r.value, pow((sqrt(901) - 1) / 30, 2.5) / sqrt(901), 1e-9);
    CHECK_OK(oq_hankel(OF(decay), 0, INFINITY, 30, OQ_BESSEL_SPHERICAL, 0, NULL, &r));
    CHECK_CLOSE(r.value, atan(30) / 30, 1e-9);
}

static double lorentzian(double x, void *ctx) { return (void)ctx, 1 / (1 + x * x); }

static void principal_value(void) {
    oq_result r;
    CHECK_OK(oq_principal_value(OF(lorentzian), -INFINITY, INFINITY, 0, 2, OQ_SIN, NULL, &r));
    CHECK_CLOSE(r.value, PI * (1 - exp(-2)), 1e-9);
}

static void spectrum(void) {
    oq_spectrum *made;
    oq_complex values[500];
    CHECK_OK(oq_spectrum_from_function(OF(decay), 0, INFINITY, NULL, &made));
    CHECK_OK(oq_spectrum_grid(made, 0, 3, 500, values, NULL));
    CHECK_CLOSE(values[499], 1 / (1.0 - 1497 * I), 1e-9);
    oq_spectrum_free(made);
}

static int32_t two_decays(size_t n, const double *x, oq_complex *y, void *ctx) {
    for (size_t j = 0; j < 2 * n; j++) y[j] = exp(-(double)(1 + j % 2) * x[j / 2]);
    return (void)ctx, 0;
}

static void vector(void) {
    oq_result r[2];
    CHECK_OK(oq_fourier_vector(&(oq_vector_function){.m = 2, .batch = two_decays}, 0, INFINITY, 3, OQ_EXP, NULL, r));
    CHECK_CLOSE(r[1].value, 1 / (2.0 - 3 * I), 1e-9);
}

static void classic(void) {
    float cosint, sinint;
    dftint(single_decay, 0, 30, 3, &cosint, &sinint);
    CHECK_CLOSE(cosint + sinint * I, 0.1 + 0.3 * I, 1e-6);
}

static void (*const DOORS[])(void) = {fourier, oscillatory, hankel, principal_value, spectrum, vector, classic};

static void *run(void *index) { return DOORS[*(size_t *)index](), NULL; }

/* Some systems start no thread so small, and there the excess is made unusable. */
static int run_on_small_stack(size_t index) {
    size_t size = PTHREAD_STACK_MIN + STACK_BYTES;
    char *stack = mmap(NULL, size, PROT_READ | PROT_WRITE, MAP_PRIVATE | MAP_ANONYMOUS, -1, 0);
    pthread_attr_t attributes;
    pthread_t thread;
    return stack == MAP_FAILED || mprotect(stack, size - STACK_BYTES, PROT_NONE) || pthread_attr_init(&attributes) ||
           pthread_attr_setstack(&attributes, stack, size) || pthread_create(&thread, &attributes, run, &index) ||
           pthread_join(thread, NULL) || checks_failed;
}

int main(void) {
    for (size_t index = 0; index < sizeof DOORS / sizeof *DOORS; index++) {
        int status;
        pid_t child = fork();
        if (child == 0) checks_failed = 0, _exit(run_on_small_stack(index));
        if (!CHECK(waitpid(child, &status, 0) == child && status == 0)) fprintf(stderr, "  in door %zu\n", index);
    }
    return checks_done();
}
