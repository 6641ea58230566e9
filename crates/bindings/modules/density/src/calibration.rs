use leeway_bindings::{Outcome, optional, record};
use leeway_density::{isotonic, scaling};
use leeway_numerics::{Error, Matrix};
use wasm_bindgen::prelude::*;

#[wasm_bindgen(js_name = fitIsotonic, unchecked_return_type = "{ knots: Float64Array; values: Float64Array }")]
pub fn fit_isotonic(x: &[f64], y: &[f64], weights: &[f64]) -> Outcome<JsValue> {
    let (knots, values) = isotonic::fit(x, y, optional(weights))?;
    Ok(record! { knots: knots, values: values })
}

#[wasm_bindgen]
pub fn interpolate(knots: &[f64], values: &[f64], x: &[f64]) -> Outcome<Vec<f64>> {
    if knots.is_empty() || knots.len() != values.len() {
        return Err(Error::CorruptModel.into());
    }
    Ok(x.iter().map(|&x| isotonic::interpolate(knots, values, x)).collect())
}

/// For each value, the number of the ascending `edges` that lie strictly below it.
#[wasm_bindgen(js_name = findBins)]
pub fn find_bins(edges: &[f64], values: &[f64]) -> Vec<u32> {
    values.iter().map(|&value| edges.partition_point(|&edge| edge < value) as u32).collect()
}

#[wasm_bindgen(js_name = fitPlatt)]
pub fn fit_platt(scores: &[f64], outcomes: &[f64]) -> Outcome<Vec<f64>> {
    Ok(scaling::platt(scores, outcomes)?.to_vec())
}

#[wasm_bindgen(js_name = bestTemperature)]
pub fn best_temperature(probabilities: &[f64], classes: usize, actual: &[u32], by_brier: bool) -> Outcome<f64> {
    Ok(scaling::best_temperature(Matrix::new(probabilities, classes)?, actual, by_brier)?)
}

#[wasm_bindgen]
pub fn temper(probabilities: &[f64], classes: usize, temperature: f64) -> Outcome<Vec<f64>> {
    Ok(scaling::temper(Matrix::new(probabilities, classes)?, temperature))
}
