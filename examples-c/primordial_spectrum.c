/* The primordial power spectrum of an inflation with a step, from the Mukhanov-Sasaki equation.
 *
 * With the number of e-folds N = log a as time, the curvature perturbation of wavenumber k obeys
 *     R'' + (3 - epsilon + epsilon'/epsilon) R' + (k / aH)^2 R = 0,
 * where epsilon = -H'/H. Each mode starts in the vacuum, 10,000 times inside the horizon, and is
 * followed until it has frozen. Units have a reduced Planck mass of 1. */
#include <complex.h>
#include <math.h>
#include <oscquad.h>
#include <stdio.h>

#define PI 3.14159265358979323846

/* epsilon rises by a fifth, within about a tenth of an e-fold of N = 0. */
static const double MEAN = 0.005, STEP = 0.1, WIDTH = 0.1, HUBBLE = 3e-5;

static double epsilon(double n) { return MEAN * (1 + STEP * tanh(n / WIDTH)); }

static double eta(double n) { return MEAN * STEP / WIDTH / pow(cosh(n / WIDTH), 2) / epsilon(n); }

static double hubble(double n) { return HUBBLE * exp(-MEAN * (n + STEP * WIDTH * log(cosh(n / WIDTH)))); }

static double friction(double n, void *ctx) {
    (void)ctx;
    return 3 - epsilon(n) + eta(n);
}

static double gradient(double n, void *k) { return pow(*(double *)k / (exp(n) * hubble(n)), 2); }

/* The N at which k = aH. */
static double crossing(double k) {
    double n = 0;
    for (int j = 0; j < 10; j++) n = log(k / hubble(n));
    return n;
}

/* The exact spectrum, were epsilon constant at its value when the mode crosses the horizon. */
static double power_law(double k) {
    double n = crossing(k), e = epsilon(n), nu = 1.5 + e / (1 - e);
    double factor = pow(2, nu - 1.5) * tgamma(nu) / tgamma(1.5) * pow(1 - e, nu - 0.5);
    return pow(factor * hubble(n), 2) / (8 * PI * PI * e);
}

int main(void) {
    int wrong = 0;
    printf("%12s  %-16s  %s\n", "k / (aH)_0", "P(k)", "over the power law");
    for (int j = -24; j <= 24; j += j < -2 || j >= 8 ? 2 : 1) {
        double k = HUBBLE * exp(0.5 * j), start = crossing(1e-4 * k), end = crossing(k) + 12;
        oq_function p = {.real = friction}, q = {.real = gradient, .ctx = &k};
        double vacuum = 1 / (exp(start) * sqrt(4 * k * epsilon(start)));
        oq_complex initial[2] = {vacuum, -vacuum * (1e4 * I + 1 + eta(start) / 2)}, frozen;
        if (oq_ode_solve_complex(&p, &q, start, initial, 1, &end, NULL, &frozen, NULL) != OQ_OK) {
            fprintf(stderr, "%s\n", oq_last_error());
            return 1;
        }
        double power = pow(k, 3) * pow(cabs(frozen), 2) / (2 * PI * PI), ratio = power / power_law(k);
        printf("%12.4e  %.10e  %.8f\n", k / HUBBLE, power, ratio);
        /* Far from the step, the power law must come back. */
        wrong |= (j <= -20 || j >= 12) && fabs(ratio - 1) > 1e-6;
    }
    return wrong;
}
