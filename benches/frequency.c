/* Time against frequency, beside GSL, for a Fourier integral and for a general phase on [-1, 2].
 * `make pictures` plots the output: a line "# integrand | tolerance | ours | theirs" starts a panel.
 * Link: -lgsl -lgslcblas
 */
#include "qawo.h"
#include "short_calls.h"

#include <math.h>

#define TOLERANCE 1e-10
#define PATIENCE 0.1 /* seconds: a peer that takes longer is not asked for higher frequencies */
enum { DECADES = 8, STEPS_A_DECADE = 2, QAG_INTERVALS = 1000000 };

typedef struct {
    double omega;
    oq_result ours;
    oq_complex theirs;
    int peer_failed;
    qawo fourier;
    size_t depth;
    gsl_integration_workspace *intervals;
} job;

static double amplitude(double x, void *ctx) { return (void)ctx, 1 / (1 + x * x); }
static double phase(double x, void *ctx) { return (void)ctx, x * x; }
static double real_part(double x, void *omega) { return amplitude(x, NULL) * cos(*(double *)omega * x * x); }
static double imaginary_part(double x, void *omega) { return amplitude(x, NULL) * sin(*(double *)omega * x * x); }

static const oq_function F = {.real = amplitude}, G = {.real = phase};
static const double A = -1, B = 2;
static oq_options options;

static void run_fourier(void *ctx) {
    job *work = ctx;
    must(oq_fourier(&F, A, B, work->omega, OQ_EXP, &options, &work->ours));
}

static void run_oscillatory(void *ctx) {
    job *work = ctx;
    must(oq_oscillatory(&F, &G, A, B, work->omega, OQ_EXP, &options, &work->ours));
}

static void run_qawo(void *ctx) {
    job *work = ctx;
    work->peer_failed = qawo_integrate(&work->fourier, work->omega, work->depth, &work->theirs);
}

static void run_qag(void *ctx) {
    job *work = ctx;
    gsl_function parts[2] = {{real_part, &work->omega}, {imaginary_part, &work->omega}};
    double values[2], error;
    work->peer_failed = 0;
    for (int j = 0; j < 2; j++)
        work->peer_failed |= gsl_integration_qag(&parts[j], A, B, options.abs_tol, 0, QAG_INTERVALS, GSL_INTEG_GAUSS61,
                                                 work->intervals, &values[j], &error);
    work->theirs = values[0] + I * values[1];
}

/* At the absolute tolerance TOLERANCE / omega^power. Returns whether the two agree wherever the peer
 * reports success; elsewhere its time is printed as nan. */
static int sweep(job *work, const char *heading, double power, void (*ours)(void *), void (*theirs)(void *)) {
    int agree = 1, is_patient = 1;
    printf("# %s\n%10s %12s %12s %12s\n", heading, "omega", "oscquad/s", "GSL/s", "evaluations");
    for (int step = 0; step <= DECADES * STEPS_A_DECADE; step++) {
        work->omega = pow(10, (double)step / STEPS_A_DECADE);
        options.abs_tol = work->fourier.abs_tol = TOLERANCE / pow(work->omega, power);
        if (theirs == run_qawo) work->depth = qawo_least_depth(&work->fourier, work->omega);
        double our_time = time_per_call(ours, work), their_time = NAN;
        if (is_patient) {
            their_time = time_per_call(theirs, work);
            is_patient = their_time < PATIENCE;
            if (work->peer_failed) their_time = NAN;
            else agree &= cabs(work->ours.value - work->theirs) <= 10 * options.abs_tol;
        }
        printf("%10.3g %12.3g %12.3g %12zu\n", work->omega, our_time, their_time, work->ours.evals);
    }
    if (!agree) fprintf(stderr, "the values differ: %s\n", heading);
    return agree;
}

int main(void) {
    job work = {.fourier = qawo_new(amplitude, A, B, TOLERANCE),
                .intervals = gsl_integration_workspace_alloc(QAG_INTERVALS)};
    must(oq_options_init(&options, sizeof options));
    options.rel_tol = 0;
    /* The Fourier integral falls as 1/omega, so only the first tolerance asks for the same digits throughout. */
    int agree = sweep(&work, "exp(iωx) / (1 + x²) | 1e-10 / ω | oq_fourier | GSL QAWO", 1, run_fourier, run_qawo);
    agree &= sweep(&work, "exp(iωx) / (1 + x²) | 1e-10 | oq_fourier | GSL QAWO", 0, run_fourier, run_qawo);
    agree &= sweep(&work, "exp(iωx²) / (1 + x²) | 1e-10 | oq_oscillatory | GSL QAG", 0, run_oscillatory, run_qag);
    qawo_free(&work.fourier);
    gsl_integration_workspace_free(work.intervals);
    return !agree;
}
