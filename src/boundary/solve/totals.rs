//! Laplace's constants, and the totals that fix them.
//!
//! Each region's field has a constant, with the equation that its net flux matches its sources.
//! That keeps the system regular at every capacity, and conserves flux exactly at any contrast.
//! Each floating conductor has a potential, with the equation for its charge. Where nothing fixes
//! the level of u, one flux equation follows from the others, and a gauge takes its place.

use super::junctions::Junction;
use crate::boundary::geometry::edge::Condition;
use crate::boundary::geometry::partition::Partition;

/// The equation that goes with a region's constant.
#[derive(Debug, Clone, Copy, PartialEq)]
pub(super) enum Balance {
    Flux,
    /// u has mean 0 on the faces with this condition, whose total length this is.
    Mean(Condition, f64),
    /// At infinity u has no constant term, in the caller's units of length.
    NoConstant,
}

/// What the totals need to know of a drawn panel that bounds a field.
pub(super) struct Stretch {
    pub(super) edge: usize,
    pub(super) condition: Condition,
    pub(super) domains: [Option<usize>; 2],
    pub(super) length: f64,
}

#[derive(Debug, Default)]
pub(super) struct Totals {
    /// For each region. For Helmholtz there are none.
    pub(super) balances: Vec<Balance>,
    /// For each region, the one that holds the gauge of all that are joined to it, if they need one.
    pub(super) gauges: Vec<Option<usize>>,
    /// For each floating edge, the number of its potential. Those follow the regions' constants.
    pub(super) potentials: Vec<Option<usize>>,
    pub(super) count: usize,
}

/// For each edge, the first of the conducting edges that it touches, directly or through others.
pub(super) fn conductors(
    edges: usize,
    junctions: &[Junction],
    edge_of: impl Fn(usize) -> usize,
) -> Vec<usize> {
    let mut sets = Partition::new(edges);
    for (walls, _) in junctions.iter().flat_map(|junction| &junction.conductors) {
        sets.join(edge_of(walls[0].base), edge_of(walls[1].base));
    }
    sets.firsts()
}

impl Totals {
    pub(super) fn new(
        stretches: &[Stretch],
        conductors: &[usize],
        domains: usize,
        outer: Option<usize>,
    ) -> Self {
        let mut totals = Self {
            balances: vec![Balance::Flux; domains],
            gauges: vec![None; domains],
            potentials: vec![None; conductors.len()],
            count: domains,
        };
        let (mut joined, mut beside) = (Partition::new(domains), vec![None; conductors.len()]);
        for stretch in stretches {
            if let (Condition::Interface, [Some(a), Some(b)]) = (stretch.condition, stretch.domains)
            {
                joined.join(a, b);
            } else if stretch.condition == Condition::Floating {
                let first = conductors[stretch.edge];
                let number = *totals.potentials[first].get_or_insert(totals.count);
                totals.count = totals.count.max(number + 1);
                totals.potentials[stretch.edge] = Some(number);
                for domain in stretch.domains.into_iter().flatten() {
                    joined.join(*beside[first].get_or_insert(domain), domain);
                }
            }
        }
        let joined = joined.firsts();
        // For each set of regions: the lengths of its faces that fix u, of those that give its
        // flux, and of those that float.
        let mut lengths = vec![[0.0; 3]; domains];
        for stretch in stretches {
            let kind = match stretch.condition {
                Condition::Dirichlet | Condition::Robin(_) => 0,
                Condition::Neumann => 1,
                Condition::Floating => 2,
                Condition::Interface => continue,
            };
            for domain in stretch.domains.into_iter().flatten() {
                lengths[joined[domain]][kind] += stretch.length;
            }
        }
        for (domain, &first) in joined.iter().enumerate() {
            let [fixed, given, floating] = lengths[first];
            let unbounded = outer.filter(|&outer| joined[outer] == first);
            if fixed == 0.0 {
                let holder = unbounded.unwrap_or(first);
                totals.gauges[domain] = Some(holder);
                totals.balances[holder] = match unbounded {
                    _ if given > 0.0 => Balance::Mean(Condition::Neumann, given),
                    Some(_) => Balance::NoConstant,
                    None => Balance::Mean(Condition::Floating, floating),
                };
            }
        }
        totals
    }
}
