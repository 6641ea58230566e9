//! Conjugate Bayesian linear regression.

use crate::design::{Design, Sample, cholesky, ensure_factorisable, scale_rows};
use crate::model::{LinearModel, Noise};
use leeway_numerics::{Error, Result, ensure};
use nalgebra::DMatrix;
use serde::Deserialize;

#[derive(Deserialize)]
#[serde(rename_all = "camelCase")]
pub struct Settings {
    /// The noise's standard deviation in the target's units, if it is known.
    pub noise: Option<f64>,
    /// The inverse-gamma prior of an unknown noise variance.
    pub noise_shape: f64,
    pub noise_scale: f64,
    /// An intercept has a flat prior.
    pub intercept: bool,
    pub standardize: bool,
}

/// `prior` is one variance for all coefficients or their whole covariance. When the noise is unknown, it is
/// a multiple of the noise variance.
pub fn fit(sample: &Sample, prior: &[f64], settings: &Settings) -> Result<(LinearModel, Noise)> {
    let design = Design::new(sample, settings.intercept, settings.standardize);
    let columns = design.x.ncols();
    ensure_factorisable(columns)?;
    let noise_variance = settings.noise.map_or(1.0, |noise| (noise / design.target_scale).powi(2));
    let penalty = precision(prior, columns)? * noise_variance;

    let mut weighted = design.x.clone();
    scale_rows(&mut weighted, &design.weights);
    let factor = cholesky(&(weighted.tr_mul(&design.x) + &penalty))?;
    let coefficients = factor.solve(&weighted.tr_mul(&design.y));
    let mut root = DMatrix::identity(columns, columns);
    factor.l_dirty().solve_lower_triangular_unchecked_mut(&mut root);

    let squared_error = (&design.y - &design.x * &coefficients).map(|error| error * error).dot(&design.weights);
    let misfit = squared_error + coefficients.dot(&(penalty * &coefficients));
    let freedom = 2.0 * settings.noise_shape + (design.total - f64::from(u8::from(settings.intercept))).max(0.0);
    let noise = match settings.noise {
        Some(scale) => Noise { scale, freedom: f64::INFINITY },
        None => {
            Noise { scale: ((2.0 * settings.noise_scale + misfit) / freedom).sqrt() * design.target_scale, freedom }
        }
    };
    let base_leverage = if settings.intercept { 1.0 / design.total } else { 0.0 };
    let model = LinearModel::new(sample, &design, &[(0.0, coefficients)]);
    Ok((model.with_leverage(&design, root.transpose(), base_leverage), noise))
}

fn precision(prior: &[f64], columns: usize) -> Result<DMatrix<f64>> {
    let invalid = || Error::Invalid("priorVariance must be symmetric and positive definite.".into());
    if let [variance] = *prior {
        return (variance > 0.0).then(|| DMatrix::identity(columns, columns) / variance).ok_or_else(invalid);
    }
    ensure!(
        prior.len() == columns * columns,
        "priorVariance must have {columns} rows and columns, one for each slope."
    );
    let covariance = DMatrix::from_row_slice(columns, columns, prior);
    let is_symmetric = (covariance.transpose() - &covariance).amax() <= 1e-9 * covariance.amax();
    covariance.cholesky().filter(|_| is_symmetric).map(|factor| factor.inverse()).ok_or_else(invalid)
}
