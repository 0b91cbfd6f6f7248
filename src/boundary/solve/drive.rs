//! A load, checked and brought into the solver's frame.

use super::setting::Setting;
use super::totals::Balance;
use super::tracing::Door;
use crate::Complex64;
use crate::boundary::geometry::edge::Condition;
use crate::boundary::geometry::locate::Place;
use crate::boundary::geometry::panel::Panel;
use crate::boundary::geometry::rule::combine;
use crate::boundary::mesh::grading::{Feature, Jump};
use crate::boundary::mesh::load::Load;
use crate::boundary::mesh::samples::{Question, Samples, Source};
use crate::boundary::potential::free::{Free, Incident};
use crate::common::check;
use crate::common::error::{Result, fail, require};
use std::f64::consts::TAU;

/// The most point sources. Each is summed directly at every point.
pub(crate) const MAX_POINT_SOURCES: usize = 1 << 16;
/// The tolerance holds from this fraction of an edge away from a jump in the data. Nearer, the
/// rounding of the point itself changes u by more than 1e-9 of the jump.
const BESIDE_A_JUMP: f64 = 1e-7;

/// All of a load but the values on the edges.
#[derive(Debug, Clone)]
pub(super) struct Drive {
    /// For each region.
    pub(super) free: Vec<Free>,
    /// The right-hand side of each total, apart from the sources.
    pub(super) totals: Vec<Complex64>,
    /// The largest that the free fields, or those of the floating charges, are on the edges, roughly.
    pub(super) size: f64,
}

impl Drive {
    pub(super) fn new(setting: &Setting, load: &Load<'_>) -> Result<Self> {
        let mut drive = Self {
            free: vec![Free::default(); setting.domains.len()],
            totals: vec![Complex64::ZERO; setting.totals.count],
            size: 0.0,
        };
        if let Some(constants) = &load.constants {
            check::same_length("load.constants", constants.len(), setting.outlines.len())?;
            check::all_finite("load.constants", constants)?;
            let stiffest = setting
                .domains
                .iter()
                .fold(0.0, |most, domain| domain.epsilon.norm().max(most));
            for (number, charge) in setting.totals.potentials.iter().zip(constants) {
                if let Some(number) = *number {
                    drive.totals[number] += charge / setting.domains[0].epsilon;
                    drive.size = drive.size.max(charge.norm() / (TAU * stiffest));
                }
            }
        }
        for &(amplitude, angle) in &load.incident {
            require!(
                amplitude.is_finite(),
                "load.incident = {amplitude} must be finite"
            );
            check::finite("load.angle", angle)?;
            if amplitude != Complex64::ZERO {
                drive.add_incident(setting, amplitude, angle)?;
            }
        }
        check::count(
            "the number of sources",
            load.sources.len(),
            0,
            MAX_POINT_SOURCES,
        )?;
        for (index, &(place, strength)) in load.sources.iter().enumerate() {
            drive.add_source(setting, index, place, strength)?;
        }
        Ok(drive)
    }

    fn add_incident(&mut self, setting: &Setting, amplitude: Complex64, angle: f64) -> Result<()> {
        let Some(outer) = setting.outer else {
            fail!(
                InvalidArgument,
                "load.incident comes from infinity, but the unbounded region is not among the regions"
            );
        };
        let (frame, direction) = (setting.frame, Complex64::cis(angle));
        let (k, offset) = (
            setting.domains[outer].green.wavenumber(),
            (frame.origin / frame.scale * direction.conj()).re,
        );
        let wave = match setting.is_laplace() {
            true => Incident {
                amplitude: amplitude * frame.scale,
                direction,
                offset,
            },
            false => Incident {
                amplitude: amplitude * (Complex64::I * k * offset).exp(),
                direction,
                offset: 0.0,
            },
        };
        let lit = setting
            .active()
            .filter(|(_, base)| base.domains.contains(&Some(outer)));
        for end in lit.flat_map(|(panel, _)| panel.span.ends) {
            let s = (end.high * direction.conj()).re + wave.offset;
            let factor = if setting.is_laplace() {
                s.abs().max(0.25 * setting.size)
            } else {
                (-k.im * s).exp()
            };
            self.size = self
                .size
                .max((wave.amplitude.norm() * factor).min(f64::INFINITY));
        }
        self.free[outer].incident.push(wave);
        Ok(())
    }

    /// Adds fields of about unit size from a few directions, and a charge on each floating conductor.
    pub(super) fn add_trial_waves(&mut self, setting: &Setting) {
        for (number, total) in self
            .totals
            .iter_mut()
            .enumerate()
            .skip(setting.domains.len())
        {
            let is_anchored = setting.totals.gauges.iter().all(Option::is_none);
            *total = (f64::from(is_anchored) * (2.4 * number as f64).cos()).into();
        }
        let Some(outer) = setting.outer else { return };
        let k = setting.domains[outer].green.wavenumber();
        // Waves that decay across the drawing would be huge on one side of it.
        if k.im * setting.size > 1.0 {
            return;
        }
        for (amplitude, angle) in [
            (Complex64::ONE, 0.4),
            (Complex64::I, 2.3),
            (-Complex64::ONE, 4.5),
        ] {
            let (direction, amplitude) = (Complex64::cis(angle), amplitude * 0.5);
            let offset = -(setting.drawn[0].centre.high * direction.conj()).re;
            let amplitude = if setting.is_laplace() {
                amplitude / setting.size
            } else {
                amplitude
            };
            self.free[outer].incident.push(Incident {
                amplitude,
                direction,
                offset,
            });
        }
        self.size = 1.0;
    }

    fn add_source(
        &mut self,
        setting: &Setting,
        index: usize,
        place: Complex64,
        strength: Complex64,
    ) -> Result<()> {
        // Past this phase the Hankel functions lose all their digits.
        const FARTHEST_PHASE: f64 = 1e11;
        for (name, value) in [("sources", place), ("strengths", strength)] {
            if !value.is_finite() {
                fail!(NotFinite, "load.{name}[{index}] is NaN or infinite");
            }
        }
        let (z, name) = (setting.inward(place), || {
            format!("load.sources[{index}] = ({:?}, {:?})", place.re, place.im)
        });
        let domain = match setting.place(z) {
            Place::Edge(base, x) => fail!(
                InvalidArgument,
                "{} is on {}",
                name(),
                setting.describe(base, x)
            ),
            Place::Region(region) => setting.field_in(region),
        };
        let Some(domain) = domain else {
            fail!(
                InvalidArgument,
                "{} is outside every region that holds a field",
                name()
            );
        };
        let (green, strength) = (
            &setting.domains[domain].green,
            strength / setting.domains[domain].epsilon,
        );
        if green.wavenumber().norm() * z.l1_norm() > FARTHEST_PHASE {
            fail!(
                TooLarge,
                "{} is more than {FARTHEST_PHASE:e} radians of phase from the edges",
                name()
            );
        }
        let mut factor = TAU.recip();
        if !setting.is_laplace() {
            let lit = setting
                .active()
                .filter(|(_, base)| base.domains.contains(&Some(domain)));
            let nodes =
                lit.flat_map(|(panel, _)| panel.offsets.map(|offset| panel.centre.high + offset));
            let nearest = nodes
                .map(|node| (node - z).norm_sqr())
                .fold(f64::INFINITY, f64::min);
            factor = factor.min(green.at(nearest.sqrt())[0].norm());
        }
        self.size = self.size.max(strength.norm() * factor);
        self.free[domain].sources.push((z, strength));
        Ok(())
    }

    pub(super) fn scaled(&self, factor: f64) -> Self {
        Self {
            free: self.free.iter().map(|free| free.scaled(factor)).collect(),
            totals: self.totals.iter().map(|total| total * factor).collect(),
            size: self.size * factor,
        }
    }

    /// The sources, as the panels near them see them.
    pub(super) fn features(&self, goal: f64) -> Vec<Feature> {
        // On panels that need no margin, the first try is likely to do.
        const BENEFIT_OF_DOUBT: f64 = 0.1;
        let sources = self.free.iter().flat_map(|free| &free.sources);
        let feature = |&(place, strength): &(Complex64, Complex64)| Feature {
            place,
            excess: BENEFIT_OF_DOUBT * strength.norm() / goal,
            extent: 0.0,
        };
        sources.map(feature).collect()
    }

    /// Fails where the flux that is given has nowhere to go.
    pub(super) fn check_balance(
        &self,
        setting: &Setting,
        samples: &Samples<'_, '_>,
        tolerance: f64,
    ) -> Result<()> {
        let totals = &setting.totals;
        // For each gauge: the net flux of the data, that of the charges, and the sum of the moduli.
        let mut sums = vec![(Complex64::ZERO, Complex64::ZERO, 0.0); totals.gauges.len()];
        let mut counted = vec![false; totals.count];
        for (index, (panel, values)) in samples.panels.iter().zip(&samples.values).enumerate() {
            let base = &setting.bases[panel.span.base];
            for (side, domain) in base.domains.into_iter().enumerate() {
                let Some((domain, gauge)) =
                    domain.and_then(|domain| Some((domain, (*totals.gauges.get(domain)?)?)))
                else {
                    continue;
                };
                if let Some(length) = samples.question(panel).flux_length {
                    let factor = setting.domains[domain].epsilon / length;
                    sums[gauge].0 += combine(&panel.lengths(), &values[side]) * factor;
                    let moduli = panel
                        .lengths()
                        .into_iter()
                        .zip(values[side])
                        .map(|(ds, q)| ds * q.norm());
                    let doubt = (samples.misfit(index)
                        + samples.noise * panel.half_length() / length)
                        * length
                        / tolerance;
                    sums[gauge].2 += (moduli.sum::<f64>() + doubt) * factor.norm();
                } else if let Some(number) = totals.potentials[panel.span.curve]
                    && !std::mem::replace(&mut counted[number], true)
                {
                    let charge = self.totals[number] * setting.domains[0].epsilon;
                    (sums[gauge].1, sums[gauge].2) =
                        (sums[gauge].1 + charge, sums[gauge].2 + charge.norm());
                }
            }
        }
        for (domain, gauge) in totals.gauges.iter().enumerate() {
            for (sum, source) in gauge.iter().flat_map(|&gauge| {
                self.free[domain]
                    .sources
                    .iter()
                    .map(move |source| (gauge, source))
            }) {
                let charge = source.1 * setting.domains[domain].epsilon;
                (sums[sum].1, sums[sum].2) = (sums[sum].1 + charge, sums[sum].2 + charge.norm());
            }
        }
        for (domain, &(data, charges, size)) in sums.iter().enumerate() {
            let is_net = |flux: Complex64| flux.norm() > tolerance * size;
            // In the unbounded region, the flux of charges may leave for infinity.
            let can_leave = Some(domain) == setting.outer && !is_net(data);
            if totals.balances[domain] != Balance::Flux && is_net(data + charges) && !can_leave {
                fail!(
                    Singular,
                    "nothing fixes u in regions[{domain}], so its fluxes and charges must total 0, but their net flux is {:.6e}",
                    data + charges
                );
            }
        }
        Ok(())
    }
}

/// Where the values of a load come from.
pub(super) fn source<'a, 'b>(setting: &'a Setting, load: &'a mut Load<'b>) -> Source<'a, 'b> {
    let question = |(panel, base): (&Panel, &super::setting::Base)| {
        let length = setting.length_scale(panel);
        let (takes_value, flux_length) = match base.condition {
            Condition::Dirichlet => (true, None),
            Condition::Neumann => (true, Some(length)),
            Condition::Robin(alpha) => (true, Some(length.min(alpha.norm().recip()))),
            _ => (false, None),
        };
        Question {
            faces: base
                .domains
                .map(|domain| domain.is_some() && base.is_active && takes_value),
            constant: load
                .constants
                .as_ref()
                .map_or(Complex64::ZERO, |all| all[panel.span.curve]),
            flux_length,
            size: setting.outlines[panel.span.curve].size,
        }
    };
    Source {
        questions: setting
            .drawn
            .iter()
            .zip(&setting.bases)
            .map(question)
            .collect(),
        is_faceless: load.is_faceless && setting.door == Door::Curves,
        data: load.data.as_deref_mut(),
        frame: setting.frame,
        drawn: &setting.drawn,
    }
}

/// The vertices at which a load's Dirichlet values jump.
#[derive(Debug, Default)]
pub(super) struct Jumps {
    /// For each junction, or none at all.
    /// The flag is clear at a tip whose faces differ only away from it, which is graded alike.
    at: Vec<Option<(Jump, bool)>>,
    /// Each edge whose charge is infinite, with a drawn panel and the end of it where that is so.
    pub(super) unbounded: Vec<(usize, usize, usize)>,
}

impl Jumps {
    /// Those of over `goal`.
    pub(super) fn find(setting: &Setting, samples: &Samples<'_, '_>, goal: f64) -> Self {
        // The error of a value at the very end of a panel, over that at its check points.
        const AT_THE_END: f64 = 10.0;
        let mut jumps = Self::default();
        for (index, junction) in setting.junctions.iter().enumerate() {
            for (walls, power) in &junction.conductors {
                let panels = walls.map(|wall| {
                    samples
                        .panels
                        .partition_point(|panel| panel.span.base < wall.base + wall.end)
                        - wall.end
                });
                let [a, b] = [0, 1].map(|j| {
                    let rule = samples.panels[panels[j]].rule();
                    combine(
                        &rule.to_ends[walls[j].end],
                        &samples.values[panels[j]][walls[j].side],
                    )
                });
                let doubt = AT_THE_END
                    * (samples.misfit(panels[0]) + samples.misfit(panels[1]) + samples.noise);
                // The rule for a tip has no double layer, so its two faces must agree all along.
                let [left, right] = &samples.values[panels[0]];
                let is_jump = (a - b).norm() > goal + doubt;
                if !(is_jump || (junction.is_tip && left != right)) {
                    continue;
                }
                let edges = walls.map(|wall| setting.drawn[wall.base].span.curve);
                jumps.at.resize(setting.junctions.len(), None);
                let (jump, _) = jumps.at[index].get_or_insert((
                    Jump {
                        place: setting.drawn[walls[0].base].span.ends[walls[0].end],
                        radius: BESIDE_A_JUMP
                            * setting.outlines[edges[0]]
                                .size
                                .min(setting.outlines[edges[1]].size),
                        power: 1.0,
                        height: 0.0,
                    },
                    is_jump,
                ));
                (jump.power, jump.height) =
                    (jump.power.min(*power), jump.height.max((a - b).norm()));
                if !is_jump {
                    // An ordinary square root, graded as if the edge's size were that distance.
                    (jump.radius, jump.height) = (jump.radius / BESIDE_A_JUMP, samples.size);
                } else if edges[0] != edges[1] {
                    jumps
                        .unbounded
                        .extend([0, 1].map(|j| (edges[j], walls[j].base, walls[j].end)));
                }
            }
        }
        jumps
    }

    /// The jump at the nearer end of the panel's drawn panel that has one.
    pub(super) fn beside(&self, setting: &Setting, panel: &Panel) -> Option<&(Jump, bool)> {
        let ends = setting.bases[panel.span.base].junctions.into_iter();
        let distance = |jump: &Jump| panel.centre.minus(jump.place).norm_sqr();
        ends.filter_map(|index| self.at.get(index)?.as_ref())
            .min_by(|a, b| distance(&a.0).total_cmp(&distance(&b.0)))
    }

    /// How much the residual on a panel counts.
    pub(super) fn weight(&self, setting: &Setting, panel: &Panel) -> f64 {
        match self.beside(setting, panel) {
            Some((jump, true)) => {
                jump.weight(panel.centre.minus(jump.place).norm() + panel.half_length())
            }
            _ => 1.0,
        }
    }

    pub(super) fn is_at(&self, junction: usize) -> bool {
        matches!(self.at.get(junction), Some(Some((_, true))))
    }

    pub(super) fn is_empty(&self) -> bool {
        self.at.is_empty()
    }
}
