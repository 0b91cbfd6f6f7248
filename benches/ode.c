/* oq_ode_solve under default options, beside GSL's rk8pd at tolerance 1e-12.
 * Link: -lgsl -lgslcblas
 */
#include "bench.h"
#include <gsl/gsl_odeiv2.h>
#include <math.h>

typedef struct {
    oq_real_fn g;
    double t0, y0, dy0, t1;
    double y; /* the answer */
} problem;

static double airy(double t, void *ctx) {
    (void)ctx;
    return t;
}

static double mathieu(double t, void *ctx) {
    (void)ctx;
    return 6 + 2 * cos(2 * t);
}

static void run_oscquad(void *ctx) {
    problem *p = ctx;
    oq_function g = {.real = p->g};
    must(oq_ode_solve(&g, p->t0, p->y0, p->dy0, 1, &p->t1, NULL, &p->y, NULL));
}

static int first_order_form(double t, const double y[], double slope[], void *ctx) {
    const problem *p = ctx;
    slope[0] = y[1];
    slope[1] = -p->g(t, NULL) * y[0];
    return 0;
}

static void run_gsl(void *ctx) {
    problem *p = ctx;
    gsl_odeiv2_system system = {first_order_form, NULL, 2, p};
    gsl_odeiv2_driver *driver =
        gsl_odeiv2_driver_alloc_y_new(&system, gsl_odeiv2_step_rk8pd, 1e-3, 1e-12, 1e-12);
    double t = p->t0, y[2] = {p->y0, p->dy0};
    if (gsl_odeiv2_driver_apply(driver, &t, p->t1, y) != 0) exit(1);
    gsl_odeiv2_driver_free(driver);
    p->y = y[0];
}

static double speedup(problem *ours, problem *theirs) {
    return best_time(CLOCK_THREAD_CPUTIME_ID, 3, run_gsl, theirs) /
           best_time(CLOCK_THREAD_CPUTIME_ID, 20, run_oscquad, ours);
}

int main(void) {
    /* y = Ai(-t). Its values are from mpmath at 30 digits. */
    const double exact = 0.02705738360464258, amplitude = 0.05641895835477563;
    problem ours = {airy, -3, 0.006591139357460719, 0.011912976705951319, 1e4, 0}, theirs = ours;
    report("Airy, t = -3 to 1e4: times faster than rk8pd", speedup(&ours, &theirs), ">= 50");
    double error = fabs(ours.y - exact) / amplitude;
    report("  error / amplitude", error, "<= 1e-8");
    report("  error / amplitude of rk8pd", fabs(theirs.y - exact) / amplitude, "none");

    /* The worst case: g varies as fast as y does, so every oscillation is followed. */
    ours = theirs = (problem){mathieu, 0, 1, 0, 1000, 0};
    report("Mathieu, t = 0 to 1000: times faster than rk8pd", speedup(&ours, &theirs), "none");
    return !(error <= 1e-8 && fabs(ours.y - theirs.y) <= 1e-7);
}
