//! Random Fourier features of the targets (Rahimi and Recht). The distance between two groups' mean features
//! approximates their maximum mean discrepancy under a Gaussian kernel.

use leeway_numerics::dense::mean_and_scale;
use leeway_numerics::random::{Random, index_below, normal, stream};
use leeway_numerics::{Matrix, Result, order, simd};

/// Pairs of rows from which the median distance is estimated.
const PAIRS: usize = 2000;

pub struct FourierFeatures {
    /// The standard deviation of each output.
    pub scales: Vec<f64>,
    standardized: Vec<f64>,
    /// The kernel's width: the median distance between standardized targets that differ.
    width: f64,
    frequencies: usize,
    features: Vec<f64>,
}

impl FourierFeatures {
    pub fn new(y: Matrix, rows: &[u32], frequencies: usize, seed: u32) -> Self {
        let outputs = y.columns();
        let of_output =
            |output| mean_and_scale(&rows.iter().map(|&row| y.row(row as usize)[output]).collect::<Vec<_>>());
        let (means, scales): (Vec<f64>, Vec<f64>) = (0..outputs).map(of_output).unzip();
        let standardize = |(index, value): (usize, &f64)| (value - means[index % outputs]) / scales[index % outputs];
        let standardized: Vec<f64> = y.data().iter().enumerate().map(standardize).collect();

        let mut random = stream(seed, 1 << 32);
        let mut any_row = || &standardized[rows[index_below(&mut random, rows.len())] as usize * outputs..][..outputs];
        let mut squares: Vec<f64> = (0..PAIRS).map(|_| simd::squared_distance(any_row(), any_row())).collect();
        squares.retain(|&square| square > 0.0);
        let width = if squares.is_empty() { 1.0 } else { order::quantile(&mut squares, 0.5).sqrt() };
        Self { scales, standardized, width, frequencies, features: vec![0.0; y.rows() * 2 * frequencies] }
    }

    /// Draws new frequencies, and gives features that are up to date for `rows`.
    pub fn draw(&mut self, rows: &[u32], random: &mut Random) -> Result<Matrix<'_>> {
        let (outputs, columns) = (self.scales.len(), 2 * self.frequencies);
        let frequencies: Vec<f64> = (0..self.frequencies * outputs).map(|_| normal(random) / self.width).collect();
        for row in rows.iter().map(|&row| row as usize) {
            let target = &self.standardized[row * outputs..][..outputs];
            let pairs = self.features[row * columns..][..columns].as_chunks_mut::<2>().0;
            for (pair, frequency) in pairs.iter_mut().zip(frequencies.chunks_exact(outputs)) {
                *pair = simd::dot(frequency, target).sin_cos().into();
            }
        }
        Matrix::new(&self.features, columns)
    }
}
