//! What a condition makes of a panel's unknowns and equations.
//!
//! In each region, Green's formula gives u from the values and the fluxes q = du/dn on its faces:
//! a single layer of the sum of the q, and a double layer of the left u less the right one. The
//! condition leaves one unknown on each face, and Green's formula on that face is its equation.
//! Unknown fluxes are taken times half the panel's length, so that everything is in units of u.
//!
//! Two cases need the formula's normal derivative too. One is a crack, whose faces share a region
//! and so share the formula. The other is the lining of a hole that is large enough to resonate:
//! a little of the derivative, out of phase, damps the hole (Burton and Miller).

use super::setting::Setting;
use crate::Complex64;
use crate::boundary::geometry::edge::Condition;
use crate::boundary::geometry::panel::{Joint, Panel};

/// The weight of a derivative, in half-lengths of the panel. The fastest wave on a panel then
/// counts about as much in it as in the value.
const DERIVATIVE: f64 = 0.1;
/// A hole's first resonance has k times its box's side over 3.4 (Faber and Krahn), so under this
/// it is far off.
const QUIET_HOLE: f64 = 2.0;

/// At a vertex with a smaller power, the derivative is too singular to be of use.
const MILD: f64 = 0.9;

/// One unknown at each node, and one equation.
#[derive(Debug, Clone, Copy, Default)]
pub(super) struct Slot {
    /// What the unknown adds to u, and to q, on the left and the right face.
    pub(super) u: [Complex64; 2],
    pub(super) q: [Complex64; 2],
    /// The region whose formula is the equation. With none, it says that u is the potential of
    /// the floating conductor.
    pub(super) domain: Option<usize>,
    /// The weights of the formula and of its derivative along the left normal.
    pub(super) value: f64,
    pub(super) flux: Complex64,
}

/// Whether a Robin panel's unknown is q, because u = (value - q) / α would be the small part.
pub(super) fn is_stiff(alpha: Complex64, panel: &Panel) -> bool {
    alpha.norm() * panel.half_length() > 1.0
}

pub(super) fn slots(setting: &Setting, panel: &Panel) -> Vec<Slot> {
    let (base, h) = (&setting.bases[panel.span.base], panel.half_length());
    let (domains, one) = (base.domains, Complex64::ONE);
    let has_one_field = domains[0] == domains[1];
    let is_mild = |joint: &Joint| match *joint {
        Joint::Corner(power) => power > MILD,
        other => other == Joint::Smooth,
    };
    let equation = |side: usize| {
        let (k, is_smooth) = (
            setting.wavenumbers(panel)[side],
            panel.span.joints.iter().all(is_mild),
        );
        let is_damped = !has_one_field && is_smooth && k.re.abs() * base.holes[side] > QUIET_HOLE;
        let weight = if is_damped {
            DERIVATIVE * h * k.re.signum() * [1.0, -1.0][side]
        } else {
            0.0
        };
        Slot {
            domain: domains[side],
            value: 1.0,
            flux: Complex64::new(0.0, weight),
            ..Slot::default()
        }
    };
    let face = |side: usize| {
        let mut slot = equation(side);
        (slot.u[side], slot.q[side]) = match base.condition {
            Condition::Neumann => (one, Complex64::ZERO),
            Condition::Robin(alpha) if is_stiff(alpha, panel) => (-(alpha * h).finv(), one / h),
            Condition::Robin(alpha) => (one, -alpha),
            _ => (Complex64::ZERO, one / h),
        };
        slot
    };
    let mut slots: Vec<Slot> = match (base.condition, domains) {
        (Condition::Interface, [Some(left), Some(right)]) => {
            let [left, right] = [left, right].map(|domain| setting.domains[domain].epsilon);
            let flux = if left.norm() < right.norm() {
                left
            } else {
                right
            } / h;
            vec![
                Slot {
                    u: [one; 2],
                    ..equation(0)
                },
                Slot {
                    q: [flux.fdiv(left), -flux.fdiv(right)],
                    ..equation(1)
                },
            ]
        }
        // Only the sum of the two fluxes matters.
        (Condition::Dirichlet | Condition::Floating, _) if has_one_field => vec![Slot {
            q: [one * (0.5 / h); 2],
            ..equation(0)
        }],
        _ if has_one_field => vec![
            face(0),
            Slot {
                value: 0.0,
                flux: (DERIVATIVE * h).into(),
                ..face(1)
            },
        ],
        _ => (0..2)
            .filter(|&side| domains[side].is_some())
            .map(face)
            .collect(),
    };
    if base.condition == Condition::Floating {
        slots.push(Slot {
            u: domains.map(|domain| f64::from(domain.is_some()).into()),
            ..Slot::default()
        });
    }
    slots
}
