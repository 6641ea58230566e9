//! Venn-Abers tables for one class against the rest.

use leeway_bindings::{Outcome, record};
use leeway_decisions::venn_abers::VennAbers;
use wasm_bindgen::prelude::*;

#[wasm_bindgen(
    js_name = fitVennAbers,
    unchecked_return_type = "{ scores: Float64Array; lower: Float64Array; upper: Float64Array }"
)]
pub fn fit_venn_abers(scores: &[f64], labels: &[f64]) -> Outcome<JsValue> {
    let VennAbers { scores, lower, upper } = VennAbers::fit(scores, labels)?;
    Ok(record! { scores: scores, lower: lower, upper: upper })
}

#[wasm_bindgen]
pub struct VennAbersTable(VennAbers);

#[wasm_bindgen]
impl VennAbersTable {
    #[wasm_bindgen(constructor)]
    pub fn new(scores: Vec<f64>, lower: Vec<f64>, upper: Vec<f64>) -> Outcome<Self> {
        Ok(Self(VennAbers::from_parts(scores, lower, upper)?))
    }

    #[wasm_bindgen(unchecked_return_type = "{ lower: Float64Array; upper: Float64Array }")]
    pub fn bounds(&self, scores: &[f64]) -> JsValue {
        crate::predictive::bounds(scores.iter().map(|&score| self.0.bounds(score)))
    }
}
