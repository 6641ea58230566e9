//! The search for CLEAR's balance of epistemic to aleatoric width (Azizi, Bodik, Heiss and Yu).

use leeway_conformal::rank::conformal_rank;
use leeway_numerics::{Result, ensure, ensure_length, order::kth_smallest};

/// What each candidate balance gives on the tuning rows.
#[derive(Default)]
pub struct Curve {
    pub factors: Vec<f64>,
    pub widths: Vec<f64>,
    pub interval_scores: Vec<f64>,
}

/// Half-widths are `factor * max(aleatoric + lambda * epistemic, floor)`, given below and above the prediction.
///
/// Rows too few for `level` use their largest score, which serves to compare candidates but not to calibrate.
pub fn search(
    residuals: &[f64],
    aleatoric: [&[f64]; 2],
    epistemic: [&[f64]; 2],
    lambdas: &[f64],
    floor: f64,
    level: f64,
) -> Result<Curve> {
    let rows = residuals.len();
    ensure!(rows > 0, "There are no rows to choose lambda on.");
    aleatoric.iter().chain(&epistemic).try_for_each(|widths| ensure_length("A half-width", widths.len(), rows))?;
    // Only the side on which an outcome fell can miss it.
    let pick = |sides: [&[f64]; 2], is_near: bool| -> Vec<f64> {
        (0..rows).map(|row| sides[usize::from((residuals[row] > 0.0) == is_near)][row]).collect()
    };
    let [near, far] = [true, false].map(|is_near| (pick(aleatoric, is_near), pick(epistemic, is_near)));
    let index = conformal_rank(rows, level).min(rows) - 1;
    let (mut scores, mut curve) = (vec![0.0; rows], Curve::default());
    for &lambda in lambdas {
        let rate = |(noise, doubt): (&f64, &f64)| at_least(noise + lambda * doubt, floor);
        let rates = || near.0.iter().zip(&near.1).map(rate);
        scores.iter_mut().zip(residuals.iter().zip(rates())).for_each(|(score, (error, rate))| {
            *score = error.abs() / rate;
        });
        let factor = kth_smallest(&scores, index);
        let width = factor * (rates().sum::<f64>() + far.0.iter().zip(&far.1).map(rate).sum::<f64>());
        let missed: f64 =
            residuals.iter().zip(rates()).map(|(error, rate)| at_least(error.abs() - factor * rate, 0.0)).sum();
        curve.factors.push(factor);
        curve.widths.push(width / rows as f64);
        curve.interval_scores.push((width + 2.0 * missed / (1.0 - level)) / rows as f64);
    }
    Ok(curve)
}

/// In WebAssembly `f64::max` is a call to a function, which also keeps a loop from being vectorised.
#[inline]
fn at_least(value: f64, floor: f64) -> f64 {
    if value > floor { value } else { floor }
}
