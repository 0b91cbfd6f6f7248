/* European calls in Merton's jump-diffusion model, from its characteristic function phi by Lewis's formula:
 *     call = S - sqrt(S K) exp(-r T / 2) / pi * Re integral from 0 to inf of
 *            phi(u - i/2) / (u^2 + 1/4) exp(i u k) du,        k = log(S / K) + r T.
 * The strike enters only as the frequency k, so one spectrum prices every strike. */
#include <complex.h>
#include <math.h>
#include <oscquad.h>
#include <stdio.h>

#define PI 3.14159265358979323846

typedef struct {
    double spot, rate, years, volatility;
    double jumps_a_year, jump_mean, jump_spread; /* of the logarithm of a jump's factor */
} market;

static double mean_jump(const market *m) { return expm1(m->jump_mean + m->jump_spread * m->jump_spread / 2); }

/* Of the logarithm of the final price over the forward price. */
static double complex characteristic(const market *m, double complex u) {
    double complex diffusion = -m->volatility * m->volatility / 2 * u * (u + I);
    double complex jump = cexp(I * u * m->jump_mean - m->jump_spread * m->jump_spread / 2 * u * u) - 1;
    return cexp(m->years * (diffusion + m->jumps_a_year * (jump - I * u * mean_jump(m))));
}

static int32_t amplitude(size_t n, const double *u, oq_complex *y, void *m) {
    for (size_t j = 0; j < n; j++) y[j] = characteristic(m, u[j] - I / 2) / (u[j] * u[j] + 0.25);
    return 0;
}

/* The check: Merton's series, a Black-Scholes price for each number of jumps. */
static double price_by_series(const market *m, double strike) {
    double expected = m->jumps_a_year * m->years, chance = exp(-expected), price = 0;
    for (int jumps = 0; jumps < 40; chance *= expected / ++jumps) {
        double forward = m->spot * exp(m->rate * m->years - expected * mean_jump(m)) * pow(1 + mean_jump(m), jumps);
        double spread = sqrt(m->volatility * m->volatility * m->years + jumps * m->jump_spread * m->jump_spread);
        double d = log(forward / strike) / spread + spread / 2;
        price += chance * (forward * erfc(-d / sqrt(2)) - strike * erfc((spread - d) / sqrt(2))) / 2;
    }
    return exp(-m->rate * m->years) * price;
}

int main(void) {
    enum { STRIKES = 7 };
    const double strikes[STRIKES] = {50, 80, 95, 100, 105, 120, 200};
    market m = {.spot = 100, .rate = 0.03, .years = 1.0 / 52, .volatility = 0.15,
                .jumps_a_year = 2, .jump_mean = -0.1, .jump_spread = 0.2};
    double k[STRIKES];
    oq_complex integrals[STRIKES];
    for (int j = 0; j < STRIKES; j++) k[j] = log(m.spot / strikes[j]) + m.rate * m.years;

    oq_function f = {.batch = amplitude, .ctx = &m};
    oq_spectrum *spectrum;
    oq_status status = oq_spectrum_from_function(&f, 0, INFINITY, NULL, &spectrum);
    if (status == OQ_OK) status = oq_spectrum_at(spectrum, STRIKES, k, integrals, NULL);
    if (status != OQ_OK) fprintf(stderr, "%s: %s\n", oq_status_name(status), oq_last_error());
    oq_spectrum_free(spectrum);
    if (status != OQ_OK) return 1;

    int agree = 1;
    puts("strike   one-week call  Merton's series");
    for (int j = 0; j < STRIKES; j++) {
        double call = m.spot - sqrt(m.spot * strikes[j]) * exp(-m.rate * m.years / 2) / PI * creal(integrals[j]);
        double check = price_by_series(&m, strikes[j]);
        printf("%6.0f %15.9f %16.9f\n", strikes[j], call, check);
        agree &= fabs(call - check) < 1e-10 * m.spot;
    }
    return !agree;
}
