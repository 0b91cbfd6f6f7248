//! Weighted points, and their exponential sum term by term.

use crate::numerics::simd::angle::{Angles, in_turns};
use crate::numerics::simd::complex_lanes::ComplexLanes;
use crate::numerics::simd::{Lanes, MAX_LANES, dispatch};
use num_complex::Complex64;
use pulp::{Simd, WithSimd};

/// Points x_j = high + low, each with a weight c_jk in every column k.
///
/// They stand for the sum over j and k of c_jk r^(k+1) exp(i ω x_j), where r may depend on ω.
pub(crate) struct Sources {
    pub(super) len: usize,
    pub(super) high: Vec<f64>,
    pub(super) low: Vec<f64>,
    /// The real and the imaginary parts of each column.
    pub(super) columns: Vec<[Vec<f64>; 2]>,
}

impl Sources {
    pub(super) fn new(capacity: usize, columns: usize) -> Self {
        let zeros = || vec![0.0; capacity + MAX_LANES];
        Self {
            len: 0,
            high: zeros(),
            low: zeros(),
            columns: (0..columns).map(|_| [zeros(), zeros()]).collect(),
        }
    }

    #[inline(always)]
    pub(crate) fn push(&mut self, x: f64, weights: &[Complex64]) {
        (self.high[self.len], self.low[self.len]) = (x, 0.0);
        for ([re, im], weight) in self.columns.iter_mut().zip(weights) {
            (re[self.len], im[self.len]) = (weight.re, weight.im);
        }
        self.len += 1;
    }

    /// Adds the points of the first `count` lanes, where there is one column.
    #[inline(always)]
    pub(crate) fn push_lanes<S: Simd>(
        &mut self,
        count: usize,
        x: (Lanes<S>, Lanes<S>),
        weights: ComplexLanes<S>,
    ) {
        x.0.store(&mut self.high[self.len..]);
        x.1.store(&mut self.low[self.len..]);
        weights.re.store(&mut self.columns[0][0][self.len..]);
        weights.im.store(&mut self.columns[0][1][self.len..]);
        self.len += count;
    }

    /// Fills the last register with points of no weight.
    pub(super) fn pad(&mut self) {
        let padding = self.len..self.len + MAX_LANES;
        for array in self
            .columns
            .iter_mut()
            .flatten()
            .chain([&mut self.high, &mut self.low])
        {
            array[padding.clone()].fill(0.0);
        }
    }

    /// Adds the sum at each frequency to `out`. r is `base / ω`, or 1 if there is no base.
    pub(super) fn add_directly(&self, base: Option<f64>, omega: &[f64], out: &mut [Complex64]) {
        dispatch(Direct {
            sources: self,
            base,
            omega,
            out,
        });
    }
}

struct Direct<'a> {
    sources: &'a Sources,
    base: Option<f64>,
    omega: &'a [f64],
    out: &'a mut [Complex64],
}

impl WithSimd for Direct<'_> {
    type Output = ();
    #[inline(always)]
    fn with_simd<S: Simd>(self, simd: S) {
        let Sources {
            len,
            high,
            low,
            columns,
        } = self.sources;
        let zero = ComplexLanes::splat(simd, Complex64::ZERO);
        for (&omega, out) in self.omega.iter().zip(self.out) {
            let (turns, ratio) = (in_turns(omega), self.base.map_or(1.0, |base| base / omega));
            let mut sum = zero;
            for at in (0..*len).step_by(Lanes::<S>::COUNT) {
                let mut weight = zero;
                for [re, im] in columns.iter().rev() {
                    weight = weight.scale_add(
                        ratio,
                        ComplexLanes::new(
                            Lanes::load(simd, &re[at..]),
                            Lanes::load(simd, &im[at..]),
                        ),
                    );
                }
                let angles = Angles::product(
                    Lanes::load(simd, &high[at..]),
                    Lanes::load(simd, &low[at..]),
                    turns,
                );
                sum = weight.mul_add(angles.cis(), sum);
            }
            *out += Complex64::new(sum.re.sum(), sum.im.sum()) * ratio;
        }
    }
}
