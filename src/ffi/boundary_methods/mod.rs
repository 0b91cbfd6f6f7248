//! The C entry points of the named boundary methods.

mod layer;

mod closed_curves;

mod open_arcs;
