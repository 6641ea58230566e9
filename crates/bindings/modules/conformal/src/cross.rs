use crate::calibrator::SortedScores;
use leeway_bindings::{Outcome, record};
use leeway_conformal::cross::{self, OutOfBag};
use leeway_numerics::Matrix;
use wasm_bindgen::prelude::*;

#[wasm_bindgen(js_name = foldIntervals, unchecked_return_type = "{ lower: Float64Array; upper: Float64Array }")]
pub fn fold_intervals(residuals: &SortedScores, predictions: &[f64], level: f64) -> Outcome<JsValue> {
    let (lower, upper) =
        cross::fold_intervals(&residuals.0, Matrix::new(predictions, residuals.0.cell_count())?, level)?;
    Ok(record! { lower: lower, upper: upper })
}

#[wasm_bindgen(js_name = outOfBag, unchecked_return_type = "{ residuals: Float64Array; weights: Float64Array }")]
pub fn out_of_bag(actual: &[f64], predictions: &[f64], in_bag: &[f64], members: usize) -> Outcome<JsValue> {
    let fitted = OutOfBag::fit(actual, Matrix::new(predictions, members)?, Matrix::new(in_bag, members)?)?;
    Ok(record! { residuals: fitted.residuals, weights: fitted.weights })
}

/// The result of `outOfBag`, kept in module memory between calls.
#[wasm_bindgen]
pub struct BaggedResiduals(OutOfBag);

#[wasm_bindgen]
impl BaggedResiduals {
    #[wasm_bindgen(constructor)]
    pub fn new(residuals: Vec<f64>, weights: Vec<f64>) -> Self {
        Self(OutOfBag { residuals, weights })
    }

    #[wasm_bindgen(unchecked_return_type = "{ lower: Float64Array; upper: Float64Array }")]
    pub fn intervals(&self, predictions: &[f64], members: usize, level: f64) -> Outcome<JsValue> {
        let (lower, upper) = self.0.intervals(Matrix::new(predictions, members)?, level)?;
        Ok(record! { lower: lower, upper: upper })
    }
}
