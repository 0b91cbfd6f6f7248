//! Numerical steepest descent (Huybrechs, Kuijlaars and Lejon, "A numerical method for oscillatory
//! integrals with coalescing saddle points", 2019).
//!
//! The range is deformed into paths on which exp(iωg) decays without oscillating. A path from an
//! end takes a Gauss-Laguerre rule and one through a saddle a Gauss-Hermite rule (section 2.1). A
//! pair of saddles takes the uniform rule (sections 2.3 and 7).

use super::descent_map::{Map, NormalForm, Phase, Point};
use super::saddle_search::check_saddles;
use super::uniform_saddle;
use crate::common::check;
use crate::common::error::{Result, require};
use crate::numerics::polynomials::gauss_rules::Recurrence;
use crate::numerics::polynomials::interval::Interval;
use crate::numerics::simd::trig::cis_product;
use crate::{Complex64, ComplexFunction, ComplexRule, Kernel};

const MAX_POINTS: usize = 64;

/// Higher derivatives of g at a saddle are estimated from g′ at this share of the range away.
/// They only start the continuation of a path.
const PROBE: f64 = 1e-5;

/// The most that ωg may change, to first order, across the width of a saddle. Its square is the
/// error in the saddle's phase.
const MAX_TILT: f64 = 1e-6;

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

/// `seen` holds the saddles of the other paths.
fn saddle_map(
    phase: &mut Phase,
    form: NormalForm,
    start: Point,
    seen: &[Complex64],
) -> Result<Map> {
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
    // Two numbers that pass that test for one zero are no further apart than this.
    let same = 2.0 * MAX_TILT * start.slope.norm();
    require!(
        seen.iter().all(|other| (other - start.z).norm() > same),
        "saddles holds {re:?}{im:+?}i twice"
    );
    Ok(map)
}

fn single_saddle(
    phase: &mut Phase,
    (z, seen): (Complex64, &[Complex64]),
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
        seen,
    )?;
    require!(
        phase.omega * map.level.im >= -MAX_TILT,
        "saddles holds {:?}{:+?}i, where |exp(i |omega| g)| > 1, so no path crosses it: list its \
         conjugate alone",
        z.re,
        z.im
    );
    mapped(phase, &map, hermite, 1.0)
}

/// Chester, Friedman and Ursell's map to ± (t³/3 − δt), which takes the saddles to ∓√δ.
fn saddle_pair(
    phase: &mut Phase,
    (mut pair, seen): ([Complex64; 2], &[Complex64]),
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
    let mut cubic = |saddle: Complex64, side: f64| {
        let z = saddle + side * Complex64::new(probe, probe);
        phase
            .slope(z)
            .map(|slope| slope.fdiv((z - pair[0]) * (z - pair[1])))
    };
    let cubics = [cubic(pair[0], 1.0)?, cubic(pair[1], 1.0)?];
    // At a simple zero that is listed twice, cubic has a pole.
    require!(
        cubic(pair[0], -1.0)?.fdiv(cubics[0]).re > 0.0,
        "saddles holds {:?}{:+?}i twice, but it is not a double zero of dg",
        pair[0].re,
        pair[0].im
    );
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
            seen,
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
///
/// ```
/// use oscquad::{Complex64, Kernel};
/// use oscquad::phase::methods::{SaddleFormula::Hermite, steepest_descent_rule};
/// // The integral of cos(100 x²) over [−1, 1], which has a saddle at 0.
/// let (g, dg, saddles) = (|z: Complex64| z * z, |z: Complex64| 2.0 * z, [Complex64::ZERO]);
/// let rule = steepest_descent_rule(g, dg, -1.0, 1.0, 100.0, Kernel::Cos, &saddles, Hermite, 6)?;
/// assert!((rule.integrate(|_: Complex64| 1.0)?.value.re - 0.120_225_036_962_688_9).abs() < 1e-12);
/// # Ok::<(), oscquad::Error>(())
/// ```
///
/// # Errors
///
/// - [`InvalidArgument`](crate::Error::InvalidArgument) if an argument is outside its range, an end
///   is a stationary point, or `saddles` leaves one out, repeats one or holds a point that is none.
/// - [`TooLarge`](crate::Error::TooLarge) if `points` or the number of saddles is past its limit.
/// - [`NotFinite`](crate::Error::NotFinite) if a saddle, or a value of g or `dg`, is NaN or infinite.
/// - [`Singular`](crate::Error::Singular) if a path cannot be followed.
/// - Any error that g or `dg` returns.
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
        for (j, &saddle) in saddles.iter().enumerate() {
            rule.extend(single_saddle(
                &mut phase,
                (saddle, &saddles[..j]),
                probe,
                &hermite,
            )?);
        }
    } else {
        let (pairs, rest) = saddles.as_chunks();
        require!(
            rest.is_empty(),
            "the uniform rule needs an even number of saddles"
        );
        for (j, &pair) in pairs.iter().enumerate() {
            rule.extend(saddle_pair(
                &mut phase,
                (pair, &saddles[..2 * j]),
                probe,
                2 * points,
            )?);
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
///
/// The rule is asymptotic, and needs a high frequency: |ω| (1 − c)² should be over about 20.
///
/// ```
/// use oscquad::{Complex64, Kernel};
/// use oscquad::phase::methods::cubic_phase_rule;
/// // With f = g′ the integral is 2 sin(ω g(1)) / ω.
/// let (omega, c) = (300.0, 0.01);
/// let integral = cubic_phase_rule(omega, Kernel::Cos, c, 6)?.integrate(|z: Complex64| z * z - c)?;
/// assert!((integral.value.re - 2.0 * (omega * (1.0 / 3.0 - c)).sin() / omega).abs() < 1e-13);
/// # Ok::<(), oscquad::Error>(())
/// ```
///
/// # Errors
///
/// - [`InvalidArgument`](crate::Error::InvalidArgument) if an argument is outside its range, or
///   `points` is odd.
/// - [`TooLarge`](crate::Error::TooLarge) if `points` or c ω^(2/3) is past its limit.
/// - [`Singular`](crate::Error::Singular) if a path from an end cannot be followed.
pub fn cubic_phase_rule(omega: f64, kernel: Kernel, c: f64, points: usize) -> Result<ComplexRule> {
    require!(
        c.is_finite() && c < 1.0,
        "c = {c:?} must be finite and less than 1"
    );
    check::count("points", points, 2, uniform_saddle::MAX_POINTS)?;
    require!(points.is_multiple_of(2), "points = {points} must be even");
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
