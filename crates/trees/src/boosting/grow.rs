//! Grows one tree on the derivatives of the loss, always splitting the leaf that gains most.

use super::histogram::{Histogram, Layout, Limits, Search, Split, Totals};
use super::settings::Plan;
use crate::bins::Design;
use crate::sample::ensure_room;
use crate::tree::Tree;
use leeway_numerics::Result;
use std::ops::Range;

/// What the absolute derivatives of all rows add up to in fixed point; half the range, to allow for rounding.
const FIXED_TOTAL: f64 = (1 << 30) as f64;
/// A leaf with less curvature than this would take an unreliable Newton step.
const LEAST_CURVATURE: f64 = 1e-3;

struct Leaf {
    node: usize,
    depth: usize,
    rows: Range<usize>,
    totals: Totals,
    /// The best split, with the histogram that the larger child will inherit.
    next: Option<(Split, Histogram)>,
}

pub struct Grown {
    pub tree: Tree,
    /// For each leaf, its range of the reordered rows and its Newton step.
    pub leaves: Vec<(Range<usize>, f64)>,
    /// The column of each split, and how much it lowers the loss.
    pub gains: Vec<(usize, f64)>,
}

/// Buffers that are reused from tree to tree.
pub struct Grower<'a> {
    design: &'a Design,
    plan: &'a Plan,
    penalty: f64,
    layout: Layout,
    by_row: Vec<Totals>,
    gathered: Vec<Totals>,
    spare_rows: Vec<u32>,
    spare_histograms: Vec<Histogram>,
}

/// Rounds a number of less than 31 bits, by pushing its fraction off the end of the mantissa.
#[inline]
fn to_fixed(value: f64) -> i32 {
    (value + 6_755_399_441_055_744.0).to_bits() as i32
}

/// The power of two that brings `total` just under [`FIXED_TOTAL`]. Whole numbers then convert exactly.
fn fixed_scale(total: f64) -> f64 {
    f64::from_bits((FIXED_TOTAL / total.max(1e-290)).to_bits() & (0x7ff << 52))
}

impl<'a> Grower<'a> {
    pub fn new(design: &'a Design, plan: &'a Plan, penalty: f64) -> Result<Self> {
        let (layout, rows) = (Layout::new(design), design.rows());
        let histograms = plan.leaves.min(rows / plan.leaf_size / 2 + 2);
        ensure_room(histograms as f64 * layout.size() as f64 * 16.0, "The histograms", "Use fewer leaves or columns.")?;
        let (by_row, gathered) = (vec![Totals::splat(0); rows], vec![Totals::splat(0); rows]);
        Ok(Self {
            design,
            plan,
            penalty,
            layout,
            by_row,
            gathered,
            spare_rows: vec![0; rows],
            spare_histograms: Vec::new(),
        })
    }

    /// `derivatives` match `rows`, which end up ordered by leaf. `columns` ascend.
    pub fn grow(&mut self, rows: &mut [u32], derivatives: &[[f64; 2]], columns: &[u32]) -> Grown {
        let sizes = derivatives.iter().fold([0.0; 2], |sums, pair| [sums[0] + pair[0].abs(), sums[1] + pair[1]]);
        let [pull_scale, curvature_scale] = sizes.map(fixed_scale);
        let mut totals = Totals::splat(0);
        for ((&row, pair), gathered) in rows.iter().zip(derivatives).zip(&mut self.gathered) {
            *gathered = Totals::from_array([to_fixed(pair[0] * pull_scale), to_fixed(pair[1] * curvature_scale), 1, 0]);
            self.by_row[row as usize] = *gathered;
            totals += *gathered;
        }
        let limits = Limits {
            leaf_size: self.plan.leaf_size as i32,
            least_curvature: (LEAST_CURVATURE * curvature_scale) as i32,
            penalty: (self.penalty * curvature_scale) as f32,
        };

        let (mut tree, mut gains) = (Tree::new(), Vec::new());
        let mut leaves = vec![Leaf { node: 0, depth: 0, rows: 0..rows.len(), totals, next: None }];
        let histogram = self.histogram(rows, columns);
        self.search(&mut leaves[0], histogram, columns, limits);
        while let Some((index, split, histogram)) = take_best(&mut leaves) {
            let Leaf { node, depth, rows: ref range, totals, .. } = leaves[index];
            let column = self.design.binned.column(split.column);
            let middle = range.start + split.rule.partition(column, &mut rows[range.clone()], &mut self.spare_rows);
            let left = tree.split(node, split.column, split.rule);
            gains.push((split.column, f64::from(split.gain) * curvature_scale / pull_scale / pull_scale));

            let child = |node, rows| Leaf { node, depth: depth + 1, rows, totals, next: None };
            let (mut small, mut large) = (child(left, range.start..middle), child(left + 1, middle..range.end));
            if small.rows.len() > large.rows.len() {
                std::mem::swap(&mut small, &mut large);
            }
            small.totals = self.gather(&rows[small.rows.clone()]);
            large.totals -= small.totals;
            let is_last = leaves.len() + 1 >= self.plan.leaves;
            if is_last || !self.can_split(&large) {
                self.spare_histograms.push(histogram);
            } else {
                let (part, mut rest) = (self.histogram(&rows[small.rows.clone()], columns), histogram);
                self.layout.subtract(&mut rest, &part);
                self.search(&mut small, part, columns, limits);
                self.search(&mut large, rest, columns, limits);
            }
            leaves[index] = large;
            leaves.push(small);
            if is_last {
                break;
            }
        }

        let finish = |(number, leaf): (usize, Leaf)| {
            tree.number_leaf(leaf.node, number);
            self.spare_histograms.extend(leaf.next.map(|(_, histogram)| histogram));
            let [pull, curvature, ..] = leaf.totals.to_array().map(f64::from);
            (leaf.rows, pull / pull_scale / (curvature / curvature_scale + self.penalty).max(LEAST_CURVATURE))
        };
        let leaves = leaves.into_iter().enumerate().map(finish).collect();
        Grown { tree, leaves, gains }
    }

    fn can_split(&self, leaf: &Leaf) -> bool {
        leaf.depth < self.plan.depth && leaf.rows.len() / 2 >= self.plan.leaf_size
    }

    /// Lines up the derivatives of `rows` for [`Self::histogram`], and adds them up.
    fn gather(&mut self, rows: &[u32]) -> Totals {
        let mut totals = Totals::splat(0);
        for (gathered, &row) in self.gathered.iter_mut().zip(rows) {
            *gathered = self.by_row[row as usize];
            totals += *gathered;
        }
        totals
    }

    fn histogram(&mut self, rows: &[u32], columns: &[u32]) -> Histogram {
        let mut histogram = self.spare_histograms.pop().unwrap_or_default();
        self.layout.clear(&mut histogram);
        for group in columns.chunk_by(|a, b| a / 4 == b / 4) {
            self.layout.accumulate(
                &mut histogram,
                self.design,
                group[0] as usize / 4,
                rows,
                &self.gathered[..rows.len()],
            );
        }
        histogram
    }

    fn search(&mut self, leaf: &mut Leaf, histogram: Histogram, columns: &[u32], limits: Limits) {
        let mut search = Search::new(leaf.totals, limits);
        if self.can_split(leaf) {
            for column in columns.iter().map(|&column| column as usize) {
                let bins = self.layout.column(&histogram, column);
                match self.design.binning.is_categorical(column) {
                    true => search.try_categories(column, bins),
                    false => search.try_numbers(column, bins),
                }
            }
        }
        match search.best {
            Some(split) => leaf.next = Some((split, histogram)),
            None => self.spare_histograms.push(histogram),
        }
    }
}

fn take_best(leaves: &mut [Leaf]) -> Option<(usize, Split, Histogram)> {
    let gains = leaves.iter().enumerate().filter_map(|(index, leaf)| Some((index, leaf.next.as_ref()?.0.gain)));
    let (index, _) = gains.max_by(|a, b| a.1.total_cmp(&b.1))?;
    let (split, histogram) = leaves[index].next.take()?;
    Some((index, split, histogram))
}
