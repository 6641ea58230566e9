//! CV+ and jackknife+ (Barber, Candès, Ramdas and Tibshirani, "Predictive inference with the
//! jackknife+") and jackknife+ after bootstrap (Kim, Xu and Barber).
//!
//! Each end of an interval is a conformal quantile over the calibration rows of "the prediction of the
//! model that left the row out, plus or minus the row's residual". Rows are answered one at a time,
//! so no calibration-by-test matrix is ever built.

use crate::calibrator::Calibrator;
use crate::intervals::furthest_conforming;
use crate::rank::conformal_rank;
use leeway_numerics::order::select;
use leeway_numerics::simd::dot;
use leeway_numerics::{Matrix, Result, ensure_length};

/// The lower and the upper end for each row.
pub type Ends = (Vec<f64>, Vec<f64>);

/// CV+ intervals. `residuals` has a cell for each fold, and `predictions` a column for each.
pub fn fold_intervals(residuals: &Calibrator, predictions: Matrix, level: f64) -> Result<Ends> {
    ensure_length("A row of predictions", predictions.columns(), residuals.cell_count())?;
    let ranges = residuals.starts.windows(2).map(|ends| ends[0] as usize..ends[1] as usize);
    let folds: Vec<&[f64]> = ranges.map(|range| &residuals.scores[range]).collect();
    let rank = conformal_rank(residuals.scores.len(), level);
    let mut selection = ShiftedSelection::default();
    let mut end = |row: &[f64], sign: f64| {
        if rank > residuals.scores.len() {
            sign * f64::INFINITY
        } else {
            sign * selection.select(&folds, row, sign, rank - 1)
        }
    };
    Ok(predictions.iter_rows().map(|row| (end(row, -1.0), end(row, 1.0))).unzip())
}

/// Selects from the union of sorted lists, each moved by its own shift, without merging them.
#[derive(Default)]
struct ShiftedSelection<'a> {
    /// The part of each list that may still hold the answer, with its shift.
    live: Vec<(&'a [f64], f64)>,
    /// For each live list, how many of its values are below the pivot, and how many are not above it.
    cuts: Vec<(usize, usize)>,
    rest: Vec<f64>,
}

impl<'a> ShiftedSelection<'a> {
    /// The value at zero-based `index` among all `sign * shifts[k] + lists[k][i]`; about O(K log n).
    fn select(&mut self, lists: &[&'a [f64]], shifts: &[f64], sign: f64, mut index: usize) -> f64 {
        self.live.clear();
        self.live.extend(lists.iter().zip(shifts).map(|(&list, shift)| (list, sign * shift)));
        for round in 0.. {
            let total: usize = self.live.iter().map(|(list, _)| list.len()).sum();
            let longest = self.live.iter().max_by_key(|(list, _)| list.len());
            let Some(&(longest, offset)) = longest.filter(|_| total > 4 * self.live.len()) else { break };
            // The lists have nearly the same shape, so the answer's share is a good guess. Halving bounds bad luck.
            let share = if round % 4 == 3 { 0.5 } else { (index as f64 + 0.5) / total as f64 };
            let residual = longest[(share * longest.len() as f64) as usize];
            let (below, not_above) = self.cut_at(offset + residual);
            if (below..not_above).contains(&index) {
                return furthest_conforming(offset, 1.0, residual);
            }
            for ((list, _), &(low, high)) in self.live.iter_mut().zip(&self.cuts) {
                *list = if index < below { &list[..low] } else { &list[high..] };
            }
            index -= if index < below { 0 } else { not_above };
        }
        self.rest.clear();
        for &(list, shift) in &self.live {
            self.rest.extend(list.iter().map(|&residual| furthest_conforming(shift, 1.0, residual)));
        }
        select(&mut self.rest, index)
    }

    /// Fills `cuts`, and returns their totals.
    fn cut_at(&mut self, pivot: f64) -> (usize, usize) {
        self.cuts.clear();
        self.cuts.extend(self.live.iter().map(|&(list, shift)| {
            let low = list.partition_point(|value| shift + value < pivot);
            let is_tied = list.get(low).is_some_and(|value| shift + value == pivot);
            (low, low + if is_tied { list[low..].partition_point(|value| shift + value <= pivot) } else { 0 })
        }));
        self.cuts.iter().fold((0, 0), |(below, not_above), (low, high)| (below + low, not_above + high))
    }
}

/// Residuals of a bagged model, for the rows that at least one member left out.
#[derive(Debug, Clone, Default)]
pub struct OutOfBag {
    pub residuals: Vec<f64>,
    /// For each residual, an equal weight on each member that left its row out.
    pub weights: Vec<f64>,
}

impl OutOfBag {
    /// `in_bag` says how often each member (column) drew each row.
    pub fn fit(actual: &[f64], predictions: Matrix, in_bag: Matrix) -> Result<Self> {
        ensure_length("actual", actual.len(), predictions.rows())?;
        ensure_length("inBag", in_bag.data().len(), predictions.data().len())?;
        let mut fitted = Self::default();
        for ((outcome, members), draws) in actual.iter().zip(predictions.iter_rows()).zip(in_bag.iter_rows()) {
            let absent = draws.iter().filter(|&&count| count == 0.0).count();
            if absent > 0 {
                let start = fitted.weights.len();
                fitted.weights.extend(draws.iter().map(|&count| f64::from(count == 0.0) / absent as f64));
                fitted.residuals.push((outcome - dot(&fitted.weights[start..], members)).abs());
            }
        }
        Ok(fitted)
    }

    /// `predictions` has a column for each member.
    pub fn intervals(&self, predictions: Matrix, level: f64) -> Result<Ends> {
        let count = self.residuals.len();
        ensure_length("The weights", self.weights.len(), count * predictions.columns())?;
        let rank = conformal_rank(count, level);
        let (mut lower, mut upper) = (vec![0.0; count], vec![0.0; count]);
        let ends = |members: &[f64]| {
            if rank > count {
                return (f64::NEG_INFINITY, f64::INFINITY);
            }
            for (i, weights) in self.weights.chunks_exact(members.len()).enumerate() {
                let centre = dot(weights, members);
                lower[i] = furthest_conforming(-centre, 1.0, self.residuals[i]);
                upper[i] = furthest_conforming(centre, 1.0, self.residuals[i]);
            }
            (-select(&mut lower, rank - 1), select(&mut upper, rank - 1))
        };
        Ok(predictions.iter_rows().map(ends).unzip())
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use leeway_numerics::order::sort;
    use leeway_numerics::random::{index_below, stream};

    #[test]
    fn fold_intervals_equal_sorting_all_candidates() {
        let mut random = stream(2, 0);
        for case in 0..300 {
            let (rows, folds, distinct) = (20 + 3 * case, 1 + case % 11, [3, 50, 100_000][case % 3]);
            let mut draw =
                |count, below| (0..count).map(|_| index_below(&mut random, below) as u32).collect::<Vec<_>>();
            let residuals: Vec<f64> = draw(rows, distinct).into_iter().map(f64::from).collect();
            let shifts: Vec<f64> = draw(folds, distinct).into_iter().map(f64::from).collect();
            let cells = draw(rows, folds);
            let calibrator = Calibrator::fit(residuals.clone(), Some(&cells), folds, None).unwrap();
            let (lower, upper) = fold_intervals(&calibrator, Matrix::new(&shifts, folds).unwrap(), 0.9).unwrap();
            let sorted = |sign: f64| {
                let mut all: Vec<f64> =
                    residuals.iter().zip(&cells).map(|(r, &k)| shifts[k as usize] + sign * r).collect();
                sort(&mut all);
                all
            };
            assert_eq!(lower[0], sorted(-1.0)[(rows + 1) / 10 - 1]);
            assert_eq!(upper[0], sorted(1.0)[(9 * (rows + 1)).div_ceil(10) - 1]);
        }
    }
}
