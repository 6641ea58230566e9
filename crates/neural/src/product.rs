//! The matrix product. Both sides are packed into panels, and a 4 x 8 tile of the result stays in registers.
//!
//! Every entry is summed in the same order on every path, so a row's result never depends on its batch.

use crate::Tensor;
use leeway_numerics::simd::wide::{bytemuck, f32x4};

const TILE_ROWS: usize = 4;
const TILE_COLUMNS: usize = 8;

/// A factor, seen as lines (rows on the left, columns on the right) that run along the summed axis.
#[derive(Clone, Copy)]
enum Lines<'a> {
    Rows(&'a Tensor),
    Columns(&'a Tensor),
}

impl Lines<'_> {
    /// The number of lines, and their length.
    fn shape(self) -> (usize, usize) {
        match self {
            Self::Rows(tensor) => tensor.shape(),
            Self::Columns(tensor) => (tensor.columns(), tensor.rows()),
        }
    }

    /// Interleaves `N` lines from `first` on. Lanes past the last line repeat it.
    #[inline]
    fn pack<const N: usize>(self, first: usize, panel: &mut [[f32; N]]) {
        let last = self.shape().0 - 1;
        match self {
            Self::Rows(tensor) => {
                let lines: [&[f32]; N] = std::array::from_fn(|i| &tensor.row((first + i).min(last))[..panel.len()]);
                for (step, lanes) in panel.iter_mut().enumerate() {
                    *lanes = std::array::from_fn(|i| lines[i][step]);
                }
            }
            Self::Columns(tensor) => {
                for (lanes, row) in panel.iter_mut().zip(tensor.iter_rows()) {
                    match row[first..].first_chunk() {
                        Some(whole) => *lanes = *whole,
                        None => *lanes = std::array::from_fn(|i| row[(first + i).min(last)]),
                    }
                }
            }
        }
    }
}

/// Writes whole rows of the tile, `stride` apart, from the start of `result`.
#[inline(never)]
fn tile(left: &[[f32; TILE_ROWS]], right: &[[f32x4; 2]], result: &mut [f32], stride: usize) {
    let mut sums = [[f32x4::ZERO; 2]; TILE_ROWS];
    for (a, &[low, high]) in left.iter().zip(right) {
        for i in 0..TILE_ROWS {
            let factor = f32x4::splat(a[i]);
            sums[i][0] += factor * low;
            sums[i][1] += factor * high;
        }
    }
    for (row, sums) in sums.into_iter().enumerate() {
        let halves = result[row * stride..][..TILE_COLUMNS].as_chunks_mut().0;
        (halves[0], halves[1]) = (sums[0].to_array(), sums[1].to_array());
    }
}

fn multiply(left: Lines, right: Lines) -> Tensor {
    let ((rows, depth), (columns, right_depth)) = (left.shape(), right.shape());
    assert!(depth == right_depth, "the inner sizes of a product must match");
    // Stored as vectors, since loading plain numbers into one would go lane by lane.
    let mut right_panels = Vec::with_capacity(columns.div_ceil(TILE_COLUMNS) * depth);
    let mut packed = vec![[0.0; TILE_COLUMNS]; depth];
    for first in (0..columns).step_by(TILE_COLUMNS) {
        right.pack(first, &mut packed);
        right_panels.extend(
            packed
                .iter()
                .map(|&[a, b, c, d, e, f, g, h]| [f32x4::from_array([a, b, c, d]), f32x4::from_array([e, f, g, h])]),
        );
    }
    let mut result = vec![0.0; rows.next_multiple_of(TILE_ROWS) * columns + TILE_COLUMNS];
    let mut left_panel = vec![[0.0; TILE_ROWS]; depth];
    for first in (0..rows).step_by(TILE_ROWS) {
        left.pack(first, &mut left_panel);
        // The last panel may spill into the start of the next row, so it goes first and is overwritten.
        for index in (0..columns.div_ceil(TILE_COLUMNS)).rev() {
            let corner = first * columns + index * TILE_COLUMNS;
            tile(&left_panel, &right_panels[index * depth..][..depth], &mut result[corner..], columns);
        }
    }
    result.truncate(rows * columns);
    Tensor::new(rows, columns, result)
}

/// Writes `row * right` from column `first` on, `N` vectors at a time, and returns the first column left over.
fn row_product<const N: usize>(row: &[f32], right: &Tensor, mut first: usize, result: &mut [f32]) -> usize {
    for target in result[first..].chunks_exact_mut(4 * N) {
        let mut sums = [f32x4::ZERO; N];
        for (&factor, weights) in row.iter().zip(right.iter_rows()) {
            for (sum, weights) in sums.iter_mut().zip(weights[first..first + 4 * N].as_chunks::<4>().0) {
                *sum += f32x4::splat(factor) * bytemuck::pod_read_unaligned::<f32x4>(bytemuck::bytes_of(weights));
            }
        }
        target.copy_from_slice(bytemuck::cast_slice(&sums));
        first += 4 * N;
    }
    first
}

impl Tensor {
    /// `self * other`.
    pub fn matmul(&self, other: &Self) -> Self {
        if self.rows() != 1 || self.columns() != other.rows() {
            return multiply(Lines::Rows(self), Lines::Columns(other));
        }
        // For one row, packing would cost more than the product.
        let mut result = vec![0.0; other.columns()];
        let done = row_product::<8>(self.data(), other, 0, &mut result);
        let done = row_product::<1>(self.data(), other, done, &mut result);
        for (column, sum) in result.iter_mut().enumerate().skip(done) {
            *sum = self.data().iter().zip(other.iter_rows()).fold(0.0, |sum, (factor, row)| sum + factor * row[column]);
        }
        Self::new(1, other.columns(), result)
    }

    /// `self * other'`.
    pub fn matmul_transposed(&self, other: &Self) -> Self {
        multiply(Lines::Rows(self), Lines::Rows(other))
    }

    /// `self' * other`.
    pub fn transposed_matmul(&self, other: &Self) -> Self {
        multiply(Lines::Columns(self), Lines::Columns(other))
    }
}
