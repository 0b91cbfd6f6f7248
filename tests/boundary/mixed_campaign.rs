//! Random drawings with exact fields, under every condition: no success may be wrong.
//!
//! A slice runs by default. For the whole, with its figures:
//! `OQ_CAMPAIGN=full cargo test --release --test boundary mixed_campaign -- --nocapture`.

use crate::exact::{Jet, c, source};
use crate::random::{Random, is_full_campaign, seed_offset};
use complex_bessel::besselj;
use oscquad::boundary::Condition::{self, Dirichlet, Interface, Neumann, Robin};
use oscquad::boundary::{Boundary, Curve, Edge, Load, Region};
use oscquad::{Complex64, Options};
use std::f64::consts::TAU;

type Family = fn(&mut Random, Complex64) -> Case;
const FAMILIES: [(&str, Family); 6] = [
    ("Polygons, inside or outside", polygon),
    ("Smooth bodies", smooth),
    ("Singular junctions", junction),
    ("Two materials", layers),
    ("Cracks", crack),
    ("Thin strips", strip),
];

/// A problem of about unit size.
struct Case {
    edges: Vec<Edge<'static>>,
    /// For each edge. One that takes no data has none.
    conditions: Vec<Option<Condition>>,
    regions: Vec<Region>,
    /// The field, and the part of it from which the data come.
    field: Box<dyn Fn(Complex64) -> [Jet; 2]>,
    points: Vec<Complex64>,
}

impl Case {
    fn new(regions: Vec<Region>, field: impl Fn(Complex64) -> Jet + 'static) -> Self {
        let field = Box::new(move |z| [field(z); 2]);
        Self {
            edges: Vec::new(),
            conditions: Vec::new(),
            regions,
            field,
            points: Vec::new(),
        }
    }

    /// Adds a straight edge, and points on it and beside it, as far as `reach` times its length to its left.
    fn side(
        &mut self,
        random: &mut Random,
        ends: [Complex64; 2],
        condition: Condition,
        reach: f64,
    ) {
        self.edges.push(Edge::polyline(ends, condition));
        self.conditions.push(Some(condition));
        for _ in 0..12 {
            let from_end = random.power_of_ten(-6.0, -0.3);
            let along = if random.chance(0.5) {
                from_end
            } else {
                1.0 - from_end
            };
            let across =
                reach * from_end * random.power_of_ten(-8.0, 0.0) * f64::from(random.chance(0.8));
            self.points
                .push(ends[0] + (ends[1] - ends[0]) * c(along, across));
        }
    }
}

/// Robin's α absorbs, so that it adds no resonance.
fn wall(random: &mut Random, k: Complex64) -> Condition {
    let angle = if k == Complex64::ZERO && random.chance(0.7) {
        0.0
    } else {
        random.within(-1.5, 0.0)
    };
    let alpha = Complex64::from_polar(random.power_of_ten(-1.0, 4.0), angle);
    random.pick(&[Dirichlet, Neumann, Neumann, Robin(alpha)])
}

/// A field that is singular only at one place, and radiates or dies at infinity.
fn radiator(k: Complex64, place: Complex64) -> impl Fn(Complex64) -> Jet + Copy {
    move |z| {
        if k != Complex64::ZERO {
            return source(k, place)(z);
        }
        let (value, slope) = ((z - place).inv(), -(z - place).powi(-2));
        [value.re, slope.re, -slope.im].map(Complex64::from)
    }
}

/// The corners, anticlockwise, of a polygon that every ray from the origin meets once.
fn corners(random: &mut Random) -> Vec<Complex64> {
    let count = random.within(4.0, 8.0).floor();
    let corner = |j: u32| {
        Complex64::from_polar(
            random.within(0.4, 1.3),
            (TAU * f64::from(j) + random.within(-1.5, 1.5)) / count,
        )
    };
    (0..count as u32).map(corner).collect()
}

/// Walls round the polygon, of which the first fixes u.
fn enclose(case: &mut Case, random: &mut Random, corners: &[Complex64], k: Complex64, reach: f64) {
    for (j, &corner) in corners.iter().enumerate() {
        let condition = if j == 0 { Dirichlet } else { wall(random, k) };
        case.side(
            random,
            [corner, corners[(j + 1) % corners.len()]],
            condition,
            reach,
        );
    }
}

fn polygon(random: &mut Random, k: Complex64) -> Case {
    let (corners, outward) = (corners(random), random.sign());
    let place = corners[1] * (1.0 - outward * random.power_of_ten(-2.0, -0.1));
    let region = if outward > 0.0 {
        Region::unbounded()
    } else {
        Region::at(0.0)
    };
    let mut case = Case::new(vec![region.wavenumber(k)], radiator(k, place));
    enclose(&mut case, random, &corners, k, -0.1 * outward);
    case
}

fn smooth(random: &mut Random, k: Complex64) -> Case {
    let (petals, depth, stretch) = (
        random.within(2.0, 7.0).floor(),
        random.within(0.0, 0.3),
        random.within(0.3, 1.0),
    );
    let shape = move |t: f64| c(t.cos(), stretch * t.sin()) * (1.0 + depth * (petals * t).cos());
    let (outward, k) = (random.sign(), k * 2.0);
    let place = shape(random.within(0.0, TAU)) * (1.0 - outward * random.power_of_ten(-2.0, -0.1));
    let region = if outward > 0.0 {
        Region::unbounded()
    } else {
        Region::at(0.0)
    };
    let mut case = Case::new(vec![region.wavenumber(k)], radiator(k, place));
    let condition = match wall(random, k) {
        Neumann if k == Complex64::ZERO => Robin(random.power_of_ten(-2.0, 0.0).into()),
        other => other,
    };
    (case.edges, case.conditions) = (
        vec![Edge::curve(Curve::closed(shape), condition)],
        vec![Some(condition)],
    );
    case.points = (0..100)
        .map(|_| shape(random.within(0.0, TAU)) * (1.0 + outward * random.power_of_ten(-16.0, 0.0)))
        .collect();
    case
}

/// Two sectors of material between two walls, with the most singular field that they allow.
fn junction(random: &mut Random, k: Complex64) -> Case {
    let (angles, contrast) = (
        [0; 2].map(|_| random.within(0.3, 3.1)),
        random.power_of_ten(-1.0, 1.0),
    );
    let walls = [0; 2].map(|_| random.pick(&[Dirichlet, Neumann]));
    // From each wall: f and f' / λ, at an angle from it.
    let from = move |wall: usize, turn: f64| {
        if walls[wall] == Dirichlet {
            [turn.sin(), turn.cos()]
        } else {
            [turn.cos(), -turn.sin()]
        }
    };
    let mismatch = |power: f64| {
        let [a, b] = [0, 1].map(|wall| from(wall, power * angles[wall]));
        a[1] * b[0] + contrast * b[1] * a[0]
    };
    let mut power = 0.01;
    for step in (0..44).map(|halvings| 0.01 * 0.5_f64.powi(halvings)) {
        while mismatch(power + step) * mismatch(0.01) > 0.0 {
            power += step;
        }
    }
    let [a, b] = [0, 1].map(|wall| from(wall, power * angles[wall]));
    let factor = if b[0].abs() > 0.5 {
        a[0] / b[0]
    } else {
        -a[1] / (contrast * b[1])
    };
    let (total, turn) = (
        angles[0] + angles[1],
        Complex64::cis(-0.5 * (angles[0] + angles[1])),
    );
    let field = move |z: Complex64| {
        let (r, angle) = (z.norm(), z.arg() + 0.5 * total);
        let f = if angle < angles[0] {
            from(0, power * angle)[0]
        } else {
            factor * from(1, power * (total - angle))[0]
        };
        let radial = if k == Complex64::ZERO || r == 0.0 {
            r.powf(power).into()
        } else {
            besselj(power, k * r).unwrap()
        };
        [radial * f; 3]
    };
    let ray = |angle: f64| turn * Complex64::cis(angle);
    let regions = [(0.5 * angles[0], 1.0), (total - 0.5 * angles[1], contrast)];
    let mut case = Case::new(
        regions
            .map(|(angle, epsilon)| Region::at(0.5 * ray(angle)).epsilon(epsilon).wavenumber(k))
            .into(),
        field,
    );
    case.side(random, [Complex64::ZERO, ray(0.0)], walls[0], 0.2);
    case.side(random, [ray(total), Complex64::ZERO], walls[1], 0.2);
    case.side(random, [Complex64::ZERO, ray(angles[0])], Interface, 0.2);
    case.conditions = vec![None, None, None, Some(Dirichlet)];
    case.edges.push(Edge::curve(
        Curve::open(move |t: f64| Complex64::cis(0.5 * total * t)),
        Dirichlet,
    ));
    case.points.retain(|z| z.norm() < 0.99);
    case.points
        .extend([0.0, 1e-12, 1e-20].map(|r| r * ray(0.4 * total)));
    case
}

/// A polygon across the line y = 0, with a plane wave or a harmonic one that is refracted there.
fn layers(random: &mut Random, k: Complex64) -> Case {
    let lossy = f64::from(random.chance(0.3));
    let epsilon = Complex64::from_polar(
        random.power_of_ten(-3.0, 3.0),
        -lossy * random.within(0.0, 1.0),
    );
    let (below, along) = (k * random.within(0.5, 2.0), random.within(0.5, 3.0));
    let field = move |z: Complex64| {
        let (k, epsilon) = if z.im > 0.0 {
            (k, Complex64::ONE)
        } else {
            (below, epsilon)
        };
        let (across, wave) = (
            (k * k - along * along).sqrt(),
            (along * z.re + 0.3).sin_cos(),
        );
        let (sin, cos, tilt) = (
            (across * z.im).sin(),
            (across * z.im).cos(),
            (epsilon * across).inv(),
        );
        let (f, slope) = (cos + tilt * sin, across * (tilt * cos - sin));
        [f * wave.1, -f * along * wave.0, slope * wave.1]
    };
    let regions = vec![
        Region::at(c(0.0, 0.05)).wavenumber(k),
        Region::at(c(0.0, -0.05)).wavenumber(below).epsilon(epsilon),
    ];
    let (mut case, corners) = (Case::new(regions, field), corners(random));
    enclose(&mut case, random, &corners, k, 0.1);
    case.side(random, [c(-2.0, 0.0), c(2.0, 0.0)], Interface, 0.1);
    case.points.truncate(12 * corners.len());
    case.points.extend([c(0.1, 0.0), c(-0.1, 1e-9)]);
    case
}

/// A crack in a polygon. For Laplace it also turns a uniform flow aside, which is singular at its ends.
fn crack(random: &mut Random, k: Complex64) -> Case {
    let (half, corners) = (random.power_of_ten(-2.0, -0.8), corners(random));
    let (smooth, is_laplace) = (radiator(k, corners[2] * 1.5), k == Complex64::ZERO);
    let mut case = Case::new(vec![Region::at(c(0.0, 0.1)).wavenumber(k)], smooth);
    enclose(&mut case, random, &corners, k, 0.1);
    let condition = if is_laplace { Neumann } else { wall(random, k) };
    case.side(random, [c(-half, 0.0), c(half, 0.0)], condition, 0.5);
    if is_laplace {
        case.points.retain(|z| z.im.abs() > 1e-12);
        case.field = Box::new(move |z| {
            let root = (z - half).sqrt() * (z + half).sqrt();
            let flow = [root.im, (z / root).im, (z / root).re];
            let whole = [0, 1, 2].map(|part| smooth(z)[part] + flow[part]);
            [
                whole,
                if z.im == 0.0 && z.re.abs() <= half {
                    smooth(z)
                } else {
                    whole
                },
            ]
        });
    }
    case
}

/// A long strip with insulated sides, which magnifies every error.
fn strip(random: &mut Random, k: Complex64) -> Case {
    let (width, shear) = (random.power_of_ten(-2.5, -0.5), random.within(-2.0, 2.0));
    let mut case = Case::new(
        vec![Region::at(c(0.0, 0.5 * width)).wavenumber(k)],
        radiator(k, c(0.3, 0.5)),
    );
    let corners = [
        c(-1.0 + shear * width, width),
        c(-1.0, 0.0),
        c(1.0, 0.0),
        c(1.0, width),
    ];
    for (j, condition) in [Dirichlet, Neumann, wall(random, k), Neumann]
        .into_iter()
        .enumerate()
    {
        case.side(
            random,
            [corners[j], corners[(j + 1) % 4]],
            condition,
            0.1 * width,
        );
    }
    case
}

/// Whether it converged, and its error over its tolerance and over its estimate.
fn run(seed: u64, family: Family, has_waves: bool) -> (bool, f64, f64) {
    let random = &mut Random(seed);
    let loss = if random.chance(0.6) {
        0.0
    } else {
        random.within(0.0, 1.5)
    };
    let k = Complex64::from_polar(random.power_of_ten(-1.0, 1.1), loss) * f64::from(has_waves);
    let Case {
        edges,
        conditions,
        regions,
        field,
        points,
    } = family(random, k);
    let tolerance = random.power_of_ten(if is_full_campaign() { -11.0 } else { -8.0 }, -3.0);
    let mut size = points
        .iter()
        .map(|&z| field(z)[0][0].norm())
        .fold(0.0, f64::max);
    let data = |edge: usize, _, z: Complex64, normal: Complex64| {
        let [whole, [u, ux, uy]] = field(z);
        size = size.max(whole[0].norm());
        match conditions[edge] {
            Some(Dirichlet) => u,
            Some(Neumann) => ux * normal.re + uy * normal.im,
            Some(Robin(alpha)) => ux * normal.re + uy * normal.im + alpha * u,
            _ => Complex64::ZERO,
        }
    };
    let boundary = Boundary::from_edges(edges, &regions, &Options::default().rel_tol(tolerance));
    let outcome =
        match boundary.and_then(|mut boundary| boundary.solve_load(Load::default().data(data))) {
            Ok(outcome) => outcome,
            // The line between two materials may cut a further piece off the polygon.
            Err(error) if error.to_string().contains("one side only") => {
                return run(seed + (1 << 40), family, has_waves);
            }
            Err(error) => panic!("seed {seed}: {error}"),
        };
    if let Some(reason) = outcome.shortfall() {
        println!("seed {seed}: {reason}");
    }
    let (converged, solution) = (outcome.shortfall().is_none(), outcome.best());
    let errors = solution
        .at(&points)
        .unwrap()
        .into_iter()
        .zip(&points)
        .map(|(u, &z)| (u - field(z)[0][0]).norm());
    let error = errors.fold(0.0, |most: f64, error| most.max(error.min(f64::INFINITY)));
    (
        converged,
        error / (tolerance * size),
        error / solution.error().max(1e-12 * size),
    )
}

#[test]
fn no_success_is_wrong() {
    let each = if is_full_campaign() { 40 } else { 2 };
    let mut wrong = Vec::new();
    for (number, (name, family)) in FAMILIES.into_iter().enumerate() {
        let (mut successes, mut worst) = (0, [0.0_f64; 2]);
        for index in 0..each {
            let seed = seed_offset() + (FAMILIES.len() * index + number) as u64;
            let (converged, of_tolerance, of_estimate) = run(seed, family, index % 2 == 1);
            let of_tolerance = if converged { of_tolerance } else { 0.0 };
            if !(of_tolerance <= 2.0 && of_estimate <= 10.0) {
                wrong.push(format!(
                    "{name}, seed {seed}: {of_tolerance}, {of_estimate}"
                ));
            }
            successes += usize::from(converged);
            worst = [worst[0].max(of_tolerance), worst[1].max(of_estimate)];
        }
        println!(
            "{name}: {successes} of {each} converged; error at most {:.2} of the tolerance in those, and {:.2} of the estimate in all",
            worst[0], worst[1]
        );
        assert!(2 * successes >= each);
    }
    assert!(wrong.is_empty(), "{wrong:#?}");
}
