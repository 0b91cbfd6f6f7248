// dftcor and dftint for programs written to the C++ editions of Numerical Recipes, which take
// doubles, a vector, and results by reference. A bad argument gives NaN, and oq_last_error() says why.
#ifndef OSCQUAD_CLASSIC_HPP
#define OSCQUAD_CLASSIC_HPP

#include <exception>
#include <limits>
#include <oscquad.h>

// `endpts` is any vector with size() and operator[], indexed from 0 to 7.
template <class Vector>
void dftcor(double w, double delta, double a, double b, const Vector &endpts, double &corre, double &corim,
            double &corfac) {
    const bool has_eight = endpts.size() >= 8;
    double ends[8] = {};
    for (int j = 0; has_eight && j < 8; j++) ends[j] = endpts[j];
    oq_dftcor(w, delta, a, b, has_eight ? ends : nullptr, &corre, &corim, &corfac);
}

// What `func` throws is thrown again once the library has returned.
template <class Function>
void dftint(Function &&func, double a, double b, double w, double &cosint, double &sinint) {
    struct Call {
        Function &func;
        std::exception_ptr thrown;

        static double at(double x, void *ctx) {
            Call &call = *static_cast<Call *>(ctx);
            try {
                if (!call.thrown) return call.func(x);
            } catch (...) {
                call.thrown = std::current_exception();
            }
            return std::numeric_limits<double>::quiet_NaN();
        }
    } call = {func, nullptr};
    oq_dftint(Call::at, &call, a, b, w, &cosint, &sinint);
    if (call.thrown) std::rethrow_exception(call.thrown);
}

#endif
