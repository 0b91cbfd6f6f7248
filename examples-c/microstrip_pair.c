/* The impedances of a differential microstrip on FR-4, and its field in the odd mode as the
 * picture microstrip_pair.ppm, 160 pixels wide unless the first argument gives another width. */
#include <complex.h>
#include <math.h>
#include <oscquad.h>
#include <stdio.h>
#include <stdlib.h>

/* In millimetres. */
#define WIDTH 0.3
#define GAP 0.2
#define THICKNESS 0.035
#define HEIGHT 0.2
#define BOARD 10.0
#define FREE_SPACE_OHMS 376.730313668

static void must(oq_status status) {
    if (status == OQ_OK) return;
    fprintf(stderr, "%s: %s\n", oq_status_name(status), oq_last_error());
    exit(1);
}

static oq_edge rectangle(oq_complex *corners, double left, double bottom, double width, double height,
                         oq_condition condition) {
    corners[0] = left + I * bottom, corners[1] = corners[0] + width;
    corners[2] = corners[1] + I * height, corners[3] = corners[0] + I * height;
    return (oq_edge){.n_points = 4, .points = corners, .closed = 1, .condition = condition};
}

/* The traces and the ground are simply drawn over the substrate's outline. */
static oq_boundary *board(double epsilon) {
    oq_complex corners[3][4], ground[] = {-BOARD / 2, BOARD / 2};
    oq_edge edges[] = {rectangle(corners[0], -GAP / 2 - WIDTH, HEIGHT, WIDTH, THICKNESS, OQ_DIRICHLET),
                       rectangle(corners[1], GAP / 2, HEIGHT, WIDTH, THICKNESS, OQ_DIRICHLET),
                       rectangle(corners[2], -BOARD / 2, 0, BOARD, HEIGHT, OQ_INTERFACE),
                       {.n_points = 2, .points = ground, .condition = OQ_DIRICHLET}};
    oq_region regions[] = {{.point = INFINITY}, {.point = I * HEIGHT / 2, .epsilon = epsilon}};
    oq_options options;
    oq_boundary *boundary;
    must(oq_options_init(&options, sizeof options));
    options.rel_tol = 1e-4;
    must(oq_boundary_from_edges(4, edges, 2, regions, &options, &boundary));
    return boundary;
}

/* Red and blue bands of equal potential, with the substrate tinted. Metal holds no field. */
static int draw(const oq_solution *solution, size_t width, const char *path) {
    const size_t height = width / 2;
    const double step = 1.8 / (double)width;
    oq_complex *z = malloc(2 * width * sizeof *z);
    FILE *file = z ? fopen(path, "wb") : NULL;
    if (file) fprintf(file, "P6\n%zu %zu\n255\n", width, height);
    for (size_t row = 0; file && row < height; row++) {
        const double y = step * ((double)(height - row) - 0.5);
        oq_complex *u = z + width;
        for (size_t j = 0; j < width; j++) z[j] = step * ((double)j + 0.5) - 0.9 + I * y;
        must(oq_solution_at(solution, width, z, u, NULL, NULL));
        for (size_t j = 0; j < width; j++) {
            const int is_metal = isnan(creal(u[j]));
            const double level = is_metal ? 0 : round(10 * creal(u[j])) / 10, light = is_metal ? 40 : y < HEIGHT ? 225 : 255;
            fputc((int)(light * (1 + fmin(level, 0))), file);
            fputc((int)(light * (1 - 0.85 * fabs(level))), file);
            fputc((int)(light * (1 - fmax(level, 0))), file);
        }
    }
    free(z);
    return file && fclose(file) == 0;
}

int main(int argc, char **argv) {
    const long width = argc > 1 ? atol(argv[1]) : 160;
    if (width < 16 || width > 16384) return fputs("the width must be from 16 to 16384\n", stderr), 2;
    const size_t traces[] = {0, 1};
    const oq_complex odd_mode[] = {1, -1, 0, 0};
    oq_boundary *filled = board(4.4), *empty = board(1);
    oq_complex c[4], c_air[4];
    oq_solution *solution;
    must(oq_boundary_capacitance(filled, 2, traces, c, NULL));
    must(oq_boundary_capacitance(empty, 2, traces, c_air, NULL));
    must(oq_boundary_solve_load(filled, &(oq_load){.constants = odd_mode}, &solution));
    oq_boundary_free(filled);
    oq_boundary_free(empty);

    /* The inductance is that of the same metal in air. */
    const double odd = FREE_SPACE_OHMS / sqrt(creal(c[0] - c[1]) * creal(c_air[0] - c_air[1]));
    const double even = FREE_SPACE_OHMS / sqrt(creal(c[0] + c[1]) * creal(c_air[0] + c_air[1]));
    printf("differential %.2f ohms, common %.2f ohms\n", 2 * odd, even / 2);
    const int drawn = draw(solution, (size_t)width, "microstrip_pair.ppm");
    oq_solution_free(solution);
    puts(drawn ? "wrote microstrip_pair.ppm" : "could not write microstrip_pair.ppm");
    return !(drawn && odd < even);
}
