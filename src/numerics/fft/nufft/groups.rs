//! The points of a sum, in groups that are made only when they are needed.

use super::sources::Sources;

/// Some neighbouring points, which are made only when they are needed.
#[derive(Clone, Copy)]
pub(crate) struct Group {
    /// What the group is called by [`ScatteredSum::fill`].
    pub(crate) id: usize,
    /// A bound on the number of points, and not 0.
    pub(crate) count: usize,
    /// Bounds on the points.
    pub(crate) first: f64,
    pub(crate) last: f64,
}

/// The sum that [`Sources`] stand for, over all of some groups.
pub(crate) struct ScatteredSum<'a> {
    pub(crate) threads: usize,
    pub(crate) columns: usize,
    /// Column k is multiplied by (base / ω)^(k+1), if there is a base.
    pub(crate) base: Option<f64>,
    /// The most bytes that grids may take.
    pub(crate) memory: usize,
    /// Adds the points of the group with this id.
    pub(crate) fill: &'a (dyn Fn(usize, &mut Sources) + Sync),
}

impl ScatteredSum<'_> {
    /// Makes the points of each group in turn.
    pub(super) fn visit(&self, groups: &[Group], visitor: &mut dyn FnMut(&mut Sources)) {
        let capacity = groups.iter().map(|group| group.count).max().unwrap_or(0);
        let mut sources = Sources::new(capacity, self.columns);
        for group in groups {
            sources.len = 0;
            (self.fill)(group.id, &mut sources);
            sources.pad();
            visitor(&mut sources);
        }
    }
}
