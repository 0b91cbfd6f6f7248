/* A valid call of every export, and what the header allows for each argument.
 *
 * A word describes one parameter, or as `.name` or `parameter.name` one field of a struct:
 *     name=5        its value; the first element of an array; NULL for a pointer
 *     name:2..64    the range of an integer; without it, a size_t may be up to 2^32
 *     name(n)       the length of an array, as a number or as the name of another argument
 * and may end with marks:
 *     ?             a pointer may be NULL, and a number infinite
 *     !             an integer out of range may give OQ_INVALID_ARGUMENT or OQ_TOO_LARGE
 *     ~             any value will do
 * What a baseline does not describe comes from COMMON. */
#ifndef BASELINES_H
#define BASELINES_H

typedef struct {
    const char *function, *words;
} Baseline;

static const char COMMON[] =
    "a=0 b=1 omega=20 w=20 kernel=0:0..2 node_set=3:0..4 map=0:0..1 formula=1:0..2 nodes(n) weights(n) "
    "damping=0.5 phase=0.5 hyperbolic=0~ symmetric=0~ shift=0 alpha=1.5 beta=1 t0=0 y0=1 dy0=0 "
    "below=4:0..2097152 above=4:0..2097152 y(n) dy(n)? values(n) errors(n)? density(n) u(n) z=0.1(n) "
    "k_re=0 k_im=0 method=2:1..6 iterations? last_d? "
    "options? .size~ .abs_tol=0 .rel_tol=1e-4 .max_evals=3000:1.. .threads=1:0.. .progress? "
    ".min_evals=0:0..3000! .noise=0 .strict=0~ "
    ".breaks=0.25(n_breaks) .n_breaks=0:0..4194304 .real=NULL .closed=1~ .corners=0.5(n_corners) "
    ".n_corners=0:0..1048576";

#define KNOTS "n=5:2..4194304 x=NULL"
#define GIVEN_KNOTS "a=0~ b=1~ x=0.1(n)? "
#define DESCENT "n_saddles=0:0..1024 saddles=0.5(n_saddles) saddle_rule=0:0..1 points=2:1..64"
#define HALF_CYCLES "points=2:1..4194304 half_cycles=4:1..2097152 averagings=2:0..3! "
#define MESH "n=8:2..8192 "
#define SAMPLES "order=4:0..8 samples.n=8:4..1073741824 "

static const Baseline BASELINES[] = {
    {"dftcor", "delta=0.1 endpts=1(9)"},
    {"dftcor_", "w=20 delta=0.1 a=0 b=1 endpts=1(8)"},
    {"dftint", ""},
    {"dftint_", "a=0 b=1 w=20"},
    {"oq_status_name", "status=0~"},
    {"oq_last_error", ""},
    {"oq_version", ""},
    {"oq_instruction_set", ""},
    {"oq_options_init", "options size=72:8..4096!"},

    {"oq_fourier", "a=0? b=1? .n_breaks=1:0..4194304"},
    {"oq_oscillatory", "a=0? b=1?"},
    {"oq_spectrum_from_function", "a=0? b=1?"},
    {"oq_spectrum_from_samples", SAMPLES "samples.real=1(n) .values=NULL .x=NULL .a=0 .b=1"},
    {"oq_spectrum_from_samples", SAMPLES "samples.values=1(n) .x=0(n)? .a=0~ .b=1~"},
    {"oq_spectrum_at", "spectrum=0 n=3 omega=1(n)"},
    {"oq_spectrum_at", "spectrum=1 n=3 omega=1(n)"},
    {"oq_spectrum_at", "spectrum=2 n=3 omega=1(n)"},
    {"oq_spectrum_grid", "spectrum=0 n=3 omega0=1 step=2"},
    {"oq_spectrum_grid", "spectrum=1 n=3 omega0=1 step=2"},
    {"oq_spectrum_grid", "spectrum=2 n=3 omega0=1 step=2"},
    {"oq_spectrum_free", "spectrum=NULL"},
    {"oq_dftcor", "delta=0.1 endpts=1(8)"},
    {"oq_dftint", "a=0? b=1?"},
    {"oq_dftint_reset", ""},
    {"oq_ode_solve", "n=2:0..100000000 t=0.5(n)"},
    {"oq_ode_magnus", "h=0.5 order=4:4..6 n=2:0..100000000"},

    {"oq_boundary_new", "n_curves=1:1..8192 .n_corners=1:0..1048576"},
    {"oq_boundary_solve", ""},
    {"oq_boundary_capacity", ""},
    {"oq_boundary_free", "boundary=NULL"},
    {"oq_solution_at", "solution=0 n=2 ux(n)? uy(n)?"},
    {"oq_solution_at", "solution=1 n=2 ux(n)? uy(n)?"},
    {"oq_solution_at_infinity", ""},
    {"oq_solution_density", "curve=0:0..0! n=2 t=0.5(n)"},
    {"oq_solution_charge", "curve=0:0..0!"},
    {"oq_solution_end_coefficients", "curve=0:0..0! coefficients(2)"},
    {"oq_solution_far_field", "solution=1 n=2 angles=1(n)"},
    {"oq_solution_error", ""},
    {"oq_solution_unknowns", ""},
    {"oq_solution_iterations", "iterations"},
    {"oq_solution_free", "solution=NULL"},
    {"oq_log_sum", "n_sources=3:0..100000000 sources=0(n_sources) charges=1(n_sources) n_targets=2:0..1000000000 "
                   "targets=2(n_targets) u(n_targets) ux(n_targets)? uy(n_targets)?"},

    {"oq_filon", "weight? n=3:2..64 x=NULL"},
    {"oq_filon", "weight=NULL node_set=4:0..4 n=3:1..64 x=0.1(n)"},
    {"oq_filon_rule", "weight? n=3:2..64 x=NULL"},
    {"oq_filon_rule", "weight=NULL node_set=4:0..4 n=3:1..64 x=0.1(n)"},
    {"oq_zamfirescu", "node_set=0:0..3 points=2:1..64"},
    {"oq_zamfirescu_rule", "node_set=0:0..3 points=2:1..64 n=6:6..6!"},
    {"oq_blended_parabola", KNOTS},
    {"oq_blended_parabola", GIVEN_KNOTS KNOTS},
    {"oq_blended_parabola_rule", KNOTS},
    {"oq_blended_parabola_rule", GIVEN_KNOTS KNOTS},
    {"oq_blended_parabola_auto", ""},
    {"oq_simpson", "n=5:3..4194304 x=NULL"},
    {"oq_simpson", GIVEN_KNOTS "hyperbolic=1~ n=5:3..4194304"},
    {"oq_simpson_rule", "n=5:3..4194304 x=NULL"},
    {"oq_simpson_rule", GIVEN_KNOTS "hyperbolic=1~ n=5:3..4194304"},
    {"oq_leibniz_derivative", "x=1 h=0.1"},
    {"oq_leibniz_nth_derivative", "x=1 h=0.1 order=3:0..4! points=5:5..21!"},
    {"oq_half_cycle_auto", "omega=2 kernel=1:0..2 points? half_cycles? averagings?"},
    {"oq_half_cycle", HALF_CYCLES},
    {"oq_half_cycle_rule", HALF_CYCLES "n=15:15..15!"},
    {"oq_sinc", "h=0.5 euler_terms=0:0..1000"},
    {"oq_sinc_rule", "h=0.5 euler_terms=0:0..1000 n=9:9..9!"},
    {"oq_sinc_grid", "digits=6 strip=1 power=1 decay=1"},
    {"oq_sinc_grid", "digits=6 strip=1 power=1 decay=0"},
    {"oq_sinc_cutoff", "omega=3.141592653589793 h=1 euler_terms=4:0..1000 share=1 above"},
    {"oq_sinc_auto", "omega=2 kernel=1:0..2 h? below? above? euler_terms?"},
    {"oq_double_exponential_estimate", "h=0.5 bound=1 pole_re=-1 pole_im=1 residue=0.5"},
    {"oq_double_exponential", "h=0.5"},
    {"oq_double_exponential_rule", "h=0.5 n=18:18..18!"},
    {"oq_double_exponential_grid", "angle=1 above=8:1..2097152"},
    {"oq_double_exponential_auto", "omega=2 kernel=1:0..2 pilot=10:1..1000 stretch=1.2 retries=8:0..32 h? above?"},
    {"oq_trapezoid", "f2 f4? a=-6? b=6? h=0.5"},
    {"oq_trapezoid_auto", "a=-6? b=6? h=0.5"},
    {"oq_coupled_gauss", "points=2:1..100"},
    {"oq_coupled_gauss_rule", "points=2:1..100 n=6:6..6!"},
    {"oq_composite_gauss", "kernel=1:1..2 n=2:1..96"},
    {"oq_composite_gauss_rule", "kernel=1:1..2 n=2:1..96"},
    {"oq_composite_asymptotic", "kernel=1:1..2 points=4:1..24 mean_points=2:0..1024"},
    {"oq_composite_asymptotic_rule", "kernel=1:1..2 points=4:1..24 mean_points=2:0..1024 n=6:6..6!"},
    {"oq_evans", "formula=1:0..3 panels=2:1..2097152"},
    {"oq_evans_rule", "formula=1:0..3 panels=2:1..2097152 n=5:5..5!"},
    {"oq_levin", "node_set=3:0..3 n=3:2..64"},
    {"oq_levin_rule", "node_set=3:0..3 n=3:2..64"},
    {"oq_steepest_descent", DESCENT},
    {"oq_steepest_descent_rule", DESCENT " n=4:4..4!"},
    {"oq_cubic_phase", "c=0.1 points=2:2..40"},
    {"oq_cubic_phase_rule", "c=0.1 points=2:2..40 n=6:6..6!"},
    {"oq_uniform_saddle_rule", "delta=1 n=2:1..40"},

    {"oq_layer_density", "n=2 x=0.1(n)"},
    {"oq_layer_potential", "n=2"},
    {"oq_layer_constant", ""},
    {"oq_layer_extrapolate", "coarse=0 fine=1 order=3"},
    {"oq_layer_estimate", "coarse=0 fine=1 order=3 n=2 errors(n)"},
    {"oq_layer_free", "layer=NULL"},
    {"oq_sloan_burn_solve", MESH "smooth_kernel? order=2:0..32! n_points=1:0..64 points=0.25(n_points) weights=1(n_points)"},
    {"oq_bialecki_yan_solve", MESH},
    {"oq_mclean_solve", MESH},
    {"oq_mclean_solve_modified", MESH "reach=1:0.."},
    {"oq_reichel_yan_solve", MESH "smooth_kernel? beta=-1 a_plus=1 a_minus=1 a_zero=1 d=0:0..4! w(n)"},
    {"oq_reichel_yan_solve_laplace", MESH "d=0:0..4!"},
    {"oq_atkinson_sloan_solve", ".closed=0~ n=4:1..8192 q=0:0..1048576 bounded=0~"},
    {"oq_atkinson_sloan_capacity", ".closed=0~ n=4:1..8192"},
    {"oq_dominguez_solve", MESH ".closed=0~ k_re=1 degree=1:-1..7 epsilon=0.2"},

#include "baselines/hankel.h"
#include "baselines/tables.h"
#include "baselines/edges.h"
#include "baselines/ode.h"
#include "baselines/principal.h"
#include "baselines/vectors.h"
};

#endif
