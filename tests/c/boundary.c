/* The Dirichlet solver through the C ABI. */
#include "check.h"

static int32_t circle(size_t n, const double *t, oq_complex *z, void *ctx) {
    for (size_t j = 0; j < n; j++) z[j] = *(const double *)ctx + cexp(I * t[j]);
    return 0;
}

static int32_t slit(size_t n, const double *t, oq_complex *z, void *ctx) {
    (void)ctx;
    for (size_t j = 0; j < n; j++) z[j] = t[j];
    return 0;
}

static int32_t abscissa(size_t curve, size_t n, const double *t, const oq_complex *z, oq_complex *u,
                        void *ctx) {
    (void)curve, (void)t;
    for (size_t j = 0; j < n; j++) u[j] = creal(z[j]) + *(const double *)ctx;
    return 0;
}

static int32_t refuse(size_t curve, size_t n, const double *t, const oq_complex *z, oq_complex *u,
                      void *ctx) {
    (void)curve, (void)n, (void)t, (void)z, (void)u, (void)ctx;
    return 7;
}

static int32_t cancel(const char *stage, double fraction, void *ctx) {
    (void)fraction;
    return strcmp(stage, ctx) == 0;
}

static double zero = 0, one = 1, not_a_number = NAN;

static void laplace_on_a_slit(void) {
    oq_curve curve = {.position = {.batch = slit}};
    oq_boundary *boundary;
    oq_solution *solution, *failed;
    double capacity, error, t = 0.6;
    size_t unknowns, iterations;
    CHECK_OK(oq_boundary_new(&curve, 1, 0, 0, NULL, &boundary));
    CHECK_OK(oq_boundary_capacity(boundary, &capacity));
    CHECK_CLOSE(capacity, 0.5, 1e-12);
    CHECK_OK(oq_boundary_solve(boundary, abscissa, &one, &solution));
    CHECK_FAILS(oq_boundary_solve(boundary, refuse, NULL, &failed), OQ_ABORTED, "data");
    CHECK_FAILS(oq_boundary_solve(boundary, abscissa, &not_a_number, &failed), OQ_NOT_FINITE, "data");
    CHECK_FAILS(oq_boundary_solve(boundary, NULL, NULL, &failed), OQ_INVALID_ARGUMENT, "data");
    CHECK(failed == NULL);
    oq_boundary_free(boundary);

    /* The field is 1 + Re(z - sqrt(z^2 - 1)). */
    oq_complex z[2] = {1.25, 0.6 + 1e-12 * I}, u[2], ux[2], uy[2], ends[2], value;
    CHECK_OK(oq_solution_at(solution, 2, z, u, ux, uy));
    CHECK_CLOSE(u[0], 1.5, 1e-12);
    CHECK_CLOSE(ux[0], -2.0 / 3, 1e-10);
    CHECK_OK(oq_solution_at(solution, 2, z, u, NULL, uy));
    CHECK_CLOSE(uy[1], -0.75, 1e-10);
    CHECK_OK(oq_solution_at(solution, 0, NULL, NULL, NULL, NULL));
    CHECK_OK(oq_solution_at_infinity(solution, &value));
    CHECK_CLOSE(value, 1, 1e-12);
    CHECK_OK(oq_solution_density(solution, 0, 1, &t, &value));
    CHECK_CLOSE(value, 1.5, 1e-10);
    CHECK_OK(oq_solution_charge(solution, 0, &value));
    CHECK_CLOSE(value, 0, 1e-12);
    CHECK_OK(oq_solution_end_coefficients(solution, 0, ends));
    CHECK_CLOSE(ends[1], sqrt(2), 1e-10);
    CHECK(oq_solution_error(solution, &error) == OQ_OK && error < 2e-10);
    CHECK(oq_solution_unknowns(solution, &unknowns) == OQ_OK && unknowns == 64);
    CHECK(oq_solution_iterations(solution, &iterations) == OQ_OK && iterations < 4);

    CHECK_FAILS(oq_solution_density(solution, 0, 1, &one, &value), OQ_INVALID_ARGUMENT, "t[0]");
    CHECK_FAILS(oq_solution_charge(solution, 1, &value), OQ_INVALID_ARGUMENT, "curve = 1");
    CHECK_FAILS(oq_solution_far_field(solution, 1, &t, &value), OQ_INVALID_ARGUMENT, "Laplace");
    CHECK_FAILS(oq_solution_at(solution, SIZE_MAX, z, u, ux, uy), OQ_TOO_LARGE, "z");
    z[1] = INFINITY;
    CHECK_FAILS(oq_solution_at(solution, 2, z, u, ux, NULL), OQ_NOT_FINITE, "z[1]");
    CHECK(isnan(creal(u[0])) && isnan(creal(ux[1])) && isnan(creal(value)));
    oq_solution_free(solution);
}

static void helmholtz_on_a_circle(void) {
    /* J1(1/2), J1(1) and Y1(1). */
    const double j1_half = 0.2422684576748739, j1 = 0.4400505857449335, y1 = -0.7812128213002887;
    oq_curve curve = {.position = {.batch = circle, .ctx = &zero}, .closed = 1};
    oq_boundary *boundary;
    oq_solution *solution;
    oq_complex z = 0.5, u, ends[2];
    double capacity;
    CHECK_OK(oq_boundary_new(&curve, 1, 1, 0, NULL, &boundary));
    CHECK_OK(oq_boundary_solve(boundary, abscissa, &zero, &solution));
    CHECK_OK(oq_solution_at(solution, 1, &z, &u, NULL, NULL));
    CHECK_CLOSE(u, j1_half / j1, 1e-10);
    CHECK_OK(oq_solution_far_field(solution, 1, &zero, &u));
    CHECK_CLOSE(u, sqrt(2 / PI) * cexp(-0.75 * PI * I) / (j1 + y1 * I), 1e-10);
    CHECK_FAILS(oq_solution_end_coefficients(solution, 0, ends), OQ_INVALID_ARGUMENT, "closed");
    CHECK_FAILS(oq_boundary_capacity(boundary, &capacity), OQ_INVALID_ARGUMENT, "wavenumber");
    CHECK(isnan(capacity));
    oq_solution_free(solution);
    oq_boundary_free(boundary);
}

static void refusals(void) {
    oq_curve curves[2] = {{.position = {.batch = circle, .ctx = &zero}, .closed = 1},
                          {.position = {.batch = circle, .ctx = &one}, .closed = 1}};
    oq_boundary *boundary;
    oq_solution *solution;
    CHECK_FAILS(oq_boundary_new(curves, 2, 0, 0, NULL, &boundary), OQ_INVALID_ARGUMENT, "curves[1]");
    CHECK_FAILS(oq_boundary_new(curves, 0, 0, 0, NULL, &boundary), OQ_INVALID_ARGUMENT, "n_curves");
    CHECK_FAILS(oq_boundary_new(curves, SIZE_MAX, 0, 0, NULL, &boundary), OQ_TOO_LARGE, "n_curves");
    CHECK_FAILS(oq_boundary_new(NULL, 1, 0, 0, NULL, &boundary), OQ_INVALID_ARGUMENT, "curves");
    CHECK_FAILS(oq_boundary_new(curves, 1, NAN, 0, NULL, &boundary), OQ_INVALID_ARGUMENT, "k_re");
    CHECK_FAILS(oq_boundary_new(curves, 1, 1, -1, NULL, &boundary), OQ_INVALID_ARGUMENT, "k_im");
    CHECK_FAILS(oq_boundary_new(curves, 1, 1e6, 0, NULL, &boundary), OQ_TOO_LARGE, "unknowns");
    CHECK(boundary == NULL);
    CHECK_FAILS(oq_boundary_new(curves, 1, 0, 0, NULL, NULL), OQ_INVALID_ARGUMENT, "boundary");
    CHECK_FAILS(oq_boundary_solve(NULL, abscissa, &one, &solution), OQ_INVALID_ARGUMENT, "boundary");
    oq_boundary_free(NULL);
    oq_solution_free(NULL);

    oq_options options;
    oq_options_init(&options, sizeof options);
    options.progress = cancel;
    options.progress_ctx = "iterating";
    CHECK_OK(oq_boundary_new(curves, 1, 0, 0, &options, &boundary));
    CHECK_FAILS(oq_boundary_solve(boundary, abscissa, &one, &solution), OQ_ABORTED, "progress");
    oq_boundary_free(boundary);
}

int main(void) {
    laplace_on_a_slit();
    helmholtz_on_a_circle();
    refusals();
    return checks_done();
}
