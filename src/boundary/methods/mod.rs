//! Published methods for first-kind equations with a logarithmic kernel.
//!
//! Each solves its paper's equation, in its paper's normalisation, on the mesh that the caller
//! chooses, and has no error estimate. The answer is a [`Layer`]: a density and its potential.
//! Without a wavenumber or an extra kernel, a curve of logarithmic capacity 1 is refused with
//! [`Error::Singular`](crate::Error::Singular).

// | File | Job |
// |---|---|
// | `contour`, `capacity`, `smooth_kernel`, `green` | The curve and the kernels, checked |
// | `spline`, `dense`, `two_grid` | Trial spaces and linear solves |
// | `sloan_burn`, `bialecki_yan`, `reichel_yan`, `mclean` | The methods for closed curves |
// | `atkinson_sloan`, `dominguez` | Those for open arcs |
// | `interpolant`, `layer` | The result, and Richardson's extrapolation |

mod atkinson_sloan;
mod bialecki_yan;
mod dominguez;
mod mclean;
mod reichel_yan;
mod sloan_burn;

mod capacity;
mod contour;
mod dense;
mod green;
mod interpolant;
mod layer;
mod smooth_kernel;
mod spline;
mod two_grid;

pub use atkinson_sloan::{atkinson_sloan, atkinson_sloan_bounded, atkinson_sloan_capacity};
pub use bialecki_yan::bialecki_yan;
pub use dominguez::dominguez;
pub use layer::Layer;
pub use mclean::{mclean, mclean_modified};
pub use reichel_yan::{PrincipalPart, reichel_yan, reichel_yan_laplace};
pub use sloan_burn::{SloanBurnRule, sloan_burn, sloan_burn_with_kernel};
pub use smooth_kernel::SmoothKernel;
pub use two_grid::Iterated;

/// The largest mesh. Its dense matrix takes 1 GB if complex.
pub(crate) const MAX_N: usize = 8192;

/// Checks the argument `n`, a number of unknowns.
pub(crate) fn check_mesh(n: usize) -> crate::Result<()> {
    crate::common::check::count("n", n, 2, MAX_N)
}
