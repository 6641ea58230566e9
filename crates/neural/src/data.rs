//! Brings features, targets and weights to the scale on which single precision works well.

use crate::Tensor;
use leeway_numerics::dense::{DenseEncoder, mean_and_scale};
use leeway_numerics::{Error, Features, Matrix, Result, ensure, ensure_length};
use serde::{Deserialize, Serialize};

/// Refuses work that would hold more than 2^27 numbers at once.
pub fn ensure_fits(numbers: f64, what: &str, advice: &str) -> Result<()> {
    if numbers > f64::from(1 << 27) {
        return Err(Error::TooLarge(format!("{what} would need too much memory. {advice}")));
    }
    Ok(())
}

/// Standardised features, kept within a million standard deviations so that no layer overflows.
pub fn encode(encoder: &DenseEncoder, x: Matrix) -> Result<Tensor> {
    Ok(Tensor::from_f64(&encoder.encode(x)?, encoder.width()).map(|value| value.clamp(-1e6, 1e6)))
}

/// The training rows whose weight is above zero.
pub struct Examples {
    pub encoder: DenseEncoder,
    pub x: Tensor,
    /// Scaled to average 1.
    pub weight: Vec<f32>,
    is_kept: Vec<bool>,
}

impl Examples {
    pub fn new(x: Features, weight: Option<&[f64]>) -> Result<Self> {
        let weight = weight.map_or_else(|| vec![1.0; x.matrix.rows()], <[f64]>::to_vec);
        x.ensure_one_per_row("weight", &weight)?;
        let is_kept: Vec<bool> = weight.iter().map(|&weight| weight > 0.0).collect();
        let (values, weight) = (keep(&is_kept, x.matrix.data(), x.matrix.columns()), keep(&is_kept, &weight, 1));
        ensure!(!weight.is_empty(), "A network needs at least one row to learn from.");
        let x = Features::new(&values, x.categories)?;
        let encoder = DenseEncoder::fit(x, true);
        let encoded = encode(&encoder, x.matrix)?;
        ensure!(!encoded.data().iter().any(|value| value.is_nan()), "x is too large to standardize. Rescale it.");
        let largest = weight.iter().copied().fold(0.0, f64::max);
        let mean = weight.iter().map(|weight| weight / largest).sum::<f64>() / weight.len() as f64;
        let weight = weight.iter().map(|weight| (weight / largest / mean) as f32).collect();
        Ok(Self { encoder, x: encoded, weight, is_kept })
    }

    /// The kept rows of a table that has `columns` entries for each original row.
    pub fn select<T: Copy>(&self, table: &[T], columns: usize) -> Result<Vec<T>> {
        ensure_length("y", table.len(), self.is_kept.len() * columns)?;
        Ok(keep(&self.is_kept, table, columns))
    }

    /// The kept rows of `y`, standardised, and the way back.
    pub fn targets(&self, y: Matrix) -> Result<(Scaler, Tensor)> {
        let mut values = self.select(y.data(), y.columns())?;
        let scaler = Scaler::fit(Matrix::new(&values, y.columns())?)?;
        scaler.standardise(&mut values);
        Ok((scaler, Tensor::from_f64(&values, y.columns())))
    }
}

fn keep<T: Copy>(is_kept: &[bool], table: &[T], columns: usize) -> Vec<T> {
    table
        .chunks_exact(columns)
        .zip(is_kept)
        .filter(|(_, is_kept)| **is_kept)
        .flat_map(|(row, _)| row)
        .copied()
        .collect()
}

/// The mean and standard deviation of each target column.
#[derive(Debug, Clone, Default, Serialize, Deserialize)]
pub struct Scaler {
    pub centre: Vec<f64>,
    /// A constant column gets a billionth of its size, so that it is predicted as nearly certain.
    pub scale: Vec<f64>,
}

impl Scaler {
    pub fn fit(y: Matrix) -> Result<Self> {
        let mut scaler = Self::default();
        for column in 0..y.columns() {
            let values: Vec<f64> = y.column(column).collect();
            let (centre, mut scale) = mean_and_scale(&values);
            if values.iter().all(|&value| value == centre) {
                scale = 1e-9 * if centre.abs() < 1e-100 { 1.0 } else { centre.abs() };
            }
            ensure!(
                centre.is_finite() && scale < 1e150,
                "Column {column} of y is too large to standardize. Rescale it."
            );
            scaler.centre.push(centre);
            scaler.scale.push(scale);
        }
        Ok(scaler)
    }

    pub fn outputs(&self) -> usize {
        self.centre.len()
    }

    /// For any number of rows, in place.
    pub fn standardise(&self, values: &mut [f64]) {
        for (value, (centre, scale)) in values.iter_mut().zip(self.centre.iter().zip(&self.scale).cycle()) {
            *value = (*value - centre) / scale;
        }
    }

    /// The inverse of [`Self::standardise`].
    pub fn restore(&self, values: &mut [f64]) {
        for (value, (centre, scale)) in values.iter_mut().zip(self.centre.iter().zip(&self.scale).cycle()) {
            *value = centre + scale * *value;
        }
    }

    /// What to subtract from a log density of standardised targets to get one in their own units.
    pub fn log_volume(&self) -> f64 {
        self.scale.iter().map(|scale| scale.ln()).sum()
    }
}
