//! How much each of several soft masks counts towards a prior on the foreground.

use leeway_numerics::Matrix;
use leeway_numerics::special::softmax;

/// Variational steps for the mixture's weights, from `weights`. `masks` has a row for each pixel.
///
/// Each pixel is shared among the masks by how well they explain its `foreground` probability. The source prints
/// a sum over pixels in that step, which would give every pixel the same shares.
pub fn mixture_weights(masks: Matrix, foreground: &[f64], mut weights: Vec<f64>, iterations: usize) -> Vec<f64> {
    let mut shares = vec![0.0; weights.len()];
    for _ in 0..iterations {
        let log_weights: Vec<f64> = weights.iter().map(|weight| weight.ln()).collect();
        weights.fill(0.0);
        for (masks, q) in masks.iter_rows().zip(foreground) {
            for ((share, mask), log_weight) in shares.iter_mut().zip(masks).zip(&log_weights) {
                *share = log_weight + q * mask.max(1e-9).ln() + (1.0 - q) * (1.0 - mask).max(1e-9).ln();
            }
            softmax(&mut shares);
            weights.iter_mut().zip(&shares).for_each(|(weight, share)| *weight += share / foreground.len() as f64);
        }
    }
    weights
}

/// Each mask's intersection over union with the foreground, both cut at one half.
pub fn overlaps(masks: Matrix, foreground: &[f64]) -> Vec<f64> {
    let overlap = |mask: usize| {
        let flags = masks.column(mask).zip(foreground).map(|(mask, &q)| (mask > 0.5, q > 0.5));
        let (both, either) =
            flags.fold((0, 0), |(both, either), (a, b)| (both + u32::from(a && b), either + u32::from(a || b)));
        f64::from(both) / f64::from(either.max(1))
    };
    (0..masks.columns()).map(overlap).collect()
}
