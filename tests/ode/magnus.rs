//! The modified Magnus methods have their orders, at any frequency and either sign of g.

use crate::problems::{Problem, airy, modulated};
use oscquad::ode::methods::magnus;

fn error(problem: &Problem, order: usize, n: usize) -> f64 {
    let [t0, end] = problem.range;
    let ([y0, dy0], [y, dy]) = ((problem.exact)(t0), (problem.exact)(end));
    let run = magnus(&problem.g, t0, y0, dy0, (end - t0) / n as f64, order, n).unwrap();
    assert_eq!(run.evals(), (order - 2) * n + 1);
    let k = (problem.g)(end).abs().sqrt();
    (run.y()[n - 1] - y).hypot((run.dy()[n - 1] - dy) / k) / y.hypot(dy / k)
}

fn assert_order(problem: &Problem, order: usize, n: usize, expected: f64) {
    let observed = (error(problem, order, n) / error(problem, order, 2 * n)).log2();
    assert!(
        (observed - expected).abs() < 0.3,
        "{}: {observed}",
        problem.name
    );
}

#[test]
fn the_orders_are_four_and_six() {
    for range in [[0.0, 4.0], [4.0, 0.0]] {
        let problem = modulated(2.0, 0.3, 1.0, range);
        assert_order(&problem, 4, 32, 4.0);
        assert_order(&problem, 6, 32, 6.0);
    }
}

#[test]
fn a_linear_g_raises_the_second_order_to_eight() {
    for range in [[1.0, 5.0], [-5.0, 3.0]] {
        assert_order(&airy(range), 4, 16, 4.0);
        assert_order(&airy(range), 6, 16, 8.0);
    }
}

#[test]
fn steps_may_span_many_oscillations() {
    // Each step is about 12 radians.
    let problem = airy([1000.0, 1075.0]);
    assert!(error(&problem, 4, 200) < 1e-5);
    assert!(error(&problem, 6, 200) < 1e-9);
}

#[test]
fn a_constant_g_is_exact() {
    for order in [4, 6] {
        for (g, exact) in [(1e4, 300.0_f64.cos()), (0.0, 1.0), (-25.0, 15.0_f64.cosh())] {
            let run = magnus(|_| g, 0.0, 1.0, 0.0, 1.0, order, 3).unwrap();
            assert!((run.y()[2] / exact - 1.0).abs() < 1e-12 && run.errors()[2].is_nan());
        }
    }
}
