/* A user's program: the integral of exp(-x) cos(3x) over [0, inf) is 1/10. */
#include <complex.h>
#include <math.h>
#include <oscquad.h>

static double decay(double x, void *ctx) {
    (void)ctx;
    return exp(-x);
}

int main(void) {
    oq_function f = {.real = decay};
    oq_result result;
    return oq_fourier(&f, 0, INFINITY, 3, OQ_COS, NULL, &result) != OQ_OK || !(cabs(result.value - 0.1) < 1e-10);
}
