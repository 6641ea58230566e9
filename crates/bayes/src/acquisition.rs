//! How much it promises to evaluate a function at a point, when looking for its maximum.

use leeway_numerics::special::{normal_cdf, normal_pdf};
use serde::Deserialize;

#[derive(Clone, Copy, Deserialize)]
#[serde(rename_all = "kebab-case")]
pub enum Rule {
    ProbabilityOfImprovement,
    ExpectedImprovement,
    UpperConfidenceBound,
}

#[derive(Deserialize)]
pub struct Acquisition {
    pub rule: Rule,
    /// The value to improve on, any margin included.
    pub target: f64,
    pub exploration: f64,
}

impl Acquisition {
    /// `deviation` is that of the function's value, without the noise.
    pub fn score(&self, mean: f64, deviation: f64) -> f64 {
        let gain = mean - self.target;
        let z = gain / deviation;
        match self.rule {
            Rule::UpperConfidenceBound => mean + self.exploration * deviation,
            Rule::ProbabilityOfImprovement if z.is_finite() => normal_cdf(z),
            Rule::ProbabilityOfImprovement => f64::from(u8::from(gain > 0.0)),
            Rule::ExpectedImprovement if z.is_finite() => (gain * normal_cdf(z) + deviation * normal_pdf(z)).max(0.0),
            Rule::ExpectedImprovement => gain.max(0.0),
        }
    }
}
