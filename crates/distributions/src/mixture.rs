use crate::gaussian::{Gaussian, Gaussians, mean_absolute};
use crate::law::{Density, Family, Law, invert_cdf, join_keys};
use crate::weights::Weights;
use leeway_numerics::random::{Random, uniform};
use leeway_numerics::special::{normal_pdf, normal_quantile};
use std::cell::OnceCell;

/// A term this far below the largest, in logs, is lost to rounding.
const NEGLIGIBLE: f64 = -45.0;

/// Each row weighs some of a list of Gaussians: its own components, or kernels that all rows share.
pub struct Mixtures {
    pub components: Gaussians,
    pub weights: Weights,
}

impl Family for Mixtures {
    fn rows(&self) -> usize {
        self.weights.rows()
    }

    fn outputs(&self) -> usize {
        self.components.outputs()
    }

    fn law(&self, row: usize) -> Box<dyn Law + '_> {
        let mut reached = 0.0;
        let part = |(index, weight)| {
            reached += weight;
            Part { weight, reached, gaussian: self.components.get(index) }
        };
        Box::new(Mixture { parts: self.weights.row(row).map(part).collect(), log_peaks: OnceCell::new() })
    }
}

struct Part<'a> {
    weight: f64,
    /// The total weight up to and including this part.
    reached: f64,
    gaussian: Gaussian<'a>,
}

struct Mixture<'a> {
    parts: Vec<Part<'a>>,
    /// Each part's weighted log density at its mean.
    log_peaks: OnceCell<Vec<f64>>,
}

impl Mixture<'_> {
    fn average(&self, value: impl Fn(&Gaussian) -> f64) -> f64 {
        self.parts.iter().map(|part| part.weight * value(&part.gaussian)).sum()
    }

    /// The average of a symmetric function over two independently chosen components.
    fn pair_average(&self, value: impl Fn(&Gaussian, &Gaussian) -> f64) -> f64 {
        let with_earlier = |(i, a): (usize, &Part)| {
            let earlier: f64 = self.parts[..i].iter().map(|b| b.weight * value(&a.gaussian, &b.gaussian)).sum();
            a.weight * (2.0 * earlier + a.weight * value(&a.gaussian, &a.gaussian))
        };
        self.parts.iter().enumerate().map(with_earlier).sum()
    }
}

impl Law for Mixture<'_> {
    fn key(&self) -> u64 {
        self.parts.iter().fold(0, |key, part| join_keys(key, part.gaussian.key() ^ part.weight.to_bits()))
    }

    fn moments(&self, output: usize) -> (f64, f64) {
        let mean = self.average(|gaussian| gaussian.mean[output]);
        (mean, self.average(|gaussian| gaussian.moments(output).1 + (gaussian.mean[output] - mean).powi(2)))
    }

    fn cdf(&self, y: f64) -> f64 {
        self.average(|gaussian| gaussian.cdf(y)).min(1.0)
    }

    /// It lies between the least and the greatest of the components' own quantiles.
    fn quantile(&self, probability: f64) -> f64 {
        let z = normal_quantile(probability);
        if z.is_infinite() {
            return z;
        }
        let own = self.parts.iter().map(|part| part.gaussian.mean[0] + z * part.gaussian.scale[0]);
        let (low, high) = own.fold((f64::INFINITY, f64::NEG_INFINITY), |(low, high), y| (low.min(y), high.max(y)));
        let density = |y: f64| self.average(|g| normal_pdf((y - g.mean[0]) / g.scale[0]) / g.scale[0]);
        invert_cdf(probability, low, high, |y| (self.cdf(y), density(y)))
    }

    fn crps(&self, y: f64) -> f64 {
        let apart = |a: &Gaussian, b: &Gaussian| mean_absolute(a.mean[0] - b.mean[0], a.scale[0].hypot(b.scale[0]));
        self.average(|gaussian| mean_absolute(y - gaussian.mean[0], gaussian.scale[0])) - 0.5 * self.pair_average(apart)
    }

    fn draw(&self, random: &mut Random, outcome: &mut [f64]) {
        let share = uniform(random);
        let chosen = self.parts.partition_point(|part| part.reached <= share).min(self.parts.len() - 1);
        self.parts[chosen].gaussian.draw(random, outcome);
    }

    fn density(&self) -> Option<&dyn Density> {
        Some(self)
    }
}

impl Density for Mixture<'_> {
    fn log_density(&self, y: &[f64]) -> f64 {
        let log_peak = |part: &Part| part.weight.ln() + part.gaussian.log_peak();
        let log_peaks = self.log_peaks.get_or_init(|| self.parts.iter().map(log_peak).collect());
        // One pass of log-sum-exp: `total` is measured in units of the largest term so far.
        let (mut largest, mut total) = (f64::NEG_INFINITY, 0.0);
        for (part, log_peak) in self.parts.iter().zip(log_peaks) {
            let term = log_peak - 0.5 * part.gaussian.squared_radius(y);
            if term > largest {
                (largest, total) = (term, 1.0 + total * (largest - term).exp());
            } else if term - largest > NEGLIGIBLE {
                total += (term - largest).exp();
            }
        }
        largest + f64::ln(total)
    }

    fn squared_norm(&self) -> f64 {
        self.pair_average(|a, b| a.overlap(b))
    }
}
