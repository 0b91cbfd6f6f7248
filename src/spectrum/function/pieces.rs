//! The panels of a function, as [`Pieces`].

use super::collect::Polynomial;
use super::{Panels, Tail};
use crate::Complex64;
use crate::spectrum::pieces::{Piece, Pieces, Remainder, Whole};

impl Panels {
    /// The panels of the tail in this direction, in outward order.
    fn tail_towards(&self, direction: f64) -> &[(Polynomial, f64)] {
        let tail = self.tails.iter().find(|tail| tail.direction == direction);
        tail.map_or(&[], |tail: &Tail| &tail.panels)
    }

    fn polynomial(&self, index: usize) -> &Polynomial {
        let lower = self.tail_towards(-1.0);
        match index.checked_sub(lower.len()) {
            None => &lower[lower.len() - 1 - index].0,
            Some(index) if index < self.body.len() => &self.body[index],
            Some(index) => &self.tail_towards(1.0)[index - self.body.len()].0,
        }
    }
}

impl Pieces for Panels {
    fn count(&self) -> usize {
        let in_tails: usize = self.tails.iter().map(|tail| tail.panels.len()).sum();
        self.body.len() + in_tails
    }

    fn piece(&self, index: usize) -> Piece {
        let panel = self.polynomial(index);
        Piece {
            placement: panel.placement,
            terms: std::array::from_fn(|k| match k < panel.length {
                true => panel.series.at(k),
                false => Complex64::ZERO,
            }),
            length: panel.length,
            error: panel.error + panel.damped_error,
            noise: 0.0,
        }
    }

    fn smooth_tail(&self) -> usize {
        self.tail_towards(1.0).len()
    }

    fn whole(&self) -> Whole {
        let ends = self.tails.iter().map(|tail| &tail.rest);
        let remainders = self.remainders.iter().chain(ends).map(|rest| Remainder {
            from: rest.from,
            to: rest.to,
            mass: rest.mass,
            error: rest.error,
        });
        Whole {
            range: self.range,
            sign: self.sign,
            is_real: (0..self.count()).all(|index| !self.polynomial(index).series.is_complex),
            remainders: remainders.collect(),
            error: self.extra_floor,
            tolerance: Some([self.tolerance, self.rel_tol]),
            shortfall: self.shortfall.clone(),
        }
    }
}
