//! Where to cut a panel on which the phase stands still, or nearly so.
//!
//! Each stationary point gets a panel short enough for Gauss's rule, between panels that grow
//! geometrically, on which 1 / g' is smooth enough for Levin's.

use crate::numerics::polynomials::legendre::{NODES, Row, TABLES, series_at};

/// The kernel turns by this much from a stationary point to the nearest cut. The terms of Levin's
/// iteration then fall by a factor of about 60 / n.
const CENTRAL_TURN: f64 = 130.0;
/// Panels grow by at most this factor.
const GROWTH: f64 = 3.6;
/// The slowest place on a panel counts as stationary if the fastest turns this many times faster.
const CONTRAST: f64 = 5.0;

/// The phase ω g on [-1, 1].
pub(super) struct Phase<'a> {
    pub(super) series: &'a [f64],
    pub(super) omega: f64,
    /// The slope at the nodes.
    pub(super) theta: &'a Row,
}

impl Phase<'_> {
    /// Cuts in (-1, 1), in increasing order.
    pub(super) fn cuts(&self) -> Vec<f64> {
        let centres = self.slow_places();
        let mut cuts = Vec::new();
        for (index, &centre) in centres.iter().enumerate() {
            let low = if index == 0 {
                -1.0
            } else {
                0.5 * (centres[index - 1] + centre)
            };
            let high = centres
                .get(index + 1)
                .map_or(1.0, |next| 0.5 * (centre + next));
            if index > 0 && self.turn(centres[index - 1], centre) > 2.0 * CENTRAL_TURN {
                cuts.push(low);
            }
            self.grade(centre, low - centre, &mut cuts);
            self.grade(centre, high - centre, &mut cuts);
        }
        cuts.sort_by(f64::total_cmp);
        cuts
    }

    fn turn(&self, from: f64, to: f64) -> f64 {
        (self.omega * (series_at(self.series, to)[0] - series_at(self.series, from)[0])).abs()
    }

    /// The zeros of the slope, and the deep minima of its magnitude, in increasing order.
    fn slow_places(&self) -> Vec<f64> {
        let (theta, nodes) = (self.theta, &TABLES.nodes);
        let fastest = theta
            .iter()
            .fold(0.0, |most: f64, theta| most.max(theta.abs()));
        let crosses = |j: usize| j + 1 < NODES && (theta[j] < 0.0) != (theta[j + 1] < 0.0);
        let mut places = Vec::new();
        for j in 0..NODES {
            let size = |j: usize| theta.get(j).map_or(f64::INFINITY, |theta| theta.abs());
            let is_dip = size(j) < size(j.wrapping_sub(1))
                && size(j) <= size(j + 1)
                && CONTRAST * size(j) < fastest;
            if crosses(j) {
                places.push(self.zero_between(j));
            } else if is_dip && !(j > 0 && crosses(j - 1)) {
                places.push(if j == 0 || j == NODES - 1 {
                    nodes[j].signum()
                } else {
                    let chord = |j: usize| (theta[j + 1] - theta[j]) / (nodes[j + 1] - nodes[j]);
                    let bend = (chord(j) - chord(j - 1)) / (nodes[j + 1] - nodes[j - 1]);
                    0.5 * (nodes[j - 1] + nodes[j] - chord(j - 1) / bend)
                });
            }
        }
        places
    }

    /// The zero of the slope between a node and the next, by the secant method.
    fn zero_between(&self, j: usize) -> f64 {
        const MOST_STEPS: usize = 6;
        let (low, high) = (TABLES.nodes[j], TABLES.nodes[j + 1]);
        let (mut old, mut new) = ((low, self.theta[j]), (high, self.theta[j + 1]));
        for _ in 0..MOST_STEPS {
            let step = new.1 * (new.0 - old.0) / (new.1 - old.1);
            // An error that turns the kernel by less than a radian does not matter.
            if !((step * new.1).abs() > 1.0) {
                break;
            }
            let s = (new.0 - step).clamp(low, high);
            (old, new) = (new, (s, self.omega * series_at(self.series, s)[1]));
        }
        new.0
    }

    /// Adds cuts that shrink from the signed `extent` toward `centre`.
    fn grade(&self, centre: f64, extent: f64, cuts: &mut Vec<f64>) {
        // Past this the polynomial has no digits left; the new panels will see more.
        const DEEPEST: f64 = 1e-5;
        let at_centre = series_at(self.series, centre)[0];
        let turn = |share: f64| {
            (self.omega * (series_at(self.series, centre + share * extent)[0] - at_centre)).abs()
        };
        let (mut share, mut outer) = (1.0, turn(1.0));
        if outer <= 2.0 * CENTRAL_TURN {
            return;
        }
        while share > DEEPEST {
            let inner = turn(share / 4.0);
            let order = (outer / inner).log2() / 2.0;
            if order < 1.3 {
                // The phase is nearly linear from here in.
                break;
            } else if inner <= CENTRAL_TURN {
                share *= (CENTRAL_TURN / outer).powf(1.0 / order).max(0.25);
                break;
            }
            (share, outer) = (share / 4.0, inner);
        }
        let count = (-share.ln() / GROWTH.ln()).ceil();
        let (factor, mut offset) = (share.powf(1.0 / count), extent);
        for _ in 0..count as usize {
            offset *= factor;
            cuts.push(centre + offset);
        }
    }
}
