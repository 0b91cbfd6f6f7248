//! Random tables, over grids and noise levels: how often the errors cover, and by how much.
//!
//! The true transforms come from `fourier::integrate` on the function itself.

use crate::support::{Random, is_full_campaign, seed_offset};
use oscquad::spectrum::{Extension, Samples, Spectrum};
use oscquad::{Complex64, Kernel, Options, fourier};
use std::collections::BTreeMap;

type Amplitude = Box<dyn Fn(f64) -> Complex64>;

struct Problem {
    /// The grid, the amplitude and the noise.
    names: [&'static str; 3],
    f: Amplitude,
    breaks: Vec<f64>,
    x: Vec<f64>,
    y: Vec<Complex64>,
    sigma: Option<Vec<f64>>,
}

/// Rows from 0 to 1, or for a logarithmic grid from above 0.
fn grid(random: &mut Random) -> (&'static str, Vec<f64>) {
    let n = random.power_of_ten(1.7, 3.0) as usize;
    let name = random.pick(&[
        "even",
        "jittered",
        "scattered",
        "logarithmic",
        "pairs",
        "stepped",
        "gap",
        "simulator",
    ]);
    if name == "logarithmic" {
        let (per_decade, decades) = (random.within(9.0, 40.0), random.within(3.0, 7.0));
        let rows = (0..=(per_decade * decades) as usize).rev();
        return (
            name,
            rows.map(|j| 10.0_f64.powf(-(j as f64) / per_decade))
                .collect(),
        );
    }
    let (mut x, mut burst, ratio) = (vec![0.0], 1.0, random.power_of_ten(0.5, 1.5));
    for j in 1..n {
        burst = if random.chance(0.02) {
            random.power_of_ten(-6.0, -1.0)
        } else {
            f64::min(2.0 * burst, 1.0)
        };
        let step = match name {
            "jittered" => random.within(0.4, 1.6),
            "scattered" => -random.within(0.0, 1.0).ln(),
            "pairs" if j % 3 == 0 => random.power_of_ten(-9.0, -2.0),
            "stepped" if j < n / 2 => 1.0 / ratio,
            "gap" if j == n / 3 => ratio.min(n as f64 / 12.0),
            "simulator" => burst,
            _ => 1.0,
        };
        x.push(x[j - 1] + step);
    }
    (name, x.iter().map(|at| at / x[n - 1]).collect())
}

fn amplitude(
    random: &mut Random,
    x: &[f64],
    is_logarithmic: bool,
) -> (&'static str, Amplitude, Vec<f64>) {
    let (u, scale) = (random.within(0.2, 0.8), x[0].powf(random.within(0.3, 0.7)));
    let widest = x
        .windows(2)
        .map(|cell| cell[1] - cell[0])
        .fold(0.0, f64::max);
    let rate = random.within(0.1, 0.8) / widest.max(0.01);
    let name = match is_logarithmic {
        true => random.pick(&["relaxation", "power", "decay", "hump"]),
        false => random.pick(&["ringing", "bell", "lorentzian", "kink", "jump"]),
    };
    let f: Amplitude = match name {
        "relaxation" => Box::new(move |x| 1.0 / Complex64::new(1.0, x / scale)),
        "power" => Box::new(move |x| (x.powf(-u) / (1.0 + x / scale)).into()),
        "decay" => Box::new(move |x| (-x / scale).exp().into()),
        "hump" => Box::new(move |x| (x / (1.0 + (x / scale).powf(2.0 + u))).into()),
        "ringing" => Box::new(move |x| Complex64::new(-4.0 * u * x, rate * x).exp()),
        "bell" => Box::new(move |x| (-(0.5 * rate * (x - u)).powi(2)).exp().into()),
        "lorentzian" => Box::new(move |x| (1.0 / (1.0 + (0.4 * rate * (x - u)).powi(2))).into()),
        "kink" => Box::new(move |x| (-3.0 * (x - u).abs()).exp().into()),
        _ => Box::new(move |x| (x.cos() + if x < u { 0.0 } else { 0.5 }).into()),
    };
    (
        name,
        f,
        if matches!(name, "kink" | "jump") {
            vec![u]
        } else {
            Vec::new()
        },
    )
}

pub fn normal(random: &mut Random) -> f64 {
    (-2.0 * random.within(0.0, 1.0).ln()).sqrt() * random.within(0.0, std::f64::consts::TAU).cos()
}

impl Problem {
    fn measure(random: &mut Random, names: [&'static str; 2], f: Amplitude, x: Vec<f64>) -> Self {
        let noise = random.pick(&["exact", "rounded", "constant", "proportional", "stated"]);
        let (level, digits) = (random.power_of_ten(-8.0, -1.5), random.pick(&[4, 6, 8]));
        let peak = x.iter().map(|&x| f(x).norm()).fold(0.0, f64::max);
        let sigma_at = |&x: &f64| match noise {
            "constant" => level * peak,
            "proportional" => level * f(x).norm(),
            "stated" => level * f(x).norm() * random.power_of_ten(-0.5, 0.5),
            _ => 0.0,
        };
        let sigma: Vec<f64> = x.iter().map(sigma_at).collect();
        let mut spoil = |part: f64, sigma: f64| match noise {
            "rounded" => format!("{part:.digits$e}").parse().unwrap(),
            _ => part + sigma * normal(random),
        };
        let is_real = x.iter().all(|&x| f(x).im == 0.0);
        let measured = |(&x, &sigma): (&f64, &f64)| {
            Complex64::new(
                spoil(f(x).re, sigma),
                if is_real { 0.0 } else { spoil(f(x).im, sigma) },
            )
        };
        Self {
            names: [names[0], names[1], noise],
            y: x.iter().zip(&sigma).map(measured).collect(),
            sigma: (noise == "stated").then_some(sigma),
            breaks: Vec::new(),
            f,
            x,
        }
    }

    fn draw(random: &mut Random) -> Self {
        let (grid, x) = grid(random);
        let (name, f, breaks) = amplitude(random, &x, grid == "logarithmic");
        Self {
            breaks,
            ..Self::measure(random, [grid, name], f, x)
        }
    }

    /// A logarithmic table that stops short of 0 and of infinity.
    fn draw_with_tails(random: &mut Random) -> Self {
        let name = random.pick(&[
            "relaxation",
            "two powers",
            "cut-off",
            "bell",
            "Cole-Cole",
            "logarithm",
        ]);
        let u = random.within(0.2, 0.8);
        let f: Amplitude = match name {
            "relaxation" => Box::new(|x| 1.0 / Complex64::new(1.0, x)),
            "two powers" => Box::new(move |x| (x.powf(-u) / (1.0 + x).powf(u)).into()),
            "cut-off" => Box::new(move |x| (x.powf(u - 0.7) * (-x).exp()).into()),
            "bell" => Box::new(move |x| (-u * x * x / 4.0).exp().into()),
            "Cole-Cole" => {
                Box::new(move |x| 1.0 / (1.0 + Complex64::new(0.0, x).powf(0.4 + 0.7 * u)))
            }
            _ => Box::new(|x| ((1.0 / x).ln_1p() / (1.0 + x)).into()),
        };
        let first = random.within(-4.0, -1.5);
        let last = if matches!(name, "cut-off" | "bell") {
            random.within(0.6, 1.1)
        } else {
            random.within(1.5, 4.0)
        };
        let n = ((last - first) * random.within(9.0, 50.0)) as usize;
        let x = (0..=n).map(|j| 10.0_f64.powf(first + (last - first) * j as f64 / n as f64));
        Self::measure(random, ["extended", name], f, x.collect())
    }

    fn with_samples<T>(&self, build: impl FnOnce(Samples) -> T) -> T {
        let real: Vec<f64> = self.y.iter().map(|y| y.re).collect();
        build(match self.y.iter().all(|y| y.im == 0.0) {
            true => Samples::Real(&real),
            false => Samples::Complex(&self.y),
        })
    }

    /// Frequencies from under a turn over the table to a turn over a typical cell, and the transforms.
    fn truth(&self, random: &mut Random, [a, b]: [f64; 2]) -> (Vec<f64>, Vec<Complex64>) {
        let (x, n) = (&self.x, self.x.len());
        let lowest = (0.3 / x[n - 1]).log10();
        let highest = if x[0] > 0.0 {
            1.0 / x[0]
        } else {
            6.0 * n as f64
        }
        .log10();
        let omega: Vec<f64> = (0..40)
            .map(|_| random.sign() * random.power_of_ten(lowest, highest))
            .collect();
        let options = Options::default()
            .rel_tol(1e-13)
            .breaks(self.breaks.clone());
        let exact = |&omega: &f64| {
            fourier::integrate(&self.f, a, b, omega, Kernel::Exp, &options)
                .unwrap()
                .best()
                .value
        };
        let values = omega.iter().map(exact).collect();
        (omega, values)
    }
}

#[derive(Default)]
struct Tally {
    values: usize,
    covered: usize,
    /// Each table's largest estimate over its largest error.
    ratios: Vec<f64>,
}

impl Tally {
    fn share_of_tables(&self, is_counted: fn(f64) -> bool) -> f64 {
        self.ratios
            .iter()
            .filter(|&&ratio| is_counted(ratio))
            .count() as f64
            / self.ratios.len() as f64
    }
}

#[derive(Default)]
struct Tallies(BTreeMap<&'static str, Tally>);

impl Tallies {
    fn add(
        &mut self,
        case: &str,
        names: [&'static str; 3],
        spectrum: &Spectrum,
        (omega, exact): &(Vec<f64>, Vec<Complex64>),
    ) {
        let (mut values, mut errors) = (exact.clone(), omega.clone());
        spectrum
            .at(omega, &mut values, Some(&mut errors))
            .unwrap()
            .converged()
            .unwrap();
        let largest = |numbers: &[f64]| numbers.iter().copied().fold(0.0, f64::max);
        // The true values are themselves no better than this.
        let floor = 1e-13 * largest(&exact.iter().map(|value| value.norm()).collect::<Vec<_>>());
        let misses: Vec<f64> = values
            .iter()
            .zip(exact)
            .map(|(a, b)| (a - b).norm())
            .collect();
        let covered = misses
            .iter()
            .zip(&errors)
            .filter(|(miss, error)| **miss <= **error + floor)
            .count();
        let ratio = (largest(&errors) + floor) / (largest(&misses) + floor);
        if covered < omega.len() || ratio > 300.0 {
            let worst = (0..omega.len())
                .max_by(|&j, &k| (misses[j] / errors[j]).total_cmp(&(misses[k] / errors[k])))
                .unwrap();
            println!(
                "{case} {names:?}: {covered} covered, ratio {ratio:.1}; at {:.1e}, error {:.1e} for {:.1e}",
                omega[worst], misses[worst], errors[worst]
            );
        }
        for name in names.into_iter().chain(["all"]) {
            let tally = self.0.entry(name).or_default();
            tally.values += omega.len();
            tally.covered += covered;
            tally.ratios.push(ratio);
        }
    }

    fn report(&mut self, title: &str, least_within_30: f64) {
        println!("{title:14} tables  values covered  largest covered  within 30  median ratio");
        for (name, tally) in &mut self.0 {
            tally.ratios.sort_by(f64::total_cmp);
            println!(
                "{name:14} {:6} {:14.2}% {:15.1}% {:9.1}% {:13.1}",
                tally.ratios.len(),
                100.0 * tally.covered as f64 / tally.values as f64,
                100.0 * tally.share_of_tables(|ratio| ratio >= 1.0),
                100.0 * tally.share_of_tables(|ratio| ratio <= 30.0),
                tally.ratios[tally.ratios.len() / 2]
            );
        }
        let all = &self.0["all"];
        assert!(all.covered as f64 >= 0.99 * all.values as f64);
        assert!(all.share_of_tables(|ratio| ratio >= 1.0) >= 0.98);
        assert!(all.share_of_tables(|ratio| ratio <= 30.0) >= least_within_30);
    }
}

fn seeds() -> impl Iterator<Item = u64> {
    (0..if is_full_campaign() { 3000 } else { 300 }).map(|case| 1_000_000 * seed_offset() + case)
}

#[test]
fn campaign_of_tables_and_uneven_samples() {
    let (mut tables, mut samples, options) = (
        Tallies::default(),
        Tallies::default(),
        Options::default().threads(1),
    );
    for seed in seeds() {
        let random = &mut Random(seed);
        let problem = Problem::draw(random);
        let (x, sigma) = (&problem.x, problem.sigma.as_deref());
        let truth = problem.truth(random, [x[0], 1.0]);
        let table =
            problem.with_samples(|y| Spectrum::from_table(y, x, sigma, Extension::None, &options));
        let case = format!("seed {seed}, {} rows", x.len());
        tables.add(
            &case,
            problem.names,
            &table.unwrap().converged().unwrap(),
            &truth,
        );
        let order = random.pick(&[2, 4, 6, 8]);
        let spectrum =
            problem.with_samples(|y| Spectrum::from_uneven_samples(y, x, order, &options));
        samples.add(
            &format!("{case}, order {order}"),
            problem.names,
            &spectrum.unwrap(),
            &truth,
        );
    }
    tables.report("tables", 0.95);
    samples.report("uneven samples", 0.97);
}

#[test]
fn campaign_of_extended_tables() {
    let (mut tallies, mut refused, options) =
        (Tallies::default(), 0, Options::default().threads(1));
    for seed in seeds().step_by(2) {
        let random = &mut Random(seed);
        let problem = Problem::draw_with_tails(random);
        let (x, sigma) = (&problem.x, problem.sigma.as_deref());
        let table =
            problem.with_samples(|y| Spectrum::from_table(y, x, sigma, Extension::Both, &options));
        let case = format!(
            "seed {seed}, {} rows from {:.1e} to {:.1e}",
            x.len(),
            x[0],
            x[x.len() - 1]
        );
        match table.unwrap().converged() {
            Ok(table) => tallies.add(
                &case,
                problem.names,
                &table,
                &problem.truth(random, [0.0, f64::INFINITY]),
            ),
            Err(reason) => {
                println!("{case} {:?}: {reason}", problem.names);
                refused += 1;
            }
        }
    }
    println!("{refused} of {} were not continued", seeds().count() / 2);
    tallies.report("extended", 0.7);
    assert!(refused <= seeds().count() / 20);
}
