//! Stationary covariance functions. Points are the columns of a matrix.

use leeway_numerics::scalar::{exp, smaller};
use leeway_numerics::simd::squared_distance;
use nalgebra::{DMatrix, DVector};
use serde::{Deserialize, Serialize};

/// The share by which a covariance matrix's diagonal is raised, so that it can always be factorised.
pub const JITTER: f64 = 1e-10;

#[derive(Clone, Copy, Serialize, Deserialize)]
#[serde(rename_all = "kebab-case")]
pub enum Shape {
    Rbf,
    /// Of smoothness 5/2.
    Matern,
}

impl Shape {
    fn correlation(self, squared: f64) -> f64 {
        match self {
            Self::Rbf => exp(-0.5 * squared),
            Self::Matern => {
                let distance = smaller(1e3, (5.0 * squared).sqrt());
                (1.0 + distance + distance * distance / 3.0) * exp(-distance)
            }
        }
    }

    /// Minus twice the derivative of the log correlation with respect to the squared distance.
    fn decay(self, squared: f64) -> f64 {
        match self {
            Self::Rbf => 1.0,
            Self::Matern => {
                let distance = (5.0 * squared).sqrt();
                5.0 * (1.0 + distance) / (3.0 + distance * (3.0 + distance))
            }
        }
    }
}

#[derive(Clone, Serialize, Deserialize)]
pub struct Kernel {
    pub shape: Shape,
    pub amplitude: f64,
    pub noise: f64,
    /// One for each encoded column.
    pub lengths: Vec<f64>,
}

fn each_point(points: &DMatrix<f64>) -> std::slice::ChunksExact<'_, f64> {
    points.as_slice().chunks_exact(points.nrows())
}

impl Kernel {
    /// The points in units of the length scales, as the other methods take them.
    pub fn rescale(&self, points: &[f64]) -> DMatrix<f64> {
        let scaled = points.iter().zip(self.lengths.iter().cycle()).map(|(value, length)| value / length);
        DMatrix::from_vec(self.lengths.len(), points.len() / self.lengths.len(), scaled.collect())
    }

    pub fn variance(&self) -> f64 {
        self.amplitude * self.amplitude
    }

    /// A row for each point of `a`, and a column for each of `b`.
    pub fn covariance(&self, a: &DMatrix<f64>, b: &DMatrix<f64>) -> DMatrix<f64> {
        let mut entries = Vec::with_capacity(a.ncols() * b.ncols());
        for v in each_point(b) {
            entries.extend(each_point(a).map(|u| self.variance() * self.shape.correlation(squared_distance(u, v))));
        }
        DMatrix::from_vec(a.ncols(), b.ncols(), entries)
    }

    pub fn own_covariance(&self, points: &DMatrix<f64>) -> DMatrix<f64> {
        let mut covariance = self.covariance(points, points);
        covariance.fill_diagonal(self.variance() * (1.0 + JITTER));
        covariance
    }

    /// The chain rule from a covariance matrix to the log amplitude and the log lengths, in that order.
    /// `effect` is a function's derivative with respect to the logarithm of each entry.
    pub fn gradient(&self, effect: &DMatrix<f64>, a: &DMatrix<f64>, b: &DMatrix<f64>) -> DVector<f64> {
        let mut gradient = vec![0.0; 1 + self.lengths.len()];
        gradient[0] = 2.0 * effect.sum();
        for (effects, v) in each_point(effect).zip(each_point(b)) {
            for (effect, u) in effects.iter().zip(each_point(a)) {
                let factor = effect * self.shape.decay(squared_distance(u, v));
                gradient[1..]
                    .iter_mut()
                    .zip(u.iter().zip(v))
                    .for_each(|(sum, (u, v))| *sum += factor * (u - v) * (u - v));
            }
        }
        gradient.into()
    }
}
