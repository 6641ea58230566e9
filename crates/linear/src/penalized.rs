//! Ridge, lasso and elastic net, which minimise
//! `mean squared error + penalty * (lasso_share * |b|₁ + (1 - lasso_share) * |b|²)`.
//!
//! Coordinate descent follows Friedman, Hastie and Tibshirani, "Regularization paths for generalized linear
//! models via coordinate descent".

use crate::design::{Design, Sample, Spectrum};
use crate::model::LinearModel;
use leeway_numerics::{Progress, Result, random, simd};
use nalgebra::{DMatrix, DVector};
use serde::Deserialize;

const PATH_LENGTH: usize = 60;
const MAX_SWEEPS: usize = 20_000;
/// Descent stops when no step changes the fit's sum of squares by more than this share of the target's.
const PATH_TOLERANCE: f64 = 1e-7;
const FINAL_TOLERANCE: f64 = 1e-16;

#[derive(Deserialize)]
#[serde(rename_all = "camelCase")]
pub struct Settings {
    /// Chosen by cross-validation if absent.
    pub penalty: Option<f64>,
    pub lasso_share: f64,
    pub folds: usize,
    pub standardize: bool,
    pub seed: u32,
}

pub struct Fit {
    pub model: LinearModel,
    pub penalty: f64,
    /// The penalties tried, in falling order, and their cross-validated mean squared errors.
    pub penalties: Vec<f64>,
    pub risks: Vec<f64>,
    pub converged: bool,
}

pub fn fit(sample: &Sample, settings: &Settings, progress: &mut Progress) -> Result<Fit> {
    let design = Design::new(sample, true, settings.standardize);
    let mut penalties = candidates(&design, settings.lasso_share);
    let (penalty, risks) = match settings.penalty {
        Some(penalty) => (penalty, Vec::new()),
        None => {
            let risks = cross_validate(sample, &penalties, settings, progress)?;
            let best = (0..risks.len()).min_by(|&a, &b| risks[a].total_cmp(&risks[b])).unwrap_or(0);
            (penalties[best], risks)
        }
    };
    let mut solver = Solver::new(&design, if penalty == 0.0 { 0.0 } else { settings.lasso_share })?;
    for &larger in penalties.iter().filter(|&&larger| larger > penalty) {
        solver.solve(larger, PATH_TOLERANCE);
    }
    let (coefficients, converged) = solver.solve(penalty, FINAL_TOLERANCE);
    penalties.truncate(risks.len());
    progress.report(1, 1)?;
    Ok(Fit { model: LinearModel::new(sample, &design, &[(0.0, coefficients)]), penalty, penalties, risks, converged })
}

/// Penalties in equal ratios, from one that leaves next to nothing of the coefficients.
fn candidates(design: &Design, lasso_share: f64) -> Vec<f64> {
    let (largest, span) = if lasso_share > 0.0 {
        let pull = design.x.tr_mul(&design.y.component_mul(&design.weights)).amax();
        (2.0 * pull / design.total / lasso_share.max(1e-3), 1e-4 * lasso_share.max(1e-3))
    } else {
        (100.0 * design.x.map(|value| value * value).tr_mul(&design.weights).sum() / design.total, 1e-11_f64)
    };
    let largest = if largest > 0.0 { largest } else { 1.0 };
    (0..PATH_LENGTH).map(|step| largest * span.powf(step as f64 / (PATH_LENGTH - 1) as f64)).collect()
}

/// The rows outside `fold`, centred and scaled by themselves, and the fold's rows about the same centres.
pub(crate) fn split_fold(sample: &Sample, fold: usize, folds: usize, seed: u32, standardize: bool) -> (Design, Sample) {
    let rows = sample.y.len();
    let places = random::permutation(&mut random::stream(seed, 0), rows);
    let (held, kept): (Vec<usize>, Vec<usize>) = (0..rows).partition(|&row| places[row] as usize % folds == fold);
    let design = Design::new(&sample.select(&kept), true, standardize);
    let mut test = sample.select(&held);
    test.x.column_iter_mut().zip(&design.centre).for_each(|(mut column, centre)| column.add_scalar_mut(-centre));
    test.y.add_scalar_mut(-design.target_centre);
    (design, test)
}

fn cross_validate(
    sample: &Sample,
    penalties: &[f64],
    settings: &Settings,
    progress: &mut Progress,
) -> Result<Vec<f64>> {
    let rows = sample.y.len();
    let folds = if rows > 1 { settings.folds.min(rows) } else { 0 };
    let mut risks = vec![0.0; penalties.len()];
    for fold in 0..folds {
        progress.report(fold, folds + 1)?;
        let (design, test) = split_fold(sample, fold, folds, settings.seed, settings.standardize);
        let mut solver = Solver::new(&design, settings.lasso_share)?;
        for (risk, &penalty) in risks.iter_mut().zip(penalties) {
            let errors = &test.y - &test.x * design.unscale(&solver.solve(penalty, PATH_TOLERANCE).0);
            *risk += errors.map(|error| error * error).dot(&test.weights);
        }
    }
    let total = sample.weights.sum();
    Ok(risks.into_iter().map(|risk| risk / total).collect())
}

enum Solver {
    Ridge { spectrum: Spectrum, total: f64 },
    Descent(Descent),
}

impl Solver {
    fn new(design: &Design, lasso_share: f64) -> Result<Self> {
        if lasso_share == 0.0 {
            return Ok(Self::Ridge { spectrum: Spectrum::new(design)?, total: design.total });
        }
        let (x, y) = design.compress()?;
        Ok(Self::Descent(Descent {
            norms: x.column_iter().map(|column| column.norm_squared()).collect(),
            coefficients: DVector::zeros(x.ncols()),
            target_norm: y.norm_squared(),
            x,
            residuals: y,
            lasso_share,
            total: design.total,
        }))
    }

    /// The coefficients, and whether they converged.
    fn solve(&mut self, penalty: f64, tolerance: f64) -> (DVector<f64>, bool) {
        match self {
            Self::Ridge { spectrum, total } => (spectrum.ridge(penalty * *total), true),
            Self::Descent(descent) => {
                let converged = descent.run(penalty, tolerance);
                (descent.coefficients.clone(), converged)
            }
        }
    }
}

/// Starts each penalty from the last one's solution.
struct Descent {
    x: DMatrix<f64>,
    norms: Vec<f64>,
    residuals: DVector<f64>,
    coefficients: DVector<f64>,
    target_norm: f64,
    lasso_share: f64,
    total: f64,
}

impl Descent {
    /// Iterates on the non-zero coefficients, and on all of them whenever those have settled.
    fn run(&mut self, penalty: f64, tolerance: f64) -> bool {
        let (mut is_full, mut change) = (true, 0.0);
        for _ in 0..MAX_SWEEPS {
            change = self.sweep(penalty * self.total, is_full);
            let is_settled = change <= tolerance * self.target_norm;
            if is_settled && is_full {
                break;
            }
            is_full = is_settled;
        }
        change <= 0.01 * PATH_TOLERANCE * self.target_norm
    }

    fn sweep(&mut self, penalty: f64, is_full: bool) -> f64 {
        let (threshold, ridge) = (0.5 * penalty * self.lasso_share, penalty * (1.0 - self.lasso_share));
        let columns = self.x.as_slice().chunks_exact(self.residuals.len()).zip(&self.norms);
        let mut largest = 0.0_f64;
        for ((column, &norm), coefficient) in columns.zip(self.coefficients.as_mut_slice()) {
            if norm == 0.0 || (*coefficient == 0.0 && !is_full) {
                continue;
            }
            let pull = simd::dot(column, self.residuals.as_slice()) + norm * *coefficient;
            let fresh = (pull - pull.max(-threshold).min(threshold)) / (norm + ridge);
            let step = fresh - std::mem::replace(coefficient, fresh);
            if step != 0.0 {
                simd::add_scaled(self.residuals.as_mut_slice(), -step, column);
                largest = largest.max(norm * step * step);
            }
        }
        largest
    }
}
