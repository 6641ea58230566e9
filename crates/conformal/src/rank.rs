//! The one rank routine behind every conformal method.

use leeway_numerics::order::{ceil_rank, kth_smallest};

/// The one-based rank `ceil((count + 1) * level)`; above `count`, the threshold is infinite.
pub fn conformal_rank(count: usize, level: f64) -> usize {
    ceil_rank(count + 1, level).max(1)
}

/// The split conformal threshold of scores without NaN, in linear time.
///
/// A new score exchangeable with these is at most the threshold with probability at least `level`.
/// Too few scores give infinity, never the largest score.
pub fn conformal_quantile(scores: &[f64], level: f64) -> f64 {
    let rank = conformal_rank(scores.len(), level);
    if rank > scores.len() { f64::INFINITY } else { kth_smallest(scores, rank - 1) }
}

/// The fewest scores that give a finite threshold at `level`.
pub fn scores_needed(level: f64) -> f64 {
    let estimate = (level / (1.0 - level)).ceil().max(1.0);
    let one_fewer_is_enough = (2.0..1e9).contains(&estimate) && {
        let count = estimate as usize - 1;
        conformal_rank(count, level) <= count
    };
    estimate - f64::from(one_fewer_is_enough)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn leaving_each_score_out_covers_exactly_the_rank() {
        let scores: Vec<f64> = (0..20).map(|i| f64::from(i * 7 % 20)).collect();
        let is_covered = |&i: &usize| scores[i] <= conformal_quantile(&[&scores[..i], &scores[i + 1..]].concat(), 0.9);
        assert_eq!((0..20).filter(is_covered).count(), 18);
    }

    #[test]
    fn scores_needed_is_the_first_count_with_a_finite_threshold() {
        for thousandths in 1..1000 {
            let level = f64::from(thousandths) / 1000.0;
            let first = (1..).find(|&count| conformal_rank(count, level) <= count).unwrap();
            assert_eq!(scores_needed(level), first as f64, "level {level}");
        }
    }
}
