/* The tables of tests/cases, beside GSL and Boost. Each library is asked for the row's absolute
 * tolerance; oscquad then runs again under its default options, against the same runs of the peers.
 * Whatever a peer can reuse between integrals is set up outside the timing. Ratios are geometric
 * means over the rows with a value that both get right.
 * Link: -lgsl -lgslcblas
 */
#include "../tests/cases/rows.h"
#include "short_calls.h"

#include <boost/math/quadrature/ooura_fourier_integrals.hpp>
#include <gsl/gsl_errno.h>
#include <gsl/gsl_integration.h>
#include <gsl/gsl_sf_bessel.h>
#include <optional>
#include <string>
#include <vector>

namespace {

struct Answer {
    bool success = true;
    oq_complex value;
    size_t evals = 0;
};

// The peers take real integrands over upward ranges with a finite start, so a row becomes a sum of
// terms: `weight` times the integral of f(s x) cos or sin(omega g(s x)), with s = `mirror`.
struct Term {
    const table_row *row;
    double (*f)(double);
    bool is_sine;
    double mirror, from, to;
    oq_complex weight;
    size_t evals;

    double amplitude(double x) { return ++evals, f(mirror * x); }
    double bessel(double t) const {
        const int whole = int(row->order);
        if (row->bessel == OQ_BESSEL_SPHERICAL) return gsl_sf_bessel_jl(whole, t);
        return whole == row->order ? jn(whole, t) : gsl_sf_bessel_Jnu(row->order, t);
    }
    double integrand(double x) {
        double angle = row->omega * (row->g ? row->g(mirror * x) : mirror * x);
        if (!std::isnan(row->order)) return amplitude(x) * bessel(angle);
        return amplitude(x) * (is_sine ? sin(angle) : cos(angle));
    }
};

std::vector<Term> terms_of(const table_row &row) {
    const oq_complex i(0, 1);
    const double low = fmin(row.a, row.b), high = fmax(row.a, row.b), direction = row.a < row.b ? 1 : -1;
    std::vector<Term> terms;
    auto add_range = [&](double mirror, double from, double to) {
        for (auto [f, unit] : {std::pair{row.f_re, oq_complex(direction)}, std::pair{row.f_im, direction * i}}) {
            if (f && row.kernel != OQ_SIN) terms.push_back({&row, f, false, mirror, from, to, unit, 0});
            if (f && row.kernel != OQ_COS)
                terms.push_back({&row, f, true, mirror, from, to, row.kernel == OQ_EXP ? i * unit : unit, 0});
        }
    };
    if (std::isinf(low)) add_range(-1, std::isinf(high) ? 0 : -high, INFINITY);
    if (std::isfinite(low) || std::isinf(high)) add_range(1, std::isinf(low) ? 0 : low, high);
    return terms;
}

// QAWO and QAWF for Fourier integrals; QAGS, 61-point QAG or QAGIU for the rest.
class Gsl {
    static constexpr size_t INTERVALS = 10000, CYCLES = 200, DEEPEST = 100;
    static constexpr double QAG_FROM = 100; // the omega past which high order beats extrapolation
    std::vector<Term> terms;
    gsl_integration_workspace *work = gsl_integration_workspace_alloc(INTERVALS);
    gsl_integration_workspace *cycle_work = gsl_integration_workspace_alloc(INTERVALS);
    gsl_integration_qawo_table *table = gsl_integration_qawo_table_alloc(1, 1, GSL_INTEG_COSINE, DEEPEST);

    int integrate(Term &term, double *value) {
        const table_row &row = *term.row;
        double error;
        if (row.g || !std::isnan(row.order) || (row.omega == 0 && std::isinf(term.to))) {
            gsl_function f = {[](double x, void *p) { return static_cast<Term *>(p)->integrand(x); }, &term};
            if (std::isinf(term.to))
                return gsl_integration_qagiu(&f, term.from, row.tol, 0, INTERVALS, work, value, &error);
            if (fabs(row.omega) <= QAG_FROM)
                return gsl_integration_qags(&f, term.from, term.to, row.tol, 0, INTERVALS, work, value, &error);
            return gsl_integration_qag(&f, term.from, term.to, row.tol, 0, INTERVALS, GSL_INTEG_GAUSS61, work,
                                       value, &error);
        }
        gsl_function f = {[](double x, void *p) { return static_cast<Term *>(p)->amplitude(x); }, &term};
        table->omega = term.mirror * row.omega;
        table->sine = term.is_sine ? GSL_INTEG_SINE : GSL_INTEG_COSINE;
        if (std::isinf(term.to))
            return gsl_integration_qawf(&f, term.from, row.tol, CYCLES, work, cycle_work, table, value, &error);
        // All the terms of a finite range share their moments.
        if (&term == &terms.front()) gsl_integration_qawo_table_set_length(table, term.to - term.from);
        return gsl_integration_qawo(&f, term.from, row.tol, 0, INTERVALS, work, table, value, &error);
    }

  public:
    // Every level of the table costs time, so it keeps the fewest that leave the answer unchanged.
    explicit Gsl(const table_row &row) : terms(terms_of(row)) {
        if (row.g || !std::isnan(row.order)) return;
        const Answer deep = (*this)();
        for (table->n = deep.success ? 1 : DEEPEST; table->n < DEEPEST; table->n++)
            if (Answer shallow = (*this)(); shallow.success && shallow.value == deep.value) break;
    }
    Gsl(const Gsl &) = delete;
    ~Gsl() {
        gsl_integration_workspace_free(work);
        gsl_integration_workspace_free(cycle_work);
        gsl_integration_qawo_table_free(table);
    }

    Answer operator()() {
        Answer sum;
        for (Term &term : terms) {
            double value;
            term.evals = 0;
            sum.success &= integrate(term, &value) == GSL_SUCCESS;
            sum.value += term.weight * value, sum.evals += term.evals;
        }
        return sum;
    }
};

// Ooura and Mori's rules, which take a relative tolerance and the range [0, inf).
class Boost {
    std::vector<Term> terms;
    boost::math::quadrature::ooura_fourier_cos<double> cosine;
    boost::math::quadrature::ooura_fourier_sin<double> sine;

    static double relative_goal(const table_row &row) { return fmin(1e-3, row.tol / hypot(row.re, row.im)); }

  public:
    static bool takes(const table_row &row) {
        return !row.g && std::isnan(row.order) && row.omega != 0 && std::isinf(row.b - row.a);
    }
    explicit Boost(const table_row &row)
        : terms(terms_of(row)), cosine(relative_goal(row)), sine(relative_goal(row)) {}

    Answer operator()() {
        Answer sum;
        for (Term &term : terms) {
            const double omega = term.mirror * term.row->omega;
            // The addition theorems move the start to 0.
            const oq_complex shift = std::polar(1.0, omega * term.from) * (term.is_sine ? oq_complex(0, -1) : 1.0);
            double error = 0;
            term.evals = 0;
            auto add = [&](auto &rule, double factor) {
                if (factor == 0) return;
                auto [value, relative] = rule.integrate([&](double t) { return term.amplitude(term.from + t); }, omega);
                sum.value += term.weight * (factor * value), error += fabs(value) * relative;
            };
            add(cosine, shift.real());
            add(sine, -shift.imag());
            sum.success &= error <= 10 * term.row->tol, sum.evals += term.evals;
        }
        return sum;
    }
};

struct Score {
    verdict outcome;
    double evals, seconds;
};
using Column = std::vector<std::optional<Score>>; // by row; empty where a library does not apply

template <class Method> Score score(const table_row &row, bool defaults, Method &&method) {
    const Answer answer = method();
    const verdict outcome = judge(&row, defaults, answer.success, abs(answer.value - oq_complex(row.re, row.im)));
    auto again = [](void *p) { (*static_cast<std::remove_reference_t<Method> *>(p))(); };
    const bool is_timed = outcome == RIGHT && row.expect == EXPECT_VALUE;
    return {outcome, double(answer.evals), is_timed ? time_per_call(again, &method) : 0};
}

Score score_oscquad(const table_row &row, bool defaults) {
    const oq_options options = row_options(&row, defaults);
    return score(row, defaults, [&] {
        oq_result result;
        const bool success = integrate_row(&row, &options, &result) == OQ_OK;
        return Answer{success, result.value, result.evals};
    });
}

// Returns the number that are wrong.
int print_counts(const char *name, const Column &column) {
    int counts[3] = {};
    for (const auto &entry : column)
        if (entry) counts[entry->outcome]++;
    if (counts[RIGHT] + counts[WRONG] + counts[FLAGGED])
        printf("  %-20s %3d right, %2d wrong, %2d flagged\n", name, counts[RIGHT], counts[WRONG], counts[FLAGGED]);
    return counts[WRONG];
}

void print_ratios(const std::string &what, const Column &ours, const Column &theirs, const char *target) {
    double log_time = 0, log_evals = 0, count = 0;
    for (size_t j = 0; j < ours.size(); j++) {
        if (!theirs[j] || theirs[j]->seconds == 0 || ours[j]->seconds == 0) continue;
        log_time += log(theirs[j]->seconds / ours[j]->seconds);
        log_evals += log(theirs[j]->evals / ours[j]->evals);
        count++;
    }
    if (count == 0) return;
    report(("  times faster than " + what).c_str(), exp(log_time / count), target);
    report(("  times fewer evaluations than " + what).c_str(), exp(log_evals / count), "none");
}

// Returns the number of oscquad's answers that are wrong.
int compare(const std::string &table, const char *gsl_target, const char *boost_target) {
    Column asked, by_default, gsl, boost;
    for (const table_row &row : ROWS) {
        if (row.table != table) continue;
        asked.push_back(score_oscquad(row, false));
        by_default.push_back(score_oscquad(row, true));
        gsl.push_back(score(row, false, Gsl(row)));
        boost.push_back(Boost::takes(row) ? std::optional(score(row, false, Boost(row))) : std::nullopt);
    }
    printf("%s.tsv\n", table.c_str());
    int wrong = print_counts("oscquad", asked);
    wrong += print_counts("oscquad, defaults", by_default);
    print_counts("GSL", gsl);
    print_counts("Boost", boost);
    print_ratios("GSL", asked, gsl, gsl_target);
    print_ratios("GSL, with defaults", by_default, gsl, gsl_target);
    print_ratios("Boost", asked, boost, boost_target);
    print_ratios("Boost, with defaults", by_default, boost, boost_target);
    return wrong;
}

} // namespace

int main() {
    gsl_set_error_handler_off();
    int wrong = compare("finite", ">= 3", "none");
    wrong += compare("infinite", ">= 3", ">= 1.5");
    wrong += compare("phase", ">= 10", "none");
    wrong += compare("hankel", ">= 5", "none");
    wrong += compare("reports", "none", "none");
    return wrong > 0;
}
