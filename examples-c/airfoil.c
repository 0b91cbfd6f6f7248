/* The lift of an airfoil given as points, in ideal flow. The stream function is constant on the
 * airfoil, whose "charge" is the circulation, and Kutta's condition sets that. */
#include <complex.h>
#include <math.h>
#include <oscquad.h>
#include <stdio.h>
#include <stdlib.h>

#define PI 3.14159265358979323846
enum { POINTS = 81 };

static void must(oq_status status) {
    if (status == OQ_OK) return;
    fprintf(stderr, "%s: %s\n", oq_status_name(status), oq_last_error());
    exit(1);
}

/* The speeds on the two sides of the trailing edge, added with their signs: 0 if the flow leaves it. */
static double mismatch(oq_boundary *boundary, oq_load load) {
    const double t[] = {-1 + 1e-4, 1 - 1e-4};
    oq_complex speeds[2];
    oq_solution *solution;
    must(oq_boundary_solve_load(boundary, &load, &solution));
    must(oq_solution_trace(solution, 0, -1, 2, t, NULL, speeds));
    oq_solution_free(solution);
    return creal(speeds[0] + speeds[1]);
}

int main(void) {
    /* Any table will do that runs from the trailing edge, over the top, and back to it. This one is
     * of a Karman-Trefftz section, whose lift is known. */
    const oq_complex centre = -0.08 + 0.06 * I;
    const double power = 1.92, radius = cabs(1 - centre), zero_lift = carg(1 - centre);
    oq_complex points[POINTS];
    double chord = 0;
    points[0] = points[POINTS - 1] = power;
    for (int j = 1; j < POINTS - 1; j++) {
        oq_complex w = centre + (1 - centre) * cexp(2 * PI * I * j / (POINTS - 1)), ratio = cpow((w - 1) / (w + 1), power);
        points[j] = power * (1 + ratio) / (1 - ratio);
        chord = fmax(chord, cabs(points[j] - power));
    }

    /* A spline that ends where it began has a corner there. */
    oq_edge airfoil = {.n_points = POINTS, .points = points, .smooth = 1, .condition = OQ_FLOATING};
    oq_options options;
    oq_boundary *boundary;
    must(oq_options_init(&options, sizeof options));
    options.rel_tol = 1e-6;
    must(oq_boundary_from_edges(1, &airfoil, 1, &(oq_region){.point = INFINITY}, &options, &boundary));
    const double per_circulation = mismatch(boundary, (oq_load){.constants = &(oq_complex){1}});
    double worst = 0;
    puts("degrees  lift coefficient   exact");
    for (int degrees = -4; degrees <= 8; degrees += 4) {
        const double attack = degrees * PI / 180;
        const double circulation = -mismatch(boundary, (oq_load){.incident = 1, .angle = attack + PI / 2}) / per_circulation;
        const double lift = -2 * circulation / chord, exact = 8 * PI * radius * sin(attack - zero_lift) / chord;
        printf("%7d  %16.4f %7.4f\n", degrees, lift, exact);
        worst = fmax(worst, fabs(lift - exact));
    }
    oq_boundary_free(boundary);
    return !(worst < 2e-3);
}
