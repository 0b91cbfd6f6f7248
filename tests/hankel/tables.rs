//! Hankel transforms from tables with noise, which are continued to 0 and to infinity.

use crate::families::{self, REFERENCE_ERROR};
use crate::functions::{logarithmic, transform};
use crate::random::{Random, is_full_campaign, seed_offset};
use oscquad::Options;
use oscquad::spectrum::{Extension, Samples, Spectrum};

#[test]
fn campaign_of_tables() {
    let rounds = if is_full_campaign() { 400 } else { 24 };
    let (mut seen, mut short, mut unbounded, mut worst) = (0, 0, 0, 0.0_f64);
    for seed in 0..rounds {
        let mut random = Random(seed + (seed_offset() << 32));
        // One falls only as 1 / x, so that most of its transform comes from past the table.
        let (case, end) = match random.chance(0.5) {
            true => (families::yukawa(&mut random), 1e3),
            false => (families::spherical(&mut random), 70.0),
        };
        let rows = random.power_of_ten(2.3, 3.3) as usize;
        let x = logarithmic(1e-3 * case.length, end * case.length, rows);
        let noise = random.pick(&[0.0, 1e-7, 1e-4]);
        let measure = |&x: &f64| (case.f)(x).re * (1.0 + noise * random.within(-1.0, 1.0));
        let y: Vec<f64> = x.iter().map(measure).collect();
        let options = Options::default().threads(1);
        let spectrum = Spectrum::from_table(Samples::Real(&y), &x, None, Extension::Both, &options);
        let count = random.pick(&[20, 1000]);
        let omega = logarithmic(1e-4 / case.length, 1e3 / case.length, count);
        let (values, errors, _) = transform(&spectrum.unwrap().best(), case.kernel, &omega);
        let mut largest = 0.0_f64;
        for j in 0..count {
            let exact = (case.exact)(omega[j]);
            let share = (values[j] - exact).norm() / (errors[j] + REFERENCE_ERROR * exact.norm());
            (short, worst) = (short + usize::from(share > 1.0), worst.max(share));
            largest =
                largest.max(errors[j] / (case.exact)(1.0 / case.length).norm().max(exact.norm()));
        }
        if !(largest < 0.1) {
            println!(
                "seed {seed}, {}, noise {noise:e}: estimates up to {largest:.1e}",
                case.name
            );
            unbounded += 1;
        }
        seen += count;
    }
    println!(
        "{rounds} tables, {seen} values: {short} estimates short, by up to {worst:.1} times; {unbounded} tables with estimates over 10%"
    );
    // Noise is covered at three standard errors, so a few estimates must fall short.
    assert!(100 * short <= seen && worst < 10.0 && 5 * unbounded <= rounds);
}
