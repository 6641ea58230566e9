//! The losses: where boosting starts, their derivatives, and their value on held-out rows.

use crate::sample::Weights;
use leeway_numerics::order;
use leeway_numerics::special::{log_sum_exp, sigmoid, softmax};

#[derive(Clone, Copy)]
pub enum Loss<'a> {
    Squared(&'a [f64]),
    /// Targets, and the probability of the quantile.
    Pinball(&'a [f64], f64),
    /// Class codes, and the number of classes.
    Log(&'a [u32], usize),
}

/// Two classes need one logit between them.
pub fn logit_count(classes: usize) -> usize {
    if classes == 2 { 1 } else { classes }
}

impl Loss<'_> {
    pub fn outputs(self) -> usize {
        if let Self::Log(_, classes) = self { logit_count(classes) } else { 1 }
    }

    /// The best constant for each output.
    pub fn starts(self, rows: &[u32], weights: &Weights) -> Vec<f64> {
        let weighted = || rows.iter().map(|&row| (row as usize, weights.values[row as usize]));
        match self {
            Self::Squared(y) => {
                // Measuring from one of the targets keeps a constant target exact.
                let origin = y[rows[0] as usize];
                let total: f64 = weighted().map(|(_, weight)| weight).sum();
                vec![origin + weighted().map(|(row, weight)| weight * (y[row] - origin)).sum::<f64>() / total]
            }
            Self::Pinball(y, probability) => vec![quantile_of(rows, weights, probability, |row| y[row])],
            Self::Log(codes, classes) => {
                let mut totals = vec![0.0; classes];
                weighted().for_each(|(row, weight)| totals[codes[row] as usize] += weight);
                // A class whose rows are all held out counts as half a row.
                let logits: Vec<f64> = totals.iter().map(|&total| if total > 0.0 { total } else { 0.5 }.ln()).collect();
                if let [first, second] = logits[..] { vec![second - first] } else { logits }
            }
        }
    }

    /// Writes the weighted negative gradient and the curvature of each of `rows`, one output after another.
    pub fn derivatives(self, scores: &[Vec<f64>], rows: &[u32], weights: &[f64], derivatives: &mut [[f64; 2]]) {
        let first = &scores[0];
        match self {
            Self::Squared(y) => fill(derivatives, rows, weights, |row| [y[row] - first[row], 1.0]),
            Self::Pinball(y, probability) => fill(derivatives, rows, weights, |row| {
                // A row on the quantile pulls neither way, which lets tied targets be split from the rest.
                let (above, below) = (f64::from(y[row] > first[row]), f64::from(y[row] < first[row]));
                [above * probability - below * (1.0 - probability), 1.0]
            }),
            Self::Log(codes, 2) => fill(derivatives, rows, weights, |row| {
                let share = sigmoid(first[row]);
                [f64::from(codes[row]) - share, share * (1.0 - share)]
            }),
            Self::Log(codes, classes) => {
                // Friedman's factor, for the one logit too many.
                let factor = classes as f64 / (classes - 1) as f64;
                let mut shares = vec![0.0; classes];
                for (position, row) in rows.iter().map(|&row| row as usize).enumerate() {
                    shares.iter_mut().zip(scores).for_each(|(share, scores)| *share = scores[row]);
                    softmax(&mut shares);
                    for (class, share) in shares.iter().enumerate() {
                        let pull = f64::from(codes[row] as usize == class) - share;
                        derivatives[class * rows.len() + position] =
                            [weights[row] * pull, weights[row] * factor * share * (1.0 - share)];
                    }
                }
            }
        }
    }

    pub fn total(self, scores: &[Vec<f64>], rows: &[u32], weights: &[f64]) -> f64 {
        let mut logits = vec![0.0; self.outputs().max(2)];
        let mut of_row = |row: usize| match self {
            Self::Squared(y) => (y[row] - scores[0][row]).powi(2),
            Self::Pinball(y, probability) => {
                let residual = y[row] - scores[0][row];
                residual * (probability - f64::from(residual < 0.0))
            }
            Self::Log(codes, _) => {
                logits.iter_mut().rev().zip(scores.iter().rev()).for_each(|(logit, scores)| *logit = scores[row]);
                log_sum_exp(&logits) - logits[codes[row] as usize]
            }
        };
        rows.iter().map(|&row| weights[row as usize] * of_row(row as usize)).sum()
    }
}

#[inline]
fn fill(derivatives: &mut [[f64; 2]], rows: &[u32], weights: &[f64], of_row: impl Fn(usize) -> [f64; 2]) {
    for (pair, &row) in derivatives.iter_mut().zip(rows) {
        let ([pull, curvature], weight) = (of_row(row as usize), weights[row as usize]);
        *pair = [weight * pull, weight * curvature];
    }
}

/// The weighted quantile of `value` over `rows`, by selection.
pub fn quantile_of(rows: &[u32], weights: &Weights, probability: f64, value: impl Fn(usize) -> f64) -> f64 {
    let mut values: Vec<f64> = rows.iter().map(|&row| value(row as usize)).collect();
    if weights.are_equal {
        return order::quantile(&mut values, probability);
    }
    let mut pairs: Vec<(f64, f64)> =
        values.into_iter().zip(rows.iter().map(|&row| weights.values[row as usize])).collect();
    let total: f64 = pairs.iter().map(|pair| pair.1).sum();
    let mut wanted = total * (probability - 1e-12);
    let mut rest = &mut pairs[..];
    while rest.len() > 1 {
        // Cutting near the expected rank leaves little for later passes; the clamp bounds their number.
        let share = wanted / rest.iter().map(|pair| pair.1).sum::<f64>();
        let cut = ((rest.len() as f64 * (0.1 + 0.8 * share)) as usize).clamp(1, rest.len() - 1);
        rest.select_nth_unstable_by_key(cut, |pair| order::sort_key(pair.0));
        let (low, high) = rest.split_at_mut(cut);
        let below: f64 = low.iter().map(|pair| pair.1).sum();
        (rest, wanted) = if below >= wanted { (low, wanted) } else { (high, wanted - below) };
    }
    rest[0].0
}

#[cfg(test)]
mod tests {
    use super::*;
    use leeway_numerics::random::{index_below, normal, stream};

    #[test]
    fn weighted_selection_agrees_with_sorting() {
        let mut random = stream(1, 0);
        for count in 1..80 {
            let values: Vec<f64> = (0..count).map(|_| (4.0 * normal(&mut random)).round()).collect();
            let given: Vec<f64> = (0..count).map(|_| 1.0 + index_below(&mut random, 4) as f64).collect();
            let weights = Weights::new(Some(&given), count).unwrap();
            let shares = [0.025, 0.25, 0.5, 0.9];
            let selected = shares.map(|share| quantile_of(&weights.rows, &weights, share, |row| values[row]));
            assert_eq!(selected[..], order::weighted_quantiles(&values, &given, &shares));
        }
    }
}
