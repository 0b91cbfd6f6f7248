/* The wake field behind a charge in an accelerator, from the longitudinal impedance Z, in SI units:
 *     W(t) = 2 / pi * integral from 0 to inf of Re Z(omega) cos(omega t) d omega.
 * Z is that of a cavity mode, a peak a ten-thousandth as wide as its frequency, and of the cavity's
 * diffraction, which is infinite at 0 and falls only as omega^(-1/2). The time is the kernel's "omega".
 * W comes first from the formula for Z, and then from a table of it, as a field solver would write one. */
#include <complex.h>
#include <math.h>
#include <oscquad.h>
#include <stdio.h>

#define PI 3.14159265358979323846

static const double RESONANCE = 2 * PI * 1.3e9, QUALITY = 1e4, SHUNT = 1e6; /* rad/s, 1, ohm */
static const double DIFFRACTION = 5e6;                                      /* ohm (rad/s)^(1/2) */

static double resistance(double omega, void *ctx) {
    (void)ctx;
    double detuning = QUALITY * (omega - RESONANCE) * (omega + RESONANCE) / (omega * RESONANCE);
    return SHUNT / (1 + detuning * detuning) + DIFFRACTION / sqrt(omega);
}

/* The check: a damped oscillator, and the transform of the power. */
static double exact_wake(double t) {
    double damping = RESONANCE / (2 * QUALITY), ring = sqrt(RESONANCE * RESONANCE - damping * damping);
    double mode = 2 * damping * SHUNT * exp(-damping * t) * (cos(ring * t) - damping / ring * sin(ring * t));
    return mode + DIFFRACTION * sqrt(2 / (PI * t));
}

static int from_formula(void) {
    oq_function f = {.real = resistance};
    oq_options options;
    oq_options_init(&options, sizeof options);
    options.rel_tol = 1e-8;
    options.breaks = &RESONANCE; /* a known peak need not be searched for */
    options.n_breaks = 1;

    int agree = 1;
    puts("   t (s)      W (V/pC)         exact  evaluations");
    for (int power = -13; power <= -5; power++) {
        double t = pow(10, power);
        oq_result r;
        oq_status status = oq_fourier(&f, 0, INFINITY, t, OQ_COS, &options, &r);
        if (status != OQ_OK) return fprintf(stderr, "%s: %s\n", oq_status_name(status), oq_last_error()), 1;
        double wake = 2 / PI * creal(r.value), exact = exact_wake(t);
        printf("%8.0e %13.8f %13.8f %12zu\n", t, 1e-12 * wake, 1e-12 * exact, r.evals);
        agree &= fabs(wake - exact) < 1e-8 * fabs(exact);
    }
    return !agree;
}

static int from_table(void) {
    /* A broad sweep, and then one on each side of the mode. The rows need no sorting. */
    enum { SWEEP = 161, ROWS = 3 * SWEEP, TIMES = 9 };
    double omega[ROWS], z[ROWS], t[TIMES], errors[TIMES];
    for (int j = 0; j < SWEEP; j++) {
        double detuning = pow(10, -6 + j * 6.0 / (SWEEP - 1));
        omega[j] = pow(10, 6 + j * 7.0 / (SWEEP - 1));
        omega[SWEEP + j] = RESONANCE * (1 + detuning);
        omega[2 * SWEEP + j] = RESONANCE / (1 + detuning);
    }
    for (int j = 0; j < ROWS; j++) z[j] = resistance(omega[j], NULL);
    for (int j = 0; j < TIMES; j++) t[j] = pow(10, j - 13);

    /* The shortest times depend on the tail past the table, and the longest on the part before it. */
    oq_samples table = {.n = ROWS, .real = z, .x = omega};
    oq_spectrum *spectrum;
    oq_complex values[TIMES];
    oq_status status = oq_spectrum_from_table(&table, NULL, OQ_EXTEND_TO_ZERO + OQ_EXTEND_TO_INFINITY, NULL, &spectrum);
    if (status == OQ_OK) status = oq_spectrum_at(spectrum, TIMES, t, values, errors);
    if (status != OQ_OK) fprintf(stderr, "%s: %s\n", oq_status_name(status), oq_last_error());
    oq_spectrum_free(spectrum);
    if (status != OQ_OK) return 1;

    int agree = 1;
    printf("\nFrom %d rows:\n   t (s)      W (V/pC)         exact       within\n", ROWS);
    for (int j = 0; j < TIMES; j++) {
        double wake = 2 / PI * creal(values[j]), error = 2 / PI * errors[j], exact = exact_wake(t[j]);
        printf("%8.0e %13.8f %13.8f %12.0e\n", t[j], 1e-12 * wake, 1e-12 * exact, 1e-12 * error);
        agree &= fabs(wake - exact) < error && error < 1e-4 * fabs(exact);
    }
    return !agree;
}

int main(void) { return from_formula() || from_table(); }
