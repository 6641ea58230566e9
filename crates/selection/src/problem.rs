//! The data's sufficient statistics, and the prior on slopes and noise.

use leeway_linear::design::{Design, Sample, cholesky};
use leeway_numerics::simd::dot;
use leeway_numerics::{Error, Result, ensure};
use nalgebra::{DMatrix, DVector};
use serde::{Deserialize, Serialize};

const MAX_PREDICTORS: usize = 1000;

#[derive(Deserialize)]
#[serde(rename_all = "camelCase")]
pub struct Settings {
    pub spike: f64,
    pub slab: f64,
    pub noise_shape: f64,
    /// By default a negligible share of the target's variance.
    pub noise_scale: Option<f64>,
    pub standardize: bool,
}

/// X'X, X'y and y'y.
#[derive(Clone, Serialize, Deserialize)]
pub(crate) struct Products {
    pub gram: Vec<f64>,
    pub cross: Vec<f64>,
    pub total: f64,
}

impl Products {
    pub fn gram_row(&self, predictor: usize) -> &[f64] {
        &self.gram[predictor * self.cross.len()..][..self.cross.len()]
    }

    pub fn squared_error(&self, slopes: &[f64]) -> f64 {
        let terms = slopes.iter().enumerate().filter(|(_, slope)| **slope != 0.0);
        let change: f64 = terms.map(|(j, slope)| slope * (dot(self.gram_row(j), slopes) - 2.0 * self.cross[j])).sum();
        (self.total + change).max(0.0)
    }

    /// The same products under the inverse of `I + variance * XX'`.
    fn whiten(&self, variance: f64) -> Result<Self> {
        let size = self.cross.len();
        let gram = DMatrix::from_column_slice(size, size, &self.gram);
        let factor = cholesky(&(&gram * variance + DMatrix::identity(size, size)))?;
        let cross = factor.solve(&DVector::from_column_slice(&self.cross));
        Ok(Self {
            total: self.total - variance * dot(&self.cross, cross.as_slice()),
            gram: factor.solve(&gram).data.into(),
            cross: cross.data.into(),
        })
    }
}

/// Every slope is a draw from the spike plus, if its predictor is included, an independent excess. Integrating the
/// first part out once leaves a problem with exact zeros, whose numbers do not span twelve orders of magnitude.
#[derive(Clone, Serialize, Deserialize)]
pub struct Problem {
    pub(crate) raw: Products,
    pub(crate) whitened: Products,
    /// Variances, as multiples of the noise variance.
    pub(crate) spike: f64,
    pub(crate) excess: f64,
    /// The noise variance's posterior shape, and its prior scale.
    pub(crate) shape: f64,
    pub(crate) scale: f64,
    /// What one unit of each slope is in the data's own units.
    pub units: Vec<f64>,
    pub centres: Vec<f64>,
    pub target_centre: f64,
    pub target_scale: f64,
}

pub(crate) fn ensure_few_predictors(count: usize) -> Result<()> {
    if count > MAX_PREDICTORS {
        let advice = "Keep the most promising with screenPredictors first.";
        return Err(Error::TooLarge(format!("There are {count} predictors; the most is {MAX_PREDICTORS}. {advice}")));
    }
    Ok(())
}

impl Problem {
    pub fn new(sample: &Sample, settings: &Settings) -> Result<Self> {
        let (rows, size) = sample.x.shape();
        ensure_few_predictors(size)?;
        ensure!(rows > 1, "Selecting variables takes at least 2 rows.");
        let design = Design::new(sample, true, settings.standardize);
        let columns = || design.x.as_slice().chunks_exact(rows);
        let raw = Products {
            gram: columns().flat_map(|first| columns().map(move |second| dot(first, second))).collect(),
            cross: columns().map(|column| dot(column, design.y.as_slice())).collect(),
            total: design.y.norm_squared(),
        };
        let variance = if raw.total > 0.0 { raw.total / rows as f64 } else { 1.0 };
        let spike = settings.spike.powi(2);
        Ok(Self {
            whitened: raw.whiten(spike)?,
            raw,
            spike,
            excess: settings.slab.powi(2) - spike,
            shape: settings.noise_shape + 0.5 * rows as f64,
            scale: settings.noise_scale.map_or(1e-5 * variance, |scale| scale / design.target_scale.powi(2)),
            units: design.scale.iter().map(|scale| design.target_scale / scale).collect(),
            centres: design.centre.data.into(),
            target_centre: design.target_centre,
            target_scale: design.target_scale,
        })
    }

    pub fn size(&self) -> usize {
        self.units.len()
    }

    /// The mean of one whole slope, given the means of all excesses.
    pub(crate) fn slope(&self, predictor: usize, excesses: &[f64]) -> f64 {
        let pull = self.whitened.cross[predictor] - dot(self.whitened.gram_row(predictor), excesses);
        excesses[predictor] + self.spike * pull
    }

    pub(crate) fn slopes(&self, excesses: &[f64]) -> Vec<f64> {
        (0..self.size()).map(|predictor| self.slope(predictor, excesses)).collect()
    }
}
