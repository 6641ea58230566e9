//! Logistic and softmax regression, which minimise `mean log loss + penalty * |b|²`.

use crate::design::{Design, Sample};
use crate::{minimize::minimize, model::LinearModel};
use leeway_numerics::{Error, Progress, Result, ensure, simd, special::softmax};
use nalgebra::DVector;
use serde::Deserialize;

/// The most logits in a block of rows, which stays in the processor's cache.
const BLOCK_LOGITS: usize = 1 << 15;

#[derive(Deserialize)]
pub struct Settings {
    /// By default 1 / (2 n), a standard normal prior on each coefficient.
    pub penalty: Option<f64>,
    pub iterations: usize,
    pub standardize: bool,
}

pub struct Fit {
    /// One output for each class of `seen`; of two classes, only for the second.
    pub model: LinearModel,
    /// The codes of the classes that occur.
    pub seen: Vec<u32>,
    pub converged: bool,
    /// Without a penalty, separated classes have no finite best coefficients.
    pub separated: bool,
}

/// The sample's targets are class codes.
pub fn fit(sample: &Sample, settings: &Settings, progress: &mut Progress) -> Result<Fit> {
    let mut seen: Vec<u32> = sample.y.iter().map(|&code| code as u32).collect();
    seen.sort_unstable();
    seen.dedup();
    let positions: Vec<usize> = sample.y.iter().map(|&code| seen.partition_point(|&at| at < code as u32)).collect();
    let design = Design { target_centre: 0.0, target_scale: 1.0, ..Design::new(sample, true, true) };
    let width = design.x.ncols() + 1;
    let fixed = usize::from(seen.len() == 2);
    if seen.len() as u64 * width as u64 > 1 << 21 {
        return Err(Error::TooLarge(format!("{} classes of {width} coefficients each are too many.", seen.len())));
    }
    // Descent is always on standardised columns, where it is quick; otherwise only the penalty differs.
    let penalty = settings.penalty.unwrap_or(0.5 / design.total);
    let penalties = design.scale.map(|scale| if settings.standardize { penalty } else { penalty / (scale * scale) });
    let shrink = penalties.map(|penalty| 1.0 / (1.0 + 8.0 * penalty).sqrt());
    let penalties = penalties.component_mul(&shrink).component_mul(&shrink).push(0.0);
    let shares: Vec<f64> = design.weights.iter().map(|weight| weight / design.total).collect();
    let (rows, classes) = (positions.len(), seen.len());
    let block = (BLOCK_LOGITS / classes).clamp(1, 256);
    let (mut table, mut logits, mut evaluations) = (vec![0.0; block * classes], vec![0.0; classes], 0);
    let mut objective = |point: &DVector<f64>| {
        progress.report(evaluations, evaluations + 50)?;
        evaluations += 1;
        let mut gradient = DVector::from_fn(point.len(), |at, _| 2.0 * penalties[at % width] * point[at]);
        let mut loss = 0.5 * gradient.dot(point);
        for first in (0..rows).step_by(block) {
            let length = block.min(rows - first);
            let column = |j: usize| &design.x.as_slice()[j * rows + first..][..length];
            // For each class that is fitted, the table has the block's logits, and then its weighted errors.
            for (own, coefficients) in table.chunks_exact_mut(length).zip(point.as_slice().chunks_exact(width)) {
                own.fill(coefficients[width - 1]);
                (0..width - 1).for_each(|j| simd::add_scaled(own, coefficients[j] * shrink[j], column(j)));
            }
            for (i, (&class, share)) in positions[first..][..length].iter().zip(&shares[first..]).enumerate() {
                logits[0] = 0.0;
                logits[fixed..].iter_mut().enumerate().for_each(|(k, logit)| *logit = table[k * length + i]);
                let own = logits[class];
                loss += share * (softmax(&mut logits) - own);
                logits[class] -= 1.0;
                logits[fixed..].iter().enumerate().for_each(|(k, error)| table[k * length + i] = share * error);
            }
            for (errors, slopes) in table.chunks_exact(length).zip(gradient.as_mut_slice().chunks_exact_mut(width)) {
                (0..width - 1).for_each(|j| slopes[j] += shrink[j] * simd::dot(errors, column(j)));
                slopes[width - 1] += simd::sum(errors);
            }
        }
        Ok((loss, gradient))
    };
    let minimum = minimize(DVector::zeros((seen.len() - fixed) * width), settings.iterations, 1e-9, &mut objective)?;
    progress.report(1, 1)?;
    let split =
        |output: &[f64]| (output[width - 1], DVector::from_column_slice(&output[..width - 1]).component_mul(&shrink));
    let outputs: Vec<_> = minimum.point.as_slice().chunks_exact(width).map(split).collect();
    Ok(Fit {
        model: LinearModel::new(sample, &design, &outputs),
        converged: minimum.slope < 1e-5,
        separated: penalty == 0.0 && seen.len() > 1 && minimum.value < 1e-6,
        seen,
    })
}

/// Row-major probabilities of all `classes`; those not `seen` get 0.
pub fn probabilities(model: &LinearModel, x: &[f64], seen: &[u32], classes: usize) -> Result<Vec<f64>> {
    let fixed = usize::from(seen.len() == 2);
    if seen.is_empty() || model.outputs() + fixed != seen.len() || seen.iter().any(|&code| code as usize >= classes) {
        return Err(Error::CorruptModel);
    }
    let scores = model.predict(x)?;
    let rows = scores.len() / model.outputs();
    ensure!(rows as u64 * classes as u64 <= 1 << 27, "{rows} rows of {classes} classes are too many at once.");
    let (mut probabilities, mut logits) = (vec![0.0; rows * classes], vec![0.0; seen.len()]);
    for (row, scores) in probabilities.chunks_exact_mut(classes).zip(scores.chunks_exact(model.outputs())) {
        logits[0] = 0.0;
        logits[fixed..].copy_from_slice(scores);
        softmax(&mut logits);
        seen.iter().zip(&logits).for_each(|(&code, &probability)| row[code as usize] = probability);
    }
    Ok(probabilities)
}
