//! A solved problem, in the caller's coordinates and units.

use super::adapt::Adapted;
use super::faces::Spot;
use super::setting::Setting;
use super::system::Fit;
use super::tracing::Door;
use crate::Complex64;
use crate::boundary::geometry::edge::Side;
use crate::boundary::geometry::locate::Place;
use crate::boundary::geometry::rule::ORDER;
use crate::boundary::potential::layers::{Outputs, Targets};
use crate::common::error::{Result, fail, require};
use crate::common::{check, memory};
use crate::numerics::linear::matrix::Pace;
use crate::numerics::multipole::cylinder::green::LOG_FACTOR;
use crate::numerics::parallel;
use std::f64::consts::{FRAC_PI_4, PI, TAU};
use std::ops::Range;

/// The most radians of phase between the curves and a point. Rounding of a distance spoils more.
const MAX_PHASE: f64 = 1e11;
/// What stands where there is no field.
const NOTHING: Complex64 = Complex64::new(f64::NAN, f64::NAN);

/// The total field of a load, in every region that holds one.
///
/// Its density σ is ε ∂u/∂n, summed over an edge's faces. On curves with one field on both sides,
/// u(z) = ∫ G(|z − w|) σ(w) |dw| + c. For Laplace G(r) = −ln(r) / 2π and σ totals zero. For
/// Helmholtz G(r) = (i/4) H₀(k r) and c = 0.
#[derive(Debug)]
pub struct Solution {
    found: Adapted,
    threads: usize,
}

/// The values on one face of an edge.
#[derive(Debug, Clone, PartialEq)]
#[non_exhaustive]
pub struct Trace {
    /// The field.
    pub u: Vec<Complex64>,
    /// Its derivative along the normal that points out of the field, into the edge.
    pub dudn: Vec<Complex64>,
}

impl Solution {
    pub(super) fn new(found: Adapted, threads: usize) -> Self {
        Self { found, threads }
    }

    fn fit(&self) -> &Fit {
        &self.found.fit
    }

    fn setting(&self) -> &Setting {
        &self.fit().equations.setting
    }

    fn pace(&self) -> Pace<'static> {
        Pace {
            threads: self.threads,
            ..Pace::ALONE
        }
    }

    /// The field at any points, however close to an edge or on it. It is NaN in a region that holds
    /// no field, and at a point source.
    ///
    /// # Errors
    ///
    /// As for [`evaluate`](Self::evaluate).
    pub fn at(&self, z: &[Complex64]) -> Result<Vec<Complex64>> {
        let mut u = memory::filled("u", z.len(), Complex64::ZERO)?;
        self.evaluate(z, &mut u, None, None)?;
        Ok(u)
    }

    /// Sets `u` to the field at the points `z`, and `ux` and `uy` to its derivatives in x and in y.
    ///
    /// On an edge, these are of the left face if that has a field, and otherwise of the right. On a
    /// curve of [`Boundary::laplace`](super::solver::Boundary::laplace) or `helmholtz`, the gradient
    /// is that of one side or the other; [`trace`](Self::trace) takes the side.
    ///
    /// # Errors
    ///
    /// The slices differ in length, a point is not finite, or one is over 1e11 radians of phase away.
    pub fn evaluate(
        &self,
        z: &[Complex64],
        u: &mut [Complex64],
        ux: Option<&mut [Complex64]>,
        uy: Option<&mut [Complex64]>,
    ) -> Result<()> {
        let spare = || memory::filled("the other derivative", z.len(), Complex64::ZERO);
        match (ux, uy) {
            (None, None) => self.fill(z, u, None),
            (Some(ux), Some(uy)) => self.fill(z, u, Some([ux, uy])),
            (Some(ux), None) => self.fill(z, u, Some([ux, &mut spare()?])),
            (None, Some(uy)) => self.fill(z, u, Some([&mut spare()?, uy])),
        }
    }

    fn fill(
        &self,
        z: &[Complex64],
        u: &mut [Complex64],
        gradient: Option<[&mut [Complex64]; 2]>,
    ) -> Result<()> {
        check::same_length("u", u.len(), z.len())?;
        for (name, slopes) in ["ux", "uy"].into_iter().zip(gradient.iter().flatten()) {
            check::same_length(name, slopes.len(), z.len())?;
        }
        check::all_finite("z", z)?;
        let (setting, fields) = (self.setting(), &self.fit().fields);
        let high = memory::collected("the points", z.iter().map(|&z| setting.inward(z)))?;
        if let Some(outer) = setting.outer.filter(|_| !setting.is_laplace()) {
            let farthest = MAX_PHASE / setting.domains[outer].green.wavenumber().norm();
            if let Some(j) = high.iter().position(|z| z.l1_norm() > farthest) {
                fail!(
                    TooLarge,
                    "z[{j}] is more than {MAX_PHASE:e} radians of phase from the curves: use the far field"
                );
            }
        }
        let [ux, uy] = gradient.unwrap_or_default();
        let outputs = [&mut *u, &mut *ux, &mut *uy];
        if setting.door == Door::Curves && fields[0].layers.dipoles.is_empty() {
            fields[0].evaluate(Targets::anywhere(&high), outputs, self.pace())?;
        } else {
            self.fill_by_region(&high, outputs)?;
        }
        self.convert("u", u, 1.0)?;
        self.convert("ux", ux, setting.frame.scale.recip())?;
        self.convert("uy", uy, setting.frame.scale.recip())
    }

    fn fill_by_region(&self, z: &[Complex64], mut outputs: Outputs<'_>) -> Result<()> {
        const JOB: usize = 1 << 13;
        let (setting, gradient) = (self.setting(), !outputs[1].is_empty());
        let mut places = memory::filled("the regions", z.len(), Place::Region(0))?;
        parallel::for_each(
            self.threads,
            z.chunks(JOB).zip(places.chunks_mut(JOB)),
            |(z, places)| {
                z.iter()
                    .zip(places)
                    .for_each(|(&z, place)| *place = setting.place_in_field(z));
            },
        );
        let (mut members, mut spots) = (vec![Vec::new(); setting.domains.len() + 1], Vec::new());
        for (index, place) in places.into_iter().enumerate() {
            let list = match place {
                Place::Region(region) => setting.field_in(region),
                Place::Edge(base, x) => {
                    memory::extend_room("the points on edges", &mut spots, 1)?;
                    let side = usize::from(setting.bases[base].domains[0].is_none());
                    spots.push(Spot {
                        base,
                        t: setting.drawn[base].parameter(x),
                        side,
                        place: Some(z[index]),
                    });
                    Some(setting.domains.len())
                }
            };
            if let Some(list) = list {
                memory::extend_room("the regions", &mut members[list], 1)?;
                members[list].push(index);
            }
        }
        outputs.iter_mut().for_each(|output| output.fill(NOTHING));
        for (field, own) in self
            .fit()
            .fields
            .iter()
            .zip(&members)
            .filter(|(_, own)| !own.is_empty())
        {
            let points = memory::collected("the points", own.iter().map(|&index| z[index]))?;
            for (output, found) in outputs.iter_mut().zip(field.at(
                Targets::anywhere(&points),
                gradient,
                self.pace(),
            )?) {
                own.iter()
                    .zip(found)
                    .for_each(|(&index, value)| output[index] = value);
            }
        }
        let readings = self.fit().read(&spots, gradient, self.pace())?;
        for (&index, [u, _, ux, uy]) in members[setting.domains.len()].iter().zip(readings) {
            let wanted = outputs
                .iter_mut()
                .zip([u, ux, uy])
                .filter(|(output, _)| !output.is_empty());
            wanted.for_each(|(output, value)| output[index] = value);
        }
        Ok(())
    }

    /// u and ∂u/∂n on one face of edge number `edge`, at its parameters `t`. They are NaN on a
    /// stretch where that face has no field. At a vertex, ∂u/∂n has no meaning.
    ///
    /// ```
    /// use oscquad::boundary::{Boundary, Condition, Curve, Edge, Load, Region, Side};
    /// use oscquad::{Complex64, Options};
    /// let rod = Edge::curve(Curve::closed(Complex64::cis), Condition::Neumann);
    /// let mut boundary = Boundary::from_edges([rod], &[Region::unbounded()], &Options::default())?;
    /// let flow = boundary.solve_load(Load::default().incident(1.0, 0.0))?.converged()?;
    /// assert!((flow.trace(0, Side::Right, &[0.0])?.u[0] - 2.0).norm() < 1e-10);
    /// # Ok::<(), oscquad::Error>(())
    /// ```
    ///
    /// # Errors
    ///
    /// There is no such edge, a parameter is outside its range, or that side has no field anywhere.
    pub fn trace(&self, edge: usize, side: Side, t: &[f64]) -> Result<Trace> {
        let (setting, bases) = (self.setting(), self.bases_of("edge", edge)?);
        self.check_parameters(edge, t, true)?;
        let spot = |base: usize, t: f64| {
            let spot = self.on_twin(Spot {
                base,
                t,
                side: usize::from(side == Side::Right),
                place: None,
            });
            setting.bases[spot.base].domains[spot.side].map(|_| spot)
        };
        require!(
            bases
                .clone()
                .any(|base| spot(base, setting.drawn[base].parameter(0.0)).is_some()),
            "edge = {edge} has no field on that side, its {}",
            if side == Side::Left { "left" } else { "right" }
        );
        let spots = t.iter().map(|&t| {
            self.bases_at(bases.clone(), t)
                .find_map(|base| spot(base, t))
        });
        let spots = memory::collected("the places", spots)?;
        let mut known = memory::reserved("the places", t.len())?;
        known.extend(spots.iter().flatten());
        let mut readings = self.fit().read(&known, true, self.pace())?.into_iter();
        let mut trace = Trace {
            u: memory::filled("u", t.len(), NOTHING)?,
            dudn: memory::filled("dudn", t.len(), NOTHING)?,
        };
        for (j, reading) in (0..t.len())
            .filter(|&j| spots[j].is_some())
            .zip(&mut readings)
        {
            (trace.u[j], trace.dudn[j]) = (reading[0], reading[1]);
        }
        self.convert("u", &mut trace.u, 1.0)?;
        self.convert("dudn", &mut trace.dudn, setting.frame.scale.recip())?;
        Ok(trace)
    }

    /// The same place, on the panel that replaces this one where edges overlap.
    fn on_twin(&self, spot: Spot) -> Spot {
        let setting = self.setting();
        let Some(base) = setting.bases[spot.base].twin else {
            return spot;
        };
        let (own, twin) = (&setting.drawn[spot.base], &setting.drawn[base]);
        let (before, after) = own.fractions(spot.t);
        let x = twin
            .holds(
                own.points_at(&[(before - after).clamp(-1.0, 1.0)])[0],
                f64::INFINITY,
            )
            .unwrap_or(0.0);
        let is_reversed = own.span.ends[0] != twin.span.ends[0];
        Spot {
            base,
            t: twin.parameter(x),
            side: spot.side ^ usize::from(is_reversed),
            place: None,
        }
    }

    /// An estimate of the largest error of the field, anywhere in the plane.
    pub fn error(&self) -> f64 {
        self.found.error()
    }

    /// The number of unknowns on the edges.
    pub fn unknowns(&self) -> usize {
        self.fit().equations.unknowns()
    }

    /// The Krylov iterations taken, on all meshes. Equations that are factorised take none.
    pub fn iterations(&self) -> usize {
        self.found.iterations
    }

    /// The limit of the field at infinity, less the incident field and the logarithm of any net
    /// charge. It is 0 for Helmholtz, and NaN if the unbounded region holds no field.
    pub fn at_infinity(&self) -> Complex64 {
        let setting = self.setting();
        let Some(outer) = setting.outer else {
            return NOTHING;
        };
        let field = &self.fit().fields[outer];
        let mut limit = field.constant;
        if setting
            .totals
            .gauges
            .get(outer)
            .is_some_and(Option::is_some)
        {
            let charge = field.layers.charges.iter().sum::<Complex64>() + field.free.total_charge();
            limit -= charge * (LOG_FACTOR * setting.frame.scale.ln());
        }
        limit * self.found.unit
    }

    /// The density σ, per unit length, at the parameters `t` of curve or edge number `curve`.
    ///
    /// # Errors
    ///
    /// There is no such curve, or a t is not strictly between −1 and 1 on an arc, or from 0 to 2π
    /// on a closed curve.
    pub fn density(&self, curve: usize, t: &[f64]) -> Result<Vec<Complex64>> {
        let bases = self.bases_of("curve", curve)?;
        self.check_parameters(curve, t, false)?;
        let density = |&t: &f64| {
            let base = self
                .bases_at(bases.clone(), t)
                .find(|&base| self.setting().bases[base].is_active);
            base.map_or(Complex64::ZERO, |base| self.fit().density(base, t))
        };
        let mut densities = memory::collected("density", t.iter().map(density))?;
        self.convert(
            "density",
            &mut densities,
            self.setting().frame.scale.recip(),
        )?;
        Ok(densities)
    }

    /// The integral of σ over curve or edge number `curve`: its charge, or the current into it.
    ///
    /// # Errors
    ///
    /// There is no such curve, or it touches a Dirichlet edge with another value, which makes the
    /// charge infinite.
    pub fn charge(&self, curve: usize) -> Result<Complex64> {
        let panels = self.fit().panels_in(self.bases_of("curve", curve)?);
        if let Some(&(_, base, end)) = self
            .found
            .jumps
            .unbounded
            .iter()
            .find(|jump| jump.0 == curve)
        {
            fail!(
                Divergent,
                "the charge is infinite where u jumps from one edge to another, on {}: leave a gap",
                self.setting().describe(base, [-1.0, 1.0][end])
            );
        }
        let mut total = [panels.flat_map(|index| self.fit().charges(index)).sum()];
        self.convert("charge", &mut total, 1.0)?;
        Ok(total[0])
    }

    /// What rounding leaves in a curve's charge. Where ε is huge, u is all but constant, and ε
    /// magnifies the rounding of its slope.
    pub(super) fn charge_rounding(&self, curve: usize) -> Result<f64> {
        /// A layered coax loses up to 18 of these, at contrasts from 1e5 to 1e13.
        const ULPS: f64 = 40.0;
        let panels = self.fit().panels_in(self.bases_of("curve", curve)?);
        let epsilon = panels.fold(0.0, |most, index| {
            self.fit().epsilon_beside(index).max(most)
        });
        Ok(ULPS * f64::EPSILON * epsilon * self.found.unit)
    }

    /// The integral of |σ| over a curve.
    pub(super) fn gross_charge(&self, curve: usize) -> Result<f64> {
        let panels = self.fit().panels_in(self.bases_of("curve", curve)?);
        Ok(panels
            .flat_map(|index| self.fit().charges(index))
            .map(Complex64::norm)
            .sum::<f64>()
            * self.found.unit)
    }

    /// The limits of σ √r at the ends t = −1 and t = 1 of an arc, with r the distance from the end.
    ///
    /// # Errors
    ///
    /// There is no such arc, or an end is at a junction where σ is more singular than that.
    pub fn end_coefficients(&self, curve: usize) -> Result<[Complex64; 2]> {
        let (setting, bases) = (self.setting(), self.bases_of("curve", curve)?);
        require!(
            !setting.outlines[curve].closed,
            "curve = {curve} is closed, and has no ends"
        );
        let mut limits = [Complex64::ZERO; 2];
        for (end, base) in [bases.clone().next(), bases.last()].into_iter().enumerate() {
            let Some(base) = base.filter(|&base| setting.bases[base].is_active) else {
                continue;
            };
            match self.fit().end_coefficient(base, end) {
                Some(limit) if !self.found.jumps.is_at(setting.bases[base].junctions[end]) => {
                    limits[end] = limit
                }
                _ => fail!(
                    Divergent,
                    "the density grows faster than 1 / sqrt(r) on {}",
                    setting.describe(base, [-1.0, 1.0][end])
                ),
            }
        }
        self.convert(
            "coefficients",
            &mut limits,
            setting.frame.scale.sqrt().recip(),
        )?;
        Ok(limits)
    }

    /// The far field F of a Helmholtz solution: less the incident field, u(r e^iθ) ≈ F(θ) e^ikr / √r.
    ///
    /// # Errors
    ///
    /// The solution is of Laplace's equation or has no unbounded region, or an angle is not finite.
    pub fn far_field(&self, angles: &[f64]) -> Result<Vec<Complex64>> {
        // Terms in a job: some hundreds of microseconds.
        const JOB: usize = 1 << 14;
        let setting = self.setting();
        require!(
            !setting.is_laplace(),
            "solution is one of Laplace's equation, which has no far field"
        );
        let Some(field) = setting.outer.map(|outer| &self.fit().fields[outer]) else {
            fail!(
                InvalidArgument,
                "solution has no far field: the unbounded region is not among its regions"
            );
        };
        check::all_finite("angles", angles)?;
        let (frame, layers, k) = (
            setting.frame,
            &field.layers,
            field.layers.mesh.green.wavenumber(),
        );
        let factor =
            Complex64::cis(FRAC_PI_4) / (8.0 * PI * Complex64::new(k.re, k.im.abs())).sqrt();
        let mut values = memory::filled("values", angles.len(), Complex64::ZERO)?;
        let (size, nodes) = (JOB.div_ceil(layers.charges.len()), layers.mesh.nodes());
        let jobs = angles.chunks(size).zip(values.chunks_mut(size));
        parallel::for_each(self.threads, jobs, |(angles, values)| {
            for (&angle, value) in angles.iter().zip(values) {
                let (back, rate) = (Complex64::cis(-angle), -Complex64::I * k);
                let wave = |z: Complex64| (rate * (z * back).re).exp();
                let strength = |j: usize| {
                    let turned = |mu| {
                        mu * rate * -(layers.mesh.panels[j / ORDER].steps[j % ORDER] * back).im
                    };
                    layers.charges[j] + layers.dipoles.get(j).map_or(Complex64::ZERO, turned)
                };
                let terms = nodes
                    .iter()
                    .enumerate()
                    .map(|(j, &z)| (z, strength(j)))
                    .chain(field.free.sources.iter().copied());
                *value = factor
                    * terms.map(|(z, q)| q * wave(z)).sum::<Complex64>()
                    * wave(frame.origin / frame.scale);
            }
        });
        check::all_finite("values", &values)?;
        self.convert("values", &mut values, frame.scale.sqrt())?;
        Ok(values)
    }

    /// The drawn panels of a curve. `name` is what the caller's argument is called.
    fn bases_of(&self, name: &str, curve: usize) -> Result<Range<usize>> {
        let Setting {
            outlines,
            drawn,
            door,
            ..
        } = self.setting();
        require!(
            curve < outlines.len(),
            "{name} = {curve} must be less than the number of {}, {}",
            door.noun(),
            outlines.len()
        );
        let first = |curve: usize| drawn.partition_point(|panel| panel.span.curve < curve);
        Ok(first(curve)..first(curve + 1))
    }

    /// Those of them that hold t: one, or two at a vertex.
    fn bases_at(&self, bases: Range<usize>, t: f64) -> impl Iterator<Item = usize> {
        let drawn = &self.setting().drawn;
        let before = drawn[bases.clone()].partition_point(|panel| panel.span.t[1] < t);
        let first = bases.start + before.min(bases.len().saturating_sub(1));
        (first..bases.end)
            .take(2)
            .filter(move |&base| base == first || drawn[base].span.t[0] <= t)
    }

    fn check_parameters(&self, curve: usize, t: &[f64], with_ends: bool) -> Result<()> {
        check::all_finite("t", t)?;
        let (is_inside, range): (fn(f64) -> bool, _) = match self.setting().outlines[curve].closed {
            true => (|t| (0.0..=TAU).contains(&t), "from 0 to 2 pi"),
            false if with_ends => (|t| t.abs() <= 1.0, "from -1 to 1"),
            false => (
                |t| t.abs() < 1.0,
                "strictly between -1 and 1, where the density is finite",
            ),
        };
        match t.iter().position(|&t| !is_inside(t)) {
            Some(j) => fail!(InvalidArgument, "t[{j}] = {:?} must lie {range}", t[j]),
            None => Ok(()),
        }
    }

    /// Brings results to the caller's units, given the factor that the frame's scale makes.
    fn convert(&self, name: &str, values: &mut [Complex64], factor: f64) -> Result<()> {
        if factor == 1.0 && self.found.unit == 1.0 {
            return Ok(());
        }
        for (j, value) in values
            .iter_mut()
            .enumerate()
            .filter(|(_, value)| value.is_finite())
        {
            *value = *value * factor * self.found.unit;
            if !value.is_finite() {
                fail!(NotFinite, "{name}[{j}] overflows");
            }
        }
        Ok(())
    }
}
