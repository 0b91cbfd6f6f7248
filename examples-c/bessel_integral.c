/* The integral of the Bessel function K0 from w to infinity, by Temme's trapezoidal rule.
 *
 * Times 2 exp(w), it is the integral of exp(w - w / cos x) over [-pi/2, pi/2]. That integrand is
 * even and vanishes with all its derivatives at both ends, which is where the rule excels. */
#include <complex.h>
#include <math.h>
#include <oscquad.h>
#include <stdio.h>

#define HALF_PI 1.57079632679489661923

static double on_the_arc(double x, void *w) {
    return exp(-2 * *(double *)w * pow(sin(x / 2), 2) / cos(x));
}

/* The same integral after the substitution 1 / cos x = cosh t, as a check. */
static double on_the_line(double t, void *w) {
    return exp(-2 * *(double *)w * pow(sinh(t / 2), 2)) / cosh(t);
}

int main(void) {
    oq_options options;
    oq_options_init(&options, sizeof options);
    options.rel_tol = 1e-12;

    printf("%6s  %-19s  %-8s  %s\n", "w", "exp(w) * integral", "error", "evaluations");
    for (double w = 1; w <= 1000; w *= 10) {
        const oq_function arc = {.real = on_the_arc, .ctx = &w}, line = {.real = on_the_line, .ctx = &w};
        const double h = 1 / sqrt(w); /* the width of the peak */
        oq_result first, second;
        if (oq_trapezoid_auto(&arc, -HALF_PI, HALF_PI, h, 0, 1, &options, &first) != OQ_OK ||
            oq_trapezoid_auto(&line, -INFINITY, INFINITY, h, 0, 1, &options, &second) != OQ_OK) {
            fprintf(stderr, "%s\n", oq_last_error());
            return 1;
        }
        printf("%6g  %.17f  %.2e  %zu\n", w, creal(first.value) / 2, first.error / 2, first.evals);
        if (cabs(first.value - second.value) > first.error + second.error) return 1;
    }
    return 0;
}
