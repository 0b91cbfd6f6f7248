//! What f does at the pole, from samples on both sides of it.

use crate::numerics::polynomials::legendre::magnitude;
use crate::{Complex64, Function, Result};

/// The samples lie this factor, and its square, further out than the nearest pair.
const STRIDE: f64 = 16.0;
pub(super) const SAMPLES: usize = 6;
/// A change of this share of f, over so few ulps, is no smooth function's.
const ROUGH: f64 = 1e-6;
/// A smaller jump than this share of f may be rounding.
const LEAST_JUMP: f64 = 1e-13;
/// Within this many times the nearest pair's distance of an end, the end's own singularity shows.
const CLEAR_OF_ENDS: f64 = 1e6;

/// The value that f tends to at the pole.
#[derive(Clone, Copy)]
pub(super) struct Limit {
    pub(super) value: Complex64,
    pub(super) error: f64,
}

pub(super) enum Shape {
    Smooth(Limit),
    /// The pole is too close to an end for samples on both sides.
    Unseen,
    Rough,
    Jump(Complex64),
}

/// The distance of the nearest samples from the pole. `room` is that of the nearer end.
pub(super) fn nearest(pole: f64, room: f64) -> f64 {
    let scale = if pole == 0.0 {
        room.min(1.0)
    } else {
        pole.abs()
    };
    power_of_two_below((4.0 * f64::EPSILON * scale).max(1e-300))
}

/// Adding the result to a larger number is exact.
pub(super) fn power_of_two_below(x: f64) -> f64 {
    f64::from_bits(x.to_bits() & f64::INFINITY.to_bits())
}

/// `noise` is the relative error of f's values.
pub(super) fn shape(f: &mut dyn Function, pole: f64, room: f64, noise: f64) -> Result<Shape> {
    let step = nearest(pole, room);
    if room <= 2.0 * STRIDE * STRIDE * step {
        return Ok(Shape::Unseen);
    }
    let offsets = [
        1.0,
        -1.0,
        STRIDE,
        -STRIDE,
        STRIDE * STRIDE,
        -STRIDE * STRIDE,
    ];
    let mut y = [Complex64::ZERO; SAMPLES];
    f.eval(&offsets.map(|offset| pole + offset * step), &mut y)?;
    if !y.iter().all(|y| y.is_finite()) {
        return Ok(Shape::Rough);
    }
    let size = y.iter().map(|&y| magnitude(y)).fold(0.0, f64::max);
    let even = [0, 2, 4].map(|j| 0.5 * y[j] + 0.5 * y[j + 1]);
    let odd = [0, 2, 4].map(|j| 0.5 * y[j] - 0.5 * y[j + 1]);
    // What is left of the odd part at the pole, once its slope is taken out.
    let [left, left_further] = [0, 1].map(|j| odd[j] - (odd[j + 1] - odd[j]) / (STRIDE - 1.0));
    let is_level = magnitude(odd[2] - odd[0]) < 0.1 * magnitude(left)
        && magnitude(left - left_further) < 1e-3 * magnitude(left);
    if is_level && magnitude(left) > LEAST_JUMP.max(8.0 * noise) * size {
        return Ok(Shape::Jump(2.0 * left));
    }
    let change = magnitude(left) + magnitude(even[2] - even[0]);
    Ok(
        match change > ROUGH.max(8.0 * noise) * size && room > CLEAR_OF_ENDS * step {
            true => Shape::Rough,
            false => Shape::Smooth(Limit {
                value: even[0],
                error: magnitude(left)
                    + magnitude(even[1] - even[0])
                    + (4.0 * f64::EPSILON).max(noise) * size,
            }),
        },
    )
}
