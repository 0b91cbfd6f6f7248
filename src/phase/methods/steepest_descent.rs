//! Numerical steepest descent (Huybrechs, Kuijlaars and Lejon, "A numerical method for oscillatory
//! integrals with coalescing saddle points", 2019).
//!
//! The range is deformed into paths on which exp(iωg) decays without oscillating. A path from an
//! end takes a Gauss-Laguerre rule and one through a saddle a Gauss-Hermite rule (section 2.1). A
//! pair of saddles takes the uniform rule (sections 2.3 and 7).

use super::descent_map::{Map, NormalForm, Phase, Point};
use super::uniform_saddle;
use crate::common::error::{Result, require};
use crate::common::{check, function::complex_values};
use crate::numerics::polynomials::gauss_rules::Recurrence;
use crate::numerics::polynomials::interval::Interval;
use crate::numerics::simd::trig::cis_product;
use crate::{Complex64, ComplexFunction, ComplexRule, Kernel};

const MAX_POINTS: usize = 64;
const MAX_SADDLES: usize = 1024;

/// Higher derivatives of g at a saddle are estimated from g′ at this share of the range away.
/// They only start the continuation of a path.
const PROBE: f64 = 1e-5;

/// The most that ωg may change, to first order, across the width of a saddle. Its square is the
/// error in the saddle's phase.
const MAX_TILT: f64 = 1e-6;

/// Points at which the range is searched for stationary points that the caller has left out.
const SEARCH_POINTS: usize = 128;

/// Under this |δ| two saddles count as one in estimating the slope of their map.
const MERGED: f64 = 0.01;

/// Nodes, each with its weight.
type Points = Vec<(Complex64, Complex64)>;

/// How steepest descent treats the saddle points.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
#[non_exhaustive]
pub enum SaddleFormula {
    /// Each by itself, with a Gauss-Hermite rule. This fails as two saddles approach each other.
    Hermite,
    /// In pairs, first with second and so on, with the uniform rule. The two of a pair are both
    /// real or are conjugates, and may coincide.
    Uniform,
}

/// exp(iωg) for a complex g.
fn wave(omega: f64, g: Complex64) -> Complex64 {
    cis_product(omega, g.re) * (-omega * g.im).exp()
}

fn mapped(phase: &mut Phase, map: &Map, rule: &(Vec<f64>, Vec<f64>), sign: f64) -> Result<Points> {
    let factor = sign * wave(phase.omega, map.level);
    let place = |(&t, w): (&f64, &f64)| {
        map.at(phase, t.into())
            .map(|at| (at.z, factor * at.slope * w))
    };
    rule.0.iter().zip(&rule.1).map(place).collect()
}

/// The paths from a and from b.
fn ends(phase: &mut Phase, range: Interval, points: usize) -> Result<Points> {
    let laguerre = Recurrence::laguerre(points, 1.0).gauss();
    let mut rule = Vec::new();
    for (name, end, sign) in [("a", range.a, 1.0), ("b", range.b, -1.0)] {
        let (t, z) = (Complex64::ZERO, Complex64::from(end));
        let slope = Complex64::I.fdiv(phase.slope(z)?);
        require!(
            slope.is_finite(),
            "{name} = {end:?} must not be a stationary point of g"
        );
        let map = Map {
            form: NormalForm::End,
            start: Point { t, z, slope },
            level: phase.value(z)?,
        };
        rule.extend(mapped(phase, &map, &laguerre, sign)?);
    }
    Ok(rule)
}

fn saddle_map(phase: &mut Phase, form: NormalForm, start: Point) -> Result<Map> {
    let map = Map {
        form,
        start,
        level: phase.value(start.z)?,
    };
    let tilt = (phase.slope(start.z)? * start.slope).norm() * map.width();
    let Complex64 { re, im } = start.z;
    require!(
        tilt <= MAX_TILT,
        "saddles holds {re:?}{im:+?}i, which is not a zero of dg, or is a multiple one"
    );
    Ok(map)
}

fn single_saddle(
    phase: &mut Phase,
    z: Complex64,
    probe: f64,
    hermite: &(Vec<f64>, Vec<f64>),
) -> Result<Points> {
    let curvature = (phase.slope(z + probe)? - phase.slope(z - probe)?) / (2.0 * probe);
    // The principal root crosses the saddle from left to right.
    let slope = Complex64::new(0.0, 2.0).fdiv(curvature).sqrt();
    let map = saddle_map(
        phase,
        NormalForm::Saddle,
        Point {
            t: Complex64::ZERO,
            z,
            slope,
        },
    )?;
    mapped(phase, &map, hermite, 1.0)
}

/// Chester, Friedman and Ursell's map to ± (t³/3 − δt), which takes the saddles to ∓√δ.
fn saddle_pair(
    phase: &mut Phase,
    mut pair: [Complex64; 2],
    probe: f64,
    n: usize,
) -> Result<Points> {
    let gap = pair[1] - pair[0];
    if gap.re + gap.im < 0.0 {
        pair.reverse();
    }
    let is_real = gap.re.abs() >= gap.im.abs();
    let stray = if is_real {
        pair[0].im.abs() + pair[1].im.abs()
    } else {
        (pair[0] - pair[1].conj()).norm()
    };
    require!(
        stray <= PROBE * probe,
        "each pair in saddles must be real or conjugate"
    );
    let levels = [phase.value(pair[0])?, phase.value(pair[1])?];
    let size = (0.75 * phase.omega * (levels[1] - levels[0]).norm()).cbrt();
    let (delta, root) = if is_real {
        (size * size, size.into())
    } else {
        (-size * size, Complex64::I * size)
    };

    // ωg′(z) = cubic(z) (z − z1) (z − z2), where cubic varies slowly.
    let mut cubic = |saddle: Complex64| {
        let z = saddle + Complex64::new(probe, probe);
        phase
            .slope(z)
            .map(|slope| slope.fdiv((z - pair[0]) * (z - pair[1])))
    };
    let cubics = [cubic(pair[0])?, cubic(pair[1])?];
    let sign = (cubics[0] + cubics[1]).re.signum();
    let mut map = |j: usize, t: Complex64| {
        let slope = if delta.abs() < MERGED {
            (sign * cubics[j]).finv().cbrt()
        } else {
            (2.0 * root)
                .fdiv(sign * cubics[j] * (pair[1] - pair[0]))
                .sqrt()
        };
        saddle_map(
            phase,
            NormalForm::Pair { sign },
            Point {
                t,
                z: pair[j],
                slope,
            },
        )
    };
    let maps = [map(0, -root)?, map(1, root)?];

    let factor =
        wave(0.5 * phase.omega, levels[0].re.into()) * wave(0.5 * phase.omega, levels[1].re.into());
    let place = |(t, w): (Complex64, Complex64)| {
        let (t, w) = if sign < 0.0 {
            (t.conj(), w.conj())
        } else {
            (t, w)
        };
        let nearer = usize::from((t - root).norm() < (t + root).norm());
        maps[nearer]
            .at(phase, t)
            .map(|at| (at.z, factor * at.slope * w))
    };
    let source = "delta, from omega and saddles,";
    uniform_saddle::nodes_and_weights(source, delta, n)?
        .into_iter()
        .map(place)
        .collect()
}

/// Refuses real saddles outside the range, and a range with more turns of g than listed saddles.
fn check_saddles(phase: &mut Phase, range: Interval, saddles: &[Complex64]) -> Result<()> {
    check::count("the length of saddles", saddles.len(), 0, MAX_SADDLES)?;
    check::all_finite("saddles", saddles)?;
    let is_inside = |z: &Complex64| range.a < z.re && z.re < range.b;
    require!(
        saddles.iter().all(|z| z.im != 0.0 || is_inside(z)),
        "real saddles must lie between a and b"
    );
    let point = |j: usize| range.at(2.0 * j as f64 / SEARCH_POINTS as f64 - 1.0).into();
    let mut slopes = complex_values(
        "dg",
        phase.dg,
        &(0..=SEARCH_POINTS).map(point).collect::<Vec<_>>(),
    )?;
    let largest = slopes
        .iter()
        .fold(0.0, |most, slope| slope.norm().max(most));
    require!(
        slopes
            .iter()
            .all(|slope| slope.im.abs() <= MAX_TILT * largest),
        "dg must be real between a and b"
    );
    slopes.retain(|slope| slope.re != 0.0);
    let turns = slopes
        .windows(2)
        .filter(|s| (s[0].re < 0.0) != (s[1].re < 0.0))
        .count();
    let listed = saddles.iter().filter(|z| is_inside(z)).count();
    require!(
        turns <= listed,
        "g has at least {turns} stationary points between a and b, but saddles holds {listed}"
    );
    Ok(())
}

/// The rule for this kernel, from the one for exp(i |ω| g). g is real on the real line, so the rule
/// for the opposite frequency is the mirror image.
fn with_kernel(rule: Points, omega: f64, kernel: Kernel) -> Result<ComplexRule> {
    let mirror: Points = rule.iter().map(|(z, w)| (z.conj(), w.conj())).collect();
    let (plus, minus) = if omega < 0.0 {
        (mirror, rule)
    } else {
        (rule, mirror)
    };
    let factor = match kernel {
        Kernel::Exp => return ComplexRule::new(plus, "omega and g"),
        Kernel::Cos => Complex64::new(0.5, 0.0),
        Kernel::Sin => Complex64::new(0.0, -0.5),
    };
    let plus = plus.into_iter().map(|(z, w)| (z, w * factor));
    let minus = minus.into_iter().map(|(z, w)| (z, w * factor.conj()));
    ComplexRule::new(plus.chain(minus).collect(), "omega and g")
}

/// The steepest-descent rule for the integral of f(x) K(`omega` g(x)) from `a` to `b` > a, where f
/// and g are analytic, g is real on the real line, and `dg` is its derivative.
///
/// `saddles` holds the zeros of g′ that the deformed path crosses: every one between a and b, and
/// any complex ones near enough to matter (for [`SaddleFormula::Hermite`], those at which
/// |exp(i |ω| g)| < 1). Each end and each saddle gets `points` nodes, at most 64, or 20 for
/// [`SaddleFormula::Uniform`]. The cosine and the sine need twice as many as the exponential.
///
/// The rule improves as |ω| grows. It is wrong if a singularity of f or g lies between the range
/// and the paths, and poor if a saddle is within a few oscillations of an end.
#[allow(clippy::too_many_arguments)]
pub fn steepest_descent_rule(
    mut g: impl ComplexFunction,
    mut dg: impl ComplexFunction,
    a: f64,
    b: f64,
    omega: f64,
    kernel: Kernel,
    saddles: &[Complex64],
    formula: SaddleFormula,
    points: usize,
) -> Result<ComplexRule> {
    let phase = Phase {
        g: &mut g,
        dg: &mut dg,
        omega: frequency(omega)?,
    };
    with_kernel(
        paths(phase, Interval::checked(a, b)?, saddles, formula, points)?,
        omega,
        kernel,
    )
}

fn frequency(omega: f64) -> Result<f64> {
    require!(
        omega.is_normal(),
        "omega = {omega:?} must be finite and not zero"
    );
    Ok(omega.abs())
}

fn paths(
    mut phase: Phase,
    range: Interval,
    saddles: &[Complex64],
    formula: SaddleFormula,
    points: usize,
) -> Result<Points> {
    let most = match formula {
        SaddleFormula::Hermite => MAX_POINTS,
        SaddleFormula::Uniform => uniform_saddle::MAX_POINTS / 2,
    };
    check::count("points", points, 1, most)?;
    check_saddles(&mut phase, range, saddles)?;
    let probe = PROBE * range.half_width();
    let mut rule = ends(&mut phase, range, points)?;
    if formula == SaddleFormula::Hermite {
        let hermite = Recurrence::hermite(points).gauss();
        for &saddle in saddles {
            rule.extend(single_saddle(&mut phase, saddle, probe, &hermite)?);
        }
    } else {
        let (pairs, rest) = saddles.as_chunks();
        require!(
            rest.is_empty(),
            "the uniform rule needs an even number of saddles"
        );
        for &pair in pairs {
            rule.extend(saddle_pair(&mut phase, pair, probe, 2 * points)?);
        }
    }
    Ok(rule)
}

/// The rule for the integral of f(x) K(`omega` (x³/3 − `c` x)) from −1 to 1, for analytic f. Its
/// accuracy is uniform in `c` as the saddles ±√c coalesce.
///
/// Each end gets `points` Gauss-Laguerre nodes, and the saddles together get as many of the uniform
/// rule; `points` is even and at most 40. The cosine and the sine need twice as many nodes as the
/// exponential. `c` is under 1, where the saddles meet the ends and the rule fails.
pub fn cubic_phase_rule(omega: f64, kernel: Kernel, c: f64, points: usize) -> Result<ComplexRule> {
    require!(
        c.is_finite() && c < 1.0,
        "c = {c:?} must be finite and less than 1"
    );
    uniform_saddle::check_points("points", points)?;
    let mut phase = Phase {
        g: &mut |z: Complex64| z * (z * z / 3.0 - c),
        dg: &mut |z: Complex64| z * z - c,
        omega: frequency(omega)?,
    };
    let scale = phase.omega.cbrt();
    let centre = uniform_saddle::nodes_and_weights("c omega^(2/3)", c * scale * scale, points)?;
    let mut rule = ends(&mut phase, Interval { a: -1.0, b: 1.0 }, points)?;
    rule.extend(centre.into_iter().map(|(t, w)| (t / scale, w / scale)));
    with_kernel(rule, omega, kernel)
}
