//! The descent of the tree for one band, to the largest nodes whose polynomials can stand for f.

use super::resample::Sums;
use super::tally::Tally;
use super::tree::{Content, LONG_RUN, Node, Tree};
use crate::Result;
use crate::numerics::polynomials::bessel::{Part, Stretch};
use crate::spectrum::pieces::Pieces;
use std::f64::consts::PI;

/// What rounding leaves in a projection, relative to the mean of |f|.
const PROJECTION_ROUNDING: f64 = 128.0 * f64::EPSILON;
/// The interpolant of smooth samples ripples by under a tenth of its estimated error. That of noise,
/// or of a signal near Nyquist's frequency, strays from a polynomial by several times that.
const RIPPLE: f64 = 1.0 / 8.0;
/// Ripple is lost in the smallest nodes, while noise is lost at every level of the tree.
const COARSE_RIPPLE: f64 = RIPPLE / 3.0;

pub(super) struct Walk<'a> {
    pub(super) tree: &'a Tree,
    pub(super) pieces: &'a dyn Pieces,
    /// Pieces from this one on are left to integration by parts.
    pub(super) stop: usize,
    /// Whether a polynomial may replace pieces that it matches only to within their error.
    pub(super) may_smooth: bool,
}

impl Walk<'_> {
    pub(super) fn add(&self, node: &Node, tally: &mut Tally, sums: &mut Sums) -> Result<()> {
        if node.pieces.start >= self.stop
            || (node.pieces.end <= self.stop && self.add_whole(node, tally, sums)?)
        {
            return Ok(());
        }
        let (is_far, variation) = (tally.band.is_far(node.ends), tally.variation(node.ends));
        let mut descend = |sums: &mut Sums| match node.children {
            Some([lower, upper]) => {
                self.add(&self.tree.nodes[upper], tally, sums)?;
                self.add(&self.tree.nodes[lower], tally, sums)
            }
            None => self.add_pieces(node, tally, sums),
        };
        match is_far {
            true => sums.add_resampled(variation, &mut descend),
            false => descend(sums),
        }
    }

    #[inline(never)]
    fn add_pieces(&self, node: &Node, tally: &mut Tally, sums: &mut Sums) -> Result<()> {
        for index in (node.pieces.start..node.pieces.end.min(self.stop)).rev() {
            self.add_whole(
                &Node::of_piece(index, &self.pieces.piece(index)),
                tally,
                sums,
            )?;
        }
        Ok(())
    }

    /// Adds a node without its children, if that can be done.
    #[inline(never)]
    fn add_whole(&self, node: &Node, tally: &mut Tally, sums: &mut Sums) -> Result<bool> {
        let (ends, content, band) = (node.ends, node.content, tally.band);
        // Over a wide node, one bound on B would make too much of the errors.
        let is_fitted = node.misfit.is_finite();
        if (is_fitted || content.error <= content.mass) && tally.is_negligible(ends, content.mass) {
            tally.charge(ends, content.error, content.noise);
            return Ok(true);
        }
        if let Some(zone) = band.gentle_zone(ends).filter(|_| is_fitted) {
            let part = Part {
                stretch: &Stretch::of(&node.series, ends, ends),
                zone,
                mean: content.mass / ends.width(),
                aliasing: 0.0,
            };
            tally.count(&part, content.error, content.noise);
            tally.add_part(&part, sums)?;
            return Ok(true);
        }
        let slack = RIPPLE * (content.error + content.noise_mass) / ends.width();
        if node.pieces.len() == 1 {
            tally.add_polynomial(&node.series, ends, (content, slack), sums)?;
            return Ok(true);
        }
        let misfit = node.misfit * ends.width();
        let is_ripple = node.pieces.len() >= LONG_RUN
            && misfit <= RIPPLE * content.error
            && node.coarse_misfit * ends.width() <= COARSE_RIPPLE * content.error;
        let (error, noise) = if misfit <= PROJECTION_ROUNDING * content.mass {
            (misfit * band.damping(ends), content.noise)
        } else if self.may_smooth && is_ripple {
            (misfit, content.noise)
        } else if self.may_smooth
            && band.least * node.narrowest >= PI
            && misfit <= 2.0 * content.error + content.noise_mass
        {
            // Samples say nothing of frequencies past Nyquist's: the interpolant has only echoes there.
            // To take the noise out changes the integral by no more than the noise in it.
            ((misfit - content.noise_mass).max(0.0), 2.0 * content.noise)
        } else {
            return Ok(false);
        };
        tally.charge(ends, content.error + error, noise);
        tally.add_polynomial(&node.series, ends, (Content::default(), slack), sums)?;
        Ok(true)
    }
}
