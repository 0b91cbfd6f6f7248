/* oq_ode_solve and oq_ode_solve_complex under default options, beside GSL's rk8pd at tolerance 1e-12.
 * Link: -lgsl -lgslcblas
 */
#include "bench.h"
#include <complex.h>
#include <gsl/gsl_odeiv2.h>
#include <math.h>

/* y'' + p y' + q y = 0. The callbacks count the evaluations of q. */
typedef struct {
    oq_real_fn p, q;
    double t0, y0, dy0, t1;
    double y; /* the answer */
    size_t evals;
} problem;

static double airy(double t, void *evals) {
    ++*(size_t *)evals;
    return t;
}

static double mathieu(double t, void *evals) {
    ++*(size_t *)evals;
    return 6 + 2 * cos(2 * t);
}

static double burst(double t, void *evals) {
    ++*(size_t *)evals;
    return (1e10 - 1) / ((1 + t * t) * (1 + t * t));
}

static double reciprocal(double t, void *ctx) {
    (void)ctx;
    return 1 / t;
}

static void run_oscquad(void *ctx) {
    problem *e = ctx;
    oq_function p = {.real = e->p}, q = {.real = e->q, .ctx = &e->evals};
    e->evals = 0;
    if (e->p) {
        oq_complex initial[2] = {e->y0, e->dy0}, y;
        must(oq_ode_solve_complex(&p, &q, e->t0, initial, 1, &e->t1, NULL, &y, NULL));
        e->y = creal(y);
    } else {
        must(oq_ode_solve(&q, e->t0, e->y0, e->dy0, 1, &e->t1, NULL, &e->y, NULL));
    }
}

static int first_order_form(double t, const double y[], double slope[], void *ctx) {
    problem *e = ctx;
    slope[0] = y[1];
    slope[1] = -e->q(t, &e->evals) * y[0] - (e->p ? e->p(t, NULL) * y[1] : 0);
    return 0;
}

static void run_gsl(void *ctx) {
    problem *e = ctx;
    gsl_odeiv2_system system = {first_order_form, NULL, 2, e};
    gsl_odeiv2_driver *driver =
        gsl_odeiv2_driver_alloc_y_new(&system, gsl_odeiv2_step_rk8pd, 1e-3, 1e-12, 1e-12);
    double t = e->t0, y[2] = {e->y0, e->dy0};
    if (gsl_odeiv2_driver_apply(driver, &t, e->t1, y) != 0) exit(1);
    gsl_odeiv2_driver_free(driver);
    e->y = y[0];
}

/* Reports on one problem, and returns whether the answer is within 1e-10 of the amplitude. */
static int compare(const char *what, const char *target, problem ours, double exact, double amplitude) {
    problem theirs = ours;
    double time = best_time(CLOCK_THREAD_CPUTIME_ID, 50, run_oscquad, &ours);
    report(what, best_time(CLOCK_THREAD_CPUTIME_ID, 3, run_gsl, &theirs) / time, target);
    report("  microseconds", 1e6 * time, "none");
    report("  evaluations", (double)ours.evals, "none");
    double error = fabs(ours.y - exact) / amplitude;
    report("  error / amplitude", error, "<= 1e-10");
    report("  error / amplitude of rk8pd", fabs(theirs.y - exact) / amplitude, "none");
    return error <= 1e-10;
}

/* The exact values are from mpmath at 30 digits. */
int main(void) {
    /* y = Ai(-t). */
    int right = compare("Airy, t = -3 to 1e4: times faster than rk8pd", ">= 50",
                        (problem){NULL, airy, -3, 0.006591139357460719, 0.011912976705951319, 1e4, 0, 0},
                        0.02705738360464258, 0.05641895835477563);
    /* y = J0(2 t^1.5 / 3). */
    right &= compare("y'' + y'/t + t y = 0, t = 1 to 1e4: times faster than rk8pd", ">= 1000",
                     (problem){reciprocal, airy, 1, 0.8919374681327271, -0.31515459258952444, 1e4, 0, 0},
                     0.00046864770268917365, 9.772e-4);
    /* y = sqrt(1 + t^2) cos(1e5 atan t). */
    right &= compare("Burst, 50,000 oscillations: times faster than rk8pd", "none",
                     (problem){NULL, burst, -2e5, 175516.51238066802, -1.1172953311786773, 2e5, 0, 0},
                     175516.51238066802, 2e5);
    /* The worst case: g varies as fast as y does, so every oscillation is followed. */
    right &= compare("Mathieu, t = 0 to 1000: times faster than rk8pd", ">= 1.5",
                     (problem){NULL, mathieu, 0, 1, 0, 1000, 0, 0}, -0.9225660247821117, 1);
    return !right;
}
