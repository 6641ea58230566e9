//! Operations that rearrange entries.

use crate::tensor::add_into;
use crate::{Tensor, Var};
use std::ops::Range;

fn slice(tensor: &Tensor, columns: Range<usize>) -> Tensor {
    let mut data = Vec::with_capacity(tensor.rows() * columns.len());
    tensor.iter_rows().for_each(|row| data.extend_from_slice(&row[columns.clone()]));
    Tensor::new(tensor.rows(), columns.len(), data)
}

impl Var<'_> {
    /// A range of columns.
    pub fn slice(self, columns: Range<usize>) -> Self {
        let width = self.columns();
        self.tape.operation(slice(&self.value(), columns.clone()), &[self], move |gradient, _| {
            let mut whole = Tensor::zeros(gradient.rows(), width);
            for (row, part) in whole.iter_rows_mut().zip(gradient.iter_rows()) {
                row[columns.clone()].copy_from_slice(part);
            }
            whole
        })
    }

    /// One or more matrices of equal height, side by side.
    pub fn concatenate(parts: &[Self]) -> Self {
        let values: Vec<Tensor> = parts.iter().map(|part| part.value()).collect();
        let mut edges = vec![0];
        values.iter().for_each(|value| edges.push(edges[edges.len() - 1] + value.columns()));
        let (rows, columns) = (values[0].rows(), edges[parts.len()]);
        let mut data = Vec::with_capacity(rows * columns);
        for row in 0..rows {
            values.iter().for_each(|value| data.extend_from_slice(value.row(row)));
        }
        let backward = move |gradient: &Tensor, part: usize| slice(gradient, edges[part]..edges[part + 1]);
        parts[0].tape.operation(Tensor::new(rows, columns, data), parts, backward)
    }

    /// The same entries in rows of another length.
    pub fn reshape(self, columns: usize) -> Self {
        let before = self.columns();
        self.tape.operation(self.value().reshape(columns), &[self], move |gradient, _| gradient.reshape(before))
    }

    pub fn transpose(self) -> Self {
        self.tape.operation(self.value().transpose(), &[self], |gradient, _| gradient.transpose())
    }

    /// The listed rows, which may repeat.
    pub fn take_rows(self, rows: Vec<u32>) -> Self {
        let (height, width) = self.value().shape();
        self.tape.operation(self.value().take_rows(&rows), &[self], move |gradient, _| {
            let mut total = vec![0.0; height * width];
            for (&row, slope) in rows.iter().zip(gradient.iter_rows()) {
                add_into(&mut total[row as usize * width..], slope);
            }
            Tensor::new(height, width, total)
        })
    }

    /// Each row `times` times in succession.
    pub fn repeat_rows(self, times: usize) -> Self {
        self.take_rows((0..self.rows() * times).map(|row| (row / times) as u32).collect())
    }
}
