//! Calibration on sets of candidate labels (Javanmardi, Sale, Hofman and Hüllermeier).
//!
//! A score is minus a probability. The printed `1 - p` orders labels alike, but rounds all probabilities
//! below 1e-16 together, and that is where the cautious rules put their thresholds.

use leeway_conformal::sets::{Draws, Score, Scorer};
use leeway_numerics::{Matrix, Result, ensure, ensure_length};

/// Which scores a row contributes.
#[derive(Debug, Clone, Copy)]
pub enum Rule {
    All,
    Mean,
    /// This share of the best candidate's score, and the rest of the worst one's.
    Blend(f64),
}

/// Checks that rows are distributions. `first_row` is the batch's place in the caller's data.
pub fn ensure_probabilities(probabilities: Matrix, first_row: usize) -> Result<()> {
    Scorer::new(probabilities, Score::Lac, Draws::One, first_row).map(drop)
}

/// Row `i` has the distinct candidates `labels[starts[i]..starts[i + 1]]`.
pub fn scores(probabilities: Matrix, labels: &[u32], starts: &[u32], rule: Rule) -> Result<Vec<f64>> {
    ensure_probabilities(probabilities, 0)?;
    ensure_length("candidates", starts.len().saturating_sub(1), probabilities.rows())?;
    ensure!(labels.iter().all(|&label| (label as usize) < probabilities.columns()), "A candidate is not a class.");
    let mut scores = Vec::with_capacity(probabilities.rows());
    for (index, (row, ends)) in probabilities.iter_rows().zip(starts.windows(2)).enumerate() {
        let candidates = labels.get(ends[0] as usize..ends[1] as usize).unwrap_or_default();
        ensure!(!candidates.is_empty(), "candidates[{index}] is empty.");
        let own = candidates.iter().map(|&label| -row[label as usize]);
        let best = own.clone().fold(f64::INFINITY, f64::min);
        let worst = own.clone().fold(f64::NEG_INFINITY, f64::max);
        // Clamping keeps rounding from undoing the order of the rules.
        match rule {
            Rule::All => scores.extend(own),
            Rule::Mean => scores.push((own.sum::<f64>() / candidates.len() as f64).clamp(best, worst)),
            Rule::Blend(share) => scores.push((share * best + (1.0 - share) * worst).clamp(best, worst)),
        }
    }
    Ok(scores)
}

/// The labels whose probability is at least `cutoff`, as `(labels, starts)`.
pub fn sets(probabilities: Matrix, cutoff: f64) -> (Vec<u32>, Vec<u32>) {
    let (mut labels, mut starts) = (Vec::new(), vec![0]);
    for row in probabilities.iter_rows() {
        labels.extend((0..).zip(row).filter(|(_, probability)| **probability >= cutoff).map(|(label, _)| label));
        starts.push(labels.len() as u32);
    }
    (labels, starts)
}
