//! Inductive Venn-Abers predictors, by the linear-time sweep of Vovk, Petej and Fedorova,
//! "Large-scale probabilistic predictors with and without guarantees of validity".

use leeway_density::isotonic::{Block, pool_adjacent_violators, pool_ties};
use leeway_numerics::{Error, Result};

/// For each distinct score, the isotonic fit there once a row with that score and label 0 or 1 is added.
pub struct VennAbers {
    pub scores: Vec<f64>,
    pub lower: Vec<f64>,
    pub upper: Vec<f64>,
}

impl VennAbers {
    /// `labels` are 0 or 1.
    pub fn fit(scores: &[f64], labels: &[f64]) -> Result<Self> {
        let blocks = pool_ties(scores, labels, None)?;
        // Adding a 0 is adding a 1 once both the order and the labels are turned round.
        let mirrored: Vec<Block> =
            blocks.iter().rev().map(|block| Block { total: block.weight - block.total, ..*block }).collect();
        let lower = fits_with_a_one(&mirrored).iter().rev().map(|fit| 1.0 - fit).collect();
        Ok(Self { scores: blocks.iter().map(|block| block.first).collect(), lower, upper: fits_with_a_one(&blocks) })
    }

    pub fn from_parts(scores: Vec<f64>, lower: Vec<f64>, upper: Vec<f64>) -> Result<Self> {
        let is_whole = lower.len() == scores.len() && upper.len() == scores.len();
        is_whole.then_some(Self { scores, lower, upper }).ok_or(Error::CorruptModel)
    }

    /// The fits at `score` had its label been 0, and had it been 1.
    pub fn bounds(&self, score: f64) -> [f64; 2] {
        let next = self.scores.partition_point(|&known| known < score);
        let reached = next + usize::from(self.scores.get(next) == Some(&score));
        [reached.checked_sub(1).map_or(0.0, |last| self.lower[last]), self.upper.get(next).copied().unwrap_or(1.0)]
    }
}

/// A point of the cumulative sum diagram: rows so far, and ones so far.
type Point = (f64, f64);

fn running_sums(start: Point, blocks: &[Block]) -> impl Iterator<Item = Point> {
    blocks.iter().scan(start, |point, block| {
        *point = (point.0 + block.weight, point.1 + block.total);
        Some(*point)
    })
}

fn turns_left(a: Point, b: Point, c: Point) -> bool {
    (b.0 - a.0) * (c.1 - b.1) > (b.1 - a.1) * (c.0 - b.0)
}

/// The added row starts before all blocks and moves past one at a time. Each move lowers one point of
/// the diagram, and only the convex minorant's edge over the added row and those after it matter.
fn fits_with_a_one(blocks: &[Block]) -> Vec<f64> {
    let added = Block { first: f64::NEG_INFINITY, last: f64::NEG_INFINITY, total: 1.0, weight: 1.0 };
    let edges = pool_adjacent_violators(std::iter::once(added).chain(blocks.iter().copied()));
    let mut left = (-1.0, -1.0);
    // The nearest corner is last.
    let mut corners: Vec<Point> = running_sums(left, &edges).collect();
    corners.reverse();
    let fit = |moved: Point| {
        let right = corners[corners.len() - 1];
        let slope = (right.1 - left.1) / (right.0 - left.0);
        if turns_left(left, moved, right) {
            while matches!(corners[..], [.., after, next] if !turns_left(moved, next, after)) {
                corners.pop();
            }
            left = moved;
        }
        slope
    };
    running_sums((-1.0, -1.0), blocks).map(fit).collect()
}

#[cfg(test)]
mod tests {
    use super::*;
    use leeway_density::isotonic;
    use leeway_numerics::random::{index_below, stream, uniform};

    #[test]
    fn matches_refitting_isotonic_regression_for_each_score_and_label() {
        for seed in 0..400 {
            let mut random = stream(seed, 0);
            let scores: Vec<f64> = (0..=seed % 40).map(|_| index_below(&mut random, 12) as f64).collect();
            let chance = |score: f64| [score / 11.0, 1.0 - score / 11.0, 0.5, 0.0, 1.0, 0.2, 0.9][seed as usize % 7];
            let labels: Vec<f64> = scores.iter().map(|&s| f64::from(uniform(&mut random) < chance(s))).collect();
            let fitted = VennAbers::fit(&scores, &labels).unwrap();
            for score in (-1..24).map(|half| f64::from(half) / 2.0) {
                for (label, found) in [0.0, 1.0].into_iter().zip(fitted.bounds(score)) {
                    let (x, y) = ([&scores[..], &[score]].concat(), [&labels[..], &[label]].concat());
                    let (knots, values) = isotonic::fit(&x, &y, None).unwrap();
                    let expected = isotonic::interpolate(&knots, &values, score);
                    assert!((found - expected).abs() < 1e-12, "seed {seed}, score {score}: {found}, not {expected}");
                }
            }
        }
    }
}
