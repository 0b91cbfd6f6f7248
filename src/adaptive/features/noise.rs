//! Telling noise from signal.
//!
//! Noise is rough at every spacing: however closely one looks, a step of the full size remains. A
//! faint ripple, a sharp peak and a row of kinks are all smooth at some spacing.

use crate::Complex64;
use crate::adaptive::panel::fit::{Fit, NOISE_IN_TAIL};
use crate::adaptive::sampling::Step;
use crate::numerics::polynomials::legendre::{NODES, TABLES, magnitude};
use std::array::from_fn;
use std::ops::RangeInclusive;

/// The samples in one look.
pub(crate) const WINDOW: usize = 9;

/// Samples a function at up to [`WINDOW`] places. It moves each place to where rounding has put it.
pub(crate) type Probe<'a> = dyn FnMut(&mut [f64], &mut [Complex64]) -> Step<()> + 'a;

/// A place, and a value there.
pub(crate) type Sample = (f64, Complex64);

/// How far the middle sample lies from the chord through the other two.
fn bend(three: &[Sample]) -> f64 {
    let share = (three[1].0 - three[0].0) / (three[2].0 - three[0].0);
    let bend = magnitude(three[1].1 - three[0].1 - (three[2].1 - three[0].1) * share);
    if bend.is_finite() { bend } else { 0.0 }
}

fn sharpest(samples: &[Sample]) -> [Sample; 3] {
    let best = (1..samples.len() - 2).fold(0, |best, j| {
        if bend(&samples[j..]) > bend(&samples[best..]) {
            j
        } else {
            best
        }
    });
    from_fn(|j| samples[best + j])
}

/// Whether a bend of one of these sizes remains when the sharpest one among the samples is followed down to a
/// spacing of `finest`.
pub(crate) fn stays_rough(
    probe: &mut Probe,
    samples: &[Sample],
    sizes: RangeInclusive<f64>,
    finest: f64,
) -> Step<bool> {
    let mut three = sharpest(samples);
    // A staircase can look straight at one spacing by chance, but seldom at three in a row.
    let (mut zooms, mut misses) = (0, 0);
    loop {
        let size = bend(&three);
        misses = if size < *sizes.start() { misses + 1 } else { 0 };
        let verdict = misses == 0 || (misses == 1 && zooms > 2);
        if size > *sizes.end() || misses > 2 {
            return Ok(false);
        } else if (three[2].0 - three[0].0).abs() <= 8.0 * finest {
            return Ok(verdict);
        }
        zooms += 1;
        let quarter = |j: usize| {
            let (from, to) = (three[j / 3].0, three[j / 3 + 1].0);
            from + (to - from) * (0.25 * (j % 3 + 1) as f64)
        };
        let (mut places, mut values): ([f64; 6], _) = (from_fn(quarter), [Complex64::ZERO; 6]);
        probe(&mut places, &mut values)?;
        let finer: [Sample; WINDOW] = from_fn(|j| match j % 4 {
            0 => three[j / 4],
            _ => (places[j - 1 - j / 4], values[j - 1 - j / 4]),
        });
        let closer = sharpest(&finer);
        // Doubles have run out.
        if (closer[2].0 - closer[0].0).abs() >= (three[2].0 - three[0].0).abs() {
            return Ok(verdict);
        }
        three = closer;
    }
}

/// Where and how closely to look for noise, in the units of a fit's [-1, 1].
pub(crate) struct Search {
    pub(crate) node: usize,
    /// Steps that lie under twice this apart are too many to locate one by one.
    pub(crate) spacing: f64,
    /// The same for values that have visibly been rounded to a few digits.
    pub(crate) printed_spacing: f64,
    /// A ripple at the kernel's frequency is smooth at this spacing.
    pub(crate) finest: f64,
    /// Noise of this size is known elsewhere, so that even a lone step of that size is noise, if it is
    /// slight or the values are rounded.
    pub(crate) known: f64,
    pub(crate) is_known_slight: bool,
}

impl Search {
    /// The widest `spacing` at which the polynomial's own wiggles stay well under its tail.
    pub(crate) const WIDEST: f64 = 0.005;

    /// A `finest` for a kernel that turns by `theta` a unit, where doubles lie `blur` apart.
    pub(crate) fn finest(theta: f64, blur: f64) -> f64 {
        // No budget would resolve a ripple that is still rough here.
        const BEYOND_ANY_BUDGET: f64 = 1e-7;
        BEYOND_ANY_BUDGET.min(0.01 / theta).max(blur)
    }
}

/// The standard deviation of the noise in a fit's samples, if there is enough to explain its tail.
pub(crate) fn measure(probe: &mut Probe, fit: &Fit, search: &Search) -> Step<Option<f64>> {
    /// Uneven, so that the steps of a staircase do not line up with them.
    const OFFSETS: [f64; WINDOW] = [-4.0, -2.83, -2.11, -0.88, 0.19, 0.93, 2.24, 3.07, 4.0];
    /// Noise bends most of the seven triples in a window. One jump bends two.
    const DENSE: usize = 4;

    /// A bend this far under the tail cannot have caused it.
    const TOO_SLIGHT: f64 = 1.0 / 16.0;
    /// A bend that grows by this factor is on its way to a peak.
    const GROWS: f64 = 12.0;
    /// A window at this spacing covers the gaps beside a node.
    const NODE_SPACING: f64 = 0.03;

    let (tail, is_level) = (fit.tail(), std::cell::Cell::new(false));
    let mut residuals = |places: &mut [f64], values: &mut [Complex64]| {
        probe(places, values)?;
        is_level.set(values.windows(2).any(|pair| pair[0] == pair[1]));
        let mut fitted = [Complex64::ZERO; WINDOW];
        fit.values_at(places, &mut fitted);
        values
            .iter_mut()
            .zip(fitted)
            .for_each(|(value, fitted)| *value -= fitted);
        Ok(())
    };
    let window = |residuals: &mut Probe, node: usize, spacing: f64| -> Step<[Sample; WINDOW]> {
        let limit = TABLES.nodes[NODES - 1] - 4.0 * spacing;
        let centre = TABLES.nodes[node].clamp(-limit, limit);
        let mut places = OFFSETS.map(|offset| centre + offset * spacing);
        let mut values = [Complex64::ZERO; WINDOW];
        residuals(&mut places, &mut values)?;
        Ok(from_fn(|j| (places[j], values[j])))
    };
    let least = TOO_SLIGHT * tail;
    let is_dense = |samples: &[Sample]| {
        samples
            .windows(3)
            .filter(|three| bend(three) > least)
            .count()
            >= DENSE
    };
    let sizes = |samples: &[Sample]| least..=GROWS * bend(&sharpest(samples)).max(tail);

    let (mut spacing, mut is_printed) = (search.spacing, false);
    let mut samples = window(&mut residuals, search.node, spacing)?;
    if !is_dense(&samples) && is_level.get() {
        // A staircase has most steps where it is steepest.
        is_printed = has_few_digits(fit);
        spacing = if is_printed {
            search.printed_spacing
        } else {
            spacing
        };
        samples = window(&mut residuals, steepest_node(fit), spacing)?;
    }
    let is_like_known =
        tail <= NOISE_IN_TAIL * search.known && (is_printed || search.is_known_slight);
    let mut is_noise = is_dense(&samples);
    // Each third must hold a step of its own. The polynomial's wiggles, or one jump, would not do.
    for (third, three) in samples
        .chunks(3)
        .enumerate()
        .filter(|(third, _)| !is_like_known || *third == 1)
    {
        let finest = if third == 1 {
            search.finest
        } else {
            search.finest.max(spacing / 256.0)
        };
        is_noise = is_noise && stays_rough(&mut residuals, three, sizes(&samples), finest)?;
    }
    if !is_noise && is_like_known {
        samples = window(&mut residuals, search.node, NODE_SPACING)?;
        is_noise = stays_rough(&mut residuals, &samples, sizes(&samples), search.finest)?;
    }
    if !is_noise {
        return Ok(None);
    }
    // A bend has 1.5 times the variance of one sample, and a term of the tail 1.8 times.
    let squares: f64 = samples
        .windows(3)
        .map(|three| (bend(three) / tail).powi(2))
        .sum();
    let measured = tail * (squares / (1.5 * (WINDOW - 2) as f64)).sqrt();
    Ok(Some(measured.clamp(0.6 * tail, tail)))
}

/// Whether every sample is a decimal of at most six digits.
fn has_few_digits(fit: &Fit) -> bool {
    let is_short = |value: &f64| {
        let rounded: f64 = format!("{value:.5e}").parse().unwrap_or(f64::NAN);
        (rounded - value).abs() <= 4.0 * f64::EPSILON * value.abs()
    };
    fit.values.re.iter().chain(&fit.values.im).all(is_short)
}

fn steepest_node(fit: &Fit) -> usize {
    let slope = |j: usize| {
        magnitude(fit.values.at(j + 1) - fit.values.at(j - 1))
            / (TABLES.nodes[j + 1] - TABLES.nodes[j - 1])
    };
    (2..NODES - 1).fold(1, |best, j| if slope(j) > slope(best) { j } else { best })
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::adaptive::panel::fit::tests::fit_of;
    use crate::adaptive::panel::trouble::roughest_node;

    fn noise_in(f: impl Fn(f64) -> f64) -> Option<f64> {
        let fit = fit_of(&f);
        let search = Search {
            node: roughest_node(&fit).0,
            spacing: 2e-4,
            finest: Search::finest(0.0, f64::EPSILON),
            printed_spacing: 2e-4,
            known: 0.0,
            is_known_slight: false,
        };
        let mut probe = |places: &mut [f64], values: &mut [Complex64]| {
            places
                .iter()
                .zip(values)
                .for_each(|(&s, value)| *value = f(s).into());
            Ok(())
        };
        measure(&mut probe, &fit, &search).unwrap()
    }

    #[test]
    fn rounded_digits_are_noise_of_their_own_size() {
        let found = noise_in(|s| (s.exp() * 1e6).round() / 1e6).unwrap();
        let exact = 1e-6 / 12.0_f64.sqrt();
        assert!((0.5 * exact..3.0 * exact).contains(&found), "{found}");
    }

    #[test]
    fn ripples_peaks_and_a_few_steps_are_not_noise() {
        assert_eq!(noise_in(|s| s.exp() + 1e-9 * (1e5 * s).cos()), None);
        assert_eq!(
            noise_in(|s| s.exp() + 1e-12 / ((s - 0.3).powi(2) + 1e-18)),
            None
        );
        assert_eq!(noise_in(|s| (s * 100.0).floor()), None);
    }
}
