//! The matrix product. Both sides are packed into panels, and a 4 x 8 tile of the result stays in registers.
//!
//! Every entry is summed in the same order on every path, so a row's result never depends on its batch.

use crate::Tensor;
use leeway_numerics::simd::wide::f32x4;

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

    /// Interleaves `N` lines from `first` on. Lanes past the last line hold numbers that are never stored.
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

#[inline(never)]
fn tile(left: &[[f32; TILE_ROWS]], right: &[[f32; TILE_COLUMNS]], result: &mut [[[f32; 4]; 2]; TILE_ROWS]) {
    let mut sums = [[f32x4::ZERO; 2]; TILE_ROWS];
    for (a, b) in left.iter().zip(right) {
        let low = f32x4::from_array([b[0], b[1], b[2], b[3]]);
        let high = f32x4::from_array([b[4], b[5], b[6], b[7]]);
        for i in 0..TILE_ROWS {
            let factor = f32x4::splat(a[i]);
            sums[i][0] += factor * low;
            sums[i][1] += factor * high;
        }
    }
    for (result, [low, high]) in result.iter_mut().zip(sums) {
        *result = [low.to_array(), high.to_array()];
    }
}

fn multiply(left: Lines, right: Lines) -> Tensor {
    let ((rows, depth), (columns, right_depth)) = (left.shape(), right.shape());
    assert!(depth == right_depth, "the inner sizes of a product must match");
    let mut result = vec![0.0; rows * columns];
    let mut right_panels = vec![[0.0; TILE_COLUMNS]; columns.div_ceil(TILE_COLUMNS) * depth];
    for (index, panel) in right_panels.chunks_exact_mut(depth).enumerate() {
        right.pack(index * TILE_COLUMNS, panel);
    }
    let mut left_panel = vec![[0.0; TILE_ROWS]; depth];
    let mut sums = [[[0.0; 4]; 2]; TILE_ROWS];
    for (index, band) in result.chunks_mut(TILE_ROWS * columns).enumerate() {
        left.pack(index * TILE_ROWS, &mut left_panel);
        for (first, panel) in (0..columns).step_by(TILE_COLUMNS).zip(right_panels.chunks_exact(depth)) {
            tile(&left_panel, panel, &mut sums);
            for (row, sums) in band.chunks_mut(columns).zip(&sums) {
                match row[first..].first_chunk_mut::<TILE_COLUMNS>() {
                    Some(whole) => whole.copy_from_slice(sums.as_flattened()),
                    None => row[first..].copy_from_slice(&sums.as_flattened()[..columns - first]),
                }
            }
        }
    }
    Tensor::new(rows, columns, result)
}

impl Tensor {
    /// `self * other`.
    pub fn matmul(&self, other: &Self) -> Self {
        if self.rows() != 1 || self.columns() != other.rows() {
            return multiply(Lines::Rows(self), Lines::Columns(other));
        }
        // For one row, packing would cost more than the product.
        let mut result = vec![0.0; other.columns()];
        for (factor, row) in self.data().iter().zip(other.iter_rows()) {
            result.iter_mut().zip(row).for_each(|(sum, value)| *sum += factor * value);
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
