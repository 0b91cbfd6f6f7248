//! Blocks of a collocation matrix: what some sources in one region give at some receivers.
//!
//! An entry has the same bits in whatever block it is asked for. The fast factorisation relies on
//! that, since it multiplies entries by densities that are not smooth.

use super::influence::{BATCH, Influence};
use crate::Complex64;
use crate::boundary::geometry::panel::Panel;
use crate::boundary::geometry::point::Point;
use crate::boundary::geometry::rule::ORDER;
use crate::numerics::linear::matrix::Scalar;
use crate::numerics::multipole::cylinder::green::Green;
use crate::numerics::simd::complex_lanes::ComplexLanes;
use crate::numerics::simd::{Lanes, MAX_LANES, dispatch};
use pulp::{Simd, WithSimd};

/// Measures `value` times the field, plus `flux` times its derivative along `normal`.
#[derive(Debug, Clone, Copy)]
pub(crate) struct Receiver {
    pub(crate) point: Point,
    pub(crate) normal: Complex64,
    pub(crate) value: f64,
    pub(crate) flux: Complex64,
    /// The panel that it is on, if any. It takes the mean of that panel's two sides.
    pub(crate) panel: Option<usize>,
}

/// A charge and a value of μ, at one node or at a point on no panel.
#[derive(Debug, Clone, Copy)]
pub(crate) struct Emitter {
    pub(crate) point: Point,
    pub(crate) charge: Complex64,
    pub(crate) dipole: Complex64,
    /// The normal, times the length that the node stands for.
    pub(crate) axis: Complex64,
    /// The panel and the node.
    pub(crate) node: Option<(usize, usize)>,
}

/// Receivers, with each of their numbers in an array that is padded to whole registers.
pub(crate) struct Receivers<'a> {
    all: &'a [Receiver],
    numbers: [Vec<f64>; 9],
    has_flux: bool,
}

impl<'a> Receivers<'a> {
    /// For at least one.
    pub(crate) fn new(all: &'a [Receiver]) -> Self {
        let padded = all.len().next_multiple_of(MAX_LANES);
        let mut numbers = [0; 9].map(|_| Vec::with_capacity(padded));
        for Receiver {
            point,
            normal,
            value,
            flux,
            ..
        } in (0..padded).map(|j| all[j.min(all.len() - 1)])
        {
            let Point { high, low } = point;
            let own = [
                high.re, high.im, low.re, low.im, normal.re, normal.im, value, flux.re, flux.im,
            ];
            numbers
                .iter_mut()
                .zip(own)
                .for_each(|(array, number)| array.push(number));
        }
        let has_flux = all.iter().any(|receiver| receiver.flux != Complex64::ZERO);
        Self {
            all,
            numbers,
            has_flux,
        }
    }

    /// Sets the entries of a block whose columns are `stride` apart, and whose rows are these.
    /// Emitters on one panel stand together.
    pub(crate) fn fill<T: Scalar>(
        &self,
        influence: &mut Influence<'_>,
        panels: &[Panel],
        emitters: &[Emitter],
        (block, stride): (&mut [T], usize),
    ) {
        let green = influence.green;
        dispatch(Far {
            receivers: self,
            green,
            emitters,
            block,
            stride,
        });
        let panel_of = |emitter: &Emitter| emitter.node.map(|(panel, _)| panel);
        let (mut near, mut end) = (Vec::new(), 0);
        for own in emitters.chunk_by(|a, b| panel_of(a) == panel_of(b)) {
            let block = &mut block[end * stride..];
            end += own.len();
            let Some(index) = panel_of(&own[0]) else {
                continue;
            };
            dispatch(Within(self, &panels[index], &mut near));
            for rows in near.chunks(BATCH) {
                self.fill_near(
                    influence,
                    (index, &panels[index]),
                    own,
                    rows,
                    (block, stride),
                );
            }
        }
    }

    fn fill_near<T: Scalar>(
        &self,
        influence: &mut Influence<'_>,
        (index, panel): (usize, &Panel),
        emitters: &[Emitter],
        rows: &[usize],
        (block, stride): (&mut [T], usize),
    ) {
        let mut points = [Point::default(); BATCH];
        for (lane, &row) in rows.iter().enumerate() {
            points[lane] = self.all[row].point;
            influence.off[lane] = f64::from(self.all[row].panel != Some(index));
        }
        let points = &points[..rows.len()];
        let has_dipoles = emitters
            .iter()
            .any(|emitter| emitter.dipole != Complex64::ZERO);
        let has_flux = rows
            .iter()
            .any(|&row| self.all[row].flux != Complex64::ZERO);
        influence.gradient = has_dipoles || has_flux;
        influence.compute(panel, points);
        let ends = (has_dipoles && has_flux).then(|| {
            panel
                .span
                .ends
                .map(|end| influence.slopes(end, 0.0, points))
        });
        let (rule, square, parts) = (
            panel.rule(),
            influence.green.wavenumber().powi(2),
            &influence.parts,
        );
        for (lane, &row) in rows.iter().enumerate() {
            let Receiver {
                normal,
                value,
                flux,
                ..
            } = self.all[row];
            let along =
                |j: usize, v: Complex64| parts[1][j].at(lane) * v.re + parts[2][j].at(lane) * v.im;
            // The terms of Maue's identity that hold derivatives along the tangent.
            let tangent = -Complex64::I * normal;
            let turned = ends
                .as_ref()
                .filter(|_| flux != Complex64::ZERO)
                .map(|ends| {
                    let nodes: [_; ORDER] =
                        std::array::from_fn(|i| along(i, tangent) * rule.widths[i]);
                    (
                        nodes,
                        ends.each_ref()
                            .map(|[x, y]| x.at(lane) * tangent.re + y.at(lane) * tangent.im),
                    )
                });
            for (column, emitter) in emitters.iter().enumerate() {
                let j = emitter.node.map_or(0, |(_, j)| j);
                let (mut single, mut entry) = (parts[0][j].at(lane) * value, Complex64::ZERO);
                if flux != Complex64::ZERO {
                    single += flux * along(j, normal);
                }
                if emitter.dipole != Complex64::ZERO {
                    let mut double = along(j, emitter.axis) * -value;
                    if let Some((nodes, ends)) = &turned {
                        let mut slope =
                            square * parts[0][j].at(lane) * (normal * emitter.axis.conj()).re;
                        slope += ends[0] * rule.to_ends[0][j] - ends[1] * rule.to_ends[1][j];
                        slope += (0..ORDER)
                            .map(|i| nodes[i] * rule.slopes[i][j])
                            .sum::<Complex64>();
                        double += flux * slope;
                    }
                    entry = double * emitter.dipole;
                }
                block[column * stride + row] = T::of(entry + single * emitter.charge);
            }
        }
    }

    #[inline(always)]
    fn pair<S: Simd>(&self, simd: S, first: usize, row: usize) -> ComplexLanes<S> {
        let (re, im) = (&self.numbers[first][row..], &self.numbers[first + 1][row..]);
        ComplexLanes::new(Lanes::load(simd, re), Lanes::load(simd, im))
    }

    #[inline(always)]
    fn minus<S: Simd>(&self, simd: S, row: usize, point: Point) -> ComplexLanes<S> {
        (self.pair(simd, 0, row) - ComplexLanes::splat(simd, point.high))
            + (self.pair(simd, 2, row) - ComplexLanes::splat(simd, point.low))
    }
}

/// Lists the receivers within a panel's reach.
struct Within<'a>(&'a Receivers<'a>, &'a Panel, &'a mut Vec<usize>);

impl WithSimd for Within<'_> {
    type Output = ();
    #[inline(always)]
    fn with_simd<S: Simd>(self, simd: S) {
        let Self(receivers, panel, near) = self;
        near.clear();
        let (count, most) = (receivers.all.len(), panel.reach * panel.reach);
        for row in (0..count).step_by(S::F64_LANES) {
            let squares = receivers.minus(simd, row, panel.centre).norm_sqr();
            if simd.reduce_min_f64s(squares.raw) <= most {
                let lanes = (row..count).zip(squares.as_slice());
                near.extend(
                    lanes
                        .filter(|(_, square)| **square <= most)
                        .map(|(row, _)| row),
                );
            }
        }
    }
}

/// Treats every emitter as a point.
struct Far<'a, T> {
    receivers: &'a Receivers<'a>,
    green: &'a Green,
    emitters: &'a [Emitter],
    block: &'a mut [T],
    stride: usize,
}

impl<T: Scalar> WithSimd for Far<'_, T> {
    type Output = ();
    #[inline(always)]
    fn with_simd<S: Simd>(self, simd: S) {
        let Self {
            receivers,
            green,
            emitters,
            block,
            stride,
        } = self;
        let (count, has_flux) = (receivers.all.len(), receivers.has_flux);
        let k_squared = ComplexLanes::splat(simd, green.wavenumber().powi(2));
        for (emitter, column) in emitters.iter().zip(block.chunks_mut(stride)) {
            let (has_dipole, axis) = (emitter.dipole != Complex64::ZERO, emitter.axis);
            let column = &mut column[..count];
            for (index, entries) in column.chunks_mut(S::F64_LANES).enumerate() {
                let row = index * S::F64_LANES;
                let offset = receivers.minus(simd, row, emitter.point);
                // A receiver on the emitter is near, and its entry is then replaced.
                let square = offset.norm_sqr().max(f64::MIN_POSITIVE);
                let [g, radial] = green.lanes(square, has_flux || has_dipole);
                let value = Lanes::load(simd, &receivers.numbers[6][row..]);
                let ahead = offset.re.mul_add(axis.re, offset.im * axis.im);
                let (mut single, mut double) = (g.scale(value), radial.scale(-ahead * value));
                if has_flux {
                    let (normal, flux) =
                        (receivers.pair(simd, 4, row), receivers.pair(simd, 7, row));
                    let facing = offset.re.mul_add(normal.re, offset.im * normal.im);
                    single = flux.mul_add(radial.scale(facing), single);
                    if has_dipole {
                        let aligned = normal.re.mul_add(axis.re, normal.im * axis.im);
                        let bend = k_squared
                            .mul_add(g, radial.scale(2.0))
                            .scale(facing * ahead / square);
                        double = flux.mul_add(radial.scale_add(-aligned, bend), double);
                    }
                }
                let mut entry = single * ComplexLanes::splat(simd, emitter.charge);
                if has_dipole {
                    entry = double.mul_add(ComplexLanes::splat(simd, emitter.dipole), entry);
                }
                if entries.len() == S::F64_LANES {
                    for lane in 0..S::F64_LANES {
                        entries[lane] = T::of(entry.lane(lane));
                    }
                } else {
                    entries
                        .iter_mut()
                        .enumerate()
                        .for_each(|(lane, slot)| *slot = T::of(entry.lane(lane)));
                }
            }
        }
    }
}
