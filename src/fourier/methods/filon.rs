//! Filon rules: f is replaced by its interpolating polynomial, which is integrated exactly.
//!
//! Iserles, "On the numerical quadrature of highly-oscillating integrals I", section 3. The weights
//! solve (3.3), written for Legendre polynomials, whose moments do not cancel at any frequency.

use super::filon_weight::Weight;
use super::knots::checked_knots;
use crate::common::check;
use crate::common::error::{Result, fail, require};
use crate::numerics::linear::lu::Lu;
use crate::numerics::polynomials::gauss_legendre::legendre_polynomials;
use crate::numerics::polynomials::interval::Interval;
use crate::numerics::polynomials::node_set::MAX_POINTS;
use crate::{Complex64, Function, Kernel, NodeSet, Rule};

/// The nodes of a Filon rule: at most 64.
#[derive(Debug, Clone, Copy, PartialEq)]
#[non_exhaustive]
pub enum FilonNodes<'a> {
    /// This many nodes of the set, for the rule's weight function.
    Set(NodeSet, usize),
    /// Increasing abscissae in [a, b]. More than about 20 must crowd towards the ends, or the
    /// weights are huge.
    Given(&'a [f64]),
}

/// The Filon rule for the integral of f(x) K(ω x) from a to b > a.
///
/// With n nodes it is exact, at every ω, when f is a polynomial of degree less than n.
///
/// ```
/// use oscquad::{Kernel, NodeSet};
/// use oscquad::fourier::methods::{FilonNodes, filon_rule};
/// use std::f64::consts::PI;
/// let nodes = FilonNodes::Set(NodeSet::Lobatto, 3);
/// let rule = filon_rule(0.0, 1.0, 3.0 * PI, Kernel::Cos, nodes)?;
/// // The integral of x² cos 3πx over [0, 1].
/// assert!((rule.integrate(|x: f64| x * x)?.value.re + 2.0 / (9.0 * PI * PI)).abs() < 1e-14);
/// # Ok::<(), oscquad::Error>(())
/// ```
///
/// # Errors
///
/// - [`InvalidArgument`](crate::Error::InvalidArgument) if an argument is outside its range, or given
///   nodes do not increase within [a, b].
/// - [`TooLarge`](crate::Error::TooLarge) if there are more than 64 nodes.
/// - [`NotFinite`](crate::Error::NotFinite) if a given node is NaN or infinite.
pub fn filon_rule(a: f64, b: f64, omega: f64, kernel: Kernel, nodes: FilonNodes) -> Result<Rule> {
    build(None, a, b, omega, kernel, nodes)
}

/// The Filon rule for the integral of f(x) w(x) K(ω x) from a to b > a, where w is `weight`.
///
/// The weight function is real, bounded, and smooth inside the range. Unless the nodes are given it
/// must not be negative, and they are its own Gauss, Radau or Lobatto nodes.
///
/// ```
/// use oscquad::{Kernel, NodeSet};
/// use oscquad::fourier::methods::{FilonNodes, weighted_filon_rule};
/// use std::f64::consts::PI;
/// let nodes = FilonNodes::Set(NodeSet::Gauss, 2);
/// let rule = weighted_filon_rule(|x: f64| x, 0.0, 1.0, 3.0 * PI, Kernel::Cos, nodes)?;
/// // The integral of x² cos 3πx over [0, 1].
/// assert!((rule.integrate(|x: f64| x)?.value.re + 2.0 / (9.0 * PI * PI)).abs() < 1e-14);
/// # Ok::<(), oscquad::Error>(())
/// ```
///
/// # Errors
///
/// Those of [`filon_rule`], and any that `weight` returns. A `weight` is refused if it is not finite,
/// complex, too rough to resolve, or negative or too near zero to fix the nodes.
pub fn weighted_filon_rule(
    mut weight: impl Function,
    a: f64,
    b: f64,
    omega: f64,
    kernel: Kernel,
    nodes: FilonNodes,
) -> Result<Rule> {
    build(Some(&mut weight), a, b, omega, kernel, nodes)
}

fn build(
    weight: Option<&mut dyn Function>,
    a: f64,
    b: f64,
    omega: f64,
    kernel: Kernel,
    nodes: FilonNodes,
) -> Result<Rule> {
    let range = Interval::checked(a, b)?;
    check::finite("omega", omega)?;
    let resolve = |count: usize| weight.map(|w| Weight::resolve(w, range, count)).transpose();
    let (nodes, weight) = match nodes {
        FilonNodes::Set(set, n) => {
            set.check_count("n", n)?;
            let weight = resolve(2 * n)?;
            (nodes_of_set(set, n, range, weight.as_ref())?, weight)
        }
        FilonNodes::Given(x) => (given_nodes(x, range)?, resolve(x.len())?),
    };

    let n = nodes.len();
    let mut moments = vec![Complex64::ZERO; n.max(2)];
    match weight {
        Some(weight) => weight.moments(omega, &mut moments),
        None => range.moments(omega, &mut moments),
    }
    let columns = nodes
        .iter()
        .flat_map(|&x| legendre_polynomials(range.local(x)).take(n));
    let (cos, sin) = (
        moments[..n].iter().map(|m| m.re),
        moments[..n].iter().map(|m| m.im),
    );
    let mut sides: Vec<f64> = cos.chain(sin).collect();
    Lu::new(columns.collect(), n)?.solve(&mut sides);
    let weights = (0..n).map(|j| kernel.combine(sides[j], sides[n + j]));
    Rule::new(nodes, weights.collect(), "a, b, omega and the nodes")
}

fn nodes_of_set(
    set: NodeSet,
    n: usize,
    range: Interval,
    weight: Option<&Weight>,
) -> Result<Vec<f64>> {
    let rule = match weight {
        None => Some(set.plain_rule(n)),
        Some(weight) => set.rule_from_moments(&weight.positive_moments(2 * n)?),
    };
    let Some((local, _)) = rule else {
        fail!(
            InvalidArgument,
            "weight is too near zero over too much of the range to fix n = {n} nodes: \
             take fewer, or a shorter range, or give the nodes"
        );
    };
    let nodes: Vec<f64> = local.into_iter().map(|t| range.at(t)).collect();
    require!(
        nodes.is_sorted_by(|left, right| left < right),
        "a = {:?} and b = {:?} are too close for n = {n} distinct nodes",
        range.a,
        range.b
    );
    Ok(nodes)
}

fn given_nodes(x: &[f64], Interval { a, b }: Interval) -> Result<Vec<f64>> {
    check::count("n", x.len(), 1, MAX_POINTS)?;
    let nodes = checked_knots(x, 1)?;
    let (first, last) = (x[0], x[x.len() - 1]);
    require!(
        a <= first && last <= b,
        "x runs from {first:?} to {last:?}, but must lie between a = {a:?} and b = {b:?}"
    );
    Ok(nodes)
}
