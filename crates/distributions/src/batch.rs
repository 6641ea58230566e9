//! Each operation on a law, run over all rows.

use crate::law::{Density, Family, Law, Scalar};
use leeway_numerics::random::{self, Random};
use leeway_numerics::{Error, Result, ensure, ensure_length};

/// The most numbers that one result may hold (1 GiB).
const MAX_NUMBERS: u64 = 1 << 27;

/// Outcomes come row-major, the same number for each row.
pub struct Batch(pub Box<dyn Family>);

fn density_of(law: &dyn Law) -> Result<&dyn Density> {
    law.density().ok_or_else(|| Error::Invalid("This distribution has no density.".into()))
}

impl Batch {
    fn with_room(&self, per_row: u64) -> Result<Vec<f64>> {
        let rows = self.0.rows();
        let numbers = per_row.saturating_mul(rows as u64);
        if numbers > MAX_NUMBERS {
            let advice = "Ask for fewer, or pass fewer rows at a time.";
            return Err(Error::TooLarge(format!("{per_row} numbers for each of {rows} rows exceed 1 GiB. {advice}")));
        }
        Ok(Vec::with_capacity(numbers as usize))
    }

    /// Calls `visit` with each row's law and outcomes, and a list to add results to.
    fn each_row(
        &self,
        y: &[f64],
        mut visit: impl FnMut(usize, &dyn Law, &[f64], &mut Vec<f64>) -> Result<()>,
    ) -> Result<Vec<f64>> {
        let (rows, outputs) = (self.0.rows(), self.0.outputs());
        let per_row = y.len().checked_div(rows).unwrap_or(0);
        ensure!(per_row * rows == y.len() && per_row.is_multiple_of(outputs), "Every row needs as many outcomes.");
        let mut results = Vec::with_capacity(y.len() / outputs);
        for row in 0..rows {
            visit(row, &*self.0.law(row), &y[row * per_row..][..per_row], &mut results)?;
        }
        Ok(results)
    }

    /// Applies an operation for one output, such as [`Scalar::cdf`], to each row's own values.
    pub fn scalar(&self, values: &[f64], operation: fn(&dyn Scalar, f64) -> f64) -> Result<Vec<f64>> {
        self.each_row(values, |_, law, values, results| {
            let law = law.scalar().filter(|_| self.0.outputs() == 1);
            let law = law.ok_or_else(|| Error::Invalid("This needs a distribution with one output.".into()))?;
            results.extend(values.iter().map(|&value| operation(law, value)));
            Ok(())
        })
    }

    /// The same probabilities for every row.
    pub fn quantiles(&self, probabilities: &[f64]) -> Result<Vec<f64>> {
        let mut repeated = self.with_room(probabilities.len() as u64)?;
        (0..self.0.rows()).for_each(|_| repeated.extend_from_slice(probabilities));
        self.scalar(&repeated, |law, probability| law.quantile(probability))
    }

    /// The means and the variances.
    pub fn moments(&self) -> (Vec<f64>, Vec<f64>) {
        let of_row = |row| {
            let law = self.0.law(row);
            (0..self.0.outputs()).map(move |output| law.moments(output))
        };
        (0..self.0.rows()).flat_map(of_row).unzip()
    }

    pub fn log_density(&self, y: &[f64]) -> Result<Vec<f64>> {
        self.each_row(y, |_, law, y, results| {
            let density = density_of(law)?;
            results.extend(y.chunks_exact(self.0.outputs()).map(|y| density.log_density(y)));
            Ok(())
        })
    }

    pub fn squared_norm(&self) -> Result<Vec<f64>> {
        (0..self.0.rows()).map(|row| Ok(density_of(&*self.0.law(row))?.squared_norm())).collect()
    }

    /// For each outcome, the two masses of [`Density::mass_above`]. Empty if they are not known exactly.
    pub fn mass_above(&self, y: &[f64]) -> Result<Vec<f64>> {
        self.each_row(y, |_, law, y, results| {
            let density = density_of(law)?;
            let masses = y.chunks_exact(self.0.outputs()).filter_map(|y| density.mass_above(y));
            results.extend(masses.flat_map(<[f64; 2]>::from));
            Ok(())
        })
    }

    /// Each row draws from the stream of its entry in `keys`, or else of its own parameters.
    pub fn sample(&self, count: usize, seed: u32, keys: Option<&[u32]>) -> Result<Vec<f64>> {
        let (rows, outputs) = (self.0.rows(), self.0.outputs());
        ensure_length("keys", keys.map_or(rows, <[u32]>::len), rows)?;
        let mut draws = self.with_room(count as u64 * outputs as u64)?;
        draws.resize(rows * count * outputs, 0.0);
        for row in 0..rows {
            let law = self.0.law(row);
            let mut random: Random = random::stream(seed, keys.map_or_else(|| law.key(), |keys| keys[row].into()));
            let outcomes = draws[row * count * outputs..][..count * outputs].chunks_exact_mut(outputs);
            outcomes.for_each(|outcome| law.draw(&mut random, outcome));
        }
        Ok(draws)
    }
}
