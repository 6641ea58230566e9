use crate::law::{Density, Family, Law, Scalar, join_keys};
use leeway_numerics::random::{Random, normal, output_key};
use leeway_numerics::special::{LN_SQRT_TAU, normal_cdf, normal_pdf, normal_quantile};
use leeway_numerics::{Error, Matrix, Result, ensure};
use nalgebra::DMatrix;
use std::f64::consts::{LN_2, SQRT_2};

/// Outcomes with up to this many outputs are whitened on the stack.
const STACK_OUTPUTS: usize = 16;

/// A list of Gaussians. A scale is the deviation of each output, or a row-major lower Cholesky factor.
pub struct Gaussians {
    means: Vec<f64>,
    scales: Vec<f64>,
    outputs: usize,
    scale_length: usize,
}

impl Gaussians {
    /// `scales` holds one scale for each mean, or one for all.
    pub fn new(means: Vec<f64>, scales: Vec<f64>, outputs: usize, is_full: bool) -> Result<Self> {
        let count = Matrix::new(&means, outputs)?.rows();
        let scale_length = if is_full { outputs.saturating_mul(outputs) } else { outputs };
        let scale_count = Matrix::new(&scales, scale_length)?.rows();
        ensure!(scale_count == count || scale_count == 1, "There are {scale_count} scales for {count} means.");
        Ok(Self { means, scales, outputs, scale_length })
    }

    pub(crate) fn get(&self, index: usize) -> Gaussian<'_> {
        let at = if self.scales.len() == self.scale_length { 0 } else { index * self.scale_length };
        Gaussian {
            mean: &self.means[index * self.outputs..][..self.outputs],
            scale: &self.scales[at..][..self.scale_length],
        }
    }

    /// Maps each row's outcomes to standard normal ones in place, or back again if `inverse`.
    pub fn map_latent(&self, values: &mut [f64], inverse: bool) -> Result<()> {
        let Some(per_row) = values.len().checked_div(self.rows()).filter(|&length| length > 0) else { return Ok(()) };
        ensure!(
            per_row * self.rows() == values.len() && per_row.is_multiple_of(self.outputs),
            "Every row needs as many outcomes."
        );
        for (row, values) in values.chunks_exact_mut(per_row).enumerate() {
            let gaussian = self.get(row);
            for value in values.chunks_exact_mut(self.outputs) {
                if inverse { gaussian.color(value) } else { gaussian.whiten(value) }
            }
        }
        Ok(())
    }
}

impl Family for Gaussians {
    fn rows(&self) -> usize {
        self.means.len() / self.outputs
    }

    fn outputs(&self) -> usize {
        self.outputs
    }

    fn law(&self, row: usize) -> Box<dyn Law + '_> {
        Box::new(self.get(row))
    }
}

/// The row-major lower Cholesky factor of each of a list of covariance matrices.
pub fn cholesky_factors(covariances: &[f64], outputs: usize) -> Result<Vec<f64>> {
    let mut factors = Vec::with_capacity(covariances.len());
    for (index, entries) in Matrix::new(covariances, outputs.saturating_mul(outputs))?.iter_rows().enumerate() {
        let matrix = DMatrix::from_column_slice(outputs, outputs, entries);
        let is_mirrored =
            |i, j| (matrix[(i, j)] - matrix[(j, i)]).abs() <= 1e-6 * f64::sqrt(matrix[(i, i)] * matrix[(j, j)]);
        let is_symmetric = (0..outputs).all(|i| (0..i).all(|j| is_mirrored(i, j)));
        let problem = || Error::Invalid(format!("Covariance matrix {index} is not symmetric and positive definite."));
        let factor = matrix.cholesky().filter(|_| is_symmetric).ok_or_else(problem)?;
        factors.extend(factor.unpack().transpose().iter());
    }
    Ok(factors)
}

/// E|X| for a normal X.
pub(crate) fn mean_absolute(mean: f64, deviation: f64) -> f64 {
    let z = mean / deviation;
    mean * (2.0 * normal_cdf(z) - 1.0) + 2.0 * deviation * normal_pdf(z)
}

#[derive(Clone, Copy)]
pub(crate) struct Gaussian<'a> {
    pub mean: &'a [f64],
    pub scale: &'a [f64],
}

impl Gaussian<'_> {
    fn is_diagonal(&self) -> bool {
        self.scale.len() == self.mean.len()
    }

    /// Row `i` of the factor: the entries left of the diagonal, and the one on it.
    #[inline]
    fn factor_row(&self, i: usize) -> (&[f64], f64) {
        if self.is_diagonal() {
            return (&[], self.scale[i]);
        }
        let row = &self.scale[i * self.mean.len()..];
        (&row[..i], row[i])
    }

    #[inline]
    fn whiten(&self, y: &mut [f64]) {
        for i in 0..y.len() {
            let (left, diagonal) = self.factor_row(i);
            y[i] = (y[i] - self.mean[i] - left.iter().zip(&*y).map(|(l, z)| l * z).sum::<f64>()) / diagonal;
        }
    }

    fn color(&self, z: &mut [f64]) {
        for i in (0..z.len()).rev() {
            let (left, diagonal) = self.factor_row(i);
            z[i] = self.mean[i] + diagonal * z[i] + left.iter().zip(&*z).map(|(l, z)| l * z).sum::<f64>();
        }
    }

    /// The squared Mahalanobis distance from the mean.
    #[inline]
    pub fn squared_radius(&self, y: &[f64]) -> f64 {
        if self.is_diagonal() {
            return y
                .iter()
                .zip(self.mean)
                .zip(self.scale)
                .map(|((y, mean), scale)| ((y - mean) / scale).powi(2))
                .sum();
        }
        let (mut stack, mut heap) = ([0.0; STACK_OUTPUTS], Vec::new());
        let z = stack.get_mut(..y.len()).unwrap_or_else(|| {
            heap.resize(y.len(), 0.0);
            &mut heap
        });
        z.copy_from_slice(y);
        self.whiten(z);
        // Overflow can turn into NaN on the way, which `min` reads as infinitely far.
        z.iter().map(|z| z * z).sum::<f64>().min(f64::INFINITY)
    }

    /// The log density at the mean.
    pub fn log_peak(&self) -> f64 {
        (0..self.mean.len()).map(|i| -LN_SQRT_TAU - self.factor_row(i).1.ln()).sum()
    }

    /// The integral of the product of two densities: that of their difference, at zero.
    pub fn overlap(&self, other: &Self) -> f64 {
        let outputs = self.mean.len();
        if self.is_diagonal() {
            let of_output = |i: usize| {
                let deviation = (self.scale[i].powi(2) + other.scale[i].powi(2)).sqrt();
                normal_pdf((self.mean[i] - other.mean[i]) / deviation) / deviation
            };
            return (0..outputs).map(of_output).product();
        }
        let covariance = |scale: &[f64], i: usize, j: usize| -> f64 {
            (0..=i.min(j)).map(|k| scale[i * outputs + k] * scale[j * outputs + k]).sum()
        };
        let entry = |at: usize| {
            [self.scale, other.scale].map(|scale| covariance(scale, at / outputs, at % outputs)).iter().sum()
        };
        let total: Vec<f64> = (0..outputs * outputs).map(entry).collect();
        let at_zero = |scale: Vec<f64>| Gaussian { mean: self.mean, scale: &scale }.log_density(other.mean).exp();
        cholesky_factors(&total, outputs).map_or(f64::INFINITY, at_zero)
    }
}

impl Law for Gaussian<'_> {
    fn key(&self) -> u64 {
        join_keys(output_key(self.mean), output_key(self.scale))
    }

    fn moments(&self, output: usize) -> (f64, f64) {
        let (left, diagonal) = self.factor_row(output);
        (self.mean[output], diagonal * diagonal + left.iter().map(|l| l * l).sum::<f64>())
    }

    fn draw(&self, random: &mut Random, outcome: &mut [f64]) {
        outcome.fill_with(|| normal(random));
        self.color(outcome);
    }

    fn density(&self) -> Option<&dyn Density> {
        Some(self)
    }

    fn scalar(&self) -> Option<&dyn Scalar> {
        Some(self)
    }
}

impl Scalar for Gaussian<'_> {
    fn cdf(&self, y: f64) -> f64 {
        normal_cdf((y - self.mean[0]) / self.scale[0])
    }

    fn quantile(&self, probability: f64) -> f64 {
        self.mean[0] + self.scale[0] * normal_quantile(probability)
    }

    fn crps(&self, y: f64) -> f64 {
        mean_absolute(y - self.mean[0], self.scale[0]) - 0.5 * mean_absolute(0.0, SQRT_2 * self.scale[0])
    }
}

impl Density for Gaussian<'_> {
    fn log_density(&self, y: &[f64]) -> f64 {
        self.log_peak() - 0.5 * self.squared_radius(y)
    }

    fn squared_norm(&self) -> f64 {
        (self.log_peak() - 0.5 * LN_2 * self.mean.len() as f64).exp()
    }

    fn mass_above(&self, y: &[f64]) -> Option<(f64, f64)> {
        let half_radius = (0.5 * self.squared_radius(y)).clamp(f64::MIN_POSITIVE, 1e300);
        Some((statrs::function::gamma::checked_gamma_lr(0.5 * y.len() as f64, half_radius).ok()?, 0.0))
    }
}
