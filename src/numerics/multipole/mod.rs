//! Sums of q_j ln|z - z_j| and their gradients, by the fast multipole method of Greengard and
//! Rokhlin, on a quadtree that depends on the sources alone.
//!
//! The tree covers the plane, so charging it leaves a Taylor series and a short list of near
//! sources for every place, and the answer at a target does not depend on the other targets.
//! A source that coincides with the target is left out of its sum.
//!
//! Apart from rounding, the error is under tolerance × Σ |q_j| in a value, and under
//! tolerance × Σ |q_j| / |z - z_j| in a gradient. It is usually thousands of times smaller.
//!
//! `cylinder` stands apart: it has the expansions for dipoles and for Helmholtz, with no tree.

pub(crate) mod cylinder;
mod evaluate;
mod expansions;
mod locate;
mod translate;
mod tree;

use crate::Result;
use crate::common::memory;
use evaluate::{Field, Outputs};
use expansions::Coverage;
use num_complex::Complex64;
use pulp::bytemuck::{self, Pod};
use std::marker::PhantomData;
use std::sync::Arc;
use translate::Orders;
use tree::Tree;

/// No coordinate may be larger, so that differences and the tree's root stay finite.
pub(crate) const MAX_COORDINATE: f64 = 1e300;

/// A real or complex charge. Complex charges with no imaginary parts cost as little as real ones.
pub(crate) trait Charge: Pod {
    /// How many `f64` it is made of.
    const WIDTH: usize = size_of::<Self>() / size_of::<f64>();
}

impl Charge for f64 {}
impl Charge for Complex64 {}

/// Where to put the derivatives in x and in y, if they are wanted.
pub(crate) type Gradient<'a, T> = Option<[&'a mut [T]; 2]>;

fn outputs<'a, T: Charge>(values: &'a mut [T], gradient: Gradient<'a, T>) -> Outputs<'a> {
    Outputs {
        width: T::WIDTH,
        values: bytemuck::cast_slice_mut(values),
        gradient: gradient.map(|both| both.map(bytemuck::cast_slice_mut)),
    }
}

/// The most sources summed directly at a target: it balances that work against the expansions'.
fn most_near(sources: usize, targets: usize) -> usize {
    // Under this many targets, direct sums cost less than sorting the sources.
    const FEW_TARGETS: usize = 64;
    // The best values measured with targets on the sources, and with targets scattered about them.
    const ON_SOURCES: f64 = 160.0;
    const SCATTERED: f64 = 500.0;
    // Under this, finding a target's leaf costs more than is saved.
    const LEAST: usize = 16;
    if targets < FEW_TARGETS {
        return usize::MAX;
    }
    let balance = (sources as f64 / targets as f64).sqrt();
    LEAST.max((SCATTERED * balance).min(ON_SOURCES * balance.max(1.0)) as usize)
}

/// All that depends on the sources but not on their charges. Clones share it.
#[derive(Debug, Clone)]
pub(crate) struct Plan {
    tree: Arc<Tree>,
    orders: Orders,
}

impl Plan {
    /// For any `sources` within [`MAX_COORDINATE`], which may coincide.
    ///
    /// `targets` is a guess at how many targets each set of charges will be summed at, and only
    /// tunes the speed. `threads` is as in `Options::threads`, here and below.
    pub(crate) fn new(
        sources: &[Complex64],
        targets: usize,
        tolerance: f64,
        threads: usize,
    ) -> Result<Self> {
        let tree = Tree::new(sources, most_near(sources.len(), targets), threads)?;
        Ok(Self {
            tree: Arc::new(tree),
            orders: Orders::new(tolerance),
        })
    }

    /// The same sources at another tolerance, which costs next to nothing.
    pub(crate) fn with_tolerance(&self, tolerance: f64) -> Self {
        Self {
            tree: self.tree.clone(),
            orders: Orders::new(tolerance),
        }
    }

    /// The sums at the sources themselves. Every slice has an element for each source.
    pub(crate) fn at_sources<T: Charge>(
        &self,
        charges: &[T],
        threads: usize,
        values: &mut [T],
        gradient: Gradient<'_, T>,
    ) -> Result<()> {
        let charges = bytemuck::cast_slice(charges);
        let field = Field::new(self, charges, T::WIDTH, Coverage::Sources, threads)?;
        let length = self.tree.points.len() * T::WIDTH;
        let mut sorted = memory::filled(
            "the sums",
            if gradient.is_some() {
                3 * length
            } else {
                length
            },
            0.0,
        )?;
        let (sums, slopes) = sorted.split_at_mut(length);
        let slopes = gradient
            .is_some()
            .then(|| slopes.split_at_mut(length).into());
        field.at_sources(
            threads,
            Outputs {
                width: T::WIDTH,
                values: sums,
                gradient: slopes,
            },
        );
        let sorted: &[T] = bytemuck::cast_slice(&sorted);
        for (which, output) in [values]
            .into_iter()
            .chain(gradient.into_iter().flatten())
            .enumerate()
        {
            for (value, &rank) in output.iter_mut().zip(&self.tree.ranks) {
                *value = sorted[which * self.tree.points.len() + rank as usize];
            }
        }
        Ok(())
    }

    /// The field of a charge at each source, ready to be summed anywhere.
    pub(crate) fn charge<T: Charge>(&self, charges: &[T], threads: usize) -> Result<Charged<T>> {
        let charges = bytemuck::cast_slice(charges);
        let field = Field::new(self, charges, T::WIDTH, Coverage::Plane, threads)?;
        Ok(Charged(field, PhantomData))
    }
}

/// Charged sources. One target costs a microsecond or two, and many at once far less each.
#[derive(Debug)]
pub(crate) struct Charged<T>(Field, PhantomData<T>);

impl<T: Charge> Charged<T> {
    /// The sums at any `targets` within [`MAX_COORDINATE`]. Every slice has the same length.
    pub(crate) fn at(
        &self,
        targets: &[Complex64],
        threads: usize,
        values: &mut [T],
        gradient: Gradient<'_, T>,
    ) {
        self.0.at(targets, threads, outputs(values, gradient));
    }
}
