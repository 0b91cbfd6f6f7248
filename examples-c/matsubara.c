/* A matrix Green's function taken from imaginary time to the Matsubara frequencies w = (2n + 1) pi / beta:
 *     G(iw) = integral from 0 to beta of G(tau) exp(i w tau) dtau.
 * The system is a chain of four sites, for which G(iw) is the inverse of iw - H. One sum over its modes gives all
 * 16 entries of G(tau), so they are sampled together. At this low temperature each has a thin layer at both ends. */
#include <complex.h>
#include <math.h>
#include <oscquad.h>
#include <stdio.h>

#define PI 3.14159265358979323846

enum { SITES = 4, ENTRIES = SITES * SITES, FREQUENCIES = 1000 };

/* H has `level` on its diagonal, and `hopping` next to it. */
typedef struct {
    double beta, level, hopping;
    size_t points;
} Chain;

static int32_t green(size_t n, const double *tau, oq_complex *y, void *ctx) {
    Chain *chain = ctx;
    chain->points += n;
    for (size_t j = 0; j < n * ENTRIES; j++) y[j] = 0;
    for (int mode = 1; mode <= SITES; mode++) {
        double k = mode * PI / (SITES + 1), energy = chain->level + 2 * chain->hopping * cos(k), shape[SITES];
        for (int site = 0; site < SITES; site++) shape[site] = sqrt(2.0 / (SITES + 1)) * sin((site + 1) * k);
        for (size_t j = 0; j < n; j++) {
            double weight = -1 / (exp(energy * tau[j]) + exp(energy * (tau[j] - chain->beta)));
            for (size_t e = 0; e < ENTRIES; e++) y[j * ENTRIES + e] += weight * shape[e / SITES] * shape[e % SITES];
        }
    }
    return 0;
}

/* The check: an entry of the inverse of iw - H, from the determinants of shorter chains. */
static double complex closed_form(const Chain *chain, int entry, double w) {
    int row = entry / SITES, column = entry % SITES;
    int low = row < column ? row : column, high = row + column - low;
    double complex d[SITES + 1] = {1, I * w - chain->level};
    for (int j = 2; j <= SITES; j++) d[j] = d[1] * d[j - 1] - chain->hopping * chain->hopping * d[j - 2];
    return pow(chain->hopping, high - low) * d[low] * d[SITES - 1 - high] / d[SITES];
}

int main(void) {
    Chain chain = {.beta = 100, .level = 0.3, .hopping = -1};
    oq_vector_function f = {.m = ENTRIES, .batch = green, .ctx = &chain};
    oq_spectrum *spectra[ENTRIES];
    static oq_complex g[ENTRIES][FREQUENCIES];
    const double first = PI / chain.beta, step = 2 * first;

    oq_status status = oq_spectrum_from_vector(&f, 0, chain.beta, NULL, spectra);
    for (int e = 0; e < ENTRIES && status == OQ_OK; e++)
        status = oq_spectrum_grid(spectra[e], first, step, FREQUENCIES, g[e], NULL);
    if (status != OQ_OK) fprintf(stderr, "%s: %s\n", oq_status_name(status), oq_last_error());
    for (int e = 0; e < ENTRIES; e++) oq_spectrum_free(spectra[e]);
    if (status != OQ_OK) return 1;

    double worst = 0;
    for (int e = 0; e < ENTRIES; e++)
        for (int n = 0; n < FREQUENCIES; n++) worst = fmax(worst, cabs(g[e][n] - closed_form(&chain, e, first + n * step)));
    puts("   n           G[0][0]                      G[0][3]");
    for (int n = 0; n < FREQUENCIES; n = 3 * n + 1)
        printf("%4d %13.10f %+.10fi %13.10f %+.10fi\n", n, creal(g[0][n]), cimag(g[0][n]), creal(g[3][n]), cimag(g[3][n]));
    printf("%d entries at %d frequencies from %zu points, within %.0e of the closed form\n", ENTRIES, FREQUENCIES,
           chain.points, worst);
    return !(worst < 1e-10);
}
