//! Tests of `oscquad::ode`.

mod front_door;
mod magnus;
mod problems;
