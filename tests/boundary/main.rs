//! The boundary solver against exact fields.

mod arcs;
mod campaign;
mod corners;
mod devices;
mod drawings;
mod drawn;
mod exact;
mod faults;
mod helmholtz;
mod mixed_campaign;
#[path = "../support/random.rs"]
mod random;
mod scale;
mod scattering;
mod smooth;
