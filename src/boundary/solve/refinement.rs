//! Decides from a fit's residuals whether to refine, and where.

use super::estimate::Estimate;
use super::system::{ENOUGH, Fit, Problem};
use crate::boundary::geometry::panel::Panel;
use crate::boundary::mesh::grading;

/// Panels are cut until their residual is this fraction of the tolerance: the goal.
pub(super) const GOAL: f64 = 0.1;
/// A residual within this multiple of its rounding error cannot be refined away.
const ROUNDING_MARGIN: f64 = 4.0;
/// Refinement gives up after this many rounds running that fail to halve the residual. Between
/// curves that nearly touch, it does not fall until the panels are short enough to see the gap.
const PATIENCE: usize = 6;
/// It gives up sooner when this close to the rounding error, which may be underestimated.
const NEAR_ROUNDING: (f64, usize) = (100.0, 2);
/// The most rounds. Each at least halves the panels at a trouble spot.
const MOST_ROUNDS: usize = 40;
/// A large residual r spills about this times r² onto panels that are not at fault.
const SPILL: f64 = 1e-2;
/// Where the data jump, no mesh is right at the jump. Panels under this fraction of their curve
/// then count in proportion to their length, so that the field is right a little way off.
const BESIDE_A_JUMP: f64 = 1e-2;

#[derive(Default)]
pub(super) struct Refinement {
    rounds: usize,
    idle_rounds: usize,
    /// The least so far of the largest residual, and of the residual's integral.
    records: Option<[f64; 2]>,
}

impl Refinement {
    /// Finer panels, unless the fit meets the goal or more rounds would be in vain.
    pub(super) fn next_panels(
        &mut self,
        problem: &Problem<'_, '_, '_>,
        fit: &Fit,
    ) -> Option<Vec<Panel>> {
        let (samples, panels, setting) = (
            problem.samples,
            fit.equations.panels(),
            &fit.equations.setting,
        );
        let (goal, fit) = ((problem.goal)(fit.size), &fit.estimate);
        let (mut residuals, mut integral) = (fit.residuals.clone(), 0.0);
        for (panel, residual) in panels.iter().zip(&mut residuals) {
            if samples.jumps {
                let size = setting.outlines[panel.span.curve].size;
                *residual *= (panel.half_length() / (BESIDE_A_JUMP * size)).min(1.0);
            }
            integral += *residual * panel.half_length();
        }
        let worst = residuals.iter().copied().fold(0.0, f64::max);

        let records = self.records.unwrap_or([f64::INFINITY; 2]);
        let gained = worst < 0.5 * records[0] || integral < 0.5 * records[1];
        self.records = Some([records[0].min(worst), records[1].min(integral)]);
        self.idle_rounds = if gained { 0 } else { self.idle_rounds + 1 };
        self.rounds += 1;

        let floor = rounding_floor(fit).max(samples.noise / problem.unit);
        // Where the problem magnifies the residual, that must be smaller by as much.
        let resonant = fit.magnified > 0.5 * goal / GOAL;
        let goal = floor.max(if resonant {
            goal.min(goal * worst / fit.magnified)
        } else {
            goal
        });
        let patience = if worst < NEAR_ROUNDING.0 * floor {
            NEAR_ROUNDING.1
        } else {
            PATIENCE
        };
        if worst <= ENOUGH * goal || self.idle_rounds >= patience || self.rounds == MOST_ROUNDS {
            return None;
        }
        let spilt = SPILL * worst * worst.min(1.0);
        let excess = residuals
            .iter()
            .map(|&r| if r > spilt { r / goal } else { 0.0 });
        let refined = grading::refined(panels, &setting.drawn, &excess.collect::<Vec<_>>());
        (refined.len() > panels.len()).then_some(refined)
    }
}

fn rounding_floor(fit: &Estimate) -> f64 {
    (ROUNDING_MARGIN * fit.rounding).max(fit.displacement)
}

/// Whether rounding and the noise in the positions account for the residual.
pub(super) fn is_at_rounding(fit: &Estimate) -> bool {
    fit.worst().1 <= ENOUGH * rounding_floor(fit)
}
