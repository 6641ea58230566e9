//! A single tree with minimal cost-complexity pruning (Breiman et al., chapter 3).

use super::grow::{Grown, Shape};
use super::split::Responses;
use super::{Forest, Target};
use crate::bins::Design;
use crate::sample::{Weights, ensure_room, share_of};
use leeway_numerics::random::{SliceRandom, stream};
use leeway_numerics::{Progress, Result};
use serde::Deserialize;

const FOLDS: usize = 5;
/// The complexities tried fall from 1 by this ratio, to about a millionth.
const GRID_RATIO: f64 = 0.8;
const GRID_STEPS: usize = 64;

/// Checked by TypeScript, whose options say what each field means.
#[derive(Debug, Clone, Default, Deserialize)]
#[serde(rename_all = "camelCase")]
pub struct TreeSettings {
    pub leaf_size: usize,
    pub depth: Option<usize>,
    pub complexity: Option<f64>,
    pub validation_share: Option<f64>,
    pub seed: u32,
}

impl Grown {
    fn mean_of(&self, node: usize, responses: Responses, weights: &[f64]) -> Vec<f64> {
        let mut mean = Vec::new();
        responses.push_mean(self.rows_of(node), weights, &mut mean);
        mean
    }

    fn root_loss(&self, responses: Responses, weights: &[f64]) -> f64 {
        responses.loss(&self.rows, weights, &self.mean_of(0, responses, weights))
    }

    /// Which nodes stay split in the smallest subtree that minimises loss plus `price` for each leaf.
    fn worth_splitting(&self, price: f64) -> Vec<bool> {
        let mut profits = vec![0.0_f64; self.nodes.len()];
        for (index, node) in self.nodes.iter().enumerate().rev() {
            if let Some((split, left)) = &node.split {
                profits[index] = (split.gain - price + profits[*left] + profits[left + 1]).max(0.0);
            }
        }
        profits.iter().map(|&profit| profit > 0.0).collect()
    }

    /// The loss on the `held` rows of the subtree for each of `complexities`.
    fn held_out_losses(
        &self,
        design: &Design,
        responses: Responses,
        weights: &[f64],
        held: &mut [u32],
        complexities: &[f64],
    ) -> Vec<f64> {
        let mut spare = vec![0; held.len()];
        let mut ranges = vec![0..held.len(); self.nodes.len()];
        let mut as_leaf = Vec::new();
        for (index, node) in self.nodes.iter().enumerate() {
            let range = ranges[index].clone();
            let rows = &mut held[range.clone()];
            as_leaf.push(responses.loss(rows, weights, &self.mean_of(index, responses, weights)));
            if let Some((split, left)) = &node.split {
                let middle = range.start + split.rule.partition(design.binned.column(split.column), rows, &mut spare);
                (ranges[*left], ranges[left + 1]) = (range.start..middle, middle..range.end);
            }
        }
        let root_loss = self.root_loss(responses, weights);
        let loss_at = |complexity: &f64| {
            let (is_split, mut losses) = (self.worth_splitting(complexity * root_loss), as_leaf.clone());
            for (index, node) in self.nodes.iter().enumerate().rev().filter(|(index, _)| is_split[*index]) {
                node.split.iter().for_each(|(_, left)| losses[index] = losses[*left] + losses[left + 1]);
            }
            losses[0]
        };
        complexities.iter().map(loss_at).collect()
    }
}

impl Forest {
    pub fn fit_tree(
        design: &Design,
        target: Target,
        weight: Option<&[f64]>,
        settings: &TreeSettings,
        progress: &mut Progress,
    ) -> Result<Self> {
        let (responses, weights) = (target.checked(design)?, Weights::new(weight, design.rows())?);
        let leaves = (weights.rows.len() / settings.leaf_size) as f64;
        ensure_room(leaves * 8.0 * responses.width() as f64, "The tree", "Use a larger leafSize.")?;
        let depth = settings.depth.unwrap_or(usize::MAX);
        let shape = Shape { leaf_size: settings.leaf_size, depth, tried_columns: usize::MAX, random_cuts: false };
        let grow = |rows| Grown::new(design, responses, rows, &weights.values, shape, &mut stream(settings.seed, 0));

        let complexity = match settings.complexity {
            Some(complexity) => complexity,
            None => {
                let grid: Vec<f64> = std::iter::successors(Some(1.0), |last| Some(last * GRID_RATIO))
                    .take(GRID_STEPS)
                    .chain([0.0])
                    .collect();
                let mut losses = vec![0.0; grid.len()];
                let folds = folds(&weights.rows, settings);
                let steps = folds.len() + 1;
                for (fold, (training, mut held)) in folds.into_iter().enumerate() {
                    progress.report(fold, steps)?;
                    let more = grow(training).held_out_losses(design, responses, &weights.values, &mut held, &grid);
                    losses.iter_mut().zip(more).for_each(|(loss, more)| *loss += more);
                }
                // The middle of a run of equal losses is the complexity most likely to suit all the rows.
                let least = losses.iter().copied().fold(f64::INFINITY, f64::min);
                let best: Vec<f64> =
                    grid.iter().zip(&losses).filter(|pair| *pair.1 <= least).map(|pair| *pair.0).collect();
                if losses[0] <= least { 1.0 } else { best.get(best.len() / 2).copied().unwrap_or(0.0) }
            }
        };

        let mut grown = grow(weights.rows.clone());
        let is_split = grown.worth_splitting(complexity * grown.root_loss(responses, &weights.values));
        grown.nodes.iter_mut().zip(is_split).filter(|pair| !pair.1).for_each(|(node, _)| node.split = None);
        let mut forest = Self::empty(design, responses.width());
        grown.plant(&mut forest, responses, &weights.values);
        progress.report(1, 1)?;
        Ok(forest)
    }
}

/// Training and held-out rows: five folds, or one split if a share is given.
fn folds(rows: &[u32], settings: &TreeSettings) -> Vec<(Vec<u32>, Vec<u32>)> {
    let (mut order, count) = (rows.to_vec(), rows.len());
    order.shuffle(&mut stream(settings.seed, 1));
    let bounds: Vec<usize> = match settings.validation_share {
        Some(share) => vec![0, share_of(count - 1, share)],
        None => (0..=FOLDS).map(|fold| fold * count / FOLDS).collect(),
    };
    let split = |ends: &[usize]| ([&order[..ends[0]], &order[ends[1]..]].concat(), order[ends[0]..ends[1]].to_vec());
    bounds.windows(2).map(split).filter(|(training, _)| !training.is_empty()).collect()
}
