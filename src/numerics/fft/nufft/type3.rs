//! Exponential sums from scattered points to scattered frequencies: a transform of type 3 (Barnett
//! et al., section 3.3). The points are spread onto a grid, which then takes a transform of type 2.

use super::groups::{Group, ScatteredSum};
use super::sources::Sources;
use super::type2::Oversampled;
use super::window::{BEFORE, HALF, TERMS, WIDTH, WINDOW, locate};
use crate::common::{error::Result, memory};
use crate::numerics::fft::sequence::Sequence;
use crate::numerics::parallel;
use crate::numerics::simd::angle::{Angles, cis_lanes, exact_product, exact_sum, in_turns};
use crate::numerics::simd::complex_lanes::ComplexLanes;
use crate::numerics::simd::{Lanes, dispatch};
use num_complex::Complex64;
use pulp::{Simd, WithSimd};
use std::f64::consts::FRAC_2_PI;
use twofloat::TwoFloat;

/// Points or frequencies in a job, some hundreds of microseconds.
const JOB: usize = 1 << 14;
/// Frequencies in a block that stays in the cache.
const BLOCK: usize = 256;

/// The window's error is greatest for the outermost point and the outermost frequency, where the
/// two steps compound it. Each step's grid is made this much finer to keep that at rounding.
const SLACK: f64 = 1.2;

/// The grid for a range of points and a range of frequencies.
#[derive(Clone, Copy)]
pub(super) struct Grid {
    /// The first point, and the middle frequency.
    origin: f64,
    centre: f64,
    /// Grid points in a unit of x.
    density: f64,
    /// The number of grid points, which may be too great for an integer.
    pub(super) size: f64,
}

impl Grid {
    pub(super) fn new(groups: &[Group], omega: &[f64]) -> Self {
        /// Keeps the reciprocal finite when the frequencies coincide.
        const LEAST_DENSITY: f64 = 1e-290;
        let (origin, end) = (groups[0].first, groups[groups.len() - 1].last);
        let (lowest, highest) = (omega[0], omega[omega.len() - 1]);
        let centre = lowest.midpoint(highest);
        // Four grid points to the shortest period left after the middle frequency is taken out.
        let density =
            ((highest - centre).max(centre - lowest) * FRAC_2_PI * SLACK).max(LEAST_DENSITY);
        Self {
            origin,
            centre,
            density,
            size: ((end - origin) * density).floor() + (WIDTH + 2) as f64,
        }
    }

    /// About how many nanoseconds one column's FFT takes, for a size that fits in memory.
    pub(super) fn cost(self) -> f64 {
        Oversampled::cost((self.size * SLACK) as usize, 2) + 3.0 * self.size
    }

    /// The first and the last cell that the points of these groups can fall in.
    fn cells(self, groups: &[Group]) -> (usize, usize) {
        let cell = |x: f64| ((x - self.origin) * self.density) as usize;
        // One more each way allows for rounding.
        (
            cell(groups[0].first).saturating_sub(1),
            cell(groups[groups.len() - 1].last) + 1,
        )
    }

    /// Adds to `out` the sum over the points of `groups`.
    pub(super) fn add(
        self,
        sum: &ScatteredSum,
        groups: &[Group],
        omega: &[f64],
        out: &mut [Complex64],
    ) -> Result<()> {
        let count: usize = groups.iter().map(|group| group.count).sum();
        let jobs: Vec<_> = groups
            .chunks(groups.len().div_ceil(count.div_ceil(JOB)))
            .collect();
        let patches = parallel::results(sum.threads, jobs.len(), |job| self.spread(sum, jobs[job]));
        let patches = patches.into_iter().collect::<Result<Vec<_>>>()?;
        let turns = in_turns(1.0) / self.density;
        for column in 0..sum.columns {
            let mut grid: Vec<Complex64> = memory::zeroed("a non-uniform FFT", self.size as usize)?;
            for patch in &patches {
                let [re, im] = &patch.columns[column];
                for ((to, &re), &im) in grid[patch.first..].iter_mut().zip(re).zip(im) {
                    *to += Complex64::new(re, im);
                }
            }
            let fine = Oversampled::new(sum.threads, Sequence::complex(&grid), SLACK)?;
            parallel::for_each(
                sum.threads,
                omega.chunks(JOB).zip(out.chunks_mut(JOB)),
                |(omega, out)| {
                    let mut sums = [Complex64::ZERO; BLOCK];
                    for (omega, out) in omega.chunks(BLOCK).zip(out.chunks_mut(BLOCK)) {
                        let sums = &mut sums[..omega.len()];
                        fine.sums(omega, self.centre, turns, sums);
                        dispatch(Correct {
                            grid: self,
                            turns,
                            base: sum.base,
                            column,
                            omega,
                            sums,
                            out,
                        });
                    }
                },
            );
        }
        Ok(())
    }

    fn spread(self, sum: &ScatteredSum, groups: &[Group]) -> Result<Patch> {
        let (first, last) = self.cells(groups);
        let zeros = || memory::filled("a non-uniform FFT", last - first + WIDTH, 0.0);
        let columns = (0..sum.columns)
            .map(|_| Ok([zeros()?, zeros()?]))
            .collect::<Result<_>>()?;
        let mut patch = Patch { first, columns };
        sum.visit(groups, &mut |sources| {
            dispatch(Spread {
                grid: self,
                sources,
                patch: &mut patch,
            })
        });
        Ok(patch)
    }
}

/// The stretch of the grid that one job's points reach: each column's real and imaginary parts.
struct Patch {
    first: usize,
    columns: Vec<[Vec<f64>; 2]>,
}

struct Spread<'a> {
    grid: Grid,
    sources: &'a mut Sources,
    patch: &'a mut Patch,
}

impl WithSimd for Spread<'_> {
    type Output = ();
    #[inline(always)]
    fn with_simd<S: Simd>(self, simd: S) {
        let Grid {
            origin,
            centre,
            density,
            ..
        } = self.grid;
        let Sources {
            len,
            high,
            low,
            columns,
        } = self.sources;
        let (window, count, turns) = (&*WINDOW, Lanes::<S>::COUNT, in_turns(centre));

        // Takes the middle frequency into the weights, and replaces each point by its cell and place.
        for at in (0..*len).step_by(count) {
            let (offset, rest) =
                exact_sum(Lanes::load(simd, &high[at..]), Lanes::splat(simd, -origin));
            let (offset, rest) = exact_sum(offset, rest + Lanes::load(simd, &low[at..]));
            let turn = Angles::product(offset, rest, turns).cis();
            for [re, im] in columns.iter_mut() {
                let weight =
                    ComplexLanes::new(Lanes::load(simd, &re[at..]), Lanes::load(simd, &im[at..]))
                        * turn;
                weight.re.store(&mut re[at..]);
                weight.im.store(&mut im[at..]);
            }
            let (position, rest) = exact_product(offset, rest, density.into());
            let (cell, z) = locate(position.max(0.0), rest);
            (cell - self.patch.first as f64).store(&mut high[at..]);
            z.store(&mut low[at..]);
        }

        let (cells, places) = (&high[..*len], &low[..*len]);
        for ([re, im], [to_re, to_im]) in columns.iter().zip(&mut self.patch.columns) {
            let mut j = 0;
            while let Some(&cell) = cells.get(j) {
                let sharing = cells[j..].iter().take_while(|&&next| next == cell).count();
                let mut to = [
                    &mut to_re[cell as usize..][..WIDTH],
                    &mut to_im[cell as usize..][..WIDTH],
                ];
                if sharing == 1 {
                    let weight = ComplexLanes::splat(simd, Complex64::new(re[j], im[j]));
                    for register in 0..HALF / count {
                        let z = Lanes::splat(simd, places[j]);
                        let [early, late] = window.pieces.weights(z, register * count);
                        add_mirrored(
                            &mut to,
                            register * count,
                            [weight.scale(early), weight.scale(late)],
                        );
                    }
                } else {
                    // Across a cell the window is a polynomial, so it is applied once, to moments.
                    let moments = moments(simd, &places[j..][..sharing], &re[j..], &im[j..]);
                    for register in 0..HALF / count {
                        let sums = window
                            .pieces
                            .weighted_sums(simd, &moments, register * count);
                        add_mirrored(&mut to, register * count, sums);
                    }
                }
                j += sharing;
            }
        }
    }
}

/// The real and the imaginary parts of Σ (re + i im) z^k over the places z, for k under [`TERMS`].
#[inline(always)]
fn moments<S: Simd>(simd: S, places: &[f64], re: &[f64], im: &[f64]) -> [[f64; WIDTH]; 2] {
    let (count, registers) = (Lanes::<S>::COUNT, TERMS.div_ceil(Lanes::<S>::COUNT));
    let mut sums = [ComplexLanes::splat(simd, Complex64::ZERO); TERMS];
    for ((&z, &re), &im) in places.iter().zip(re).zip(im) {
        // Lane j gets z^j, from the bits of j, which leaves z^count as the step between registers.
        let (mut powers, mut step) = (Lanes::splat(simd, 1.0), Lanes::splat(simd, z));
        for bit in 0..count.ilog2() {
            let has_bit = Lanes::from_fn(
                simd,
                #[inline(always)]
                |j| ((j >> bit) & 1) as f64,
            );
            powers = powers * step.mul_add(has_bit, -has_bit + 1.0);
            step = step * step;
        }
        let weight = ComplexLanes::splat(simd, Complex64::new(re, im));
        for register in 0..registers {
            sums[register] = weight.scale_add(powers, sums[register]);
            powers = powers * step;
        }
    }
    let mut parts = [[0.0; WIDTH]; 2];
    for register in 0..registers {
        sums[register].re.store(&mut parts[0][register * count..]);
        sums[register].im.store(&mut parts[1][register * count..]);
    }
    parts
}

/// Adds to the register of a window's grid points from `first` on, and to the one that mirrors it.
#[inline(always)]
fn add_mirrored<S: Simd>(
    [re, im]: &mut [&mut [f64]; 2],
    first: usize,
    terms: [ComplexLanes<S>; 2],
) {
    let starts = [first, WIDTH - Lanes::<S>::COUNT - first];
    for side in 0..2 {
        let (term, at) = (terms[side], starts[side]);
        (term.re + Lanes::load(term.re.simd, &re[at..])).store(&mut re[at..]);
        (term.im + Lanes::load(term.re.simd, &im[at..])).store(&mut im[at..]);
    }
}

/// Divides the grid's sums by the window's transform, restores their origin, and adds them to `out`.
struct Correct<'a> {
    grid: Grid,
    turns: TwoFloat,
    base: Option<f64>,
    column: usize,
    omega: &'a [f64],
    sums: &'a [Complex64],
    out: &'a mut [Complex64],
}

impl WithSimd for Correct<'_> {
    type Output = ();
    #[inline(always)]
    fn with_simd<S: Simd>(self, simd: S) {
        let (window, largest) = (&*WINDOW, self.omega[self.omega.len() - 1]);
        for at in (0..self.omega.len()).step_by(Lanes::<S>::COUNT) {
            let omega = Lanes::load_some(simd, &self.omega[at..]);
            let (offset, rest) = exact_sum(omega, omega.constant(-self.grid.centre));
            let t = Angles::product(offset, rest, self.turns).normalised();
            let mut size = window.inverse_transform(t.high);
            if let Some(base) = self.base {
                let ratio = omega.constant(base) / omega;
                for _ in 0..=self.column {
                    size = size * ratio;
                }
            }
            let factor = (t.cis_times(-(BEFORE as f64))
                * cis_lanes(omega, self.grid.origin, largest))
            .scale(size);
            let out = &mut self.out[at..];
            ComplexLanes::load(simd, &self.sums[at..])
                .mul_add(factor, ComplexLanes::load(simd, out))
                .store(out);
        }
    }
}
