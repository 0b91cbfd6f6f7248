//! What a rough fit shows, and how its panel would be refined.

use super::fit::{Fit, larger};
use super::span::Span;
use crate::Complex64;
use crate::adaptive::sampling::Channel;
use crate::numerics::polynomials::legendre::{NODES, Row, TABLES, magnitude};

/// A flat tail under this share of the peak may be the trace of a peak that stands on a background.
const BUMP: f64 = 1e-3;
/// Roughness at this many nodes from an edge belongs to the edge.
const EDGE_NODES: usize = 3;

#[derive(Clone, Debug)]
pub(crate) enum Plan {
    Cut(f64),
    Cuts(Vec<f64>),
    /// Grade toward an edge, whose sample lies `surprise` from the polynomial. `peak` is the panel's.
    Approach {
        side: usize,
        channel: Channel,
        surprise: f64,
        peak: f64,
    },
    /// Search for a jump, kink, singularity or peak within two steps of `x`.
    Locate {
        channel: Channel,
        x: f64,
        step: f64,
    },
}

pub(crate) struct Trouble {
    pub(crate) node: usize,
    pub(crate) is_local: bool,
    /// There may be much more here than the samples show, so the error estimate cannot be trusted.
    pub(crate) is_doubtful: bool,
    pub(crate) roughness: f64,
}

impl Trouble {
    /// Roughness under `faint` is lost in the rounding of the amplitude at large.
    pub(crate) fn of(fit: &Fit, span: &Span, edge_samples: [Complex64; 2], faint: f64) -> Self {
        let surprise = fit.surprise[0].max(fit.surprise[1]);
        let roughness = fit.tail().max(surprise);
        if let Some(node) = spike(fit, edge_samples) {
            return Self {
                node,
                is_local: true,
                is_doubtful: true,
                roughness,
            };
        }
        // A kink or noise gets no worse in a narrower panel. A peak that is coming into view does.
        let is_bump = (faint..=BUMP * fit.peak).contains(&roughness)
            && (fit.is_flat() || surprise > 0.0)
            && roughness > 2.0 * span.parent_roughness;
        // An anchor's samples lie so near the end that their size says nothing of what the gap holds.
        let hides_layer =
            (0..2).any(|side| span.edges[side].is_anchor() && fit.surprise[side] > 0.0);
        let (node, is_local) = match surprise > 0.0 {
            true if fit.surprise[0] == surprise => (0, true),
            true => (NODES - 1, true),
            false => roughest_node(fit),
        };
        Self {
            node,
            is_local,
            is_doubtful: hides_layer || is_bump,
            roughness,
        }
    }

    pub(crate) fn is_at_edge(&self) -> bool {
        self.node.min(NODES - 1 - self.node) < EDGE_NODES
    }

    /// The plan for a linear span.
    pub(crate) fn plan(&self, span: &Span, fit: &Fit, channel: Channel) -> Plan {
        let (node, half_width) = (self.node, span.half_width());
        let side = usize::from(node >= NODES / 2);
        let is_spread = fit.is_flat() && !self.is_local && !span.edges[side].is_anchor();
        if self.is_at_edge() && !is_spread {
            return Plan::Approach {
                side,
                channel,
                surprise: fit.surprise[side],
                peak: fit.peak,
            };
        }
        if !self.is_local {
            return Plan::Cut(span.centre());
        }
        // The search covers the gaps beside the node, and stays inside the panel.
        let nodes = &TABLES.nodes;
        let step =
            (0.7 * (nodes[node + 1] - nodes[node - 1])).min(0.49 * (1.0 - nodes[node].abs()));
        Plan::Locate {
            channel,
            x: span.centre() + half_width * nodes[node],
            step: half_width * step,
        }
    }
}

/// The node at which the end of the series is largest, and whether it is concentrated there.
pub(crate) fn roughest_node(fit: &Fit) -> (usize, bool) {
    /// The response to one bad sample has fallen to a third this many nodes away.
    const RESPONSE: usize = 6;
    let detail = fit.series.map(|series| TABLES.detail.times(series));
    let sizes: Row = std::array::from_fn(|j| magnitude(detail.at(j)));
    let node = (1..NODES).fold(0, |best, j| if sizes[j] > sizes[best] { j } else { best });
    let far = (0..NODES)
        .filter(|j| j.abs_diff(node) > RESPONSE)
        .fold(0.0, |far, j| larger(far, sizes[j]));
    (node, 3.0 * far < sizes[node])
}

/// Whether each of the last terms follows from the two before it. One singularity, kink or pole
/// makes them a damped sine, which does; noise does not.
pub(crate) fn is_orderly(fit: &Fit) -> bool {
    const TERMS: usize = 12;
    /// The share of their energy that the rule may leave unexplained.
    const UNEXPLAINED: f64 = 0.01;
    let scale = fit.tail().recip();
    let dot = |a: usize, b: usize| -> f64 {
        let (re, im) = (&fit.series.re, &fit.series.im);
        let product = |c: &Row, k: usize| (c[k - a] * scale) * (c[k - b] * scale);
        (NODES - TERMS..NODES)
            .map(|k| product(re, k) + product(im, k))
            .sum()
    };
    let (a, b, c, u, v) = (dot(1, 1), dot(1, 2), dot(2, 2), dot(0, 1), dot(0, 2));
    // A little is added to the diagonal, since a pole on the axis makes the two columns parallel.
    let (a, c) = (a * (1.0 + 1e-9), c * (1.0 + 1e-9));
    let explained = (c * u * u - 2.0 * b * u * v + a * v * v) / (a * c - b * b);
    explained > (1.0 - UNEXPLAINED) * dot(0, 0)
}

/// A node whose sample towers over those a little way off on both sides: the trace of a peak,
/// however small the sample.
fn spike(fit: &Fit, edge_samples: [Complex64; 2]) -> Option<usize> {
    const TOWERS: f64 = 16.0;
    const REACH: usize = 4;
    let mut sizes = [0.0; NODES + 2 * REACH];
    sizes[..REACH].fill(magnitude(edge_samples[0]));
    sizes[NODES + REACH..].fill(magnitude(edge_samples[1]));
    for j in 0..NODES {
        sizes[REACH + j] = magnitude(fit.values.at(j));
    }
    sizes.windows(2 * REACH + 1).position(|near| {
        let around = larger(
            larger(near[0], near[1]),
            larger(near[2 * REACH - 1], near[2 * REACH]),
        );
        near[REACH] > TOWERS * around && near[REACH] >= larger(near[REACH - 1], near[REACH + 1])
    })
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::adaptive::panel::fit::tests::fit_of;

    #[test]
    fn a_kink_is_local_and_orderly_and_noise_is_neither() {
        let kink = fit_of(|s| (s - 0.4).abs());
        let (node, is_local) = roughest_node(&kink);
        // The search that follows reaches 0.24 to each side.
        assert!(is_local && (TABLES.nodes[node] - 0.4).abs() < 0.2 && is_orderly(&kink));
        let noisy = fit_of(|s| f64::from((2.0 + s.sin()) as f32));
        assert!(!roughest_node(&noisy).1 && !is_orderly(&noisy));
    }
}
