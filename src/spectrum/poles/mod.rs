//! Principal values of the f that a spectrum holds, at many poles.
//!
//! | File | Job |
//! |---|---|
//! | `piece` | Integrates one polynomial exactly against 1 / (x - pole) |
//! | `tree` | Sums distant pieces by their moments, so that a pole costs a logarithm of their number |
//! | `ends` | Adds what lies beyond the pieces, and finds the poles at which f jumps |

mod ends;
mod piece;
mod tree;

use super::pieces::{Pieces, Whole};
use crate::common::{error::Result, memory};
use crate::numerics::parallel;
use crate::numerics::polynomials::legendre::magnitude;
use crate::numerics::simd::dispatch_wide;
use crate::{Complex64, Outcome};
use ends::{Ends, Meeting};
use piece::Sums;
use std::sync::OnceLock;
use tree::{Descent, Tree};

/// Poles in a job, whose sums stay in the cache.
const JOB: usize = 1 << 11;
/// A function was resolved for its integral, and a pole weighs the errors near it more than that does.
const SLACK: f64 = 10.0;

/// What one call leaves for the next. It depends on the pieces alone, so it changes no result.
#[derive(Default)]
pub(super) struct Poles(OnceLock<Tree>);

#[derive(Clone, Copy, PartialEq)]
enum Verdict {
    Met,
    Missed,
    Jump,
    Diverges,
}

#[derive(Clone, Copy)]
struct Entry {
    pole: f64,
    index: usize,
    value: Complex64,
    error: f64,
    verdict: Verdict,
}

impl Poles {
    pub(super) fn evaluate(
        &self,
        threads: usize,
        pieces: &dyn Pieces,
        poles: &[f64],
        values: &mut [Complex64],
        mut errors: Option<&mut [f64]>,
    ) -> Result<Outcome<()>> {
        let tree = match self.0.get() {
            Some(kept) => kept,
            None => {
                let fresh = Tree::new(threads, pieces)?;
                self.0.get_or_init(|| fresh)
            }
        };
        let whole = pieces.whole();
        let ends = Ends::new(tree, pieces, &whole);
        let entry = |(index, &pole): (usize, &f64)| Entry {
            pole,
            index,
            value: Complex64::ZERO,
            error: 0.0,
            verdict: Verdict::Met,
        };
        let mut entries = memory::collected("the poles", poles.iter().enumerate().map(entry))?;
        entries.sort_unstable_by(|a, b| a.pole.total_cmp(&b.pole));
        parallel::for_each(threads, entries.chunks_mut(JOB), |entries| {
            settle(entries, tree, pieces, &whole, &ends);
        });
        for entry in &entries {
            values[entry.index] = entry.value;
            if let Some(errors) = &mut errors {
                errors[entry.index] = entry.error;
            }
        }
        let missed = entries.iter().filter(|entry| entry.verdict != Verdict::Met);
        let first = missed.min_by_key(|entry| entry.index);
        Ok(Outcome::new(
            (),
            whole.shortfall.clone().or(first.map(explain)),
        ))
    }
}

/// Fills in entries whose poles increase.
fn settle(entries: &mut [Entry], tree: &Tree, pieces: &dyn Pieces, whole: &Whole, ends: &Ends) {
    let zeros = || vec![0.0; entries.len()];
    let mut sums = Sums {
        poles: entries.iter().map(|entry| entry.pole).collect(),
        stand_in: vec![1.0; entries.len()],
        parts: [zeros(), zeros()],
        error: zeros(),
        noise: zeros(),
        size: zeros(),
        typical: tree.typical,
        is_real: whole.is_real,
    };
    let mut next = 0;
    for (j, entry) in entries.iter_mut().enumerate() {
        let ends_below =
            |edges: &[twofloat::TwoFloat; 2]| entry.pole - edges[1].hi() > edges[1].lo();
        if tree.edges.get(next).is_some_and(ends_below) {
            next += tree.edges[next..].partition_point(ends_below);
        }
        match ends.meeting(entry.pole, next) {
            Meeting::Continuous { stand_in, error } => {
                (sums.stand_in[j], sums.error[j]) = (stand_in, error)
            }
            Meeting::Jump => entry.verdict = Verdict::Jump,
        }
    }
    dispatch_wide(Descent {
        tree,
        pieces,
        are_samples: whole.tolerance.is_none(),
        sums: &mut sums,
    });
    // Errors and tolerances of the integral of f become those of f by the width that holds its mass.
    let per_width = tree.typical / tree.largest_mass;
    for (j, entry) in entries.iter_mut().enumerate() {
        let (beyond, error) = ends.beyond(entry.pole, sums.stand_in[j]);
        entry.value = (Complex64::new(sums.parts[0][j], sums.parts[1][j]) + beyond) * whole.sign;
        entry.error =
            sums.error[j] + error + tree.typical * sums.noise[j].sqrt() + whole.error * per_width;
        entry.error = entry.error.min(f64::INFINITY);
        if entry.verdict == Verdict::Met && !entry.value.is_finite() {
            entry.verdict = Verdict::Diverges;
        }
        if entry.verdict != Verdict::Met {
            (entry.value, entry.error) = (Complex64::new(f64::NAN, f64::NAN), f64::INFINITY);
        } else if let Some([absolute, relative]) = whole.tolerance {
            let size = sums.size[j] + magnitude(beyond);
            if !(entry.error <= SLACK * (absolute * per_width).max(relative.max(1e-14) * size)) {
                entry.verdict = Verdict::Missed;
            }
        }
    }
}

fn explain(entry: &Entry) -> String {
    let cause = match entry.verdict {
        Verdict::Jump => {
            "f jumps, or ends without vanishing, so the value is NaN and its error infinite".into()
        }
        Verdict::Diverges => {
            "the integral diverges or overflows, so its value is NaN and its error infinite".into()
        }
        _ => format!(
            "the error is {:.1e}, since f was not resolved finely enough so near: lower rel_tol, \
             or take this principal value by itself",
            entry.error
        ),
    };
    format!(
        "at poles[{}] = {:?}, {cause}; the other poles are unaffected",
        entry.index, entry.pole
    )
}
