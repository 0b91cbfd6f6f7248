//! The cells of a table and of its extensions, each with a polynomial in x and its errors.

use super::axes::Axes;
use super::cell::{self, COVERAGE, Fit, Newton};
use super::rows::Rows;
use crate::common::{error::Result, memory};
use crate::numerics::parallel;
use crate::spectrum::samples::ROUNDING;
use crate::spectrum::uneven::Powers;

/// Across a cell of this ratio, a polynomial in x follows a modest power of x to about 1e-12.
pub(super) const WIDEST_RATIO: f64 = 1.3;
/// Cells in a job, a millisecond or so, and the jobs whose results are held at once.
const JOB: usize = 1 << 10;
const ROUND: usize = 64;

/// As in [`Piece`](crate::spectrum::pieces::Piece).
#[derive(Clone, Copy)]
pub(super) struct Doubt {
    pub(super) error: f64,
    pub(super) noise: f64,
}

#[derive(Default)]
pub(super) struct Mesh {
    /// The lower end of each cell.
    pub(super) x: Vec<f64>,
    /// For each cell, the real part and then any imaginary one.
    pub(super) powers: Vec<Powers>,
    pub(super) doubts: Vec<Doubt>,
}

impl Mesh {
    pub(super) fn reserve(&mut self, cells: usize, parts: usize) -> Result<()> {
        memory::extend_room("the table", &mut self.x, cells + 1)?;
        memory::extend_room("the table", &mut self.powers, cells * parts)?;
        memory::extend_room("the table", &mut self.doubts, cells)
    }

    pub(super) fn append(&mut self, other: &Self) -> Result<()> {
        self.reserve(other.x.len(), other.powers.len() / other.x.len().max(1))?;
        self.x.extend(&other.x);
        self.powers.extend(&other.powers);
        self.doubts.extend(&other.doubts);
        Ok(())
    }

    /// Adds the cells between the rows.
    pub(super) fn append_rows(&mut self, threads: usize, rows: &Rows) -> Result<()> {
        let (axes, cells) = (Axes::new(&rows.x)?, rows.x.len() - 1);
        for first in (0..cells).step_by(JOB * ROUND) {
            let jobs = (cells - first).div_ceil(JOB).min(ROUND);
            let meshes = parallel::results(threads, jobs, |job| {
                let (mut mesh, mut fits, start) = (Self::default(), Vec::new(), first + job * JOB);
                for cell in start..cells.min(start + JOB) {
                    fits.clear();
                    fits.extend(
                        rows.columns
                            .iter()
                            .map(|column| cell::fit(&axes, column, cell)),
                    );
                    let level = rows.size(cell).midpoint(rows.size(cell + 1));
                    mesh.push([rows.x[cell], rows.x[cell + 1]], level, &fits);
                }
                mesh
            });
            meshes.iter().try_for_each(|mesh| self.append(mesh))?;
        }
        Ok(())
    }

    /// Adds one cell, in several if a polynomial in ln |x| needs that. `level` is the size of f.
    fn push(&mut self, [low, high]: [f64; 2], level: f64, fits: &[Fit]) {
        let log_ratio = |x: f64| match x / low {
            ratio if ratio.is_normal() => ratio.ln(),
            _ => x.abs().ln() - low.abs().ln(),
        };
        let is_logarithmic = fits.iter().any(|fit| fit.is_logarithmic);
        let whole = if is_logarithmic { log_ratio(high) } else { 0.0 };
        let count = (whole.abs() / WIDEST_RATIO.ln()).ceil().max(1.0);
        let error = fits.iter().fold(0.0, |sum: f64, fit| sum.hypot(fit.error)) + ROUNDING * level;
        let sigma = fits.iter().fold(0.0, |sum: f64, fit| sum.hypot(fit.sigma));
        let (mut from, step) = (low, (whole / count).exp());
        for left in (0..count as usize).rev() {
            let to = if left == 0 { high } else { from * step };
            if !(from < to && to <= high) {
                continue;
            }
            let x = |u: f64| from + u * (to - from);
            self.x.push(from);
            self.powers.extend(fits.iter().map(
                |Fit {
                     polynomial,
                     is_logarithmic,
                     ..
                 }| {
                    match is_logarithmic {
                        false if count == 1.0 => polynomial.powers(),
                        false => Newton::resembling(|u| polynomial.at((x(u) - low) / (high - low)))
                            .powers(),
                        true => {
                            Newton::resembling(|u| polynomial.at(log_ratio(x(u)) / whole)).powers()
                        }
                    }
                },
            ));
            self.doubts.push(Doubt {
                error: error * (to - from),
                // The shares of one cell have the same noise, so their squares must add up to its own.
                noise: COVERAGE * sigma * (to - from).sqrt() * (high - low).sqrt(),
            });
            from = to;
        }
    }
}
