//! Thresholds and p-values from calibration scores: pooled, by cell, and weighted.
//!
//! A cell is a group, a class or a pair of both, and each has its own scores. Weights follow
//! Tibshirani, Barber, Candès and Ramdas, "Conformal Prediction Under Covariate Shift".

use crate::long_sort::long_sort;
use crate::rank::conformal_rank;
use leeway_numerics::order::{argsort, cumulative, rounding_allowance, weighted_index};
use leeway_numerics::{Result, ensure, ensure_length};
use std::ops::Range;

/// Calibration scores, ascending within each cell.
#[derive(Debug, Clone)]
pub struct Calibrator {
    pub scores: Vec<f64>,
    /// Cell `c` holds the scores at `starts[c]..starts[c + 1]`.
    pub starts: Vec<u32>,
    /// Running totals of the weights within each cell; empty without weights.
    pub totals: Vec<f64>,
}

impl Calibrator {
    /// Sorts `scores` into `cell_count` cells; without `cells` all belong to the first.
    pub fn fit(scores: Vec<f64>, cells: Option<&[u32]>, cell_count: usize, weights: Option<&[f64]>) -> Result<Self> {
        let nan = scores.iter().position(|score| score.is_nan());
        ensure!(nan.is_none(), "The score of row {} is not a number.", nan.unwrap_or(0));
        ensure_length("group", cells.map_or(scores.len(), <[u32]>::len), scores.len())?;
        ensure_length("weight", weights.map_or(scores.len(), <[f64]>::len), scores.len())?;
        let starts = cell_starts(scores.len(), cells, cell_count)?;
        let mut scores = gather(scores, cells, &starts);
        let weights = weights.map(|weights| gather(weights.to_vec(), cells, &starts));
        let mut totals = Vec::new();
        for range in starts.windows(2).map(|ends| ends[0] as usize..ends[1] as usize) {
            if let Some(weights) = &weights {
                let order = argsort(&scores[range.clone()]);
                totals.extend(cumulative(order.iter().map(|&i| weights[range.start + i as usize])));
            }
            long_sort(&mut scores[range]);
        }
        Ok(Self { scores, starts, totals })
    }

    /// Reassembles a calibrator from the fields of an earlier one.
    pub fn from_parts(scores: Vec<f64>, starts: Vec<u32>, totals: Vec<f64>) -> Result<Self> {
        let is_consistent = starts.is_sorted()
            && starts.last() == Some(&(scores.len() as u32))
            && (totals.is_empty() || totals.len() == scores.len());
        if is_consistent { Ok(Self { scores, starts, totals }) } else { Err(leeway_numerics::Error::CorruptModel) }
    }

    pub fn cell_count(&self) -> usize {
        self.starts.len() - 1
    }

    /// A cell beyond the last one is empty, which is how an unseen group is passed.
    fn range(&self, cell: usize) -> Range<usize> {
        if cell < self.cell_count() { self.starts[cell] as usize..self.starts[cell + 1] as usize } else { 0..0 }
    }

    /// The largest score that conforms at `level`, for a new row of the given cell and weight.
    pub fn threshold(&self, cell: usize, weight: f64, level: f64) -> f64 {
        let range = self.range(cell);
        let index = if self.totals.is_empty() {
            conformal_rank(range.len(), level) - 1
        } else {
            // The new row's own weight sits at infinity.
            let totals = &self.totals[range.clone()];
            weighted_index(totals, totals.last().unwrap_or(&0.0) + weight, level)
        };
        self.scores[range].get(index).copied().unwrap_or(f64::INFINITY)
    }

    /// The share of the cell's scores, the new row's included, that are at least `score`.
    pub fn p_value(&self, cell: usize, weight: f64, score: f64) -> f64 {
        let range = self.range(cell);
        let smaller = self.scores[range.clone()].partition_point(|&other| other < score);
        if self.totals.is_empty() {
            return (range.len() - smaller + 1) as f64 / (range.len() + 1) as f64;
        }
        let totals = &self.totals[range];
        let total = totals.last().unwrap_or(&0.0) + weight;
        let below = smaller.checked_sub(1).map_or(0.0, |last| totals[last]);
        if total > rounding_allowance(total) { (total - below) / total } else { 1.0 }
    }
}

fn cell_starts(rows: usize, cells: Option<&[u32]>, cell_count: usize) -> Result<Vec<u32>> {
    ensure!(cell_count > 0, "Calibration needs at least one group.");
    let mut starts = vec![0; cell_count + 1];
    match cells {
        None => starts[1] = rows as u32,
        Some(cells) => {
            for &cell in cells {
                ensure!((cell as usize) < cell_count, "Group {cell} is not one of the {cell_count} groups.");
                starts[cell as usize + 1] += 1;
            }
        }
    }
    for cell in 0..cell_count {
        starts[cell + 1] += starts[cell];
    }
    Ok(starts)
}

/// Reorders `values` so that each cell's are adjacent.
fn gather(values: Vec<f64>, cells: Option<&[u32]>, starts: &[u32]) -> Vec<f64> {
    let Some(cells) = cells else { return values };
    let (mut gathered, mut next) = (vec![0.0; values.len()], starts.to_vec());
    for (value, &cell) in values.into_iter().zip(cells) {
        gathered[next[cell as usize] as usize] = value;
        next[cell as usize] += 1;
    }
    gathered
}

/// The cells and weights of a batch of new rows. Absent cells mean cell 0, and absent weights 1.
#[derive(Debug, Clone, Copy, Default)]
pub struct Batch<'a> {
    cells: Option<&'a [u32]>,
    weights: Option<&'a [f64]>,
}

impl<'a> Batch<'a> {
    pub fn new(rows: usize, cells: Option<&'a [u32]>, weights: Option<&'a [f64]>) -> Result<Self> {
        ensure_length("group", cells.map_or(rows, <[u32]>::len), rows)?;
        ensure_length("weight", weights.map_or(rows, <[f64]>::len), rows)?;
        Ok(Self { cells, weights })
    }

    #[inline]
    pub fn cell(&self, row: usize) -> usize {
        self.cells.map_or(0, |cells| cells[row] as usize)
    }

    #[inline]
    pub fn weight(&self, row: usize) -> f64 {
        self.weights.map_or(1.0, |weights| weights[row])
    }

    /// The threshold of each of the first `rows` rows.
    pub fn thresholds(&self, calibrator: &Calibrator, rows: usize, level: f64) -> Vec<f64> {
        match (self.cells, self.weights) {
            (None, None) => vec![calibrator.threshold(0, 1.0, level); rows],
            (Some(cells), None) if rows > calibrator.cell_count() => {
                let unseen = calibrator.cell_count();
                let by_cell: Vec<f64> = (0..=unseen).map(|cell| calibrator.threshold(cell, 1.0, level)).collect();
                cells.iter().map(|&cell| by_cell[unseen.min(cell as usize)]).collect()
            }
            _ => (0..rows).map(|row| calibrator.threshold(self.cell(row), self.weight(row), level)).collect(),
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use leeway_numerics::random::{index_below, stream};

    #[test]
    fn equal_weights_reproduce_plain_ranks() {
        for count in [1, 9, 99, 1999] {
            let scores: Vec<f64> = (0..count).map(f64::from).collect();
            let plain = Calibrator::fit(scores.clone(), None, 1, None).unwrap();
            let weighted = Calibrator::fit(scores.clone(), None, 1, Some(&vec![0.1; scores.len()])).unwrap();
            for level in (1..100).map(|percent| f64::from(percent) / 100.0) {
                assert_eq!(weighted.threshold(0, 0.1, level), plain.threshold(0, 1.0, level), "{count} at {level}");
            }
        }
    }

    #[test]
    fn p_values_agree_with_thresholds_under_ties_cells_and_weights() {
        let mut random = stream(3, 0);
        let mut draw = |count| (0..60).map(|_| index_below(&mut random, count) as u32).collect::<Vec<_>>();
        let floats = |values: Vec<u32>| values.into_iter().map(f64::from).collect::<Vec<_>>();
        let (scores, cells, weights) = (floats(draw(12)), draw(3), floats(draw(4)));
        for weights in [None, Some(weights.as_slice())] {
            let calibrator = Calibrator::fit(scores.clone(), Some(&cells), 3, weights).unwrap();
            for (cell, score) in (0..4).flat_map(|cell| (0..13).map(move |score| (cell, f64::from(score)))) {
                let conforms = score <= calibrator.threshold(cell, 2.0, 0.75);
                assert_eq!(conforms, calibrator.p_value(cell, 2.0, score) > 0.25);
            }
        }
    }
}
