//! The caller's rows, checked, sorted and merged.

use crate::Complex64;
use crate::common::error::{Result, fail, require};
use crate::common::{check, memory};
use crate::numerics::fft::sequence::Sequence;
use crate::spectrum::samples::MOST_SAMPLES;

/// Repeats that scatter by this many of their stated errors are believed instead of those.
const DISCORD: f64 = 3.0;

/// The real or the imaginary part of a table. Each is treated as a real table of its own.
pub(super) struct Column {
    pub(super) y: Vec<f64>,
    /// The standard error of each row.
    pub(super) sigma: Vec<f64>,
    /// Whether that is known to be noise, and not detail that the rows barely resolve.
    pub(super) is_noise: Vec<bool>,
}

/// At least two rows, with finite values and increasing x.
pub(super) struct Rows {
    pub(super) x: Vec<f64>,
    pub(super) columns: Vec<Column>,
}

/// x, the two parts of the value, and sigma.
type Row = [f64; 4];

impl Rows {
    /// With no `sigma`, a row's standard error is the scatter of its repeats, or 0.
    pub(super) fn clean(values: Sequence, x: &[f64], sigma: Option<&[f64]>) -> Result<Self> {
        let mut usable = usable_rows(values, x, sigma)?;
        // Ties are ordered too, so that a mean does not depend on the order of the rows.
        usable.sort_unstable_by(|a, b| a.partial_cmp(b).unwrap_or(std::cmp::Ordering::Equal));
        let repeats = || usable.chunk_by(|a, b| a[0] == b[0]);
        let n = repeats().count();
        if n < 2 {
            let is_missing = |&j: &usize| row(values, x, sigma, j).iter().any(|v| v.is_nan());
            let cause = match (0..x.len()).find(is_missing) {
                Some(j) => format!(": row {j} is the first that holds a NaN"),
                None if x.len() > 1 => ": row 1 and all others repeat the x of row 0".into(),
                None => format!(": there is no row {}", x.len()),
            };
            fail!(
                InvalidArgument,
                "too few usable rows: samples.n = {} rows give {n} of the 2 different x that are needed{cause}",
                x.len()
            );
        }
        let mut rows = Self {
            x: memory::reserved("the table", n)?,
            columns: Vec::new(),
        };
        rows.x.extend(repeats().map(|group| group[0][0]));
        require!(
            (rows.x[n - 1] - rows.x[0]).is_finite(),
            "the range of samples.x overflows"
        );
        for part in 1..=values.parts {
            let mut column = Column {
                y: memory::reserved("the table", n)?,
                sigma: memory::reserved("the table", n)?,
                is_noise: memory::filled("the table", n, true)?,
            };
            for (y, sigma) in repeats().map(|group| merge(group, part)) {
                column.y.push(y);
                column.sigma.push(sigma);
            }
            rows.columns.push(column);
        }
        Ok(rows)
    }

    /// The modulus of a row's value.
    pub(super) fn size(&self, j: usize) -> f64 {
        match &self.columns[..] {
            [re, im] => re.y[j].hypot(im.y[j]),
            columns => columns[0].y[j].abs(),
        }
    }

    /// Leaves out the inner rows that their neighbours predict far better than they were measured.
    pub(super) fn drop_outclassed(&mut self) -> Result<()> {
        let n = self.x.len();
        let is_outclassed = |j| self.columns.iter().all(|c| c.is_outclassed(&self.x, j));
        let dropped = memory::collected("the table", (0..n).map(is_outclassed))?;
        let keep = |numbers: &mut Vec<f64>| {
            let mut dropped = dropped.iter();
            numbers.retain(|_| dropped.next() == Some(&false));
        };
        keep(&mut self.x);
        for column in &mut self.columns {
            keep(&mut column.y);
            keep(&mut column.sigma);
        }
        Ok(())
    }
}

impl Column {
    fn is_outclassed(&self, x: &[f64], j: usize) -> bool {
        /// A row this many times better would have 25 times the weight in a mean.
        const BETTER: f64 = 5.0;
        /// How many rows away its betters may lie.
        const REACH: usize = 8;
        let is_better = |&k: &usize| self.sigma[k] * BETTER < self.sigma[j];
        let mut below = (j.saturating_sub(REACH)..j).rev().filter(is_better);
        let mut above = (j + 1..x.len().min(j + 1 + REACH)).filter(is_better);
        let (Some(a), Some(b)) = (below.next(), above.next()) else {
            return false;
        };
        // The line through the nearest two misses by what a third row on either side would add.
        let slope = |p: usize, q: usize| (self.y[q] - self.y[p]) / (x[q] - x[p]);
        let bend = |c: usize| (slope(b, c) - slope(a, b)) * ((x[j] - x[a]) / (x[c] - x[a]));
        let misses = [below.next(), above.next()].into_iter().flatten();
        let miss = misses.map(|c| (bend(c) * (x[b] - x[j])).abs());
        miss.reduce(f64::max)
            .is_some_and(|miss| miss < self.sigma[j])
    }
}

fn row(values: Sequence, x: &[f64], sigma: Option<&[f64]>, j: usize) -> Row {
    let Complex64 { re, im } = values.get(j);
    // Adding zero makes -0 and 0 one number.
    [x[j] + 0.0, re, im, sigma.map_or(0.0, |sigma| sigma[j])]
}

fn usable_rows(values: Sequence, x: &[f64], sigma: Option<&[f64]>) -> Result<Vec<Row>> {
    let n = values.len();
    check::count("samples.n", n, 0, MOST_SAMPLES)?;
    check::same_length("samples.x", x.len(), n)?;
    check::same_length("sigma", sigma.map_or(n, <[f64]>::len), n)?;
    let name = ["samples.real", "samples.values"][values.parts - 1];
    let mut usable = memory::reserved("the table", n)?;
    for j in 0..n {
        let row = row(values, x, sigma, j);
        if row.iter().any(|number| number.is_nan()) {
            continue;
        }
        require!(
            row[3] >= 0.0,
            "sigma[{j}] = {:?} is negative, in row {j}",
            row[3]
        );
        if let Some(at) = row.iter().position(|number| number.is_infinite()) {
            let name = ["samples.x", name, name, "sigma"][at];
            fail!(
                NotFinite,
                "{name}[{j}] is infinite: to leave out row {j}, make it NaN"
            );
        }
        usable.push(row);
    }
    Ok(usable)
}

/// The weighted mean of one part of rows at one x, and its standard error.
fn merge(group: &[Row], part: usize) -> (f64, f64) {
    let first = group[0];
    // Copies of one row tell no more than it does.
    if group.iter().all(|row| *row == first) {
        return (first[part], first[3]);
    }
    let least = group.iter().map(|row| row[3]).fold(f64::INFINITY, f64::min);
    let weight = |row: &Row| match row[3] == least {
        true => 1.0,
        false => (least / row[3]).powi(2),
    };
    let total: f64 = group.iter().map(weight).sum();
    let shares = group.iter().map(|row| (weight(row) / total, row[part]));
    let shift = shares
        .clone()
        .map(|(share, y)| share * y - share * first[part]);
    let mean = first[part] + shift.sum::<f64>();
    let spread = shares.fold(0.0, |sum: f64, (share, y)| {
        sum.hypot(share.sqrt() * (y - mean))
    });
    let (stated, seen) = (
        least / total.sqrt(),
        spread / ((group.len() - 1) as f64).sqrt(),
    );
    (
        mean,
        if seen > DISCORD * stated {
            seen
        } else {
            stated
        },
    )
}
