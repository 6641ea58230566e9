//! The data: how often each category was seen.

use leeway_numerics::special::ln_gamma;
use leeway_numerics::{Result, ensure, ensure_length};

#[derive(Clone, Debug)]
pub struct Counts {
    values: Vec<f64>,
    observed: Vec<usize>,
}

impl Counts {
    pub fn new(values: &[f64]) -> Result<Self> {
        ensure!((2..=1000).contains(&values.len()), "There must be from 2 to 1000 categories.");
        let is_count = |value: &f64| *value >= 0.0 && value.fract() == 0.0;
        ensure!(values.iter().all(is_count), "Counts must be whole numbers, zero or more.");
        let observed = (0..values.len()).filter(|&k| values[k] > 0.0).collect();
        Ok(Self { values: values.to_vec(), observed })
    }

    pub fn values(&self) -> &[f64] {
        &self.values
    }

    /// The number of categories, empty ones included.
    pub fn size(&self) -> usize {
        self.values.len()
    }

    /// The categories that were seen at least once.
    pub fn observed(&self) -> &[usize] {
        &self.observed
    }

    pub fn total(&self) -> f64 {
        self.values.iter().sum()
    }

    pub(crate) fn add(&mut self, category: usize) {
        self.values[category] += 1.0;
        if let Err(position) = self.observed.binary_search(&category) {
            self.observed.insert(position, category);
        }
    }

    /// The probability that the random polytope holds `theta`: the multinomial probability of the counts.
    pub fn plausibility(&self, theta: &[f64]) -> Result<f64> {
        ensure_length("probabilities", theta.len(), self.size())?;
        let term = |&k: &usize| self.values[k] * theta[k].ln() - ln_gamma(self.values[k] + 1.0);
        Ok((ln_gamma(self.total() + 1.0) + self.observed.iter().map(term).sum::<f64>()).exp().min(1.0))
    }
}
