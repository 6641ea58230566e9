//! Equal mixtures of gamma laws, for positive outcomes.

use crate::law::{Density, Family, Law, Scalar, crps_between, invert_cdf, join_keys};
use leeway_numerics::random::{Random, RngExt, distributions, index_below, output_key};
use leeway_numerics::special::{ln_gamma, log_sum_exp};
use leeway_numerics::{Matrix, Result, ensure, ensure_length};
use statrs::function::gamma::checked_gamma_lr;

/// `count` components for each row.
pub struct GammaMixtures {
    shapes: Vec<f64>,
    rates: Vec<f64>,
    count: usize,
}

impl GammaMixtures {
    pub fn new(means: &[f64], deviations: &[f64], count: usize) -> Result<Self> {
        ensure_length("deviation", deviations.len(), Matrix::new(means, count)?.data().len())?;
        let shapes: Vec<f64> =
            means.iter().zip(deviations).map(|(mean, deviation)| (mean / deviation).powi(2)).collect();
        let rates: Vec<f64> = shapes.iter().zip(means).map(|(shape, mean)| shape / mean).collect();
        ensure!(
            rates.iter().all(|rate| rate.is_normal() && *rate > 0.0),
            "A gamma law needs a positive mean and spread."
        );
        Ok(Self { shapes, rates, count })
    }
}

impl Family for GammaMixtures {
    fn rows(&self) -> usize {
        self.shapes.len() / self.count
    }

    fn law(&self, row: usize) -> Box<dyn Law + '_> {
        let own = row * self.count..(row + 1) * self.count;
        let (shapes, rates) = (&self.shapes[own.clone()], &self.rates[own]);
        let log_factors = shapes.iter().zip(rates).map(|(&shape, rate)| shape * rate.ln() - ln_gamma(shape)).collect();
        Box::new(GammaMixture { shapes, rates, log_factors })
    }
}

struct GammaMixture<'a> {
    shapes: &'a [f64],
    rates: &'a [f64],
    log_factors: Vec<f64>,
}

impl GammaMixture<'_> {
    fn parts(&self) -> impl Iterator<Item = (f64, f64, f64)> {
        (0..self.shapes.len()).map(|at| (self.shapes[at], self.rates[at], self.log_factors[at]))
    }

    fn average(&self, value: impl Fn((f64, f64, f64)) -> f64) -> f64 {
        self.parts().map(value).sum::<f64>() / self.shapes.len() as f64
    }
}

impl Law for GammaMixture<'_> {
    fn key(&self) -> u64 {
        join_keys(output_key(self.shapes), output_key(self.rates))
    }

    fn moments(&self, _output: usize) -> (f64, f64) {
        let mean = self.average(|(shape, rate, _)| shape / rate);
        (mean, self.average(|(shape, rate, _)| shape / rate / rate + (shape / rate - mean).powi(2)))
    }

    fn draw(&self, random: &mut Random, outcome: &mut [f64]) {
        let at = index_below(random, self.shapes.len());
        outcome[0] =
            distributions::Gamma::new(self.shapes[at], 1.0 / self.rates[at]).map_or(0.0, |law| random.sample(law));
    }

    fn scalar(&self) -> Option<&dyn Scalar> {
        Some(self)
    }

    fn density(&self) -> Option<&dyn Density> {
        Some(self)
    }
}

impl Scalar for GammaMixture<'_> {
    fn cdf(&self, y: f64) -> f64 {
        self.average(|(shape, rate, _)| checked_gamma_lr(shape, rate * y).unwrap_or(if y > 0.0 { 1.0 } else { 0.0 }))
    }

    fn quantile(&self, probability: f64) -> f64 {
        if probability <= 0.0 || probability >= 1.0 {
            return if probability <= 0.0 { 0.0 } else { f64::INFINITY };
        }
        // Cantelli's inequality bounds it from above.
        let (mean, variance) = self.moments(0);
        let high = mean + (variance * probability / (1.0 - probability)).sqrt();
        invert_cdf(probability, 0.0, high, |y| (self.cdf(y), self.log_density(&[y]).exp()))
    }

    /// By quadrature, on pieces that narrow towards the lower end, where the cdf may rise steeply.
    fn crps(&self, y: f64) -> f64 {
        let (low, high) = (self.quantile(1e-8), self.quantile(1.0 - 1e-8));
        let knot = |at: u32| low + (high - low) * (f64::from(at) / 64.0).powi(3);
        let inside: f64 = (0..64).map(|at| crps_between(knot(at), knot(at + 1), y, |t| self.cdf(t))).sum();
        inside + (low - y).max(0.0) + (y - high).max(0.0)
    }
}

impl Density for GammaMixture<'_> {
    fn log_density(&self, y: &[f64]) -> f64 {
        if y[0] <= 0.0 {
            return f64::NEG_INFINITY;
        }
        let log = y[0].ln();
        let terms: Vec<f64> =
            self.parts().map(|(shape, rate, factor)| factor + (shape - 1.0) * log - rate * y[0]).collect();
        log_sum_exp(&terms) - (terms.len() as f64).ln()
    }

    fn squared_norm(&self) -> f64 {
        self.average(|a| {
            self.average(|b| match a.0 + b.0 - 1.0 {
                shape if shape > 0.0 => (a.2 + b.2 + ln_gamma(shape) - shape * (a.1 + b.1).ln()).exp(),
                _ => f64::INFINITY,
            })
        })
    }
}
