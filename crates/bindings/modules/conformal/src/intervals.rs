use crate::calibrator::SortedScores;
use leeway_bindings::{Float64Array, Outcome, optional};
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

/// Fills `lowest` and `highest`, which have an entry for each row, and says whether all of those are finite.
#[wasm_bindgen(js_name = widenBand)]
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
    lowest: &Float64Array,
    highest: &Float64Array,
) -> Outcome<bool> {
    let band = Band::new(lower, optional(upper), optional(scale))?;
    let batch = Batch::new(band.rows(), optional(cells), optional(weights))?;
    let mut lower = batch.thresholds(&below.0, band.rows(), level);
    let is_shared = std::ptr::eq(&below.0, &above.0);
    let mut upper = if is_shared { lower.clone() } else { batch.thresholds(&above.0, band.rows(), level) };
    let are_finite = band.widen(&mut lower, &mut upper);
    lowest.copy_from(&lower);
    highest.copy_from(&upper);
    Ok(are_finite)
}
