//! What the data say under every prior of a set.

use crate::enumeration::Enumeration;
use crate::priors::Priors;
use crate::problem::Problem;
use crate::{corners, search};
use leeway_numerics::{Error, Matrix, Progress, Result, ensure_length, simd::dot};
use serde::{Deserialize, Serialize};

#[derive(Clone, Copy, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "kebab-case")]
pub enum Method {
    Exact,
    CollapsedGibbs,
    Gibbs,
}

#[derive(Clone, Serialize, Deserialize)]
#[serde(rename_all = "camelCase")]
pub struct Settings {
    pub method: Method,
    pub draws: usize,
    pub burn_in: usize,
    /// Priors along the diagonal.
    pub grid: usize,
    /// The most corners that a sampler visits besides.
    pub corners: usize,
    pub concentration: f64,
    pub seed: u32,
}

/// The posterior under one prior.
#[derive(Clone, Serialize, Deserialize)]
pub struct Posterior {
    pub prior: Vec<f64>,
    pub inclusion: Vec<f64>,
    pub means: Vec<f64>,
}

impl Posterior {
    /// The means, with zero for predictors that are more likely out than in.
    pub fn active_slopes(&self) -> Vec<f64> {
        self.means.iter().zip(&self.inclusion).map(|(&mean, &share)| if share > 0.5 { mean } else { 0.0 }).collect()
    }
}

/// For each predictor, the least and the greatest value seen.
pub struct Ranges {
    pub lower: Vec<f64>,
    pub upper: Vec<f64>,
}

impl Ranges {
    fn new(size: usize) -> Self {
        Self { lower: vec![f64::INFINITY; size], upper: vec![f64::NEG_INFINITY; size] }
    }

    pub(crate) fn cover(&mut self, predictor: usize, value: f64) {
        self.lower[predictor] = self.lower[predictor].min(value);
        self.upper[predictor] = self.upper[predictor].max(value);
    }
}

pub struct Findings {
    pub inclusion: Ranges,
    pub means: Ranges,
    /// The priors among which optimistic and pessimistic fits are chosen.
    pub candidates: Vec<Posterior>,
    /// Changes of an indicator over all chains.
    pub flips: f64,
    /// The largest difference in an inclusion probability between chains from the empty and the full model.
    pub disagreement: f64,
}

impl Findings {
    pub(crate) fn cover(&mut self, posterior: &Posterior) {
        for (predictor, (&share, &mean)) in posterior.inclusion.iter().zip(&posterior.means).enumerate() {
            self.inclusion.cover(predictor, share);
            self.means.cover(predictor, mean);
        }
    }

    pub(crate) fn keep(&mut self, posterior: Posterior) {
        self.cover(&posterior);
        self.candidates.push(posterior);
    }
}

pub fn analyse(problem: &Problem, priors: &Priors, settings: &Settings, progress: &mut Progress) -> Result<Findings> {
    let size = problem.size();
    ensure_length("prior.lower", priors.lower.len(), size)?;
    ensure_length("prior.upper", priors.upper.len(), size)?;
    let (inclusion, means) = (Ranges::new(size), Ranges::new(size));
    let mut findings = Findings { inclusion, means, candidates: Vec::new(), flips: 0.0, disagreement: 0.0 };
    progress.report(0, 1)?;
    if settings.method == Method::Exact {
        corners::explore(&Enumeration::new(problem)?, priors, settings, &mut findings, progress)?;
    } else {
        search::explore(problem, priors, settings, &mut findings, progress)?;
    }
    progress.report(1, 1)?;
    Ok(findings)
}

/// What is kept of an analysis to answer later questions.
#[derive(Serialize, Deserialize)]
pub struct Analysis {
    pub problem: Problem,
    pub priors: Priors,
    pub settings: Settings,
    pub candidates: Vec<Posterior>,
}

impl Analysis {
    pub fn checked(self) -> Result<Self> {
        let Self { problem, priors, candidates, .. } = &self;
        let (size, products) = (problem.size(), [&problem.raw, &problem.whitened]);
        let own = [&problem.centres, &priors.lower, &priors.upper, &products[0].cross, &products[1].cross];
        let vectors = candidates.iter().flat_map(|each| [&each.prior, &each.inclusion, &each.means]).chain(own);
        let is_whole = vectors.into_iter().all(|vector| vector.len() == size)
            && products.iter().all(|p| p.gram.len() == size * size);
        if is_whole && !candidates.is_empty() { Ok(self) } else { Err(Error::CorruptModel) }
    }

    /// Slopes in the data's own units, and the intercept that goes with them.
    pub fn line(&self, slopes: &[f64]) -> (Vec<f64>, f64) {
        let slopes: Vec<f64> = slopes.iter().zip(&self.problem.units).map(|(slope, unit)| slope * unit).collect();
        let intercept = self.problem.target_centre - dot(&slopes, &self.problem.centres);
        (slopes, intercept)
    }

    /// Each candidate's sum of squared errors on the given rows, or else on the training rows.
    pub fn squared_errors(&self, rows: Option<(Matrix, &[f64])>) -> Vec<f64> {
        let error = |candidate: &Posterior| {
            let slopes = candidate.active_slopes();
            let Some((x, y)) = rows else {
                return self.problem.raw.squared_error(&slopes) * self.problem.target_scale.powi(2);
            };
            let (slopes, intercept) = self.line(&slopes);
            x.iter_rows().zip(y).map(|(row, y)| (y - intercept - dot(row, &slopes)).powi(2)).sum()
        };
        self.candidates.iter().map(error).collect()
    }

    /// The least and greatest prediction of the candidates' fits, for each row.
    pub fn predict(&self, x: Matrix) -> Ranges {
        let mut ranges = Ranges::new(x.rows());
        for candidate in &self.candidates {
            let (slopes, intercept) = self.line(&candidate.active_slopes());
            x.iter_rows().enumerate().for_each(|(index, row)| ranges.cover(index, intercept + dot(row, &slopes)));
        }
        ranges
    }
}
