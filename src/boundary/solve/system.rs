//! The equations on one mesh, ready to be solved for any load.

use super::direct::factorise;
use super::drive::{Drive, Jumps};
use super::equations::{Equations, Traces};
use super::estimate::{Check, Estimate};
use super::factors::Factors;
use super::iterative::Iteration;
use super::setting::Setting;
use crate::boundary::geometry::edge::Condition;
use crate::boundary::geometry::panel::Panel;
use crate::boundary::geometry::rule::ORDER;
use crate::boundary::mesh::samples::{Samples, largest};
use crate::boundary::potential::field::Field;
use crate::boundary::potential::mesh::threads_for;
use crate::boundary::potential::tape::Tape;
use crate::numerics::linear::matrix::Pace;
use crate::{Complex64, Options, Result};
use std::sync::Arc;

/// The fractions of the goal that are left to the iteration and its fast sum, to the fast sum of a
/// direct solve, and to each compression of a block.
const ALGEBRA: (f64, f64, f64) = (0.2, 0.05, 0.02);
/// The least half-length of a panel, in the frame, on which the iteration is used.
const SHORTEST_ITERATED: f64 = 1e-7;
/// Refinement stops at this multiple of the goal. The margin that is left is for the gradient,
/// which near a curve errs by far more than the value.
pub(super) const ENOUGH: f64 = 2.5;
/// The most corrections of a direct solve by its own residual.
const MOST_CORRECTIONS: usize = 3;

#[derive(Debug)]
enum Method {
    Iterative(Iteration),
    Real(Factors<f64>),
    Complex(Factors<Complex64>),
}

#[derive(Debug)]
pub(super) struct System {
    pub(super) equations: Arc<Equations>,
    method: Method,
    tapes: Vec<[Tape; 2]>,
}

/// What is asked of a system.
#[derive(Clone, Copy)]
pub(super) struct Problem<'a, 'b, 'c> {
    pub(super) samples: &'a Samples<'b, 'c>,
    pub(super) jumps: &'a Jumps,
    /// A power of two near the size of the load. The samples are yet to be divided by it.
    pub(super) unit: f64,
    /// Divided already.
    pub(super) drive: &'a Drive,
    /// The residual to aim at in a field of some size, in those units.
    pub(super) goal: &'a dyn Fn(f64) -> f64,
}

/// A solution on one mesh, in units of the problem's.
#[derive(Debug)]
pub(super) struct Fit {
    pub(super) equations: Arc<Equations>,
    pub(super) traces: Traces,
    pub(super) fields: Vec<Field>,
    pub(super) estimate: Estimate,
    /// The largest modulus of u, or of the free field, on the edges.
    pub(super) size: f64,
    pub(super) iterations: usize,
}

impl System {
    /// For the relative residual `goal`.
    pub(super) fn new(
        setting: Arc<Setting>,
        panels: &[Panel],
        iterates: bool,
        goal: f64,
        options: &Options,
    ) -> Result<Self> {
        let is_real_robin =
            |condition: Condition| !matches!(condition, Condition::Robin(alpha) if alpha.im != 0.0);
        let is_real = setting.is_laplace()
            && setting
                .domains
                .iter()
                .all(|domain| domain.epsilon.im == 0.0)
            && setting.conditions.iter().copied().all(is_real_robin);
        options.report("assembling", 0.0)?;
        let equations = Arc::new(Equations::new(setting, panels)?);
        let (tolerance, threads) = (ALGEBRA.2 * goal, threads_for(panels.len(), options));
        // Panels that crowd into a point slow the iteration and its fast sum.
        let iterates = iterates && equations.meshes[0].0.shortest > SHORTEST_ITERATED;
        let method = match (iterates, is_real) {
            (true, _) => Method::Iterative(Iteration::new(&equations.meshes[0].0, options)?),
            (_, true) => Method::Real(factorise(&equations, tolerance, threads, options)?),
            _ => Method::Complex(factorise(&equations, tolerance, threads, options)?),
        };
        let tapes = equations
            .meshes
            .iter()
            .map(|_| Default::default())
            .collect();
        Ok(Self {
            equations,
            method,
            tapes,
        })
    }

    /// About how much memory it holds.
    pub(super) fn bytes(&self) -> usize {
        match &self.method {
            Method::Iterative(_) => 2048 * self.equations.unknowns(),
            Method::Real(factors) => factors.bytes(),
            Method::Complex(factors) => factors.bytes(),
        }
    }

    pub(super) fn is_made_of(&self, panels: &[Panel]) -> bool {
        let spans = panels.iter().map(|panel| panel.span);
        spans.eq(self.equations.panels().iter().map(|panel| panel.span))
    }

    /// Solves. An iteration starts from the fit on a coarser mesh, if there is one.
    pub(super) fn fit(
        &self,
        problem: &Problem<'_, '_, '_>,
        coarser: Option<&Fit>,
        options: &Options,
    ) -> Result<Fit> {
        let (
            equations,
            Problem {
                samples,
                jumps,
                unit,
                drive,
                goal,
            },
        ) = (&*self.equations, *problem);
        let (threads, is_direct) = (
            threads_for(equations.panels().len(), options),
            !matches!(self.method, Method::Iterative(_)),
        );
        let (iterating, checking) = (
            || options.report("iterating", 0.0),
            || options.report("checking", 0.0),
        );
        let (solving, pace) = (
            Pace {
                threads,
                pause: &iterating,
            },
            Pace {
                threads,
                pause: &checking,
            },
        );
        // A direct solve keeps one accuracy for every load, so that its tapes serve them all.
        let accuracy = match is_direct {
            true => ALGEBRA.1 * goal(1.0),
            false => ALGEBRA.0 * goal(drive.size.max(samples.size / unit)),
        };
        let solve = |side: &mut Vec<Complex64>| match &self.method {
            Method::Real(factors) => factors.solve(side, solving),
            Method::Complex(factors) => factors.solve(side, solving),
            Method::Iterative(_) => Ok(()),
        };
        (solving.pause)()?;
        let mut traces = equations.known(samples, unit.recip())?;
        let mut defect = equations.defect(
            &traces,
            &equations.fields(&traces, Some(drive), accuracy)?,
            drive,
            solving,
        )?;
        (solving.pause)()?;
        let (mut iterations, mut corrections) = (0, 0);
        loop {
            let before = largest(&defect);
            defect.iter_mut().for_each(|value| *value = -*value);
            if let Method::Iterative(iteration) = &self.method {
                let coarser = coarser.map(|fit| &fit.fields[0]);
                iterations = iteration.solve(
                    &equations.meshes[0].0,
                    &mut defect,
                    coarser,
                    accuracy,
                    options,
                )?;
                for (panel, charges) in equations.panels().iter().zip(defect.chunks_mut(ORDER)) {
                    charges
                        .iter_mut()
                        .zip(panel.lengths())
                        .for_each(|(charge, length)| *charge *= panel.half_length() / length);
                }
            }
            solve(&mut defect)?;
            equations.add(&defect, &mut traces);
            let fields = equations.fields(&traces, Some(drive), accuracy)?;
            let size = traces
                .faces
                .iter()
                .flatten()
                .map(|face| largest(&face.u))
                .fold(drive.size, f64::max);
            checking()?;
            let estimate = match largest(&defect).is_finite() {
                true => Check {
                    equations,
                    traces: &traces,
                    fields: &fields,
                    samples,
                    jumps,
                    unit,
                    size,
                    pace,
                    tapes: &self.tapes,
                }
                .estimate(&solve)?,
                false => Estimate {
                    magnified: f64::INFINITY,
                    ..Estimate::default()
                },
            };
            options.report("checking", 1.0)?;
            if is_direct && corrections < MOST_CORRECTIONS && may_be_algebra(&estimate, goal(size))
            {
                defect = equations.defect(&traces, &fields, drive, pace)?;
                let left = largest(&defect);
                if left < 0.1 * before && left > estimate.rounding.max(0.05 * estimate.worst().1) {
                    corrections += 1;
                    continue;
                }
            }
            return Ok(Fit {
                equations: self.equations.clone(),
                traces,
                fields,
                estimate,
                size,
                iterations,
            });
        }
    }
}

/// Whether the compression of the matrix, rather than the mesh, may keep a fit from its goal.
fn may_be_algebra(estimate: &Estimate, goal: f64) -> bool {
    let (worst, magnified) = (estimate.worst().1, estimate.magnified);
    let is_smooth = estimate.smooth > 0.55 * worst && worst > ENOUGH * goal;
    // A near miss is worth a look, since the other cure is a new factorisation.
    let is_near_miss = worst.max(0.5 * magnified) > ENOUGH * goal && worst < 30.0 * goal;
    magnified.is_finite() && (is_smooth || is_near_miss)
}
