//! The promised bounds, on geometries that strain the tree.

use super::*;

/// Checks the sums at about 300 of the targets, term by term.
#[track_caller]
fn assert_within(
    sources: &[Complex64],
    charges: &[Complex64],
    targets: &[Complex64],
    tolerance: f64,
) {
    let options = Options::default().rel_tol(tolerance);
    let found = sums(sources, charges, targets, &options)
        .unwrap()
        .converged()
        .unwrap();
    let charged: Vec<_> = sources
        .iter()
        .zip(charges)
        .filter(|(_, q)| **q != Complex64::ZERO)
        .collect();
    let step = if charged.len() > 1 {
        (targets.len() / 300) | 1
    } else {
        1
    };
    for (i, z) in targets.iter().enumerate().step_by(step) {
        // Each sum is carried with what its rounding lost.
        let mut exact = [[Complex64::ZERO; 2]; 3];
        let mut allowed = [0.0; 3];
        for &(source, q) in &charged {
            let (d, size) = (z - source, q.norm());
            let r = d.norm();
            allowed[0] += tolerance * size;
            if r > 0.0 {
                for ([sum, lost], term) in
                    exact.iter_mut().zip([r.ln(), d.re / r / r, d.im / r / r])
                {
                    let (before, term) = (*sum, q * term + *lost);
                    *sum += term;
                    *lost = term - (*sum - before);
                }
                allowed[0] += 2e-15 * size * r.ln().abs();
                allowed[1] += tolerance * size / r;
            }
        }
        allowed[2] = allowed[1];
        for which in 0..3 {
            let error = (found[which][i] - exact[which][0]).norm();
            assert!(
                error <= allowed[which],
                "output {which} at {z:?}: {error:?} > {:?}",
                allowed[which]
            );
        }
    }
}

/// Checks random charges at the sources, and at a mixture of those and the other targets.
#[track_caller]
fn assert_everywhere(sources: &[Complex64], targets: &[Complex64], tolerance: f64) {
    let charges = scattered(sources.len(), 1);
    assert_within(sources, &charges, sources, tolerance);
    assert_within(sources, &charges, &[targets, sources].concat(), tolerance);
}

fn mapped(points: &[Complex64], change: impl Fn(Complex64) -> Complex64) -> Vec<Complex64> {
    points.iter().copied().map(change).collect()
}

/// Two edges that meet at 0, graded toward it down to `least`.
fn corner(count: usize, least: f64) -> Vec<Complex64> {
    let along = |j: usize| least.powf(j as f64 / count as f64);
    (0..count)
        .map(|j| Complex64::from_polar(along(j), 2.0 * (j % 2) as f64))
        .collect()
}

#[test]
fn every_tolerance_is_met() {
    let targets = mapped(&scattered(3000, 2), |z| z * z * z * 4.0);
    for digits in 1..=14 {
        assert_everywhere(&star(700), &targets, 1.0 / 10_f64.powi(digits));
    }
    assert_everywhere(&scattered(3000, 3), &targets, 1e-12);
}

#[test]
fn a_lone_charge_on_the_corners_of_cells_meets_the_bound() {
    let lattice = |side: i32| -> Vec<_> {
        let place = |j: i32| f64::from(j) / f64::from(side);
        (0..side * side)
            .map(|j| Complex64::new(place(j % side), place(j / side)))
            .collect()
    };
    let sources = lattice(32);
    // Points on an edge belong to the cell above or to the right, so try just short of it too.
    let targets = [
        lattice(64),
        mapped(&lattice(64), |z| z - Complex64::new(1e-9, 1e-9)),
    ]
    .concat();
    for digits in 6..=28 {
        for charged in [0, 16 * 33, 8 * 32 + 12] {
            let mut charges = vec![Complex64::ZERO; sources.len()];
            charges[charged] = Complex64::ONE;
            assert_within(
                &sources,
                &charges,
                &targets,
                1.01 * 0.1_f64.powf(0.5 * f64::from(digits)),
            );
        }
    }
}

#[test]
fn graded_sources_at_any_scale_and_offset() {
    let sources = corner(1000, 1e-14);
    let targets = mapped(&sources, |z| z * Complex64::new(0.9, 0.1));
    for (scale, offset) in [
        (1.0, 0.0),
        (1.0, 0.3),
        (1.0, -1e6),
        (1.0, 1e15),
        (1e-280, 0.0),
        (1e-150, 1.0),
        (4e299, 1.0),
    ] {
        let place = |z: Complex64| (z + Complex64::new(offset, -0.7 * offset)) * scale;
        assert_everywhere(&mapped(&sources, place), &mapped(&targets, place), 1e-13);
    }
}

#[test]
fn distances_whose_squares_are_out_of_range() {
    let far = [1e3, 1e20, 1e200, -1e300].map(|x| Complex64::new(x, 0.3 * x));
    let close = [1e-200, -1e-300].map(|x| Complex64::new(x, 0.0));
    for sources in [
        corner(10, 1e-290),
        corner(2000, 1e-290),
        [star(400), vec![Complex64::ZERO]].concat(),
    ] {
        assert_everywhere(&sources, &[&far[..], &close[..]].concat(), 1e-12);
    }
    assert_everywhere(
        &[star(400), far.to_vec()].concat(),
        &scattered(100, 4),
        1e-12,
    );
}

#[test]
fn sources_may_coincide() {
    let targets = scattered(200, 5);
    assert_everywhere(&star(150).repeat(7), &targets, 1e-12);
    for place in [0.0, 1e-310, 0.3, -1e300] {
        assert_everywhere(&[Complex64::new(place, place); 500], &targets, 1e-12);
    }
    // Summed pair by pair, this would take minutes.
    let heaps = [Complex64::ZERO, Complex64::new(0.0, 2.0)].repeat(250_000);
    let [u, ..] = sums(
        &heaps,
        &vec![Complex64::ONE; heaps.len()],
        &heaps,
        &Options::default(),
    )
    .unwrap()
    .best();
    assert!(
        u.iter()
            .all(|u| (u / 250_000.0 - 2.0_f64.ln()).norm() < 1e-14)
    );
}

#[test]
fn charges_of_any_size_and_few_points() {
    let (sources, targets) = (star(1500), scattered(500, 6));
    for size in [
        Complex64::new(1e-300, 0.0),
        Complex64::new(0.0, 1e298),
        Complex64::ZERO,
    ] {
        assert_within(
            &sources,
            &mapped(&scattered(1500, 7), |q| size * q.re),
            &targets,
            1e-13,
        );
    }
    for count in [0, 1, 2, 9, 70] {
        assert_everywhere(&sources[..count], &targets, 1e-13);
        assert_within(&sources, &scattered(1500, 8), &targets[..count], 1e-13);
    }
}

#[test]
fn a_large_ring_has_its_closed_form_with_any_thread_count() {
    // The product of z minus the n-th roots of unity is z^n - 1.
    let count = 40_000;
    let roots =
        (0..count).map(|j| Complex64::cis(std::f64::consts::TAU * f64::from(j) / f64::from(count)));
    let (sources, targets) = (
        roots.collect::<Vec<_>>(),
        mapped(&scattered(50_000, 9), |z| 2.0 * z),
    );
    let charges = vec![Complex64::from(1.0 / f64::from(count)); sources.len()];
    let with = |targets: &[Complex64], threads| {
        sums(
            &sources,
            &charges,
            targets,
            &Options::default().threads(threads),
        )
        .unwrap()
        .best()
    };
    let (around, on) = (with(&targets, 1), with(&sources, 1));
    assert!(around == with(&targets, 3) && on == with(&sources, 3));
    for (z, u) in targets
        .iter()
        .zip(&around[0])
        .filter(|(z, _)| (z.norm() - 1.0).abs() > 1e-3)
    {
        assert!((u - z.norm().ln().max(0.0)).norm() < 1e-10, "at {z}");
    }
    assert!(
        on[0]
            .iter()
            .all(|u| (u - f64::from(count).ln() / f64::from(count)).norm() < 1e-10)
    );
}
