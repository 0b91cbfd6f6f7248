//! Measured tables.
