/* A host loads the library, uses it and closes it, again and again. Nothing that the library left
 * behind, such as a worker or a thread's destructor, may then run code that is gone. */
#define _POSIX_C_SOURCE 200809L
#include <complex.h>
#include <dlfcn.h>
#include <oscquad.h>
#include <pthread.h>
#include <stdio.h>
#include <stdlib.h>
#include <time.h>

#define POINTS 20000
#define REQUIRE(condition) ((condition) ? (void)passed++ : (void)(fprintf(stderr, "failed: %s\n", #condition), exit(1)))

static int passed;

static float square(float x) { return x * x; }

/* Calls dftint, which leaves a cache in this thread, then sums charges on `*threads` threads. */
static void *use_and_close(void *threads) {
    void (*dftint)(float (*)(float), float, float, float, float *, float *);
    oq_status (*options_init)(oq_options *, size_t);
    oq_status (*log_sum)(size_t, const oq_complex *, const oq_complex *, size_t, const oq_complex *,
                         const oq_options *, oq_complex *, oq_complex *, oq_complex *);
    void *library = dlopen(LIBRARY, RTLD_NOW | RTLD_LOCAL);
    REQUIRE(library);
    REQUIRE(*(void **)&dftint = dlsym(library, "dftint"));
    REQUIRE(*(void **)&options_init = dlsym(library, "oq_options_init"));
    REQUIRE(*(void **)&log_sum = dlsym(library, "oq_log_sum"));

    float cosint, sinint;
    dftint(square, 0, 3, 0, &cosint, &sinint);
    REQUIRE(cosint > 8.9999f && cosint < 9.0001f);

    /* The distances from one nth root of unity to the others multiply to n. */
    static oq_complex z[POINTS], charges[POINTS], u[POINTS];
    for (size_t j = 0; j < POINTS; j++) z[j] = cexp(6.283185307179586 * I * (double)j / POINTS), charges[j] = 1;
    oq_options options;
    options_init(&options, sizeof options);
    options.threads = *(size_t *)threads;
    REQUIRE(log_sum(POINTS, z, charges, POINTS, z, &options, u, NULL, NULL) == OQ_OK);
    REQUIRE(cabs(u[POINTS / 3] - clog(POINTS)) < 1e-10 * POINTS);
    REQUIRE(dlclose(library) == 0);
    return NULL;
}

int main(void) {
    for (size_t round = 0; round < 4; round++) {
        pthread_t host;
        size_t threads = 1 + round / 2;
        REQUIRE(!pthread_create(&host, NULL, use_and_close, &threads) && !pthread_join(host, NULL));
        /* Now that the thread has ended, closing may unmap the library. */
        void *library = dlopen(LIBRARY, RTLD_NOW | RTLD_LOCAL);
        REQUIRE(library && dlclose(library) == 0);
        nanosleep(&(struct timespec){.tv_nsec = 10000000}, NULL);
    }
    printf("%d passed, 0 failed\n", passed);
    return 0;
}
