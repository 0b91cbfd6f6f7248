/* A plane wave meets a curved mirror. Writes the total field as the picture arc_scattering.ppm,
 * 160 pixels wide unless the first argument gives another width. */
#include <complex.h>
#include <math.h>
#include <oscquad.h>
#include <stdio.h>
#include <stdlib.h>

#define PI 3.14159265358979323846
#define WAVENUMBER 20.0
#define DIRECTION 0.25 /* of the incident wave, in radians */

/* A third of the unit circle, open to the left. */
static int32_t mirror(size_t n, const double *t, oq_complex *z, void *ctx) {
    (void)ctx;
    for (size_t j = 0; j < n; j++) z[j] = cexp(I * PI / 3 * t[j]);
    return 0;
}

static oq_complex incident(oq_complex z) { return cexp(I * WAVENUMBER * creal(z * cexp(-I * DIRECTION))); }

/* The scattered wave cancels the incident one on the mirror. */
static int32_t sound_soft(size_t curve, size_t n, const double *t, const oq_complex *z, oq_complex *u,
                          void *ctx) {
    (void)curve, (void)t, (void)ctx;
    for (size_t j = 0; j < n; j++) u[j] = -incident(z[j]);
    return 0;
}

static int32_t show_progress(const char *stage, double fraction, void *ctx) {
    (void)ctx;
    fprintf(stderr, "\r%-12s %3.0f%%", stage, 100 * fraction);
    return 0; /* anything else would cancel the solve */
}

static void must(oq_status status) {
    if (status == OQ_OK) return;
    fprintf(stderr, "\n%s: %s\n", oq_status_name(status), oq_last_error());
    exit(1);
}

/* Crests are red, troughs blue, and the mirror black. */
static void put_pixel(FILE *file, oq_complex z, oq_complex total, double step) {
    double level = tanh(0.5 * creal(total));
    double light = fabs(cabs(z) - 1) < step && fabs(carg(z)) < PI / 3 ? 0 : 255;
    fputc((int)(light * (1 + fmin(level, 0))), file);
    fputc((int)(light * (1 - 0.85 * fabs(level))), file);
    fputc((int)(light * (1 - fmax(level, 0))), file);
}

static int draw(const oq_solution *scattered, size_t width, const char *path) {
    const size_t height = width * 3 / 4;
    const double step = 4.0 / (double)width;
    oq_complex *z = malloc(2 * width * sizeof *z);
    FILE *file = z ? fopen(path, "wb") : NULL;
    if (file) fprintf(file, "P6\n%zu %zu\n255\n", width, height);
    for (size_t row = 0; file && row < height; row++) {
        oq_complex *u = z + width;
        for (size_t j = 0; j < width; j++) z[j] = (step * (double)j - 1.6) + I * (1.5 - step * (double)row);
        must(oq_solution_at(scattered, width, z, u, NULL, NULL));
        for (size_t j = 0; j < width; j++) put_pixel(file, z[j], incident(z[j]) + u[j], step);
        if (row % (height / 10) == 0) show_progress("drawing", (double)row / (double)height, NULL);
    }
    free(z);
    return file && fclose(file) == 0;
}

int main(int argc, char **argv) {
    const long width = argc > 1 ? atol(argv[1]) : 160;
    if (width < 16 || width > 16384) return fputs("the width must be from 16 to 16384\n", stderr), 2;
    oq_curve curve = {.position = {.batch = mirror}};
    oq_options options;
    oq_boundary *boundary;
    oq_solution *scattered;
    must(oq_options_init(&options, sizeof options));
    options.progress = show_progress;
    must(oq_boundary_new(&curve, 1, WAVENUMBER, 0, &options, &boundary));
    must(oq_boundary_solve(boundary, sound_soft, NULL, &scattered));
    oq_boundary_free(boundary);
    int drawn = draw(scattered, (size_t)width, "arc_scattering.ppm");
    fprintf(stderr, "\r%20s\r", "");

    /* The optical theorem: the power scattered is the power taken from the forward direction. */
    enum { ANGLES = 128 };
    double angles[ANGLES], width_by_power = 0;
    oq_complex far[ANGLES];
    size_t unknowns;
    for (int j = 0; j < ANGLES; j++) angles[j] = DIRECTION + 2 * PI * j / ANGLES;
    must(oq_solution_far_field(scattered, ANGLES, angles, far));
    must(oq_solution_unknowns(scattered, &unknowns));
    oq_solution_free(scattered);
    for (int j = 0; j < ANGLES; j++) width_by_power += pow(cabs(far[j]), 2) * 2 * PI / ANGLES;
    double width_by_shadow = -sqrt(8 * PI / WAVENUMBER) * creal(far[0] * cexp(I * PI / 4));
    printf("%zu unknowns; scattering width %.12f, and %.12f by the optical theorem\n", unknowns,
           width_by_power, width_by_shadow);
    puts(drawn ? "wrote arc_scattering.ppm" : "could not write arc_scattering.ppm");
    return !(drawn && fabs(width_by_power - width_by_shadow) < 1e-9);
}
