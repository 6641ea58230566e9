use leeway_bindings::{Outcome, record};
use leeway_density::{coverage, uniformity};
use leeway_numerics::dense::DenseEncoder;
use leeway_numerics::{Features, Matrix};
use wasm_bindgen::prelude::*;

#[wasm_bindgen(js_name = ksTest, unchecked_return_type = "{ statistic: number; pValue: number }")]
pub fn ks_test(mut values: Vec<f64>) -> JsValue {
    let (statistic, p_value) = uniformity::kolmogorov_smirnov(&mut values);
    record! { statistic: statistic, pValue: p_value }
}

#[wasm_bindgen(js_name = binomialQuantile)]
pub fn binomial_quantile(trials: usize, chance: f64, probability: f64) -> usize {
    uniformity::binomial_quantile(trials, chance, probability)
}

/// `x` and `queries` as plain numbers, both standardized as `x` is.
#[wasm_bindgen(unchecked_return_type = "{ x: Float64Array; queries: Float64Array; columns: number }")]
pub fn standardize(x: &[f64], categories: &[u32], queries: &[f64]) -> Outcome<JsValue> {
    let x = Features::new(x, categories)?;
    let encoder = DenseEncoder::fit(x, true);
    let queries = encoder.encode(Matrix::new(queries, categories.len())?)?;
    Ok(record! { x: encoder.encode(x.matrix)?, queries: queries, columns: encoder.width() })
}

/// Lists of `count` neighbors, kept in module memory while values are simulated.
#[wasm_bindgen]
pub struct Neighborhoods {
    neighbors: Vec<u32>,
    count: usize,
}

#[wasm_bindgen]
impl Neighborhoods {
    #[wasm_bindgen(constructor)]
    pub fn new(neighbors: Vec<u32>, count: usize) -> Self {
        Self { neighbors, count }
    }

    pub fn curves(&self, values: &[f64], probabilities: &[f64]) -> Outcome<Vec<f64>> {
        Ok(coverage::neighbor_curves(&self.neighbors, self.count, values, probabilities)?)
    }
}

#[wasm_bindgen]
pub fn departures(curves: &[f64], probabilities: &[f64]) -> Outcome<Vec<f64>> {
    Ok(coverage::departures(curves, probabilities)?)
}

#[wasm_bindgen(unchecked_return_type = "{ lower: Float64Array; upper: Float64Array }")]
pub fn bands(simulations: &[f64], columns: usize, level: f64) -> Outcome<JsValue> {
    let (lower, upper) = coverage::bands(Matrix::new(simulations, columns)?, level);
    Ok(record! { lower: lower, upper: upper })
}

#[wasm_bindgen(js_name = invertCurves)]
pub fn invert_curves(curves: &[f64], columns: usize) -> Outcome<Vec<f64>> {
    Ok(coverage::invert_curves(Matrix::new(curves, columns)?))
}
