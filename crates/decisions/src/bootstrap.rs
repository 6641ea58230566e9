//! The leave-one-out ensemble of Xu and Xie, "Conformal prediction for time series".

use leeway_numerics::{Matrix, Result, ensure, ensure_length};

pub struct LeftOut {
    /// Signed, in row order, for each row that some member did not draw.
    pub residuals: Vec<f64>,
    /// The mean over those rows of their leave-one-out predictors is this mixture of the members.
    pub weights: Vec<f64>,
}

/// `predictions` and `in_bag` have a column for each member; `in_bag` counts how often it drew the row.
pub fn leave_out(actual: &[f64], predictions: Matrix, in_bag: Matrix) -> Result<LeftOut> {
    ensure_length("actual", actual.len(), predictions.rows())?;
    ensure_length("inBag", in_bag.rows(), predictions.rows())?;
    let (mut residuals, mut weights) = (Vec::new(), vec![0.0; predictions.columns()]);
    for (i, (members, draws)) in predictions.iter_rows().zip(in_bag.iter_rows()).enumerate() {
        ensure!(draws.iter().all(|&count| count >= 0.0), "inBag[{i}] holds a negative count.");
        let absent = || (0..members.len()).filter(|&member| draws[member] == 0.0);
        let count = absent().count() as f64;
        if count > 0.0 {
            residuals.push(actual[i] - absent().map(|member| members[member] / count).sum::<f64>());
            absent().for_each(|member| weights[member] += 1.0 / count);
        }
    }
    ensure!(!residuals.is_empty(), "Every member drew every row, so no residual is out of sample. Use more members.");
    weights.iter_mut().for_each(|weight| *weight /= residuals.len() as f64);
    Ok(LeftOut { residuals, weights })
}

/// Each row's weighted mean over the members.
pub fn combine(predictions: Matrix, weights: &[f64]) -> Vec<f64> {
    predictions.iter_rows().map(|row| row.iter().zip(weights).map(|(value, weight)| value * weight).sum()).collect()
}
