//! A binary tree over the pieces. Each node holds the projection of f onto polynomials of degree 31.

use crate::common::memory;
use crate::numerics::polynomials::bessel::{Ends, GENTLE, peak_of};
use crate::numerics::polynomials::gauss_legendre::gauss_legendre;
use crate::numerics::polynomials::legendre::{NODES, Parts, TABLES, magnitude};
use crate::numerics::polynomials::projection::{evaluate, project};
use crate::spectrum::pieces::{Piece, Pieces};
use crate::{Complex64, Result};
use std::array::from_fn;
use std::ops::Range;
use std::sync::LazyLock;

/// Pieces of up to this many terms are *cells* of samples. Only they are grouped.
const CELL_TERMS: usize = 8;
/// Gauss points on a cell: enough for it times a kernel that is gentle over twice its width.
const CELL_POINTS: usize = 16;
/// The most that a node at the bottom holds, which is less than a long run.
const MOST_CELLS: usize = 32;
/// A node with this many pieces has well more of them than its polynomial has terms.
pub(super) const LONG_RUN: usize = 48;
/// No kernel is gentle between ends in a greater ratio, so no projection is needed there.
const WIDEST_RATIO: f64 = 4.0;
/// Below this depth nodes are halved by count and not by position, which bounds the recursion.
const BALANCED_FROM: usize = 48;

struct CellRule {
    nodes: [f64; CELL_POINTS],
    weights: [f64; CELL_POINTS],
    polynomials: [[f64; CELL_POINTS]; CELL_TERMS],
}

static CELL_RULE: LazyLock<CellRule> = LazyLock::new(|| {
    let (nodes, weights) = gauss_legendre(CELL_POINTS);
    let values = |k: usize| {
        let mut values = [0.0; CELL_POINTS];
        evaluate(&from_fn(|n| f64::from(n == k)), &nodes, &mut values);
        values
    };
    CellRule {
        nodes: from_fn(|j| nodes[j]),
        weights: from_fn(|j| weights[j]),
        polynomials: from_fn(values),
    }
});

/// What a stretch holds, as integrals over it.
#[derive(Clone, Copy, Default)]
pub(super) struct Content {
    /// Of |f|, or a bound on that.
    pub(super) mass: f64,
    pub(super) error: f64,
    /// The noise in the integral of f, and the integral of the noise's magnitude.
    pub(super) noise: f64,
    pub(super) noise_mass: f64,
}

impl Content {
    fn absorb(&mut self, other: Self) {
        self.mass += other.mass;
        self.error += other.error;
        self.noise_mass += other.noise_mass;
        if other.noise > 0.0 {
            self.noise = self.noise.hypot(other.noise);
        }
    }
}

pub(super) struct Node {
    pub(super) series: Parts,
    pub(super) ends: Ends,
    pub(super) pieces: Range<usize>,
    pub(super) children: Option<[usize; 2]>,
    pub(super) content: Content,
    /// The root mean square of f less `series`, or infinity if there is no series.
    pub(super) misfit: f64,
    /// The part of `misfit` that was lost in nodes of a [`LONG_RUN`] or more.
    pub(super) coarse_misfit: f64,
    /// The width of its narrowest piece.
    pub(super) narrowest: f64,
}

impl Node {
    pub(super) fn of_piece(index: usize, piece: &Piece) -> Self {
        let (ends, mut series) = (Ends::of(piece.placement), Parts::real([0.0; NODES]));
        series.set(&piece.terms);
        Self {
            series,
            ends,
            pieces: index..index + 1,
            children: None,
            content: content_of(piece),
            misfit: 0.0,
            coarse_misfit: 0.0,
            narrowest: ends.width(),
        }
    }
}

fn content_of(piece: &Piece) -> Content {
    let peak: f64 = piece.terms[..piece.length]
        .iter()
        .copied()
        .map(magnitude)
        .sum();
    Content {
        mass: 2.0 * piece.placement.half_width.hi() * peak,
        error: piece.error,
        noise: piece.noise,
        noise_mass: piece.noise,
    }
}

/// A quadrature rule on [-1, 1], with the real and the imaginary part of f at its points.
#[derive(Default)]
struct Points {
    nodes: Vec<f64>,
    weights: Vec<f64>,
    values: [Vec<f64>; 2],
    scratch: Vec<f64>,
}

impl Points {
    fn push(&mut self, [centre, half_width]: [f64; 2], rule: [&[f64]; 2], values: [&[f64]; 2]) {
        self.nodes
            .extend(rule[0].iter().map(|node| centre + half_width * node));
        self.weights
            .extend(rule[1].iter().map(|weight| half_width * weight));
        for part in 0..2 {
            self.values[part].extend_from_slice(values[part]);
        }
    }

    fn push_series(&mut self, place: [f64; 2], series: &Parts) {
        let values = series.map(|series| TABLES.synthesis.times(series));
        self.push(
            place,
            [&TABLES.nodes, &TABLES.weights],
            [&values.re, &values.im],
        );
    }

    fn push_cell(&mut self, place: [f64; 2], terms: &[Complex64; CELL_TERMS]) {
        if place[1] > 0.5 {
            let mut series = Parts::real([0.0; NODES]);
            series.set(&from_fn(|k| terms.get(k).copied().unwrap_or_default()));
            return self.push_series(place, &series);
        }
        let (rule, mut values) = (&*CELL_RULE, [[0.0; CELL_POINTS]; 2]);
        for (term, polynomial) in terms.iter().zip(&rule.polynomials).rev() {
            for j in 0..CELL_POINTS {
                values[0][j] += term.re * polynomial[j];
                values[1][j] += term.im * polynomial[j];
            }
        }
        self.push(
            place,
            [&rule.nodes, &rule.weights],
            [&values[0], &values[1]],
        );
    }

    /// The projection, and the root mean square of what it leaves. It uses up the points.
    fn fit(&mut self, scale: f64) -> (Parts, f64) {
        // Squares are taken in units of `scale`, where they neither overflow nor underflow.
        let scale = scale.max(f64::MIN_POSITIVE);
        let (mut series, mut square, per_scale) = (Parts::real([0.0; NODES]), 0.0, 1.0 / scale);
        series.is_complex = self.values[1].iter().any(|&value| value != 0.0);
        for part in 0..1 + usize::from(series.is_complex) {
            let (values, weights) = (&self.values[part], &self.weights);
            self.scratch.clear();
            self.scratch
                .extend(values.iter().zip(weights).map(|(f, w)| f * w));
            let terms = project(&self.nodes, &self.scratch);
            evaluate(&terms, &self.nodes, &mut self.scratch);
            for j in 0..values.len() {
                square += weights[j] * ((values[j] - self.scratch[j]) * per_scale).powi(2);
            }
            *[&mut series.re, &mut series.im][part] = terms;
        }
        let [re, im] = &mut self.values;
        for list in [&mut self.nodes, &mut self.weights, re, im] {
            list.clear();
        }
        (series, scale * (0.5 * square).sqrt())
    }
}

pub(super) struct Tree {
    /// The root is the last.
    pub(super) nodes: Vec<Node>,
}

impl Tree {
    /// Nodes are no finer than frequencies up to `most` need, with a kernel that starts as x^`power`.
    pub(super) fn new(pieces: &dyn Pieces, most: f64, power: f64) -> Result<Self> {
        let (mut tree, mut points) = (Self { nodes: Vec::new() }, Points::default());
        // A node of four cells is gentle up to Nyquist's frequency. Long records save memory instead.
        let least_cells = if pieces.count() > 1 << 18 { 16 } else { 4 };
        let widest_ratio = 1.0 + (GENTLE / power.abs()).min(1.0);
        let mut group: Vec<(Ends, [Complex64; CELL_TERMS], Content)> = Vec::new();
        for index in 0..pieces.count() {
            let piece = pieces.piece(index);
            let (ends, is_cell) = (Ends::of(piece.placement), piece.length <= CELL_TERMS);
            if let (Some(first), Some(last)) = (group.first(), group.last()) {
                let joined = Ends(first.0.0, ends.1);
                let is_gentle = 0.5 * most * joined.width() <= GENTLE;
                let has_room = group.len() < if is_gentle { MOST_CELLS } else { least_cells };
                let touches = Ends(last.0.1, ends.0).width() <= f64::EPSILON * ends.width();
                if !(is_cell && has_room && touches && ends.high() <= widest_ratio * joined.low()) {
                    tree.close(&mut group, index, &mut points)?;
                }
            }
            match is_cell {
                true => group.push((ends, from_fn(|k| piece.terms[k]), content_of(&piece))),
                false => tree.push(Node::of_piece(index, &piece))?,
            }
        }
        tree.close(&mut group, pieces.count(), &mut points)?;
        let bottom = tree.nodes.len();
        if bottom > 0 {
            memory::extend_room("the pieces of f", &mut tree.nodes, bottom - 1)?;
            tree.join(0..bottom, 0, &mut points);
        }
        Ok(tree)
    }

    fn push(&mut self, node: Node) -> Result<()> {
        memory::extend_room("the pieces of f", &mut self.nodes, 1)?;
        self.nodes.push(node);
        Ok(())
    }

    /// Makes a node of the cells that come before piece `end`.
    fn close(
        &mut self,
        group: &mut Vec<(Ends, [Complex64; CELL_TERMS], Content)>,
        end: usize,
        points: &mut Points,
    ) -> Result<()> {
        let (Some(first), Some(last)) = (group.first(), group.last()) else {
            return Ok(());
        };
        let mut node = Node {
            series: Parts::real([0.0; NODES]),
            ends: Ends(first.0.0, last.0.1),
            pieces: end - group.len()..end,
            children: None,
            content: Content::default(),
            misfit: 0.0,
            coarse_misfit: 0.0,
            narrowest: f64::INFINITY,
        };
        for (ends, _, content) in &*group {
            node.content.absorb(*content);
            node.narrowest = node.narrowest.min(ends.width());
        }
        if let [(_, terms, _)] = group[..] {
            node.series
                .set(&from_fn(|k| terms.get(k).copied().unwrap_or_default()));
        } else {
            for (ends, terms, _) in &*group {
                points.push_cell(node.ends.locate(*ends), terms);
            }
            (node.series, node.misfit) = points.fit(node.content.mass / node.ends.width());
        }
        group.clear();
        self.push(node)
    }

    /// The node above a run of those at the bottom.
    fn join(&mut self, run: Range<usize>, depth: usize, points: &mut Points) -> usize {
        if run.len() == 1 {
            return run.start;
        }
        let bottom = &self.nodes[run.clone()];
        let ends = Ends(bottom[0].ends.0, bottom[run.len() - 1].ends.1);
        let is_wide = ends.high() > WIDEST_RATIO * ends.low();
        let middle = match is_wide {
            true => {
                (ends.low().max(0.5 * bottom[0].ends.high()).sqrt() * ends.high().sqrt()).into()
            }
            false => ends.placement().centre,
        };
        let below = match depth < BALANCED_FROM {
            true => bottom.partition_point(|node| node.ends.placement().centre < middle),
            false => run.len() / 2,
        };
        let cut = run.start + below.clamp(1, run.len() - 1);
        let children = [run.start..cut, cut..run.end].map(|run| self.join(run, depth + 1, points));
        let [lower, upper] = children.map(|child| &self.nodes[child]);
        let mut content = lower.content;
        content.absorb(upper.content);
        let (mut series, mut misfit) = (Parts::real([0.0; NODES]), f64::INFINITY);
        let (pieces, mut coarse_misfit) = (lower.pieces.start..upper.pieces.end, 0.0);
        if !is_wide {
            let places = [lower, upper].map(|child| ends.locate(child.ends));
            points.push_series(places[0], &lower.series);
            points.push_series(places[1], &upper.series);
            (series, misfit) = points.fit(content.mass / ends.width());
            if pieces.len() >= LONG_RUN {
                let below = |child: &Node, place: [f64; 2]| child.coarse_misfit * place[1].sqrt();
                coarse_misfit = misfit
                    .hypot(below(lower, places[0]))
                    .hypot(below(upper, places[1]));
            }
            // Projections are nested, so the squares of what they leave add up. In a gap, f is 0.
            let gap = Ends(lower.ends.1, upper.ends.0).width().max(0.0) / ends.width();

            let left = [
                (lower.misfit, places[0][1]),
                (upper.misfit, places[1][1]),
                (peak_of(&series), gap),
            ];
            for (level, share) in left {
                misfit = misfit.hypot(level * share.sqrt());
            }
        }
        let node = Node {
            series,
            ends,
            pieces,
            coarse_misfit,
            children: Some(children),
            content,
            misfit,
            narrowest: lower.narrowest.min(upper.narrowest),
        };
        self.nodes.push(node);
        self.nodes.len() - 1
    }
}
