//! The generalised minimal residual method (Saad and Schultz), restarted, for real systems, with
//! a preconditioner on the right so that the residual it minimises is the true one. Products may grow
//! less accurate as the residual falls (Bouras and Fraysse); each cycle ends with an accurate one.

use crate::common::{error::Result, memory};

/// Steps between restarts. Each keeps a vector.
const RESTART: usize = 80;
/// The most restarts.
const MOST_CYCLES: usize = 6;
/// The recurrence's residual drifts from the true one by rounding, which is accepted up to this
/// multiple of the goal.
const DRIFT: f64 = 3.0;
/// The slack of a product, for each factor by which the residual is under the right-hand side.
const SLACK: f64 = 1.0;

/// A square matrix A and an approximate inverse M.
pub(crate) trait Preconditioned {
    /// Sets y = A x, with up to `slack` times the usual error.
    fn multiply(&self, x: &[f64], y: &mut [f64], slack: f64) -> Result<()>;
    /// Sets x = M y.
    fn precondition(&self, y: &[f64], x: &mut [f64]) -> Result<()>;
}

/// Improves `x` until |b - A x| is about `goal`, or stops falling, and returns the steps taken.
///
/// After each step `report` hears what fraction of the digits wanted has been gained.
pub(crate) fn gmres(
    system: &dyn Preconditioned,
    b: &[f64],
    x: &mut [f64],
    goal: f64,
    report: &dyn Fn(f64) -> Result<()>,
) -> Result<usize> {
    let vector = || memory::filled("a Krylov vector", b.len(), 0.0);
    let (mut steps, mut first, mut last) = (0, None, f64::INFINITY);
    let (mut search, size) = (vector()?, dot(b, b).sqrt());
    for _ in 0..MOST_CYCLES {
        let mut next = vector()?;
        if x.iter().any(|&x| x != 0.0) {
            system.multiply(x, &mut next, 1.0)?;
        }
        next.iter_mut().zip(b).for_each(|(r, b)| *r = b - *r);
        let mut norm = dot(&next, &next).sqrt();
        if !(norm > DRIFT * goal && norm < 0.5 * last) {
            break;
        }
        last = norm;
        let start = *first.get_or_insert(norm);

        let mut basis: Vec<Vec<f64>> = Vec::new();
        let mut fit = LeastSquares::new(norm);
        while basis.len() < RESTART && fit.residual() > goal {
            next.iter_mut().for_each(|v| *v *= norm.recip());
            system.precondition(&next, &mut search)?;
            basis.push(std::mem::replace(&mut next, vector()?));
            system.multiply(&search, &mut next, (SLACK * size / fit.residual()).max(1.0))?;
            let project = |v: &Vec<f64>| {
                let along = dot(v, &next);
                add_multiple(&mut next, -along, v);
                along
            };
            let column = basis.iter().map(project).collect();
            norm = dot(&next, &next).sqrt();
            fit.push(column, norm);
            steps += 1;
            report(((start / fit.residual()).ln() / (start / goal).ln()).min(1.0))?;
        }
        next.fill(0.0);
        for (v, weight) in basis.iter().zip(fit.solve()) {
            add_multiple(&mut next, weight, v);
        }
        system.precondition(&next, &mut search)?;
        add_multiple(x, 1.0, &search);
    }
    Ok(steps)
}

/// The Hessenberg least-squares problem, kept triangular by Givens rotations.
struct LeastSquares {
    columns: Vec<Vec<f64>>,
    rotations: Vec<(f64, f64)>,
    side: Vec<f64>,
}

impl LeastSquares {
    fn new(norm: f64) -> Self {
        Self {
            columns: Vec::new(),
            rotations: Vec::new(),
            side: vec![norm],
        }
    }

    fn residual(&self) -> f64 {
        self.side[self.columns.len()].abs()
    }

    fn push(&mut self, mut column: Vec<f64>, below: f64) {
        for (j, &(cos, sin)) in self.rotations.iter().enumerate() {
            let (upper, lower) = (column[j], column[j + 1]);
            (column[j], column[j + 1]) = (cos * upper + sin * lower, cos * lower - sin * upper);
        }
        let last = self.columns.len();
        let length = column[last].hypot(below);
        let (cos, sin) = (column[last] / length, below / length);
        column[last] = length;
        self.side.push(-sin * self.side[last]);
        self.side[last] *= cos;
        self.rotations.push((cos, sin));
        self.columns.push(column);
    }

    fn solve(mut self) -> Vec<f64> {
        for (j, column) in self.columns.iter().enumerate().rev() {
            let weight = self.side[j] / column[j];
            add_multiple(&mut self.side[..j], -weight, column);
            self.side[j] = weight;
        }
        self.side
    }
}

/// In several sums at once, which the compiler can keep in vector registers.
pub(crate) fn dot(a: &[f64], b: &[f64]) -> f64 {
    let ((a, a_rest), (b, b_rest)) = (a.as_chunks::<8>(), b.as_chunks::<8>());
    let mut sums = [0.0; 8];
    for (a, b) in a.iter().zip(b) {
        for j in 0..8 {
            sums[j] += a[j] * b[j];
        }
    }
    sums.iter().sum::<f64>() + a_rest.iter().zip(b_rest).map(|(a, b)| a * b).sum::<f64>()
}

/// Adds `factor` times `x` to `y`.
pub(crate) fn add_multiple(y: &mut [f64], factor: f64, x: &[f64]) {
    y.iter_mut().zip(x).for_each(|(y, x)| *y += factor * x);
}
