//! 2-Wasserstein distances between two samples.

use crate::assignment::assign;
use leeway_numerics::random::{normal, stream};
use leeway_numerics::simd::{dot, squared_distance};
use leeway_numerics::{Matrix, Result};

/// The samples must be equally large.
pub fn wasserstein(first: Matrix, second: Matrix) -> Result<f64> {
    let pairs = assign(first, second)?.into_iter().zip(second.iter_rows());
    Ok(pairs.map(|(index, point)| squared_distance(first.row(index), point) / first.rows() as f64).sum::<f64>().sqrt())
}

/// The integral of the squared gap between the quantile functions of two sorted samples.
fn quantile_gap(first: &[f64], second: &[f64]) -> f64 {
    let (n, m) = (first.len() as f64, second.len() as f64);
    let (mut i, mut j, mut reached, mut total) = (0, 0, 0.0, 0.0);
    while i < first.len() && j < second.len() {
        let (a, b) = ((i + 1) as f64 * m, (j + 1) as f64 * n);
        total += (a.min(b) - reached) / (n * m) * (first[i] - second[j]).powi(2);
        (i, j, reached) = (i + usize::from(a <= b), j + usize::from(b <= a), a.min(b));
    }
    total
}

/// The root mean square of the distance between the samples' shadows on random lines (Rabin et al.).
pub fn sliced_wasserstein(first: Matrix, second: Matrix, directions: usize, seed: u32) -> f64 {
    let mut random = stream(seed, 0);
    let along_a_line = |_| {
        let direction: Vec<f64> = (0..first.columns()).map(|_| normal(&mut random)).collect();
        let [first, second] = [first, second].map(|sample| {
            let mut shadow: Vec<f64> = sample.iter_rows().map(|point| dot(point, &direction)).collect();
            shadow.sort_unstable_by(f64::total_cmp);
            shadow
        });
        quantile_gap(&first, &second) / dot(&direction, &direction) / directions as f64
    };
    (0..directions).map(along_a_line).sum::<f64>().sqrt()
}
