//! Scores measured against those of a row's own draws, which makes them comparable between rows
//! (Dheur et al., "A Unified Comparative Study with Generalized Conformity Scores for Multi-Output Conformal
//! Regression"). `reference` holds the scores of each row's draws.

use leeway_numerics::order::{quantile, select};
use leeway_numerics::random::{output_key, stream, uniform};
use leeway_numerics::{Matrix, Result, ensure_length};

/// The row's own draw from [0, 1), which breaks the ties between whole ranks.
fn tie_break(reference: &[f64], seed: Option<u32>) -> f64 {
    seed.map_or(0.0, |seed| uniform(&mut stream(seed, output_key(reference))))
}

/// How many of its row's reference scores are below each score, plus the row's tie-break if there is a `seed`.
pub fn ranks(reference: Matrix, scores: Matrix, seed: Option<u32>) -> Result<Vec<f64>> {
    ensure_length("scores", scores.rows(), reference.rows())?;
    let mut ranks = Vec::with_capacity(scores.data().len());
    for (own, scores) in reference.iter_rows().zip(scores.iter_rows()) {
        let extra = tie_break(own, seed);
        ranks.extend(scores.iter().map(|score| own.iter().filter(|&other| other < score).count() as f64 + extra));
    }
    Ok(ranks)
}

/// For each row, the largest score whose rank is at most the row's threshold. Infinite if all ranks are.
pub fn invert_ranks(reference: Matrix, thresholds: &[f64], seed: Option<u32>) -> Result<Vec<f64>> {
    ensure_length("thresholds", thresholds.len(), reference.rows())?;
    let invert = |(own, &threshold): (&[f64], &f64)| {
        let extra = tie_break(own, seed);
        match (0..=own.len()).position(|below| below as f64 + extra > threshold) {
            None => f64::INFINITY,
            Some(0) => f64::NEG_INFINITY,
            Some(allowed) => select(&mut own.to_vec(), allowed - 1),
        }
    };
    Ok(reference.iter_rows().zip(thresholds).map(invert).collect())
}

/// The `share`-quantile of each row.
pub fn row_quantiles(reference: Matrix, share: f64) -> Vec<f64> {
    reference.iter_rows().map(|own| quantile(&mut own.to_vec(), share)).collect()
}
