//! Conjugate leaves. Given the other trees, a leaf's rows enter only through two sums.

use leeway_numerics::random::{Random, RngExt, distributions::Gamma, normal};
use leeway_numerics::special::ln_gamma;

/// The total weight of a leaf's rows, and the weighted total of their errors.
pub type Sums = [f64; 2];

#[derive(Clone, Copy)]
pub enum Leaves {
    /// Leaves add up to a Gaussian mean. An error is a residual, and its weight a precision.
    Shift { variance: f64 },
    /// Leaves, kept as logarithms, multiply to the mean of a gamma variable and have an inverse-gamma prior. An
    /// error is the variable over its mean, and its weight the shape: 1/2 for a squared Gaussian residual.
    Scale { shape: f64, rate: f64 },
}

impl Leaves {
    /// What must be added to an error, or multiplied into it, when its leaf falls by `drop`.
    pub fn adjustment(self, drop: f64) -> f64 {
        match self {
            Self::Shift { .. } => drop,
            Self::Scale { .. } => drop.exp(),
        }
    }

    pub fn adjust(self, errors: &mut [f64], adjustments: impl Iterator<Item = f64>) {
        match self {
            Self::Shift { .. } => errors.iter_mut().zip(adjustments).for_each(|(error, shift)| *error += shift),
            Self::Scale { .. } => errors.iter_mut().zip(adjustments).for_each(|(error, factor)| *error *= factor),
        }
    }

    /// The sums as they would be if the leaf had no effect.
    pub fn without(self, value: f64, [weight, total]: Sums) -> Sums {
        match self {
            Self::Shift { .. } => [weight, total + weight * value],
            Self::Scale { .. } => [weight, total * value.exp()],
        }
    }

    /// The log likelihood with the leaf's value integrated out, less terms that all partitions share.
    pub fn log_evidence(self, [weight, total]: Sums) -> f64 {
        match self {
            Self::Shift { variance } => {
                0.5 * (variance * total * total / (1.0 + weight * variance) - (1.0 + weight * variance).ln())
            }
            Self::Scale { shape, rate } => {
                ln_gamma(shape + weight) - ln_gamma(shape) + shape * rate.ln() - (shape + weight) * (rate + total).ln()
            }
        }
    }

    pub fn draw(self, [weight, total]: Sums, random: &mut Random) -> f64 {
        match self {
            Self::Shift { variance } => {
                let posterior = variance / (1.0 + weight * variance);
                posterior * total + posterior.sqrt() * normal(random)
            }
            Self::Scale { shape, rate } => {
                Gamma::new(shape + weight, 1.0).map_or(0.0, |law| ((rate + total) / random.sample(law)).ln())
            }
        }
    }
}
