//! Options, optional outputs and refusals.

use super::*;
use oscquad::Error;

#[test]
fn each_output_is_the_same_without_the_others() {
    let (sources, charges, options) = (star(900), scattered(900, 1), Options::default());
    for targets in [scattered(900, 2), sources.clone()] {
        let all = sums(&sources, &charges, &targets, &options).unwrap().best();
        let [mut u, mut uy] = [[Complex64::ZERO; 900]; 2];
        let _ = log_sum(
            &sources,
            &charges,
            &targets,
            &options,
            &mut u,
            None,
            Some(&mut uy),
        )
        .unwrap();
        assert!(all[2] == uy);
        let _ = log_sum(&sources, &charges, &targets, &options, &mut u, None, None).unwrap();
        assert!(all[0] == u);
    }
}

#[test]
fn a_tolerance_under_rounding_is_a_shortfall() {
    let points = star(300);
    let run = |abs_tol| {
        sums(
            &points,
            &points,
            &points,
            &Options::default().rel_tol(0.0).abs_tol(abs_tol),
        )
        .unwrap()
    };
    let (exact, loose) = (run(0.0), run(1e-6));
    assert!(exact.shortfall().unwrap().contains("rel_tol"));
    let (exact, loose) = (exact.best(), loose.converged().unwrap());
    assert!(
        exact[0]
            .iter()
            .zip(&loose[0])
            .all(|(a, b)| (a - b).norm() < 1e-6)
    );
}

#[test]
fn bad_arrays_are_named() {
    let refusal = |source: f64, charge: f64, target: f64| {
        sums(
            &[source.into()],
            &[charge.into()],
            &[target.into()],
            &Options::default(),
        )
        .unwrap_err()
    };
    assert!(
        matches!(refusal(f64::NAN, 1.0, 1.0), Error::NotFinite(text) if text.contains("sources[0]"))
    );
    assert!(
        matches!(refusal(0.0, f64::INFINITY, 1.0), Error::NotFinite(text) if text.contains("charges[0]"))
    );
    assert!(
        matches!(refusal(0.0, 1.0, 1e301), Error::InvalidArgument(text) if text.contains("targets"))
    );
    assert!(
        matches!(refusal(0.0, f64::MAX, 10.0), Error::NotFinite(text) if text.contains("u overflows"))
    );
    assert!(
        matches!(refusal(0.0, 1.0, 1e-320), Error::NotFinite(text) if text.contains("overflows"))
    );
    assert!(sums(&star(3), &star(2), &[], &Options::default()).is_err());
}
