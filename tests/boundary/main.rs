//! The Dirichlet solver against exact fields.

mod arcs;
mod campaign;
mod corners;
mod exact;
mod faults;
mod helmholtz;
mod scale;
mod smooth;
