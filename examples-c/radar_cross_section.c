/* The radar cross-section of a metal body over angle, bare and under a lossy coat. The magnetic
 * field is along the axis, so the metal is a Neumann wall, and epsilon is 1 / permittivity.
 * It takes 12 angles, unless the first argument gives another number. */
#include <complex.h>
#include <math.h>
#include <oscquad.h>
#include <stdio.h>
#include <stdlib.h>

#define PI 3.14159265358979323846
#define WAVENUMBER (2 * PI) /* lengths are in wavelengths */
#define COAT 0.05

static void must(oq_status status) {
    if (status == OQ_OK) return;
    fprintf(stderr, "%s: %s\n", oq_status_name(status), oq_last_error());
    exit(1);
}

/* An ellipse, grown by the thickness at ctx. */
static int32_t outline(size_t n, const double *t, oq_complex *z, void *ctx) {
    for (size_t j = 0; j < n; j++) {
        const oq_complex normal = 0.5 * cos(t[j]) + 1.5 * I * sin(t[j]);
        z[j] = 1.5 * cos(t[j]) + 0.5 * I * sin(t[j]) + *(const double *)ctx * normal / cabs(normal);
    }
    return 0;
}

/* The echo width towards the radar, in decibels over a wavelength. */
static double echo(oq_boundary *body, double radar) {
    oq_solution *solution;
    oq_complex far;
    must(oq_boundary_solve_load(body, &(oq_load){.incident = 1, .angle = radar + PI}, &solution));
    must(oq_solution_far_field(solution, 1, &radar, &far));
    oq_solution_free(solution);
    return 10 * log10(2 * PI * cabs(far) * cabs(far));
}

int main(int argc, char **argv) {
    const long angles = argc > 1 ? atol(argv[1]) : 12;
    if (angles < 2 || angles > 100000) return fputs("the number of angles must be from 2 to 100000\n", stderr), 2;
    const oq_complex permittivity = 7 + 3 * I, permeability = 2 + 1.5 * I;
    double thickness[] = {0, COAT};
    oq_curve metal = {.position = {.batch = outline, .ctx = &thickness[0]}, .closed = 1};
    oq_curve coat = {.position = {.batch = outline, .ctx = &thickness[1]}, .closed = 1};
    oq_edge edges[] = {{.curve = &metal, .condition = OQ_NEUMANN}, {.curve = &coat, .condition = OQ_INTERFACE}};
    oq_region regions[] = {
        {.point = INFINITY, .k = WAVENUMBER},
        {.point = 1.5 + COAT / 2, .k = WAVENUMBER * csqrt(permittivity * permeability), .epsilon = 1 / permittivity}};
    oq_options options;
    oq_boundary *bare, *coated;
    must(oq_options_init(&options, sizeof options));
    options.rel_tol = 1e-5;
    must(oq_boundary_from_edges(1, edges, 1, regions, &options, &bare));
    must(oq_boundary_from_edges(2, edges, 2, regions, &options, &coated));

    /* Each further angle reuses the factors of the first. */
    double saved = 0;
    puts("degrees  bare, dB  coated, dB");
    for (long j = 0; j < angles; j++) {
        const double radar = PI / 2 * (double)j / (double)(angles - 1), before = echo(bare, radar), after = echo(coated, radar);
        printf("%7.1f  %8.2f  %10.2f\n", radar * 180 / PI, before, after);
        saved = before - after;
    }
    oq_boundary_free(bare);
    oq_boundary_free(coated);
    return !(saved > 0);
}
