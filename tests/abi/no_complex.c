/* The header under a compiler that has no _Complex, and its version macros. */
#include <oscquad.h>
#include <stdio.h>
#include <string.h>

#if OQ_VERSION_MAJOR == 0 && OQ_VERSION_MINOR < 1
#error "the version macros cannot be compared"
#endif

static int32_t ramp(size_t n, const double *x, oq_complex *y, void *ctx) {
    for (size_t j = 0; j < n; j++) y[j].re = 1, y[j].im = x[j];
    return (void)ctx, 0;
}

int main(void) {
    char version[40];
    oq_function f = {.batch = ramp};
    oq_result r;
    sprintf(version, "%d.%d.%d", OQ_VERSION_MAJOR, OQ_VERSION_MINOR, OQ_VERSION_PATCH);
    if (strcmp(version, OQ_VERSION_STRING) || strcmp(version, oq_version())) return 1;
    if (oq_fourier(&f, 0, 4, 0, OQ_EXP, NULL, &r) != OQ_OK) return 2;
    double re = r.value.re - 4, im = r.value.im - 8;
    return re * re + im * im < 1e-18 && r.evals > 0 ? 0 : 3;
}
