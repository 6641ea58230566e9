//! Dynamic time warping.

use leeway_numerics::scalar::smaller;
use leeway_numerics::simd::squared_distance;
use leeway_numerics::{Error, Matrix, Result};

/// Pairs of frames in one alignment; about a minute.
const MOST_PAIRS: f64 = 1e10;

/// The least total squared distance along an alignment of two sequences, or infinity once it must exceed `cutoff`.
///
/// Aligned frames are at most `window` positions apart, or as many as the lengths differ by.
pub fn distance(a: Matrix, b: Matrix, window: Option<usize>, cutoff: f64) -> Result<f64> {
    let length = b.rows();
    let reach = window.unwrap_or(length.max(a.rows())).max(a.rows().abs_diff(length));
    if a.rows() as f64 * (2.0 * reach as f64 + 1.0).min(length as f64) > MOST_PAIRS {
        let advice = "Set a narrower window, or use fewer frames.";
        return Err(Error::TooLarge(format!(
            "Warping {} frames onto {length} would take too long. {advice}",
            a.rows()
        )));
    }
    let mut costs = vec![f64::INFINITY; length + 1];
    costs[0] = 0.0;
    for (row, frame) in a.iter_rows().enumerate() {
        let (start, end) = (row.saturating_sub(reach), row.saturating_add(reach).saturating_add(1).min(length));
        let mut diagonal = std::mem::replace(&mut costs[start], f64::INFINITY);
        let (mut left, mut least) = (f64::INFINITY, f64::INFINITY);
        for (column, cost) in (start..end).zip(&mut costs[start + 1..]) {
            let before = smaller(smaller(diagonal, *cost), left);
            left = if before > cutoff { f64::INFINITY } else { before + squared_distance(frame, b.row(column)) };
            diagonal = std::mem::replace(cost, left);
            least = smaller(least, left);
        }
        if least > cutoff {
            return Ok(f64::INFINITY);
        }
    }
    Ok(costs[length])
}
