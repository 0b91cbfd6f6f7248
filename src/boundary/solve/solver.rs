//! The front door.

use super::adapt::Adapter;
use super::drive::Drive;
use super::setting::Setting;
use super::solution::Solution;
use super::tracing::Door;
use crate::boundary::geometry::curve::Curve;
use crate::boundary::geometry::edge::{Condition, Edge, Region};
use crate::boundary::mesh::data::{BoundaryData, sample_data};
use crate::boundary::mesh::load::Load;
use crate::common::error::{Result, require};
use crate::common::{check, memory};
use crate::{Batch, Complex64, Options, Outcome};
use std::f64::consts::TAU;

/// The charges on some conductors, with each at 1 in turn.
#[derive(Debug, Clone, PartialEq)]
#[non_exhaustive]
pub struct Capacitance {
    /// Of n conductors, `matrix[i * n + j]` is the charge on number i with number j at 1, and
    /// every other Dirichlet edge at 0.
    pub matrix: Vec<Complex64>,
    /// An estimate of the largest error of an entry.
    pub error: f64,
}

/// Walls and materials in the plane, on which Laplace's or Helmholtz's equation can be solved for
/// many loads. [`from_edges`](Self::from_edges) takes any drawing and conditions. For values given on
/// curves that do not touch, there is a shorter way:
///
/// ```
/// use oscquad::boundary::{Boundary, Curve};
/// use oscquad::{Complex64, Options};
/// let circle = Curve::closed(Complex64::cis);
/// let mut boundary = Boundary::laplace([circle], &Options::default())?;
/// let solution = boundary.solve(|_, _, z: Complex64| z.re)?.converged()?;
/// // The field is x inside, and x / r² outside.
/// let u = solution.at(&[Complex64::new(0.5, 0.2), Complex64::new(4.0, 0.0)])?;
/// assert!((u[0] - 0.5).norm() < 1e-10 && (u[1] - 0.25).norm() < 1e-10);
/// # Ok::<(), oscquad::Error>(())
/// ```
#[derive(Debug)]
pub struct Boundary(Adapter);

impl Boundary {
    /// For the `regions` that hold a field, among those into which the `edges` divide the plane.
    ///
    /// The options hold for all that is done with the boundary.
    ///
    /// ```
    /// use oscquad::boundary::{Boundary, Condition, Curve, Edge, Load, Region};
    /// use oscquad::{Complex64, Options};
    /// // In a rod of permittivity 3, a uniform field is halved.
    /// let rod = Edge::curve(Curve::closed(Complex64::cis), Condition::Interface);
    /// let regions = [Region::unbounded(), Region::at(0.0).epsilon(3.0)];
    /// let mut boundary = Boundary::from_edges([rod], &regions, &Options::default())?;
    /// let solution = boundary.solve_load(Load::default().incident(1.0, 0.0))?.converged()?;
    /// assert!((solution.at(&[Complex64::new(0.6, 0.1)])?[0] - 0.3).norm() < 1e-10);
    /// # Ok::<(), oscquad::Error>(())
    /// ```
    ///
    /// # Errors
    ///
    /// A region is named twice or by a point on an edge, an interface has a field on one side only,
    /// a stretch has two conditions, a floating edge touches a Dirichlet one, an edge is no curve,
    /// or the problem is past the limits on size.
    pub fn from_edges<'a>(
        edges: impl Into<Vec<Edge<'a>>>,
        regions: &[Region],
        options: &Options,
    ) -> Result<Self> {
        options.validate()?;
        Adapter::new(
            Setting::new(&mut edges.into(), regions, Door::Edges, options)?,
            options,
        )
        .map(Self)
    }

    /// For fields that are harmonic off the curves and bounded at infinity.
    ///
    /// The curves may not cross or touch. The options hold for all that is done with the boundary.
    ///
    /// # Errors
    ///
    /// A curve crosses or touches, jumps or is not closed, or the problem is past the limits on size.
    pub fn laplace<'a>(curves: impl Into<Vec<Curve<'a>>>, options: &Options) -> Result<Self> {
        Self::new(curves.into(), Complex64::ZERO, options)
    }

    /// For radiating fields with the wavenumber `k`, which is not 0 and has Im k ≥ 0.
    ///
    /// # Errors
    ///
    /// As for [`laplace`](Self::laplace), or `k` is not as stated.
    pub fn helmholtz<'a>(
        curves: impl Into<Vec<Curve<'a>>>,
        k: impl Into<Complex64>,
        options: &Options,
    ) -> Result<Self> {
        let k = k.into();
        require!(k != Complex64::ZERO, "k is 0: use Boundary::laplace");
        Self::new(curves.into(), k, options)
    }

    pub(crate) fn new(curves: Vec<Curve<'_>>, k: Complex64, options: &Options) -> Result<Self> {
        options.validate()?;
        check::finite("k.re", k.re)?;
        check::finite("k.im", k.im)?;
        require!(k.im >= 0.0, "k.im = {:?} must not be negative", k.im);
        let mut edges: Vec<_> = curves
            .into_iter()
            .map(|curve| Edge::curve(curve, Condition::Dirichlet))
            .collect();
        let plane = [Region::unbounded().wavenumber(k)];
        Adapter::new(
            Setting::new(&mut edges, &plane, Door::Curves, options)?,
            options,
        )
        .map(Self)
    }

    /// The number of curves or edges.
    pub(crate) fn edge_count(&self) -> usize {
        self.0.setting.outlines.len()
    }

    /// The field with these values on the curves or edges, the same on both faces.
    ///
    /// # Errors
    ///
    /// As for [`solve_load`](Self::solve_load).
    pub fn solve(&mut self, mut data: impl BoundaryData) -> Result<Outcome<Solution>> {
        let values =
            |curve: usize, t: &[f64], z: &[Complex64], _: &[Complex64], u: &mut [Complex64]| {
                sample_data(&mut data, curve, t, z).map(|values| u.copy_from_slice(&values))
            };
        self.solve_load(Load {
            is_faceless: true,
            ..Load::default().data(Batch(values))
        })
    }

    /// The total field of a load.
    ///
    /// The relative tolerance refers to the largest modulus, on the edges, of u or of the field that
    /// the incident wave and the sources would have alone. Where only ∂u/∂n is given, u has mean 0
    /// on those edges.
    ///
    /// ```
    /// use oscquad::boundary::{Boundary, Condition, Edge, Load, Region};
    /// use oscquad::{Complex64, Options};
    /// // A square with its lid at 1 and the rest at 0.
    /// let [a, b, c, d] = [(0., 1.), (0., 0.), (1., 0.), (1., 1.)].map(|(x, y)| Complex64::new(x, y));
    /// let edges = [vec![a, b, c, d], vec![d, a]].map(|points| Edge::polyline(points, Condition::Dirichlet));
    /// let centre = Complex64::new(0.5, 0.5);
    /// let mut boundary = Boundary::from_edges(edges, &[Region::at(centre)], &Options::default())?;
    /// let solution = boundary.solve_load(Load::default().constants([0.0, 1.0]))?.converged()?;
    /// assert!((solution.at(&[centre])?[0] - 0.25).norm() < 1e-10);
    /// # Ok::<(), oscquad::Error>(())
    /// ```
    ///
    /// # Errors
    ///
    /// A value is not finite, a source is on an edge or outside every region, the problem has no
    /// unique solution, a callback fails, or memory runs out.
    pub fn solve_load(&mut self, load: Load<'_>) -> Result<Outcome<Solution>> {
        let options = self.0.options.clone();
        self.solve_to(load, &options)
    }

    fn solve_to(&mut self, mut load: Load<'_>, options: &Options) -> Result<Outcome<Solution>> {
        let drive = Drive::new(&self.0.setting, &load)?;
        let found = self.0.solve(&mut load, drive, options)?;
        let shortfall = self.0.shortfall(&found, options.tolerance(found.size()));
        Ok(Outcome::new(
            Solution::new(found, options.threads),
            shortfall,
        ))
    }

    /// The capacitance matrix of some Dirichlet `edges`: or the conductance matrix, if ε is a
    /// conductivity. The relative tolerance refers to its largest entry.
    ///
    /// ```
    /// use oscquad::boundary::{Boundary, Curve};
    /// use oscquad::{Complex64, Options};
    /// let coax = [1.0, 2.0].map(|radius| Curve::closed(move |t| Complex64::from_polar(radius, t)));
    /// let found = Boundary::laplace(coax, &Options::default())?.capacitance(&[0])?.converged()?;
    /// assert!((found.matrix[0] - std::f64::consts::TAU / 2.0_f64.ln()).norm() < 1e-9);
    /// # Ok::<(), oscquad::Error>(())
    /// ```
    ///
    /// # Errors
    ///
    /// An edge does not exist or is not a Dirichlet one, or it touches another Dirichlet edge, which
    /// makes its charge infinite. Or as for [`solve_load`](Self::solve_load).
    pub fn capacitance(&mut self, edges: &[usize]) -> Result<Outcome<Capacitance>> {
        // Of the tolerance, for each field. An entry errs by that times the gross charge.
        const SHARE: f64 = 0.5;
        let (setting, count) = (self.0.setting.clone(), edges.len());
        check::count("the number of edges", count, 0, super::tracing::MAX_CURVES)?;
        for (index, &edge) in edges.iter().enumerate() {
            require!(
                edge < self.edge_count(),
                "edges[{index}] = {edge} must be less than the number of edges, {}",
                self.edge_count()
            );
            require!(
                setting.conditions[edge] == Condition::Dirichlet,
                "edges[{index}] = {edge} is not a Dirichlet edge"
            );
        }
        let mut matrix = memory::filled("matrix", count * count, Complex64::ZERO)?;
        let (mut relative, mut retried) = (SHARE * self.0.options.tolerance(1.0), false);
        loop {
            let options = self.0.options.clone().abs_tol(0.0).rel_tol(relative);
            let (mut gross, mut error, mut reason) = (0.0_f64, 0.0_f64, None);
            let mut rounding = 0.0_f64;
            for (j, &edge) in edges.iter().enumerate() {
                let volts = (0..self.edge_count()).map(|other| f64::from(other == edge));
                let outcome = self.solve_to(Load::default().constants(volts), &options)?;
                reason = reason.or(outcome.shortfall().map(String::from));
                let solution = outcome.best();
                for (i, &other) in edges.iter().enumerate() {
                    matrix[i * count + j] = solution.charge(other)?;
                }
                let walls = (0..self.edge_count())
                    .filter(|&other| setting.conditions[other] == Condition::Dirichlet);
                gross = gross.max(
                    walls
                        .map(|other| solution.gross_charge(other))
                        .sum::<Result<f64>>()?,
                );
                error = error.max(solution.error());
                rounding = rounding.max(solution.charge_rounding(edge)?);
            }
            // By reciprocity, an error in u on the walls moves a charge by its integral against the
            // density that the charge's own conductor makes at 1.
            let error = error * gross + rounding;
            let tolerance = self.0.options.tolerance(
                matrix
                    .iter()
                    .fold(0.0, |most, entry| entry.norm().max(most)),
            );
            let has_corner = setting
                .outlines
                .iter()
                .any(|outline| outline.undeclared_corner.is_some());
            // A lone conductor holds no charge, and no relative error can be asked of that.
            let is_nothing = gross
                <= relative
                    * setting.domains.iter().fold(f64::INFINITY, |least, domain| {
                        domain.epsilon.norm().min(least)
                    });
            let is_met = (error <= tolerance || is_nothing) && !has_corner;
            if is_met || reason.is_some() || std::mem::replace(&mut retried, true) {
                let shortfall = (!is_met).then(|| {
                    let cause = reason.map_or(String::new(), |reason| format!(". In the field, {reason}"));
                    format!("the error of an entry is about {error:.1e}, and the tolerance {tolerance:.1e}{cause}")
                });
                let error = if is_nothing { error.max(gross) } else { error };
                return Ok(Outcome::new(Capacitance { matrix, error }, shortfall));
            }
            relative = SHARE * tolerance / gross;
        }
    }

    /// The logarithmic capacity, or transfinite diameter, of all the curves together.
    ///
    /// # Errors
    ///
    /// The boundary is not one for Laplace, with Dirichlet edges round an unbounded field.
    pub fn capacity(&mut self) -> Result<Outcome<f64>> {
        let setting = self.0.setting.clone();
        require!(
            setting.is_laplace(),
            "boundary was made with a wavenumber, but a capacity needs k = 0"
        );
        let outer = setting.outer.filter(|_| setting.is_dirichlet());
        require!(
            outer.is_some(),
            "boundary has no capacity: that needs the unbounded region, and only Dirichlet edges"
        );
        // A total charge of 2π makes the field, which is 0 on the curves, log(capacity / r) at
        // infinity. Its error is then the capacity's relative error.
        let (outer, size, mut load) = (outer.unwrap_or(0), setting.frame.scale, Load::default());
        let mut drive = Drive::new(&setting, &load)?;
        drive.totals[outer] = TAU.into();
        let options = self
            .0
            .options
            .clone()
            .abs_tol(self.0.options.tolerance(size) / size)
            .rel_tol(0.0);
        let found = self.0.solve(&mut load, drive, &options)?;
        let capacity = size * found.fit.fields[outer].constant.re.exp();
        let shortfall = self
            .0
            .shortfall(&found, self.0.options.tolerance(capacity) / capacity);
        Ok(Outcome::new(capacity, shortfall))
    }
}
