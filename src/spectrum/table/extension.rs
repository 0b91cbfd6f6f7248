//! The cells that continue a table to 0 or to infinity.

use super::cell::Newton;
use super::law::{Law, winds};
use super::mesh::{Doubt, Mesh, WIDEST_RATIO};
use super::rows::Rows;
use super::series::{End, REACH};
use crate::Complex64;
use crate::spectrum::pieces::Remainder;

/// ln |f| changes by no more than this across a cell, which holds an exponential to about 1e-13.
const STEEPEST: f64 = 0.7;
/// Once f and its doubt have fallen by this factor, their shape no longer matters.
const NEGLIGIBLE: f64 = 1e-17;
/// The cells' polynomials are ten times closer than this to the law. The margin is for an error that
/// changes from cell to cell, and so falls later with frequency than a law's doubt does.
const ACCURACY: f64 = 2e-11;
/// Cells stay within this factor of 1 in x, so that products with them are finite.
const EXTREME: f64 = 1e280;
/// More cells than the most lightly damped wave needs.
const MOST_CELLS: usize = 20_000;

pub(super) struct Continuation {
    pub(super) mesh: Mesh,
    /// What lies past the cells.
    pub(super) rest: Remainder,
}

/// The laws of each part, about the last row.
struct Laws {
    parts: Vec<Law>,
    /// The x of the last row, and its distance from the x at which a power is 0 or infinite.
    last: f64,
    radius: f64,
}

impl Laws {
    fn place(&self, x: f64) -> f64 {
        match (x - self.last) / self.radius {
            step if step > -0.5 => step.ln_1p(),
            _ => ((x - (self.last - self.radius)) / self.radius).ln(),
        }
    }

    /// The most that |f| may be.
    fn ceiling(&self, s: f64) -> f64 {
        let of = |law: &Law| law.at(s)[0].abs() + law.at(s)[1];
        self.parts.iter().map(of).sum()
    }

    /// The ends of the cells, from the last row outward. `first` is the width of the first.
    fn edges(&self, end: End, first: f64) -> Vec<f64> {
        let sign = if end == End::Zero { -1.0 } else { 1.0 };
        let farthest = match end {
            End::Zero => REACH.min(self.radius * EXTREME),
            End::Infinity => REACH.min(EXTREME / self.radius),
        };
        let (mut edges, mut s, mut step) = (vec![self.last], 0.0, first / self.radius);
        while edges.len() < 3 || (sign * s < farthest.ln() && edges.len() < MOST_CELLS) {
            let floor = NEGLIGIBLE * self.ceiling(0.0);
            // A power that falls for ever has a mass beyond any x, so its size is weighed by x.
            if edges.len() >= 3 && end == End::Infinity && self.ceiling(s) * s.exp() <= floor {
                break;
            }
            let is_steep = |step: f64, law: &Law| {
                let [here, there] = [s, s + sign * step].map(|s| law.at(s)[0].abs());
                if let Law::Fitted(series, _) = law
                    && let Some(rate) = series.rate()
                {
                    return rate.norm() * s.exp() * step.exp_m1() > STEEPEST;
                }
                matches!(law, Law::Fitted(series, _) if series.takes_logarithms())
                    && here > floor
                    && (there / here).ln().abs() > STEEPEST
            };
            step = step.min(WIDEST_RATIO.ln());
            while step > 16.0 * f64::EPSILON && self.parts.iter().any(|law| is_steep(step, law)) {
                step /= 2.0;
            }
            let (x, origin) = (edges[edges.len() - 1], self.last - self.radius);
            let next = x + (x - origin) * (sign * step).exp_m1();
            edges.push(if sign > 0.0 {
                next.max(x.next_up())
            } else {
                next.min(x.next_down())
            });
            (s, step) = (self.place(edges[edges.len() - 1]), 2.0 * step);
        }
        edges
    }

    /// The integral past `from`, where each part has become a power or has died.
    fn rest(&self, end: End, from: f64) -> Remainder {
        let (s, sign) = (self.place(from), if end == End::Zero { -1.0 } else { 1.0 });
        let beyond = |size: &dyn Fn(f64) -> f64| {
            let fall = -(size(s + sign) / size(s)).abs().ln() - sign;
            match size(s) == 0.0 {
                true => 0.0,
                false if fall > 0.0 => size(s) * self.radius * s.exp() / fall,
                false => f64::NAN,
            }
        };
        let (mut mass, mut error) = ([0.0; 2], 0.0);
        for (mass, law) in mass.iter_mut().zip(&self.parts) {
            *mass = beyond(&|s| law.at(s)[0]);
            error += (beyond(&|s| law.at(s)[0].abs() + law.at(s)[1]) - mass.abs()).abs();
        }
        Remainder {
            from,
            to: if end == End::Zero { 0.0 } else { f64::INFINITY },
            // Where the doubt leaves it open whether there is an integral, there is none.
            mass: if error.is_nan() {
                f64::NAN.into()
            } else {
                Complex64::new(mass[0], mass[1])
            },
            error: if error.is_nan() { 0.0 } else { error },
        }
    }
}

/// Continues the table past one end, or says why it cannot be.
pub(super) fn extend(rows: &Rows, end: End) -> Result<Continuation, String> {
    let (x, n) = (&rows.x, rows.x.len());
    let index = |rank: usize| if end == End::Zero { rank } else { n - 1 - rank };
    let last = x[index(0)];
    // Powers are of x itself, unless the table ends before 0.
    let origin = if last > 0.0 { 0.0 } else { x[0] };
    let mut laws = Laws {
        parts: Vec::new(),
        last,
        radius: last - origin,
    };
    let (side, goal) = if end == End::Zero {
        ("first", "0")
    } else {
        ("last", "infinity")
    };
    let refusal = |cause: String| {
        format!(
            "{cause}, so the table is not continued from x = {last:?} to {goal}, and the errors are infinite"
        )
    };
    let peak = (0..n).map(|j| rows.size(j)).fold(0.0, f64::max);
    let usable = n - x.partition_point(|&x| x <= origin);
    for (part, column) in rows.columns.iter().enumerate() {
        let name = match rows.columns.len() {
            1 => "f",
            _ => ["the real part of f", "the imaginary part of f"][part],
        };
        let row = |rank: usize| (index(rank), laws.place(x[index(rank)]));
        let Some(law) = Law::find(end, column, peak, (usable, row)) else {
            return Err(refusal(format!("no law fits {name} in the {side} rows")));
        };
        let [near, far] = [0.5, 1.0].map(|share| law.at(share * REACH.ln()));
        if end == End::Infinity && far[0].abs() + far[1] > 0.5 * (near[0].abs() + near[1]) {
            return Err(refusal(format!(
                "{name} does not clearly decay in the last rows"
            )));
        }
        laws.parts.push(law);
    }
    let is_plain = |law: &Law| matches!(law, Law::Fitted(series, _) if series.rate().is_none());
    if let [re, im] = &rows.columns[..]
        && laws.parts.iter().all(is_plain)
    {
        let phase = |j: usize| im.y[j].atan2(re.y[j]);
        let point = |rank: usize| {
            let j = index(rank);
            let sigma = re.sigma[j].hypot(im.sigma[j]) / rows.size(j);
            let turn = Complex64::cis(phase(j) - phase(index(0))).arg();
            [laws.place(x[j]), turn, sigma.max(4.0 * f64::EPSILON)]
        };
        if winds(end, usable, point) {
            return Err(refusal(format!(
                "no law fits f in the {side} rows, where its phase keeps turning"
            )));
        }
    }

    let mut edges = laws.edges(end, (x[index(1)] - last).abs());
    let rest = laws.rest(end, edges[edges.len() - 1]);
    if end == End::Zero {
        edges.reverse();
    }
    let mut mesh = Mesh::default();
    for cell in edges.windows(2) {
        let (width, mut doubt) = (cell[1] - cell[0], 0.0_f64);
        for (law, column) in laws.parts.iter().zip(&rows.columns) {
            let at = |u: f64| law.at(laws.place(cell[0] + u * width));
            // The law misses the last row by its noise. The first cell bridges that, so f has no jump.
            let miss = |edge: f64| {
                if edge == last {
                    column.y[index(0)] - law.at(0.0)[0]
                } else {
                    0.0
                }
            };
            let [low, high] = [miss(cell[0]), miss(cell[1])];
            let polynomial = Newton::resembling(|u| at(u)[0] + low * (1.0 - u) + high * u);
            mesh.powers.push(polynomial.powers());
            let [value, own] = at(0.5);
            doubt = doubt.hypot(own + ACCURACY * value.abs() + (low + high).abs() / 2.0);
        }
        mesh.x.push(cell[0]);
        mesh.doubts.push(Doubt {
            error: doubt * width,
            noise: 0.0,
        });
    }
    match mesh
        .powers
        .as_flattened()
        .iter()
        .all(|term| term.is_finite())
        && edges[0] >= origin
    {
        true => Ok(Continuation { mesh, rest }),
        false => Err(refusal(format!("the law of the {side} rows overflows"))),
    }
}
