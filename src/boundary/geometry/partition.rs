//! Sets of things that have been joined (union and find).

pub(crate) struct Partition(Vec<usize>);

impl Partition {
    pub(crate) fn new(count: usize) -> Self {
        Self((0..count).collect())
    }

    /// The least member of the item's set.
    pub(crate) fn first(&mut self, mut item: usize) -> usize {
        while self.0[item] != item {
            self.0[item] = self.0[self.0[item]];
            item = self.0[item];
        }
        item
    }

    pub(crate) fn join(&mut self, a: usize, b: usize) {
        let (a, b) = (self.first(a), self.first(b));
        self.0[a.max(b)] = a.min(b);
    }

    /// The least member of each item's set.
    pub(crate) fn firsts(mut self) -> Vec<usize> {
        (0..self.0.len()).map(|item| self.first(item)).collect()
    }
}
