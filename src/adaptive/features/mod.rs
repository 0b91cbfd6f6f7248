//! What panels alone do not show.

pub(crate) mod locate;
mod noise;
mod scale;
