//! The choice of a Bessel kernel.

use super::error::{Result, require};

/// The highest order. The cost of a value grows with it, and so does its rounding error.
const MAX_ORDER: u32 = 1000;

/// The kernel B(t) of a Hankel transform.
#[derive(Debug, Clone, Copy, PartialEq)]
#[non_exhaustive]
pub enum Bessel {
    /// J, of a real order above −1 and at most 1000.
    J(f64),
    /// The spherical j, of an order up to 1000.
    Spherical(u32),
}

impl Bessel {
    /// j, of an order that C gives as a double.
    pub(crate) fn spherical(order: f64) -> Result<Self> {
        require!(
            (0.0..=f64::from(MAX_ORDER)).contains(&order) && order.fract() == 0.0,
            "order = {order:?} must be a whole number from 0 to {MAX_ORDER} for a spherical Bessel function"
        );
        Ok(Self::Spherical(order as u32))
    }

    pub(crate) fn checked(self) -> Result<Self> {
        match self {
            Self::J(order) => {
                require!(
                    order > -1.0 && order <= f64::from(MAX_ORDER),
                    "order = {order:?} must be above -1 and at most {MAX_ORDER}"
                );
                Ok(self)
            }
            Self::Spherical(order) => Self::spherical(order.into()),
        }
    }
}
