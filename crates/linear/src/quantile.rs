//! Linear quantile regression by the interior-point method of Portnoy and Koenker, "The Gaussian hare and the
//! Laplacian tortoise", with Mehrotra's predictor and corrector.
//!
//! The dual programme maximises `y'a` subject to `X'a = (1 - probability) X'1` and `0 <= a <= 1`. The
//! coefficients are its multipliers.

use crate::design::{Design, Sample, Spectrum, cholesky, scale_rows};
use crate::model::LinearModel;
use leeway_numerics::{Progress, Result};
use nalgebra::{DMatrix, DVector};

const MAX_STEPS: usize = 200;

/// One output for each probability, and whether all converged.
pub fn fit(sample: &Sample, probabilities: &[f64], progress: &mut Progress) -> Result<(LinearModel, bool)> {
    let design = Design::new(sample, true, true);
    // On whitened columns the equations have full rank and start well conditioned.
    let Spectrum { values, directions: mut basis, .. } = Spectrum::new(&design)?;
    basis.column_iter_mut().zip(&values).for_each(|(mut direction, value)| direction *= design.total.sqrt() / value);
    let mut x = (&design.x * &basis).insert_column(0, 1.0);
    let weights = &design.weights / design.weights.mean();
    scale_rows(&mut x, &weights);
    let y = design.y.component_mul(&weights);

    let (mut outputs, mut all_converged) = (Vec::new(), true);
    for (done, &probability) in probabilities.iter().enumerate() {
        progress.report(done, probabilities.len())?;
        let (solution, converged) = solve(&x, &y, probability);
        outputs.push((solution[0], &basis * solution.rows(1, values.len())));
        all_converged &= converged;
    }
    progress.report(1, 1)?;
    Ok((LinearModel::new(sample, &design, &outputs), all_converged))
}

/// Sorts each row's quantiles, which were fitted apart and may cross.
pub fn uncross(mut quantiles: Vec<f64>, count: usize) -> Vec<f64> {
    quantiles.chunks_mut(count.max(1)).for_each(leeway_numerics::order::sort);
    quantiles
}

/// The longest step, up to 1, that keeps all of the values positive.
fn step_length(pairs: [(&DVector<f64>, &DVector<f64>); 2]) -> f64 {
    let entries = pairs.into_iter().flat_map(|(values, changes)| values.as_slice().iter().zip(changes.as_slice()));
    entries
        .filter(|(_, change)| **change < 0.0)
        .fold(1.0, |length, (value, change)| length.min(-0.9995 * value / change))
}

fn solve(x: &DMatrix<f64>, y: &DVector<f64>, probability: f64) -> (DVector<f64>, bool) {
    let rows = y.len();
    let vector = |entry: &dyn Fn(usize) -> f64| DVector::from_vec((0..rows).map(entry).collect());
    let mut coefficients = DVector::zeros(x.ncols());
    // `slack` is 1 - `dual`, and each residual is `above - below`.
    let (mut dual, mut slack) = (vector(&|_| 1.0 - probability), vector(&|_| probability));
    let (mut above, mut below) = (vector(&|i| y[i].max(0.0) + 0.1), vector(&|i| (-y[i]).max(0.0) + 0.1));
    let mut gap = f64::INFINITY;
    for _ in 0..MAX_STEPS {
        gap = dual.dot(&below) + slack.dot(&above);
        if gap < 1e-13 * rows as f64 {
            break;
        }
        let influence = vector(&|i| 1.0 / (below[i] / dual[i] + above[i] / slack[i]));
        let mut weighted = x.clone();
        scale_rows(&mut weighted, &influence);
        let Ok(factor) = cholesky(&weighted.tr_mul(x)) else { break };
        // The Newton step towards the given values of `dual * below` and `slack * above`.
        let newton = |lower: &DVector<f64>, upper: &DVector<f64>| {
            let pull = vector(&|i| above[i] - below[i] + lower[i] / dual[i] - upper[i] / slack[i]);
            let change = factor.solve(&weighted.tr_mul(&pull));
            let dual_change = (pull - x * &change).component_mul(&influence);
            let below_change = vector(&|i| (lower[i] - below[i] * dual_change[i]) / dual[i] - below[i]);
            let above_change = vector(&|i| (upper[i] + above[i] * dual_change[i]) / slack[i] - above[i]);
            let dual_length = step_length([(&dual, &dual_change), (&slack, &-&dual_change)]);
            let length = step_length([(&below, &below_change), (&above, &above_change)]);
            (change, dual_change, below_change, above_change, dual_length, length)
        };
        let zeros = DVector::zeros(rows);
        let (_, dual_change, below_change, above_change, dual_length, length) = newton(&zeros, &zeros);
        let predicted = vector(&|i| {
            (dual[i] + dual_length * dual_change[i]) * (below[i] + length * below_change[i])
                + (slack[i] - dual_length * dual_change[i]) * (above[i] + length * above_change[i])
        });
        let target = (predicted.sum() / gap).powi(3) * gap / (2 * rows) as f64;
        let (change, dual_change, below_change, above_change, dual_length, length) = newton(
            &vector(&|i| target - dual_change[i] * below_change[i]),
            &vector(&|i| target + dual_change[i] * above_change[i]),
        );
        coefficients.axpy(length, &change, 1.0);
        below.axpy(length, &below_change, 1.0);
        above.axpy(length, &above_change, 1.0);
        dual.axpy(dual_length, &dual_change, 1.0);
        slack.axpy(-dual_length, &dual_change, 1.0);
    }
    (coefficients, gap < 1e-8 * rows as f64)
}
