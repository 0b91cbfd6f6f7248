/* How a table's cost grows with its rows, beside GSL's Akima spline of the same rows, already sorted.
 * Link: -lgsl -lgslcblas
 */
#include "bench.h"
#include <gsl/gsl_spline.h>
#include <math.h>
#include <sys/resource.h>

enum { MOST = 1000000, FREQUENCIES = 1000 };
static double x[MOST], y[MOST], errors[MOST];
static oq_complex values[MOST];
static oq_spectrum *spectrum;
static size_t n;

static void build(void *options) {
    oq_spectrum_free(spectrum);
    must(oq_spectrum_from_table(&(oq_samples){.n = n, .real = y, .x = x}, NULL, OQ_EXTEND_TO_INFINITY, options, &spectrum));
}

static void transform(void *unused) {
    (void)unused;
    must(oq_spectrum_grid(spectrum, 0, 0.1, FREQUENCIES, values, errors));
}

static void at_every_row(void *unused) {
    (void)unused;
    must(oq_spectrum_principal_value(spectrum, n - 1, x + 1, values, errors));
}

static void spline(void *unused) {
    (void)unused;
    gsl_spline *s = gsl_spline_alloc(gsl_interp_akima, n);
    gsl_spline_init(s, x, y, n);
    gsl_spline_free(s);
}

int main(void) {
    oq_options options;
    oq_options_init(&options, sizeof options);
    options.threads = 1;
    void (*const stages[])(void *) = {build, transform, at_every_row, spline};
    const char *names[] = {"building", "1,000 frequencies", "a pole at every row"};
    double times[2][4];
    for (int large = 0; large < 2; large++) {
        n = large ? MOST : MOST / 10;
        for (size_t j = 0; j < n; j++) {
            x[j] = 5 * ((double)j + 0.8 * drand48()) / (double)n;
            y[j] = exp(-x[j]) * (1 + 0.01 * (drand48() - 0.5));
        }
        for (int stage = 0; stage < 4; stage++) times[large][stage] = best_time(CLOCK_THREAD_CPUTIME_ID, 1, stages[stage], &options);
    }
    for (int stage = 0; stage < 3; stage++) {
        char what[100];
        snprintf(what, sizeof what, "1e6 noisy rows, %s: %.2f s, over the time for 1e5", names[stage], times[1][stage]);
        report(what, times[1][stage] / times[0][stage], "15 at most");
    }
    report("building, over a spline that estimates neither noise nor error", times[1][0] / times[1][3], "none");
    struct rusage usage;
    getrusage(RUSAGE_SELF, &usage);
    report("peak bytes a row", 1024.0 * (double)usage.ru_maxrss / MOST, "none");
    oq_spectrum_free(spectrum);
    return 0;
}
