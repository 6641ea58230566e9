//! Sets of prior inclusion probabilities.

use serde::{Deserialize, Serialize};

/// A box with one interval for each predictor or, if `tied`, its diagonal.
#[derive(Clone, Serialize, Deserialize)]
pub struct Priors {
    pub lower: Vec<f64>,
    pub upper: Vec<f64>,
    pub tied: bool,
}

pub(crate) fn logit(probability: f64) -> f64 {
    (probability / (1.0 - probability)).ln()
}

impl Priors {
    /// The probability at `share` of the way along one predictor's interval.
    pub(crate) fn along(&self, predictor: usize, share: f64) -> f64 {
        self.lower[predictor] + share * (self.upper[predictor] - self.lower[predictor])
    }

    pub(crate) fn point(&self, mut share: impl FnMut(usize) -> f64) -> Vec<f64> {
        (0..self.lower.len()).map(|predictor| self.along(predictor, share(predictor))).collect()
    }

    pub(crate) fn corner(&self, is_upper: impl Fn(usize) -> bool) -> Vec<f64> {
        self.point(|predictor| f64::from(u8::from(is_upper(predictor))))
    }

    pub(crate) fn is_precise(&self) -> bool {
        self.lower == self.upper
    }

    /// Evenly spaced priors from the lowest corner to the highest; `count` is at least 2.
    pub(crate) fn diagonal(&self, count: usize) -> impl Iterator<Item = Vec<f64>> {
        let steps = if self.is_precise() { 1 } else { count };
        (0..steps).map(move |step| self.point(|_| step as f64 / (count - 1) as f64))
    }
}
