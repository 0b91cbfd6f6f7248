//! Levin's collocation method with a polynomial basis (Iserles, "On the numerical quadrature of
//! highly-oscillating integrals I", 2004, section 4.2; Evans, 1994, equations 9 to 14).
//!
//! If p′ + iω g′ p = f, the integral is p exp(iωg) taken between the ends. The weights solve the
//! transpose of the system that collocates this equation.

use crate::common::error::{Result, fail};
use crate::common::{check, function::Sampler};
use crate::numerics::polynomials::gauss_rules::Recurrence;
use crate::numerics::polynomials::interval::Interval;
use crate::numerics::simd::trig::cis_product;
use crate::{Complex64, Function, Kernel, NodeSet, Rule};

/// Levin's rule on n nodes, at most 64, for the integral of f(x) K(`omega` g(x)) from `a` to `b` > a.
/// `dg` is the derivative of the real phase g.
///
/// If g′ has no zero in the range, the error falls as 1/ω² with [`NodeSet::Lobatto`], and as 1/ω
/// otherwise. For g(x) = x it is the Filon rule on the same nodes. As ω → 0 it loses one degree.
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
    let (local, _) = node_set.rule(Recurrence::legendre(n));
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
    let weights = solve_truncated(rows);
    let weight = |w: &Complex64| kernel.combine(w.re, w.im) * range.half_width();
    Rule::new(
        nodes,
        weights.iter().map(weight).collect(),
        "omega, g and dg",
    )
}

/// Solves an augmented system by elimination with complete pivoting. At low frequency
/// p = exp(−iωg) is nearly a polynomial and gives the equation 0 = 0, which partial pivoting
/// cannot set aside: here the last unknown is then zero.
fn solve_truncated(mut rows: Vec<Vec<Complex64>>) -> Vec<Complex64> {
    let n = rows.len();
    let mut columns: Vec<usize> = (0..n).collect();
    let (mut rank, mut noise) = (0, 0.0);
    for k in 0..n {
        let size = |&(i, j): &(usize, usize)| rows[i][columns[j]].l1_norm();
        let entries = (k..n).flat_map(|i| (k..n).map(move |j| (i, j)));
        let (i, j) = entries
            .max_by(|p, q| size(p).total_cmp(&size(q)))
            .unwrap_or((k, k));
        let largest = size(&(i, j));
        if k == 0 {
            noise = 4.0 * f64::EPSILON * largest;
        }
        if largest <= noise {
            break;
        }
        rows.swap(k, i);
        columns.swap(k, j);
        let (above, below) = rows.split_at_mut(k + 1);
        for row in below {
            let factor = row[columns[k]].fdiv(above[k][columns[k]]);
            row.iter_mut()
                .zip(&above[k])
                .for_each(|(entry, pivot)| *entry -= factor * pivot);
        }
        rank += 1;
    }
    let mut solution = vec![Complex64::ZERO; n];
    for k in (0..rank).rev() {
        let known: Complex64 = columns[k + 1..]
            .iter()
            .map(|&j| rows[k][j] * solution[j])
            .sum();
        solution[columns[k]] = (rows[k][n] - known).fdiv(rows[k][columns[k]]);
    }
    solution
}
