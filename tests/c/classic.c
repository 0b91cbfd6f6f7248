/* The classic pair: the old signatures, the cache of dftint, and the double-precision forms. */
#define OQ_CLASSIC_NAMES
#include "check.h"

#include <pthread.h>

void dftcor_(float *w, float *delta, float *a, float *b, float *endpts, float *corre, float *corim,
             float *corfac);
void dftint_(float (*func)(float *), float *a, float *b, float *w, float *cosint, float *sinint);

static long calls;
static float rate = 1, centre = 0.3f, cutoff = 0.3f, from, to;

/* The integral of exp(z x) from a to b. */
static oq_complex exponential(oq_complex z, double a, double b) {
    return z == 0 ? b - a : (cexp(z * b) - cexp(z * a)) / z;
}

static oq_complex integral(float (*func)(float), float a, float b, float w) {
    float cosint, sinint;
    dftint(func, a, b, w, &cosint, &sinint);
    return cosint + I * sinint;
}

static float decay(float x) { return calls++, expf(-rate * x); }
static float fortran_decay(float *x) { return decay(*x); }
static double double_decay(double x, void *ctx) { return exp(-*(double *)ctx * x); }
static float sine(float x) { return calls++, sinf(x); }
static float chirpy(float x) { return calls++, cosf(50 * x); }
static float rippled(float x) { return calls++, 1 + 1e-4f * cosf(2000 * x); }
static float root(float x) { return calls++, 1 / sqrtf(x); }
static float lorentzian(float x) { return calls++, 1 / (1 + x * x); }
static float cancelling(float x) { return calls++, expf(x) - 1 - x; }
static float step(float x) { return calls++, x < cutoff ? 1 : 0; }
static float pulse(float x) { return 1 + expf(-4e3f * (x - centre) * (x - centre)); }
static float patched(float x) { return x >= from && x < to ? 2 : 1; }
static float not_a_number(float x) { return sqrtf(x - 0.5f); }

static void corrections(void) {
    /* 1 + x at x = 0, 1/8, ..., 1. */
    double endpts[8], corre, corim, corfac;
    float singles[9] = {NAN}, w = -30, delta = 0.125f, a = 0, b = 1, re, im, factor;
    for (int j = 0; j < 8; j++) singles[j + 1] = (float)(endpts[j] = 1 + (j + j / 4) / 8.0);
    oq_complex sum = 0, z = I * w;
    for (int j = 0; j <= 8; j++) sum += (1 + j / 8.0) * cexp(z * j / 8);
    oq_complex exact = (2 * cexp(z) - 1 - exponential(z, 0, 1)) / z;

    CHECK_OK(oq_dftcor(w, delta, a, b, endpts, &corre, &corim, &corfac));
    CHECK_CLOSE(delta * (corfac * sum + corre + I * corim), exact, 1e-15);
    dftcor(w, delta, a, b, singles, &re, &im, &factor);
    CHECK(re == (float)corre && im == (float)corim && factor == (float)corfac);
    dftcor_(&w, &delta, &a, &b, singles + 1, &im, &re, &factor);
    CHECK(im == (float)corre && re == (float)corim);

    CHECK_FAILS(oq_dftcor(w, delta, b, a, endpts, &corre, &corim, &corfac), OQ_INVALID_ARGUMENT, "delta");
    CHECK(isnan(corre) && isnan(corim) && isnan(corfac));
    CHECK_FAILS(oq_dftcor(w, delta, a, b, NULL, &corre, &corim, &corfac), OQ_INVALID_ARGUMENT, "endpts");
    CHECK_FAILS(oq_dftcor(w, delta, a, b, endpts, &corre, NULL, &corfac), OQ_INVALID_ARGUMENT, "corim");
    dftcor(NAN, delta, a, b, singles, &re, &im, &factor);
    CHECK(isnan(re) && isnan(im) && isnan(factor) && strstr(oq_last_error(), "w = NaN"));
    dftcor_(&w, NULL, &a, &b, singles + 1, &re, &im, &factor);
    CHECK(isnan(re) && strstr(oq_last_error(), "delta"));
}

/* One call is right to `tolerance`, complains of nothing, and takes at most `most` evaluations. */
#define CHECK_RESOLVES(func, a, b, w, exact, tolerance, most) \
    (calls = 0, CHECK_CLOSE(integral(func, a, b, w), exact, tolerance), CHECK(calls <= most && !*oq_last_error()))

static void single_precision(void) {
    CHECK_RESOLVES(decay, 0, 5, 0, exponential(-1, 0, 5), 2e-7, 100);
    CHECK_RESOLVES(decay, 5, 0, -7, exponential(-1 - 7 * I, 5, 0), 2e-7, 100);
    CHECK_RESOLVES(decay, 0, 5, 1e12f, exponential(-1 + I * 1e12f, 0, 5), 1e-17, 4);
    CHECK_RESOLVES(decay, 2, 2, 1, 0, 0, 0);
    CHECK_RESOLVES(chirpy, 0, 10, 50, 5 + exponential(100 * I, 0, 10) / 2, 5e-5, 3000);
    CHECK_RESOLVES(rippled, 0, 1, 2000, exponential(2000 * I, 0, 1) + 5e-5, 3e-7, 15000);
    CHECK_RESOLVES(sine, 1e5f, 100010, 0, cos(1e5) - cos(100010), 5e-5, 300);
    CHECK_RESOLVES(root, 0, 1, 0, 2, 1e-6, 1500);
    CHECK_RESOLVES(lorentzian, 0, 1e6f, 1, PI / 2 / exp(1) + I * 0.6467611227791301, 1e-6, 1500);
    CHECK_RESOLVES(cancelling, 0, 0.125f, 0, exp(0.125) - 1.1328125, 1e-8, 500);
    CHECK_RESOLVES(step, 0, 1, 9, exponential(9 * I, 0, cutoff), 2e-7, 600);

    CHECK(isnan(cimag(integral(not_a_number, 0, 1, 1))) && strstr(oq_last_error(), "func("));
    CHECK(isnan(creal(integral(NULL, 0, 1, 1))) && strstr(oq_last_error(), "func"));
    CHECK(isnan(creal(integral(decay, 0, INFINITY, 1))) && strstr(oq_last_error(), "b = inf"));

    float a = 0, b = 5, w = 3, cosint, sinint;
    dftint_(fortran_decay, &a, &b, &w, &cosint, &sinint);
    CHECK_CLOSE(cosint + I * sinint, exponential(-1 + 3 * I, 0, 5), 2e-7);
}

static void the_cache(void) {
    oq_complex first = integral(decay, 0, 1, 2);
    integral(sine, 0, 1, 0);
    calls = 0;
    for (int w = 0; w < 100; w++) integral(decay, 0, 1, (float)w), integral(sine, 0, 1, (float)w);
    CHECK(calls <= 4 * 200 && integral(decay, 0, 1, 2) == first);
    oq_dftint_reset();
    calls = 0;
    CHECK(integral(decay, 0, 1, 2) == first && calls > 4);

    rate = 1.001f;
    CHECK_CLOSE(integral(decay, 0, 1, 0), exponential(-rate, 0, 1), 2e-7);
    for (int j = 0; j < 4; j++) {
        cutoff += j % 2 ? -0.002f : 0.001f;
        CHECK_CLOSE(integral(step, 0, 1, 0), cutoff, 2e-7);
        centre += 0.001f;
        CHECK_CLOSE(integral(pulse, 0, 1, 20), exponential(20 * I, 0, 1) + sqrt(PI / 4e3) * cexp(20 * I * centre - 0.025), 3e-7);
    }
    /* Changes on part of the range. The last is found only by the probe that moves. */
    const float parts[][2] = {{0, 0.01f}, {0.99f, 2}, {0.4f, 0.6f}, {0.1f, 0.25f}};
    for (int j = 0; j < 4; j++) {
        from = to = 0;
        oq_dftint_reset();
        integral(patched, 0, 1, 0);
        from = parts[j][0], to = parts[j][1];
        for (int wait = 0; j == 3 && wait < 12; wait++) integral(patched, 0, 1, 0);
        CHECK_CLOSE(integral(patched, 0, 1, 0), 1 + fmin(to, 1) - from, 3e-7);
    }
}

static float one(float x) { return 1 + 0 * x; }
static float sinc(float x) { return (float)creal(integral(one, 0, 1, x)); }

static void *nested(void *result) {
    for (int j = 0; j < 3; j++) *(oq_complex *)result = integral(sinc, 0, 1, 0);
    return NULL;
}

static void nesting_and_threads(void) {
    pthread_t threads[2];
    oq_complex results[2];
    for (int j = 0; j < 2; j++) CHECK(pthread_create(&threads[j], NULL, nested, &results[j]) == 0);
    for (int j = 0; j < 2; j++) pthread_join(threads[j], NULL);
    CHECK(results[0] == results[1]);
    CHECK_CLOSE(results[0], 0.946083070367183, 2e-7); /* Si(1) */
}

static void double_precision(void) {
    double slope = 2, cosint, sinint;
    CHECK_OK(oq_dftint(double_decay, &slope, 0, 3, 40, &cosint, &sinint));
    CHECK_CLOSE(cosint + I * sinint, exponential(-2 + 40 * I, 0, 3), 1e-13);
    CHECK_FAILS(oq_dftint(NULL, NULL, 0, 3, 40, &cosint, &sinint), OQ_INVALID_ARGUMENT, "func");
    CHECK(isnan(cosint) && isnan(sinint));
    CHECK_FAILS(oq_dftint(double_decay, &slope, 0, 3, NAN, &cosint, &sinint), OQ_INVALID_ARGUMENT, "w = NaN");
}

int main(void) {
    corrections();
    single_precision();
    the_cache();
    nesting_and_threads();
    double_precision();
    oq_dftint_reset();
    return checks_done();
}
