// Callers of the two C++ editions. Both routines integrate exp(-t) exp(iwt) over [0, 2].
#include <cmath>
#include <oscquad_classic.hpp>
#include <vector>

// The second edition declares the pair in a namespace, and the manual's two definitions serve it.
typedef double DP;
typedef const std::vector<double> Vec_I_DP;
namespace NR {
void dftcor(const DP w, const DP delta, const DP a, const DP b, Vec_I_DP &endpts, DP &corre, DP &corim, DP &corfac);
void dftint(DP func(const DP), const DP a, const DP b, const DP w, DP &cosint, DP &sinint);
}

void NR::dftcor(DP w, DP h, DP a, DP b, Vec_I_DP &e, DP &re, DP &im, DP &f) { ::dftcor(w, h, a, b, e, re, im, f); }
void NR::dftint(DP func(DP), DP a, DP b, DP w, DP &c, DP &s) { ::dftint(func, a, b, w, c, s); }

static double decay(const double t) { return std::exp(-t); }

int main() {
    const int m = 512;
    const double w = 35, delta = 2.0 / m;
    const oq_complex rate(-1, w), exact = (std::exp(2.0 * rate) - 1.0) / rate;
    double re, im, factor;
    dftint(decay, 0, 2, w, re, im);
    if (!(std::abs(oq_complex(re, im) - exact) < 1e-12)) return 1;
    NR::dftint(decay, 2, 0, w, re, im);
    if (!(std::abs(oq_complex(re, im) + exact) < 1e-12)) return 2;

    std::vector<double> ends(8);
    oq_complex sum;
    for (int j = 0; j < 4; j++) ends[j] = decay(j * delta), ends[4 + j] = decay((m - 3 + j) * delta);
    for (int j = 0; j <= m; j++) sum += std::exp(rate * (j * delta));
    NR::dftcor(w, delta, 0, 2, ends, re, im, factor);
    if (!(std::abs(delta * (factor * sum + oq_complex(re, im)) - exact) < 1e-11)) return 3;
    dftcor(w, delta, 0, 2, std::vector<double>(7), re, im, factor);
    if (!std::isnan(factor)) return 4;

    try {
        dftint([](double) -> double { throw "stop"; }, 0, 2, w, re, im);
    } catch (const char *) {
        return 0;
    }
    return 5;
}
