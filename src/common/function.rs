//! The caller's functions.

use super::error::{Result, fail};
use num_complex::Complex64;

/// A real or complex function of one real variable.
///
/// Closures `|x: f64| ...` that return `f64` or `Complex64` implement it, and so does [`Batch`].
pub trait Function {
    /// Sets `y[j]` to the value at `x[j]`.
    ///
    /// ```
    /// use oscquad::{Complex64, Function};
    /// let mut y = [Complex64::ZERO];
    /// (|x: f64| x * x).eval(&[3.0], &mut y)?;
    /// assert_eq!(y[0].re, 9.0);
    /// # Ok::<(), oscquad::Error>(())
    /// ```
    ///
    /// # Errors
    ///
    /// Any error stops the call, which returns it.
    fn eval(&mut self, x: &[f64], y: &mut [Complex64]) -> Result<()>;
}

/// An analytic function of one complex variable.
///
/// Closures `|z: Complex64| ...` that return `f64` or `Complex64` implement it, and so does [`Batch`].
pub trait ComplexFunction {
    /// Sets `y[j]` to the value at `z[j]`.
    ///
    /// ```
    /// use oscquad::{Complex64, ComplexFunction};
    /// let mut y = [Complex64::ZERO];
    /// (|z: Complex64| z * z).eval(&[Complex64::I], &mut y)?;
    /// assert_eq!(y[0].re, -1.0);
    /// # Ok::<(), oscquad::Error>(())
    /// ```
    ///
    /// # Errors
    ///
    /// Any error stops the call, which returns it.
    fn eval(&mut self, z: &[Complex64], y: &mut [Complex64]) -> Result<()>;
}

/// A function of one real variable with several real or complex components.
///
/// Closures `|x: f64, y: &mut [Complex64]| ...` that set every component implement it, and so does [`Batch`].
pub trait VectorFunction {
    /// Sets `y[j * m + k]` to component k at `x[j]`, where m is the number of components.
    ///
    /// ```
    /// use oscquad::{Complex64, VectorFunction};
    /// let mut y = [Complex64::ZERO; 2];
    /// (|x: f64, y: &mut [Complex64]| y.fill(x.into())).eval(&[3.0], &mut y)?;
    /// assert_eq!(y[0].re, 3.0);
    /// # Ok::<(), oscquad::Error>(())
    /// ```
    ///
    /// # Errors
    ///
    /// Any error stops the call, which returns it.
    fn eval(&mut self, x: &[f64], y: &mut [Complex64]) -> Result<()>;
}

impl<F: FnMut(f64, &mut [Complex64])> VectorFunction for F {
    fn eval(&mut self, x: &[f64], y: &mut [Complex64]) -> Result<()> {
        let count = (y.len() / x.len().max(1)).max(1);
        x.iter()
            .zip(y.chunks_mut(count))
            .for_each(|(&x, y)| self(x, y));
        Ok(())
    }
}

impl<F: FnMut(&[f64], &mut [Complex64]) -> Result<()>> VectorFunction for Batch<F> {
    fn eval(&mut self, x: &[f64], y: &mut [Complex64]) -> Result<()> {
        self.0(x, y)
    }
}

/// Wraps a closure that evaluates many points at once, and may fail.
///
/// ```
/// use oscquad::{Batch, Complex64};
/// let square = Batch(|x: &[f64], y: &mut [Complex64]| -> oscquad::Result<()> {
///     x.iter().zip(y).for_each(|(x, y)| *y = (x * x).into());
///     Ok(())
/// });
/// ```
#[derive(Debug, Clone, Copy)]
pub struct Batch<F>(pub F);

impl<T: Into<Complex64>, F: FnMut(f64) -> T> Function for F {
    fn eval(&mut self, x: &[f64], y: &mut [Complex64]) -> Result<()> {
        x.iter().zip(y).for_each(|(&x, y)| *y = self(x).into());
        Ok(())
    }
}

impl<F: FnMut(&[f64], &mut [Complex64]) -> Result<()>> Function for Batch<F> {
    fn eval(&mut self, x: &[f64], y: &mut [Complex64]) -> Result<()> {
        self.0(x, y)
    }
}

impl<T: Into<Complex64>, F: FnMut(Complex64) -> T> ComplexFunction for F {
    fn eval(&mut self, z: &[Complex64], y: &mut [Complex64]) -> Result<()> {
        z.iter().zip(y).for_each(|(&z, y)| *y = self(z).into());
        Ok(())
    }
}

impl<F: FnMut(&[Complex64], &mut [Complex64]) -> Result<()>> ComplexFunction for Batch<F> {
    fn eval(&mut self, z: &[Complex64], y: &mut [Complex64]) -> Result<()> {
        self.0(z, y)
    }
}

/// The values at `z` of the argument called `name`, which must be finite.
pub(crate) fn complex_values(
    name: &str,
    function: &mut dyn ComplexFunction,
    z: &[Complex64],
) -> Result<Vec<Complex64>> {
    let mut y = super::memory::filled("the function's values", z.len(), Complex64::ZERO)?;
    if !z.is_empty() {
        function.eval(z, &mut y)?;
    }
    match y.iter().position(|y| !y.is_finite()) {
        Some(j) => fail!(
            NotFinite,
            "{name}({:?}{:+?}i) is NaN or infinite",
            z[j].re,
            z[j].im
        ),
        None => Ok(y),
    }
}

/// A caller's function under its argument's name: counts evaluations and checks values.
pub(crate) struct Sampler<'a> {
    function: &'a mut dyn Function,
    name: &'a str,
    evals: usize,
}

impl<'a> Sampler<'a> {
    pub(crate) fn new(name: &'a str, function: &'a mut dyn Function) -> Self {
        Self {
            function,
            name,
            evals: 0,
        }
    }

    pub(crate) fn evals(&self) -> usize {
        self.evals
    }

    /// Lets NaN and infinity through, for a caller that can work around them.
    #[inline]
    pub(crate) fn sample_unchecked(&mut self, x: &[f64], y: &mut [Complex64]) -> Result<()> {
        debug_assert_eq!(x.len(), y.len());
        self.evals += x.len();
        if x.is_empty() {
            Ok(())
        } else {
            self.function.eval(x, y)
        }
    }

    pub(crate) fn sample(&mut self, x: &[f64], y: &mut [Complex64]) -> Result<()> {
        self.sample_unchecked(x, y)?;
        match y.iter().position(|y| !y.is_finite()) {
            Some(j) => fail!(NotFinite, "{}({:?}) is NaN or infinite", self.name, x[j]),
            None => Ok(()),
        }
    }

    pub(crate) fn values(&mut self, x: &[f64]) -> Result<Vec<Complex64>> {
        let mut y = super::memory::filled("the function's values", x.len(), Complex64::ZERO)?;
        self.sample(x, &mut y)?;
        Ok(y)
    }

    /// For a function that must be real, such as a phase.
    pub(crate) fn real_values(&mut self, x: &[f64]) -> Result<Vec<f64>> {
        let y = self.values(x)?;
        self.require_real(x, &y)?;
        super::memory::collected("the function's values", y.iter().map(|y| y.re))
    }

    pub(crate) fn require_real(&self, x: &[f64], y: &[Complex64]) -> Result<()> {
        match y.iter().position(|y| y.im.abs() > 0.0) {
            Some(j) => fail!(
                InvalidArgument,
                "{0} must be real, but {0}({1:?}) has imaginary part {2:?}",
                self.name,
                x[j],
                y[j].im
            ),
            None => Ok(()),
        }
    }
}
