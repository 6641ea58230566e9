//! The ensemble behind EnbPI.

use leeway_bindings::{Outcome, record};
use leeway_decisions::bootstrap;
use leeway_numerics::Matrix;
use wasm_bindgen::prelude::*;

#[wasm_bindgen(js_name = leaveOut, unchecked_return_type = "{ residuals: Float64Array; weights: Float64Array }")]
pub fn leave_out(actual: &[f64], predictions: &[f64], in_bag: &[f64], members: usize) -> Outcome<JsValue> {
    let left_out = bootstrap::leave_out(actual, Matrix::new(predictions, members)?, Matrix::new(in_bag, members)?)?;
    Ok(record! { residuals: left_out.residuals, weights: left_out.weights })
}

#[wasm_bindgen(js_name = combineMembers)]
pub fn combine_members(predictions: &[f64], weights: &[f64]) -> Outcome<Vec<f64>> {
    Ok(bootstrap::combine(Matrix::new(predictions, weights.len())?, weights))
}
