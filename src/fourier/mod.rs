//! One Fourier integral, over any range.

pub mod methods;
