//! The fast multipole sum of both layers, for both kernels.
//!
//! Each cluster of panels has an expansion for its outside. The targets are halved again and
//! again, and each group gathers what is far from it into an expansion for its inside. What is
//! still near a small group is integrated panel by panel. Every difference of points is taken in
//! twice the working precision, so panels may shrink into a corner without limit.

use super::influence::{BATCH, Influence, Row};
use super::layers::{Layers, OFF, Outputs, Targets};
use super::mesh::of_panel;
use super::tape::Track;
use crate::boundary::geometry::clusters::Cluster;
use crate::boundary::geometry::point::{Bounds, Point};
use crate::common::memory;
use crate::numerics::linear::matrix::Pace;
use crate::numerics::multipole::cylinder::points::{MOST_PHASE, Sources};
use crate::numerics::multipole::cylinder::series::Expansion;
use crate::numerics::multipole::cylinder::translate::{
    RIM_DISTANCE, RIM_PHASE, RIM_POINTS, rim_directions,
};
use crate::numerics::parallel;
use crate::{Complex64, Result};

/// An expansion serves points that are its radius over this from its centre, or more.
const SEPARATION: f64 = 0.45;
/// The most targets in a group that is not halved: with panels near it, and with none.
const LEAF: (usize, usize) = (40, 400);
/// For fewer targets, a translation costs more than summing the expansion at each.
const FEWEST_TRANSLATED: usize = 20;
/// Targets in a job, and jobs between two pauses.
const JOB: usize = 4096;
const ROUND: usize = 8;
/// The radius given to a group of targets that coincide.
const LEAST_RADIUS: f64 = 1e-130;

#[derive(Debug)]
pub(crate) struct TreeSum {
    /// The natural logarithm of the inverse of the tolerance.
    digits: f64,
    /// A cluster across which the field dies has none.
    expansions: Vec<Option<Expansion>>,
    /// Whether the field is real, so that what rounding leaves in its imaginary part can go.
    is_real: bool,
    /// For each cluster, whether it has no sources.
    is_zero: Vec<bool>,
}

#[derive(Clone, Copy)]
struct Target {
    point: Point,
    index: u32,
    on: u32,
}

impl TreeSum {
    /// For layers of about unit size, summed to about `accuracy`.
    pub(crate) fn new(layers: &Layers, accuracy: f64, pace: Pace<'_>) -> Result<Self> {
        const CLUSTERS_IN_A_ROUND: usize = 4096;
        let (clusters, green) = (layers.mesh.clusters(), &*layers.mesh.green);
        let digits = -accuracy.clamp(f64::EPSILON, 1e-3).ln();
        let bytes = 32 * green.order(0.0, SEPARATION, digits) + 500;
        memory::require_room("the expansions", bytes * clusters.nodes.len())?;
        let mut expansions = vec![None; clusters.nodes.len()];
        let mut is_zero = vec![false; clusters.nodes.len()];
        for (index, node) in clusters.nodes.iter().enumerate().rev() {
            is_zero[index] = match node.children {
                Some([a, b]) => is_zero[a] && is_zero[b],
                None => clusters
                    .panels(index)
                    .iter()
                    .all(|&panel| layers.is_zero_on(panel)),
            };
        }
        // Children come after their parent, so those of a round's clusters are all past its end.
        let mut end = expansions.len();
        while end > 0 {
            let is_ready =
                |node: &&Cluster| node.children.is_none_or(|children| children[0] >= end);
            let count = clusters.nodes[..end]
                .iter()
                .rev()
                .take(CLUSTERS_IN_A_ROUND)
                .take_while(is_ready)
                .count();
            let (current, done): (_, &mut [Option<Expansion>]) = expansions.split_at_mut(end);
            let jobs = current.iter_mut().enumerate().skip(end - count);
            let threads = if count < 32 { 1 } else { pace.threads };
            parallel::for_each(threads, jobs, |(index, slot)| {
                let node = &clusters.nodes[index];
                if green.has_died(2.0 * node.radius) {
                    return;
                }
                let order = green.order(node.radius, SEPARATION, digits);
                let mut own = Expansion::zero(green, node.radius, order);
                for child in node.children.into_iter().flatten() {
                    let Some(sources) = &done[child - end] else {
                        return;
                    };
                    if !is_zero[child] {
                        own.add_sources(
                            green,
                            sources,
                            node.centre.minus(clusters.nodes[child].centre),
                        );
                    }
                }
                if node.children.is_none() && !is_zero[index] {
                    gather(layers, clusters.panels(index), node.centre, &mut own);
                }
                *slot = Some(own);
            });
            end -= count;
            (pace.pause)()?;
        }
        Ok(Self {
            digits,
            expansions,
            is_real: layers.is_real(),
            is_zero,
        })
    }

    /// Sets the outputs to the field of the layers from which this was made.
    pub(crate) fn evaluate(
        &self,
        layers: &Layers,
        targets: Targets<'_>,
        outputs: &mut Outputs<'_>,
        pace: Pace<'_>,
    ) -> Result<()> {
        // Sorted at once. It bounds the memory, and the time between two pauses.
        const MOST_TARGETS: usize = 1 << 20;
        const MOST_TAPED: usize = 30_000;
        let gradient = !outputs[1].is_empty();
        let has_slopes = gradient || !layers.dipoles.is_empty();
        // Laplace's integrals cost little more to compute than to read, and many targets would fill it.
        let tape = targets
            .tape
            .filter(|_| !layers.mesh.green.is_laplace() && targets.high.len() <= MOST_TAPED);
        let mut recording = tape.and_then(|tape| tape.open((self.digits, has_slopes)));
        for start in (0..targets.high.len()).step_by(MOST_TARGETS) {
            let part = targets.part(start..targets.high.len().min(start + MOST_TARGETS));
            let listed = (0..part.high.len()).map(|index| Target {
                point: part.get(index),
                index: index as u32,
                on: part.on.get(index).copied().unwrap_or(OFF),
            });
            let mut listed = memory::collected("the targets", listed)?;
            let (mut pending, mut jobs) = (vec![&mut listed[..]], Vec::new());
            while let Some(group) = pending.pop() {
                if group.len() <= JOB {
                    jobs.push(group);
                } else {
                    let middle = halve(group, enclose(group));
                    pending.extend(<[_; 2]>::from(group.split_at_mut(middle)));
                }
            }
            let mut tracks = recording.as_mut().map_or([].iter_mut(), |recording| {
                let unrecorded = jobs.iter().skip(recording.tracks.len());
                recording.tracks.extend(
                    unrecorded.map(|job| Track::new(job.len() as f64 / part.high.len() as f64)),
                );
                recording.tracks.iter_mut().for_each(Track::rewind);
                recording.tracks.iter_mut()
            });
            for round in jobs.chunks_mut(ROUND) {
                let mut sums: Vec<_> = round
                    .iter()
                    .map(|job| vec![[Complex64::ZERO; 3]; job.len()])
                    .collect();
                let work = round
                    .iter_mut()
                    .zip(&mut sums)
                    .map(|job| (job, tracks.next()));
                parallel::for_each(pace.threads, work, |((group, sums), track)| {
                    let influence = Box::new(Influence::new(&layers.mesh.green, has_slopes));
                    let smooth = targets.on.is_empty();
                    let mut walk = Walk {
                        sum: self,
                        layers,
                        gradient,
                        smooth,
                        influence,
                        track,
                        skips_zeros: tape.is_none(),
                    };
                    walk.descend(group, sums, None, vec![0]);
                });
                for (target, sum) in round
                    .iter()
                    .flat_map(|job| job.iter())
                    .zip(sums.iter().flatten())
                {
                    for part in 0..if gradient { 3 } else { 1 } {
                        outputs[part][start + target.index as usize] = if self.is_real {
                            sum[part].re.into()
                        } else {
                            sum[part]
                        };
                    }
                }
                (pace.pause)()?;
            }
        }
        Ok(())
    }
}

/// Adds the nodes of these panels to an expansion about `centre`.
fn gather(layers: &Layers, panels: &[usize], centre: Point, expansion: &mut Expansion) {
    let (mut offsets, mut charges, mut dipoles, mut axes) = (vec![], vec![], vec![], vec![]);
    for &index in panels {
        let panel = &layers.mesh.panels[index];
        let shift = panel.centre.minus(centre);
        offsets.extend(panel.offsets.map(|offset| offset + shift));
        charges.extend(of_panel(&layers.charges, index));
        if !layers.dipoles.is_empty() {
            dipoles.extend(of_panel(&layers.dipoles, index));
            axes.extend(panel.steps.map(|step| step * Complex64::I));
        }
    }
    let sources = Sources {
        offsets: &offsets,
        charges: &charges,
        dipoles: &dipoles,
        axes: &axes,
    };
    expansion.add_points(&layers.mesh.green, &sources);
}

/// The centre of the box round some targets, and half of its diagonal.
fn enclose(targets: &[Target]) -> (Point, Complex64) {
    let origin = targets[0].point;
    let (mut least, mut most) = (Complex64::ZERO, Complex64::ZERO);
    for offset in targets.iter().map(|target| target.point.minus(origin)) {
        // Plain comparisons, since nothing here is NaN.
        least.re = if offset.re < least.re {
            offset.re
        } else {
            least.re
        };
        least.im = if offset.im < least.im {
            offset.im
        } else {
            least.im
        };
        most.re = if offset.re > most.re {
            offset.re
        } else {
            most.re
        };
        most.im = if offset.im > most.im {
            offset.im
        } else {
            most.im
        };
    }
    let bounds = Bounds { least, most };
    (
        origin.plus((bounds.least + bounds.most) * 0.5),
        (most - least) * 0.5,
    )
}

/// Moves the targets in one half of their box to the front, and counts them.
fn halve(targets: &mut [Target], (centre, corner): (Point, Complex64)) -> usize {
    let mut count = 0;
    for j in 0..targets.len() {
        let offset = targets[j].point.minus(centre);
        targets.swap(count, j);
        count += usize::from(
            if corner.re > corner.im {
                offset.re
            } else {
                offset.im
            } < 0.0,
        );
    }
    if count == 0 || count == targets.len() {
        targets.len() / 2
    } else {
        count
    }
}

/// One job's descent through its targets.
struct Walk<'a> {
    sum: &'a TreeSum,
    layers: &'a Layers,
    gradient: bool,
    smooth: bool,
    influence: Box<Influence<'a>>,
    track: Option<&'a mut Track>,
    /// A tape needs the same path for every density.
    skips_zeros: bool,
}

impl Walk<'_> {
    /// Adds the field of the `parent` expansion and of the clusters that are `pending`.
    fn descend(
        &mut self,
        targets: &mut [Target],
        sums: &mut [[Complex64; 3]],
        parent: Option<(&Expansion, Point)>,
        mut pending: Vec<usize>,
    ) {
        let (mesh, digits) = (&*self.layers.mesh, self.sum.digits);
        let (nodes, green) = (&mesh.clusters().nodes, &*mesh.green);
        let (centre, corner) = enclose(targets);
        let radius = corner.norm_sqr().sqrt().max(LEAST_RADIUS);
        let order = green.order(radius, SEPARATION, digits);
        let start = || Expansion::zero(green, radius, order);
        let mut local = parent.map(|(parent, from)| {
            let mut own = start();
            own.add_field(green, parent, centre.minus(from));
            own
        });
        // Waves between sparse targets would take more terms than there are targets to share them.
        let translates = targets.len() >= FEWEST_TRANSLATED
            && order <= 4 * targets.len()
            && !green.has_died(2.0 * radius);
        let mut near = Vec::new();
        while let Some(index) = pending.pop() {
            let (node, shift) = (&nodes[index], centre.minus(nodes[index].centre));
            let distance = shift.norm_sqr().sqrt();
            let ratios = [
                node.radius / (distance - radius),
                radius / (distance - node.radius),
            ];
            let is_far =
                distance - radius > node.reach && ratios.iter().all(|&ratio| ratio <= SEPARATION);
            match (&self.sum.expansions[index], node.children) {
                _ if green.has_died(distance - radius - node.radius) || self.skips(index) => {}
                (Some(sources), _) if is_far && translates => {
                    let orders = [
                        green.order(node.radius, ratios[0], digits),
                        green.order(radius, ratios[1], digits),
                    ];
                    local
                        .get_or_insert_with(start)
                        .add_distant(green, sources, shift, orders);
                }
                (_, Some(children)) if node.radius > radius && !is_far => pending.extend(children),
                _ => near.push(index),
            }
        }
        if targets.len() >= 2 * RIM_POINTS
            && let Some(values) = self.sample_rim(centre, radius, &mut near)
        {
            local.get_or_insert_with(start).add_rim(green, &values);
        }
        let most = if near.is_empty() { LEAF.1 } else { LEAF.0 };
        let is_summable = local.is_none() || green.wavenumber().norm() * radius <= MOST_PHASE;
        if targets.len() <= most && is_summable {
            if let Some(local) = local {
                let offsets: Vec<_> = targets
                    .iter()
                    .map(|target| target.point.minus(centre))
                    .collect();
                local.evaluate(green, (true, self.gradient), order, &offsets, sums);
            }
            return self.finish(targets, sums, near);
        }
        let middle = halve(targets, (centre, corner));
        let ((first, second), (lower, upper)) =
            (targets.split_at_mut(middle), sums.split_at_mut(middle));
        let parent = local.as_ref().map(|local| (local, centre));
        self.descend(first, lower, parent, near.clone());
        self.descend(second, upper, parent, near);
    }

    fn skips(&self, cluster: usize) -> bool {
        self.skips_zeros && self.sum.is_zero[cluster]
    }

    /// Takes from `near` the leaves that are close for their own size, but far for that of this disc,
    /// and gives their field on its rim. Otherwise each ring of a corner would be integrated at
    /// every target deeper in.
    fn sample_rim(
        &mut self,
        centre: Point,
        radius: f64,
        near: &mut Vec<usize>,
    ) -> Option<[Complex64; RIM_POINTS]> {
        let (mesh, mut panels) = (&*self.layers.mesh, Vec::new());
        // Differences across a small disc would cost the caller's gradients their digits.
        if (self.smooth && self.gradient) || mesh.green.wavenumber().norm() * radius > RIM_PHASE {
            return None;
        }
        let is_far = |&index: &usize| {
            let panel = &mesh.panels[index];
            let [start, end] = panel.span.ends.map(|end| end.minus(centre));
            let along = (-start / (end - start)).re.clamp(0.0, 1.0);
            (start + (end - start) * along).norm() - panel.sag() > RIM_DISTANCE * radius
        };
        near.retain(|&index| {
            let own = mesh.clusters().panels(index);
            let is_taken =
                mesh.clusters().nodes[index].children.is_none() && own.iter().all(is_far);
            panels.extend(own.iter().filter(|_| is_taken));
            !is_taken
        });
        if panels.is_empty() {
            return None;
        }
        let rim = rim_directions().map(|direction| Target {
            point: centre.plus(direction * radius),
            index: 0,
            on: OFF,
        });
        let mut sums = [[Complex64::ZERO; 3]; RIM_POINTS];
        self.integrate(&rim, &mut sums, &panels);
        Some(sums.map(|sum| sum[0]))
    }

    /// Adds the field of some clusters at a few targets.
    #[inline(never)]
    fn finish(&mut self, targets: &[Target], sums: &mut [[Complex64; 3]], mut pending: Vec<usize>) {
        let (mesh, mut offsets) = (&*self.layers.mesh, Vec::with_capacity(targets.len()));
        let (clusters, green) = (mesh.clusters(), &*mesh.green);
        let mut panels: Vec<usize> = Vec::new();
        while let Some(index) = pending.pop() {
            let node = &clusters.nodes[index];
            offsets.clear();
            offsets.extend(targets.iter().map(|target| target.point.minus(node.centre)));
            let distance = offsets
                .iter()
                .map(|z| z.norm_sqr())
                .fold(f64::INFINITY, f64::min)
                .sqrt();
            match (&self.sum.expansions[index], node.children) {
                _ if green.has_died(distance - node.radius) || self.skips(index) => {}
                (Some(sources), _)
                    if distance > node.reach && node.radius <= SEPARATION * distance =>
                {
                    let order = green.order(node.radius, node.radius / distance, self.sum.digits);
                    sources.evaluate(green, (false, self.gradient), order, &offsets, sums);
                }
                (_, Some(children)) => pending.extend(children),
                _ => panels.extend(clusters.panels(index)),
            }
        }
        if !panels.is_empty() {
            self.integrate(targets, sums, &panels);
        }
    }

    fn integrate(&mut self, targets: &[Target], sums: &mut [[Complex64; 3]], panels: &[usize]) {
        let points: Vec<Point> = targets.iter().map(|target| target.point).collect();
        let mut rows = vec![[Row::default(); 3]; targets.len().div_ceil(BATCH)];
        for &index in panels {
            let double = self.layers.double_layer(index, self.gradient);

            for ((points, targets), rows) in points
                .chunks(BATCH)
                .zip(targets.chunks(BATCH))
                .zip(&mut rows)
            {
                for (off, target) in self.influence.off.iter_mut().zip(targets) {
                    *off = f64::from(target.on as usize != index);
                }
                let compute = |influence: &mut Influence<'_>| {
                    influence.compute(&self.layers.mesh.panels[index], points)
                };
                match &mut self.track {
                    Some(track) => track.play(&mut self.influence, compute),
                    None => compute(&mut self.influence),
                }
                let (layer, wanted) = ((index, double.as_ref()), (self.gradient, self.smooth));
                self.layers
                    .add_panel(layer, (&self.influence, points), wanted, rows);
            }
        }
        for (j, sum) in sums.iter_mut().enumerate() {
            for part in 0..3 {
                sum[part] += rows[j / BATCH][part].at(j % BATCH);
            }
        }
    }
}
