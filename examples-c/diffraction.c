/* Green light passes a slit 2 mm wide and falls on a screen 10 cm away. The field at height y is
 *     u(y) = sqrt(k / (2 pi i)) exp(i k z) * integral over the slit of z / r^(3/2) exp(i k (r - z)) dx,
 * with r the distance from x to y: the Rayleigh-Sommerfeld integral in two dimensions, for k r >> 1.
 * The phase is stationary at x = y, which moves out through the slit's edge; oq_oscillatory is not told. */
#include <complex.h>
#include <math.h>
#include <oscquad.h>
#include <stdio.h>

#define PI 3.14159265358979323846

static const double WAVENUMBER = 2 * PI / 532e-9, HALF_WIDTH = 1e-3, DISTANCE = 0.1;

static double spreading(double x, void *y) { return DISTANCE * pow(hypot(x - *(double *)y, DISTANCE), -1.5); }

/* r - z, written without cancellation: rounding in the phase limits the accuracy. */
static double extra_path(double x, void *y) {
    double offset = x - *(double *)y;
    return offset * offset / (hypot(offset, DISTANCE) + DISTANCE);
}

/* The check: Simpson's rule, with enough points to follow every fringe. */
static double complex by_simpson(double y) {
    enum { STEPS = 20000 };
    const double step = 2 * HALF_WIDTH / STEPS;
    double complex sum = 0;
    for (int j = 0; j <= STEPS; j++) {
        double x = j * step - HALF_WIDTH, weight = j == 0 || j == STEPS ? 1 : j % 2 ? 4 : 2;
        sum += weight * spreading(x, &y) * cexp(I * WAVENUMBER * extra_path(x, &y));
    }
    return sum * step / 3;
}

int main(void) {
    enum { POINTS = 36, CHECK_EVERY = 7 };
    const double scale = sqrt(WAVENUMBER / (2 * PI));
    int agree = 1;
    puts("y (mm)  intensity  evaluations");
    for (int j = 0; j < POINTS; j++) {
        double y = 4e-5 * j;
        oq_function f = {.real = spreading, .ctx = &y}, g = {.real = extra_path, .ctx = &y};
        oq_result r;
        oq_status status = oq_oscillatory(&f, &g, -HALF_WIDTH, HALF_WIDTH, WAVENUMBER, OQ_EXP, NULL, &r);
        if (status != OQ_OK) return fprintf(stderr, "%s: %s\n", oq_status_name(status), oq_last_error()), 1;
        double intensity = pow(scale * cabs(r.value), 2);
        printf("%6.2f %10.6f %12zu  ", 1e3 * y, intensity, r.evals);
        for (int bar = 0; bar < (int)(30 * intensity); bar++) putchar('#');
        putchar('\n');
        if (j % CHECK_EVERY == 0) agree &= scale * cabs(r.value - by_simpson(y)) < 1e-8;
    }
    puts(agree ? "agrees with Simpson's rule on 20001 points" : "differs from Simpson's rule");
    return !agree;
}
