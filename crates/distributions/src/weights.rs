use leeway_numerics::{Result, ensure};
use std::ops::Range;

/// Each row's weights on a list of points, in compressed rows.
pub struct Weights {
    starts: Vec<u32>,
    indices: Vec<u32>,
    values: Vec<f64>,
}

impl Weights {
    /// Row `i` has the entries from `starts[i]` up to `starts[i + 1]`. Without `indices`, entry `j` weighs
    /// point `j`; without `values`, a row's entries weigh the same.
    pub fn new(starts: Vec<u32>, indices: Vec<u32>, values: Vec<f64>, points: usize) -> Result<Self> {
        let entries = if indices.is_empty() { points } else { indices.len() };
        let spans = starts.first() == Some(&0) && (starts.len() == 1 || starts.last() == Some(&(entries as u32)));
        ensure!(spans && starts.is_sorted(), "weights.starts must rise from 0 to the number of entries.");
        ensure!(values.is_empty() || values.len() == entries, "weights needs one value for each index.");
        let stray = indices.iter().position(|&index| index as usize >= points);
        ensure!(
            stray.is_none(),
            "weights.indices[{}] is not below {points}, the number of points.",
            stray.unwrap_or(0)
        );
        let weights = Self { starts, indices, values };
        for row in 0..weights.rows() {
            let total = weights.total(row);
            ensure!(total > 0.0 && total.is_finite(), "weights[{row}] must have a positive sum, but has {total}.");
        }
        Ok(weights)
    }

    pub(crate) fn rows(&self) -> usize {
        self.starts.len() - 1
    }

    fn entries(&self, row: usize) -> impl Iterator<Item = (usize, f64)> {
        let entry = |at: usize| {
            (self.indices.get(at).map_or(at, |&index| index as usize), self.values.get(at).copied().unwrap_or(1.0))
        };
        self.span(row).map(entry)
    }

    fn span(&self, row: usize) -> Range<usize> {
        self.starts[row] as usize..self.starts[row + 1] as usize
    }

    /// The row's points, if they are consecutive and weigh the same.
    pub(crate) fn equal_range(&self, row: usize) -> Option<Range<usize>> {
        (self.indices.is_empty() && self.values.is_empty()).then(|| self.span(row))
    }

    fn total(&self, row: usize) -> f64 {
        let span = self.span(row);
        if self.values.is_empty() { span.len() as f64 } else { self.values[span].iter().sum() }
    }

    /// The points with a positive weight, and their shares of the row's total.
    pub(crate) fn row(&self, row: usize) -> impl Iterator<Item = (usize, f64)> {
        let total = self.total(row);
        self.entries(row).map(move |(point, weight)| (point, weight / total)).filter(|(_, share)| *share > 0.0)
    }
}
