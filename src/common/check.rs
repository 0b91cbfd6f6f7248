//! Checks of arguments, each with a message that names the argument.
//!
//! Messages print numbers with `{:?}`, which keeps 1e300 short.

use super::error::{Result, fail, require};
use num_complex::ComplexFloat;

pub(crate) fn finite(name: &str, value: f64) -> Result<()> {
    require!(value.is_finite(), "{name} = {value:?} must be finite");
    Ok(())
}

pub(crate) fn positive(name: &str, value: f64) -> Result<()> {
    require!(
        value.is_finite() && value > 0.0,
        "{name} = {value:?} must be positive and finite"
    );
    Ok(())
}

pub(crate) fn not_negative(name: &str, value: i32) -> Result<usize> {
    require!(value >= 0, "{name} = {value} must not be negative");
    Ok(value as usize)
}

/// Too small is an invalid argument, and too large is past a limit.
pub(crate) fn count(name: &str, value: usize, least: usize, most: usize) -> Result<()> {
    require!(value >= least, "{name} = {value} must be at least {least}");
    if value > most {
        fail!(TooLarge, "{name} = {value} is past the limit of {most}");
    }
    Ok(())
}

pub(crate) fn same_length(name: &str, length: usize, expected: usize) -> Result<()> {
    require!(
        length == expected,
        "{name} has {length} elements, but {expected} are needed"
    );
    Ok(())
}

pub(crate) fn all_finite<T: ComplexFloat>(name: &str, values: &[T]) -> Result<()> {
    // A pass with no early exit vectorises; the search runs only on failure.
    if values
        .iter()
        .fold(true, |all, value| all & value.is_finite())
    {
        return Ok(());
    }
    let index = values.iter().take_while(|value| value.is_finite()).count();
    fail!(NotFinite, "{name}[{index}] is NaN or infinite")
}

pub(crate) fn increasing(name: &str, x: &[f64]) -> Result<()> {
    all_finite(name, x)?;
    match (1..x.len()).find(|&j| x[j] <= x[j - 1]) {
        Some(j) => fail!(
            InvalidArgument,
            "{name} must increase, but {name}[{j}] = {:?} follows {:?}",
            x[j],
            x[j - 1]
        ),
        None => Ok(()),
    }
}
