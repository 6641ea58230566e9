//! Where to cut a numeric column into bins.

use super::Targets;
use crate::radix;
use leeway_numerics::order::{cumulative, sort, sort_key, weighted_index};
use serde::Deserialize;
use std::ops::Range;

#[derive(Clone, Copy, Deserialize)]
#[serde(rename_all = "kebab-case")]
pub enum Binning {
    /// Fayyad and Irani, "Multi-interval discretization of continuous-valued attributes".
    Mdl,
    /// This many bins of equal weight, or fewer where values are tied.
    EqualFrequency(u32),
    /// A bin for each distinct value.
    Distinct,
}

#[derive(Clone, Copy)]
struct Point {
    value: f64,
    weight: f64,
    class: usize,
}

impl Binning {
    /// The cuts in rising order. `values` has one entry for each row, with NaN for a gap.
    pub(super) fn cuts(self, values: &[f64], targets: Targets) -> Vec<f64> {
        let needs_label = matches!(self, Self::Mdl);
        let mut points: Vec<Point> = (0..values.len())
            .map(|row| Point { value: values[row], weight: targets.weight(row), class: targets.label(row) })
            .filter(|point| !point.value.is_nan() && point.weight > 0.0)
            .filter(|point| !needs_label || point.class < targets.classes)
            .collect();
        radix::sort_by_key(&mut points, |point| (sort_key(point.value) ^ i64::MIN) as u64);
        let steps: Vec<usize> =
            (1..points.len()).filter(|&index| points[index - 1].value < points[index].value).collect();
        let chosen = match self {
            _ if steps.is_empty() => steps,
            Self::Mdl => Splitter::new(&points, targets).split_recursively(),
            Self::EqualFrequency(bins) => equal_shares(&points, &steps, bins),
            Self::Distinct => steps,
        };
        let mut cuts: Vec<f64> =
            chosen.iter().map(|&index| between(points[index - 1].value, points[index].value)).collect();
        sort(&mut cuts);
        cuts.dedup();
        cuts
    }
}

/// The midpoint, unless rounding would put `above` in the lower bin.
fn between(below: f64, above: f64) -> f64 {
    let middle = below.midpoint(above);
    if middle < above { middle } else { below }
}

/// The first step after each quantile, or the last step for a quantile at the greatest value.
fn equal_shares(points: &[Point], steps: &[usize], bins: u32) -> Vec<usize> {
    let running = cumulative(points.iter().map(|point| point.weight));
    let step_after = |bin: u32| {
        let quantile = weighted_index(&running, running[points.len() - 1], f64::from(bin) / f64::from(bins));
        steps[steps.partition_point(|&step| step <= quantile).min(steps.len() - 1)]
    };
    (1..bins).map(step_after).collect()
}

/// The class weights on one side of a cut.
#[derive(Clone)]
struct Side {
    weights: Vec<f64>,
    total: f64,
    /// The sum of n ln n over the classes.
    terms: f64,
}

struct Splitter<'a> {
    points: &'a [Point],
    classes: usize,
    /// n ln n for every possible count, when rows are not weighted.
    whole_terms: Vec<f64>,
}

impl<'a> Splitter<'a> {
    fn new(points: &'a [Point], targets: Targets) -> Self {
        let counts = if targets.weights.is_empty() { points.len() + 1 } else { 0 };
        let whole_terms = (0..counts).map(|count| -crate::set::entropy_term(count as f64)).collect();
        Self { points, classes: targets.classes, whole_terms }
    }

    fn term(&self, weight: f64) -> f64 {
        self.whole_terms.get(weight as usize).copied().unwrap_or_else(|| -crate::set::entropy_term(weight))
    }

    fn side(&self, range: Range<usize>) -> Side {
        let mut weights = vec![0.0; self.classes];
        self.points[range].iter().for_each(|point| weights[point.class] += point.weight);
        Side { total: weights.iter().sum(), terms: weights.iter().map(|&weight| self.term(weight)).sum(), weights }
    }

    fn add(&self, side: &mut Side, class: usize, weight: f64) {
        side.terms += self.term(side.weights[class] + weight) - self.term(side.weights[class]);
        side.weights[class] += weight;
        side.total += weight;
    }

    /// The side's weight times its entropy.
    fn information(&self, side: &Side) -> f64 {
        self.term(side.total) - side.terms
    }

    fn split_recursively(&self) -> Vec<usize> {
        let mut splits = Vec::new();
        let mut open = Vec::from([(0, self.points.len())]);
        while let Some((start, end)) = open.pop() {
            if let Some(split) = self.best_split(start, end) {
                splits.push(split);
                open.extend([(start, split), (split, end)]);
            }
        }
        splits
    }

    /// The split of least entropy, if what it saves pays for describing it.
    fn best_split(&self, start: usize, end: usize) -> Option<usize> {
        let whole = self.side(start..end);
        let (mut left, mut right) = (self.side(start..start), whole.clone());
        let (mut least, mut best) = (self.information(&whole), None);
        for split in start + 1..end {
            let Point { value, weight, class } = self.points[split - 1];
            self.add(&mut left, class, weight);
            self.add(&mut right, class, -weight);
            let information = self.information(&left) + self.information(&right);
            if value < self.points[split].value && information < least - 1e-9 {
                (least, best) = (information, Some(split));
            }
        }
        let split = best?;
        let present = |side: &Side| side.weights.iter().filter(|&&weight| weight > 0.0).count() as f64;
        let code_length = |side: &Side| present(side) * self.information(side) / side.total;
        // ln(3^k - 2), in a form that cannot overflow.
        let subsets = present(&whole) * 3f64.ln() + (1.0 - 2.0 * (-present(&whole) * 3f64.ln()).exp()).ln();
        let parts = code_length(&self.side(start..split)) + code_length(&self.side(split..end));
        let cost = (whole.total - 1.0).max(1.0).ln() + subsets - code_length(&whole) + parts;
        (self.information(&whole) - least > cost).then_some(split)
    }
}
