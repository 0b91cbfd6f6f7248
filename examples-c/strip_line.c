/* The capacitance and impedance of a coplanar strip line: two thin strips side by side. */
#include <complex.h>
#include <math.h>
#include <oscquad.h>
#include <stdio.h>

#define EPSILON_0 8.8541878188e-12 /* F/m */
#define LIGHT 299792458.0          /* m/s */

typedef struct {
    double centre, width;
} strip;

static int32_t position(size_t n, const double *t, oq_complex *z, void *ctx) {
    const strip *s = ctx;
    for (size_t j = 0; j < n; j++) z[j] = s->centre + 0.5 * s->width * t[j];
    return 0;
}

/* Strip 0 is earthed, and strip 1 is at one volt. */
static int32_t voltage(size_t curve, size_t n, const double *t, const oq_complex *z, oq_complex *u,
                       void *ctx) {
    (void)t, (void)z, (void)ctx;
    for (size_t j = 0; j < n; j++) u[j] = (double)curve;
    return 0;
}

/* The capacitance per unit length, over the permittivity. NaN on failure. */
static double capacitance(double width, double gap) {
    strip strips[2] = {{-0.5 * (gap + width), width}, {0.5 * (gap + width), width}};
    oq_curve curves[2] = {{.position = {.batch = position, .ctx = &strips[0]}},
                          {.position = {.batch = position, .ctx = &strips[1]}}};
    oq_boundary *boundary = NULL;
    oq_solution *solution = NULL;
    oq_complex charge = NAN;
    if (oq_boundary_new(curves, 2, 0, 0, NULL, &boundary) != OQ_OK ||
        oq_boundary_solve(boundary, voltage, NULL, &solution) != OQ_OK ||
        oq_solution_charge(solution, 1, &charge) != OQ_OK)
        fprintf(stderr, "%s\n", oq_last_error());
    oq_solution_free(solution);
    oq_boundary_free(boundary);
    return creal(charge);
}

static double agm(double a, double b) {
    return fabs(a - b) <= 1e-15 * a ? a : agm(0.5 * (a + b), sqrt(a * b));
}

int main(void) {
    const double width = 1e-3;
    int wrong = 0;
    printf("strips 1 mm wide, in vacuum\n%10s %14s %12s %10s\n", "gap (mm)", "C (pF/m)", "Z0 (ohm)", "error");
    for (double gap = 1e-2; gap > 5e-7; gap /= 10) {
        double found = capacitance(width, gap);
        /* Conformal mapping gives K(k') / K(k). */
        double k = gap / (gap + 2 * width);
        double error = fabs(found / (agm(1, sqrt(1 - k * k)) / agm(1, k)) - 1);
        printf("%10g %14.9f %12.6f %10.0e\n", 1e3 * gap, 1e12 * EPSILON_0 * found,
               1 / (LIGHT * EPSILON_0 * found), error);
        wrong |= !(error < 1e-10);
    }
    return wrong;
}
