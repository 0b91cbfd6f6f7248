/* The boundary solver on what engineers draw. One thread, default options, set-up included.
 * Each row runs in a process of its own, so that its peak memory is its own. An argument picks
 * the rows whose names contain it.
 */
#include "bench.h"

#include <complex.h>
#include <math.h>
#include <string.h>
#include <sys/resource.h>
#include <sys/wait.h>
#include <unistd.h>

#define PI 3.14159265358979323846
enum { MOST_EDGES = 512, MOST_POINTS = 4096 };

/* ---- A drawing, as curves and as edges ---- */

typedef struct {
    /* A polygon, or with no points a circle that may have three lobes. */
    size_t count;
    const oq_complex *points;
    int closed;
    oq_complex centre;
    double radius, lobes;
} shape;

static shape shapes[MOST_EDGES];
static oq_curve curves[MOST_EDGES];
static oq_edge edges[MOST_EDGES];
static oq_complex points[MOST_POINTS];
static double corners[MOST_POINTS];
static size_t n_edges, n_points;

static int32_t position(size_t n, const double *t, oq_complex *z, void *ctx) {
    const shape *own = ctx;
    for (size_t j = 0; j < n; j++) {
        if (own->count == 0) {
            z[j] = own->centre + own->radius * (1 + own->lobes * cos(3 * t[j])) * cexp(I * t[j]);
            continue;
        }
        const double at = own->closed ? t[j] / (2 * PI) * (double)own->count : (t[j] + 1) / 2;
        const size_t side = own->closed ? (size_t)at % own->count : 0;
        z[j] = own->points[side] + (own->points[(side + 1) % own->count] - own->points[side]) * (at - (double)side);
    }
    return 0;
}

/* The last `count` points make a polygon, or a slit if there are two. */
static void add(shape own, oq_condition condition) {
    const size_t first = n_points - own.count;
    own.points = points + first, own.closed = own.count != 2;
    shapes[n_edges] = own;
    for (size_t j = 0; j < own.count; j++) corners[first + j] = 2 * PI * (double)j / (double)own.count;
    curves[n_edges] = (oq_curve){{.batch = position, .ctx = &shapes[n_edges]}, own.closed, corners + first, own.closed ? own.count : 0};
    edges[n_edges] = (oq_edge){own.count ? NULL : &curves[n_edges], own.count, own.points, own.closed, 0, condition, 0};
    n_edges++;
}

static void rectangle(oq_complex corner, double width, double height, oq_condition condition) {
    const oq_complex own[] = {corner, corner + width, corner + width + I * height, corner + I * height};
    for (int j = 0; j < 4; j++) points[n_points++] = own[j];
    add((shape){.count = 4}, condition);
}

static void slit(oq_complex from, oq_complex to) {
    points[n_points++] = from, points[n_points++] = to;
    add((shape){.count = 2}, OQ_DIRICHLET);
}

static void traces(int count) {
    for (int j = 0; j < count; j++) rectangle(0.3 * (j - count / 2) + 0.1 * I, 0.15, 0.035, OQ_DIRICHLET);
    slit(-21, 21);
}

static void traces_on_a_substrate(int count) {
    traces(count);
    rectangle(-21, 42, 0.1, OQ_INTERFACE);
}

static void comb(int count) {
    for (int j = 0; j < count; j++) slit(0.1 * j, 0.1 * j + 5 * I);
}

static void rectangles(int count) {
    for (int j = 0; j < count; j++) rectangle(1.8 * j * I, 4, 1, OQ_DIRICHLET);
}

static void squares(int count) {
    for (int j = 0; j < count; j++) rectangle(2 * j, 1, 1, OQ_DIRICHLET);
}

static void regular_polygon(int count) {
    for (int j = 0; j < count; j++) points[n_points++] = cexp(2 * PI * I * j / count);
    add((shape){.count = (size_t)count}, OQ_DIRICHLET);
}

static void discs(int count) {
    const int side = (int)ceil(sqrt(count));
    for (int j = 0; j < count; j++) add((shape){.centre = j % side + I * (j / side), .radius = count > 1 ? 0.2 : 1}, OQ_DIRICHLET);
}

static void body(int lobes) { add((shape){.radius = 1, .lobes = 0.1 * lobes}, OQ_DIRICHLET); }

static void coastline(int count) {
    for (int j = 0; j < count; j++) {
        double angle = 2 * PI * j / count, radius = 1;
        for (int m = 1; m < count / 2; m++) radius += 0.15 * cos(m * (angle + 7.0 * m)) / pow(m, 1.25);
        points[n_points++] = radius * cexp(I * angle);
    }
    add((shape){.count = (size_t)count}, OQ_DIRICHLET);
}

static void koch_side(oq_complex from, oq_complex step, int levels) {
    if (levels == 0) {
        points[n_points++] = from;
        return;
    }
    const oq_complex turns[] = {1, cexp(I * PI / 3), cexp(-I * PI / 3), 1};
    for (int j = 0; j < 4; from += step * turns[j++] / 3) koch_side(from, step * turns[j] / 3, levels - 1);
}

static void koch(int levels) {
    const oq_complex turn = cexp(-2 * PI * I / 3), start[] = {1, turn, turn * turn};
    for (int j = 0; j < 3; j++) koch_side(start[j], start[j] * (turn - 1), levels);
    add((shape){.count = n_points}, OQ_DIRICHLET);
}

/* ---- Solving it ---- */

typedef struct {
    const char *name;
    void (*draw)(int);
    int size;
    oq_complex k;
    /* Conductors put at 1 in turn, or else directions of the incident field. */
    size_t conductors, angles;
    /* The row before, beside which this one is timed, or a limit of its own. */
    const char *ratio_target, *target;
} row;

typedef struct {
    const row *own;
    size_t load;
} progress;

static int32_t data(size_t curve, size_t n, const double *t, const oq_complex *z, oq_complex *u, void *ctx) {
    const progress *now = ctx;
    const oq_complex back = cexp(-I * (double)now->load * PI / 180), k = now->own->k;
    (void)t;
    for (size_t j = 0; j < n; j++)
        u[j] = now->own->conductors ? curve == now->load : k == 0 ? creal(z[j]) : -cexp(I * creal(k) * creal(z[j] * back));
    return 0;
}

typedef struct {
    double seconds, gibibytes, error;
    size_t unknowns;
} cost;

static cost solve(const row *own, int by_edges) {
    static oq_complex volts[MOST_EDGES];
    const oq_region regions[] = {{INFINITY, own->k, 1}, {0.05 * I, 0, 4.4}};
    oq_options options;
    oq_boundary *boundary;
    cost found = {0};
    must(oq_options_init(&options, sizeof options));
    options.threads = 1;
    own->draw(own->size);
    const size_t n_regions = edges[n_edges - 1].condition == OQ_INTERFACE ? 2 : 1;
    if (n_regions == 2 && !by_edges) return found;
    found.seconds = -seconds_on(CLOCK_THREAD_CPUTIME_ID);
    if (by_edges) must(oq_boundary_from_edges(n_edges, edges, n_regions, regions, &options, &boundary));
    else must(oq_boundary_new(curves, n_edges, creal(own->k), cimag(own->k), &options, &boundary));
    for (progress now = {own, 0}; now.load < own->conductors + own->angles; now.load++) {
        oq_solution *solution;
        oq_load load = {.incident = 1, .angle = (double)now.load * PI / 180};
        for (size_t j = 0; j < n_edges; j++) volts[j] = j == now.load;
        if (own->conductors) load = (oq_load){.constants = volts};
        const oq_status status = by_edges ? oq_boundary_solve_load(boundary, &load, &solution)
                                          : oq_boundary_solve(boundary, data, &now, &solution);
        /* Curves hold a field inside them too, which may be near a resonance. */
        if (status != OQ_NOT_CONVERGED || by_edges || !strstr(oq_last_error(), "resonance")) must(status);
        double error;
        must(oq_solution_error(solution, &error));
        must(oq_solution_unknowns(solution, &found.unknowns));
        found.error = fmax(found.error, error);
        oq_solution_free(solution);
    }
    found.seconds += seconds_on(CLOCK_THREAD_CPUTIME_ID);
    struct rusage usage;
    getrusage(RUSAGE_SELF, &usage);
    found.gibibytes = (double)usage.ru_maxrss / (1 << 20);
    return found;
}

static cost apart(const row *own, int by_edges) {
    int ends[2];
    cost found;
    if (pipe(ends)) exit(1);
    if (fork() == 0) {
        found = solve(own, by_edges);
        _exit(write(ends[1], &found, sizeof found) != sizeof found);
    }
    close(ends[1]);
    if (read(ends[0], &found, sizeof found) != sizeof found) exit(1);
    close(ends[0]);
    wait(NULL);
    return found;
}

int main(int argc, char **argv) {
    const row rows[] = {
        {"8 traces, one load", traces, 8, 0, 1, 0, NULL, "none"},
        {"8 traces, all loads", traces, 8, 0, 8, 0, "far under 8", "2.1 s"},
        {"8 traces on a substrate, all loads", traces_on_a_substrate, 8, 0, 8, 0, NULL, "none"},
        {"a comb of 80 slits", comb, 80, 0, 1, 0, NULL, "0.4 GB"},
        {"two rectangles, k = 2.3", rectangles, 2, 2.3, 0, 1, NULL, "1.2 s"},
        {"five squares, k = 1", squares, 5, 1, 0, 1, NULL, "3 s"},
        {"a 60-gon, k = 1", regular_polygon, 60, 1, 0, 1, NULL, "3 s"},
        {"a circle, k = 1000i", discs, 1, 1000 * I, 1, 0, NULL, "3 s"},
        {"100 discs, k = 2", discs, 100, 2, 0, 1, NULL, "3 s"},
        {"40 discs, k = 2", discs, 40, 2, 0, 1, NULL, "none"},
        {"400 discs, k = 2", discs, 400, 2, 0, 1, "at most 40", "none"},
        {"a body of 40 wavelengths", body, 1, 40 * PI, 0, 1, NULL, "none"},
        {"a body of 400 wavelengths", body, 1, 400 * PI, 0, 1, "at most 60", "4 GiB"},
        {"a body of 20 wavelengths, 1 angle", body, 1, 20 * PI, 0, 1, NULL, "none"},
        {"a body of 20 wavelengths, 360 angles", body, 1, 20 * PI, 0, 360, "at most 20", "none"},
        {"a coastline of 2000 vertices", coastline, 2000, 0, 0, 1, NULL, "solved"},
        {"a Koch curve of 3072 vertices", koch, 5, 0, 0, 1, NULL, "solved"},
    };
    double before[2] = {0, 0};
    for (const row *own = rows; own < rows + sizeof rows / sizeof *rows; own++) {
        for (int by_edges = 0; by_edges < 2 && (argc < 2 || strstr(own->name, argv[1])); by_edges++) {
            const cost found = apart(own, by_edges);
            if (found.unknowns == 0) continue;
            printf("%-38s %-6s %8zu unknowns %7.2f s %5.2f GiB, error %.0e   target %s\n", own->name,
                   by_edges ? "edges" : "curves", found.unknowns, found.seconds, found.gibibytes, found.error, own->target);
            fflush(stdout);
            if (own->ratio_target) report("  time over that of the row before", found.seconds / before[by_edges], own->ratio_target);
            before[by_edges] = found.seconds;
        }
    }
    return 0;
}
