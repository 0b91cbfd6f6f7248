//! Tests of the Gauss rules with oscillating weights, in `oscquad::fourier::methods`.

mod composite;
mod coupled;
