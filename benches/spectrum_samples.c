/* Spectra of samples: whole periods beside FFTW, and how time and memory grow.
 * Link: -lfftw3
 */
#include "bench.h"

#include <complex.h>
#include <fftw3.h>
#include <math.h>
#include <sys/resource.h>
#include <sys/wait.h>
#include <unistd.h>

typedef enum { WHOLE_PERIODS, ZOOM, SCATTERED, JITTERED, LOGARITHMIC, KINDS } kind;
static const char *const NAMES[KINDS] = {
    "even samples, whole periods", "even samples, 2000 close frequencies",
    "even samples, scattered frequencies", "jittered samples, scattered frequencies",
    "logarithmic samples and frequencies"};

typedef struct {
    oq_samples samples;
    size_t threads, count;
    double omega0, step, *omega;
    oq_complex *values;
    double bytes; /* of input and output */
} job;

static void *array(job *work, size_t count, size_t size) {
    void *memory = malloc(count * size);
    if (!memory) exit(1);
    work->bytes += (double)(count * size);
    return memory;
}

static job make_job(kind which, size_t cells) {
    job work = {.threads = 1, .count = cells, .step = 2 * M_PI};
    double *h = array(&work, cells + 1, sizeof *h);
    double *x = which >= JITTERED ? array(&work, cells + 1, sizeof *x) : NULL;
    for (size_t j = 0; j <= cells; j++) {
        double at = (double)j / (double)cells;
        if (which == JITTERED) x[j] = at += 0.8 * drand48() / (double)cells;
        if (which == LOGARITHMIC) x[j] = at = pow(10, 8 * at - 4);
        h[j] = 1 / (1 + at * at);
    }
    work.samples = (oq_samples){.n = cells + 1, .real = h, .x = x, .b = 1};
    if (which == WHOLE_PERIODS) work.count = cells / 2;
    if (which == ZOOM) work.count = 2000, work.omega0 = 1000, work.step = 0.1;
    if (which >= SCATTERED) {
        work.omega = array(&work, cells, sizeof *work.omega);
        for (size_t j = 0; j < cells; j++)
            work.omega[j] = which == LOGARITHMIC ? pow(10, 8 * drand48() - 4)
                                                 : M_PI * (double)cells * drand48();
    }
    work.values = array(&work, work.count, sizeof *work.values);
    return work;
}

static void free_job(job *work) {
    free((void *)work->samples.real);
    free((void *)work->samples.x);
    free(work->omega);
    free(work->values);
}

static void run(void *ctx) {
    job *work = ctx;
    oq_options options;
    oq_spectrum *spectrum;
    must(oq_options_init(&options, sizeof options));
    options.threads = work->threads;
    must(oq_spectrum_from_samples(&work->samples, 4, &options, &spectrum));
    must(work->omega ? oq_spectrum_at(spectrum, work->count, work->omega, work->values, NULL)
                     : oq_spectrum_grid(spectrum, work->omega0, work->step, work->count,
                                        work->values, NULL));
    oq_spectrum_free(spectrum);
}

static void report_on(kind which, const char *what, double measured, const char *target) {
    char line[128];
    snprintf(line, sizeof line, "%s: %s", NAMES[which], what);
    report(line, measured, target);
}

static double peak_bytes(void) {
    struct rusage usage;
    getrusage(RUSAGE_SELF, &usage);
    return 1024.0 * (double)usage.ru_maxrss;
}

/* In a child, since a process's peak never falls. */
static void memory(kind which) {
    if (fork() == 0) {
        double before = peak_bytes();
        job work = make_job(which, 1 << 20);
        work.threads = 2;
        run(&work);
        report_on(which, "peak memory / data", (peak_bytes() - before) / work.bytes, "< 8");
        _exit(0);
    }
    wait(NULL);
}

static void growth(kind which) {
    job small = make_job(which, 200000), large = make_job(which, 2000000);
    int runs = which >= JITTERED ? 2 : 5;
    double alone = best_time(CLOCK_MONOTONIC, runs, run, &large);
    report_on(which, "2e6 samples, ms", 1e3 * alone, "none");
    report_on(which, "time at 2e6 / at 2e5", alone / best_time(CLOCK_MONOTONIC, runs, run, &small),
              "<= about 15");
    large.threads = 2;
    report_on(which, "gain from 2 threads", alone / best_time(CLOCK_MONOTONIC, runs, run, &large),
              ">= 1.6");
    free_job(&small);
    free_job(&large);
}

static void run_fftw(void *plan) { fftw_execute(plan); }

static void beside_fftw(int power, int rounds, const char *target) {
    size_t cells = (size_t)1 << power;
    job work = make_job(WHOLE_PERIODS, cells);
    double *in = fftw_alloc_real(cells);
    fftw_complex *out = fftw_alloc_complex(cells / 2 + 1);
    fftw_plan plan = fftw_plan_dft_r2c_1d((int)cells, in, out, FFTW_MEASURE);
    for (size_t j = 0; j < cells; j++) in[j] = work.samples.real[j];
    /* Taking turns lets both meet the same load on the machine. */
    double ours = INFINITY, theirs = INFINITY;
    while (rounds-- > 0) {
        ours = fmin(ours, best_time(CLOCK_THREAD_CPUTIME_ID, 5, run, &work));
        theirs = fmin(theirs, best_time(CLOCK_THREAD_CPUTIME_ID, 5, run_fftw, plan));
    }
    char line[128];
    snprintf(line, sizeof line, "2^%d + 1 samples to 2^%d whole periods, order 4, ms", power, power - 1);
    report(line, 1e3 * ours, "none");
    report("  time / a planned FFTW r2c", ours / theirs, target);
    fftw_destroy_plan(plan);
    fftw_free(in);
    fftw_free(out);
    free_job(&work);
}

int main(void) {
    for (kind which = 0; which < KINDS; which++) memory(which);
    for (kind which = 0; which < KINDS; which++) growth(which);
    beside_fftw(12, 1000, "<= 3.5");
    beside_fftw(16, 100, "<= 2");
    beside_fftw(20, 10, "<= 2");
    return 0;
}
