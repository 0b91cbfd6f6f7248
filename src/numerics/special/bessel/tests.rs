use super::*;
use crate::numerics::special::spherical_bessel::spherical_bessel;

/// Order, argument and J, from mpmath at 30 digits: both sides of every change of method.
const VALUES: &[(f64, f64, f64)] = &[
    (-0.999, 0.001, 1.9855037106756983),
    (-0.999, 3.0, -0.33965495856008604),
    (-0.999, 9.5, -0.16160375991093376),
    (-0.999, 40.0, -0.1260288730679318),
    (-0.5, 4.4, -0.1169022135972832),
    (-0.5, 17.9, 0.10976643287640947),
    (-1e-09, 7.0, 0.30007927056031736),
    (0.0, 4.5, -0.32054250898512143),
    (0.0, 4.6, -0.29613781657414123),
    (0.0, 17.9, -0.03210945768655516),
    (0.0, 18.0, -0.013355805721984111),
    (0.0, 1000000000000000.0, 6.156638646885021e-09),
    (0.3, 1e-200, 9.050461476895337e-61),
    (0.3, 11.0, -0.22893061248434177),
    (0.3, 2000.0, 0.013755496172700506),
    (1.0, 6.0, -0.27668385812756563),
    (1.0, 19.0, -0.10570143114240926),
    (8.4, 5.0, 0.011547723716983265),
    (8.4, 12.0, 0.13027375223038107),
    (8.4, 18.0, 0.19223608696532526),
    (13.0, 18.0, -0.030924824292972997),
    (13.0, 43.0, 0.025887753096924593),
    (75.25, 1.0, 3.032424991542613e-133),
    (75.25, 20.0, 6.474531507029278e-36),
    (75.25, 75.0, 0.10025170760775899),
    (75.25, 85.0, -0.08660097566024244),
    (75.25, 1400.0, 0.006422023857410977),
    (75.25, 1500.0, 0.017022489467256822),
    (200.0, 20.0, 7.705086185922222e-176),
    (200.0, 150.0, 8.057702198396854e-14),
    (1000.0, 500.0, 1.9704922060099745e-198),
    (1000.0, 1000.0, 0.04473067294796404),
    (1000.0, 1019.0, -0.003716136415706801),
    (1000.0, 1021.0, -0.02473491634174114),
    (1000.0, 30000.0, 0.0020629808160266545),
    (1000.0, 300000.0, -0.001041740724245258),
];

#[test]
fn values_match_mpmath_on_every_instruction_set() {
    for &(nu, t, expected) in VALUES {
        let bessel = BesselFunction::new(Bessel::J(nu));
        let values = Values {
            bessel: &bessel,
            omega: 1.0,
            origin: 0.0,
            x: &[t; ROW],
            is_one_block: true,
        };
        let scalar = Simd::vectorize(pulp::Scalar::new(), values)[0];
        for found in [scalar, bessel.at(1.0, t)] {
            let error = (found - expected).abs() / bessel.envelope(t);
            assert!(error <= 2.0 * bessel.precision(), "J({nu}, {t}): {error:e}");
        }
    }
}

#[test]
fn spherical_orders_match_their_own_recurrence() {
    for t in [1e-5, 0.7, 4.6, 17.0, 18.5, 60.0, 333.0, 1e6] {
        let mut expected = [0.0; 50];
        spherical_bessel(t, &mut expected);
        for (order, expected) in (0..).zip(expected) {
            let bessel = BesselFunction::new(Bessel::Spherical(order));
            let error = (bessel.at(1.0, t) - expected).abs();
            let allowed = 2.0 * bessel.precision() * bessel.envelope(t);
            assert!(error <= allowed, "j({order}, {t}): {error:e}");
        }
    }
}

#[test]
fn a_row_may_span_every_method() {
    let x = std::array::from_fn(|j| 1e4 * 0.6_f64.powi(j as i32));
    for kind in [Bessel::J(-0.3), Bessel::J(0.0), Bessel::Spherical(40)] {
        let bessel = BesselFunction::new(kind);
        for (found, x) in bessel.row(3.0, 0.1, &x).into_iter().zip(x) {
            let error = (found - bessel.at(3.0, TwoFloat::new_add(0.1, x))).abs();
            assert!(
                error <= 1e-13 * bessel.envelope(3.0 * (0.1 + x)),
                "{kind:?} at {x}"
            );
        }
    }
}

#[test]
fn the_envelope_bounds_every_value_closely() {
    let orders = [-0.99, -0.5, -0.1, 0.0, 0.01, 0.5, 1.0, 2.7, 30.0, 1000.0];
    let spherical = [0, 1, 7, 1000].map(Bessel::Spherical);
    for kind in orders.map(Bessel::J).into_iter().chain(spherical) {
        let bessel = BesselFunction::new(kind);
        let mut closest: f64 = 0.0;
        for t in (-700..1000).map(|step| 1.01_f64.powi(step)) {
            let (size, envelope) = (bessel.at(1.0, t).abs(), bessel.envelope(t));
            let rounding = size * 1e-11 + f64::MIN_POSITIVE;
            assert!(size - rounding <= envelope, "{kind:?} at {t}");
            assert!(size - rounding <= bessel.bound(0.7 * t, 1.5 * t));
            if t < 0.9 * bessel.nu {
                assert!(envelope <= 3.0 * size + 1e-300, "{kind:?} at {t}");
            } else if t > 1e4 {
                closest = closest.max(size / envelope);
            }
        }
        assert!(closest > 0.9, "{kind:?}");
    }
}
