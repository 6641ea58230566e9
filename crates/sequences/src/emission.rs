//! The Gaussian law of the frames that a hidden state emits.

use leeway_numerics::simd::{add_scaled, dot};
use leeway_numerics::{Error, Matrix, Result};
use nalgebra::DMatrix;
use serde::{Deserialize, Serialize};

#[derive(Debug, Clone, Copy, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "lowercase")]
pub enum Covariance {
    Diagonal,
    Full,
}

#[derive(Debug, Clone, Serialize, Deserialize)]
pub struct Emission {
    pub mean: Vec<f64>,
    /// The variances, or the whole covariance matrix.
    pub covariance: Vec<f64>,
    /// The inverse of `covariance`, in the same layout.
    precision: Vec<f64>,
    log_peak: f64,
}

impl Emission {
    /// The likeliest law of weighted frames that has a variance of at least `floor` along every axis, or for a full
    /// covariance in every direction. The weights total 1.
    pub fn fit(frames: Matrix, weights: &[f64], kind: Covariance, floor: f64) -> Result<Self> {
        let size = frames.columns();
        let (mut mean, mut offset) = (vec![0.0; size], vec![0.0; size]);
        frames.iter_rows().zip(weights).for_each(|(frame, &weight)| add_scaled(&mut mean, weight, frame));
        let mut scatter = vec![0.0; if kind == Covariance::Full { size * size } else { size }];
        for (frame, weight) in frames.iter_rows().zip(weights) {
            subtract(frame, &mean, &mut offset);
            if kind == Covariance::Full {
                for (row, value) in scatter.chunks_exact_mut(size).zip(&offset) {
                    add_scaled(row, weight * value, &offset);
                }
            } else {
                scatter.iter_mut().zip(&offset).for_each(|(sum, value)| *sum += weight * value * value);
            }
        }
        let (variances, axes) = match kind {
            Covariance::Diagonal => (scatter, None),
            Covariance::Full => eigenpairs(scatter, size).map(|(values, axes)| (values, Some(axes)))?,
        };
        let variances: Vec<f64> = variances.iter().map(|variance| variance.max(floor)).collect();
        let log_peak = -0.5 * variances.iter().map(|variance| (std::f64::consts::TAU * variance).ln()).sum::<f64>();
        let inverses = variances.iter().map(|variance| variance.recip()).collect();
        let [covariance, precision] = [variances, inverses].map(|values| match &axes {
            Some(axes) => compose(&values, axes),
            None => values,
        });
        Ok(Self { mean, covariance, precision, log_peak })
    }

    /// `offset` is scratch space as long as a frame.
    pub fn log_density(&self, frame: &[f64], offset: &mut [f64]) -> f64 {
        subtract(frame, &self.mean, offset);
        let distance = if self.precision.len() == frame.len() {
            offset.iter_mut().for_each(|value| *value *= *value);
            dot(offset, &self.precision)
        } else {
            self.precision.chunks_exact(frame.len()).zip(&*offset).map(|(row, value)| value * dot(row, offset)).sum()
        };
        self.log_peak - 0.5 * distance
    }
}

fn subtract(frame: &[f64], mean: &[f64], offset: &mut [f64]) {
    offset.iter_mut().zip(frame).zip(mean).for_each(|((offset, value), mean)| *offset = value - mean);
}

/// The eigenvalues of a symmetric matrix, and its eigenvectors one after another.
pub fn eigenpairs(matrix: Vec<f64>, size: usize) -> Result<(Vec<f64>, Vec<f64>)> {
    let found = DMatrix::from_vec(size, size, matrix).try_symmetric_eigen(f64::EPSILON, 1000 * size);
    let found =
        found.ok_or_else(|| Error::Numerical("The frames defeat the eigenvalue solver. Rescale them.".into()))?;
    Ok((found.eigenvalues.as_slice().to_vec(), found.eigenvectors.as_slice().to_vec()))
}

/// The inverse of [`eigenpairs`].
fn compose(values: &[f64], axes: &[f64]) -> Vec<f64> {
    let mut matrix = vec![0.0; axes.len()];
    for (value, axis) in values.iter().zip(axes.chunks_exact(values.len())) {
        matrix.chunks_exact_mut(values.len()).zip(axis).for_each(|(row, entry)| add_scaled(row, value * entry, axis));
    }
    matrix
}
