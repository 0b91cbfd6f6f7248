//! Resolves a caller's curve, to the noise in its positions, into nearly straight panels.
//!
//! It marches along the curve, fitting a Legendre series to each piece. Where a piece is easy but
//! twice its width fails, a knot or a corner lies ahead, and bisection ends the piece on it.

use super::curve::Curve;
use super::panel::{Joint, Panel, Span, between};
use super::piece::{END_NOISE, Piece, median};
use super::point::{Bounds, Frame, Point};
use super::rule::{FINE_ORDER, Rule, Shape};
use crate::common::error::{Result, fail, require};
use crate::{Complex64, Options};

/// The fewest pieces in the range of a closed curve. An arc has half as many.
const FEWEST_PIECES: f64 = 8.0;
/// Under this degree, a piece of an analytic curve could be twice as wide.
const EASY_DEGREE: usize = 14;
/// Narrower pieces have too few distinct values of t.
const LEAST_WIDTH: f64 = 256.0 * f64::EPSILON;
/// A step of more noises than this, within the least width, is a gap.
const GAP_NOISE: f64 = 1024.0;
/// Noise, relative to the curve's size, past which there is no curve to speak of.
const MOST_NOISE: f64 = 1e-3;
/// A turn of the tangent by less than this angle is left for refinement to deal with.
const LEAST_TURN: f64 = 1e-5;

/// What is kept of a curve, beside its panels.
#[derive(Debug, Clone)]
pub(crate) struct Outline {
    pub(crate) closed: bool,
    /// The longer side of its bounding box, roughly.
    pub(crate) size: f64,
    /// The uncertainty of its points.
    pub(crate) noise: f64,
    /// The parameter of a corner that the caller did not declare.
    pub(crate) undeclared_corner: Option<f64>,
}

/// The rectangle round a few points of the curve, in the caller's coordinates.
pub(crate) fn survey(curve: &mut Curve<'_>, name: &str) -> Result<Bounds> {
    let (start, end) = curve.range();
    let t = Rule::of(Shape::Plain)
        .fine
        .x
        .map(|x| between([start, end], x));
    let bounds = Bounds::of(curve.sample(name, &t)?);
    require!(
        bounds.size() * MOST_NOISE > f64::EPSILON * bounds.magnitude(),
        "{name} has no length: it stays at {:?} from t = {start:?} to {end:?}",
        (bounds.least.re, bounds.least.im)
    );
    Ok(bounds)
}

/// Into how many equal ranges of t a curve is cut, for it and its data to be seen `min_evals` times.
pub(crate) fn fewest_panels(options: &Options) -> f64 {
    // Half of the budget is kept for what those samples find.
    let evals = options.min_evals.min(options.max_evals / 2);
    evals.div_ceil(FINE_ORDER + 1).max(1) as f64
}

/// Reads one curve.
pub(crate) struct Tracer<'a, 'b> {
    curve: &'a mut Curve<'b>,
    name: String,
    index: usize,
    frame: Frame,
    outline: Outline,
    /// The noise of a position at an exact parameter.
    noise: f64,
    evals_left: usize,
    fewest_pieces: f64,
}

impl<'a, 'b> Tracer<'a, 'b> {
    pub(crate) fn new(
        curve: &'a mut Curve<'b>,
        (index, name): (usize, String),
        bounds: Bounds,
        frame: Frame,
        options: &Options,
    ) -> Self {
        let noise = f64::EPSILON * bounds.magnitude() / frame.scale;
        Self {
            outline: Outline {
                closed: curve.is_closed(),
                size: bounds.size() / frame.scale,
                noise,
                undeclared_corner: None,
            },
            curve,
            name,
            index,
            frame,
            noise,
            evals_left: options.max_evals.saturating_sub(FINE_ORDER),
            fewest_pieces: fewest_panels(options),
        }
    }

    /// The curve's panels, in order. It fails rather than make more than `most`.
    pub(crate) fn trace(mut self, most: usize) -> Result<(Outline, Vec<Panel>)> {
        let stops = self.stops()?;
        self.measure_noise()?;
        let (start, end) = self.curve.range();
        let widest = (end - start) / FEWEST_PIECES * if self.outline.closed { 1.0 } else { 2.0 };
        let widest = widest.min((end - start) / self.fewest_pieces);
        let mut panels = Vec::new();
        let mut from = (start, self.sample(&[start])?[0]);
        let mut boundaries = vec![0];
        for &(stop, _) in &stops[1..] {
            let mut width = widest;
            while from.0 < stop {
                // Equal steps leave no sliver. The allowance keeps rounding from adding one.
                let steps = ((stop - from.0) / width - 1e-9).ceil().max(1.0);
                let piece = self.advance(from, between([from.0, stop], 2.0 / steps - 1.0))?;
                from = (piece.t[1], piece.ends[1]);
                self.straighten(&piece, &mut panels);
                if panels.len() > most {
                    fail!(
                        TooLarge,
                        "the curves need more unknowns than the limit, by t = {:?} on {}",
                        from.0,
                        self.name
                    );
                }
                width = match piece.degree {
                    ..=EASY_DEGREE => widest,
                    _ => (2.0 * (piece.t[1] - piece.t[0])).clamp(LEAST_WIDTH, widest),
                };
            }
            boundaries.push(panels.len());
        }
        require!(panels.len() > 1, "{} has no length", self.name);
        for (&(_, joint), next) in stops.iter().zip(boundaries) {
            for (index, side) in [(next.wrapping_sub(1), 1), (next, 0)] {
                // A tip stays a tip, even if a stretch of no length leads to a corner.
                if let Some(panel) = panels.get_mut(index)
                    && panel.span.joints[side] != Joint::Tip
                {
                    panel.span.joints[side] = joint;
                    *panel = Panel::new(panel.span, std::mem::take(&mut panel.powers));
                }
            }
        }
        self.find_corners(&mut panels);
        Ok((self.outline, panels))
    }

    /// The ends of the range and the corners, in order.
    fn stops(&self) -> Result<Vec<(f64, Joint)>> {
        let ((start, end), closed) = (self.curve.range(), self.outline.closed);
        let mut stops = vec![(start, if closed { Joint::Smooth } else { Joint::Tip })];
        for t in self.curve.checked_corners(&self.name)? {
            // Corners that only rounding sets apart are one.
            let last = stops.len() - 1;
            if t - stops[last].0 > LEAST_WIDTH && end - t > LEAST_WIDTH {
                stops.push((t, Joint::Corner(1.0)));
            } else if closed && (last == 0 || end - t <= LEAST_WIDTH) {
                stops[0].1 = Joint::Corner(1.0);
            }
        }
        stops.push((end, stops[0].1));
        Ok(stops)
    }

    /// Positions in the frame. A closed curve is never asked for t = 2π.
    fn sample(&mut self, t: &[f64]) -> Result<Vec<Complex64>> {
        // Far outside the surveyed bounds, squares would overflow.
        const FARTHEST: f64 = 1e12;
        if t.len() > self.evals_left {
            fail!(
                TooLarge,
                "options.max_evals ran out before {}.position was resolved near t = {:?}",
                self.name,
                t[0]
            );
        }
        self.evals_left -= t.len();
        let t: Vec<f64> = t.iter().map(|&t| wrapped(t)).collect();
        let mut z = self.curve.sample(&self.name, &t)?;
        for (z, t) in z.iter_mut().zip(t) {
            *z = self.frame.inward(*z);
            require!(
                z.l1_norm() < FARTHEST,
                "{} is unbounded near t = {t:?}",
                self.name
            );
        }
        Ok(z)
    }

    fn fit(&mut self, from: (f64, Complex64), to: f64) -> Result<Piece> {
        let nodes = &Rule::of(Shape::Plain).fine;
        let mut t = [to; FINE_ORDER + 1];
        for j in 0..FINE_ORDER {
            t[j] = between([from.0, to], nodes.x[j]);
        }
        let mut z = self.sample(&t)?;
        Ok(Piece::new(from, &t, &mut z, self.noise))
    }

    /// On a very narrow piece, all that a series of high degree can hold is noise.
    fn measure_noise(&mut self) -> Result<()> {
        const WIDTH: f64 = 3e-5;
        let (start, end) = self.curve.range();
        let mut tails = [0.0; 3];
        for (tail, x) in tails.iter_mut().zip([-0.6180339, 0.1415926, 0.7182818]) {
            let t = between([start, end], x);
            let from = (t, self.sample(&[t])?[0]);
            let piece = self.fit(from, t + WIDTH)?;
            let largest = piece.series[EASY_DEGREE..]
                .iter()
                .map(|c| c.norm())
                .fold(0.0, f64::max);
            *tail = if largest > piece.noise { largest } else { 0.0 };
        }
        self.noise = self.noise.max(median(tails));
        require!(
            self.noise < MOST_NOISE * self.outline.size,
            "{}.position is not continuous: it has noise of size {:.1e}",
            self.name,
            self.noise * self.frame.scale
        );
        Ok(())
    }

    /// A resolved piece that starts at `from`, and ends at `to` or before.
    fn advance(&mut self, from: (f64, Complex64), to: f64) -> Result<Piece> {
        let (mut piece, mut failed) = (self.fit(from, to)?, None);
        while !piece.is_resolved() {
            if piece.t[1] - from.0 <= LEAST_WIDTH {
                return self.bridge(piece);
            }
            failed = Some(piece.t[1]);
            piece = self.fit(from, between(piece.t, 0.0))?;
        }
        while let Some(beyond) = failed
            && piece.degree <= EASY_DEGREE
        {
            let middle = between([piece.t[1], beyond], 0.0);
            if middle == piece.t[1] || middle == beyond {
                break;
            }
            match self.fit(from, middle)? {
                longer if longer.is_resolved() => piece = longer,
                _ => failed = Some(middle),
            }
        }
        Ok(piece)
    }

    /// Crosses a piece that is too narrow to resolve by a chord, unless the curve jumps there.
    fn bridge(&self, piece: Piece) -> Result<Piece> {
        // Like the square root of the least width: the end of an arc given as a graph.
        const STEEP_END: f64 = 1e-6;
        let (name, t) = (&self.name, piece.t[1]);
        let step = (piece.ends[1] - piece.ends[0]).norm();
        let steep_end = !self.outline.closed && 1.0 - t.abs() < STEEP_END * STEEP_END;
        if step > GAP_NOISE * piece.noise && !(steep_end && step < STEEP_END * self.outline.size) {
            let step = step * self.frame.scale;
            require!(
                wrapped(t + LEAST_WIDTH) > 0.0 || !self.outline.closed,
                "{name} is not closed: as t nears 2 pi it is {step:.1e} away from its start"
            );
            fail!(InvalidArgument, "{name} jumps by {step:.1e} at t = {t:?}");
        }
        Ok(Piece {
            degree: 0,
            noise: piece.noise.max(step / END_NOISE),
            ..piece
        })
    }

    /// Appends the piece, halved until each part is nearly straight.
    fn straighten(&mut self, piece: &Piece, panels: &mut Vec<Panel>) {
        self.outline.noise = self.outline.noise.max(piece.noise);
        let span = Span {
            curve: self.index,
            base: 0,
            t: piece.t,
            ends: piece.ends.map(Point::from),
            joints: [Joint::Smooth; 2],
        };
        Panel::new(span, piece.powers()).straighten(END_NOISE * piece.noise, panels);
    }

    /// Finds the corners that were not declared.
    fn find_corners(&mut self, panels: &mut [Panel]) {
        // A series' slope at its end has about this many times its noise (Markov's inequality).
        const SLOPE_NOISE: f64 = 1e3;
        for after in usize::from(!self.outline.closed)..panels.len() {
            let before = (after + panels.len() - 1) % panels.len();
            let [arriving] = panels[before].slopes_at(&[1.0]);
            let [leaving] = panels[after].slopes_at(&[-1.0]);
            let turn = (leaving * arriving.conj()).arg().abs();
            let joints = [panels[before].span.joints[1], panels[after].span.joints[0]];
            if joints == [Joint::Smooth; 2] {
                let doubt = self.outline.noise / arriving.norm().min(leaving.norm());
                if turn <= LEAST_TURN + SLOPE_NOISE * doubt {
                    continue;
                }
                self.outline
                    .undeclared_corner
                    .get_or_insert(panels[after].span.t[0]);
            }
            panels[before].span.joints[1] = Joint::Corner(1.0);
            panels[after].span.joints[0] = Joint::Corner(1.0);
        }
    }
}

/// The parameter as callbacks get it: 2π, which only closed curves reach, becomes 0.
pub(crate) fn wrapped(t: f64) -> f64 {
    if t < std::f64::consts::TAU { t } else { 0.0 }
}
