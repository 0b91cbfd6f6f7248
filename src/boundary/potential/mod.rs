//! Layer potentials.
//!
//! `near` and `influence` integrate over one panel of a `mesh`, and `entries` makes blocks of a
//! matrix of that. `layers` holds densities, `tree_sum` sums them fast, perhaps with a
//! `tape`, and a `field` adds the `free` field of waves and sources. `log_sum` is
//! the fast sum of charges on its own.

pub(crate) mod entries;
pub(crate) mod field;
pub(crate) mod free;
pub(crate) mod influence;
pub(crate) mod layers;
pub(crate) mod log_sum;
pub(crate) mod mesh;
pub(crate) mod near;
pub(crate) mod tape;
pub(crate) mod tree_sum;
