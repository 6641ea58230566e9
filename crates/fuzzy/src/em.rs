//! The fuzzy EM algorithm, from several starts.

use crate::data::Data;
use crate::expectation::{Expectation, Supervision, expect};
use crate::mixture::{Component, Constraints, Prior, Shape, collapsed};
use crate::starts::start;
use leeway_linear::design::moments;
use leeway_numerics::{Error, Matrix, Progress, Result, ensure, ensure_length};
use nalgebra::DVector;
use serde::Deserialize;

/// The most numbers that the components' covariances, or their weights on one row's draws, may hold.
const MAX_CELLS: f64 = 1e7;

#[derive(Deserialize)]
#[serde(rename_all = "camelCase")]
pub struct Settings {
    pub components: usize,
    #[serde(rename = "covariance")]
    pub shape: Shape,
    pub prior: Vec<Prior>,
    pub covariance_floor: f64,
    pub restarts: usize,
    pub iterations: usize,
    pub tolerance: f64,
    pub draws: usize,
    pub seed: u32,
}

pub struct Fit {
    pub components: Vec<Component>,
    pub expectation: Expectation,
    /// The log likelihood plus any log prior, at the start and after each step.
    pub history: Vec<f64>,
    pub converged: bool,
}

/// What turns the reported log likelihood into the generalised one, whose memberships have height 1.
pub fn log_area(data: &Data, known: Supervision) -> f64 {
    let rows = (0..data.rows()).filter(|&row| known.weight(row) > 0.0);
    rows.map(|row| known.weight(row) * data.log_areas[row]).sum()
}

/// The variance of each column's centres or, if they are constant, its mean imprecision or 1. Imprecision is
/// otherwise left out, so that one very vague cell does not raise the floor.
fn variances(data: &Data, known: Supervision) -> Result<DVector<f64>> {
    let (centres, imprecision) = (Matrix::new(&data.centres, data.columns)?, data.mean_imprecision());
    let weights: Vec<f64> = (0..data.rows()).map(|row| known.weight(row)).collect();
    Ok(DVector::from_fn(data.columns, |j, _| {
        let variance = moments(&centres.column(j).collect::<Vec<_>>(), &weights).1.powi(2);
        [variance, imprecision[(j, j)]].into_iter().find(|&variance| variance > 0.0).unwrap_or(1.0)
    }))
}

pub fn fit(data: &Data, known: Supervision, settings: &Settings, progress: &mut Progress) -> Result<Fit> {
    let (count, rows, columns) = (settings.components, data.rows(), data.columns);
    ensure!(rows > 0, "There are no rows to learn from.");
    if count as f64 * (columns * columns).max(settings.draws).max(rows / 6) as f64 > MAX_CELLS {
        let request = format!("{count} components for {rows} rows of {columns} columns need too much memory.");
        return Err(Error::TooLarge(format!("{request} Use fewer.")));
    }
    if !settings.prior.is_empty() {
        ensure_length("prior", settings.prior.len(), count)?;
        settings.prior.iter().enumerate().try_for_each(|(index, prior)| prior.check(index, columns))?;
    }
    let variances = variances(data, known)?;
    let floor = &variances * settings.covariance_floor;
    let constraints = Constraints { shape: settings.shape, priors: &settings.prior, floor };
    let is_certain = |degrees: &[f64]| degrees.iter().filter(|&&degree| degree > 0.0).count() == 1;
    let is_supervised = !known.possibilities.is_empty() && known.possibilities.chunks_exact(count).all(is_certain);
    let restarts = if is_supervised || count == 1 { 1 } else { settings.restarts };
    let mut best = Err(collapsed());
    for restart in 0..restarts {
        let components = start(data, known, &constraints, &variances, (count, settings.seed, restart))?;
        let mut tick =
            |step: usize| progress.report(restart * 100 + step * 100 / (settings.iterations + 1), restarts * 100);
        // A start that collapses is dropped, unless all do.
        best = match (climb(data, known, &constraints, components, settings, &mut tick), best) {
            (Err(Error::Numerical(_)), Ok(best)) => Ok(best),
            (Err(error @ Error::Numerical(_)), Err(_)) => Err(error),
            (Err(error), _) => return Err(error),
            (Ok(fit), Ok::<Fit, _>(best)) if fit.history.last() <= best.history.last() => Ok(best),
            (Ok(fit), _) => Ok(fit),
        };
    }
    progress.report(1, 1)?;
    best
}

fn climb(
    data: &Data,
    known: Supervision,
    constraints: &Constraints,
    mut components: Vec<Component>,
    settings: &Settings,
    tick: &mut dyn FnMut(usize) -> Result<()>,
) -> Result<Fit> {
    let mut history: Vec<f64> = Vec::new();
    loop {
        tick(history.len())?;
        let expectation = expect(data, &components, known, true)?;
        let priors = constraints.priors.iter().zip(&components);
        let log_prior = priors.map(|(prior, component)| prior.log_density(component)).sum::<Result<f64>>()?;
        let objective = expectation.log_likelihood + log_prior;
        let converged = history.last().is_some_and(|last| (objective - last).abs() <= settings.tolerance * last.abs());
        history.push(objective);
        if converged || history.len() > settings.iterations {
            return Ok(Fit { components, expectation, history, converged });
        }
        constraints.maximise(&mut components, expectation.moments);
    }
}
