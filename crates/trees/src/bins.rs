//! Turns each column into bytes. Bin 0 is a gap; values and categories take the bins from 1 up.

use leeway_numerics::random::{index_below, row_key, stream};
use leeway_numerics::{Features, Matrix, Result, ensure, order};
use serde::{Deserialize, Serialize};
use std::cell::OnceCell;

/// The most bins that a column's values can take.
const VALUE_BINS: usize = 255;
/// Longer columns are cut at the quantiles of a sample of this size.
const SAMPLED_ROWS: usize = 1 << 16;
/// Columns are padded to whole SIMD vectors.
pub(crate) const LANES: usize = 16;

#[derive(Debug, Clone, Serialize, Deserialize)]
enum Cuts {
    /// Ascending edges. A value's bin is one more than the number of edges below it.
    Edges(Vec<f64>),
    /// The ascending codes that have a bin. Any other code is a gap.
    Codes(Vec<f64>),
}

impl Cuts {
    fn of_numbers(sorted: &[f64]) -> Self {
        let runs: Vec<&[f64]> = sorted.chunk_by(|a, b| a == b).collect();
        let (mut edges, mut remaining, mut held) = (Vec::new(), sorted.len(), 0);
        for (index, pair) in runs.windows(2).enumerate() {
            held += pair[0].len();
            let free = VALUE_BINS - edges.len();
            // A value that would fill a bin alone starts a new one.
            let is_full = held.max(pair[1].len()) >= remaining.div_ceil(free);
            if free > 1 && (is_full || runs.len() - index <= free) {
                let middle = pair[0][0].midpoint(pair[1][0]);
                edges.push(if middle < pair[1][0] { middle } else { pair[0][0] });
                remaining -= std::mem::take(&mut held);
            }
        }
        Self::Edges(edges)
    }

    fn of_categories(sorted: &[f64]) -> Self {
        let runs: Vec<&[f64]> = sorted.chunk_by(|a, b| a == b).collect();
        let commonest = order::argsort(&runs.iter().map(|run| -(run.len() as f64)).collect::<Vec<_>>());
        let mut codes: Vec<f64> = commonest.iter().take(VALUE_BINS).map(|&run| runs[run as usize][0]).collect();
        order::sort(&mut codes);
        Self::Codes(codes)
    }

    fn bins(&self) -> usize {
        match self {
            Self::Edges(edges) => edges.len() + 2,
            Self::Codes(codes) => codes.len() + 1,
        }
    }

    /// The bins of `N` values, whose binary searches advance together and without branches.
    #[inline]
    fn locate<const N: usize>(&self, values: [f64; N]) -> [u8; N] {
        let (Self::Edges(points) | Self::Codes(points)) = self;
        let (mut below, mut width) = ([0; N], points.len() + 1);
        while width > 1 {
            let half = width / 2;
            for (below, value) in below.iter_mut().zip(values) {
                *below += half * usize::from(points[*below + half - 1] < value);
            }
            width -= half;
        }
        std::array::from_fn(|lane| self.bin(values[lane], below[lane]))
    }

    /// The bin of one value. Counting among every sixteenth point and then among fifteen makes two rounds of loads
    /// wait for each other, where a binary search makes eight.
    #[inline]
    fn locate_one(&self, value: f64) -> u8 {
        let (Self::Edges(points) | Self::Codes(points)) = self;
        let start = 16 * points.as_chunks::<16>().0.iter().map(|run| usize::from(run[15] < value)).sum::<usize>();
        self.bin(value, start + points[start..].iter().take(15).map(|&point| usize::from(point < value)).sum::<usize>())
    }

    /// The bin of a value that has `below` points below it.
    #[inline]
    fn bin(&self, value: f64, below: usize) -> u8 {
        let is_known = match self {
            Self::Edges(_) => !value.is_nan(),
            Self::Codes(codes) => codes.get(below) == Some(&value),
        };
        if is_known { below as u8 + 1 } else { 0 }
    }
}

/// Where each column is cut. Part of every fitted model.
#[derive(Debug, Clone, Serialize, Deserialize)]
pub(crate) struct Binning(Vec<Cuts>);

impl Binning {
    fn fit(x: Features) -> Self {
        let rows = x.matrix.rows();
        let mut random = stream(0, 0);
        let stride = rows.div_ceil(SAMPLED_ROWS);
        let sample: Vec<usize> =
            (0..rows).step_by(stride).map(|start| start + index_below(&mut random, stride.min(rows - start))).collect();
        let cut = |(column, &categories): (usize, &u32)| {
            let mut values: Vec<f64> = match categories {
                0 => sample.iter().map(|&row| x.matrix.row(row)[column]).collect(),
                _ => x.matrix.column(column).collect(),
            };
            values.retain(|value| !value.is_nan());
            order::sort(&mut values);
            if categories == 0 { Cuts::of_numbers(&values) } else { Cuts::of_categories(&values) }
        };
        Self(x.categories.iter().enumerate().map(cut).collect())
    }

    pub fn columns(&self) -> usize {
        self.0.len()
    }

    /// The number of bins of a column, the gap's included.
    pub fn bins(&self, column: usize) -> usize {
        self.0[column].bins()
    }

    /// The edges between a column's bins, or `None` if it is categorical.
    pub fn edges(&self, column: usize) -> Option<&[f64]> {
        if let Cuts::Edges(edges) = &self.0[column] { Some(edges) } else { None }
    }

    pub fn is_categorical(&self, column: usize) -> bool {
        matches!(self.0[column], Cuts::Codes(_))
    }

    pub fn is_sound(&self) -> bool {
        !self.0.is_empty() && self.0.iter().all(|cuts| cuts.bins() <= VALUE_BINS + 1)
    }

    pub fn apply(&self, x: Matrix) -> BinnedRows {
        let (rows, columns) = (x.rows(), self.columns());
        if rows == 1 {
            let bins = self.0.iter().zip(x.row(0)).map(|(cuts, &value)| cuts.locate_one(value)).collect();
            return BinnedRows { bins, rows, stride: 1 };
        }
        let stride = rows.next_multiple_of(LANES);
        let mut bins = vec![0; stride * columns];
        for start in (0..rows).step_by(8) {
            let lanes: [&[f64]; 8] = std::array::from_fn(|lane| x.row((start + lane).min(rows - 1)));
            for (column, cuts) in self.0.iter().enumerate() {
                let located = cuts.locate::<8>(std::array::from_fn(|lane| lanes[lane][column]));
                bins[column * stride + start..][..8].copy_from_slice(&located);
            }
        }
        BinnedRows { bins, rows, stride }
    }

    /// Bins row-major `data` up to `size` rows at a time, and gives each block with the index of its first row.
    pub fn blocks<'a>(
        &'a self,
        data: &'a [f64],
        size: usize,
    ) -> Result<impl Iterator<Item = (usize, BinnedRows)> + 'a> {
        let columns = Matrix::new(data, self.columns())?.columns();
        let blocks = data.chunks(size * columns).flat_map(move |block| Matrix::new(block, columns));
        Ok(blocks.enumerate().map(move |(index, block)| (index * size, self.apply(block))))
    }
}

/// Bins, one column after another.
pub(crate) struct BinnedRows {
    bins: Vec<u8>,
    pub rows: usize,
    stride: usize,
}

impl BinnedRows {
    /// Padded to a multiple of [`LANES`], unless there is just one row.
    #[inline]
    pub fn column(&self, column: usize) -> &[u8] {
        &self.bins[column * self.stride..][..self.stride]
    }

    #[inline]
    pub fn get(&self, row: usize, column: usize) -> u8 {
        self.bins[column * self.stride + row]
    }
}

/// Binned training inputs, on which any number of models can be fitted.
pub struct Design {
    pub(crate) binning: Binning,
    pub(crate) binned: BinnedRows,
    pub(crate) fingerprint: u64,
    categories: Vec<u32>,
    quads: OnceCell<Vec<[u8; 4]>>,
}

impl Design {
    pub fn new(x: Features) -> Result<Self> {
        ensure!(x.matrix.rows() > 0, "x is empty. Give at least one row.");
        let binning = Binning::fit(x);
        Ok(Self {
            binned: binning.apply(x.matrix),
            binning,
            fingerprint: row_key(x.matrix.data()),
            categories: x.categories.to_vec(),
            quads: OnceCell::new(),
        })
    }

    /// Whether these are the inputs that were binned, going by their shape and a 64-bit hash.
    pub fn is_of(&self, x: Features) -> bool {
        self.rows() == x.matrix.rows()
            && self.categories == x.categories
            && self.fingerprint == row_key(x.matrix.data())
    }

    pub(crate) fn rows(&self) -> usize {
        self.binned.rows
    }

    pub(crate) fn columns(&self) -> usize {
        self.binning.columns()
    }

    /// Each row's bins in the four columns from `4 * group` on, which a histogram reads with one load.
    pub(crate) fn quads(&self, group: usize) -> &[[u8; 4]] {
        let quads = self.quads.get_or_init(|| {
            let mut quads = vec![[0; 4]; self.rows() * self.columns().div_ceil(4)];
            for column in 0..self.columns() {
                let group = &mut quads[column / 4 * self.rows()..][..self.rows()];
                group.iter_mut().zip(self.binned.column(column)).for_each(|(quad, &bin)| quad[column % 4] = bin);
            }
            quads
        });
        &quads[group * self.rows()..][..self.rows()]
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn bins_of(values: &[f64], categories: u32) -> Vec<u8> {
        let design = Design::new(Features::new(values, &[categories]).unwrap()).unwrap();
        design.binned.column(0)[..values.len()].to_vec()
    }

    #[test]
    fn few_values_get_a_bin_each() {
        let values = [3.0, f64::NAN, -f64::MAX, 1.0, 1.0_f64.next_up(), 3.0, f64::MAX];
        assert_eq!(bins_of(&values, 0), [4, 0, 1, 2, 3, 4, 5]);
        assert_eq!(bins_of(&[7.0, 2.0, f64::NAN, 7.0], 9), [2, 1, 0, 2]);
    }

    #[test]
    fn a_common_value_does_not_use_up_the_bins() {
        let values: Vec<f64> = (0..10_000).map(|i| f64::from((i - 9000).max(0))).collect();
        let bins = bins_of(&values, 0);
        assert!(bins.is_sorted());
        assert_eq!((bins[9000], bins[9001], bins[9999]), (1, 2, 255));
    }

    #[test]
    fn the_rarest_of_many_categories_are_gaps() {
        let values: Vec<f64> = (0..300).chain(45..300).map(f64::from).collect();
        assert_eq!(bins_of(&values, 300)[43..47], [0, 0, 1, 2]);
    }
}
