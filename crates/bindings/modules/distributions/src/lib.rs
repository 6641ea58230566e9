//! Exports for predictive distributions. Absent optional arrays arrive empty.

use leeway_bindings::{Outcome, optional, record};
use leeway_distributions as laws;
use leeway_distributions::Family;
use leeway_numerics::Matrix;
use wasm_bindgen::prelude::*;

/// One distribution for each row. Outcomes come row-major, the same number for each row.
#[wasm_bindgen]
pub struct Batch(laws::Batch);

fn batch(family: impl Family + 'static) -> Outcome<Batch> {
    Ok(Batch(laws::Batch(Box::new(family))))
}

#[wasm_bindgen]
impl Batch {
    pub fn gaussian(means: Vec<f64>, scales: Vec<f64>, outputs: usize, is_full: bool) -> Outcome<Self> {
        batch(laws::Gaussians::new(means, scales, outputs, is_full)?)
    }

    pub fn mixture(
        means: Vec<f64>,
        scales: Vec<f64>,
        outputs: usize,
        is_full: bool,
        starts: Vec<u32>,
        indices: Vec<u32>,
        values: Vec<f64>,
    ) -> Outcome<Self> {
        let components = laws::Gaussians::new(means, scales, outputs, is_full)?;
        batch(laws::Mixtures { weights: laws::Weights::new(starts, indices, values, components.rows())?, components })
    }

    pub fn empirical(
        points: Vec<f64>,
        outputs: usize,
        starts: Vec<u32>,
        indices: Vec<u32>,
        values: Vec<f64>,
    ) -> Outcome<Self> {
        let weights = laws::Weights::new(starts, indices, values, Matrix::new(&points, outputs)?.rows())?;
        batch(laws::Empiricals { points, outputs, weights })
    }

    pub fn gamma(means: &[f64], deviations: &[f64], count: usize) -> Outcome<Self> {
        batch(laws::GammaMixtures::new(means, deviations, count)?)
    }

    pub fn student(locations: &[f64], scales: &[f64], degrees: &[f64]) -> Outcome<Self> {
        batch(laws::Students::new(locations, scales, degrees)?)
    }

    pub fn grid(points: Vec<f64>, heights: Vec<f64>, size: usize) -> Outcome<Self> {
        batch(laws::Grids::new(points, heights, size)?)
    }

    pub fn histogram(lower: Vec<f64>, upper: &[f64], size: usize, masses: Vec<f64>) -> Outcome<Self> {
        batch(laws::Histograms::new(lower, upper, size, masses)?)
    }

    #[wasm_bindgen(js_name = throughQuantiles)]
    pub fn through_quantiles(probabilities: Vec<f64>, quantiles: Vec<f64>) -> Outcome<Self> {
        batch(laws::QuantileCurves::new(probabilities, quantiles)?)
    }

    #[wasm_bindgen(unchecked_return_type = "{ mean: Float64Array; variance: Float64Array }")]
    pub fn moments(&self) -> JsValue {
        let (mean, variance) = self.0.moments();
        record! { mean: mean, variance: variance }
    }

    pub fn cdf(&self, y: &[f64]) -> Outcome<Vec<f64>> {
        Ok(self.0.scalar(y, |law, y| law.cdf(y))?)
    }

    pub fn quantile(&self, probabilities: &[f64]) -> Outcome<Vec<f64>> {
        Ok(self.0.scalar(probabilities, |law, probability| law.quantile(probability))?)
    }

    pub fn quantiles(&self, probabilities: &[f64]) -> Outcome<Vec<f64>> {
        Ok(self.0.quantiles(probabilities)?)
    }

    pub fn crps(&self, y: &[f64]) -> Outcome<Vec<f64>> {
        Ok(self.0.scalar(y, |law, y| law.crps(y))?)
    }

    #[wasm_bindgen(js_name = logDensity)]
    pub fn log_density(&self, y: &[f64]) -> Outcome<Vec<f64>> {
        Ok(self.0.log_density(y)?)
    }

    #[wasm_bindgen(js_name = squaredNorm)]
    pub fn squared_norm(&self) -> Outcome<Vec<f64>> {
        Ok(self.0.squared_norm()?)
    }

    #[wasm_bindgen(js_name = massAbove)]
    pub fn mass_above(&self, y: &[f64]) -> Outcome<Vec<f64>> {
        Ok(self.0.mass_above(y)?)
    }

    pub fn sample(&self, count: usize, seed: u32, keys: &[u32]) -> Outcome<Vec<f64>> {
        Ok(self.0.sample(count, seed, optional(keys))?)
    }
}

#[wasm_bindgen(js_name = mapLatent)]
pub fn map_latent(
    means: Vec<f64>,
    scales: Vec<f64>,
    outputs: usize,
    is_full: bool,
    mut values: Vec<f64>,
    inverse: bool,
) -> Outcome<Vec<f64>> {
    laws::Gaussians::new(means, scales, outputs, is_full)?.map_latent(&mut values, inverse)?;
    Ok(values)
}

#[wasm_bindgen(js_name = choleskyFactors)]
pub fn cholesky_factors(covariances: &[f64], outputs: usize) -> Outcome<Vec<f64>> {
    Ok(laws::cholesky_factors(covariances, outputs)?)
}
