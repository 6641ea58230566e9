//! Row-major single-precision matrices that are cheap to clone.

use leeway_numerics::simd::wide::f32x4;
use serde::{Deserialize, Serialize};
use std::rc::Rc;

/// Clones share their numbers until one of them is written to.
#[derive(Debug, Clone, PartialEq, Serialize, Deserialize)]
#[serde(try_from = "Stored", into = "Stored")]
pub struct Tensor {
    rows: usize,
    columns: usize,
    data: Rc<Vec<f32>>,
}

#[derive(Serialize, Deserialize)]
struct Stored(usize, usize, Vec<f32>);

impl From<Tensor> for Stored {
    fn from(tensor: Tensor) -> Self {
        Self(tensor.rows, tensor.columns, tensor.data.to_vec())
    }
}

impl TryFrom<Stored> for Tensor {
    type Error = &'static str;

    fn try_from(Stored(rows, columns, data): Stored) -> Result<Self, Self::Error> {
        let is_whole = columns > 0 && rows.checked_mul(columns) == Some(data.len());
        is_whole.then(|| Self::new(rows, columns, data)).ok_or("the shape does not match the numbers")
    }
}

impl Tensor {
    pub fn new(rows: usize, columns: usize, data: Vec<f32>) -> Self {
        assert!(columns > 0 && data.len() == rows * columns, "the shape must match the numbers");
        Self { rows, columns, data: Rc::new(data) }
    }

    pub fn filled(rows: usize, columns: usize, value: f32) -> Self {
        Self::new(rows, columns, vec![value; rows * columns])
    }

    pub fn zeros(rows: usize, columns: usize) -> Self {
        Self::filled(rows, columns, 0.0)
    }

    /// Calls `entry(row, column)` in row-major order.
    pub fn from_fn(rows: usize, columns: usize, mut entry: impl FnMut(usize, usize) -> f32) -> Self {
        let mut data = Vec::with_capacity(rows * columns);
        for row in 0..rows {
            data.extend((0..columns).map(|column| entry(row, column)));
        }
        Self::new(rows, columns, data)
    }

    pub fn from_f64(values: &[f64], columns: usize) -> Self {
        Self::new(values.len() / columns, columns, values.iter().map(|&value| value as f32).collect())
    }

    pub fn to_f64(&self) -> Vec<f64> {
        self.data.iter().map(|&value| f64::from(value)).collect()
    }

    #[inline]
    pub fn rows(&self) -> usize {
        self.rows
    }

    #[inline]
    pub fn columns(&self) -> usize {
        self.columns
    }

    #[inline]
    pub fn shape(&self) -> (usize, usize) {
        (self.rows, self.columns)
    }

    #[inline]
    pub fn data(&self) -> &[f32] {
        &self.data
    }

    pub fn data_mut(&mut self) -> &mut [f32] {
        Rc::make_mut(&mut self.data).as_mut_slice()
    }

    #[inline]
    pub fn row(&self, index: usize) -> &[f32] {
        &self.data[index * self.columns..][..self.columns]
    }

    #[inline]
    pub fn iter_rows(&self) -> std::slice::ChunksExact<'_, f32> {
        self.data.chunks_exact(self.columns)
    }

    pub fn iter_rows_mut(&mut self) -> std::slice::ChunksExactMut<'_, f32> {
        let columns = self.columns;
        self.data_mut().chunks_exact_mut(columns)
    }

    /// The same numbers in rows of another length.
    pub fn reshape(&self, columns: usize) -> Self {
        assert!(self.data.len().is_multiple_of(columns), "the numbers must fill whole rows");
        Self { rows: self.data.len() / columns, columns, data: self.data.clone() }
    }

    pub fn transpose(&self) -> Self {
        Self::from_fn(self.columns, self.rows, |row, column| self.data[column * self.columns + row])
    }

    /// The listed rows, which may repeat.
    pub fn take_rows(&self, rows: &[u32]) -> Self {
        if self.columns == 1 {
            return Self::new(rows.len(), 1, rows.iter().map(|&row| self.data[row as usize]).collect());
        }
        let mut data = Vec::with_capacity(rows.len() * self.columns);
        rows.iter().for_each(|&row| data.extend_from_slice(self.row(row as usize)));
        Self::new(rows.len(), self.columns, data)
    }

    /// Consecutive blocks of at most `size` rows, for bounding the memory of a forward pass.
    pub fn blocks(&self, size: usize) -> impl Iterator<Item = Self> {
        let blocks = self.data.chunks(size * self.columns);
        blocks.map(|block| Self::new(block.len() / self.columns, self.columns, block.to_vec()))
    }

    #[inline]
    pub fn map(&self, function: impl Fn(f32) -> f32) -> Self {
        Self::new(self.rows, self.columns, self.data.iter().map(|&value| function(value)).collect())
    }

    /// Like [`Self::map`], four entries at a time.
    #[inline]
    pub(crate) fn map_lanes(&self, function: impl Fn(f32x4) -> f32x4) -> Self {
        let mut data = Vec::with_capacity(self.data.len() + 3);
        data.extend_from_slice(&self.data);
        data.resize(self.data.len().next_multiple_of(4), 0.0);
        for lanes in data.as_chunks_mut::<4>().0 {
            *lanes = function(f32x4::from_array(*lanes)).to_array();
        }
        data.truncate(self.data.len());
        Self::new(self.rows, self.columns, data)
    }

    /// Combines matching entries. A single row or column on either side is repeated to fit the other.
    #[inline]
    pub fn zip(&self, other: &Self, function: impl Fn(f32, f32) -> f32) -> Self {
        let fit = |a: usize, b: usize| {
            assert!(a == b || a == 1 || b == 1, "the shapes must match or broadcast");
            if a == 1 { b } else { a }
        };
        let (rows, columns) = (fit(self.rows, other.rows), fit(self.columns, other.columns));
        let mut data = Vec::with_capacity(rows * columns);
        let is_alike = self.shape() == other.shape();
        for row in 0..if is_alike { 1 } else { rows } {
            let (left, right) = if is_alike {
                (self.data(), other.data())
            } else {
                (self.row(row.min(self.rows - 1)), other.row(row.min(other.rows - 1)))
            };
            match (left, right) {
                (&[a], _) => data.extend(right.iter().map(|&b| function(a, b))),
                (_, &[b]) => data.extend(left.iter().map(|&a| function(a, b))),
                _ => data.extend(left.iter().zip(right).map(|(&a, &b)| function(a, b))),
            }
        }
        Self::new(rows, columns, data)
    }

    /// Undoes broadcasting, by summing over each axis on which `shape` is 1.
    pub fn sum_to(&self, (rows, columns): (usize, usize)) -> Self {
        let mut sum = self.clone();
        if rows != self.rows {
            let mut totals = vec![0.0; self.columns];
            self.iter_rows().for_each(|row| add_into(&mut totals, row));
            sum = Self::new(1, self.columns, totals);
        }
        if columns != self.columns {
            sum = Self::new(rows, 1, sum.iter_rows().map(|row| row.iter().sum()).collect());
        }
        sum
    }

    pub(crate) fn sum_of_squares(&self) -> f32 {
        let (blocks, rest) = self.data.as_chunks::<4>();
        let lanes = blocks.iter().map(|&block| f32x4::from_array(block)).fold(f32x4::ZERO, |sum, x| sum + x * x);
        lanes.reduce_add() + rest.iter().map(|x| x * x).sum::<f32>()
    }
}

#[inline]
pub(crate) fn add_into(target: &mut [f32], source: &[f32]) {
    target.iter_mut().zip(source).for_each(|(target, source)| *target += source);
}

/// Zero for a tiny number. WebAssembly keeps subnormal numbers, and arithmetic on them is very slow.
#[inline]
pub(crate) fn flush(value: f32) -> f32 {
    if value.abs() < 1e-18 { 0.0 } else { value }
}
