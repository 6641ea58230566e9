//! One model's regression in the form of Goodnight, "A tutorial on the SWEEP operator". The effect of adding or
//! dropping a predictor is read in constant time, and applied in quadratic time.

use crate::problem::Problem;
use leeway_numerics::simd::add_scaled;
use leeway_numerics::{Error, Result};

/// The lower triangle of the swept matrix, row after row. The last row is the target's.
pub(crate) struct Tableau<'a> {
    problem: &'a Problem,
    cells: Vec<f64>,
    pivot_column: Vec<f64>,
    pub included: Vec<bool>,
    log_determinant: f64,
}

fn row_start(row: usize) -> usize {
    row * (row + 1) / 2
}

fn place(first: usize, second: usize) -> usize {
    row_start(first.max(second)) + first.min(second)
}

impl<'a> Tableau<'a> {
    pub fn new(problem: &'a Problem, included: &[bool]) -> Result<Self> {
        let (size, products) = (problem.size(), &problem.whitened);
        let mut cells = Vec::with_capacity(row_start(size + 1));
        for row in 0..size {
            cells.extend(&products.gram_row(row)[..=row]);
            cells[place(row, row)] += 1.0 / problem.excess;
        }
        cells.extend(products.cross.iter().chain([&products.total]));
        let pivot_column = vec![0.0; size + 1];
        let mut tableau = Self { problem, cells, pivot_column, included: vec![false; size], log_determinant: 0.0 };
        (0..size).filter(|&predictor| included[predictor]).try_for_each(|predictor| tableau.flip(predictor))?;
        Ok(tableau)
    }

    pub fn copy_from(&mut self, other: &Self) {
        self.cells.copy_from_slice(&other.cells);
        self.included.copy_from_slice(&other.included);
        self.log_determinant = other.log_determinant;
    }

    fn target_row(&self) -> &[f64] {
        &self.cells[row_start(self.included.len())..]
    }

    /// The noise variance's posterior scale, if the residual sum of squares fell by `gain`.
    fn noise_scale(&self, gain: f64) -> f64 {
        self.problem.scale + 0.5 * (self.cells[self.cells.len() - 1] - gain).max(0.0)
    }

    fn determinant_ratio(&self, predictor: usize) -> f64 {
        let pivot = self.cells[place(predictor, predictor)];
        if self.included[predictor] { -pivot / self.problem.excess } else { pivot * self.problem.excess }
    }

    /// The log marginal likelihood, up to a constant.
    pub fn log_evidence(&self) -> f64 {
        -0.5 * self.log_determinant - self.problem.shape * self.noise_scale(0.0).ln()
    }

    /// The log Bayes factor for including the predictor, with the others as they are.
    pub fn log_bayes_factor(&self, predictor: usize) -> f64 {
        let gain = self.target_row()[predictor].powi(2) / self.cells[place(predictor, predictor)];
        let fit = self.problem.shape * (self.noise_scale(gain) / self.noise_scale(0.0)).ln();
        let change = -0.5 * self.determinant_ratio(predictor).ln() - fit;
        if self.included[predictor] { -change } else { change }
    }

    pub fn flip(&mut self, predictor: usize) -> Result<()> {
        let ratio = self.determinant_ratio(predictor);
        if ratio.is_nan() || ratio <= 0.0 {
            let advice = "Standardize them or use a narrower slab.";
            return Err(Error::Numerical(format!("The predictors are too collinear for this prior. {advice}")));
        }
        self.log_determinant += ratio.ln();
        for (row, entry) in self.pivot_column.iter_mut().enumerate() {
            *entry = self.cells[place(row, predictor)];
        }
        let inverse = 1.0 / self.pivot_column[predictor];
        for (row, entry) in self.pivot_column.iter().enumerate() {
            add_scaled(&mut self.cells[row_start(row)..][..=row], -entry * inverse, &self.pivot_column[..=row]);
        }
        let factor = if self.included[predictor] { -inverse } else { inverse };
        for (row, entry) in self.pivot_column.iter().enumerate() {
            self.cells[place(row, predictor)] = entry * factor;
        }
        self.cells[place(predictor, predictor)] = -inverse;
        self.included[predictor] ^= true;
        Ok(())
    }

    /// The posterior mean of each slope's excess over the spike.
    pub fn excesses(&self) -> impl Iterator<Item = f64> {
        self.target_row().iter().zip(&self.included).map(|(&mean, &is_in)| if is_in { mean } else { 0.0 })
    }

    /// The location and scale of one slope's Student posterior in this model.
    pub fn student(&self, predictor: usize) -> (f64, f64) {
        let Problem { spike, shape, whitened, .. } = self.problem;
        let loading =
            |other: usize| f64::from(u8::from(other == predictor)) - spike * whitened.gram_row(predictor)[other];
        let members: Vec<usize> = (0..self.included.len()).filter(|&other| self.included[other]).collect();
        let covariance =
            |&i: &usize| members.iter().map(|&j| -self.cells[place(i, j)] * loading(j)).sum::<f64>() * loading(i);
        let variance = spike * loading(predictor) + members.iter().map(covariance).sum::<f64>();
        let location = self.problem.slope(predictor, &self.excesses().collect::<Vec<_>>());
        (location, (variance * self.noise_scale(0.0) / shape).sqrt())
    }
}
