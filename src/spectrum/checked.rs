//! Uneven samples, with errors from a second opinion.
//!
//! The same samples are taken as a table, whose polynomials are chosen to suit them. The error is
//! the distance between the two results, and the table's own error.

use super::frequencies::Frequencies;
use super::table::{Extension, Table};
use super::uneven::Uneven;
use crate::Complex64;
use crate::common::{error::Result, memory};
use std::sync::OnceLock;

/// Where the distance, or the table's error, is nearly all of the whole, this keeps the estimate clear of it.
const MARGIN: f64 = 1.6;

pub(super) struct Checked {
    pub(super) samples: Uneven,
    /// It is made when errors are first asked for.
    table: OnceLock<Table>,
}

impl Checked {
    pub(super) fn new(samples: Uneven) -> Self {
        Self {
            samples,
            table: OnceLock::new(),
        }
    }

    pub(super) fn table(&self, threads: usize) -> Result<&Table> {
        if let Some(kept) = self.table.get() {
            return Ok(kept);
        }
        let (x, values) = self.samples.rows();
        let fresh = Table::new(threads, (x, values, None), Extension::None)?;
        Ok(self.table.get_or_init(|| fresh))
    }

    pub(super) fn evaluate(
        &self,
        threads: usize,
        omega: Frequencies,
        values: &mut [Complex64],
        errors: Option<&mut [f64]>,
    ) -> Result<()> {
        self.samples.evaluate(threads, omega, values)?;
        errors.map_or(Ok(()), |errors| {
            self.compare(threads, values, errors, |table, values, errors| {
                table
                    .evaluate(threads, omega, values, Some(errors))
                    .map(drop)
            })
        })
    }

    /// Sets the `errors` of `values`, given the same `transform` of a table.
    pub(super) fn compare(
        &self,
        threads: usize,
        values: &[Complex64],
        errors: &mut [f64],
        transform: impl FnOnce(&Table, &mut [Complex64], &mut [f64]) -> Result<()>,
    ) -> Result<()> {
        let mut others = memory::zeroed("the errors", values.len())?;
        match transform(self.table(threads)?, &mut others, errors) {
            // The values stand, though the second opinion overflowed.
            Err(crate::Error::NotFinite(_)) => errors.fill(f64::INFINITY),
            other => other?,
        }
        for (error, (value, other)) in errors.iter_mut().zip(values.iter().zip(others)) {
            *error = (MARGIN * (*error + (value - other).norm())).min(f64::INFINITY);
        }
        Ok(())
    }
}
