//! How singular the field is at a vertex.
//!
//! Round it, sectors of field that interfaces join make a *fan*, between two walls or all the way
//! round. The fan's field is a sum of terms r^λ f(θ), where f'' + λ² f = 0 in each sector, and f
//! and ε f' are continuous. The least λ sets the grading. It only guides the mesh, so a complex ε
//! is taken by its modulus.

use crate::boundary::geometry::edge::Condition;
use crate::boundary::geometry::graph::Ray;
use std::f64::consts::{FRAC_PI_2, PI, TAU};

/// A larger power needs no grading.
const SMOOTH: f64 = 3.0;
/// A smaller one cannot be resolved anyway.
const LEAST_POWER: f64 = 0.02;

/// A face of a drawn panel, at one of its ends.
#[derive(Debug, Clone, Copy)]
pub(super) struct Wall {
    pub(super) base: usize,
    pub(super) end: usize,
    pub(super) side: usize,
}

#[derive(Debug)]
pub(super) struct Junction {
    pub(super) power: f64,
    /// The two walls of each fan that lies between conductors, and its power.
    pub(super) conductors: Vec<([Wall; 2], f64)>,
    /// Whether it is the free end of a conductor.
    pub(super) is_tip: bool,
}

pub(super) fn is_conductor(condition: Condition) -> bool {
    matches!(condition, Condition::Dirichlet | Condition::Floating)
}

impl Junction {
    /// `epsilon` gives the material, if it has a field, in the sector anticlockwise of a ray.
    pub(super) fn new(
        rays: &[Ray],
        condition: impl Fn(&Ray) -> Condition,
        epsilon: impl Fn(&Ray) -> Option<f64>,
    ) -> Self {
        let is_wall = |ray: &Ray| condition(ray) != Condition::Interface;
        let mut junction = Self {
            power: SMOOTH,
            conductors: Vec::new(),
            is_tip: rays.len() == 1 && is_conductor(condition(&rays[0])),
        };
        let sector = |ray: &Ray| Some((ray.sector, epsilon(ray)?));
        if !rays.iter().any(is_wall) {
            let sectors: Option<Vec<_>> = rays.iter().map(sector).collect();
            junction.power = sectors.map_or(SMOOTH, |sectors| power_all_round(&sectors));
        }
        for (start, first) in rays.iter().enumerate().filter(|(_, ray)| is_wall(ray)) {
            let onward = || rays.iter().cycle().skip(start);
            let count = 1 + onward().skip(1).take_while(|ray| !is_wall(ray)).count();
            let Some(sectors) = onward().take(count).map(sector).collect::<Option<Vec<_>>>() else {
                continue;
            };
            let last = &rays[(start + count) % rays.len()];
            let fixed = [first, last].map(|ray| is_conductor(condition(ray)));
            let power = power_between(&sectors, fixed);
            junction.power = junction.power.min(power);
            if fixed == [true; 2] {
                let walls = [(first, first.end), (last, 1 - last.end)];
                junction.conductors.push((
                    walls.map(|(ray, side)| Wall {
                        base: ray.panel,
                        end: ray.end,
                        side,
                    }),
                    power,
                ));
            }
        }
        junction
    }
}

/// The least λ at which `is_past` holds, given that it holds at `above` and not at `below`.
fn bisect(mut below: f64, mut above: f64, is_past: impl Fn(f64) -> bool) -> f64 {
    for _ in 0..48 {
        let middle = 0.5 * (below + above);
        *if is_past(middle) {
            &mut above
        } else {
            &mut below
        } = middle;
    }
    above
}

/// For sectors, each an angle and an ε, between walls on which f is `fixed` at 0, or else f' is.
fn power_between(sectors: &[(f64, f64)], fixed: [bool; 2]) -> f64 {
    // Prüfer's angle, with f = sin and f' = λ cos of it, grows with λ.
    let start = if fixed[0] { 0.0 } else { FRAC_PI_2 };
    let target = start + if fixed[0] == fixed[1] { PI } else { FRAC_PI_2 };
    if let [(angle, _)] = sectors {
        return ((target - start) / angle).min(SMOOTH);
    }
    let is_past = |power: f64| {
        let mut phase = start + power * sectors[0].0;
        for pair in sectors.windows(2) {
            let whole = (phase / PI).round() * PI;
            phase =
                whole + (pair[1].1 / pair[0].1 * (phase - whole).tan()).atan() + power * pair[1].0;
        }
        phase >= target
    };
    bisect(LEAST_POWER, SMOOTH, is_past)
}

/// For sectors that go all the way round: f returns to itself where the trace of its transfer is 2.
fn power_all_round(sectors: &[(f64, f64)]) -> f64 {
    const STEPS: usize = 256;
    // The two least roots are on either side of 1, and may be closer to it than a step.
    let has_returned = |power: f64| {
        let mut columns = [[1.0, 0.0], [0.0, 1.0]];
        for &(angle, epsilon) in sectors {
            let (sin, cos) = (power * angle).sin_cos();
            columns = columns.map(|[f, flux]| {
                [
                    f * cos + flux * sin / epsilon,
                    flux * cos - f * sin * epsilon,
                ]
            });
        }
        columns[0][0] + columns[1][1] > 2.0
    };
    let is_straight = sectors.len() == 2 && (sectors[0].0 - 0.5 * TAU).abs() < 1e-11;
    if is_straight || sectors.iter().all(|sector| sector.1 == sectors[0].1) {
        return 1.0;
    }
    let power = |step: usize| step as f64 / STEPS as f64;
    match (1..=STEPS).find(|&step| has_returned(power(step))) {
        Some(step) => bisect(power(step - 1), power(step), has_returned).max(LEAST_POWER),
        None => 1.0,
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn known_powers() {
        // A conductor that ends on a flat interface has the square root of a slit.
        assert!((power_between(&[(PI, 1.0), (PI, 9.6)], [true; 2]) - 0.5).abs() < 1e-12);
        // A right-angled dielectric corner (Meixner): cos(λ π / 2) = (ε - 1) / (2 (ε + 1)).
        let corner = power_all_round(&[(FRAC_PI_2, 5.0), (3.0 * FRAC_PI_2, 1.0)]);
        assert!(((corner * FRAC_PI_2).cos() - 1.0 / 3.0).abs() < 1e-12);
        // A chequerboard (Kellogg): tan(λ π / 4) = 1 / sqrt(ε).
        let board = power_all_round(&[1.0, 9.0, 1.0, 9.0].map(|epsilon| (FRAC_PI_2, epsilon)));
        assert!(((board * PI / 4.0).tan() - 1.0 / 3.0).abs() < 1e-12);
    }
}
