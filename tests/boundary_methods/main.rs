//! The named boundary methods, against their papers' tables and against closed forms.
//!
//! Where a table has a misprint, the entry here is the corrected one, and a comment says so.

mod atkinson_sloan;
mod bialecki_yan;
mod capacity;
mod dominguez;
mod mclean;
mod refusals;
mod reichel_yan;
mod sloan_burn;

use oscquad::Complex64;
use oscquad::boundary::{Curve, methods::Layer};

fn point(x: f64, y: f64) -> Complex64 {
    Complex64::new(x, y)
}

fn ellipse(a: f64, b: f64) -> Curve<'static> {
    Curve::closed(move |t: f64| point(a * t.cos(), b * t.sin()))
}

fn slit() -> Curve<'static> {
    Curve::open(|t: f64| t)
}

/// The data exp(x) cos y, which is also the solution inside a closed curve.
fn harmonic(_: usize, _: f64, z: Complex64) -> f64 {
    z.exp().re
}

fn potential(layer: &Layer, z: Complex64) -> Complex64 {
    layer.potential(&[z]).unwrap()[0]
}

fn density(layer: &Layer, x: f64) -> Complex64 {
    layer.density(&[x]).unwrap()[0]
}

/// Checks values against a printed row, each to one unit of its last digit. `-` skips an entry.
#[track_caller]
fn assert_printed(found: impl IntoIterator<Item = f64>, row: &str) {
    let found: Vec<f64> = found.into_iter().collect();
    assert_eq!(found.len(), row.split_whitespace().count());
    for (found, printed) in found.iter().zip(row.split_whitespace()) {
        if printed == "-" {
            continue;
        }
        let (digits, exponent) = printed.split_once('e').unwrap_or((printed, "0"));
        let decimals = digits.split_once('.').map_or(0, |(_, tail)| tail.len());
        let unit = 10.0_f64.powi(exponent.parse::<i32>().unwrap() - decimals as i32);
        assert!(
            (found - printed.parse::<f64>().unwrap()).abs() <= unit,
            "found {found:e}, but the table has {printed} in: {row}"
        );
    }
}

/// Checks the order of convergence between two meshes.
#[track_caller]
fn assert_order(error: impl Fn(usize) -> f64, [coarse, fine]: [usize; 2], expected: f64) {
    let errors = [error(coarse), error(fine)];
    let order = (errors[0] / errors[1]).ln() / (fine as f64 / coarse as f64).ln();
    assert!(
        (order - expected).abs() < 0.2,
        "the errors {errors:?} show order {order}, not {expected}"
    );
}
