use super::*;
use complex_bessel::{besselj, hankel1};

/// k, r, and the parts of H0 and H1 from mpmath at 40 digits.
#[rustfmt::skip]
const KNOWN: [([f64; 2], f64, [f64; 4]); 14] = [
    ([1.0, 0.0], 1e-300, [1.0, -439.8351636227653, 5e-301, -6.366197723675813e+299]),
    ([3.0, 0.0], 0.33, [0.7695818809651686, 0.08040121621363995, 0.4367828957948248, -0.7899515491621414]),
    ([3.0, 0.0], 0.34, [0.7563320804772314, 0.10370846436049777, 0.4464881937295615, -0.7639930153981253]),
    ([0.7, 0.0], 9.1, [0.23773983414113217, -0.20766241772689306, -0.1897263665573593, -0.2546534696918458]),
    ([-0.7, 0.0], 30.1, [-0.02454085254627484, 0.17205750011203744, 0.17268781644659587, 0.020467023968627804]),
    ([1.3, 0.0], 4321.1, [0.009222116343177711, -0.005318076180844511, -0.005317255353562937, -0.009222589734618536]),
    ([0.0, 1.0], 0.99, [0.0, -0.2718971414015949, -0.38976980500615377, 0.0]),
    ([0.0, 1.0], 1.01, [0.0, -0.2642329479672065, -0.376744055150978, 0.0]),
    ([0.0, 0.3], 57.0, [0.0, -7.1766097686071905e-09, -7.3835490408666575e-09, 0.0]),
    ([0.0, 1.1], 600.1, [0.0, -6.455342351704388e-289, -6.460230098631882e-289, 0.0]),
    ([3.0, 0.4], 0.9, [-0.07790549491489451, 0.323934193728086, 0.3223034856423247, 0.1371875780252533]),
    ([-2.0, 5.0], 2.3, [2.2695544317479155e-06, -1.6909777675615053e-07, -2.0821096890963043e-07, -2.350892508093983e-06]),
    ([-0.001, 1.0], 5.0, [-1.2874336729149366e-05, -0.0023497903712736395, -0.002574840255619891, 1.4323932935631788e-05]),
    ([7e+100, 1e+98], 3e-99, [-0.011951811545490574, 0.03899846029032354, 0.03897024709289035, 0.012044738517991583]),
];

/// H0 and H1.
fn whole_at(hankel: &Hankel, r: f64) -> [Complex64; 2] {
    let [mut h0, mut h1] = [[Complex64::ZERO]; 2];
    hankel.fill(&[r], [&mut h0, &mut h1]);
    [h0[0], h1[0]]
}

/// [J0, J1] and [R0, R1].
fn split_at(hankel: &Hankel, r: f64) -> ([Complex64; 2], [Complex64; 2]) {
    let (bessel, rest) = hankel.split_lanes::<_, 2>(Lanes::splat(pulp::Scalar::new(), r));
    let only_lane = |z: ComplexLanes<pulp::Scalar>| Complex64::new(z.re.raw, z.im.raw);
    (bessel.map(only_lane), rest.map(only_lane))
}

#[test]
fn values_match_mpmath() {
    for (k, r, parts) in KNOWN {
        let hankel = Hankel::new(Complex64::new(k[0], k[1]));
        let [mut h0, mut h1] = [[Complex64::ZERO]; 2];
        Simd::vectorize(pulp::Scalar::new(), Fill(&hankel, &[r], [&mut h0, &mut h1]));
        for found in [whole_at(&hankel, r), [h0[0], h1[0]]] {
            for n in 0..2 {
                let expected = Complex64::new(parts[2 * n], parts[2 * n + 1]);
                let error = (found[n] - expected).norm() / expected.norm();
                assert!(error < 1e-15, "k = {k:?}, r = {r:?}, n = {n}: {error:?}");
            }
        }
    }
}

#[test]
fn whole_and_split_forms_match_complex_bessel() {
    // With few bits in k and r, the peer is given the exact product.
    let r: Vec<_> = (0..301)
        .map(|j| f64::from(1.045_f32.powi(j * 37 % 301 - 190)))
        .collect();
    for (re, im) in [
        (1.0, 0.0),
        (-3.0, 0.0),
        (0.0, 2.0),
        (5.0, 0.25),
        (1.0, 3.0),
        (-0.125, 1.0),
        (-4.0, 1.0),
    ] {
        let k = Complex64::new(re, im);
        let hankel = Hankel::new(k);
        let [mut h0, mut h1] = [[Complex64::ZERO; 301]; 2];
        hankel.fill(&r, [&mut h0, &mut h1]);
        let log_factor = Complex64::new(0.0, FRAC_2_PI);
        for (i, &r) in r.iter().enumerate() {
            assert_eq!(whole_at(&hankel, r), [h0[i], h1[i]]);
            let ([j0, j1], [r0, r1]) = split_at(&hankel, r);
            for (n, h, j, rest) in [(0.0, h0[i], j0, r0), (1.0, h1[i], j1, r1)] {
                let (exact_h, exact_j) = (hankel1(n, k * r).unwrap(), besselj(n, k * r).unwrap());
                let envelope = exact_j.norm() + exact_h.norm().min(k.norm() * r);
                let rebuilt = rest + log_factor * (j * r.ln() - n / (k * r));
                let errors = [
                    (h - exact_h).norm() / exact_h.norm(),
                    (j - exact_j).norm() / envelope,
                    (rebuilt - exact_h).norm() / (exact_h.norm() + rest.norm()),
                ];
                assert!(
                    errors.iter().all(|&e| e < 1e-14),
                    "k = {k}, r = {r}, n = {n}: {errors:?}"
                );
            }
        }
    }
}

#[test]
fn the_split_has_its_limit_at_zero() {
    let k = Complex64::new(-3.0, 2.0);
    let (bessel, rest) = split_at(&Hankel::new(k), 0.0);
    let limit = 1.0 + Complex64::new(0.0, FRAC_2_PI) * ((0.5 * k).ln() + EULER_GAMMA);
    assert_eq!(
        (bessel, rest[1]),
        ([Complex64::ONE, Complex64::ZERO], Complex64::ZERO)
    );
    assert!((rest[0] - limit).norm() < 1e-15);
}
