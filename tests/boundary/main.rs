//! The Dirichlet solver against exact fields.

mod arcs;
mod campaign;
mod corners;
mod exact;
mod faults;
mod helmholtz;
#[path = "../support/random.rs"]
mod random;
mod scale;
mod smooth;
