//! The Gauss, Radau and Lobatto nodes on which the rules of Filon, Zamfirescu and Levin stand.

use crate::common::{check, error::Result};
use crate::numerics::polynomials::gauss_legendre::gauss_legendre;
use crate::numerics::polynomials::gauss_rules::Recurrence;

/// The most nodes on one polynomial. A rule of this degree is tested to be exact.
pub(crate) const MAX_POINTS: usize = 64;

/// Which ends of the range are nodes. The other nodes give the highest order at ω = 0.
///
/// The error falls as 1/ω² if each end is a node or a zero of the weight function, and otherwise
/// as 1/ω.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
#[non_exhaustive]
pub enum NodeSet {
    /// Neither end: order 2n.
    Gauss,
    /// The end a: order 2n − 1.
    RadauLeft,
    /// The end b: order 2n − 1.
    RadauRight,
    /// Both ends: order 2n − 2.
    Lobatto,
}

impl NodeSet {
    pub(crate) fn check_count(self, name: &str, n: usize) -> Result<()> {
        check::count(name, n, 1 + usize::from(self == Self::Lobatto), MAX_POINTS)
    }

    /// Nodes in [−1, 1] and weights, for the weight function that has this recurrence.
    pub(crate) fn rule(self, recurrence: Recurrence) -> (Vec<f64>, Vec<f64>) {
        match self {
            Self::Gauss => recurrence.gauss(),
            Self::RadauLeft => recurrence.radau(-1.0),
            Self::RadauRight => recurrence.radau(1.0),
            Self::Lobatto => recurrence.lobatto(),
        }
    }

    /// The same for the weight 1.
    pub(crate) fn plain_rule(self, n: usize) -> (Vec<f64>, Vec<f64>) {
        match self {
            Self::Gauss => gauss_legendre(n),
            _ => self.rule(Recurrence::legendre(n)),
        }
    }

    /// The same from 2n Legendre moments, unless rounding has made them those of no positive weight.
    pub(crate) fn rule_from_moments(self, moments: &[f64]) -> Option<(Vec<f64>, Vec<f64>)> {
        let (nodes, weights) = self.rule(Recurrence::from_legendre_moments(moments)?);
        nodes
            .iter()
            .all(|t| t.abs() <= 1.0)
            .then_some((nodes, weights))
    }
}
