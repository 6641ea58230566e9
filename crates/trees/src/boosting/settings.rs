//! What the user chose, and the defaults that depend on the data.

use super::loss::Loss;
use serde::Deserialize;

/// Up to this many rows, automatic stopping fits a model for each fold and averages them.
const FOLDED_ROWS: usize = 5000;
const FOLDS: usize = 5;
const LARGE_CENTER_FOLDS: usize = 3;

/// Checked by TypeScript, whose options say what each field means.
#[derive(Debug, Clone, Default, Deserialize)]
#[serde(rename_all = "camelCase")]
pub struct Settings {
    pub trees: Option<usize>,
    pub learning_rate: f64,
    pub leaves: Option<usize>,
    pub depth: Option<usize>,
    pub leaf_size: Option<usize>,
    pub penalty: f64,
    pub row_share: f64,
    pub column_share: f64,
    pub patience: Option<usize>,
    pub validation_share: Option<f64>,
    pub center: Option<bool>,
    pub seed: u32,
}

/// Settings with nothing left open.
pub(super) struct Plan {
    pub rounds: usize,
    pub leaves: usize,
    pub depth: usize,
    pub leaf_size: usize,
    /// `None` turns early stopping off.
    pub patience: Option<usize>,
    /// Models that are averaged, each with its own held-out rows.
    pub members: usize,
    /// The share of rows that a single member holds out for early stopping.
    pub validation_share: f64,
}

impl Settings {
    pub(super) fn centers(&self) -> bool {
        self.center.unwrap_or(self.trees.is_none())
    }

    /// A center always has folds, because quantiles of in-sample residuals would be too narrow.
    pub(super) fn plan(&self, rows: usize, loss: Loss, is_center: bool) -> Plan {
        let is_automatic = self.trees.is_none();
        let can_hold_out = rows >= 2 * FOLDS;
        let is_asked = self.validation_share.map_or(is_automatic || self.patience.is_some(), |share| share > 0.0);
        let stops = is_asked && can_hold_out;
        let members = match rows {
            _ if !can_hold_out => 1,
            ..=FOLDED_ROWS if is_center || (is_automatic && self.validation_share.is_none()) => FOLDS,
            _ if is_center => LARGE_CENTER_FOLDS,
            _ => 1,
        };
        let most_rounds = if rows <= FOLDED_ROWS { 400 } else { 1000 };
        let leaves = match self.depth {
            Some(depth) => 1 << depth.min(10),
            None => (rows.isqrt() / 3).clamp(4, 63),
        };
        let leaf_size = match loss {
            // A leaf should expect a few rows beyond the quantile.
            Loss::Pinball(_, probability) => {
                ((3.0 / probability.min(1.0 - probability)) as usize).max(20).min(rows / 8)
            }
            _ => (rows / 100).clamp(3, 20).min(rows / 4),
        };
        Plan {
            rounds: self.trees.unwrap_or(if stops { most_rounds } else { 100 }),
            leaves: self.leaves.unwrap_or(leaves),
            depth: self.depth.unwrap_or(usize::MAX),
            leaf_size: self.leaf_size.unwrap_or(leaf_size).max(1),
            patience: stops.then(|| self.patience.unwrap_or(20)),
            members,
            validation_share: self.validation_share.unwrap_or(0.1),
        }
    }
}
