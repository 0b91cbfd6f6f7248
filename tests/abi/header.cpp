// The header in C++17: it compiles even inside extern "C", links, and takes std::complex and lambdas.
#define OQ_CLASSIC_NAMES
extern "C" {
#include <oscquad.h>
}

#include <cstdio>

int main() {
    oq_function f{};
    f.batch = [](size_t n, const double *x, std::complex<double> *y, void *) {
        for (size_t j = 0; j < n; j++) y[j] = std::polar(1.0, -30 * x[j]);
        return 0;
    };
    oq_result result;
    bool right = oq_fourier(&f, 0, 2, 30, OQ_EXP, nullptr, &result) == OQ_OK && std::abs(result.value - 2.0) < 1e-9;
    std::printf("%d passed, %d failed\n", right, !right);
    return !right;
}
