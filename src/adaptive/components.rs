//! Many amplitudes from one computation.
//!
//! Each component is resolved in turn, as a call of its own would be, but from the mesh that the
//! ones before it have left. Every sample is kept, so no point is computed twice.

use super::driver::resolve_from;
use super::mesh::Mesh;
use super::oscillator::Oscillator;
use super::resolution::Resolution;
use super::sampling::{Source, Step, Stop};
use crate::common::{check, memory};
use crate::{Complex64, Error, Options, Result, VectorFunction};
use std::collections::HashMap;
use std::hash::{BuildHasherDefault, Hasher};

/// With more, the samples of one panel would fill half a gigabyte.
pub(crate) const MAX_COMPONENTS: usize = 1 << 20;

/// On top of eight times an inherited mesh, this many evaluations pay for a cut-off.
const PATIENCE: usize = 15_000;

/// Hashes the bits of a double, by one multiplication.
#[derive(Default)]
struct Mixer(u64);

impl Hasher for Mixer {
    fn finish(&self) -> u64 {
        self.0
    }

    fn write(&mut self, bytes: &[u8]) {
        bytes
            .iter()
            .for_each(|&byte| self.write_u64(self.0 ^ u64::from(byte)));
    }

    fn write_u64(&mut self, bits: u64) {
        let product = u128::from(bits) * 0x9E37_79B9_7F4A_7C15;
        self.0 = (product >> 64) as u64 ^ product as u64;
    }
}

/// Every sample so far, as a source of one component.
struct Samples<'a> {
    function: &'a mut dyn VectorFunction,
    count: usize,
    max_evals: usize,
    x: Vec<f64>,
    /// Component k at `x[j]` is element j `count` + k.
    values: Vec<Complex64>,
    places: HashMap<u64, usize, BuildHasherDefault<Mixer>>,
    /// Where each point of the present request is.
    found: Vec<usize>,
    component: usize,
    /// The points that this component has asked for.
    requests: usize,
    most_requests: usize,
    /// The caller's function failed, which is no one component's fault.
    has_failed: bool,
}

impl Samples<'_> {
    /// Finds each point's place, and gives the next ones to points that are new.
    fn find(&mut self, x: &[f64]) -> Step<()> {
        self.found.clear();
        let mut next = 0;
        for &x in x {
            // Points are mostly asked for in the order in which they were computed.
            if self.x.get(next) != Some(&x) {
                if self.x.try_reserve(1).is_err() || self.places.try_reserve(1).is_err() {
                    return Err(self.out_of_memory());
                }
                next = *self.places.entry(x.to_bits()).or_insert_with(|| {
                    self.x.push(x);
                    self.x.len() - 1
                });
            }
            self.found.push(next);
            next += 1;
        }
        Ok(())
    }

    fn out_of_memory(&self) -> Stop {
        let (points, count) = (self.x.len(), self.count);
        Error::TooLarge(format!(
            "out of memory for {count} components at {points} points"
        ))
        .into()
    }
}

impl Source for Samples<'_> {
    fn fetch(&mut self, x: &[f64], f: &mut [Complex64], _: &mut [f64]) -> Step<()> {
        let known = self.x.len();
        self.find(x)?;
        if self.x.len() > self.max_evals {
            self.x
                .drain(known..)
                .for_each(|x| _ = self.places.remove(&x.to_bits()));
            return Err(Stop::Spent);
        } else if self.x.len() > known {
            let more = (self.x.len() - known) * self.count;
            self.values
                .try_reserve(more)
                .map_err(|_| self.out_of_memory())?;
            self.values
                .resize(self.x.len() * self.count, f64::NAN.into());
            let computed = self
                .function
                .eval(&self.x[known..], &mut self.values[known * self.count..]);
            computed.inspect_err(|_| self.has_failed = true)?;
        }
        for (f, place) in f.iter_mut().zip(&self.found) {
            *f = self.values[place * self.count + self.component];
        }
        self.requests += x.len();
        Ok(())
    }

    fn evals(&self) -> usize {
        self.requests
    }

    fn room(&self) -> usize {
        // The second limit is that of a call of its own, and ends a loop over known points.
        (self.max_evals - self.x.len()).min(self.most_requests.saturating_sub(self.requests))
    }
}

pub(crate) struct Components<'a> {
    samples: Samples<'a>,
    /// That of the last component which converged and was not 0.
    mesh: Option<Mesh>,
}

impl<'a> Components<'a> {
    pub(crate) fn new(
        function: &'a mut dyn VectorFunction,
        count: usize,
        options: &Options,
    ) -> Result<Self> {
        options.validate()?;
        check::count("the number of components, m,", count, 1, MAX_COMPONENTS)?;
        let samples = Samples {
            function,
            count,
            max_evals: options.max_evals,
            x: Vec::new(),
            values: Vec::new(),
            places: HashMap::default(),
            found: Vec::new(),
            component: 0,
            requests: 0,
            most_requests: 0,
            has_failed: false,
        };
        Ok(Self {
            samples,
            mesh: None,
        })
    }

    /// The points at which the function has been computed.
    pub(crate) fn evals(&self) -> usize {
        self.samples.x.len()
    }

    /// One answer for each component, and the first shortfall. An error names its component.
    pub(crate) fn map<T>(
        &mut self,
        mut answer: impl FnMut(&mut Self) -> Result<(T, Option<String>)>,
    ) -> Result<(Vec<T>, Option<String>)> {
        let (mut answers, mut first) = (memory::reserved("the results", self.samples.count)?, None);
        for k in 0..self.samples.count {
            self.samples.component = k;
            let named = |text: String| format!("component {k}: {text}");
            let (found, shortfall) = answer(self).map_err(|error| match error {
                Error::Divergent(text) if !self.samples.has_failed => Error::Divergent(named(text)),
                Error::NotFinite(text) if !self.samples.has_failed => Error::NotFinite(named(text)),
                other => other,
            })?;
            answers.push(found);
            first = first.or(shortfall.map(named));
        }
        Ok((answers, first))
    }

    /// Resolves the present component.
    pub(crate) fn resolve(
        &mut self,
        kernel: &mut dyn Oscillator,
        range: [f64; 2],
        options: &Options,
    ) -> Result<Resolution> {
        let budget = self.samples.max_evals;

        self.samples.max_evals = budget.min(self.evals().saturating_add(options.max_evals));
        // A mesh that reaches too far for this component is given up before it takes the budget.
        let patience = self
            .mesh
            .as_ref()
            .map_or(usize::MAX, |mesh| PATIENCE + 256 * mesh.pieces.len());
        (self.samples.requests, self.samples.most_requests) = (0, options.max_evals.min(patience));
        let mut found = resolve_from(
            &mut self.samples,
            kernel,
            range,
            options,
            self.mesh.as_ref(),
        );

        if patience < options.max_evals && found.as_ref().is_ok_and(|found| found.is_out_of_budget)
        {
            (self.samples.requests, self.samples.most_requests) = (0, options.max_evals);
            found = resolve_from(&mut self.samples, kernel, range, options, None);
        }
        self.samples.max_evals = budget;
        let found = found?;
        let has_grown =
            |old: &Mesh| !found.mesh.is_inherited || found.mesh.pieces.len() > old.pieces.len();
        if found.shortfall.is_none() && found.size > 0.0 && self.mesh.as_ref().is_none_or(has_grown)
        {
            self.mesh = Some(found.mesh.try_clone()?);
        }
        Ok(found)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_point_is_computed_once_for_all_components() {
        let mut computed = 0;
        let mut f = |x: f64, y: &mut [Complex64]| {
            computed += 1;
            y.copy_from_slice(&[x.into(), (2.0 * x).into()]);
        };
        let mut samples = Components::new(&mut f, 2, &Options::default())
            .unwrap()
            .samples;
        let mut y = [Complex64::ZERO; 3];
        samples.fetch(&[1.0, 2.0, 1.0], &mut y, &mut []).unwrap();
        samples.component = 1;
        samples.fetch(&[2.0, 3.0, 1.0], &mut y, &mut []).unwrap();
        assert_eq!((y.map(|y| y.re), computed), ([4.0, 6.0, 2.0], 3));
    }
}
