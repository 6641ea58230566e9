//! Several points for each row of a batch.

use leeway_numerics::{Matrix, Result, ensure, ensure_length};

/// `count` points of `outputs` numbers for each row.
#[derive(Debug, Clone, Copy)]
pub struct Clouds<'a> {
    rows: Matrix<'a>,
    pub outputs: usize,
}

impl<'a> Clouds<'a> {
    pub fn new(data: &'a [f64], count: usize, outputs: usize) -> Result<Self> {
        Ok(Self { rows: Matrix::new(data, count.saturating_mul(outputs))?, outputs })
    }

    pub fn rows(&self) -> usize {
        self.rows.rows()
    }

    pub fn count(&self) -> usize {
        self.rows.columns() / self.outputs
    }

    /// One row's points, end to end.
    pub fn row(&self, index: usize) -> &'a [f64] {
        self.rows.row(index)
    }

    pub(crate) fn ensure_beside(&self, other: Clouds) -> Result<()> {
        ensure!(
            self.rows() == other.rows() && self.outputs == other.outputs,
            "The two sets of points differ in shape."
        );
        Ok(())
    }

    /// Checks that there is one value for each point, and arranges them by row.
    pub(crate) fn per_point<'v>(&self, name: &str, values: &'v [f64]) -> Result<Matrix<'v>> {
        ensure_length(name, values.len(), self.rows() * self.count())?;
        Matrix::new(values, self.count())
    }
}
