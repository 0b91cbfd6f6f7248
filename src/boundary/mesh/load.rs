//! What drives a field: values on the edges, a field from infinity, and point sources.

use crate::{Batch, Complex64, Result};
use std::fmt;

/// The values that the conditions on the edges take.
///
/// Closures `|edge: usize, t: f64, z: Complex64, normal: Complex64| ...` that return `f64` or
/// `Complex64` implement it, and so does a [`Batch`] with the arguments of [`eval`](Self::eval).
pub trait EdgeData {
    /// Sets `value[j]` for the point `z[j]` = z(`t[j]`) of edge number `edge`, on the face whose
    /// unit normal, out of the field, is `normal[j]`. It is asked about each face that has a field.
    ///
    /// # Errors
    ///
    /// Any error stops the call, which returns it.
    fn eval(
        &mut self,
        edge: usize,
        t: &[f64],
        z: &[Complex64],
        normal: &[Complex64],
        value: &mut [Complex64],
    ) -> Result<()>;
}

impl<T: Into<Complex64>, F: FnMut(usize, f64, Complex64, Complex64) -> T> EdgeData for F {
    fn eval(
        &mut self,
        edge: usize,
        t: &[f64],
        z: &[Complex64],
        normal: &[Complex64],
        value: &mut [Complex64],
    ) -> Result<()> {
        for (j, value) in value.iter_mut().enumerate() {
            *value = self(edge, t[j], z[j], normal[j]).into();
        }
        Ok(())
    }
}

impl<F: FnMut(usize, &[f64], &[Complex64], &[Complex64], &mut [Complex64]) -> Result<()>> EdgeData
    for Batch<F>
{
    fn eval(
        &mut self,
        edge: usize,
        t: &[f64],
        z: &[Complex64],
        normal: &[Complex64],
        value: &mut [Complex64],
    ) -> Result<()> {
        self.0(edge, t, z, normal, value)
    }
}

/// What drives a field. The default is nothing, and the parts add up.
///
/// An edge's value is its constant plus its data, and may jump wherever edges or sides meet.
///
/// ```
/// use oscquad::{Complex64, boundary::Load};
/// let volts = Load::default().constants([1.0, 0.0]);
/// let inflow = Load::default().data(|_edge, _t, _z, normal: Complex64| normal.re);
/// let lamp_and_wave = Load::default().source(Complex64::I, 1.0).incident(1.0, 0.3);
/// ```
#[derive(Default)]
#[must_use]
pub struct Load<'a> {
    pub(crate) constants: Option<Vec<Complex64>>,
    pub(crate) data: Option<Box<dyn EdgeData + 'a>>,
    /// Whether the data are the same on both faces, so that one is enough to ask about.
    pub(crate) is_faceless: bool,
    /// Amplitudes and angles.
    pub(crate) incident: Vec<(Complex64, f64)>,
    /// Places and strengths.
    pub(crate) sources: Vec<(Complex64, Complex64)>,
}

impl<'a> Load<'a> {
    /// Sets a constant for each edge. That of a floating edge is its charge.
    pub fn constants<T: Into<Complex64>>(self, constants: impl IntoIterator<Item = T>) -> Self {
        Self {
            constants: Some(constants.into_iter().map(Into::into).collect()),
            ..self
        }
    }

    /// Sets the data of the Dirichlet, Neumann and Robin edges.
    pub fn data(self, data: impl EdgeData + 'a) -> Self {
        Self {
            data: Some(Box::new(data)),
            ..self
        }
    }

    /// Adds a field from infinity. With s = x cos(`angle`) + y sin(`angle`), it is `amplitude`
    /// exp(i k s), or for Laplace `amplitude` s.
    pub fn incident(mut self, amplitude: impl Into<Complex64>, angle: f64) -> Self {
        self.incident.push((amplitude.into(), angle));
        self
    }

    /// Adds a point source, near which u is −`strength` ln|z − `place`| / (2π ε).
    pub fn source(mut self, place: impl Into<Complex64>, strength: impl Into<Complex64>) -> Self {
        self.sources.push((place.into(), strength.into()));
        self
    }
}

impl fmt::Debug for Load<'_> {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter
            .debug_struct("Load")
            .field("constants", &self.constants)
            .field("incident", &self.incident)
            .field("sources", &self.sources)
            .finish_non_exhaustive()
    }
}
