//! Vectors of `f64` with arithmetic operators, on an instruction set chosen at run time.
//!
//! A kernel implements [`pulp::WithSimd`] and is run by [`dispatch`]. Everything that it calls
//! must be `#[inline(always)]`, closures too, or that code is compiled without the instruction set.
//!
//! | File | Job |
//! |---|---|
//! | `complex_lanes` | Vectors of complex numbers |
//! | `logarithm` | The logarithm, the exponential and the argument |
//! | `trig` | Sine and cosine of an exact product |
//! | `angle` | Angles in turns, to twice the working precision |

pub(crate) mod angle;
pub(crate) mod complex_lanes;
mod logarithm;
pub(crate) mod trig;

use pulp::{Arch, Simd, WithSimd, bytemuck};
use std::ops::{Add, AddAssign, Div, Mul, Neg, Sub};
use std::sync::OnceLock;

/// The most lanes of any instruction set. Arrays padded to a multiple of it suit them all.
pub(crate) const MAX_LANES: usize = 8;

/// The best instruction set of this machine, unless `OQ_SIMD` names a lesser one.
fn arch() -> Arch {
    static CHOSEN: OnceLock<Arch> = OnceLock::new();
    *CHOSEN.get_or_init(|| match std::env::var("OQ_SIMD").as_deref() {
        Ok("scalar") => Arch::Scalar,
        #[cfg(target_arch = "x86_64")]
        Ok("avx2") => pulp::x86::V3::try_new().map_or(Arch::Scalar, Arch::V3),
        _ => Arch::new(),
    })
}

#[inline]
pub(crate) fn dispatch<K: WithSimd>(kernel: K) -> K::Output {
    arch().dispatch(kernel)
}

/// The same, with AVX2's registers in pairs. That suits a kernel that is one long chain of
/// dependent steps, which would leave the processor waiting.
#[inline]
pub(crate) fn dispatch_wide<K: WithSimd>(kernel: K) -> K::Output {
    match arch() {
        #[cfg(target_arch = "x86_64")]
        Arch::V3(simd) => simd.vectorize(
            #[inline(always)]
            || kernel.with_simd(pulp::x86::V3_512b(simd)),
        ),
        #[cfg(target_arch = "x86_64")]
        Arch::V4(simd) => Simd::vectorize(simd, kernel),
        #[cfg(target_arch = "aarch64")]
        Arch::Neon(simd) => Simd::vectorize(simd, kernel),
        _ => kernel.with_simd(pulp::Scalar::new()),
    }
}

pub(crate) fn is_scalar() -> bool {
    matches!(arch(), Arch::Scalar)
}

pub(crate) fn instruction_set_c() -> &'static std::ffi::CStr {
    match arch() {
        #[cfg(target_arch = "x86_64")]
        Arch::V4(_) => c"avx512",
        #[cfg(target_arch = "x86_64")]
        Arch::V3(_) => c"avx2",
        #[cfg(target_arch = "aarch64")]
        Arch::Neon(_) => c"neon",
        _ => c"scalar",
    }
}

/// The instruction set in use: `"avx512"`, `"avx2"`, `"neon"` or `"scalar"`.
///
/// It is the machine's best, unless the environment variable `OQ_SIMD` is `avx2` or `scalar`.
///
/// ```
/// println!("oscquad runs on {}", oscquad::instruction_set());
/// ```
pub fn instruction_set() -> &'static str {
    instruction_set_c().to_str().unwrap_or_default()
}

/// Starts to load `count` elements of `data` from `start` on. The range need not lie inside it.
///
/// Measured: it takes 40% off a non-uniform FFT whose grid is larger than the cache.
#[inline(always)]
#[allow(unsafe_code)]
pub(crate) fn prefetch<T>(data: &[T], start: usize, count: usize) {
    const LINE: usize = 64;
    let first = data.as_ptr().wrapping_add(start).cast::<i8>();
    for line in (0..count * size_of::<T>())
        .step_by(LINE)
        .map(|byte| first.wrapping_add(byte))
    {
        // SAFETY: a prefetch reads nothing and cannot fault, and every x86-64 has it.
        #[cfg(target_arch = "x86_64")]
        unsafe {
            std::arch::x86_64::_mm_prefetch::<{ std::arch::x86_64::_MM_HINT_T1 }>(line);
        }
        #[cfg(not(target_arch = "x86_64"))]
        let _ = line;
    }
}

/// One register of `f64`.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Lanes<S: Simd> {
    pub(crate) simd: S,
    pub(crate) raw: S::f64s,
}

impl<S: Simd> Lanes<S> {
    pub(crate) const COUNT: usize = S::F64_LANES;
    /// As under [`dispatch_wide`], where pulp 0.22's masked loads and stores go out of bounds.
    const IS_PAIRED: bool = S::F64_LANES >= S::REGISTER_COUNT;

    #[inline(always)]
    pub(crate) fn splat(simd: S, value: f64) -> Self {
        Self {
            simd,
            raw: simd.splat_f64s(value),
        }
    }

    /// The first `COUNT` elements.
    #[inline(always)]
    pub(crate) fn load(simd: S, from: &[f64]) -> Self {
        Self {
            simd,
            raw: bytemuck::pod_read_unaligned(bytemuck::cast_slice(&from[..Self::COUNT])),
        }
    }

    /// Lane j holds `value(j)`.
    #[inline(always)]
    pub(crate) fn from_fn(simd: S, value: impl Fn(usize) -> f64) -> Self {
        let mut lanes = [0.0; MAX_LANES];
        for j in 0..Self::COUNT {
            lanes[j] = value(j);
        }
        Self::load(simd, &lanes)
    }

    /// Up to `COUNT` elements, and zeros after them.
    #[inline(always)]
    pub(crate) fn load_some(simd: S, from: &[f64]) -> Self {
        if from.len() >= Self::COUNT {
            return Self::load(simd, from);
        }
        if Self::IS_PAIRED {
            return Self::from_fn(simd, |j| from.get(j).copied().unwrap_or(0.0));
        }
        Self {
            simd,
            raw: simd.partial_load_f64s(from),
        }
    }

    /// Writes as many lanes as `to` has room for.
    #[inline(always)]
    pub(crate) fn store_some(self, to: &mut [f64]) {
        if to.len() >= Self::COUNT {
            self.store(to);
        } else if Self::IS_PAIRED {
            to.copy_from_slice(&self.as_slice()[..to.len()]);
        } else {
            self.simd.partial_store_f64s(to, self.raw);
        }
    }

    #[inline(always)]
    pub(crate) fn store(self, to: &mut [f64]) {
        to[..Self::COUNT].copy_from_slice(self.as_slice());
    }

    #[inline(always)]
    pub(crate) fn as_slice(&self) -> &[f64] {
        bytemuck::cast_slice(std::slice::from_ref(&self.raw))
    }

    #[inline(always)]
    pub(crate) fn with(self, raw: S::f64s) -> Self {
        Self {
            simd: self.simd,
            raw,
        }
    }

    /// The same lanes, last first.
    #[inline(always)]
    pub(crate) fn reversed(self) -> Self {
        Self::from_fn(
            self.simd,
            #[inline(always)]
            |j| self.as_slice()[Self::COUNT - 1 - j],
        )
    }

    /// `value` in every lane.
    #[inline(always)]
    pub(crate) fn constant(self, value: f64) -> Self {
        Self::splat(self.simd, value)
    }

    /// self * factor + term, with one rounding.
    #[inline(always)]
    pub(crate) fn mul_add(self, factor: impl Operand<S>, term: impl Operand<S>) -> Self {
        self.with(
            self.simd
                .mul_add_f64s(self.raw, factor.raw(self.simd), term.raw(self.simd)),
        )
    }

    #[inline(always)]
    pub(crate) fn abs(self) -> Self {
        // pulp's own `abs_f64s` is not always inlined, and then costs two calls.
        let all_but_sign = self.simd.splat_f64s(f64::from_bits(u64::MAX >> 1));
        self.with(self.simd.and_f64s(self.raw, all_but_sign))
    }

    #[inline(always)]
    pub(crate) fn sqrt(self) -> Self {
        self.with(self.simd.sqrt_f64s(self.raw))
    }

    #[inline(always)]
    pub(crate) fn max(self, other: impl Operand<S>) -> Self {
        self.with(self.simd.max_f64s(self.raw, other.raw(self.simd)))
    }

    #[inline(always)]
    pub(crate) fn min(self, other: impl Operand<S>) -> Self {
        self.with(self.simd.min_f64s(self.raw, other.raw(self.simd)))
    }

    /// The nearest whole number, for magnitudes under 2^51.
    #[inline(always)]
    pub(crate) fn round(self) -> Self {
        const NO_FRACTION: f64 = 1.5 * (1_u64 << 52) as f64;
        (self + NO_FRACTION) - NO_FRACTION
    }

    /// In each lane, `then` if self < bound and `otherwise` if not.
    #[inline(always)]
    pub(crate) fn if_less(
        self,
        bound: impl Operand<S>,
        then: impl Operand<S>,
        otherwise: impl Operand<S>,
    ) -> Self {
        let simd = self.simd;
        let less = simd.less_than_f64s(self.raw, bound.raw(simd));
        self.with(simd.select_f64s(less, then.raw(simd), otherwise.raw(simd)))
    }

    /// The polynomial with these coefficients, constant term first.
    #[inline(always)]
    pub(crate) fn polynomial(self, coefficients: &[f64]) -> Self {
        let Some((&leading, rest)) = coefficients.split_last() else {
            return self.constant(0.0);
        };
        let mut sum = self.constant(leading);
        for &coefficient in rest.iter().rev() {
            sum = sum.mul_add(self, coefficient);
        }
        sum
    }

    #[inline(always)]
    pub(crate) fn sum(self) -> f64 {
        self.simd.reduce_sum_f64s(self.raw)
    }
}

/// A register, or a number that stands for a register full of it.
pub(crate) trait Operand<S: Simd>: Copy {
    fn raw(self, simd: S) -> S::f64s;
}

impl<S: Simd> Operand<S> for Lanes<S> {
    #[inline(always)]
    fn raw(self, _: S) -> S::f64s {
        self.raw
    }
}

impl<S: Simd> Operand<S> for f64 {
    #[inline(always)]
    fn raw(self, simd: S) -> S::f64s {
        simd.splat_f64s(self)
    }
}

macro_rules! binary_operators {
    ($($operator:ident $method:ident $instruction:ident),+) => {$(
        impl<S: Simd, O: Operand<S>> $operator<O> for Lanes<S> {
            type Output = Self;
            #[inline(always)]
            fn $method(self, other: O) -> Self {
                self.with(self.simd.$instruction(self.raw, other.raw(self.simd)))
            }
        }
    )+};
}
binary_operators!(Add add add_f64s, Sub sub sub_f64s, Mul mul mul_f64s, Div div div_f64s);

impl<S: Simd, O: Operand<S>> AddAssign<O> for Lanes<S> {
    #[inline(always)]
    fn add_assign(&mut self, other: O) {
        *self = *self + other;
    }
}

impl<S: Simd> Neg for Lanes<S> {
    type Output = Self;
    #[inline(always)]
    fn neg(self) -> Self {
        self.with(self.simd.neg_f64s(self.raw))
    }
}
