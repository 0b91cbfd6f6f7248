//! Blocks of the equations' matrix, and random sketches of the blocks between a cluster and the rest.

use super::equations::Equations;
use crate::boundary::geometry::point::Point;
use crate::boundary::geometry::rule::ORDER;
use crate::boundary::potential::entries::{Emitter, Receiver, Receivers};
use crate::boundary::potential::influence::Influence;
use crate::numerics::linear::matrix::{Matrix, Pace, Scalar};
use crate::numerics::parallel;
use crate::numerics::simd::dispatch;
use crate::{Complex64, Result};
use pulp::{Simd, WithSimd};
use std::collections::BTreeMap;

/// An equation, by its number. It is *live* while anything outside its cluster acts on it.
#[derive(Debug, Clone, Copy)]
pub(super) struct Row {
    pub(super) id: u32,
    pub(super) is_live: bool,
}

/// An unknown, by its number, in units of `scale`: about the size that it may have. The scale is 0
/// once it acts on nothing outside its cluster.
#[derive(Debug, Clone, Copy)]
pub(super) struct Column {
    pub(super) id: u32,
    pub(super) scale: f64,
}

/// For each region, some receivers or emitters, and their places in the list that they came from.
pub(super) type ByDomain<T> = BTreeMap<usize, (Vec<T>, Vec<usize>)>;

impl Equations {
    /// The panel and the node of an equation or an unknown.
    pub(super) fn node_of(&self, id: u32) -> (usize, usize) {
        (self.slots[id as usize / ORDER].0, id as usize % ORDER)
    }

    pub(super) fn receivers(&self, rows: &[Row]) -> ByDomain<Receiver> {
        let mut found = ByDomain::new();
        for (place, row) in rows.iter().enumerate().filter(|(_, row)| row.is_live) {
            let ((index, j), slot) = (self.node_of(row.id), &self.slots[row.id as usize / ORDER].1);
            let (Some(domain), panel) = (slot.domain, &self.panels()[index]) else {
                continue;
            };
            let (receivers, places) = found.entry(domain).or_default();
            places.push(place);
            receivers.push(Receiver {
                point: panel.centre.plus(panel.offsets[j]),
                normal: Complex64::I * panel.steps[j] / panel.steps[j].norm_sqr().sqrt(),
                value: slot.value,
                flux: slot.flux,
                panel: Some(index),
            });
        }
        found
    }

    pub(super) fn emitters(&self, columns: &[Column]) -> ByDomain<Emitter> {
        let mut live: Vec<_> = columns
            .iter()
            .enumerate()
            .filter(|(_, column)| column.scale > 0.0)
            .collect();
        live.sort_unstable_by_key(|(_, column)| column.id);
        let mut found = ByDomain::new();
        for (place, column) in live {
            let ((index, j), slot) = (
                self.node_of(column.id),
                &self.slots[column.id as usize / ORDER].1,
            );
            let (panel, [left, right]) = (&self.panels()[index], self.domains_of(index));
            for domain in left.into_iter().chain(right.filter(|_| left != right)) {
                let [u, q] = [slot.u, slot.q].map(|faces| self.within(index, Some(domain), faces));
                let (charge, dipole) = (q[0] + q[1], u[0] - u[1]);
                if charge != Complex64::ZERO || dipole != Complex64::ZERO {
                    let (emitters, places) = found.entry(domain).or_default();
                    places.push(place);
                    emitters.push(Emitter {
                        point: panel.centre.plus(panel.offsets[j]),
                        charge: charge * (column.scale * panel.steps[j].norm_sqr().sqrt()),
                        dipole: dipole * column.scale,
                        axis: Complex64::I * panel.steps[j],
                        node: Some((index, j)),
                    });
                }
            }
        }
        found
    }

    /// Calls `visit` with each tile of a region's block, and the first row and column of the tile.
    fn tiles<T: Scalar>(
        &self,
        domain: usize,
        (receivers, emitters): (&[Receiver], &[Emitter]),
        (height, width): (usize, usize),
        pace: Pace<'_>,
        mut visit: impl FnMut(&Matrix<T>, usize, usize),
    ) -> Result<()> {
        const TILES_IN_A_ROUND: usize = 4;
        if receivers.is_empty() {
            return Ok(());
        }
        let starts = |count: usize, step: usize| (0..count).step_by(step.max(1));
        let corners: Vec<_> = starts(receivers.len(), height)
            .flat_map(|i| starts(emitters.len(), width).map(move |j| (i, j)))
            .collect();
        for round in corners.chunks(TILES_IN_A_ROUND) {
            let tiles = parallel::results(pace.threads, round.len(), |job| {
                let (i, j) = round[job];
                let (receivers, emitters) = (
                    &receivers[i..receivers.len().min(i + height)],
                    &emitters[j..emitters.len().min(j + width)],
                );
                let mut tile = Matrix::zeros(receivers.len(), emitters.len())?;
                let mut influence = Influence::new(&self.setting.domains[domain].green, false);
                Receivers::new(receivers).fill(
                    &mut influence,
                    self.panels(),
                    emitters,
                    (&mut tile.entries, receivers.len()),
                );
                Ok(tile)
            });
            for (tile, &(i, j)) in tiles.into_iter().zip(round) {
                visit(&tile?, i, j);
            }
            (pace.pause)()?;
        }
        Ok(())
    }

    /// Adds the integrals of these columns at these rows to `matrix`, from its entry `corner` on.
    pub(super) fn add_block<T: Scalar>(
        &self,
        (rows, columns): (&[Row], &[Column]),
        (matrix, corner): (&mut Matrix<T>, (usize, usize)),
        pace: Pace<'_>,
    ) -> Result<()> {
        let emitters = self.emitters(columns);
        for (domain, (receivers, rows)) in self.receivers(rows) {
            let Some((emitters, columns)) = emitters.get(&domain) else {
                continue;
            };
            self.tiles(
                domain,
                (&receivers, emitters),
                (receivers.len(), TILE),
                pace,
                |tile: &Matrix<T>, _, first| {
                    for j in 0..tile.columns {
                        let column =
                            &mut matrix.column_mut(corner.1 + columns[first + j])[corner.0..];
                        rows.iter()
                            .zip(tile.column(j))
                            .for_each(|(&row, &entry)| column[row] += entry);
                    }
                },
            )?;
        }
        Ok(())
    }

    /// Random sums of what the emitters outside give at a cluster's `count` rows.
    pub(super) fn sketch_rows<T: Scalar>(
        &self,
        (own, count): (&ByDomain<Receiver>, usize),
        outside: &ByDomain<Emitter>,
        pace: Pace<'_>,
    ) -> Result<Matrix<T>> {
        let pairs = || {
            own.iter()
                .filter_map(|(domain, own)| Some((*domain, own, &outside.get(domain)?.0)))
        };
        let mut sketch = Sketch::new(count, pairs().map(|pair| pair.2.len()).sum())?;
        for (domain, (receivers, places), emitters) in pairs() {
            self.tiles(
                domain,
                (receivers, emitters),
                (receivers.len(), TILE),
                pace,
                |tile, _, _| {
                    dispatch(Mix(&mut sketch, tile, places, false));
                },
            )?;
        }
        Ok(sketch.matrix)
    }

    /// Random sums of what the receivers outside get from a cluster's `count` columns, transposed.
    pub(super) fn sketch_columns<T: Scalar>(
        &self,
        (own, count): (&ByDomain<Emitter>, usize),
        outside: &ByDomain<Receiver>,
        pace: Pace<'_>,
    ) -> Result<Matrix<T>> {
        let pairs = || {
            own.iter()
                .filter_map(|(domain, own)| Some((*domain, own, &outside.get(domain)?.0)))
        };
        let mut sketch = Sketch::new(count, pairs().map(|pair| pair.2.len()).sum())?;
        for (domain, (emitters, places), receivers) in pairs() {
            // Not a power of two, whose stride would crowd a row into a few lines of the cache.
            self.tiles(
                domain,
                (receivers, emitters),
                (TILE + 8, emitters.len()),
                pace,
                |tile, _, _| {
                    dispatch(Mix(&mut sketch, tile, places, true));
                },
            )?;
        }
        Ok(sketch.matrix)
    }
}

/// The short side of a tile.
const TILE: usize = 256;

/// A receiver, and an emitter of this charge, at a point on no panel.
pub(super) fn stand_ins(point: Point, charge: f64) -> (Receiver, Emitter) {
    let zero = Complex64::ZERO;
    (
        Receiver {
            point,
            normal: zero,
            value: 1.0,
            flux: zero,
            panel: None,
        },
        Emitter {
            point,
            charge: charge.into(),
            dipole: zero,
            axis: zero,
            node: None,
        },
    )
}

/// Holds any number of vectors in about as many columns as they have entries. Each is added to a
/// few of the columns, with random weights, so the columns span what the vectors did.
struct Sketch<T> {
    matrix: Matrix<T>,
    /// How many vectors have come, if there are few enough for each to have its own column.
    taken: Option<usize>,
    seed: u64,
}

impl<T: Scalar> Sketch<T> {
    fn new(length: usize, vectors: usize) -> Result<Self> {
        // Spare columns, without which a square random matrix is now and then nearly singular.
        const SPARE: usize = 12;
        Ok(Self {
            matrix: Matrix::zeros(length, vectors.min(length + SPARE))?,
            taken: (vectors <= length + SPARE).then_some(0),
            seed: 1,
        })
    }
}

/// Adds the columns of a tile, or its rows, whose entries belong at these places.
struct Mix<'a, T>(&'a mut Sketch<T>, &'a Matrix<T>, &'a [usize], bool);

impl<T: Scalar> WithSimd for Mix<'_, T> {
    type Output = ();
    #[inline(always)]
    fn with_simd<S: Simd>(self, simd: S) {
        // With fewer copies of each vector, some would be lost among the others.
        const COPIES: usize = 4;
        let Self(sketch, tile, places, by_rows) = self;
        let (mut vector, width) = (vec![T::zeroed(); sketch.matrix.rows], sketch.matrix.columns);
        for index in 0..if by_rows { tile.rows } else { tile.columns } {
            let (first, step) = if by_rows {
                (index, tile.rows)
            } else {
                (index * tile.rows, 1)
            };
            for (n, &place) in places.iter().enumerate() {
                vector[place] = tile.entries[first + n * step];
            }
            if let Some(taken) = &mut sketch.taken {
                sketch.matrix.column_mut(*taken).copy_from_slice(&vector);
                *taken += 1;
                continue;
            }
            for copy in 0..COPIES {
                sketch.seed = sketch
                    .seed
                    .wrapping_mul(6_364_136_223_846_793_005)
                    .wrapping_add(1_442_695_040_888_963_407);
                let (part, draw) = (
                    (sketch.seed >> 40) as usize,
                    (sketch.seed >> 20) as u16 as i16,
                );
                let column = ((copy << 24) + part) * width / (COPIES << 24);
                let weight = f64::from(draw) * (0.4 / 32768.0) + 0.3_f64.copysign(draw.into());
                let (to, from) = (
                    pulp::bytemuck::cast_slice_mut(sketch.matrix.column_mut(column)),
                    pulp::bytemuck::cast_slice(&vector),
                );
                f64::add_multiple(simd, to, weight, from);
            }
        }
    }
}
