//! The spectrum of a table, as an instrument or another program wrote it.
//!
//! | File | Job |
//! |---|---|
//! | `rows` | Checks, sorts and merges the rows |
//! | `axes` | The variables x and ln x, and interpolation weights |
//! | `noise` | Estimates the noise, if none is stated |
//! | `cell` | Chooses the polynomial between two rows |
//! | `mesh` | Gathers the polynomials and their errors |
//! | `series`, `law`, `extension` | Fit laws to the last rows, choose one, and make cells of it |
//! | `errors` | Adds up the cells' errors at a frequency |
//!
//! The cells are then transformed as those of uneven samples are.

mod axes;
mod cell;
mod errors;
mod extension;
mod law;
mod mesh;
mod noise;
mod rows;
mod series;

use super::frequencies::Frequencies;
use super::pieces::{Piece, Pieces, Remainder, Whole};
use super::uneven::Uneven;
use crate::common::error::{Result, require};
use crate::numerics::fft::sequence::Sequence;
use crate::{Complex64, Outcome};
use errors::ErrorModel;
use extension::{Continuation, extend};
use mesh::{Doubt, Mesh};
use rows::Rows;
use series::End;

/// How far a table is continued past its rows.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Default)]
#[non_exhaustive]
pub enum Extension {
    /// Not at all.
    #[default]
    None,
    /// From the least x, which must not be negative, down to 0.
    ToZero,
    /// From the greatest x upward.
    ToInfinity,
    /// Both ways.
    Both,
}

pub(super) struct Table {
    cells: Uneven,
    doubts: Vec<Doubt>,
    model: ErrorModel,
    /// What lies past the cells, towards 0 and towards infinity.
    rests: [Option<Remainder>; 2],
    /// The cells towards infinity, but for the first, which bridges the noise in the last row.
    smooth_tail: usize,
    /// Why the table was not continued as asked, if it was not.
    pub(super) shortfall: Option<String>,
}

impl Table {
    pub(super) fn new(
        threads: usize,
        (x, values, sigma): (&[f64], Sequence, Option<&[f64]>),
        extension: Extension,
    ) -> Result<Self> {
        let mut rows = Rows::clean(values, x, sigma)?;
        let to_zero = matches!(extension, Extension::ToZero | Extension::Both);
        require!(
            !to_zero || rows.x[0] >= 0.0,
            "extension to zero needs positive x, but samples.x[{}] = {:?}",
            x.iter().position(|&x| x == rows.x[0]).unwrap_or(0),
            rows.x[0]
        );
        match sigma {
            None => noise::estimate(threads, &mut rows)?,
            Some(_) => rows.drop_outclassed()?,
        }
        let mut shortfall = None;
        let mut continued = |end: End, is_asked: bool| -> Option<Continuation> {
            let found = is_asked.then(|| extend(&rows, end))?;
            found.map_err(|reason| shortfall = Some(reason)).ok()
        };
        let to_infinity = matches!(extension, Extension::ToInfinity | Extension::Both);
        let lower = continued(End::Zero, to_zero && rows.x[0] > 0.0);
        let upper = continued(End::Infinity, to_infinity);

        let (mut mesh, parts) = (Mesh::default(), rows.columns.len());
        let added: usize = lower.iter().chain(&upper).map(|end| end.mesh.x.len()).sum();
        mesh.reserve(rows.x.len() + added, parts)?;
        lower.iter().try_for_each(|end| mesh.append(&end.mesh))?;
        let first = mesh.x.len();
        mesh.append_rows(threads, &rows)?;
        let measured = first..mesh.x.len();
        upper.iter().try_for_each(|end| mesh.append(&end.mesh))?;
        let smooth_tail = (mesh.x.len() - measured.end).saturating_sub(1);
        let rests = [lower, upper].map(|end| Some(end?.rest));
        mesh.x
            .push(rests[1].map_or(rows.x[rows.x.len() - 1], |rest| rest.from));
        drop(rows);
        Ok(Self {
            model: ErrorModel::new(&mesh.x, &mesh.doubts, measured),
            cells: Uneven::of_polynomials(
                threads,
                &mesh.x,
                mesh.powers,
                rests.map(|rest| rest.is_some()),
            )?,
            doubts: mesh.doubts,
            rests,
            smooth_tail,
            shortfall,
        })
    }

    pub(super) fn reach(&self) -> f64 {
        self.cells.reach()
    }

    /// The integral past the cells, and its error.
    fn past_the_cells(&self, omega: f64) -> (Complex64, f64) {
        // Each is a point mass while the kernel hardly turns across it.
        let of = |rest: &Remainder| match rest.to == 0.0 {
            true => (
                rest.mass,
                rest.error + rest.mass.norm() * (omega * rest.from).abs().min(2.0),
            ),
            false if omega == 0.0 => (rest.mass, rest.error),
            false if self.cells.runs_on_at(omega) => (Complex64::ZERO, 0.0),
            false => (rest.mass, rest.error + 2.0 * rest.mass.norm()),
        };
        let terms = self.rests.iter().flatten().map(of);
        terms.fold((Complex64::ZERO, 0.0), |sum, term| {
            (sum.0 + term.0, sum.1 + term.1)
        })
    }

    pub(super) fn evaluate(
        &self,
        threads: usize,
        omega: Frequencies,
        values: &mut [Complex64],
        mut errors: Option<&mut [f64]>,
    ) -> Result<Outcome<()>> {
        self.cells.evaluate(threads, omega, values)?;
        let mut shortfall = self.shortfall.clone();
        for (j, value) in values.iter_mut().enumerate() {
            let (mass, mut error) = self.past_the_cells(omega.get(j));
            *value += mass;
            if mass.is_nan() {
                *value = Complex64::new(f64::NAN, f64::NAN);
                shortfall.get_or_insert_with(|| self.explain_divergence(j, omega.get(j)));
            }
            if mass.is_nan() || self.shortfall.is_some() {
                error = f64::INFINITY;
            }
            if let Some(errors) = &mut errors {
                errors[j] = error + self.model.bound(omega.get(j));
            }
        }
        Ok(Outcome::new((), shortfall))
    }

    fn explain_divergence(&self, j: usize, omega: f64) -> String {
        match self.rests[0].is_some_and(|rest| rest.mass.is_nan()) {
            true => {
                "the integral diverges at x = 0, where the table's law may grow as fast as 1 / x, \
                     so every value is NaN and its error infinite"
                    .into()
            }
            false => format!(
                "at frequency {j}, omega = {omega:?}, the integral diverges, since the table's law may fall as slowly \
                 as 1 / x, so its value is NaN and its error infinite; the other frequencies are unaffected"
            ),
        }
    }
}

impl Pieces for Table {
    fn count(&self) -> usize {
        self.doubts.len()
    }

    fn piece(&self, index: usize) -> Piece {
        let Doubt { error, noise } = self.doubts[index];
        Piece {
            error,
            noise,
            ..self.cells.piece(index)
        }
    }

    fn smooth_tail(&self) -> usize {
        self.smooth_tail
    }

    fn whole(&self) -> Whole {
        let cells = self.cells.whole();
        Whole {
            range: [0, 1].map(|end| self.rests[end].map_or(cells.range[end], |rest| rest.to)),
            remainders: self.rests.into_iter().flatten().collect(),
            error: if self.shortfall.is_some() {
                f64::INFINITY
            } else {
                0.0
            },
            shortfall: self.shortfall.clone(),
            ..cells
        }
    }
}
