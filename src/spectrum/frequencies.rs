//! The frequencies that a caller asks for, as a list or as a grid.

use crate::common::check;
use crate::common::error::{Result, require};

#[derive(Clone, Copy)]
pub(super) enum Frequencies<'a> {
    List(&'a [f64]),
    /// first + j × step for j < len, with the product and the sum each rounded.
    Grid {
        first: f64,
        step: f64,
        len: usize,
    },
}

impl Frequencies<'_> {
    pub(super) fn len(self) -> usize {
        match self {
            Self::List(omega) => omega.len(),
            Self::Grid { len, .. } => len,
        }
    }

    #[inline]
    pub(super) fn get(self, j: usize) -> f64 {
        match self {
            Self::List(omega) => omega[j],
            Self::Grid { first, step, .. } => first + j as f64 * step,
        }
    }

    /// Fills `out`, a block of no more than some thousands, with the frequencies from `start` on.
    #[inline]
    pub(super) fn fill(self, start: usize, out: &mut [f64]) {
        match self {
            Self::List(omega) => out.copy_from_slice(&omega[start..][..out.len()]),
            Self::Grid { first, step, .. } => {
                // Only 32-bit integers convert in vectors on every instruction set.
                for j in 0..out.len() {
                    out[j] = first + (start as f64 + f64::from(j as i32)) * step;
                }
            }
        }
    }

    /// Checks that each frequency is finite, and its product with any abscissa up to `reach` too.
    pub(super) fn check(self, reach: f64) -> Result<()> {
        // The factor covers the distance between two abscissae.
        let suits = |omega: f64| (omega * reach * 2.0).is_finite();
        match self {
            Self::List(omega) => {
                if omega.iter().fold(true, |all, &omega| all & suits(omega)) {
                    return Ok(());
                }
                check::all_finite("omega", omega)?;
                for (j, &omega) in omega.iter().enumerate() {
                    require!(
                        suits(omega),
                        "omega[{j}] = {omega:?} is so large that omega * x overflows"
                    );
                }
            }
            Self::Grid { first, step, len } => {
                check::finite("omega0", first)?;
                check::finite("step", step)?;
                require!(
                    suits(first) && suits(self.get(len.saturating_sub(1))),
                    "omega0 = {first:?} and step = {step:?} reach so far that omega * x overflows"
                );
            }
        }
        Ok(())
    }
}
