//! Order statistics and random streams for TypeScript.

use leeway_bindings::{Outcome, optional};
use leeway_conformal::rank;
use leeway_numerics::{Matrix, ensure_length, order, random};
use wasm_bindgen::prelude::*;

#[wasm_bindgen(js_name = conformalQuantile)]
pub fn conformal_quantile(scores: &[f64], level: f64) -> f64 {
    rank::conformal_quantile(scores, level)
}

/// Finds the same threshold among `count` scores that are added a block at a time.
#[wasm_bindgen]
pub struct ThresholdSearch(order::Bracket);

#[wasm_bindgen]
impl ThresholdSearch {
    #[wasm_bindgen(constructor)]
    pub fn new(mut sample: Vec<f64>, count: usize, level: f64) -> Self {
        Self(order::Bracket::new(&mut sample, rank::conformal_rank(count, level) - 1, count))
    }

    pub fn add(&mut self, scores: &[f64]) {
        self.0.add(scores);
    }

    /// NaN if the sample misled, the scores are too few, or one was NaN.
    pub fn finish(&mut self) -> f64 {
        self.0.select().unwrap_or(f64::NAN)
    }
}

#[wasm_bindgen(js_name = conformalRank)]
pub fn conformal_rank(count: usize, level: f64) -> usize {
    rank::conformal_rank(count, level)
}

#[wasm_bindgen(js_name = scoresNeeded)]
pub fn scores_needed(level: f64) -> f64 {
    rank::scores_needed(level)
}

#[wasm_bindgen]
pub fn quantiles(mut values: Vec<f64>, weights: &[f64], shares: &[f64]) -> Outcome<Vec<f64>> {
    // A one-row matrix exists only if there are values.
    Matrix::new(&values, values.len())?;
    Ok(match optional(weights) {
        None => order::quantiles(&mut values, shares),
        Some(weights) => {
            ensure_length("weight", weights.len(), values.len())?;
            order::weighted_quantiles(&values, weights, shares)
        }
    })
}

#[wasm_bindgen]
pub fn permutation(count: usize, seed: u32, stream: u32) -> Vec<u32> {
    random::permutation(&mut random::stream(seed, stream.into()), count)
}

#[wasm_bindgen]
pub fn uniforms(count: usize, seed: u32, stream: u32) -> Vec<f64> {
    let mut random = random::stream(seed, stream.into());
    (0..count).map(|_| random::uniform(&mut random)).collect()
}

/// The upper 32 bits of each row's key.
#[wasm_bindgen(js_name = rowKeys)]
pub fn row_keys(data: &[f64], columns: usize) -> Outcome<Vec<u32>> {
    Ok(Matrix::new(data, columns)?.iter_rows().map(|row| (random::row_key(row) >> 32) as u32).collect())
}
