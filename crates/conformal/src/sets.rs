//! Scores for label sets, from a classifier's probabilities.

use crate::calibrator::{Batch, Calibrator};
use leeway_numerics::order::sort_key;
use leeway_numerics::random::{output_key, stream, uniform};
use leeway_numerics::scalar::{larger, smaller};
use leeway_numerics::{Matrix, Result, ensure, ensure_length};

/// How far a row may sum from 1: enough for half-precision models and four printed decimals.
const SUM_TOLERANCE: f64 = 2e-3;

/// How unusual a label is for a row. Labels are ranked by falling probability, ties in class order.
#[derive(Debug, Clone, Copy)]
pub enum Score {
    /// One minus the label's probability (Sadinle, Lei and Wasserman).
    Lac,
    /// The mass ranked above the label, plus a share `u` of its own (Romano, Sesia and Candès).
    Aps,
    /// APS plus `penalty` for each rank beyond `free_ranks` (Angelopoulos, Bates, Jordan and Malik).
    Raps { penalty: f64, free_ranks: usize },
    /// APS with every probability but the largest replaced by `penalty` (Huang et al.).
    Saps { penalty: f64 },
    /// The number of labels ranked above, plus `u`.
    TopK,
}

impl Score {
    /// The score that options and saved models call `name`.
    pub fn named(name: &str, penalty: f64, free_ranks: usize) -> Option<Self> {
        Some(match name {
            "lac" => Self::Lac,
            "aps" => Self::Aps,
            "raps" => Self::Raps { penalty, free_ranks },
            "saps" => Self::Saps { penalty },
            "top-k" => Self::TopK,
            _ => return None,
        })
    }

    /// `rank` counts from 0, `above` is the mass at earlier ranks and `top` the largest probability.
    /// A score must not fall as the rank grows, because a scan stops at the first label that is too unusual.
    #[inline]
    fn at(self, rank: usize, own: f64, above: f64, top: f64, u: f64) -> f64 {
        // Rounding in the row's sum must not order labels of which nothing is left to say.
        let adaptive = smaller(1.0, above + u * own);
        match self {
            Self::Lac => 1.0 - own,
            Self::Aps => adaptive,
            Self::Raps { penalty, free_ranks } => adaptive + penalty * (rank + 1).saturating_sub(free_ranks) as f64,
            Self::Saps { .. } if rank == 0 => u * top,
            Self::Saps { penalty } => top + (rank as f64 - 1.0 + u) * penalty,
            Self::TopK => rank as f64 + u,
        }
    }
}

/// Where each row's `u` comes from.
#[derive(Debug, Clone, Copy)]
pub enum Draws<'a> {
    /// No randomisation: `u` is 1.
    One,
    /// A uniform draw that depends only on the seed and the row's probabilities.
    Seeded(u32),
    Given(&'a [f64]),
}

/// Label sets in compressed rows: row `i` holds `labels[starts[i]..starts[i + 1]]`, ascending.
#[derive(Debug, Clone)]
pub struct LabelSets {
    pub labels: Vec<u32>,
    pub starts: Vec<u32>,
    /// Whether any threshold was infinite.
    pub unbounded: bool,
}

/// A score applied to a batch of probabilities.
pub struct Scorer<'a> {
    probabilities: Matrix<'a>,
    score: Score,
    draws: Draws<'a>,
}

impl<'a> Scorer<'a> {
    /// `first_row` is the batch's position in the caller's data, for messages.
    pub fn new(probabilities: Matrix<'a>, score: Score, draws: Draws<'a>, first_row: usize) -> Result<Self> {
        for (index, row) in (first_row..).zip(probabilities.iter_rows()) {
            check_distribution(index, row)?;
        }
        if let Draws::Given(draws) = draws {
            ensure_length("draw", draws.len(), probabilities.rows())?;
        }
        Ok(Self { probabilities, score, draws })
    }

    /// Calls `visit(label, score)` for at least the labels whose probability is `floor` or more, and
    /// whose score is `ceiling` or less. Calibration and prediction both score here, so ties stay ties.
    fn scan(&self, row: usize, floor: f64, ceiling: f64, order: &mut Ranking, mut visit: impl FnMut(usize, f64)) {
        let values = self.probabilities.row(row);
        if let Score::Lac = self.score {
            return values
                .iter()
                .enumerate()
                .for_each(|(label, &own)| visit(label, self.score.at(0, own, 0.0, 0.0, 0.0)));
        }
        let u = match self.draws {
            Draws::One => 1.0,
            Draws::Seeded(seed) => uniform(&mut stream(seed, output_key(values))),
            Draws::Given(draws) => draws[row],
        };
        let (mut rank, mut above, mut top) = (0, 0.0, 0.0);
        // Sets are mostly short, so labels are sorted one tier of probability at a time.
        let mut tier_top = f64::INFINITY;
        let first_tier = if ceiling.is_finite() { 1.0 / values.len() as f64 } else { floor };
        for tier_floor in [first_tier, first_tier / 8.0, floor].map(|tier| tier.max(floor)) {
            for label in order.between(values, tier_floor, tier_top) {
                top = larger(top, values[label]);
                let score = self.score.at(rank, values[label], above, top, u);
                if score > ceiling {
                    return;
                }
                visit(label, score);
                rank += 1;
                above += values[label];
            }
            tier_top = tier_floor;
        }
    }

    /// The score of each row's true label.
    pub fn scores(&self, labels: &[u32]) -> Result<Vec<f64>> {
        ensure_length("actual", labels.len(), self.probabilities.rows())?;
        let mut order = Ranking::default();
        let mut scores = vec![0.0; labels.len()];
        for (row, &actual) in labels.iter().enumerate() {
            let actual = actual as usize;
            ensure!(actual < self.probabilities.columns(), "actual[{row}] is not one of the classes.");
            self.scan(row, self.probabilities.row(row)[actual], f64::INFINITY, &mut order, |label, score| {
                if label == actual {
                    scores[row] = score;
                }
            });
        }
        Ok(scores)
    }

    /// The labels that conform at `level`. With `non_empty`, an empty set gets its most probable label.
    pub fn sets(&self, cells: Cells, level: f64, non_empty: bool) -> LabelSets {
        let classes = self.probabilities.columns();
        let mut sets = LabelSets { labels: Vec::new(), starts: vec![0], unbounded: false };
        let mut order = Ranking::default();
        let (mut thresholds, mut ceiling, mut known_for) = (vec![0.0; classes], 0.0, None);
        for (row, values) in self.probabilities.iter_rows().enumerate() {
            let (group, weight) = (cells.batch.cell(row), cells.batch.weight(row));
            if known_for.replace((group, weight)) != Some((group, weight)) {
                ceiling = cells.fill_thresholds(row, level, &mut thresholds);
                sets.unbounded |= ceiling == f64::INFINITY;
            }
            let start = sets.labels.len();
            self.scan(row, 0.0, ceiling, &mut order, |label, score| {
                if score <= thresholds[label] {
                    sets.labels.push(label as u32);
                }
            });
            if non_empty && sets.labels.len() == start {
                sets.labels.push(most_probable(values));
            }
            sets.labels[start..].sort_unstable();
            sets.starts.push(sets.labels.len() as u32);
        }
        sets
    }

    /// One p-value for each row and label, row-major.
    pub fn p_values(&self, cells: Cells) -> Vec<f64> {
        let classes = self.probabilities.columns();
        let mut order = Ranking::default();
        let mut p_values = vec![0.0; self.probabilities.data().len()];
        for (row, out) in p_values.chunks_exact_mut(classes).enumerate() {
            self.scan(row, 0.0, f64::INFINITY, &mut order, |label, score| {
                out[label] = cells.calibrator.p_value(cells.of(row, label, classes), cells.batch.weight(row), score);
            });
        }
        p_values
    }
}

/// Which calibration scores each row and label is compared with.
#[derive(Debug, Clone, Copy)]
pub struct Cells<'a> {
    pub calibrator: &'a Calibrator,
    pub batch: Batch<'a>,
    /// Whether cell `group * classes + label` takes the place of cell `group`.
    pub by_class: bool,
}

impl Cells<'_> {
    fn of(&self, row: usize, label: usize, classes: usize) -> usize {
        let group = self.batch.cell(row);
        if self.by_class { group.saturating_mul(classes).saturating_add(label) } else { group }
    }

    /// Writes the threshold of each label for `row`, and returns the largest.
    fn fill_thresholds(&self, row: usize, level: f64, thresholds: &mut [f64]) -> f64 {
        let classes = thresholds.len();
        let threshold = |label| self.calibrator.threshold(self.of(row, label, classes), self.batch.weight(row), level);
        if self.by_class {
            thresholds.iter_mut().enumerate().for_each(|(label, slot)| *slot = threshold(label));
        } else {
            thresholds.fill(threshold(0));
        }
        thresholds.iter().copied().fold(f64::NEG_INFINITY, f64::max)
    }
}

/// Scratch space for ordering labels by falling probability.
#[derive(Default)]
struct Ranking(Vec<(i64, u32)>);

impl Ranking {
    /// The labels with a probability in `low..high`, most probable first.
    fn between(&mut self, values: &[f64], low: f64, high: f64) -> impl Iterator<Item = usize> {
        self.0.clear();
        if low < high {
            let in_tier = values.iter().zip(0..).filter(|(value, _)| (low..high).contains(*value));
            self.0.extend(in_tier.map(|(&value, label)| (-sort_key(value + 0.0), label)));
            self.0.sort_unstable();
        }
        self.0.iter().map(|&(_, label)| label as usize)
    }
}

/// The first label with the largest probability.
pub fn most_probable(row: &[f64]) -> u32 {
    (0..row.len()).fold(0, |best, label| if row[label] > row[best] { label } else { best }) as u32
}

fn check_distribution(index: usize, row: &[f64]) -> Result<()> {
    let is_probability = |value: &f64| (0.0..=1.0 + SUM_TOLERANCE).contains(value);
    // A fold without early exit vectorises; the position is looked up only on failure.
    ensure!(
        row.iter().fold(true, |all, value| all & is_probability(value)),
        "probabilities[{index}][{}] is not between 0 and 1. If these are logits, apply a softmax first.",
        row.iter().position(|value| !is_probability(value)).unwrap_or(0)
    );
    let sum: f64 = row.iter().sum();
    let thousandths = (sum * 1000.0).round() as u64;
    ensure!(
        (sum - 1.0).abs() <= SUM_TOLERANCE,
        "probabilities[{index}] sums to {}.{:03}, not 1. Give one column for every class.",
        thousandths / 1000,
        thousandths % 1000
    );
    Ok(())
}
