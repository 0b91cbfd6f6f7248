//! A record of the near integrals that one sum needed, to be played back for other densities.
//!
//! They are most of the cost of checking a solution, and depend only on the mesh and the targets.
//! Playing them back gives the same bits as computing them.

use super::influence::{Influence, Row};
use crate::boundary::geometry::rule::ORDER;
use crate::common::memory;
use std::sync::{Mutex, MutexGuard, PoisonError};

/// The most that one tape holds. A target on a smooth curve takes 2 to 6 kB.
const MOST_BYTES: usize = 1 << 26;

/// What decides which integrals a sum needs: its digits, and whether it has gradients.
pub(crate) type Key = (f64, bool);

/// For sums at the same targets, on the same mesh.
#[derive(Debug, Default)]
pub(crate) struct Tape(Mutex<Recording>);

#[derive(Debug, Default)]
pub(crate) struct Recording {
    key: Option<Key>,
    /// One for each job.
    pub(crate) tracks: Vec<Track>,
}

impl Tape {
    /// The recording for a sum, from the second time that the same one is asked for.
    pub(crate) fn open(&self, key: Key) -> Option<MutexGuard<'_, Recording>> {
        let mut recording = self.0.lock().unwrap_or_else(PoisonError::into_inner);
        if recording.key.replace(key) != Some(key) {
            recording.tracks.clear();
            return None;
        }
        Some(recording)
    }
}

/// The first of a job's integrals, in order.
#[derive(Debug)]
pub(crate) struct Track {
    parts: Vec<[Row; ORDER]>,
    played: usize,
    /// How many more parts it may take.
    room: usize,
}

impl Track {
    /// For a job with this fraction of the targets.
    pub(crate) fn new(fraction: f64) -> Self {
        let room = (fraction * (MOST_BYTES / size_of::<[Row; ORDER]>()) as f64) as usize;
        Self {
            parts: Vec::new(),
            played: 0,
            room,
        }
    }

    pub(crate) fn rewind(&mut self) {
        self.played = 0;
    }

    /// Sets the influence to the next on the track, or else by `compute`.
    pub(crate) fn play(
        &mut self,
        influence: &mut Influence<'_>,
        compute: impl FnOnce(&mut Influence<'_>),
    ) {
        let (start, count) = (self.played, influence.count());
        self.played += count;
        if let Some(known) = self.parts.get(start..start + count) {
            return influence.parts[..count].copy_from_slice(known);
        }
        compute(influence);
        if self.room >= count && memory::extend_room("a record", &mut self.parts, count).is_ok() {
            self.parts.extend_from_slice(&influence.parts[..count]);
            self.room -= count;
        } else {
            self.room = 0;
        }
    }
}
