//! Published rules for Fourier integrals, with their own parameters.
