//! Seeded inputs. They take only arithmetic, so that every build gets the same bits.

use leeway_numerics::random::{stream, uniform};
use leeway_numerics::{Features, Matrix, Result};
use serde::de::DeserializeOwned;

pub fn uniforms(seed: u32, count: usize) -> Vec<f64> {
    let mut random = stream(seed, 0);
    (0..count).map(|_| uniform(&mut random)).collect()
}

/// Bell-shaped numbers with mean 0 and variance 1.
pub fn noise(seed: u32, count: usize) -> Vec<f64> {
    uniforms(seed, 3 * count).chunks(3).map(|three| 2.0 * three.iter().sum::<f64>() - 3.0).collect()
}

/// Settings as TypeScript would pass them.
pub fn settings<T: DeserializeOwned>(json: &str) -> T {
    serde_json::from_str(json).expect("valid settings")
}

/// Numeric columns, and a noisy curved function of the first three.
pub struct Table {
    pub x: Vec<f64>,
    pub y: Vec<f64>,
    categories: Vec<u32>,
}

impl Table {
    pub fn new(rows: usize, columns: usize) -> Self {
        let x = noise(1, rows * columns);
        let y = x.chunks(columns).zip(noise(2, rows)).map(|(x, error)| x[0] + x[1] * x[2] + 0.5 * error).collect();
        Self { x, y, categories: vec![0; columns] }
    }

    pub fn features(&self) -> Result<Features<'_>> {
        Features::new(&self.x, &self.categories)
    }

    pub fn matrix(&self) -> Result<Matrix<'_>> {
        Matrix::new(&self.x, self.categories.len())
    }

    /// Whether each target is positive.
    pub fn labels<T: From<bool>>(&self) -> Vec<T> {
        self.y.iter().map(|&y| T::from(y > 0.0)).collect()
    }
}
