/* The named boundary methods from C: an entry of each paper's tables, and bad arguments. */
#include "check.h"

typedef struct {
    double a, b;
} axes;

static int32_t ellipse_at(size_t n, const double *t, oq_complex *z, void *ctx) {
    const axes *semi = ctx;
    for (size_t j = 0; j < n; j++) z[j] = semi->a * cos(t[j]) + I * semi->b * sin(t[j]);
    return 0;
}

static int32_t parabola_at(size_t n, const double *t, oq_complex *z, void *ctx) {
    const axes *semi = ctx;
    for (size_t j = 0; j < n; j++) z[j] = semi->a * t[j] + I * semi->b * t[j] * t[j];
    return 0;
}

static oq_curve ellipse(axes *semi) {
    return (oq_curve){.position = {.batch = ellipse_at, .ctx = semi}, .closed = 1};
}

static oq_curve parabola(axes *semi) {
    return (oq_curve){.position = {.batch = parabola_at, .ctx = semi}};
}

/* Boundary values given by a function of the point. A NULL function aborts. */
typedef struct {
    double (*at)(oq_complex z);
} field;

static int32_t data(size_t curve, size_t n, const double *t, const oq_complex *z, oq_complex *u, void *ctx) {
    const field *values = ctx;
    (void)t;
    if (curve != 0 || !values->at) return 7;
    for (size_t j = 0; j < n; j++) u[j] = values->at(z[j]);
    return 0;
}

static double abscissa(oq_complex z) { return creal(z); }
static double ordinate(oq_complex z) { return cimag(z); }
static double squared_sum(oq_complex z) { return pow(creal(z) + cimag(z), 2); }
static double exponential(oq_complex z) { return creal(cexp(z)); }
static double shifted_sine(oq_complex z) { return creal(csin(z - 0.33 - 0.22 * I)); }
static double slit_field(oq_complex z) { return creal(cexp(csqrt(z - 1) * csqrt(z + 1) - z)); }

/* b(s, t) = 1 + sin s cos t. */
static int32_t kernel(size_t n, const double *s, double t, oq_complex *b, void *ctx) {
    for (size_t j = 0; j < n; j++) b[j] = 1 + sin(s[j]) * cos(t);
    return ctx == NULL;
}

static double cosine(double t, void *ctx) {
    (void)ctx;
    return cos(t);
}

static oq_complex density_at(const oq_layer *layer, double x) {
    oq_complex density;
    CHECK_OK(oq_layer_density(layer, 1, &x, &density));
    return density;
}

static oq_complex potential_then_free(oq_layer *layer, oq_complex z) {
    oq_complex u;
    CHECK_OK(oq_layer_potential(layer, 1, &z, &u));
    oq_layer_free(layer);
    return u;
}

static void sloan_burn(void) {
    oq_curve curve = ellipse(&(axes){2, 8}), circle = ellipse(&(axes){1, 1});
    field values = {squared_sum};
    const double points[] = {1.0 / 6, 5.0 / 6}, weights[] = {0.5, 0.5};
    oq_layer *layer;
    for (size_t n_points = 0; n_points <= 2; n_points += 2) {
        CHECK_OK(oq_sloan_burn_solve(&curve, data, NULL, &values, 64, 0, n_points, points, weights, &layer));
        CHECK_CLOSE(potential_then_free(layer, (6 + 8 * I) / 7), 9.9927971188475 + 5.21e-4, 1e-6);
    }
    /* The density is cos 2 pi x - pi sin 2 pi x. */
    values.at = abscissa;
    CHECK_OK(oq_sloan_burn_solve(&circle, data, kernel, &values, 64, 4, 0, NULL, NULL, &layer));
    CHECK_CLOSE(density_at(layer, 0.25), -PI, 1e-3);
    oq_layer_free(layer);

    CHECK_FAILS(oq_sloan_burn_solve(&circle, data, NULL, &values, 8, 0, 0, NULL, NULL, &layer), OQ_SINGULAR, "rescale");
    CHECK(layer == NULL);
    CHECK_FAILS(oq_sloan_burn_solve(&curve, data, NULL, &values, 8, -2, 0, NULL, NULL, &layer), OQ_INVALID_ARGUMENT, "order");
    CHECK_FAILS(oq_sloan_burn_solve(&curve, data, NULL, &values, 8, 2, 2, points, NULL, &layer), OQ_INVALID_ARGUMENT, "weights");
    CHECK_FAILS(oq_sloan_burn_solve(&curve, data, NULL, &values, 8, 2, 65, points, weights, &layer), OQ_TOO_LARGE, "n_points");
}

static void bialecki_yan(void) {
    oq_curve curve = ellipse(&(axes){2, 2});
    field values = {abscissa}, none = {NULL};
    oq_layer *coarse, *fine, *layer;
    CHECK_OK(oq_bialecki_yan_solve(&curve, data, &values, 16, &coarse));
    CHECK_OK(oq_bialecki_yan_solve(&curve, data, &values, 32, &fine));
    CHECK_FAILS(oq_layer_extrapolate(coarse, NULL, 3, &layer), OQ_INVALID_ARGUMENT, "fine");
    CHECK_OK(oq_layer_extrapolate(coarse, fine, 3, &layer));
    CHECK_CLOSE(fabs(creal(potential_then_free(coarse, 0.5)) - 0.5), 2.9e-4, 1e-5);
    CHECK_CLOSE(fabs(creal(potential_then_free(fine, 0.5)) - 0.5), 3.7e-5, 1e-6);

    oq_complex z[] = {0, 2}, u[2];
    CHECK_FAILS(oq_layer_potential(layer, 2, z, u), OQ_NOT_FINITE, "z[1]");
    CHECK(isnan(creal(u[0])));
    CHECK_FAILS(oq_layer_density(layer, 2, NULL, u), OQ_INVALID_ARGUMENT, "x");
    CHECK_FAILS(oq_layer_constant(NULL, u), OQ_INVALID_ARGUMENT, "layer");
    CHECK_OK(oq_layer_potential(layer, 0, NULL, NULL));
    CHECK_CLOSE(fabs(creal(potential_then_free(layer, 0.5)) - 0.5), 8.5e-8, 1e-9);

    CHECK_FAILS(oq_bialecki_yan_solve(NULL, data, &values, 8, &layer), OQ_INVALID_ARGUMENT, "curve");
    CHECK_FAILS(oq_bialecki_yan_solve(&curve, NULL, &values, 8, &layer), OQ_INVALID_ARGUMENT, "data");
    CHECK_FAILS(oq_bialecki_yan_solve(&curve, data, &none, 8, &layer), OQ_ABORTED, "data");
    CHECK_FAILS(oq_bialecki_yan_solve(&curve, data, &values, SIZE_MAX, &layer), OQ_TOO_LARGE, "n =");
    CHECK_FAILS(oq_bialecki_yan_solve(&curve, data, &values, 8, NULL), OQ_INVALID_ARGUMENT, "layer");
    oq_layer_free(NULL);
}

static void mclean(void) {
    oq_curve curve = ellipse(&(axes){4, 1});
    field values = {shifted_sine};
    oq_complex z = 3.1 - 0.2 * I;
    oq_layer *layer;
    CHECK_OK(oq_mclean_solve(&curve, data, &values, 3, 32, 6, &layer));
    CHECK_CLOSE(potential_then_free(layer, z), shifted_sine(z) + 5.95e-5, 1e-7);
    CHECK_OK(oq_mclean_solve_modified(&curve, data, &values, 3, 32, 1, 1, &layer));
    CHECK_CLOSE(potential_then_free(layer, z), shifted_sine(z) + 2.03e-3, 1e-5);
    CHECK_FAILS(oq_mclean_solve(&curve, data, &values, 3, 32, 0, &layer), OQ_INVALID_ARGUMENT, "method");
}

static void reichel_yan(void) {
    oq_function f = {.real = cosine};
    oq_complex one = 1, zero = 0, w[8];
    size_t iterations, d;
    /* The hypersingular operator, whose mean the kernel fixes: w = cos t - pi sin t. */
    CHECK_OK(oq_reichel_yan_solve(&f, kernel, &f, 1, &one, &one, &zero, 8, 0, NULL, NULL, NULL, w));
    CHECK_CLOSE(w[0], 1, 1e-14);
    CHECK_CLOSE(w[2], -PI, 1e-14);
    CHECK_FAILS(oq_reichel_yan_solve(&f, NULL, NULL, 1, &one, &one, &zero, 8, 0, NULL, &iterations, &d, w), OQ_SINGULAR, "unique");
    CHECK(isnan(creal(w[7])) && iterations == 0 && d == 0);
    CHECK_FAILS(oq_reichel_yan_solve(&f, kernel, NULL, 1, &one, &one, &one, 8, 0, NULL, NULL, NULL, w), OQ_ABORTED, "smooth_kernel");
    CHECK_FAILS(oq_reichel_yan_solve(&f, NULL, NULL, 1, &one, NULL, &one, 8, 0, NULL, NULL, NULL, w), OQ_INVALID_ARGUMENT, "a_minus");

    oq_curve curve = ellipse(&(axes){2, 1});
    field values = {exponential};
    oq_options options;
    oq_options_init(&options, sizeof options);
    options.rel_tol = 1e-12;
    oq_layer *layer;
    CHECK_OK(oq_reichel_yan_solve_laplace(&curve, data, &values, 128, 4, &options, &iterations, &d, &layer));
    CHECK(iterations == 6 && d == 4);
    CHECK_CLOSE(potential_then_free(layer, 0.5), exp(0.5), 1e-11);
}

static void atkinson_sloan(void) {
    oq_curve slit = parabola(&(axes){1, 0}), long_slit = parabola(&(axes){2, 0});
    field values = {slit_field};
    oq_complex z = 0.5 + 0.01 * I, alpha;
    oq_layer *layer;
    CHECK_OK(oq_atkinson_sloan_solve(&slit, data, &values, 8, 640, 1, &layer));
    CHECK_CLOSE(density_at(layer, PI), -0.86523943, 1e-8);
    CHECK_OK(oq_layer_constant(layer, &alpha));
    CHECK_CLOSE(alpha, 1, 1e-12);
    CHECK_CLOSE(potential_then_free(layer, z), slit_field(z) - 9.90e-7, 1e-9);

    double capacity;
    CHECK_OK(oq_atkinson_sloan_capacity(&long_slit, 4, &capacity));
    CHECK_CLOSE(capacity, 1, 1e-13);
    CHECK_FAILS(oq_atkinson_sloan_solve(&long_slit, data, &values, 8, 0, 0, &layer), OQ_SINGULAR, "rescale");
    CHECK_FAILS(oq_atkinson_sloan_capacity(&slit, 0, &capacity), OQ_INVALID_ARGUMENT, "n = 0");
    CHECK(isnan(capacity));
}

static void dominguez(void) {
    oq_curve curve = parabola(&(axes){1, 1});
    field values = {ordinate};
    oq_layer *layer;
    CHECK_OK(oq_dominguez_solve(&curve, data, &values, 1, 1, 32, -1, 1.0 / 6, &layer));
    CHECK_CLOSE(potential_then_free(layer, 2), 0.02518137763252 + 0.08434505258652 * I, 1.31e-5);
    CHECK_FAILS(oq_dominguez_solve(&curve, data, &values, NAN, 1, 32, 0, 0.5, &layer), OQ_INVALID_ARGUMENT, "k_re");
}

int main(void) {
    sloan_burn();
    bialecki_yan();
    mclean();
    reichel_yan();
    atkinson_sloan();
    dominguez();
    return checks_done();
}
