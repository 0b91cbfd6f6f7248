//! The fundamental solutions of Laplace's and Helmholtz's equations, times 2π.

use crate::Complex64;
use crate::numerics::special::hankel::Hankel;
use std::f64::consts::FRAC_PI_2;
use std::sync::Arc;

#[derive(Debug, Clone)]
pub(super) enum Green {
    /// log(ω / r), by log ω.
    Laplace(f64),
    /// (iπ/2) H₀⁽¹⁾(k r), by k.
    Helmholtz(Complex64, Arc<Hankel>),
}

impl Green {
    /// log(1 / r).
    pub(super) const LOGARITHM: Self = Self::Laplace(0.0);

    pub(super) fn helmholtz(k: Complex64) -> Self {
        Self::Helmholtz(k, Arc::new(Hankel::new(k)))
    }

    /// Sets `values[j]` to the value at the distance `r[j]`.
    pub(super) fn fill(&self, r: &[f64], values: &mut [Complex64]) {
        match self {
            Self::Laplace(log_omega) => {
                values
                    .iter_mut()
                    .zip(r)
                    .for_each(|(value, r)| *value = (log_omega - r.ln()).into());
            }
            Self::Helmholtz(_, hankel) => {
                hankel.fill(r, [values]);
                values
                    .iter_mut()
                    .for_each(|value| *value *= Complex64::new(0.0, FRAC_PI_2));
            }
        }
    }
}

impl PartialEq for Green {
    fn eq(&self, other: &Self) -> bool {
        match (self, other) {
            (Self::Laplace(a), Self::Laplace(b)) => a == b,
            (Self::Helmholtz(a, _), Self::Helmholtz(b, _)) => a == b,
            _ => false,
        }
    }
}
