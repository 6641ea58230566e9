//! Parametric calibration of a classifier's probabilities.

use leeway_numerics::order::largest;
use leeway_numerics::special::sigmoid;
use leeway_numerics::{Matrix, Result, ensure, ensure_length};

/// Keeps Platt's coefficients finite when the scores separate the classes or are all equal.
const RIDGE: f64 = 1e-8;
/// Stands in for a probability of 0 under a logarithm.
const LEAST_PROBABILITY: f64 = 1e-15;

/// The intercept and slope of the logistic regression of 0 or 1 `outcomes` on `scores`, by damped Newton steps.
pub fn platt(scores: &[f64], outcomes: &[f64]) -> Result<[f64; 2]> {
    ensure_length("actual", outcomes.len(), scores.len())?;
    let derivatives = |[a, b]: [f64; 2]| {
        let (mut gradient, mut curvature) = ([RIDGE * a, RIDGE * b], [RIDGE, 0.0, RIDGE]);
        for (&score, &outcome) in scores.iter().zip(outcomes) {
            let p = sigmoid(a + b * score);
            let (error, variance) = (p - outcome, p * (1.0 - p));
            gradient = [gradient[0] + error, gradient[1] + error * score];
            curvature =
                [curvature[0] + variance, curvature[1] + variance * score, curvature[2] + variance * score * score];
        }
        (gradient, curvature)
    };
    let size = |[a, b]: [f64; 2]| a.hypot(b);
    let mut line = [0.0; 2];
    let (mut gradient, mut curvature) = derivatives(line);
    for _ in 0..100 {
        let [aa, ab, bb] = curvature;
        let step =
            [bb * gradient[0] - ab * gradient[1], aa * gradient[1] - ab * gradient[0]].map(|x| x / (aa * bb - ab * ab));
        let trials = (0..20).map(|halvings| [0, 1].map(|i| line[i] - step[i] * 0.5_f64.powi(halvings)));
        let mut trials = trials.map(|trial| (trial, derivatives(trial)));
        let Some(better) = trials.find(|(_, (next, _))| size(*next) < size(gradient)) else { break };
        (line, (gradient, curvature)) = better;
        if size(gradient) < 1e-12 * scores.len() as f64 {
            break;
        }
    }
    Ok(line)
}

/// Each row's log probabilities, less their largest.
fn logits(probabilities: Matrix) -> Vec<f64> {
    let mut logits: Vec<f64> = probabilities.data().iter().map(|p| p.max(LEAST_PROBABILITY).ln()).collect();
    for row in logits.chunks_exact_mut(probabilities.columns()) {
        let largest = largest(row);
        row.iter_mut().for_each(|logit| *logit -= largest);
    }
    logits
}

/// Turns a row of [`logits`] into tempered probabilities, and returns their total before scaling.
fn temper_row(row: &mut [f64], temperature: f64) -> f64 {
    row.iter_mut().for_each(|logit| *logit = (*logit / temperature).exp());
    let total: f64 = row.iter().sum();
    row.iter_mut().for_each(|p| *p /= total);
    total
}

/// The probabilities with their logits divided by `temperature`.
pub fn temper(probabilities: Matrix, temperature: f64) -> Vec<f64> {
    let mut tempered = logits(probabilities);
    for row in tempered.chunks_exact_mut(probabilities.columns()) {
        temper_row(row, temperature);
    }
    tempered
}

/// The temperature between 1/100 and 100 with the least log loss, or Brier score if `by_brier`.
pub fn best_temperature(probabilities: Matrix, actual: &[u32], by_brier: bool) -> Result<f64> {
    let classes = probabilities.columns();
    ensure_length("actual", actual.len(), probabilities.rows())?;
    ensure!(actual.iter().all(|&class| (class as usize) < classes), "actual holds an unknown class.");
    let (logits, mut row) = (logits(probabilities), vec![0.0; classes]);
    let loss = |log_temperature: f64| -> f64 {
        let temperature = log_temperature.exp();
        let of_row = |(logits, &class): (&[f64], &u32)| {
            row.copy_from_slice(logits);
            let total = temper_row(&mut row, temperature);
            row[class as usize] -= 1.0;
            if by_brier {
                row.iter().map(|error| error * error).sum()
            } else {
                total.ln() - logits[class as usize] / temperature
            }
        };
        logits.chunks_exact(classes).zip(actual).map(of_row).sum()
    };
    Ok(minimize(100_f64.ln(), loss).exp())
}

/// Minimizes over [-reach, reach]: a coarse scan, since the Brier score is not convex, then golden sections.
fn minimize(reach: f64, mut loss: impl FnMut(f64) -> f64) -> f64 {
    let step = reach / 4.0;
    let scan = [0, 1, -1, 2, -2, 3, -3].map(|i| (f64::from(i) * step, loss(f64::from(i) * step)));
    let (mut best, mut least) = scan.into_iter().min_by(|a, b| a.1.total_cmp(&b.1)).unwrap_or_default();
    let (mut low, mut high) = (best - step, best + step);
    while high - low > 1e-6 {
        let trial = best + 0.381_966 * (if high - best > best - low { high } else { low } - best);
        let value = loss(trial);
        if value < least {
            *(if trial > best { &mut low } else { &mut high }) = best;
            (best, least) = (trial, value);
        } else {
            *(if trial > best { &mut high } else { &mut low }) = trial;
        }
    }
    best
}
