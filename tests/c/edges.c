/* Fields among walls and materials, through the C ABI. */
#include "check.h"

static int32_t circle(size_t n, const double *t, oq_complex *z, void *ctx) {
    (void)ctx;
    for (size_t j = 0; j < n; j++) z[j] = cexp(I * t[j]);
    return 0;
}

static int32_t flux_of_x(size_t edge, size_t n, const double *t, const oq_complex *z, const oq_complex *normal,
                         oq_complex *value, void *ctx) {
    (void)edge, (void)t, (void)z, (void)ctx;
    for (size_t j = 0; j < n; j++) value[j] = creal(normal[j]);
    return 0;
}

static const oq_curve CIRCLE = {.position = {.batch = circle}, .closed = 1};

static void a_rod_in_a_uniform_field(void) {
    oq_edge rod = {.curve = &CIRCLE, .condition = OQ_INTERFACE};
    oq_region regions[] = {{.point = INFINITY}, {.point = 0, .epsilon = 3}};
    oq_boundary *boundary;
    oq_solution *solution;
    oq_complex u, dudn;
    double t = 0;
    CHECK_FAILS(oq_boundary_from_edges(1, &rod, 1, regions, NULL, &boundary), OQ_INVALID_ARGUMENT, "one side only");
    CHECK_OK(oq_boundary_from_edges(1, &rod, 2, regions, NULL, &boundary));
    CHECK_OK(oq_boundary_solve_load(boundary, &(oq_load){.incident = 1}, &solution));
    CHECK_OK(oq_solution_trace(solution, 0, 1, 1, &t, &u, &dudn));
    CHECK_CLOSE(u + I * dudn, 0.5 + 0.5 * I, 1e-10);
    CHECK_OK(oq_solution_trace(solution, 0, -1, 1, &t, NULL, &dudn));
    CHECK_CLOSE(dudn, -1.5, 1e-10);
    CHECK_FAILS(oq_solution_trace(solution, 0, 0, 1, &t, &u, NULL), OQ_INVALID_ARGUMENT, "side");
    CHECK_FAILS(oq_boundary_capacitance(boundary, 1, &(size_t){0}, &u, NULL), OQ_INVALID_ARGUMENT, "Dirichlet");
    oq_solution_free(solution);
    oq_boundary_free(boundary);
}

static void an_insulated_disc(void) {
    oq_edge wall = {.curve = &CIRCLE, .condition = OQ_NEUMANN};
    oq_boundary *boundary;
    oq_solution *solution;
    oq_complex z[] = {0.3, 2}, u[2], one = 1;
    CHECK_OK(oq_boundary_from_edges(1, &wall, 1, &(oq_region){.point = 0}, NULL, &boundary));
    CHECK_FAILS(oq_boundary_solve_load(boundary, &(oq_load){.constants = &one}, &solution), OQ_SINGULAR, "net flux");
    CHECK_OK(oq_boundary_solve_load(boundary, &(oq_load){.data = flux_of_x}, &solution));
    CHECK_OK(oq_solution_at(solution, 2, z, u, NULL, NULL));
    CHECK_CLOSE(u[0], 0.3, 1e-10);
    CHECK(isnan(creal(u[1])));
    oq_solution_free(solution);
    oq_boundary_free(boundary);
}

static void coplanar_strips(void) {
    /* K(k') / K(k) is 2 where k = 3 - 2 sqrt(2). */
    const double k = 3 - 2 * sqrt(2);
    const oq_complex left[] = {-1, -k}, right[] = {k, 1};
    oq_edge edges[] = {{.n_points = 2, .points = left}, {.n_points = 2, .points = right}};
    oq_boundary *boundary;
    oq_complex matrix[4];
    double error;
    CHECK_OK(oq_boundary_from_edges(2, edges, 1, &(oq_region){.point = INFINITY}, NULL, &boundary));
    CHECK_OK(oq_boundary_capacitance(boundary, 2, (size_t[]){0, 1}, matrix, &error));
    for (int j = 0; j < 4; j++) CHECK_CLOSE(matrix[j], j % 3 ? -2 : 2, error + 1e-14);
    oq_boundary_free(boundary);
    edges[1].curve = &CIRCLE;
    CHECK_FAILS(oq_boundary_from_edges(2, edges, 1, &(oq_region){.point = 5}, NULL, &boundary), OQ_INVALID_ARGUMENT,
                "edges[1] has both");
}

int main(void) {
    a_rod_in_a_uniform_field();
    an_insulated_disc();
    coplanar_strips();
    return checks_done();
}
