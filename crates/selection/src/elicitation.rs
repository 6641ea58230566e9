//! P-values of ridge slopes, after Cule, Vineis and De Iorio, "Significance testing in ridge regression for
//! genetic data". Without a penalty they are those of least squares.

use crate::problem::ensure_few_predictors;
use leeway_distributions::{Family, Students};
use leeway_linear::design::{Design, Sample, Spectrum};
use leeway_numerics::{Result, ensure};

/// `penalty` is beside the mean squared error; generalised cross-validation chooses it if it is absent.
pub fn p_values(sample: &Sample, penalty: Option<f64>) -> Result<Vec<f64>> {
    let (rows, size) = (sample.y.len() as f64, sample.x.ncols());
    ensure_few_predictors(size)?;
    let design = Design::new(sample, true, true);
    let spectrum = Spectrum::new(&design)?;
    let unreached = (design.y.norm_squared() - spectrum.target.norm_squared()).max(0.0);
    let leftover = |penalty: f64| spectrum.values.map(|value| penalty / (value * value + penalty));
    let squares = |penalty: f64| unreached + leftover(penalty).component_mul(&spectrum.target).norm_squared();
    let spare_rows = rows - 1.0 - spectrum.values.len() as f64;
    let degrees = |penalty: f64| spare_rows + leftover(penalty).norm_squared();
    let risk = |penalty: f64| squares(penalty) / (spare_rows + leftover(penalty).sum()).powi(2);
    let candidates = (-24..=8).map(|step| rows * 10_f64.powf(f64::from(step) / 4.0));
    // Fits that nearly interpolate leave nothing from which to estimate the noise.
    let usable = candidates.filter(|&penalty| degrees(penalty) >= 0.1 * rows);
    let chosen = || usable.min_by(|&a, &b| risk(a).total_cmp(&risk(b))).unwrap_or(rows);
    let penalty = penalty.map_or_else(chosen, |penalty| penalty * rows);
    ensure!(degrees(penalty) >= 1.0, "Too few rows are left to estimate the noise. Add rows or raise the penalty.");
    let noise = squares(penalty) / degrees(penalty);
    let gains = spectrum.values.map(|value| value / (value * value + penalty));
    let (slopes, students) = (spectrum.ridge(penalty), Students::new(&[0.0], &[1.0], &[degrees(penalty)])?);
    let law = students.law(0);
    let p_value = |j: usize| {
        let variance: f64 = spectrum.directions.row(j).iter().zip(&gains).map(|(v, gain)| (v * gain).powi(2)).sum();
        let statistic = slopes[j].abs() / (noise * variance).sqrt();
        law.scalar().filter(|_| !statistic.is_nan()).map_or(1.0, |student| 2.0 * student.cdf(-statistic))
    };
    Ok((0..size).map(p_value).collect())
}
