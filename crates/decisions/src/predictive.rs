//! Split conformal predictive distributions (Vovk, Nouretdinov, Manokhin and Gammerman).
//!
//! A row's distribution is its group's sorted residuals, scaled and shifted. Nothing is stored for
//! the row, and every question about it takes one search at most.

use leeway_conformal::rank::conformal_rank;
use leeway_numerics::order::{cumulative, quantile_index};
use leeway_numerics::random::{Random, index_below, output_key, stream};
use leeway_numerics::{Error, Result, ensure};

/// One group's residuals, with the sums that make moments and the CRPS cheap.
pub struct Residuals {
    sorted: Vec<f64>,
    mean: f64,
    variance: f64,
    /// Entry `i` is the sum of the `i` smallest residuals, each less the mean.
    centered_totals: Vec<f64>,
    /// Half of the mean distance between two residuals.
    half_spread: f64,
}

impl Residuals {
    pub fn new(sorted: &[f64]) -> Result<Self> {
        if sorted.is_empty() {
            return Err(Error::CorruptModel);
        }
        let count = sorted.len() as f64;
        let mean = sorted.iter().sum::<f64>() / count;
        let centered = || sorted.iter().map(|residual| residual - mean);
        let variance = centered().map(|gap| gap * gap).sum::<f64>() / count;
        ensure!(variance.is_finite(), "The residuals are too large to work with. Rescale actual and prediction.");
        let spread: f64 = centered().enumerate().map(|(i, gap)| (2.0 * i as f64 + 1.0 - count) * gap).sum();
        let centered_totals = cumulative(std::iter::once(0.0).chain(centered()));
        Ok(Self { sorted: sorted.to_vec(), mean, variance, centered_totals, half_spread: spread / (count * count) })
    }
}

/// The distribution of one row: `prediction + scale * residual`.
#[derive(Clone, Copy)]
pub struct Predictive<'a> {
    pub residuals: &'a Residuals,
    pub prediction: f64,
    pub scale: f64,
}

impl Predictive<'_> {
    fn count(&self) -> usize {
        self.residuals.sorted.len()
    }

    fn outcome(&self, residual: f64) -> f64 {
        self.prediction + self.scale * residual
    }

    /// How many outcomes lie below `y`, and how many at or below it. Equality as residuals and equality
    /// as outcomes both count as ties, because rounding can break either.
    fn ranks(&self, y: f64) -> (usize, usize) {
        let (sorted, own) = (&self.residuals.sorted, (y - self.prediction) / self.scale);
        let below = sorted.partition_point(|&residual| residual < own && self.outcome(residual) < y);
        let is_reached = |&residual: &f64| residual <= own || self.outcome(residual) <= y;
        let has_ties = sorted.get(below).is_some_and(is_reached);
        (below, below + if has_ties { sorted[below..].partition_point(is_reached) } else { 0 })
    }

    pub fn moments(&self) -> [f64; 2] {
        [self.outcome(self.residuals.mean), self.scale * self.scale * self.residuals.variance]
    }

    pub fn cdf(&self, y: f64) -> f64 {
        self.ranks(y).1 as f64 / self.count() as f64
    }

    /// The ends of the band, from which a uniform draw gives an exactly uniform value.
    pub fn cdf_bounds(&self, y: f64) -> [f64; 2] {
        let (below, reached) = self.ranks(y);
        [below, reached + 1].map(|rank| rank as f64 / (self.count() + 1) as f64)
    }

    pub fn quantile(&self, probability: f64) -> f64 {
        self.outcome(self.residuals.sorted[quantile_index(self.count(), probability)])
    }

    /// Outcomes with `P(y < lower) <= probability <= P(y <= upper)`; infinite if residuals are too few.
    pub fn quantile_bounds(&self, probability: f64) -> [f64; 2] {
        let (sorted, count) = (&self.residuals.sorted, self.count());
        let lower = count.checked_sub(conformal_rank(count, 1.0 - probability)).map(|index| sorted[index]);
        let upper = sorted.get(conformal_rank(count, probability) - 1).copied();
        [lower.unwrap_or(f64::NEG_INFINITY), upper.unwrap_or(f64::INFINITY)].map(|residual| self.outcome(residual))
    }

    /// The mean distance from `y` to an outcome, less half of that between two outcomes.
    pub fn crps(&self, y: f64) -> f64 {
        let Residuals { sorted, mean, centered_totals, half_spread, .. } = self.residuals;
        let below = sorted.partition_point(|&residual| self.outcome(residual) < y);
        let count = self.count() as f64;
        let surplus = centered_totals[self.count()] - 2.0 * centered_totals[below];
        let distance = (2.0 * below as f64 / count - 1.0) * (y - self.outcome(*mean)) + self.scale * surplus / count;
        (distance - self.scale * half_spread).max(0.0)
    }

    /// A stream that depends only on the seed, this row and `y`.
    pub fn stream(&self, seed: u32, y: f64) -> Random {
        stream(seed, output_key(&[self.prediction, self.scale, self.residuals.mean, y]))
    }

    pub fn draw(&self, random: &mut Random) -> f64 {
        self.outcome(self.residuals.sorted[index_below(random, self.count())])
    }
}
