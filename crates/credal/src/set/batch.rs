//! One credal set for each row of a classifier's input, from the outputs of an ensemble.

use super::{CredalSet, Hull, Intervals};
use leeway_numerics::order::argsort;
use leeway_numerics::simd::{add_scaled, squared_distance};
use leeway_numerics::{Error, Matrix, Result, ensure};
use serde::Deserialize;

#[derive(Debug, Clone, Copy, PartialEq, Eq, Deserialize)]
#[serde(rename_all = "lowercase")]
pub enum Shape {
    /// Each class between its least and greatest probability among the members.
    Box,
    /// All mixtures of the members.
    Hull,
    /// There are two members, which are the lower and the upper bounds.
    Bounds,
}

#[derive(Debug, Clone, Copy, Deserialize)]
pub struct Layout {
    pub shape: Shape,
    pub members: usize,
    pub columns: usize,
    /// The share of the members, those farthest from their mean, that each row leaves out.
    pub trim: f64,
}

pub struct Batch {
    /// All rows of the first member, then all rows of the next.
    values: Vec<f64>,
    layout: Layout,
}

impl Batch {
    pub fn new(values: Vec<f64>, layout: Layout) -> Result<Self> {
        let batch = Self { values, layout };
        for row in 0..batch.rows() {
            if layout.shape == Shape::Bounds {
                batch.set(row).map_err(|error| Error::Invalid(format!("Row {row} is not valid. {error}")))?;
            } else if let Some(member) = batch.members(row).position(|point| !Hull::accepts(point)) {
                let problem = "must be probabilities that total 1. Apply a softmax to logits first.";
                return Err(Error::Invalid(format!("members[{member}][{row}] {problem}")));
            }
        }
        Ok(batch)
    }

    pub fn rows(&self) -> usize {
        self.values.len() / (self.layout.members * self.layout.columns).max(1)
    }

    fn members(&self, row: usize) -> impl Iterator<Item = &[f64]> {
        let (columns, rows) = (self.layout.columns, self.rows());
        (0..self.layout.members).map(move |member| &self.values[(member * rows + row) * columns..][..columns])
    }

    /// The members that a row keeps, one after another: at least one, and those nearest to the mean of all.
    pub fn points(&self, row: usize) -> Vec<f64> {
        let all: Vec<&[f64]> = self.members(row).collect();
        let kept = (((1.0 - self.layout.trim) * all.len() as f64).round() as usize).max(1);
        if kept >= all.len() || self.layout.shape == Shape::Bounds {
            return all.concat();
        }
        let mut mean = vec![0.0; self.layout.columns];
        all.iter().for_each(|point| add_scaled(&mut mean, 1.0 / all.len() as f64, point));
        let distances: Vec<f64> = all.iter().map(|point| squared_distance(point, &mean)).collect();
        argsort(&distances)[..kept].iter().flat_map(|&member| all[member as usize]).copied().collect()
    }

    pub fn set(&self, row: usize) -> Result<CredalSet> {
        ensure!(row < self.rows(), "There is no row {row}.");
        let points = self.points(row);
        let points = Matrix::new(&points, self.layout.columns)?;
        Ok(match self.layout.shape {
            Shape::Box => CredalSet::Intervals(Hull::new(points)?.bounds()),
            Shape::Hull => CredalSet::Hull(Hull::new(points)?),
            Shape::Bounds => CredalSet::Intervals(Intervals::new(points.row(0), points.row(1))?),
        })
    }

    pub fn sets(&self) -> impl Iterator<Item = Result<CredalSet>> {
        (0..self.rows()).map(|row| self.set(row))
    }
}
