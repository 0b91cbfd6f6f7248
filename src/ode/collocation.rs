//! Spectral collocation, for a panel of at most two oscillations or a few e-foldings.
//!
//! The unknown is y″, so the equation is an integral one and well conditioned (Greengard, 1991).
//! Both solutions start from the panel's centre, which quarters the rounding error.

use super::coefficient::Panel;
use super::propagator::{Basis, Defect, Form, Propagator};
use super::series::{POINTS, Series, Values, largest, tables};
use crate::Result;
use crate::numerics::linear::lu::Lu;
use std::sync::OnceLock;

/// The most radians in a panel: a sine of that length needs the whole degree.
const MAX_PHASE: f64 = 12.0;

/// The most e-foldings in a panel. Its small values carry the rounding error of its large ones.
const MAX_GROWTH: f64 = 3.0;

/// Rounding in the linear solve, as a relative error in g.
const SOLVE_ROUNDING: f64 = f64::EPSILON;

/// The longest panel that collocation takes on, where g is as on this one.
pub(super) fn longest_panel(panel: &Panel) -> f64 {
    let rate = |g: f64| if g > 0.0 { g.sqrt() } else { 0.0 };
    (MAX_PHASE / rate(panel.most)).min(MAX_GROWTH / rate(-panel.least))
}

/// The values of each point's Lagrange polynomial, integrated twice from the centre.
fn double_integrals() -> &'static [Values; POINTS] {
    static COLUMNS: OnceLock<[Values; POINTS]> = OnceLock::new();
    COLUMNS.get_or_init(|| {
        std::array::from_fn(|j| {
            let unit = std::array::from_fn(|i| if i == j { 1.0 } else { 0.0 });
            let once = Series::interpolating(&unit).integral(1.0, 0.0);
            once.integral(1.0, 0.0).values()
        })
    })
}

/// `None` if the solutions are not resolved to within the error `allowed` in g.
pub(super) fn propagator(panel: &Panel, allowed: f64) -> Result<Option<Propagator>> {
    let half = panel.half;
    let g = panel.offsets.map(|offset| panel.centre + offset);
    let scaled = g.map(|g| g * half * half);
    let mut matrix = Vec::with_capacity(POINTS * POINTS);
    for (j, column) in double_integrals().iter().enumerate() {
        matrix.extend(column.iter().zip(&scaled).map(|(entry, g)| g * entry));
        matrix[j * POINTS + j] += 1.0;
    }
    // u″ and v″ / half, where u = 1 and v = t − centre to first order.
    let nodes = &tables().nodes;
    let mut curvatures = [g.map(|g| -g), std::array::from_fn(|j| -g[j] * nodes[j])];
    Lu::new(matrix, POINTS)?.solve(curvatures.as_flattened_mut());
    let [ddu, ddv] = curvatures.each_ref().map(Series::interpolating);

    let tail = ddu.tail().max(ddv.tail());
    let level = allowed.max(2.0 * panel.rounding().max(panel.series.tail()));
    if !(tail <= level) {
        return Ok(None);
    }
    let du = ddu.integral(half, 0.0);
    let dv = Series(ddv.0.map(|c| c * half)).integral(half, 1.0);
    let (u, v) = (du.integral(half, 1.0), dv.integral(half, 0.0));
    let mut defect = Defect {
        // Growth cancels in the solve, as oscillation does not.
        bias: SOLVE_ROUNDING * (0.5 * panel.most).max(-2.0 * panel.least),
        scatter: 2.0 * SOLVE_ROUNDING * panel.size(),
        ..Defect::default()
    };
    defect.add_tail(tail, 2.0 * panel.noise);
    let peaks = [largest(&u.values()), largest(&v.values())];
    let degree_of = |series: &Series| series.degree_above(0.5 * level);
    Ok(Some(Propagator {
        basis: Basis::new(panel, Form::Direct, [u, v, du, dv]),
        peaks,
        reach: peaks[1] / peaks[0],
        defect,
        degree: degree_of(&ddu).max(degree_of(&ddv)),
    }))
}
