//! Tests of `oscquad::ode`.

mod campaign;
mod damped;
mod damped_problems;
mod front_door;
mod magnus;
mod noise;
mod problems;
#[path = "../support/random.rs"]
mod random;
mod singular;
