/* The field of a vertical magnetic dipole lying on a conducting half-space, as in a ground survey.
 * With k^2 = -i omega mu sigma and u = sqrt(x^2 - k^2), the currents in the ground add to the dipole's own field
 *     Hz(r) = m / (4 pi) * integral from 0 to inf of (x - u) / (x + u) x^2 J0(x r) dx.
 * The amplitude tends to the constant k^2 / 4. oq_hankel takes it as it is. A spectrum needs one that decays, so for
 * a whole profile the constant is taken out: its transform is k^2 / (4 r). */
#include <complex.h>
#include <math.h>
#include <oscquad.h>
#include <stdio.h>

#define PI 3.14159265358979323846

/* Both are written so that nothing cancels at large x. */
static int32_t amplitude(size_t n, const double *x, oq_complex *y, void *ctx) {
    double complex k2 = *(double complex *)ctx;
    for (size_t j = 0; j < n; j++) {
        double complex share = 1 / (1 + csqrt(1 - k2 / x[j] / x[j]));
        y[j] = k2 * share * share;
    }
    return 0;
}

static int32_t less_its_limit(size_t n, const double *x, oq_complex *y, void *ctx) {
    double complex k2 = *(double complex *)ctx;
    for (size_t j = 0; j < n; j++) {
        double complex u = csqrt(x[j] * x[j] - k2), inverse = 1 / (x[j] + u);
        y[j] = k2 * k2 / 4 * ((3 * x[j] + u) * inverse) * inverse * inverse;
    }
    return 0;
}

/* The check: the whole field over that of the dipole alone, in closed form. */
static double complex coupling(double complex k2, double r) {
    double complex s = I * csqrt(k2) * r;
    return 2 / (s * s) * (9 - (9 + s * (9 + s * (4 + s))) * cexp(-s));
}

int main(void) {
    enum { RADII = 9 };
    const double hertz = 1e4, siemens_per_metre = 0.05;
    double complex k2 = -I * 2 * PI * hertz * 4e-7 * PI * siemens_per_metre;
    double r[RADII];
    for (int j = 0; j < RADII; j++) r[j] = 2.5 * pow(2, j);

    oq_function whole = {.batch = amplitude, .ctx = &k2}, decaying = {.batch = less_its_limit, .ctx = &k2};
    oq_result one;
    oq_complex profile[RADII];
    oq_spectrum *spectrum = NULL;
    oq_status status = oq_hankel(&whole, 0, INFINITY, r[3], OQ_BESSEL_J, 0, NULL, &one);
    if (status == OQ_OK) status = oq_spectrum_from_function(&decaying, 0, INFINITY, NULL, &spectrum);
    if (status == OQ_OK) status = oq_spectrum_hankel(spectrum, OQ_BESSEL_J, 0, RADII, r, profile, NULL);
    if (status != OQ_OK) fprintf(stderr, "%s: %s\n", oq_status_name(status), oq_last_error());
    oq_spectrum_free(spectrum);
    if (status != OQ_OK) return 1;

    /* The dipole's own field is -m / (4 pi r^3). */
    double complex single = 1 - pow(r[3], 3) * one.value;
    int agree = cabs(single - coupling(k2, r[3])) < 1e-9;
    printf("At %g m, in %zu evaluations: %.9f %+.9fi\n", r[3], one.evals, creal(single), cimag(single));
    puts("metres      in phase    quadrature   off the closed form");
    for (int j = 0; j < RADII; j++) {
        double complex ratio = 1 - pow(r[j], 3) * (profile[j] + k2 / (4 * r[j]));
        double off = cabs(ratio - coupling(k2, r[j]));
        printf("%6.1f %13.9f %13.9f %12.0e\n", r[j], creal(ratio), cimag(ratio), off);
        agree &= off < 1e-8;
    }
    return !agree;
}
