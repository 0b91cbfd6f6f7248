/* Outputs are blanked before use, which must not spoil an input that shares their memory. */
#include "jobs.h"

#define N 50

static double zero(double t, void *ctx) { return (void)t, (void)ctx, 0; }

int main(void) {
    Job job = new_job(N, 1);
    oq_complex apart[N], shared[N];

    CHECK_OK(oq_log_sum(N, job.z, job.z, N, job.z, NULL, apart, NULL, NULL));
    memcpy(shared, job.z, sizeof shared);
    CHECK_OK(oq_log_sum(N, shared, shared, N, shared, NULL, shared, NULL, NULL));
    CHECK(!memcmp(apart, shared, sizeof shared));

    oq_solution *solution;
    CHECK_OK(solve_on_ellipses(1, 0, NULL, &solution));
    CHECK_OK(oq_solution_at(solution, N, job.z, apart, NULL, NULL));
    memcpy(shared, job.z, sizeof shared);
    CHECK_OK(oq_solution_at(solution, N, shared, shared, NULL, NULL));
    CHECK(!memcmp(apart, shared, sizeof shared));
    oq_solution_free(solution);

    /* y = t solves y'' = 0, so the times come back as they were. */
    double t[] = {1, 2, 3};
    CHECK_OK(oq_ode_solve(&(oq_function){.real = zero}, 0, 0, 1, 3, t, NULL, t, NULL));
    CHECK_CLOSE(t[2], 3, 1e-12);
    free_job(&job);
    return checks_done();
}
