//! Fourier integrals at many frequencies, and other transforms of the same f.
//!
//! | Files | Job |
//! |---|---|
//! | `frequencies`, `samples` | The caller's arrays, checked |
//! | `pieces`, `stencil` | Any f as polynomial pieces, and the piece of one cell of samples |
//! | `function`, `even`, `uneven`, `table` | The four sources of f, each with its Fourier transform |
//! | `checked` | Errors for uneven samples, from the table of the same rows |
//! | `hankel`, `poles` | Hankel transforms and principal values of the pieces |
//! | [`classic`] | `dftcor` and `dftint` |

mod checked;
pub mod classic;
mod even;
mod frequencies;
mod function;
mod hankel;
mod pieces;
mod poles;
mod samples;
mod stencil;
mod table;
mod uneven;

pub(crate) use samples::MOST_SAMPLES;
pub use samples::Samples;
pub use table::Extension;

use crate::VectorFunction;
use crate::adaptive::{Components, Functions, Oscillator, resolve};
use crate::common::check;
use crate::{Bessel, Complex64, Function, Options, Outcome, Result};
use checked::Checked;
use even::Even;
use frequencies::Frequencies;
use function::Panels;
use pieces::Pieces;
use poles::Poles;
use std::fmt;
use table::Table;
use uneven::Uneven;

/// F(ω), the integral of f(x) exp(iωx), ready to be evaluated at any frequencies.
///
/// It does not change once built, and many threads may evaluate it at once.
///
/// ```
/// use oscquad::spectrum::{Samples, Spectrum};
/// use oscquad::{Complex64, Options};
///
/// let decay: Vec<f64> = (0..=4000).map(|j| (-0.01 * j as f64).exp()).collect();
/// let spectrum = Spectrum::from_even_samples(Samples::Real(&decay), 0.0, 40.0, 6, &Options::default())?;
/// let mut values = [Complex64::ZERO; 100];
/// spectrum.grid(0.0, 0.5, &mut values, None)?.converged()?;
/// assert!((values[6] - 1.0 / Complex64::new(1.0, -3.0)).norm() < 1e-12);
/// # Ok::<(), oscquad::Error>(())
/// ```
pub struct Spectrum {
    source: Source,
    /// The largest |x| of the range.
    reach: f64,
    threads: usize,
    /// For principal values of the pieces, and of the table that checks uneven samples.
    poles: [Poles; 2],
}

enum Source {
    Function(Box<Panels>),
    Even(Box<Even>),
    Uneven(Box<Checked>),
    Table(Box<Table>),
}

impl Spectrum {
    /// The transform of `f` from `a` to `b`, with no more calls of `f` afterwards.
    ///
    /// It takes the same ranges and amplitudes as [`fourier::integrate`](crate::fourier::integrate).
    /// The tolerance holds at every frequency, and `rel_tol` is relative to the largest |F|.
    ///
    /// ```
    /// # use oscquad::{Complex64, Options, spectrum::Spectrum};
    /// let decay = |x: f64| (-x).exp();
    /// let spectrum = Spectrum::from_function(decay, 0.0, f64::INFINITY, &Options::default())?.converged()?;
    /// # let mut value = [Complex64::ZERO];
    /// # spectrum.at(&[0.0], &mut value, None)?.converged()?;
    /// # assert!((value[0].re - 1.0).abs() < 1e-10);
    /// # Ok::<(), oscquad::Error>(())
    /// ```
    ///
    /// # Errors
    ///
    /// As for [`fourier::integrate`](crate::fourier::integrate).
    pub fn from_function(
        mut f: impl Function,
        a: f64,
        b: f64,
        options: &Options,
    ) -> Result<Outcome<Self>> {
        let mut resolver = |kernel: &mut dyn Oscillator, options: &Options| {
            resolve(
                &mut Functions::new(&mut f, options),
                kernel,
                [a, b],
                options,
            )
        };
        Ok(Panels::new(&mut resolver, a, b, options)?
            .map(|panels| Self::of_panels(panels, options)))
    }

    /// [`from_function`](Self::from_function) for each of the `m` components of `f`, with no point
    /// computed twice.
    ///
    /// ```
    /// use oscquad::{Complex64, Options, spectrum::Spectrum};
    ///
    /// let decays = |x: f64, y: &mut [Complex64]| y.copy_from_slice(&[(-x).exp().into(), (-3.0 * x).exp().into()]);
    /// let spectra = Spectrum::from_vector(2, decays, 0.0, f64::INFINITY, &Options::default())?.converged()?;
    /// let mut value = [Complex64::ZERO];
    /// spectra[1].at(&[4.0], &mut value, None)?.converged()?;
    /// assert!((value[0] - 1.0 / Complex64::new(3.0, -4.0)).norm() < 1e-10);
    /// # Ok::<(), oscquad::Error>(())
    /// ```
    ///
    /// # Errors
    ///
    /// As for [`fourier::integrate_vector`](crate::fourier::integrate_vector).
    pub fn from_vector(
        m: usize,
        mut f: impl VectorFunction,
        a: f64,
        b: f64,
        options: &Options,
    ) -> Result<Outcome<Vec<Self>>> {
        let (spectra, shortfall) = Components::new(&mut f, m, options)?.map(|component| {
            let mut resolver = |kernel: &mut dyn Oscillator, options: &Options| {
                component.resolve(kernel, [a, b], options)
            };
            let panels = Panels::new(&mut resolver, a, b, options)?;
            let shortfall = panels.shortfall().map(String::from);
            Ok((Self::of_panels(panels.best(), options), shortfall))
        })?;
        Ok(Outcome::new(spectra, shortfall))
    }

    fn of_panels(panels: Panels, options: &Options) -> Self {
        Self {
            reach: panels.reach(),
            source: Source::Function(Box::new(panels)),
            threads: options.threads,
            poles: Default::default(),
        }
    }

    /// The transform of the interpolant of samples evenly spaced from `a` to `b`, both included.
    ///
    /// Each cell takes the polynomial through the `order` nearest samples: 2, 4, 6 or 8.
    /// `b` may lie below `a`. Of the options, only `threads` has an effect.
    ///
    /// ```
    /// # use oscquad::{Complex64, Options, spectrum::{Samples, Spectrum}};
    /// let squares = Samples::Real(&[0.0, 1.0, 4.0, 9.0]);
    /// let spectrum = Spectrum::from_even_samples(squares, 0.0, 3.0, 4, &Options::default())?;
    /// # let mut value = [Complex64::ZERO];
    /// # spectrum.at(&[0.0], &mut value, None)?.converged()?;
    /// # assert!((value[0].re - 9.0).abs() < 1e-10);
    /// # Ok::<(), oscquad::Error>(())
    /// ```
    ///
    /// # Errors
    ///
    /// [`InvalidArgument`](crate::Error::InvalidArgument) for another order, fewer samples than the
    /// order, limits that are equal or not finite, or bad options.
    /// [`NotFinite`](crate::Error::NotFinite) for a sample that is NaN or infinite.
    /// [`TooLarge`](crate::Error::TooLarge) past 2^30 samples, or if memory runs out.
    pub fn from_even_samples(
        samples: Samples,
        a: f64,
        b: f64,
        order: usize,
        options: &Options,
    ) -> Result<Self> {
        options.validate()?;
        let even = Even::new(samples.copy(order, options.threads)?, a, b, order)?;
        Ok(Self {
            source: Source::Even(Box::new(even)),
            reach: a.abs().max(b.abs()),
            threads: options.threads,
            poles: Default::default(),
        })
    }

    /// The transform of the interpolant of samples at the abscissae `x`, which increase.
    ///
    /// Each cell takes the polynomial through `order` samples, 2, 4, 6 or 8: as many on each side
    /// as the ends allow. Of the options, only `threads` has an effect.
    ///
    /// ```
    /// # use oscquad::{Complex64, Options, spectrum::{Samples, Spectrum}};
    /// let (x, squares) = ([0.0, 0.5, 2.0, 3.0], Samples::Real(&[0.0, 0.25, 4.0, 9.0]));
    /// let spectrum = Spectrum::from_uneven_samples(squares, &x, 4, &Options::default())?;
    /// # let mut value = [Complex64::ZERO];
    /// # spectrum.at(&[0.0], &mut value, None)?.converged()?;
    /// # assert!((value[0].re - 9.0).abs() < 1e-10);
    /// # Ok::<(), oscquad::Error>(())
    /// ```
    ///
    /// # Errors
    ///
    /// As for [`from_even_samples`](Self::from_even_samples), or `x` is not finite, does not increase,
    /// or differs in length from the samples.
    pub fn from_uneven_samples(
        samples: Samples,
        x: &[f64],
        order: usize,
        options: &Options,
    ) -> Result<Self> {
        options.validate()?;
        let uneven = Uneven::new(
            options.threads,
            samples.copy(order, options.threads)?,
            x,
            order,
        )?;
        Ok(Self {
            reach: uneven.reach(),
            source: Source::Uneven(Box::new(Checked::new(uneven))),
            threads: options.threads,
            poles: Default::default(),
        })
    }

    /// The transform of the function behind a table, over increasing x.
    ///
    /// Rows come in any order. Rows at the same x are repeated measurements, and a row that holds a
    /// NaN is missing. `sigma` holds the standard error of each row; without it the noise is
    /// estimated. The errors of every transform cover noise (at three standard errors),
    /// interpolation and extension. Of the options, only `threads` has an effect.
    ///
    /// If no law fits an end that is to be extended, the outcome has a shortfall: the spectrum then
    /// stops at that end, and its errors are infinite.
    ///
    /// ```
    /// use oscquad::spectrum::{Extension, Samples, Spectrum};
    /// use oscquad::{Complex64, Options};
    ///
    /// // 1 / (1 + x²), in falling order from 100 to 0.01.
    /// let x: Vec<f64> = (0..=60).map(|j| 100.0 * 1e-4_f64.powf(j as f64 / 60.0)).collect();
    /// let y: Vec<f64> = x.iter().map(|x| 1.0 / (1.0 + x * x)).collect();
    /// let spectrum = Spectrum::from_table(Samples::Real(&y), &x, None, Extension::Both, &Options::default())?;
    /// let (mut value, mut error) = ([Complex64::ZERO], [0.0]);
    /// spectrum.converged()?.at(&[0.0], &mut value, Some(&mut error))?.converged()?;
    /// assert!((value[0].re - std::f64::consts::FRAC_PI_2).abs() < error[0] && error[0] < 1e-5);
    /// # Ok::<(), oscquad::Error>(())
    /// ```
    ///
    /// # Errors
    ///
    /// [`NotFinite`](crate::Error::NotFinite) for an infinite number in a row.
    /// [`InvalidArgument`](crate::Error::InvalidArgument) for a negative `sigma`, lengths that
    /// differ, fewer than two usable rows, or an extension to zero from a negative x.
    pub fn from_table(
        samples: Samples,
        x: &[f64],
        sigma: Option<&[f64]>,
        extension: Extension,
        options: &Options,
    ) -> Result<Outcome<Self>> {
        options.validate()?;
        let table = Table::new(options.threads, (x, samples.sequence(), sigma), extension)?;
        let shortfall = table.shortfall.clone();
        let spectrum = Self {
            reach: table.reach(),
            source: Source::Table(Box::new(table)),
            threads: options.threads,
            poles: Default::default(),
        };
        Ok(Outcome::new(spectrum, shortfall))
    }

    /// Sets `values[j]` to F(`omega[j]`), and `errors[j]` to an estimate of its error.
    ///
    /// For samples, that is the distance to the transform of the function that was sampled.
    /// Where the integral of a function diverges, as that of 1 / x to infinity does at ω = 0, the
    /// value is NaN, the error is infinite and the outcome has a shortfall; other values hold.
    ///
    /// ```
    /// # use oscquad::{Complex64, Options, spectrum::{Samples, Spectrum}};
    /// # let spectrum = Spectrum::from_even_samples(Samples::Real(&[1.0; 8]), 0.0, 1.0, 4, &Options::default())?;
    /// // The spectrum is that of 1 on [0, 1].
    /// let (mut values, mut errors) = ([Complex64::ZERO; 2], [0.0; 2]);
    /// spectrum.at(&[1.0, 50.0], &mut values, Some(&mut errors))?.converged()?;
    /// assert!((values[0].re - 1.0_f64.sin()).abs() <= errors[0]);
    /// # Ok::<(), oscquad::Error>(())
    /// ```
    ///
    /// # Errors
    ///
    /// [`InvalidArgument`](crate::Error::InvalidArgument) for lengths that differ, or a phase ωx that
    /// overflows. [`NotFinite`](crate::Error::NotFinite) for a frequency that is not finite, or a
    /// value that overflows. [`TooLarge`](crate::Error::TooLarge) if memory runs out.
    pub fn at(
        &self,
        omega: &[f64],
        values: &mut [Complex64],
        errors: Option<&mut [f64]>,
    ) -> Result<Outcome<()>> {
        check::same_length("values", values.len(), omega.len())?;
        self.evaluate(Frequencies::List(omega), values, errors)
    }

    /// [`at`](Self::at), for the frequencies `omega0 + j * step` with j < `values.len()`.
    ///
    /// Even samples may be summed at frequencies a few roundings from these, so that an FFT can do
    /// it. `errors` covers the difference.
    ///
    /// ```
    /// # use oscquad::{Complex64, Options, spectrum::{Samples, Spectrum}};
    /// # let spectrum = Spectrum::from_even_samples(Samples::Real(&[1.0; 8]), 0.0, 1.0, 4, &Options::default())?;
    /// // The spectrum is that of 1 on [0, 1].
    /// let mut values = [Complex64::ZERO; 3];
    /// spectrum.grid(0.0, 0.5, &mut values, None)?.converged()?;
    /// assert!((values[2].re - 1.0_f64.sin()).abs() < 1e-13);
    /// # Ok::<(), oscquad::Error>(())
    /// ```
    ///
    /// # Errors
    ///
    /// As for [`at`](Self::at), but an `omega0` or a `step` that is not finite is an
    /// [`InvalidArgument`](crate::Error::InvalidArgument).
    pub fn grid(
        &self,
        omega0: f64,
        step: f64,
        values: &mut [Complex64],
        errors: Option<&mut [f64]>,
    ) -> Result<Outcome<()>> {
        let grid = Frequencies::Grid {
            first: omega0,
            step,
            len: values.len(),
        };
        self.evaluate(grid, values, errors)
    }

    /// Sets `values[j]` to the integral of f(x) B(`omega[j]` x) over the spectrum's range, and
    /// `errors[j]` to an estimate of its error. No factor x is implied.
    ///
    /// Where the integral does not exist, the value is NaN, the error is infinite and the outcome
    /// has a shortfall; other values hold.
    ///
    /// ```
    /// use oscquad::{Bessel, Complex64, Options, spectrum::Spectrum};
    ///
    /// let f = |x: f64| x * (-0.5 * x * x).exp();
    /// let spectrum = Spectrum::from_function(f, 0.0, f64::INFINITY, &Options::default())?.converged()?;
    /// let mut values = [Complex64::ZERO; 3];
    /// spectrum.hankel(Bessel::J(0.0), &[0.0, 1.0, 2.0], &mut values, None)?.converged()?;
    /// assert!((values[2].re - (-2.0_f64).exp()).abs() < 1e-10);
    /// # Ok::<(), oscquad::Error>(())
    /// ```
    ///
    /// # Errors
    ///
    /// [`InvalidArgument`](crate::Error::InvalidArgument) for a negative frequency, an order out of
    /// range, lengths that differ, or a spectrum whose range reaches below 0.
    /// [`NotFinite`](crate::Error::NotFinite) for a frequency that is not finite.
    pub fn hankel(
        &self,
        kernel: Bessel,
        omega: &[f64],
        values: &mut [Complex64],
        errors: Option<&mut [f64]>,
    ) -> Result<Outcome<()>> {
        check::same_length("values", values.len(), omega.len())?;
        if let Some(errors) = &errors {
            check::same_length("errors", errors.len(), omega.len())?;
        }
        Frequencies::List(omega).check(self.reach)?;
        self.transform_pieces(values, errors, |pieces, _, values, errors| {
            hankel::transform(pieces, self.threads, kernel, omega, values, errors)
        })
    }

    /// Sets `values[j]` to the principal value of the integral of f(x) / (x - `poles[j]`) over the
    /// spectrum's range, and `errors[j]` to an estimate of its error.
    ///
    /// A pole may lie anywhere, on a sample's own x too. Where f jumps at a pole, or ends there
    /// without vanishing, the value is NaN, the error is infinite and the outcome has a shortfall;
    /// other values hold.
    ///
    /// ```
    /// use oscquad::spectrum::Spectrum;
    /// use oscquad::{Complex64, Options};
    /// use std::f64::consts::PI;
    ///
    /// // The Hilbert transform of a Lorentzian.
    /// let (f, all) = (|x: f64| 1.0 / (1.0 + x * x), f64::INFINITY);
    /// let spectrum = Spectrum::from_function(f, -all, all, &Options::default())?.converged()?;
    /// let mut values = [Complex64::ZERO; 2];
    /// spectrum.principal_values(&[1.0, 2.0], &mut values, None)?.converged()?;
    /// assert!((values[1].re + 0.4 * PI).abs() < 1e-10);
    /// # Ok::<(), oscquad::Error>(())
    /// ```
    ///
    /// # Errors
    ///
    /// [`NotFinite`](crate::Error::NotFinite) for a pole that is NaN or infinite, and
    /// [`InvalidArgument`](crate::Error::InvalidArgument) if the lengths differ.
    pub fn principal_values(
        &self,
        poles: &[f64],
        values: &mut [Complex64],
        errors: Option<&mut [f64]>,
    ) -> Result<Outcome<()>> {
        check::same_length("values", values.len(), poles.len())?;
        if let Some(errors) = &errors {
            check::same_length("errors", errors.len(), poles.len())?;
        }
        check::all_finite("poles", poles)?;
        if poles.is_empty() {
            return Ok(().into());
        }
        self.transform_pieces(values, errors, |pieces, kept, values, errors| {
            kept.evaluate(self.threads, pieces, poles, values, errors)
        })
    }

    /// Applies a transform to the pieces, and for the errors of uneven samples to their table too.
    fn transform_pieces(
        &self,
        values: &mut [Complex64],
        mut errors: Option<&mut [f64]>,
        transform: impl Fn(
            &dyn Pieces,
            &Poles,
            &mut [Complex64],
            Option<&mut [f64]>,
        ) -> Result<Outcome<()>>,
    ) -> Result<Outcome<()>> {
        let [own, of_table] = &self.poles;
        let outcome = transform(self.pieces(), own, values, errors.as_deref_mut())?;
        if let (Source::Uneven(uneven), Some(errors)) = (&self.source, errors) {
            uneven.compare(self.threads, values, errors, |table, values, errors| {
                transform(table, of_table, values, Some(errors)).map(drop)
            })?;
        }
        Ok(outcome)
    }

    /// The f that this is the spectrum of.
    fn pieces(&self) -> &dyn Pieces {
        match &self.source {
            Source::Function(panels) => &**panels,
            Source::Even(even) => &**even,
            Source::Uneven(uneven) => &uneven.samples,
            Source::Table(table) => &**table,
        }
    }

    fn evaluate(
        &self,
        omega: Frequencies,
        values: &mut [Complex64],
        errors: Option<&mut [f64]>,
    ) -> Result<Outcome<()>> {
        if let Some(errors) = &errors {
            check::same_length("errors", errors.len(), values.len())?;
        }
        omega.check(self.reach)?;
        if values.is_empty() {
            return Ok(().into());
        }
        match &self.source {
            Source::Function(panels) => panels.evaluate(self.threads, omega, values, errors),
            Source::Table(table) => table.evaluate(self.threads, omega, values, errors),
            Source::Even(even) => even
                .evaluate(self.threads, omega, values, errors)
                .map(Outcome::from),
            Source::Uneven(uneven) => uneven
                .evaluate(self.threads, omega, values, errors)
                .map(Outcome::from),
        }
    }
}

impl fmt::Debug for Spectrum {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter.debug_struct("Spectrum").finish_non_exhaustive()
    }
}
