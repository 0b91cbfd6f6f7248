//! Fields among walls and materials.

use super::boundary::{claim, guard_value, oq_boundary, oq_solution};
use super::callback::fill_by_callback;
use super::curve::{oq_curve, read_curve};
use super::options::{oq_options, read_options};
use super::oq_complex;
use super::pointers::{
    blank_on_failure, input, optional_output, output, reference, report, trusted,
};
use super::status::{guard, oq_status};
use crate::boundary::{
    Boundary, Condition, Edge, Load, MAX_CURVES, MAX_POINT_SOURCES, MAX_POINTS, Region, Side,
};
use crate::common::error::{fail, require};
use crate::common::{check, memory};
use crate::{Batch, Result};
use std::ffi::c_void;

/// What holds on an edge: one of the five constants below. The normal n points out of
/// the field, into the edge. With a field on both sides, the condition holds on each.
pub type oq_condition = i32;
/// u = value.
pub const OQ_DIRICHLET: oq_condition = 0;
/// du/dn = value.
pub const OQ_NEUMANN: oq_condition = 1;
/// du/dn + alpha u = value.
pub const OQ_ROBIN: oq_condition = 2;
/// u and epsilon du/dn are continuous; it takes no value.
pub const OQ_INTERFACE: oq_condition = 3;
/// Laplace: u is an unknown constant, and the edge's charge is its constant in the load.
pub const OQ_FLOATING: oq_condition = 4;

/// Set `curve`, or `points`: a polygon, or with `smooth` a spline through them. Its
/// parameter runs as an oq_curve's does, equally from point to point. A repeated point
/// is passed over. Edges may meet, cross and end on one another anywhere. Where
/// stretches overlap, any other condition replaces OQ_INTERFACE.
#[repr(C)]
#[derive(Clone, Copy)]
pub struct oq_edge {
    /// NULL for an edge through points.
    pub curve: *const oq_curve,
    /// The length of `points`, from 2 to 262144.
    pub n_points: usize,
    /// NULL for an edge along a curve.
    pub points: *const oq_complex,
    /// Non-zero if the last of `points` leads back to the first.
    pub closed: i32,
    /// Non-zero for a cubic spline through `points`.
    pub smooth: i32,
    /// What holds on it.
    pub condition: oq_condition,
    /// For OQ_ROBIN.
    pub alpha: oq_complex,
}

/// A region that holds a field, in which div(epsilon grad u) + epsilon k^2 u is minus
/// the point sources.
#[repr(C)]
#[derive(Clone, Copy)]
pub struct oq_region {
    /// Any point inside it. INFINITY names the unbounded region.
    pub point: oq_complex,
    /// 0 in every region (Laplace) or in none (Helmholtz), and Im k >= 0.
    pub k: oq_complex,
    /// 0 stands for 1.
    pub epsilon: oq_complex,
}

/// Sets value[j] at the points z[j] = z(t[j]) of edge number `edge`, for j < n, on the
/// face whose unit normal is normal[j], and returns 0. It is asked about each face that
/// has a field. Any other return value stops the call with OQ_ABORTED. `ctx` is the
/// caller's own pointer, passed through.
/// codegen: arrays = t, z, normal, value
pub type oq_edge_data_fn = Option<
    unsafe extern "C" fn(
        edge: usize,
        n: usize,
        t: *const f64,
        z: *const oq_complex,
        normal: *const oq_complex,
        value: *mut oq_complex,
        ctx: *mut c_void,
    ) -> i32,
>;

/// What drives the field. Any member may be left 0. An edge's value is its constant
/// plus its data, and may jump where edges or sides meet.
#[repr(C)]
#[derive(Clone, Copy)]
pub struct oq_load {
    /// One for each edge.
    pub constants: *const oq_complex,
    /// Asked about the Dirichlet, Neumann and Robin edges.
    pub data: oq_edge_data_fn,
    /// Passed to `data` untouched.
    pub ctx: *mut c_void,
    /// With s = x cos(angle) + y sin(angle), the field `incident` exp(i k s) comes from
    /// infinity, or for Laplace `incident` s.
    pub incident: oq_complex,
    /// In radians.
    pub angle: f64,
    /// The length of `sources` and of `strengths`, at most 65536.
    pub n_sources: usize,
    /// The places of the point sources.
    pub sources: *const oq_complex,
    /// Near a source, u ~ -strength log|z - source| / (2 pi epsilon).
    pub strengths: *const oq_complex,
}

/// Checks edge number `index`. Drop the result before the call returns.
///
/// # Safety
///
/// The edge's pointers are NULL or valid, as the header asks.
unsafe fn read_edge(index: usize, given: &oq_edge) -> Result<Edge<'static>> {
    let name = format!("edges[{index}]");
    let condition = match given.condition {
        OQ_DIRICHLET => Condition::Dirichlet,
        OQ_NEUMANN => Condition::Neumann,
        OQ_ROBIN => Condition::Robin(given.alpha),
        OQ_INTERFACE => Condition::Interface,
        OQ_FLOATING => Condition::Floating,
        other => fail!(
            InvalidArgument,
            "{name}.condition = {other} is none of OQ_DIRICHLET, OQ_NEUMANN, OQ_ROBIN, OQ_INTERFACE and OQ_FLOATING"
        ),
    };
    if !given.curve.is_null() {
        require!(
            given.points.is_null() || given.n_points == 0,
            "{name} has both curve and points: set one"
        );
        // SAFETY: the caller's promise covers the curve.
        return Ok(Edge::curve(
            unsafe { read_curve(&format!("{name}.curve"), given.curve) }?,
            condition,
        ));
    }
    require!(
        !given.points.is_null(),
        "{name}.curve and {name}.points are both NULL: set one"
    );
    check::count(&format!("{name}.n_points"), given.n_points, 2, MAX_POINTS)?;
    // SAFETY: the caller's promise covers that many points.
    let points = unsafe { input(&format!("{name}.points"), given.points, given.n_points) }?;
    let points = memory::collected("the points", points.iter().copied())?;
    Ok(Edge::through(
        points,
        given.closed != 0,
        given.smooth != 0,
        condition,
    ))
}

/// Checks the argument `load`, for this many edges. Drop the result before the call returns.
///
/// # Safety
///
/// The load and its pointers are NULL or valid, as the header asks.
unsafe fn read_load(pointer: *const oq_load, edges: usize) -> Result<Load<'static>> {
    // SAFETY: here and below, the caller's promise covers each pointer for the length given.
    let given = *unsafe { reference("load", pointer) }?;
    let mut load = Load::default().incident(given.incident, given.angle);
    if !given.constants.is_null() {
        load = load.constants(
            // SAFETY: each pointer is the caller's, NULL or as the header describes it.
            unsafe { input("load.constants", given.constants, edges) }?
                .iter()
                .copied(),
        );
    }
    check::count("load.n_sources", given.n_sources, 0, MAX_POINT_SOURCES)?;
    // SAFETY: each pointer is the caller's, NULL or as the header describes it.
    let sources = unsafe { input("load.sources", given.sources, given.n_sources) }?;
    // SAFETY: each pointer is the caller's, NULL or as the header describes it.
    let strengths = unsafe { input("load.strengths", given.strengths, given.n_sources) }?;
    load = sources
        .iter()
        .zip(strengths)
        .fold(load, |load, (&place, &strength)| {
            load.source(place, strength)
        });
    let Some(data) = given.data else {
        return Ok(load);
    };
    Ok(load.data(Batch(
        move |edge: usize,
              t: &[f64],
              z: &[oq_complex],
              normal: &[oq_complex],
              value: &mut [oq_complex]| {
            let (z, normal, value) = (&z[..t.len()], &normal[..t.len()], &mut value[..t.len()]);
            // SAFETY: each array has the length that the callback is told.
            fill_by_callback("load.data", value, |value| unsafe {
                data(
                    edge,
                    t.len(),
                    t.as_ptr(),
                    z.as_ptr(),
                    normal.as_ptr(),
                    value,
                    given.ctx,
                )
            })
        },
    )))
}

/// Makes `boundary` from the `n_edges` (1 to 8192) `edges`, which divide the plane into
/// regions. Of those, the `n_regions` (1 to 8192) `regions` hold a field. In the others
/// oq_solution_at gives NaN, and their resonances have no effect. Apart from the
/// incident field, u radiates (Helmholtz), or is bounded at infinity wherever the
/// charges allow (Laplace). `options` is as for oq_boundary_new. Free the result with
/// oq_boundary_free.
/// codegen: arrays = edges, regions
#[unsafe(no_mangle)]
pub unsafe extern "C" fn oq_boundary_from_edges(
    n_edges: usize,
    edges: *const oq_edge,
    n_regions: usize,
    regions: *const oq_region,
    options: *const oq_options,
    boundary: *mut *mut oq_boundary,
) -> oq_status {
    // SAFETY: each pointer is checked for NULL, and is otherwise valid by the header's contract.
    unsafe {
        guard_value("boundary", boundary, || {
            check::count("n_edges", n_edges, 1, MAX_CURVES)?;
            check::count("n_regions", n_regions, 1, MAX_CURVES)?;
            let options = read_options(options)?;
            let edges = input("edges", edges, n_edges)?.iter().enumerate();
            let edges = edges
                .map(|(index, edge)| read_edge(index, edge))
                .collect::<Result<Vec<_>>>()?;
            let region = |given: &oq_region| {
                let epsilon = if given.epsilon == oq_complex::ZERO {
                    oq_complex::ONE
                } else {
                    given.epsilon
                };
                Region::at(given.point).wavenumber(given.k).epsilon(epsilon)
            };
            let regions: Vec<_> = input("regions", regions, n_regions)?
                .iter()
                .map(region)
                .collect();
            Ok(oq_boundary::boxed(Boundary::from_edges(edges, &regions, &options)?).into())
        })
    }
}

/// Makes the `solution` of `load` on `boundary`, which may be one from oq_boundary_new.
/// It is the total field, incident field and sources included; its far field leaves out
/// the incident one. The tolerance is relative to the largest |u| on the edges, or the
/// largest that the incident field or a source alone would give there. Where only du/dn
/// is given, u has mean 0 on those edges, and data with a net flux are OQ_SINGULAR.
/// OQ_NOT_CONVERGED gives a solution too. Free it with oq_solution_free.
/// codegen: arrays = none
#[unsafe(no_mangle)]
pub unsafe extern "C" fn oq_boundary_solve_load(
    boundary: *mut oq_boundary,
    load: *const oq_load,
    solution: *mut *mut oq_solution,
) -> oq_status {
    // SAFETY: each pointer is checked for NULL, and is otherwise valid by the header's contract.
    unsafe {
        guard_value("solution", solution, || {
            let mut boundary = claim(boundary)?;
            let load = read_load(load, boundary.edge_count())?;
            Ok(boundary
                .solve_load(load)?
                .map(|solved| Box::into_raw(Box::new(oq_solution(solved)))))
        })
    }
}

/// For the `n` (at most 8192) Dirichlet `edges` of `boundary`, counted from 0, sets
/// `matrix`[i * n + j] to the charge on edges[i] with edges[j] at 1 and every other
/// Dirichlet edge at 0. `error` estimates the largest error of an entry, and may be
/// NULL; the tolerance is relative to the largest entry. An edge that touches another
/// Dirichlet edge has no finite charge, and gives OQ_DIVERGENT.
/// codegen: arrays = edges, matrix
#[unsafe(no_mangle)]
pub unsafe extern "C" fn oq_boundary_capacitance(
    boundary: *mut oq_boundary,
    n: usize,
    edges: *const usize,
    matrix: *mut oq_complex,
    error: *mut f64,
) -> oq_status {
    let entries = if n <= MAX_CURVES { n * n } else { 0 };
    // SAFETY: each pointer is checked for NULL, and is otherwise valid by the header's contract.
    unsafe {
        let status = guard(|| {
            check::count("n", n, 0, MAX_CURVES)?;
            output("matrix", matrix, entries)?;
            let found = claim(boundary)?.capacitance(input("edges", edges, n)?)?;
            let matrix = output("matrix", matrix, entries)?;
            Ok(found.map(|found| {
                matrix.copy_from_slice(&found.matrix);
                report(error, found.error);
            }))
        });
        blank_on_failure(status, matrix, entries.max(trusted(n, 0)));
        blank_on_failure(status, error, 1);
        status
    }
}

/// Sets `u` and `dudn` to the values of `solution` on one face of edge number `edge`,
/// counted from 0, at its parameters `t`. `side` is 1 for the field to the left as t
/// increases, and -1 for the right. Each array has `n` elements, and either output may
/// be NULL. They are NaN on a stretch where that face has no field, and a side with no
/// field anywhere is an invalid argument. At a vertex, dudn has no meaning.
/// codegen: arrays = t, u, dudn
#[unsafe(no_mangle)]
pub unsafe extern "C" fn oq_solution_trace(
    solution: *const oq_solution,
    edge: usize,
    side: i32,
    n: usize,
    t: *const f64,
    u: *mut oq_complex,
    dudn: *mut oq_complex,
) -> oq_status {
    // SAFETY: each pointer is checked for NULL, and is otherwise valid by the header's contract.
    unsafe {
        let status = guard(|| {
            require!(
                side == 1 || side == -1,
                "side = {side} must be 1, for the left, or -1, for the right"
            );
            let side = if side == 1 { Side::Left } else { Side::Right };
            let trace = reference("solution", solution)?
                .0
                .trace(edge, side, input("t", t, n)?)?;
            for (name, pointer, values) in [("u", u, &trace.u), ("dudn", dudn, &trace.dudn)] {
                if let Some(output) = optional_output(name, pointer, n)? {
                    output.copy_from_slice(values);
                }
            }
            Ok(())
        });
        blank_on_failure(status, u, n);
        blank_on_failure(status, dudn, n);
        status
    }
}
