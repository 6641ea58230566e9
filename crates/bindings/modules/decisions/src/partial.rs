//! Scores and sets for partial labels.

use leeway_bindings::{Outcome, record};
use leeway_decisions::partial::{self, Rule};
use leeway_numerics::Matrix;
use wasm_bindgen::prelude::*;

#[wasm_bindgen(js_name = candidateScores)]
pub fn candidate_scores(
    probabilities: &[f64],
    classes: usize,
    labels: &[u32],
    starts: &[u32],
    rule: &str,
    mu: f64,
) -> Outcome<Vec<f64>> {
    let rule = match rule {
        "all" => Rule::All,
        "mean" => Rule::Mean,
        "min" => Rule::Blend(1.0),
        "mu" => Rule::Blend(mu),
        _ => Rule::Blend(0.0),
    };
    Ok(partial::scores(Matrix::new(probabilities, classes)?, labels, starts, rule)?)
}

#[wasm_bindgen(js_name = probableLabels, unchecked_return_type = "{ labels: Uint32Array; starts: Uint32Array }")]
pub fn probable_labels(probabilities: &[f64], classes: usize, first_row: usize, cutoff: f64) -> Outcome<JsValue> {
    let probabilities = Matrix::new(probabilities, classes)?;
    partial::ensure_probabilities(probabilities, first_row)?;
    let (labels, starts) = partial::sets(probabilities, cutoff);
    Ok(record! { labels: labels, starts: starts })
}
