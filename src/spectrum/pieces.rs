//! The f that a spectrum holds, as polynomial pieces, for transforms other than Fourier's.

use crate::Complex64;
use crate::numerics::polynomials::filon::Placement;
use crate::numerics::polynomials::legendre::NODES;

/// A polynomial that stands for f on one stretch of x.
#[derive(Clone)]
pub(super) struct Piece {
    /// x = centre + half_width × t, for t in [-1, 1]. Beside a singular point the half-width may
    /// be far less than an ulp of the centre.
    pub(super) placement: Placement,
    /// The factors of the Legendre polynomials P_k(t). They are zero from `length` on.
    pub(super) terms: [Complex64; NODES],
    pub(super) length: usize,
    /// An estimate of the integral of |f - polynomial| over the piece, noise aside.
    pub(super) error: f64,
    /// What noise adds to the integral over the piece, at three standard errors. It is scaled so
    /// that the pieces count as independent: weigh each by the kernel, and add their squares.
    pub(super) noise: f64,
}

/// A stretch with no polynomial: the last of the way to a singular point or to infinity.
#[derive(Clone, Copy)]
pub(super) struct Remainder {
    /// Its ends, in either order. Only `to` can be infinite, and then `from` is where the pieces stop.
    pub(super) from: f64,
    pub(super) to: f64,
    /// The integral of f over it, by increasing x, or NaN if f alone has none.
    pub(super) mass: Complex64,
    pub(super) error: f64,
}

/// What holds for all of the pieces together.
pub(super) struct Whole {
    /// The least and the greatest x, which may be infinite.
    pub(super) range: [f64; 2],
    /// -1 if the caller's range runs downward, and otherwise 1. Every transform takes this factor.
    pub(super) sign: f64,
    pub(super) is_real: bool,
    pub(super) remainders: Vec<Remainder>,
    /// An error in the integral of f that belongs to no one piece. It may be infinite.
    pub(super) error: f64,
    /// For a function, the absolute and the relative tolerance. Samples have none to miss.
    pub(super) tolerance: Option<[f64; 2]>,
    /// Why f was not resolved, if it was not. Every transform repeats it.
    pub(super) shortfall: Option<String>,
}

impl Whole {
    /// For samples from `a` to `b`.
    pub(super) fn of_samples(a: f64, b: f64, is_real: bool) -> Self {
        Self {
            range: [a.min(b), a.max(b)],
            sign: if b < a { -1.0 } else { 1.0 },
            is_real,
            remainders: Vec::new(),
            error: 0.0,
            tolerance: None,
            shortfall: None,
        }
    }
}

/// Pieces in order of increasing x. With the remainders, they cover the range.
///
/// Towards a singular end or infinity they shrink or grow geometrically.
pub(super) trait Pieces: Sync {
    fn count(&self) -> usize;
    /// Piece `index`. For samples it is computed afresh, in some hundreds of nanoseconds.
    fn piece(&self, index: usize) -> Piece;
    fn whole(&self) -> Whole;
    /// The number of last pieces over which f is smooth, and from which it goes on smoothly to infinity.
    fn smooth_tail(&self) -> usize {
        0
    }
}
