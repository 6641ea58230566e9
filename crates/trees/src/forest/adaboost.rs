//! AdaBoost.R2 (Drucker, "Improving regressors using boosting techniques").

use super::grow::{Grown, Shape};
use super::{Forest, Target};
use crate::bins::Design;
use crate::sample::{Weights, ensure_room, normalize};
use leeway_numerics::random::{stream, uniform};
use leeway_numerics::{Matrix, Progress, Result, order};
use serde::Deserialize;

/// Turns an error, as a share of the largest, into a loss from 0 to 1.
#[derive(Debug, Clone, Copy, Deserialize)]
#[serde(rename_all = "camelCase")]
pub enum Loss {
    Linear,
    Squared,
    Exponential,
}

/// Checked by TypeScript, whose options say what each field means.
#[derive(Debug, Clone, Deserialize)]
#[serde(rename_all = "camelCase")]
pub struct AdaBoostSettings {
    pub trees: usize,
    pub learning_rate: f64,
    pub depth: usize,
    pub leaf_size: usize,
    pub loss: Loss,
    pub seed: u32,
}

impl Forest {
    pub fn fit_adaboost(
        design: &Design,
        y: &[f64],
        weight: Option<&[f64]>,
        settings: &AdaBoostSettings,
        progress: &mut Progress,
    ) -> Result<Self> {
        let responses = Target::Values(Matrix::new(y, 1)?).checked(design)?;
        let Weights { rows, values: mut shares, .. } = Weights::new(weight, design.rows())?;
        let leaves = rows.len().min(1 << settings.depth.min(30)) as f64;
        ensure_room(settings.trees as f64 * (100.0 + 40.0 * leaves), "AdaBoost", "Use fewer or shallower trees.")?;
        let shape = Shape {
            leaf_size: settings.leaf_size,
            depth: settings.depth,
            tried_columns: usize::MAX,
            random_cuts: false,
        };
        let (mut forest, mut random) = (Self::empty(design, 1), stream(settings.seed, 0));

        for index in 0..settings.trees {
            progress.report(index, settings.trees)?;
            normalize(&mut shares);
            let totals = order::cumulative(rows.iter().map(|&row| shares[row as usize]));
            let mut drawn = vec![0.0; y.len()];
            for _ in &rows {
                drawn[rows[order::weighted_index(&totals, 1.0, uniform(&mut random)).min(rows.len() - 1)] as usize] +=
                    1.0;
            }
            let bag = rows.iter().copied().filter(|&row| drawn[row as usize] > 0.0).collect();
            let importance = forest.importance.clone();
            Grown::new(design, responses, bag, &drawn, shape, &mut random).plant(&mut forest, responses, &drawn);

            let mut losses = y.to_vec();
            forest.trees[index]
                .drop_rows(&design.binned, &mut losses, |y, leaf| *y = (*y - forest.means[index][leaf]).abs());
            let largest = rows.iter().fold(f64::MIN_POSITIVE, |largest, &row| largest.max(losses[row as usize]));
            losses.iter_mut().for_each(|error| *error = settings.loss.of((*error / largest).min(1.0)));
            let average = leeway_numerics::simd::dot(&shares, &losses);
            if average >= 0.5 && index > 0 {
                forest.trees.pop();
                forest.means.pop();
                forest.importance = importance;
                break;
            }
            let bounded = average.clamp(1e-12, 0.5 - 1e-12);
            let vote = settings.learning_rate * ((1.0 - bounded) / bounded).ln();
            forest.votes.push(vote);
            if average <= 0.0 || average >= 0.5 {
                break;
            }
            shares.iter_mut().zip(&losses).for_each(|(share, loss)| *share *= (-vote * (1.0 - loss)).exp());
        }
        progress.report(1, 1)?;
        Ok(forest)
    }
}

impl Loss {
    fn of(self, error: f64) -> f64 {
        match self {
            Self::Linear => error,
            Self::Squared => error * error,
            Self::Exponential => 1.0 - (-error).exp(),
        }
    }
}
