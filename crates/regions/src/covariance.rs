//! Covariance matrices for ellipsoids, row-major and one after another.

use leeway_numerics::simd::{add_scaled, dot};
use leeway_numerics::{Matrix, Result, ensure};

/// Keeps a matrix positive definite through rounding.
const JITTER: f64 = 1e-12;

/// The covariance of the `chosen` outputs, from each row's lower Cholesky factor.
pub fn of_outputs(factors: &[f64], outputs: usize, chosen: &[u32]) -> Result<Vec<f64>> {
    ensure!(chosen.iter().all(|&output| (output as usize) < outputs), "There are only {outputs} outputs.");
    let mut covariances = Vec::new();
    for factor in Matrix::new(factors, outputs * outputs)?.iter_rows() {
        let line = |output: u32| &factor[output as usize * outputs..][..outputs];
        for &i in chosen {
            covariances.extend(chosen.iter().map(|&j| dot(line(i), line(j)) * if i == j { 1.0 + JITTER } else { 1.0 }));
        }
    }
    Ok(covariances)
}

fn add_products(total: &mut [f64], weight: f64, residual: &[f64]) {
    for (line, value) in total.chunks_exact_mut(residual.len()).zip(residual) {
        add_scaled(line, weight * value, residual);
    }
}

/// The residuals' mean outer product. Its diagonal is raised as if by one more row of uncorrelated errors, so
/// that it is positive definite however few the rows; an output without errors gets a sliver of its `unit`.
pub fn global(residuals: Matrix, unit: &[f64]) -> Vec<f64> {
    let (share, outputs) = ((residuals.rows() as f64).recip(), residuals.columns());
    let mut total = vec![0.0; outputs * outputs];
    residuals.iter_rows().for_each(|residual| add_products(&mut total, share, residual));
    for (variance, unit) in total.iter_mut().step_by(outputs + 1).zip(unit) {
        *variance += share * *variance + (JITTER * unit).powi(2);
    }
    total
}

/// For each list of `count` neighbors, `local_share` of their mean outer product and the rest of `global`
/// (Messoudi, Destercke and Rousseau, "Ellipsoidal conformal inference for Multi-Target Regression").
pub fn local(residuals: Matrix, global: &[f64], neighbors: &[u32], count: usize, local_share: f64) -> Result<Vec<f64>> {
    ensure!(count > 0 && neighbors.iter().all(|&row| (row as usize) < residuals.rows()), "A neighbor is missing.");
    let mut covariances = Vec::new();
    for rows in neighbors.chunks_exact(count) {
        let start = covariances.len();
        covariances.extend(global.iter().map(|entry| (1.0 - local_share) * entry));
        for &row in rows {
            add_products(&mut covariances[start..], local_share / count as f64, residuals.row(row as usize));
        }
    }
    Ok(covariances)
}
