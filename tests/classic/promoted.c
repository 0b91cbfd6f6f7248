/* An old C program made double by a macro. Both routines integrate exp(-t) exp(iwt) over [0, 2]. */
#include <complex.h>
#include <math.h>

#define float double
#define M 512

void dftcor(float w, float delta, float a, float b, float endpts[], float *corre, float *corim, float *corfac);
void dftint(float (*func)(float), float a, float b, float w, float *cosint, float *sinint);

static float decay(float t) { return exp(-t); }

int main(void) {
    float w = 35, delta = 2.0 / M, endpts[9], cosint, sinint, corre, corim, corfac;
    float complex exact = (cexp(2 * (I * w - 1)) - 1) / (I * w - 1), sum = 0;
    dftint(decay, 0, 2, w, &cosint, &sinint);
    if (!(cabs(cosint + I * sinint - exact) < 1e-12)) return 1;

    for (int j = 0; j < 4; j++) endpts[1 + j] = decay(j * delta), endpts[5 + j] = decay((M - 3 + j) * delta);
    for (int j = 0; j <= M; j++) sum += decay(j * delta) * cexp(I * w * j * delta);
    dftcor(w, delta, 0, 2, endpts, &corre, &corim, &corfac);
    if (!(cabs(delta * (corfac * sum + corre + I * corim) - exact) < 1e-11)) return 2;

    dftint(0, 0, 2, w, &cosint, &sinint);
    return isnan(cosint) ? 0 : 3;
}
