//! Distances between outcomes.

use leeway_numerics::random::distributions::Gamma;
use leeway_numerics::random::{Random, RngExt, normal, uniform};
use leeway_numerics::special::ln_gamma;
use leeway_numerics::{Result, ensure};
use std::f64::consts::LN_2;

/// An ℓp norm on outputs that are each divided by their own unit.
#[derive(Debug, Clone, Copy)]
pub struct Metric<'a> {
    pub(crate) unit: &'a [f64],
    pub(crate) norm: f64,
}

impl<'a> Metric<'a> {
    pub fn new(unit: &'a [f64], norm: f64) -> Result<Self> {
        ensure!(!unit.is_empty() && unit.iter().all(|&unit| unit > 0.0), "Every output needs a positive unit.");
        ensure!(norm >= 1.0, "The norm must be at least 1, but is {norm}.");
        Ok(Self { unit, norm })
    }

    pub fn outputs(&self) -> usize {
        self.unit.len()
    }

    /// Replaces `scaled` by the points in units.
    pub(crate) fn rescale(&self, points: &[f64], scaled: &mut Vec<f64>) {
        scaled.clear();
        scaled.extend_from_slice(points);
        for point in scaled.chunks_exact_mut(self.outputs()) {
            point.iter_mut().zip(self.unit).for_each(|(value, unit)| *value /= unit);
        }
    }

    /// The distance between two points that are already in units.
    #[inline]
    pub(crate) fn distance(&self, a: &[f64], b: &[f64]) -> f64 {
        self.length(a.iter().zip(b).map(|(a, b)| (a - b).abs()))
    }

    #[inline]
    fn length(&self, sizes: impl Iterator<Item = f64> + Clone) -> f64 {
        if self.norm == 2.0 {
            return sizes.map(|size| size * size).sum::<f64>().sqrt();
        }
        if self.norm == 1.0 {
            return sizes.sum();
        }
        let largest = sizes.clone().fold(0.0, f64::max);
        if self.norm.is_infinite() || !largest.is_normal() {
            return largest;
        }
        largest * sizes.map(|size| (size / largest).powf(self.norm)).sum::<f64>().powf(self.norm.recip())
    }

    /// The log volume of a ball of radius 1, in units.
    pub fn log_ball_volume(&self) -> f64 {
        let outputs = self.outputs() as f64;
        outputs * (LN_2 + ln_gamma(1.0 + self.norm.recip())) - ln_gamma(1.0 + outputs / self.norm)
    }

    /// A uniform point of the ball of radius 1 (Barthe et al., "A probabilistic approach to the geometry of the
    /// ℓp-ball"): its direction is that of independent draws with density ∝ exp(-|t|^p).
    pub(crate) fn draw(&self, random: &mut Random, point: &mut [f64]) {
        let power = self.norm.recip();
        let gamma = Gamma::new(1.0 + power, 1.0).ok();
        point.fill_with(|| match gamma {
            Some(gamma) if self.norm != 2.0 => (2.0 * uniform(random) - 1.0) * random.sample(gamma).powf(power),
            _ => normal(random),
        });
        let length = self.length(point.iter().map(|value| value.abs())).max(f64::MIN_POSITIVE);
        let factor = uniform(random).powf((point.len() as f64).recip()) / length;
        point.iter_mut().for_each(|value| *value *= factor);
    }
}
