//! Levin's collocation method with a polynomial basis (Iserles, "On the numerical quadrature of
//! highly-oscillating integrals I", 2004, section 4.2; Evans, 1994, equations 9 to 14).
//!
//! If p′ + iω g′ p = f, the integral is p exp(iωg) taken between the ends. The weights solve the
//! transpose of the system that collocates this equation.
//!
//! At low frequency p = exp(−iωg) is nearly a polynomial and gives the equation 0 = 0, so the system
//! leaves one direction of the weights open. There they are those that integrate f's interpolant
//! exactly, as Levin's own do for g(x) = x.

use crate::common::error::{Result, fail};
use crate::common::{check, function::Sampler};
use crate::numerics::polynomials::gauss_legendre::gauss_legendre;
use crate::numerics::polynomials::interval::Interval;
use crate::numerics::simd::trig::cis_product;
use crate::{Complex64, Function, Kernel, NodeSet, Rule};
use faer::Mat;

/// The system can be nearly singular only if exp(iωg) turns by fewer radians in half the range than
/// there are nodes, and this many more.
const LOW_FREQUENCY: f64 = 8.0;

/// A pivot under this share of the largest would leave fewer than half the digits in its direction.
const SMALL_PIVOT: f64 = 1e-7;

/// Weights sum to about 2. A correction this large comes from a vanishing pivot, not from f.
const WILD_CORRECTION: f64 = 1.0;

/// Levin's rule on n nodes, at most 64, for the integral of f(x) K(`omega` g(x)) from `a` to `b` > a.
/// `dg` is the derivative of the real phase g.
///
/// If g′ has no zero in the range, the error falls as 1/ω² with [`NodeSet::Lobatto`], and as 1/ω
/// otherwise. For g(x) = x it is the Filon rule on the same nodes. That holds down to ω = 0.
///
/// ```
/// use oscquad::{Kernel, NodeSet};
/// use oscquad::phase::methods::levin_rule;
/// // The integral of 2x cos(50 x²) over [1, 2].
/// let exact = (200.0_f64.sin() - 50.0_f64.sin()) / 50.0;
/// let (g, dg) = (|x: f64| x * x, |x: f64| 2.0 * x);
/// let rule = levin_rule(g, dg, 1.0, 2.0, 50.0, Kernel::Cos, NodeSet::Lobatto, 6)?;
/// assert!((rule.integrate(|x: f64| 2.0 * x)?.value.re - exact).abs() < 1e-13);
/// # Ok::<(), oscquad::Error>(())
/// ```
///
/// # Errors
///
/// - [`InvalidArgument`](crate::Error::InvalidArgument) if an argument is outside its range, g or
///   `dg` is complex, or ω times either overflows.
/// - [`TooLarge`](crate::Error::TooLarge) if n is over 64.
/// - [`NotFinite`](crate::Error::NotFinite) if a value of g or `dg` is NaN or infinite.
/// - Any error that either returns.
#[allow(clippy::too_many_arguments)]
pub fn levin_rule(
    mut g: impl Function,
    mut dg: impl Function,
    a: f64,
    b: f64,
    omega: f64,
    kernel: Kernel,
    node_set: NodeSet,
    n: usize,
) -> Result<Rule> {
    let phase = [Sampler::new("g", &mut g), Sampler::new("dg", &mut dg)];
    build(phase, Interval::checked(a, b)?, omega, kernel, node_set, n)
}

fn build(
    [mut g, mut dg]: [Sampler; 2],
    range: Interval,
    omega: f64,
    kernel: Kernel,
    node_set: NodeSet,
    n: usize,
) -> Result<Rule> {
    check::finite("omega", omega)?;
    node_set.check_count("n", n)?;
    let (local, _) = node_set.plain_rule(n);
    let nodes: Vec<f64> = local.iter().map(|&t| range.at(t)).collect();
    let (ends, slopes) = (g.real_values(&[range.a, range.b])?, dg.real_values(&nodes)?);
    let [left, right] = [0, 1].map(|j| cis_product(omega, ends[j]));

    // Row k: the rule is exact for the f that p = T_k gives. Its last entry is that integral.
    let mut rows = vec![vec![Complex64::ZERO; n + 1]; n];
    for (j, &t) in local.iter().enumerate() {
        let rate = omega * slopes[j] * range.half_width();
        // T_k and its derivative, starting from T_−1 = t.
        let (mut previous, mut current) = ((t, 1.0), (1.0, 0.0));
        for row in &mut rows {
            row[j] = Complex64::new(current.1, rate * current.0);
            let slope = 2.0 * (current.0 + t * current.1) - previous.1;
            (previous, current) = (current, (2.0 * t * current.0 - previous.0, slope));
        }
    }
    for (k, row) in rows.iter_mut().enumerate() {
        row[n] = if k % 2 == 0 {
            right - left
        } else {
            right + left
        };
    }
    if !rows.iter().flatten().all(|entry| entry.is_finite()) {
        fail!(InvalidArgument, "omega = {omega:?} times g or dg overflows");
    }
    let fastest = slopes.iter().fold(0.0, |most, slope| slope.abs().max(most));
    let turn = omega.abs() * fastest * range.half_width();
    let guess = (turn <= n as f64 + LOW_FREQUENCY)
        .then(|| interpolatory_weights(&mut g, range, omega, &local, turn))
        .transpose()?;
    // The rounding of a row's product with the weights, and of the phase at the ends.
    let phase = omega.abs() * ends[0].abs().max(ends[1].abs());
    let noise = 16.0 * f64::EPSILON * ((n * n) as f64 + turn) * (1.0 + phase);
    let weights = solve(&rows, guess, noise);
    let weight = |w: &Complex64| kernel.combine(w.re, w.im) * range.half_width();
    Rule::new(
        nodes,
        weights.iter().map(weight).collect(),
        "omega, g and dg",
    )
}

/// The integrals of the nodes' Lagrange polynomials times exp(iωg), in the local variable. The phase
/// turns by at most `turn` radians in half the range.
fn interpolatory_weights(
    g: &mut Sampler,
    range: Interval,
    omega: f64,
    nodes: &[f64],
    turn: f64,
) -> Result<Vec<Complex64>> {
    const SPARE_NODES: usize = 24;
    let (t, w) = gauss_legendre(nodes.len() + turn as usize + SPARE_NODES);
    let phases = g.real_values(&t.iter().map(|&t| range.at(t)).collect::<Vec<_>>())?;
    let waves: Vec<_> = phases
        .iter()
        .zip(w)
        .map(|(&g, w)| cis_product(omega, g) * w)
        .collect();
    let lagrange = |node: f64, t: f64| -> f64 {
        let others = nodes.iter().filter(|&&other| other != node);
        others.map(|other| (t - other) / (node - other)).product()
    };
    let weight = |&node: &f64| {
        t.iter()
            .zip(&waves)
            .map(|(&t, wave)| wave * lagrange(node, t))
            .sum()
    };
    Ok(nodes.iter().map(weight).collect())
}

/// Solves an augmented system, as a correction to `guess` if there is one. Complete pivoting puts the
/// direction that is nearly open last, where it can be left as guessed.
fn solve(rows: &[Vec<Complex64>], guess: Option<Vec<Complex64>>, noise: f64) -> Vec<Complex64> {
    let n = rows.len();
    let is_guessed = guess.is_some();
    let mut weights = guess.unwrap_or_else(|| vec![Complex64::ZERO; n]);
    // faer compares the squares of entries, which must not overflow.
    let entries = rows.iter().flat_map(|row| &row[..n]);
    let scale = entries.fold(1.0, |most, entry| entry.l1_norm().max(most));
    let factors = Mat::from_fn(n, n, |i, j| rows[i][j] / scale).full_piv_lu();
    let (lower, upper) = (factors.L(), factors.U());
    let (row_order, column_order) = (factors.P().arrays().0, factors.Q().arrays().0);

    let mut side = vec![Complex64::ZERO; n];
    for k in 0..n {
        let row = &rows[row_order[k]];
        let reached: Complex64 = row.iter().zip(&weights).map(|(entry, w)| entry * w).sum();
        let known: Complex64 = (0..k).map(|j| lower[(k, j)] * side[j]).sum();
        side[k] = (row[n] - reached) / scale - known;
    }
    let pivot = |k: usize| upper[(k, k)].l1_norm();
    let least = if is_guessed {
        SMALL_PIVOT
    } else {
        4.0 * f64::EPSILON
    };
    let mut rank = (0..n).take_while(|&k| pivot(k) > least * pivot(0)).count();
    let last = side[n - 1].l1_norm();
    if is_guessed && (last * scale <= noise || last > WILD_CORRECTION * pivot(n - 1)) {
        rank = rank.min(n - 1);
    }
    for k in (0..rank).rev() {
        let known: Complex64 = (k + 1..rank).map(|j| upper[(k, j)] * side[j]).sum();
        side[k] = (side[k] - known).fdiv(upper[(k, k)]);
        weights[column_order[k]] += side[k];
    }
    weights
}
