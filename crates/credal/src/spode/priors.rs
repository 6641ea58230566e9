//! The weights of the estimators, for one prior over them and for the set of priors that give each a least share.

use leeway_numerics::order::argsort;
use leeway_numerics::simd::dot;
use leeway_numerics::special::softmax;
use leeway_numerics::{Result, ensure};
use serde::{Deserialize, Serialize};

/// An estimator this much less likely than the best is dropped.
const LEAST_RELATIVE_LIKELIHOOD: f64 = 1e-4;

/// Normalised likelihoods. The source's Algorithm 1 subtracts the least log, which overflows; this takes the greatest.
pub fn bayesian_weights(mut logs: Vec<f64>) -> Vec<f64> {
    let cutoff = logs.iter().copied().fold(f64::NEG_INFINITY, f64::max) + LEAST_RELATIVE_LIKELIHOOD.ln();
    logs.iter_mut().filter(|log| **log < cutoff).for_each(|log| *log = f64::NEG_INFINITY);
    softmax(&mut logs);
    logs
}

/// The share of the null model's code length that an estimator saves.
fn compression(log_likelihood: f64, prior: f64, null_length: f64) -> f64 {
    1.0 + (log_likelihood + prior.ln()) / null_length
}

/// Normalised compression coefficients under the even prior; all 0 if no estimator beats the null model.
pub fn compression_weights(logs: &[f64], null_length: f64, null_prior: f64) -> Vec<f64> {
    let prior = (1.0 - null_prior) / logs.len() as f64;
    let savings: Vec<f64> = logs.iter().map(|&log| compression(log, prior, null_length).max(0.0)).collect();
    let total = savings.iter().sum::<f64>().max(f64::MIN_POSITIVE);
    savings.iter().map(|saving| saving / total).collect()
}

pub fn ensure_prior_fits(models: usize, min_prior: f64) -> Result<()> {
    ensure!(
        models as f64 * min_prior <= 1.0 + 1e-12,
        "No prior can give each of {models} models a minPrior of {min_prior}. Set minPrior below 1 / {models}."
    );
    Ok(())
}

#[derive(Serialize, Deserialize)]
pub enum ModelPriors {
    /// Only the estimators that were not dropped share the prior.
    Bayesian { likelihoods: Vec<f64>, min_prior: f64 },
    /// An estimator that beats the null model under no prior has no log likelihood here, but still takes prior mass.
    Compression { logs: Vec<Option<f64>>, null_length: f64, min_prior: f64 },
}

impl ModelPriors {
    pub fn bayesian(likelihoods: Vec<f64>, min_prior: f64) -> Result<Self> {
        ensure_prior_fits(likelihoods.iter().filter(|&&likelihood| likelihood > 0.0).count(), min_prior)?;
        Ok(Self::Bayesian { likelihoods, min_prior })
    }

    /// None if no estimator beats the null model under any prior.
    pub fn compression(logs: Vec<f64>, null_length: f64, min_prior: f64) -> Option<Self> {
        let max_prior = 1.0 - logs.len() as f64 * min_prior;
        let feasible = |log: f64| (compression(log, max_prior, null_length) > 0.0).then_some(log);
        let logs: Vec<_> = logs.into_iter().map(feasible).collect();
        logs.iter().any(Option::is_some).then_some(Self::Compression { logs, null_length, min_prior })
    }

    /// The weights, not normalised, whose sum of products with `values` is least. Both cases have closed forms.
    fn worst_weights(&self, values: &[f64]) -> Vec<f64> {
        match self {
            Self::Bayesian { likelihoods, min_prior } => {
                let kept = (0..values.len()).filter(|&model| likelihoods[model] > 0.0);
                let spare = 1.0 - kept.clone().count() as f64 * min_prior;
                let worst = kept.min_by(|&a, &b| (values[a] * likelihoods[a]).total_cmp(&(values[b] * likelihoods[b])));
                let prior = |model: usize| if Some(model) == worst { min_prior + spare } else { *min_prior };
                (0..values.len()).map(|model| likelihoods[model] * prior(model)).collect()
            }
            Self::Compression { logs, null_length, min_prior } => {
                let slopes: Vec<f64> =
                    logs.iter().zip(values).map(|(log, &value)| log.map_or(0.0, |_| value)).collect();
                let priors = least_log_sum(&slopes, *min_prior);
                logs.iter()
                    .zip(priors)
                    .map(|(log, prior)| log.map_or(0.0, |log| compression(log, prior, *null_length)))
                    .collect()
            }
        }
    }

    /// The least weighted lead of one class over another. The source's simplified test (13) has the wrong sign.
    pub fn margin(&self, class: &[f64], rival: &[f64]) -> f64 {
        let leads: Vec<f64> = class.iter().zip(rival).map(|(own, other)| own - other).collect();
        dot(&self.worst_weights(&leads), &leads)
    }

    /// The least weighted mean of some probabilities, by Dinkelbach's method. Compression weights can be negative;
    /// if their total can be too, there is no mean and the bound is 0.
    pub fn least_mean(&self, probabilities: &[f64]) -> f64 {
        let mut mean = f64::INFINITY;
        for _ in 0..100 {
            let excess: Vec<f64> = probabilities.iter().map(|probability| probability - mean.min(1.0)).collect();
            let weights = self.worst_weights(&excess);
            let total: f64 = weights.iter().sum();
            let next = if total > 0.0 { dot(&weights, probabilities) / total } else { 0.0 };
            if next > mean - 1e-14 || next <= 0.0 {
                return next.min(mean).clamp(0.0, 1.0);
            }
            mean = next;
        }
        mean
    }
}

/// The priors, each at least `min_prior` and totalling `1 - min_prior`, with the least sum of slope times log prior.
fn least_log_sum(slopes: &[f64], min_prior: f64) -> Vec<f64> {
    let order = argsort(slopes);
    let mut priors = vec![min_prior; slopes.len()];
    // The steepest negative slopes share the spare mass in proportion, as far as that lifts them above the minimum.
    let (mut mass, mut steepness, mut sharing) = (1.0 - (slopes.len() + 1) as f64 * min_prior, 0.0, 0);
    for slope in order.iter().map(|&model| -slopes[model as usize]) {
        if slope <= 0.0 || slope * (mass + min_prior) < min_prior * (steepness + slope) {
            break;
        }
        (mass, steepness, sharing) = (mass + min_prior, steepness + slope, sharing + 1);
    }
    order[..sharing].iter().for_each(|&model| priors[model as usize] = mass * (-slopes[model as usize] / steepness));
    if sharing == 0 {
        priors[order[0] as usize] += mass;
    }
    priors
}

#[cfg(test)]
mod tests {
    use super::*;
    use leeway_numerics::random::{stream, uniform};

    /// The expected figures come from a grid over the priors.
    #[test]
    fn three_models_give_the_worked_figures() {
        let (first, second, logs) = ([0.8, 0.4, 0.45], [0.2, 0.6, 0.55], vec![-10.0, -11.0, -12.0]);
        let null_length = 20.0 - 0.01_f64.ln();
        let weights = bayesian_weights(logs.clone());
        let bayesian = ModelPriors::bayesian(weights.clone(), 0.01).unwrap();
        let compressing = ModelPriors::compression(logs.clone(), null_length, 0.01).unwrap();
        for (actual, expected) in [
            (dot(&weights, &first), 0.670598),
            (bayesian.margin(&first, &second), -0.044065),
            (bayesian.margin(&second, &first), -0.390582),
            (dot(&compression_weights(&logs, null_length, 0.01), &first), 0.559336),
            (compressing.margin(&first, &second), 0.090041),
        ] {
            assert!((actual - expected).abs() < 1e-6, "{actual} is not {expected}");
        }
    }

    #[test]
    fn no_random_prior_beats_the_closed_form() {
        let random = &mut stream(1, 0);
        for _ in 0..200 {
            let slopes: Vec<f64> = (0..6).map(|_| uniform(random) - 0.3).collect();
            let objective =
                |priors: &[f64]| slopes.iter().zip(priors).map(|(slope, prior)| slope * prior.ln()).sum::<f64>();
            let best = least_log_sum(&slopes, 0.05);
            assert!((best.iter().sum::<f64>() - 0.95).abs() < 1e-12 && best.iter().all(|&prior| prior >= 0.05 - 1e-12));
            for _ in 0..200 {
                let shares: Vec<f64> = (0..6).map(|_| uniform(random).powi(6)).collect();
                let priors: Vec<f64> =
                    shares.iter().map(|share| 0.05 + 0.65 * share / shares.iter().sum::<f64>()).collect();
                assert!(objective(&priors) >= objective(&best) - 1e-12);
            }
        }
    }
}
