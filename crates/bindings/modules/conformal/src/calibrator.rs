use leeway_bindings::{Outcome, optional, record};
use leeway_conformal::calibrator::{Batch, Calibrator};
use leeway_numerics::Matrix;
use wasm_bindgen::prelude::*;

#[wasm_bindgen(
    js_name = sortScores,
    unchecked_return_type = "{ scores: Float64Array; starts: Uint32Array; totals: Float64Array }"
)]
pub fn sort_scores(scores: Vec<f64>, cells: &[u32], cell_count: usize, weights: &[f64]) -> Outcome<JsValue> {
    let sorted = Calibrator::fit(scores, optional(cells), cell_count, optional(weights))?;
    Ok(record! { scores: sorted.scores, starts: sorted.starts, totals: sorted.totals })
}

/// The result of `sortScores`, kept in module memory between calls.
#[wasm_bindgen]
pub struct SortedScores(pub(crate) Calibrator);

#[wasm_bindgen]
impl SortedScores {
    #[wasm_bindgen(constructor)]
    pub fn new(scores: Vec<f64>, starts: Vec<u32>, totals: Vec<f64>) -> Outcome<Self> {
        Ok(Self(Calibrator::from_parts(scores, starts, totals)?))
    }

    pub fn thresholds(&self, rows: usize, cells: &[u32], weights: &[f64], level: f64) -> Outcome<Vec<f64>> {
        Ok(Batch::new(rows, optional(cells), optional(weights))?.thresholds(&self.0, rows, level))
    }

    /// One p-value for each of the `candidates` scores of each row.
    #[wasm_bindgen(js_name = pValues)]
    pub fn p_values(&self, scores: &[f64], candidates: usize, cells: &[u32], weights: &[f64]) -> Outcome<Vec<f64>> {
        let batch = Batch::new(Matrix::new(scores, candidates)?.rows(), optional(cells), optional(weights))?;
        let p_value = |(i, &score)| self.0.p_value(batch.cell(i / candidates), batch.weight(i / candidates), score);
        Ok(scores.iter().enumerate().map(p_value).collect())
    }
}
