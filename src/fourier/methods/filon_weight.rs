//! The moments of a Filon rule's weight function w: integrals of P_k(t) w(x) exp(i ω x).
//!
//! The range is bisected until w is a polynomial on each panel. So is P_k w, which a Filon rule on
//! the panel's Gauss nodes then integrates exactly, at a cost that does not depend on ω.

use crate::common::error::{Result, fail, require};
use crate::common::function::Sampler;
use crate::numerics::polynomials::gauss_legendre::{gauss_legendre, legendre_polynomials};
use crate::numerics::polynomials::interval::Interval;
use crate::{Complex64, Function};

/// The degree of w on a panel. Each has this many nodes more than there are moments.
const DEGREE: usize = 32;
/// So many of w's last coefficients must be negligible: enough that they do not vanish by chance.
const TAIL: usize = 8;
/// A moment this small beside the integral of |w| is rounding.
const NEGLIGIBLE: f64 = 4e-15;
/// Enough for a thousand oscillations, or a root singularity at each end.
const MAX_PANELS: usize = 2048;

/// A weight function, sampled at the Gauss nodes of the panels that resolve it.
pub(super) struct Weight {
    range: Interval,
    gauss_nodes: Vec<f64>,
    /// Each panel, with w times the Gauss weight at each node.
    panels: Vec<(Interval, Vec<f64>)>,
}

/// Σ `terms[j]` P_k(`nodes[j]`), for each k below `count`.
fn legendre_sums(nodes: &[f64], terms: &[f64], count: usize) -> Vec<f64> {
    let mut sums = vec![0.0; count];
    for (&t, term) in nodes.iter().zip(terms) {
        sums.iter_mut()
            .zip(legendre_polynomials(t))
            .for_each(|(sum, p)| *sum += term * p);
    }
    sums
}

impl Weight {
    /// Samples w finely enough for `count` moments.
    pub(super) fn resolve(w: &mut dyn Function, range: Interval, count: usize) -> Result<Self> {
        let mut w = Sampler::new("weight", w);
        let (gauss_nodes, gauss_weights) = gauss_legendre(DEGREE + count);
        let (mut pending, mut panels, mut mass) = (vec![range], Vec::new(), 0.0_f64);
        while let Some(panel) = pending.pop() {
            let x: Vec<f64> = gauss_nodes.iter().map(|&t| panel.at(t)).collect();
            let mut terms = w.real_values(&x)?;
            terms
                .iter_mut()
                .zip(&gauss_weights)
                .for_each(|(term, weight)| *term *= weight);
            let share = panel.half_width() / range.half_width();
            mass = mass.max(share * terms.iter().map(|term| term.abs()).sum::<f64>());
            let sums = legendre_sums(&gauss_nodes, &terms, DEGREE);
            let middle = panel.at(0.0);
            if sums[DEGREE - TAIL..]
                .iter()
                .all(|sum| share * sum.abs() <= NEGLIGIBLE * mass)
            {
                panels.push((panel, terms));
            } else if panels.len() + pending.len() < MAX_PANELS {
                pending.extend([
                    Interval { a: middle, ..panel },
                    Interval { b: middle, ..panel },
                ]);
            } else {
                fail!(
                    InvalidArgument,
                    "weight is too rough near x = {middle:?}: {MAX_PANELS} panels do not resolve it"
                );
            }
        }
        Ok(Self {
            range,
            gauss_nodes,
            panels,
        })
    }

    /// Sets `moments[k]` to the integral of P_k(t) w(x) exp(i ω x) over the range.
    pub(super) fn moments(&self, omega: f64, moments: &mut [Complex64]) {
        moments.fill(Complex64::ZERO);
        let mut kernel_series = vec![Complex64::ZERO; self.gauss_nodes.len()];
        for (panel, terms) in &self.panels {
            panel.moments(omega, &mut kernel_series);
            (0..)
                .zip(&mut kernel_series)
                .for_each(|(k, c)| *c *= f64::from(k) + 0.5);
            let local = Interval {
                a: self.range.local(panel.a),
                b: self.range.local(panel.b),
            };
            for (&t, term) in self.gauss_nodes.iter().zip(terms) {
                let series = kernel_series.iter().zip(legendre_polynomials(t));
                let weight = series.map(|(c, p)| c * p).sum::<Complex64>() * term;
                for (moment, p) in moments.iter_mut().zip(legendre_polynomials(local.at(t))) {
                    *moment += weight * p;
                }
            }
        }
    }

    /// The moments at ω = 0, scaled so that the first is 1, of a weight that is nowhere negative.
    pub(super) fn positive_moments(&self, count: usize) -> Result<Vec<f64>> {
        for (panel, terms) in &self.panels {
            if let Some(j) = terms.iter().position(|&term| term < 0.0) {
                let x = panel.at(self.gauss_nodes[j]);
                fail!(
                    InvalidArgument,
                    "weight({x:?}) is negative, so the nodes must be given"
                );
            }
        }
        let mut moments = vec![Complex64::ZERO; count];
        self.moments(0.0, &mut moments);
        let mass = moments[0].re;
        require!(
            mass.is_normal(),
            "the integral of weight, {mass:?}, must be positive and finite"
        );
        Ok(moments.iter().map(|moment| moment.re / mass).collect())
    }
}
