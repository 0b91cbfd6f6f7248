/* The spectrum of a smooth amplitude at 1e5 frequencies in [0, 1e4], construction included, beside
 * GSL's QAWO at the same tolerance; and the gain from a second thread.
 * Link: -lgsl -lgslcblas
 */
#include "bench.h"
#include "qawo.h"

#include <math.h>

enum { FREQUENCIES = 100000, LARGE_JOB = 2000000 };
#define HIGHEST 1e4
#define REL_TOL 1e-10

static double decay(double x, void *ctx) { return (void)ctx, exp(-x); }
static double hyperbola(double x, void *ctx) { return (void)ctx, 1 / (1 + x); }
static double pulse(double x, void *ctx) { return (void)ctx, exp(-x * x); }
static double ringing(double x, void *ctx) { return (void)ctx, exp(-x) * cos(10 * x); }
static double runge(double x, void *ctx) { return (void)ctx, 1 / (1 + 25 * x * x); }

typedef struct {
    const char *name;
    oq_real_fn f;
    double a, b;
} amplitude;

static const amplitude AMPLITUDES[] = {
    {"exp(-x) on [0, 1]", decay, 0, 1},
    {"1/(1 + x) on [0, 2]", hyperbola, 0, 2},
    {"exp(-x^2) on [-4, 4]", pulse, -4, 4},
    {"exp(-x) cos(10 x) on [0, 3]", ringing, 0, 3},
    {"1/(1 + 25 x^2) on [-1, 1]", runge, -1, 1},
};
enum { N_AMPLITUDES = sizeof AMPLITUDES / sizeof *AMPLITUDES };

static oq_complex ours[LARGE_JOB], theirs[FREQUENCIES];
static size_t depths[FREQUENCIES];

typedef struct {
    const amplitude *of;
    size_t count, threads;
} job;

static void run_oscquad(void *ctx) {
    const job *work = ctx;
    oq_function f = {.real = work->of->f};
    oq_options options;
    oq_spectrum *spectrum;
    must(oq_options_init(&options, sizeof options));
    options.rel_tol = REL_TOL, options.threads = work->threads;
    must(oq_spectrum_from_function(&f, work->of->a, work->of->b, &options, &spectrum));
    must(oq_spectrum_grid(spectrum, 0, HIGHEST / (double)work->count, work->count, ours, NULL));
    oq_spectrum_free(spectrum);
}

static double frequency(size_t j) { return (double)j * (HIGHEST / FREQUENCIES); }

static void run_gsl(void *peer) {
    for (size_t j = 0; j < FREQUENCIES; j++) qawo_integrate(peer, frequency(j), depths[j], &theirs[j]);
}

/* The referee: 20-point Gauss rules on panels that are short beside a period and beside any feature. */
static oq_complex by_brute_force(const amplitude *of, double omega) {
    enum { POINTS = 20, PANELS = 1 << 14 };
    gsl_integration_glfixed_table *rule = gsl_integration_glfixed_table_alloc(POINTS);
    const double width = (of->b - of->a) / PANELS;
    oq_complex sum = 0;
    for (int panel = 0; panel < PANELS; panel++)
        for (size_t j = 0; j < POINTS; j++) {
            double x, weight;
            gsl_integration_glfixed_point(of->a + panel * width, of->a + (panel + 1) * width, j, &x, &weight, rule);
            sum += weight * of->f(x, NULL) * cexp(I * omega * x);
        }
    gsl_integration_glfixed_table_free(rule);
    return sum;
}

/* Whether oscquad meets the tolerance where the two differ most. */
static int compare(const amplitude *of) {
    double our_time = best_time(CLOCK_THREAD_CPUTIME_ID, 200, run_oscquad, &(job){of, FREQUENCIES, 1});
    double largest = 0;
    for (size_t j = 0; j < FREQUENCIES; j++) largest = fmax(largest, cabs(ours[j]));

    qawo peer = qawo_new(of->f, of->a, of->b, REL_TOL * largest);
    for (size_t j = 0; j < FREQUENCIES; j++) depths[j] = qawo_least_depth(&peer, frequency(j));
    double their_time = best_time(CLOCK_THREAD_CPUTIME_ID, 2, run_gsl, &peer);
    qawo_free(&peer);

    size_t worst = 0;
    for (size_t j = 0; j < FREQUENCIES; j++)
        if (cabs(ours[j] - theirs[j]) > cabs(ours[worst] - theirs[worst])) worst = j;
    const oq_complex exact = by_brute_force(of, frequency(worst));
    const double our_error = cabs(ours[worst] - exact) / largest;

    printf("%s: %.1f ns a frequency, QAWO %.0f ns\n", of->name, 1e9 * our_time / FREQUENCIES,
           1e9 * their_time / FREQUENCIES);
    printf("  where they differ most, the error is %.0e of the peak, and QAWO's %.0e\n", our_error,
           cabs(theirs[worst] - exact) / largest);
    report("  times faster than QAWO", their_time / our_time, ">= 100");
    return our_error <= REL_TOL;
}

int main(void) {
    int is_accurate = 1;
    for (size_t j = 0; j < N_AMPLITUDES; j++) is_accurate &= compare(&AMPLITUDES[j]);

    const amplitude *last = &AMPLITUDES[N_AMPLITUDES - 1];
    double alone = best_time(CLOCK_MONOTONIC, 5, run_oscquad, &(job){last, LARGE_JOB, 1});
    double paired = best_time(CLOCK_MONOTONIC, 5, run_oscquad, &(job){last, LARGE_JOB, 2});
    report("gain from a second thread, the last amplitude at 2e6 frequencies", alone / paired, ">= 1.6");
    return !is_accurate;
}
