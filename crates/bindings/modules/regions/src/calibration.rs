use leeway_bindings::Outcome;
use leeway_numerics::Matrix;
use leeway_regions::{conditional, joint};
use wasm_bindgen::prelude::*;

#[wasm_bindgen(js_name = rankAmong)]
pub fn rank_among(
    reference: &[f64],
    draws: usize,
    scores: &[f64],
    count: usize,
    seed: Option<u32>,
) -> Outcome<Vec<f64>> {
    Ok(conditional::ranks(Matrix::new(reference, draws)?, Matrix::new(scores, count)?, seed)?)
}

#[wasm_bindgen(js_name = invertRanks)]
pub fn invert_ranks(reference: &[f64], draws: usize, thresholds: &[f64], seed: Option<u32>) -> Outcome<Vec<f64>> {
    Ok(conditional::invert_ranks(Matrix::new(reference, draws)?, thresholds, seed)?)
}

#[wasm_bindgen(js_name = rowQuantiles)]
pub fn row_quantiles(values: &[f64], columns: usize, share: f64) -> Outcome<Vec<f64>> {
    Ok(conditional::row_quantiles(Matrix::new(values, columns)?, share))
}

#[wasm_bindgen(js_name = largestRanks)]
pub fn largest_ranks(scores: &[f64], parts: usize) -> Outcome<Vec<f64>> {
    Ok(joint::largest_ranks(Matrix::new(scores, parts)?))
}

#[wasm_bindgen]
pub fn peel(scores: &[f64], parts: usize, needed: usize) -> Outcome<Vec<f64>> {
    Ok(joint::peel(Matrix::new(scores, parts)?, needed)?)
}

#[wasm_bindgen]
pub fn interpolate(from: &[f64], to: &[f64], mut values: Vec<f64>) -> Outcome<Vec<f64>> {
    joint::interpolate(from, to, &mut values)?;
    Ok(values)
}
