/* The Dirichlet solver at scale, and beside a dense solve. Tolerance 1e-10, set-up included.
 * Link: -lopenblas
 */
#include "bench.h"

#include <complex.h>
#include <math.h>
#include <sys/resource.h>

#define PI 3.14159265358979323846

void dgesv_(const int *n, const int *sides, double *a, const int *lda, int *pivots, double *b,
            const int *ldb, int *info);
void openblas_set_num_threads(int threads);

static oq_options with_threads(size_t threads) {
    oq_options options;
    must(oq_options_init(&options, sizeof options));
    options.threads = threads;
    return options;
}

static double uniform(void) {
    static uint64_t state = 1;
    state = state * 6364136223846793005u + 1442695040888963407u;
    return (double)(state >> 11) * 0x1p-53;
}

/* ---- One smooth curve, for Laplace with data wavy enough to need 4096 unknowns ---- */

enum { DENSE = 4096, WAVES = 150 };

static oq_complex oval(double t) { return 0.8 * cexp(I * t) + 0.1 * cexp(-2 * I * t); }

static int32_t oval_position(size_t n, const double *t, oq_complex *z, void *ctx) {
    (void)ctx;
    for (size_t j = 0; j < n; j++) z[j] = oval(t[j]);
    return 0;
}

static int32_t oval_data(size_t curve, size_t n, const double *t, const oq_complex *z, oq_complex *u,
                         void *ctx) {
    double k = *(const double *)ctx;
    (void)curve;
    for (size_t j = 0; j < n; j++) u[j] = k > 0 ? cexp(I * k * creal(z[j])) : cos(WAVES * t[j]) + creal(z[j]);
    return 0;
}

typedef struct {
    size_t threads, unknowns, iterations;
    double k;
} single;

static void solve_oval(void *ctx) {
    single *job = ctx;
    oq_curve curve = {.position = {.batch = oval_position}, .closed = 1};
    oq_options options = with_threads(job->threads);
    oq_boundary *boundary;
    oq_solution *solution;
    must(oq_boundary_new(&curve, 1, job->k, 0, &options, &boundary));
    must(oq_boundary_solve(boundary, oval_data, &job->k, &solution));
    must(oq_solution_unknowns(solution, &job->unknowns));
    must(oq_solution_iterations(solution, &job->iterations));
    oq_solution_free(solution);
    oq_boundary_free(boundary);
}

/* The rectangular rule, whose matrix is as cheap as any, and LAPACK's LU. */
static void solve_densely(void *ctx) {
    static oq_complex z[DENSE];
    static double side[DENSE];
    static int pivots[DENSE];
    double *matrix = ctx;
    int n = DENSE, one = 1, info;
    for (int j = 0; j < n; j++) z[j] = oval(2 * PI * j / n), side[j] = creal(z[j]);
    for (int j = 0; j < n; j++)
        for (int i = 0; i < n; i++) {
            oq_complex d = i == j ? (z[(j + 1) % n] - z[j]) / (2 * PI) : z[i] - z[j];
            matrix[i + (size_t)j * DENSE] = log(creal(d) * creal(d) + cimag(d) * cimag(d));
        }
    dgesv_(&n, &one, matrix, &n, pivots, side, &n, &info);
    if (info) exit(1);
}

static double second_thread(int runs, void (*work)(void *), void *ctx, size_t *threads) {
    *threads = 1;
    double one = best_time(CLOCK_MONOTONIC, runs, work, ctx);
    *threads = 2;
    return one / best_time(CLOCK_MONOTONIC, runs, work, ctx);
}

static void one_curve(void) {
    single job = {.threads = 1};
    double *matrix = malloc(sizeof(double) * DENSE * DENSE);
    openblas_set_num_threads(1);
    double dense = best_time(CLOCK_THREAD_CPUTIME_ID, 2, solve_densely, matrix);
    double ours = best_time(CLOCK_THREAD_CPUTIME_ID, 5, solve_oval, &job);
    free(matrix);
    printf("one curve: %zu unknowns, %zu iterations, %.4f s; dense, %d unknowns: %.3f s\n", job.unknowns,
           job.iterations, ours, DENSE, dense);
    report("  speed over assembling and factorising with LAPACK", dense / ours, "10");
    report("  gain from a second thread", second_thread(5, solve_oval, &job, &job.threads), "none");

    job = (single){.threads = 1, .k = 120};
    ours = best_time(CLOCK_THREAD_CPUTIME_ID, 1, solve_oval, &job);
    printf("a plane wave of k = %g on it, 200 radians across: %zu unknowns, %.2f s\n", job.k, job.unknowns, ours);
    report("  gain from a second thread", second_thread(4, solve_oval, &job, &job.threads), "1.6");
}

/* ---- Ellipses on a lattice ---- */

typedef struct {
    size_t columns, rows, points, threads, unknowns, iterations;
    oq_complex *centres, *z, *u;
} lattice;

static int32_t ellipse(size_t n, const double *t, oq_complex *z, void *ctx) {
    oq_complex centre = *(const oq_complex *)ctx, turn = cexp(I * creal(centre * centre));
    for (size_t j = 0; j < n; j++) z[j] = centre + turn * (0.33 * cos(t[j]) + 0.27 * I * sin(t[j]));
    return 0;
}

/* Poles in four of the ellipses. Outside all of them this is the solution. */
static double poles(const lattice *job, oq_complex z) {
    size_t count = job->columns * job->rows;
    double sum = 0;
    for (size_t j = count / 8; j < count; j += count / 4) {
        oq_complex d = z - job->centres[j];
        sum += creal(d) / (creal(d) * creal(d) + cimag(d) * cimag(d));
    }
    return sum;
}

static int32_t lattice_data(size_t curve, size_t n, const double *t, const oq_complex *z, oq_complex *u,
                            void *ctx) {
    (void)curve, (void)t;
    for (size_t j = 0; j < n; j++) u[j] = poles(ctx, z[j]);
    return 0;
}

static void solve_lattice(void *ctx) {
    lattice *job = ctx;
    size_t count = job->columns * job->rows;
    oq_curve *curves = malloc(count * sizeof *curves);
    for (size_t j = 0; j < count; j++)
        curves[j] = (oq_curve){.position = {.batch = ellipse, .ctx = &job->centres[j]}, .closed = 1};
    oq_options options = with_threads(job->threads);
    oq_boundary *boundary;
    oq_solution *solution;
    must(oq_boundary_new(curves, count, 0, 0, &options, &boundary));
    must(oq_boundary_solve(boundary, lattice_data, job, &solution));
    must(oq_solution_at(solution, job->points, job->z, job->u, NULL, NULL));
    must(oq_solution_unknowns(solution, &job->unknowns));
    must(oq_solution_iterations(solution, &job->iterations));
    oq_solution_free(solution);
    oq_boundary_free(boundary);
    free(curves);
}

static double time_lattice(size_t columns, size_t rows, size_t points, int threaded) {
    lattice job = {.columns = columns, .rows = rows, .points = points, .threads = 1};
    job.centres = malloc((columns * rows + 2 * points) * sizeof(oq_complex));
    job.z = job.centres + columns * rows;
    job.u = job.z + points;
    for (size_t j = 0; j < columns * rows; j++) job.centres[j] = (double)(j % columns) + I * (double)(j / columns);
    for (size_t j = 0; j < points; j++) {
        job.z[j] = (double)columns * uniform() - 0.5;
        job.z[j] += I * ((double)rows * uniform() - 0.5);
    }
    double taken = best_time(CLOCK_THREAD_CPUTIME_ID, 2, solve_lattice, &job), error = 0;
    for (size_t j = 0; j < points; j++) {
        oq_complex z = job.z[j];
        if (cabs(z - round(creal(z)) - I * round(cimag(z))) > 0.33) error = fmax(error, cabs(job.u[j] - poles(&job, z)));
    }
    printf("%zu curves, %zu points: %zu unknowns, %zu iterations, %.3f s, error %.0e\n", columns * rows,
           points, job.unknowns, job.iterations, taken, error);
    if (!(error < 1e-8)) exit(1);
    if (threaded) report("  gain from a second thread", second_thread(2, solve_lattice, &job, &job.threads), "1.6");
    free(job.centres);
    return taken;
}

int main(void) {
    double small = time_lattice(10, 10, 100000, 0), large = time_lattice(40, 25, 1000000, 1);
    struct rusage usage;
    getrusage(RUSAGE_SELF, &usage);
    report("  time of 1000 curves over that of 100", large / small, "at most 25");
    report("  peak memory, GiB", (double)usage.ru_maxrss / (1 << 20), "under 2");
    one_curve();
    return 0;
}
