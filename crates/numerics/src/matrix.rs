//! Borrowed row-major matrices.

use crate::{Result, ensure, ensure_length};

/// A row-major view with at least one column.
#[derive(Debug, Clone, Copy)]
pub struct Matrix<'a> {
    data: &'a [f64],
    columns: usize,
}

impl<'a> Matrix<'a> {
    pub fn new(data: &'a [f64], columns: usize) -> Result<Self> {
        ensure!(columns > 0, "A matrix needs at least one column.");
        ensure!(data.len().is_multiple_of(columns), "{} values do not fill rows of {columns} columns.", data.len());
        Ok(Self { data, columns })
    }

    #[inline]
    pub fn data(&self) -> &'a [f64] {
        self.data
    }

    #[inline]
    pub fn rows(&self) -> usize {
        self.data.len() / self.columns
    }

    #[inline]
    pub fn columns(&self) -> usize {
        self.columns
    }

    #[inline]
    pub fn row(&self, index: usize) -> &'a [f64] {
        &self.data[index * self.columns..][..self.columns]
    }

    #[inline]
    pub fn iter_rows(&self) -> std::slice::ChunksExact<'a, f64> {
        self.data.chunks_exact(self.columns)
    }

    pub fn column(&self, index: usize) -> impl Iterator<Item = f64> + use<'a> {
        self.iter_rows().map(move |row| row[index])
    }
}

/// A learner's inputs. NaN is a missing value, and a categorical column holds the codes `0..count`.
#[derive(Debug, Clone, Copy)]
pub struct Features<'a> {
    pub matrix: Matrix<'a>,
    /// The number of categories of each column; 0 marks a numeric one.
    pub categories: &'a [u32],
}

impl<'a> Features<'a> {
    /// One column for each entry of `categories`.
    pub fn new(data: &'a [f64], categories: &'a [u32]) -> Result<Self> {
        let matrix = Matrix::new(data, categories.len())?;
        for (column, &count) in categories.iter().enumerate().filter(|(_, count)| **count > 0) {
            let is_code = |value: f64| value >= 0.0 && value < f64::from(count) && value.fract() == 0.0;
            let stray = matrix.column(column).position(|value| !value.is_nan() && !is_code(value));
            ensure!(stray.is_none(), "x[{}][{column}] is not a category code below {count}.", stray.unwrap_or(0));
        }
        Ok(Self { matrix, categories })
    }

    /// Checks that `values`, called `name` in the message, has one entry for each row.
    pub fn ensure_one_per_row<T>(&self, name: &str, values: &[T]) -> Result<()> {
        ensure_length(name, values.len(), self.matrix.rows())
    }
}
