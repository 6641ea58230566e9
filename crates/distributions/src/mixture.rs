use crate::gaussian::{Gaussian, Gaussians, mean_absolute};
use crate::law::{Density, Family, Law, Scalar, invert_cdf, join_keys};
use crate::weights::Weights;
use leeway_numerics::random::{Random, output_key, uniform};
use leeway_numerics::scalar::exp;
use leeway_numerics::special::{normal_cdf, normal_pdf, normal_quantile};
use std::cell::OnceCell;

/// A term this far below the largest, in logs, is lost to rounding.
const NEGLIGIBLE: f64 = -45.0;
/// A Gaussian has no mass to speak of beyond this many deviations.
const REACH: f64 = 7.5;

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

    /// For one output, the integrals of density^2 and of cdf * (1 - cdf), if a grid is cheaper than all pairs.
    ///
    /// With steps of half the least deviation, the trapezoid rule is exact to rounding.
    fn integrals(&self) -> Option<(f64, f64)> {
        let parts = || self.parts.iter().map(|part| (part.weight, part.gaussian.mean[0], part.gaussian.scale[0]));
        let step = 0.5 * parts().map(|(_, _, scale)| scale).fold(f64::INFINITY, f64::min);
        let low = parts().map(|(_, mean, scale)| mean - REACH * scale).fold(f64::INFINITY, f64::min);
        let nodes = parts().map(|(_, mean, scale)| (mean + REACH * scale - low) / step).fold(0.0, f64::max) + 2.0;
        let work = nodes + parts().map(|(_, _, scale)| 2.0 * REACH * scale / step).sum::<f64>();
        if self.parts[0].gaussian.mean.len() > 1 || work > (0.5 * (self.parts.len() as f64).powi(2)).min(1e7) {
            return None;
        }
        // At each node: the density, the cdf of parts within reach, and the weight of those that end just before.
        let mut sums = vec![[0.0; 3]; nodes as usize + 1];
        for (weight, mean, scale) in parts() {
            let [first, last] = [-REACH, REACH].map(|z| ((mean + z * scale - low) / step) as usize);
            for (node, sum) in sums.iter_mut().enumerate().take(last + 1).skip(first) {
                let z = (node as f64 * step - (mean - low)) / scale;
                sum[0] += weight * normal_pdf(z) / scale;
                sum[1] += weight * normal_cdf(z);
            }
            sums[last + 1][2] += weight;
        }
        let (mut passed, mut squared, mut spread) = (0.0, 0.0, 0.0);
        for [density, near, ended] in sums {
            passed += ended;
            squared += step * density * density;
            spread += step * (passed + near) * (1.0 - passed - near);
        }
        Some((squared, spread))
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
        self.parts.iter().fold(0, |key, part| join_keys(key, part.gaussian.key() ^ output_key(&[part.weight])))
    }

    fn moments(&self, output: usize) -> (f64, f64) {
        let mean = self.average(|gaussian| gaussian.mean[output]);
        (mean, self.average(|gaussian| gaussian.moments(output).1 + (gaussian.mean[output] - mean).powi(2)))
    }

    fn draw(&self, random: &mut Random, outcome: &mut [f64]) {
        let share = uniform(random);
        let chosen = self.parts.partition_point(|part| part.reached <= share).min(self.parts.len() - 1);
        self.parts[chosen].gaussian.draw(random, outcome);
    }

    fn density(&self) -> Option<&dyn Density> {
        Some(self)
    }

    fn scalar(&self) -> Option<&dyn Scalar> {
        Some(self)
    }
}

impl Scalar for Mixture<'_> {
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
        let spread = self.integrals().map_or_else(|| 0.5 * self.pair_average(apart), |(_, spread)| spread);
        self.average(|gaussian| mean_absolute(y - gaussian.mean[0], gaussian.scale[0])) - spread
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
                (largest, total) = (term, 1.0 + total * exp(largest - term));
            } else if term - largest > NEGLIGIBLE {
                total += exp(term - largest);
            }
        }
        largest + f64::ln(total)
    }

    fn squared_norm(&self) -> f64 {
        self.integrals().map_or_else(|| self.pair_average(|a, b| a.overlap(b)), |(squared, _)| squared)
    }
}
