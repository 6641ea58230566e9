//! Risk control and multiple testing.

use leeway_bindings::{Outcome, record};
use leeway_decisions::risk::{self, Losses};
use leeway_decisions::testing;
use leeway_numerics::Matrix;
use wasm_bindgen::prelude::*;

#[wasm_bindgen(js_name = fallingRisks)]
pub fn falling_risks(loss: &[f64], columns: usize, bound: f64) -> Outcome<Vec<f64>> {
    Ok(risk::column_risks(Matrix::new(loss, columns)?, bound, Losses::Falling)?.0)
}

#[wasm_bindgen(js_name = testRisks, unchecked_return_type = "{ risks: Float64Array; pValues: Float64Array }")]
pub fn test_risks(loss: &[f64], columns: usize, bound: f64, limit: f64, is_binary: bool) -> Outcome<JsValue> {
    let kind = if is_binary { Losses::Binary } else { Losses::Bounded };
    let (risks, counts) = risk::column_risks(Matrix::new(loss, columns)?, bound, kind)?;
    let test = |(mean, count): (&f64, u32)| risk::p_value(mean / bound, count as usize, limit / bound, kind);
    let p_values: Vec<f64> = risks.iter().zip(counts).map(test).collect();
    Ok(record! { risks: risks, pValues: p_values })
}

#[wasm_bindgen(js_name = adjustForAnyError)]
pub fn adjust_for_any_error(p_values: &[f64], is_in_sequence: bool) -> Vec<f64> {
    if is_in_sequence { testing::fixed_sequence(p_values) } else { testing::holm(p_values) }
}

#[wasm_bindgen(js_name = adjustForFalseDiscoveries)]
pub fn adjust_for_false_discoveries(p_values: &[f64], procedure: &str, calibration_rows: usize) -> Vec<f64> {
    match procedure {
        "storey" => testing::storey(p_values, calibration_rows),
        "benjamini-yekutieli" => testing::benjamini_yekutieli(p_values),
        _ => testing::benjamini_hochberg(p_values),
    }
}
