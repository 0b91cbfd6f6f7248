/* The spectrum of a Gaussian pulse on a carrier, at a million frequencies, beside the exact one. */
#define _POSIX_C_SOURCE 200809L
#include <complex.h>
#include <math.h>
#include <oscquad.h>
#include <stdio.h>
#include <stdlib.h>
#include <time.h>

static const double ARRIVAL = 3.0, CARRIER = 5.0, SQRT_PI = 1.7724538509055160273;

static double pulse(double t, void *ctx) {
    (void)ctx;
    t -= ARRIVAL;
    return exp(-t * t) * cos(CARRIER * t);
}

static double complex exact_spectrum(double omega) {
    double below = omega - CARRIER, above = omega + CARRIER;
    return SQRT_PI / 2 * (exp(-below * below / 4) + exp(-above * above / 4)) * cexp(I * omega * ARRIVAL);
}

static double seconds(void) {
    struct timespec now;
    clock_gettime(CLOCK_MONOTONIC, &now);
    return (double)now.tv_sec + 1e-9 * (double)now.tv_nsec;
}

/* The one argument, if any, is another number of frequencies. */
int main(int argc, char **argv) {
    const size_t n = argc > 1 ? strtoul(argv[1], NULL, 10) : 1000000;
    const double first = -50, step = 100 / (double)n;
    oq_complex *values = calloc(n, sizeof *values);
    if (!values) return 1;

    double start = seconds();
    oq_function f = {.real = pulse};
    oq_spectrum *spectrum;
    oq_status status = oq_spectrum_from_function(&f, -INFINITY, INFINITY, NULL, &spectrum);
    if (status == OQ_OK) status = oq_spectrum_grid(spectrum, first, step, n, values, NULL);
    double taken = seconds() - start;
    oq_spectrum_free(spectrum);

    double worst = 0;
    if (status == OQ_OK) {
        for (size_t j = 0; j < n; j++) worst = fmax(worst, cabs(values[j] - exact_spectrum(first + (double)j * step)));
        printf("oscquad %s, instruction set %s\n", oq_version(), oq_instruction_set());
        printf("spectrum of a pulse at %zu frequencies: %.1f ms\n", n, 1e3 * taken);
        printf("largest error against the exact spectrum: %.1e\n", worst);
    } else {
        fprintf(stderr, "%s: %s\n", oq_status_name(status), oq_last_error());
    }
    free(values);
    return status != OQ_OK || !(worst < 1e-10);
}
