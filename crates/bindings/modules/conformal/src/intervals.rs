use crate::calibrator::SortedScores;
use leeway_bindings::{Outcome, optional, record};
use leeway_conformal::calibrator::Batch;
use leeway_conformal::intervals::{Band, Side};
use wasm_bindgen::prelude::*;

/// `side` is negative to measure below the band, positive to measure above it, and 0 for either.
#[wasm_bindgen(js_name = bandScores)]
pub fn band_scores(actual: &[f64], lower: &[f64], upper: &[f64], scale: &[f64], side: i32) -> Outcome<Vec<f64>> {
    let side = match side {
        ..0 => Side::Below,
        0 => Side::Either,
        1.. => Side::Above,
    };
    Ok(Band::new(lower, optional(upper), optional(scale))?.scores(actual, side)?)
}

#[wasm_bindgen(js_name = widenBand, unchecked_return_type = "{ lower: Float64Array; upper: Float64Array; unbounded: number }")]
#[expect(clippy::too_many_arguments, reason = "each array crosses the boundary as its own slice")]
pub fn widen_band(
    below: &SortedScores,
    above: &SortedScores,
    lower: &[f64],
    upper: &[f64],
    scale: &[f64],
    cells: &[u32],
    weights: &[f64],
    level: f64,
) -> Outcome<JsValue> {
    let band = Band::new(lower, optional(upper), optional(scale))?;
    let batch = Batch::new(band.rows(), optional(cells), optional(weights))?;
    let mut lower = batch.thresholds(&below.0, band.rows(), level);
    let mut upper = batch.thresholds(&above.0, band.rows(), level);
    band.widen(&mut lower, &mut upper);
    let unbounded = lower.iter().zip(&upper).filter(|(lower, upper)| (*upper - *lower) == f64::INFINITY).count();
    Ok(record! { lower: lower, upper: upper, unbounded: unbounded })
}
