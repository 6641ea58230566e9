//! Ridge that is thresholded, and then has part of its shrinkage added back (Wu and others, "Efficient prediction
//! intervals via debiased conformal threshold ridge regression").

use crate::design::{Design, Sample, Spectrum};
use crate::model::LinearModel;
use crate::penalized::split_fold;
use leeway_numerics::order::{quantile, weighted_quantiles};
use leeway_numerics::{Progress, Result};
use nalgebra::DVector;
use serde::Deserialize;

/// The shares of the coefficients that cross-validation tries to drop.
const DROPPED_SHARES: [f64; 5] = [0.0, 0.25, 0.5, 0.75, 0.9];

#[derive(Deserialize)]
#[serde(rename_all = "camelCase")]
pub struct Settings {
    /// Candidates, each beside the sum of squared errors on standardised columns.
    pub penalties: Vec<f64>,
    /// In the target's units for each standard deviation of a column. Chosen by cross-validation if absent.
    pub threshold: Option<f64>,
    pub debias: bool,
    pub folds: usize,
    pub level: f64,
    pub seed: u32,
}

pub struct Fit {
    pub model: LinearModel,
    pub penalty: f64,
    pub threshold: f64,
    /// For each penalty at its best threshold, the cross-validated mean squared error and interval width.
    /// Empty if there was nothing to choose.
    pub risks: Vec<f64>,
    pub widths: Vec<f64>,
}

/// Coefficients on the scale of `design`, and the threshold in the target's units.
fn solve(design: &Design, spectrum: &Spectrum, penalty: f64, dropped: f64, settings: &Settings) -> (DVector<f64>, f64) {
    let ridge = spectrum.ridge(penalty);
    let cut = match settings.threshold {
        Some(threshold) => threshold / design.target_scale,
        None if dropped > 0.0 => quantile(ridge.abs().as_mut_slice(), dropped),
        None => 0.0,
    };
    let mut kept = ridge.map(|slope| if slope.abs() > cut { slope } else { 0.0 });
    if settings.debias {
        // Only within the rows' span: the full inverse would double what thresholding moved out of it.
        let along = spectrum.directions.tr_mul(&kept);
        let shrunk = along.zip_map(&spectrum.values, |slope, value| slope * penalty / (value * value + penalty));
        kept += &spectrum.directions * shrunk;
    }
    (kept, cut * design.target_scale)
}

pub fn fit(sample: &Sample, settings: &Settings, progress: &mut Progress) -> Result<Fit> {
    let shares = &DROPPED_SHARES[..if settings.threshold.is_some() { 1 } else { DROPPED_SHARES.len() }];
    let candidates: Vec<(f64, f64)> =
        settings.penalties.iter().flat_map(|&penalty| shares.iter().map(move |&share| (penalty, share))).collect();
    leeway_numerics::ensure!(!candidates.is_empty(), "Give at least one penalty.");
    let (mut risks, mut widths, mut best) = (Vec::new(), Vec::new(), 0);
    if candidates.len() > 1 && sample.y.len() > 1 {
        let (errors, weights) = cross_validate(sample, &candidates, settings, progress)?;
        let total: f64 = weights.iter().sum();
        let risk = |errors: &Vec<f64>| errors.iter().zip(&weights).map(|(e, w)| w * e * e).sum::<f64>() / total;
        let all: Vec<f64> = errors.iter().map(risk).collect();
        let least = |start: usize, count: usize| (start..start + count).min_by(|&a, &b| all[a].total_cmp(&all[b]));
        for at in (0..all.len()).step_by(shares.len()).filter_map(|start| least(start, shares.len())) {
            risks.push(all[at]);
            widths.push(2.0 * weighted_quantiles(&errors[at], &weights, &[settings.level])[0]);
        }
        best = least(0, all.len()).unwrap_or(0);
    }
    let (design, (penalty, dropped)) = (Design::new(sample, true, true), candidates[best]);
    let (coefficients, threshold) = solve(&design, &Spectrum::new(&design)?, penalty, dropped, settings);
    Ok(Fit { model: LinearModel::new(sample, &design, &[(0.0, coefficients)]), penalty, threshold, risks, widths })
}

/// Each candidate's absolute errors on held-out rows, and those rows' weights.
fn cross_validate(
    sample: &Sample,
    candidates: &[(f64, f64)],
    settings: &Settings,
    progress: &mut Progress,
) -> Result<(Vec<Vec<f64>>, Vec<f64>)> {
    let folds = settings.folds.min(sample.y.len());
    let (mut errors, mut weights) = (vec![Vec::new(); candidates.len()], Vec::new());
    for fold in 0..folds {
        progress.report(fold, folds + 1)?;
        let (design, test) = split_fold(sample, fold, folds, settings.seed, true);
        let spectrum = Spectrum::new(&design)?;
        for (errors, &(penalty, dropped)) in errors.iter_mut().zip(candidates) {
            let slopes = design.unscale(&solve(&design, &spectrum, penalty, dropped, settings).0);
            errors.extend((&test.y - &test.x * slopes).iter().map(|error| error.abs()));
        }
        weights.extend_from_slice(test.weights.as_slice());
    }
    Ok((errors, weights))
}
