/* The multipoles of the galaxy correlation function in redshift space, from a table of the power spectrum:
 *     xi_l(r) = i^l K_l / (2 pi^2) * integral from 0 to inf of k^2 P(k) j_l(k r) dk,     l = 0, 2, 4,
 * where K_l are Kaiser's factors. One spectrum of the table serves every l and r.
 *     correlation_multipoles [FILE]
 * FILE has rows of k and P(k). Without it the table comes from a model, and is checked against that. */
#include <complex.h>
#include <math.h>
#include <oscquad.h>
#include <stdio.h>

#define PI 3.14159265358979323846

enum { MOST_ROWS = 20000, MODEL_ROWS = 600, RADII = 8 };

/* A turnover, a fall as k^-3, and baryon wiggles. */
static double model(double k) {
    double q = k / 0.025, wiggles = sin(105 * k) * exp(-pow(k / 0.15, 2));
    return 7e4 * q / pow(1 + q * q, 2) * (1 + 0.08 * wiggles);
}

static double integrand(double k, double power) { return k * k * power / (2 * PI * PI); }
static double model_integrand(double k, void *ctx) { return (void)ctx, k < 1e30 ? integrand(k, model(k)) : 0; }

static size_t read_rows(const char *path, double *k, double *f) {
    FILE *file = fopen(path, "r");
    char line[256];
    size_t n = 0;
    while (file && n < MOST_ROWS && fgets(line, sizeof line, file))
        if (sscanf(line, "%lf %lf", &k[n], &f[n]) == 2) f[n] = integrand(k[n], f[n]), n++;
    if (file) fclose(file);
    else perror(path);
    return n;
}

int main(int argc, char **argv) {
    static double k[MOST_ROWS], f[MOST_ROWS];
    size_t n = argc > 1 ? read_rows(argv[1], k, f) : MODEL_ROWS;
    for (size_t j = 0; argc == 1 && j < n; j++) {
        k[j] = 1e-4 * pow(1e6, (double)j / (MODEL_ROWS - 1));
        f[j] = integrand(k[j], model(k[j]));
    }

    const double r[RADII] = {10, 30, 60, 80, 95, 105, 120, 160}, beta = 0.4;
    const double kaiser[] = {1 + 2 * beta / 3 + beta * beta / 5, -(4 * beta / 3 + 4 * beta * beta / 7),
                             8 * beta * beta / 35};
    oq_complex xi[3][RADII];
    double errors[3][RADII];
    oq_spectrum *spectrum;
    oq_status status = oq_spectrum_from_table(&(oq_samples){.n = n, .real = f, .x = k}, NULL,
                                              OQ_EXTEND_TO_ZERO | OQ_EXTEND_TO_INFINITY, NULL, &spectrum);
    for (int pole = 0; pole < 3 && status == OQ_OK; pole++)
        status = oq_spectrum_hankel(spectrum, OQ_BESSEL_SPHERICAL, 2 * pole, RADII, r, xi[pole], errors[pole]);
    if (status != OQ_OK) fprintf(stderr, "%s: %s\n", oq_status_name(status), oq_last_error());
    oq_spectrum_free(spectrum);
    if (status != OQ_OK) return 1;

    int agree = 1;
    puts("    r         r^2 xi_0             r^2 xi_2             r^2 xi_4");
    for (int j = 0; j < RADII; j++) {
        printf("%5.0f", r[j]);
        for (int pole = 0; pole < 3; pole++) {
            double factor = r[j] * r[j] * kaiser[pole];
            printf("  %10.5f +- %.0e", factor * creal(xi[pole][j]), fabs(factor) * errors[pole][j]);
            if (argc > 1) continue;
            oq_result check;
            agree &= oq_hankel(&(oq_function){.real = model_integrand}, 0, INFINITY, r[j], OQ_BESSEL_SPHERICAL,
                               2 * pole, NULL, &check) == OQ_OK;
            agree &= cabs(check.value - xi[pole][j]) <= errors[pole][j] && r[j] * r[j] * errors[pole][j] < 0.01;
        }
        putchar('\n');
    }
    return !agree;
}
