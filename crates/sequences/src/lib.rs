//! Antonucci, de Rosa, Giusti and Cuzzolin, "Temporal data classification by imprecise dynamical models".

pub mod boxes;
pub mod chain;
pub mod classifier;
pub mod dominance;
mod emission;
pub mod hmm;
mod spectroscopy;
mod warping;

use leeway_numerics::{Error, Result, ensure};

/// Refuses values whose squares could overflow when summed.
fn ensure_moderate(name: &str, values: &[f64]) -> Result<()> {
    ensure!(values.iter().all(|value| value.abs() < 1e100), "A value of {name} is too large. Rescale it.");
    Ok(())
}

/// Refuses work that would hold more than 2^26 numbers at once.
fn ensure_room(numbers: f64, what: &str, advice: &str) -> Result<()> {
    if numbers > f64::from(1 << 26) {
        return Err(Error::TooLarge(format!("{what} would need too much memory. {advice}")));
    }
    Ok(())
}
