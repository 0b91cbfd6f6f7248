//! Fourier integrals at many frequencies.
