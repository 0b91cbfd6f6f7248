//! The rule that keeps the engine's panels instead of integrating them at one frequency.

use crate::adaptive::{
    EndModel, Functions, Oscillator, Panel, Quality, Resolution, Share, Verdict, resolve,
};
use crate::common::error::fail;
use crate::numerics::polynomials::filon::Placement;
use crate::numerics::polynomials::legendre::{NODES, Parts, magnitude};
use crate::{Complex64, Options, Result};

#[derive(Clone)]
pub(super) struct Polynomial {
    pub(super) placement: Placement,
    pub(super) series: Parts,
    /// The terms that are above rounding, rounded up to an even number.
    pub(super) length: usize,
    /// The error that holds at any frequency, and the error that oscillation damps.
    pub(super) error: f64,
    pub(super) damped_error: f64,
    /// Whether the amplitude is smooth on the panel and across its lower and its upper edge.
    pub(super) is_smooth: bool,
    pub(super) continues: [bool; 2],
}

/// The stretch from the last panel to a singular point or to infinity.
#[derive(Clone, Copy)]
pub(super) struct Remainder {
    pub(super) from: f64,
    pub(super) to: f64,
    /// How far its mass is spread, or infinity.
    pub(super) extent: f64,
    /// Its integral at ω = 0, which is NaN if there is none.
    pub(super) mass: Complex64,
    pub(super) error: f64,
}

#[derive(Clone, Default)]
pub(super) struct Collection {
    pub(super) polynomials: Vec<Polynomial>,
    pub(super) remainders: Vec<Remainder>,
}

enum Kept {
    Panel(Box<Polynomial>),
    ModelledEnd(Collection),
}

struct Collector {
    kept: Vec<Kept>,
    /// The relative accuracy asked of a panel in a tail that makes F unbounded.
    remote_accuracy: f64,
    /// Set while a model is resolved: the end from which its abscissae are measured.
    model_origin: Option<f64>,
}

/// Resolves one amplitude over its range, with a kernel and options.
pub(in crate::spectrum) type Resolver<'a> =
    dyn FnMut(&mut dyn Oscillator, &Options) -> Result<Resolution> + 'a;

/// Resolves an amplitude, or the model of an end at `model_origin`.
pub(super) fn collect(
    resolver: &mut Resolver,
    model_origin: Option<f64>,
    options: &Options,
) -> Result<(Collection, Resolution)> {
    let mut collector = Collector {
        kept: Vec::new(),
        remote_accuracy: (options.rel_tol / 256.0).max(1e-13),
        model_origin,
    };
    let resolution = resolver(&mut collector, options)?;
    let (mut all, origin) = (Collection::default(), model_origin.unwrap_or(0.0));
    all.polynomials = crate::common::memory::reserved("the panels", resolution.leaves().count())?;
    for leaf in resolution.leaves() {
        let (mut mass, mut error) = (leaf.share.value, leaf.share.error + leaf.share.floor);
        match leaf.share.slot.map(|slot| &collector.kept[slot]) {
            Some(Kept::Panel(polynomial)) => {
                all.polynomials.push(Polynomial::clone(polynomial));
                continue;
            }
            Some(Kept::ModelledEnd(end)) => {
                all.polynomials.extend_from_slice(&end.polynomials);
                all.remainders.extend_from_slice(&end.remainders);
                // What is left of the error is the model's own.
                let inner: f64 = end
                    .polynomials
                    .iter()
                    .map(|p| p.error)
                    .chain(end.remainders.iter().map(|r| r.error))
                    .sum();
                (mass, error) = (Complex64::ZERO, (error - inner).max(0.0));
            }
            None if leaf.is_divergent => mass = f64::NAN.into(),
            None => {}
        }
        let [from, to] = leaf.range;
        all.remainders.push(Remainder {
            from: origin + from,
            to: origin + to,
            extent: (to - from).abs(),
            mass,
            error,
        });
    }
    Ok((all, resolution))
}

impl Collector {
    fn keep(&mut self, kept: Kept) -> Result<Option<usize>> {
        if self.kept.try_reserve(1).is_err() {
            fail!(
                TooLarge,
                "out of memory with {} panels: lower options.max_evals",
                self.kept.len()
            );
        }
        self.kept.push(kept);
        Ok(Some(self.kept.len() - 1))
    }
}

impl Oscillator for Collector {
    fn rate(&self) -> f64 {
        0.0
    }

    fn envelope(&self, _: f64) -> f64 {
        1.0
    }

    fn value(&self, _: f64) -> Complex64 {
        Complex64::ONE
    }

    fn is_broadband(&self) -> bool {
        true
    }

    fn weigh(&mut self, panel: &Panel) -> Result<Verdict> {
        let (span, fit, half_width) = (panel.span, panel.amplitude, panel.span.half_width());
        let mut placement = Placement::new(span.edges[0].x, span.edges[1].x);
        placement.centre += self.model_origin.unwrap_or(0.0);
        let is_significant = |k: &usize| magnitude(fit.series.at(*k)) > f64::EPSILON * fit.mean;
        let length = (0..NODES)
            .rfind(is_significant)
            .map_or(2, |last| (last + 1).next_multiple_of(2));
        let plain = panel.plain_share();
        let Share {
            error, floor, mass, ..
        } = plain;
        let undamped = fit.errors(half_width, f64::INFINITY).0;
        let slot = self.keep(Kept::Panel(Box::new(Polynomial {
            placement,
            series: fit.series,
            length,
            error: undamped,
            damped_error: error - undamped + floor,
            is_smooth: fit.quality != Quality::Rough && self.model_origin.is_none(),
            continues: span.edges.map(|edge| !edge.is_anchor()),
        })))?;

        let share = match span.is_remote {
            false => Share { slot, ..plain },
            // It matters only at frequencies so low that F is as large as its mass.
            true => Share {
                error: if error <= self.remote_accuracy * mass {
                    0.0
                } else {
                    error
                },
                slot,
                ..Share::default()
            },
        };
        Ok(Verdict::of_amplitude(share, 1.0))
    }

    fn modelled_end(&mut self, model: &EndModel, tolerance: f64) -> Result<Option<Share>> {
        if self.model_origin.is_some() {
            return Ok(None);
        }
        let options = Options::default().abs_tol(tolerance).rel_tol(0.0);
        let (end, found) = collect(
            &mut |kernel, options| {
                let mut amplitude = |offset: f64| model.amplitude(offset);
                resolve(
                    &mut Functions::new(&mut amplitude, options),
                    kernel,
                    model.offsets(),
                    options,
                )
            },
            Some(model.origin),
            &options,
        )?;
        Ok(Some(Share {
            slot: self.keep(Kept::ModelledEnd(end))?,
            ..found.share()
        }))
    }

    /// A lower estimate of the largest |F|. An amplitude with no mean still has a transform about
    /// as large as one panel's mass, at the frequency at which it oscillates there.
    fn size(&self, value: Complex64, largest_mass: f64) -> f64 {
        value.norm().max(largest_mass / 4.0)
    }
}
