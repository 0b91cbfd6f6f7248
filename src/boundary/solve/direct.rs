//! Factorises the equations by recursive skeletonisation (Martinsson and Rokhlin; Ho and Ying).
//!
//! Seen from outside a cluster, a few of its rows give all the others, and so do a few of its
//! columns. Once those combinations are taken away, the rest touch nothing outside, and are
//! eliminated. Clusters then merge, from the smallest up. Points on a circle stand in for all that
//! is far, so the work for a cluster does not depend on the size of the problem.
//!
//! Rows and columns have skeletons of their own, and what has no stable pivot waits for the next
//! cluster up. A total's row and column wait until the cluster holds every panel that has a share.

use super::blocks::{ByDomain, Column, Row, stand_ins};
use super::equations::Equations;
use super::factors::{Factors, Interpolation, Step};
use crate::boundary::geometry::clusters::Clusters;
use crate::boundary::geometry::rule::ORDER;
use crate::boundary::potential::entries::{Emitter, Receiver};
use crate::common::memory;
use crate::numerics::linear::matrix::{Matrix, Pace, Scalar, subtract_product};
use crate::numerics::linear::pivoting::{eliminate, spanning_rows};
use crate::numerics::parallel;
use crate::{Complex64, Options, Result};
use std::collections::BTreeMap;
use std::f64::consts::TAU;

/// The most panels in a cluster that has no parts.
const LEAF: usize = 4;
/// A cluster is compressed once it has this many more unknowns than its larger part was left with.
const FRESH: usize = 48;
/// A cluster with more unknowns shares its own work among the threads.
const LARGE: usize = 400;
/// The sum of the squares of the sizes of the clusters between two reports: about 0.1 s.
const ROUND: usize = 600_000;
/// The circle's radius over the cluster's. A large cluster takes the second, to have fewer neighbours.
const CIRCLE: (f64, f64) = (1.9, 1.4);

/// What is left of a cluster.
struct Front<T> {
    rows: Vec<Row>,
    columns: Vec<Column>,
    /// The totals that are still open, with how many of their panels it holds. Their rows and
    /// columns follow the others.
    totals: BTreeMap<usize, usize>,
    /// It is empty until the cluster's turn comes.
    block: Matrix<T>,
    /// The size that it, or its larger part, had when last compressed.
    settled: usize,
}

struct Factoriser<'a, T> {
    equations: &'a Equations,
    clusters: Clusters,
    /// For each cluster that is a leaf or is done, until it is merged.
    fronts: Vec<Option<Front<T>>>,
    /// How many panels have a share in each total.
    sharers: Vec<usize>,
    tolerance: f64,
}

/// How large the flux through a stretch of this length may be, in a field of unit size. Jumps in the
/// data give more, and `system` then improves the solution.
fn flux_scale(equations: &Equations, length: f64) -> f64 {
    (30.0 * length)
        .powf(equations.setting.least_power)
        .clamp(1e-5, 1.0)
}

/// Factors whose solutions leave a residual of some tens of `tolerance`, for unknowns of unit size.
pub(super) fn factorise<T: Scalar>(
    equations: &Equations,
    tolerance: f64,
    threads: usize,
    options: &Options,
) -> Result<Factors<T>> {
    options.report("assembling", 0.0)?;
    let (panels, mut sharers) = (equations.panels(), vec![0; equations.setting.totals.count]);
    (0..panels.len())
        .flat_map(|panel| equations.shares(panel))
        .for_each(|share| sharers[share.total] += 1);
    let scale = |id: usize| match equations.slots.get(id / ORDER) {
        Some((panel, slot)) if slot.u == [Complex64::ZERO; 2] => {
            flux_scale(equations, panels[*panel].half_length())
        }
        _ => 1.0,
    };
    let scales = memory::collected("the scales", (0..equations.len()).map(scale))?;
    let clusters = Clusters::new(panels, |count, _| count <= LEAF);
    options.report("assembling", 0.5)?;
    memory::require_room("the clusters", 32 * scales.len())?;
    let leaf = |node: usize| {
        let slots = clusters
            .panels(node)
            .iter()
            .flat_map(|&panel| equations.slots_of(panel));
        let ids: Vec<u32> = slots
            .flat_map(|slot| slot * ORDER..(slot + 1) * ORDER)
            .map(|id| id as u32)
            .collect();
        Front {
            rows: ids.iter().map(|&id| Row { id, is_live: true }).collect(),
            columns: ids
                .iter()
                .map(|&id| Column {
                    id,
                    scale: scales[id as usize],
                })
                .collect(),
            totals: BTreeMap::new(),
            block: Matrix {
                rows: 0,
                columns: 0,
                entries: Vec::new(),
            },
            settled: 0,
        }
    };
    let fronts = (0..clusters.nodes.len())
        .map(|node| clusters.nodes[node].children.is_none().then(|| leaf(node)))
        .collect();
    let mut work = Factoriser {
        equations,
        clusters,
        fronts,
        sharers,
        tolerance,
    };
    let (order, mut steps) = (work.order(), Vec::new());
    let (mut next, mut is_done) = (0, vec![false; order.len()]);
    while next < order.len() {
        let fraction = next as f64 / order.len() as f64;
        let pause = || options.report("factorising", fraction);
        pause()?;
        // Each of a round sees its neighbours as they were before the round, on any number of threads.
        let (mut round, mut cost) = (Vec::new(), 0);
        for &node in &order[next..] {
            let is_ready = work.clusters.nodes[node]
                .children
                .is_none_or(|children| children.iter().all(|&child| is_done[child]));
            if !is_ready || cost > ROUND || (cost > 0 && work.size(node) > LARGE) {
                break;
            }
            round.push(node);
            cost += if work.size(node) > LARGE {
                2 * ROUND
            } else {
                work.size(node).pow(2) + 1
            };
        }
        let results = match round[..] {
            [node] => vec![work.reduce(
                node,
                Pace {
                    threads,
                    pause: &pause,
                },
            )],
            _ => parallel::results(threads, round.len(), |job| {
                work.reduce(round[job], Pace::ALONE)
            }),
        };
        for (&node, result) in round.iter().zip(results) {
            let (front, step) = result?;
            work.clusters.nodes[node]
                .children
                .into_iter()
                .flatten()
                .for_each(|child| work.fronts[child] = None);
            (work.fronts[node], is_done[node]) = (Some(front), true);
            steps.extend(step);
        }
        next += round.len();
    }
    let is_regular = work.fronts[0]
        .as_ref()
        .is_some_and(|root| root.rows.is_empty());
    Ok(Factors {
        steps,
        scales,
        is_regular,
    })
}

impl<T: Scalar> Factoriser<'_, T> {
    /// The clusters by size, with each after its parts.
    fn order(&self) -> Vec<usize> {
        let nodes = &self.clusters.nodes;
        let mut sizes: Vec<f64> = nodes.iter().map(|node| node.radius).collect();
        for (index, node) in nodes.iter().enumerate().rev() {
            sizes[index] = node
                .children
                .into_iter()
                .flatten()
                .fold(sizes[index], |size, child| size.max(sizes[child]));
        }
        let mut order: Vec<usize> = (0..nodes.len()).rev().collect();
        order.sort_by(|&a, &b| sizes[a].total_cmp(&sizes[b]));
        order
    }

    /// The fronts that a cluster is made from.
    fn parts(&self, node: usize) -> Vec<&Front<T>> {
        let parts = self.clusters.nodes[node]
            .children
            .map_or(vec![node], Vec::from);
        parts
            .into_iter()
            .filter_map(|part| self.fronts[part].as_ref())
            .collect()
    }

    fn size(&self, node: usize) -> usize {
        self.parts(node).iter().map(|part| part.rows.len()).sum()
    }

    fn reduce(&self, node: usize, pace: Pace<'_>) -> Result<(Front<T>, Option<Step<T>>)> {
        let front = self.merge(node, pace)?;
        if node > 0 && front.rows.len() < front.settled + FRESH {
            return Ok((front, None));
        }
        self.compress(node, front, pace)
            .map(|(front, step)| (front, Some(step)))
    }

    /// A cluster's own block.
    fn merge(&self, node: usize, pace: Pace<'_>) -> Result<Front<T>> {
        let (equations, parts) = (self.equations, self.parts(node));
        let (mut rows, mut columns, mut totals) = (Vec::new(), Vec::new(), BTreeMap::new());
        for part in &parts {
            rows.extend(&part.rows);
            columns.extend(&part.columns);
            part.totals
                .iter()
                .for_each(|(&total, count)| *totals.entry(total).or_default() += count);
        }
        if parts.len() == 1 {
            let shares = self
                .clusters
                .panels(node)
                .iter()
                .flat_map(|&panel| equations.shares(panel));
            shares.for_each(|share| *totals.entry(share.total).or_default() += 1);
        }
        let (closed, totals): (BTreeMap<_, _>, _) = totals
            .into_iter()
            .partition(|&(total, count)| count == self.sharers[total]);
        let places: BTreeMap<usize, usize> = closed
            .keys()
            .chain(totals.keys())
            .copied()
            .zip(rows.len()..)
            .collect();
        let size = rows.len() + places.len();
        let mut block = Matrix::zeros(size, size)?;
        if let [a, b] = parts[..] {
            for (part, other, first, others) in [(a, b, 0, a.rows.len()), (b, a, a.rows.len(), 0)] {
                let own: Vec<usize> = (first..first + part.rows.len())
                    .chain(part.totals.keys().map(|total| places[total]))
                    .collect();
                for (j, &column) in own.iter().enumerate() {
                    let column = block.column_mut(column);
                    own.iter()
                        .zip(part.block.column(j))
                        .for_each(|(&row, &entry)| column[row] += entry);
                }
                equations.add_block(
                    (&part.rows, &other.columns),
                    (&mut block, (first, others)),
                    pace,
                )?;
            }
        } else {
            equations.add_block((&rows, &columns), (&mut block, (0, 0)), pace)?;
            self.add_local_terms(node, &columns, &places, &mut block);
        }
        for &total in closed.keys() {
            let id = (equations.unknowns() + total) as u32;
            block.column_mut(rows.len())[rows.len()] +=
                T::of(equations.balance_weights(total).1.into());
            rows.push(Row { id, is_live: false });
            columns.push(Column { id, scale: 0.0 });
        }
        let settled = parts.iter().map(|part| part.settled).max().unwrap_or(0);
        Ok(Front {
            rows,
            columns,
            totals,
            block,
            settled,
        })
    }

    /// Adds to a leaf's block all that is not an integral. `places` has the row of each total.
    fn add_local_terms(
        &self,
        node: usize,
        columns: &[Column],
        places: &BTreeMap<usize, usize>,
        block: &mut Matrix<T>,
    ) {
        let (equations, mut first) = (self.equations, 0);
        for &panel in self.clusters.panels(node) {
            let (slots, shares) = (equations.slots_of(panel), equations.shares(panel));
            let place = |slot: usize| first + (slot - slots.start) * ORDER;
            for slot in slots.clone() {
                let (own, lengths) = (
                    &equations.slots[slot].1,
                    equations.panels()[panel].lengths(),
                );
                for (j, length) in lengths.into_iter().enumerate() {
                    let (column, scale) = (
                        block.column_mut(place(slot) + j),
                        columns[place(slot) + j].scale,
                    );
                    for other in slots.clone() {
                        column[place(other) + j] +=
                            T::of(equations.local_term(other, own.u, own.q) * scale);
                    }
                    for share in &shares {
                        let weight: Complex64 = (0..2)
                            .map(|side| share.u[side] * own.u[side] + share.q[side] * own.q[side])
                            .sum();
                        column[places[&share.total]] += T::of(weight * (length * scale));
                    }
                    if let Some((total, weight)) = equations.constant_term(slot) {
                        block.column_mut(places[&total])[place(slot) + j] += T::of(weight.into());
                    }
                }
            }
            first += ORDER * slots.len();
        }
    }

    /// What is near a cluster, and for each of its regions the stand-ins for what is far.
    fn outside(
        &self,
        node: usize,
        size: usize,
        domains: &[usize],
    ) -> (ByDomain<Receiver>, ByDomain<Emitter>) {
        let (equations, nodes, own) = (
            self.equations,
            &self.clusters.nodes,
            &self.clusters.nodes[node],
        );
        let radius = own
            .reach
            .max(own.radius * if size > LARGE { CIRCLE.1 } else { CIRCLE.0 });
        let (mut rows, mut columns, mut is_all, mut pending) =
            (Vec::new(), Vec::new(), true, vec![0]);
        let is_dead = |distance: f64| {
            domains.iter().all(|&domain| {
                equations.setting.domains[domain]
                    .green
                    .has_died(distance - own.radius)
            })
        };
        // Whether a node is within the circle, and whether its panel reaches the cluster.
        let nearness = |id: u32| {
            let (panel, j) = equations.node_of(id);
            let (panel, most) = (
                &equations.panels()[panel],
                equations.panels()[panel].reach + own.radius,
            );
            let centre = panel.centre.minus(own.centre);
            (
                (centre + panel.offsets[j]).norm_sqr() < radius * radius,
                centre.norm_sqr() <= most * most,
            )
        };
        while let Some(index) = pending.pop() {
            let distance = nodes[index].centre.minus(own.centre).norm_sqr().sqrt();
            if index == node || is_dead(distance - nodes[index].radius) {
                continue;
            } else if distance > radius + nodes[index].reach {
                is_all = false;
            } else if let Some(front) = &self.fronts[index] {
                for row in front.rows.iter().filter(|row| row.is_live) {
                    if nearness(row.id).0 {
                        rows.push(*row)
                    } else {
                        is_all = false
                    }
                }
                for column in front.columns.iter().filter(|column| column.scale > 0.0) {
                    if nearness(column.id) != (false, false) {
                        columns.push(*column)
                    } else {
                        is_all = false
                    }
                }
            } else {
                pending.extend(nodes[index].children.into_iter().flatten());
            }
        }
        let (mut receivers, mut emitters) =
            (equations.receivers(&rows), equations.emitters(&columns));
        let members = self.clusters.panels(node);
        for &domain in domains.iter().filter(|_| !is_all) {
            let (green, all) = (
                &equations.setting.domains[domain].green,
                &equations.meshes[domain].1,
            );
            let is_inside = all.len() <= members.len()
                && all.iter().all(|&panel| self.clusters.holds(node, panel));
            if is_inside || green.has_died(radius - own.radius) {
                continue;
            }
            // A double layer that the circle cuts has a field that does not fade either.
            let near = emitters.get(&domain).map_or(&[][..], |near| &near.0);
            let has_dipoles = near.iter().any(|emitter| emitter.dipole != Complex64::ZERO);
            let weight = if has_dipoles {
                1.0
            } else {
                flux_scale(equations, radius)
            };
            let count = 2 * green.order(
                own.radius,
                own.radius / radius,
                (weight / self.tolerance).ln().max(7.0),
            ) - 4;
            let mut points: Vec<_> = (0..count)
                .map(|j| {
                    (
                        Complex64::from_polar(radius, TAU * j as f64 / count as f64),
                        weight,
                    )
                })
                .collect();
            // The constant part of a field does not fade as the cluster shrinks.
            let distant = (8.0 * radius).max(8.0_f64.min(green.wavenumber().norm().recip()));
            points.push((distant.into(), 1.0));
            for (offset, weight) in points {
                let (receiver, emitter) = stand_ins(own.centre.plus(offset), weight);
                receivers.entry(domain).or_default().0.push(receiver);
                emitters.entry(domain).or_default().0.push(emitter);
            }
        }
        (receivers, emitters)
    }

    /// Finds the skeletons, and eliminates what it can of the rest.
    fn compress(
        &self,
        node: usize,
        front: Front<T>,
        pace: Pace<'_>,
    ) -> Result<(Front<T>, Step<T>)> {
        let (
            equations,
            Front {
                rows,
                columns,
                totals,
                block,
                ..
            },
        ) = (self.equations, front);
        let (size, whole) = (rows.len(), block.rows);
        let (receivers, emitters) = (equations.receivers(&rows), equations.emitters(&columns));
        let mut domains: Vec<usize> = receivers.keys().chain(emitters.keys()).copied().collect();
        domains.sort_unstable();
        domains.dedup();
        let outside = self.outside(node, size, &domains);
        let sketch = equations.sketch_rows((&receivers, size), &outside.1, pace)?;
        let (row_order, row_weights) = spanning_rows::<T>(sketch, self.tolerance, pace)?;
        let sketch = equations.sketch_columns((&emitters, size), &outside.0, pace)?;
        let (column_order, column_weights) = spanning_rows::<T>(sketch, self.tolerance, pace)?;

        // Those to be eliminated go first, then the skeleton, then the open totals.
        let (spare_rows, spare_columns) = (row_weights.rows, column_weights.rows);
        let arrange = |order: &[usize], rank: usize| -> Vec<usize> {
            order[rank..]
                .iter()
                .chain(&order[..rank])
                .copied()
                .chain(size..whole)
                .collect()
        };
        let (row_places, column_places) = (
            arrange(&row_order, row_weights.columns),
            arrange(&column_order, column_weights.columns),
        );
        let mut work = block.gathered(&row_places, &column_places)?;
        drop(block);
        let (spare, skeleton) = work.view_mut().split_at_row_mut(spare_rows);
        subtract_product(
            spare,
            row_weights.view(),
            skeleton.as_ref().subrows(0, row_weights.columns),
            pace,
        )?;
        let (spare, skeleton) = work.view_mut().split_at_col_mut(spare_columns);
        subtract_product(
            spare,
            skeleton.as_ref().subcols(0, column_weights.columns),
            column_weights.view().transpose(),
            pace,
        )?;
        // An unknown of the skeleton now carries those that it stands for.
        let carried = |j: usize| {
            (1.0 + column_weights
                .column(j)
                .iter()
                .map(|weight| weight.square())
                .sum::<f64>())
            .sqrt()
        };
        let growth: Vec<f64> = (0..column_weights.columns)
            .map(|j| carried(j).min(2.0))
            .collect();
        for (j, &growth) in growth.iter().enumerate() {
            work.column_mut(spare_columns + j)
                .iter_mut()
                .for_each(|entry| *entry = entry.scaled(growth));
        }
        let pivots = eliminate(&mut work, (spare_rows, spare_columns), pace)?;

        let ids_of_totals = || {
            totals
                .keys()
                .map(|total| (equations.unknowns() + total) as u32)
        };
        let row = |&at: &usize| Row {
            id: rows[row_places[at]].id,
            is_live: at >= spare_rows,
        };
        let column = |&at: &usize| {
            let Column { id, scale } = columns[column_places[at]];
            Column {
                id,
                scale: at
                    .checked_sub(spare_columns)
                    .map_or(0.0, |j| scale * growth[j]),
            }
        };
        let new_rows: Vec<Row> = pivots.rows[..size].iter().map(row).collect();
        let new_columns: Vec<Column> = pivots.columns[..size].iter().map(column).collect();
        let count = pivots.count;
        let step = Step {
            rows: Interpolation {
                ids: row_order.iter().map(|&at| rows[at].id).collect(),
                weights: row_weights,
            },
            columns: Interpolation {
                ids: column_order.iter().map(|&at| columns[at].id).collect(),
                weights: column_weights.transposed()?,
            },
            equations: new_rows
                .iter()
                .map(|row| row.id)
                .chain(ids_of_totals())
                .collect(),
            unknowns: new_columns
                .iter()
                .map(|column| column.id)
                .chain(ids_of_totals())
                .collect(),
            upper: work.part(0..count, count..whole)?,
            lower: Matrix::zeros(0, 0)?,
            growth,
        };
        let front = Front {
            rows: new_rows[count..].to_vec(),
            columns: new_columns[count..].to_vec(),
            block: work.part(count..whole, count..whole)?,
            settled: size - count,
            totals,
        };
        Ok((
            front,
            Step {
                lower: work.first_columns(count),
                ..step
            },
        ))
    }
}
