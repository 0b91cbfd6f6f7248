//! Tests of `oscquad::phase::methods`.

mod evans;
mod levin;
mod steepest_descent;
mod uniform_saddle;

use oscquad::fourier::methods::{FilonNodes, filon_rule};
use oscquad::{Complex64, Kernel, NodeSet};

/// The integral by Gauss-Legendre rules, for an integrand of at most about this frequency.
fn brute_force(f: impl Fn(f64) -> Complex64, a: f64, b: f64, frequency: f64) -> Complex64 {
    let rule = filon_rule(
        0.0,
        1.0,
        0.0,
        Kernel::Cos,
        FilonNodes::Set(NodeSet::Gauss, 24),
    )
    .unwrap();
    let panels = 2 + (frequency.abs() * (b - a) / 16.0) as u32;
    let width = (b - a) / f64::from(panels);
    let panel = |j| {
        rule.integrate(|t: f64| f(a + width * (f64::from(j) + t)))
            .unwrap()
            .value
    };
    (0..panels).map(panel).sum::<Complex64>() * width
}
