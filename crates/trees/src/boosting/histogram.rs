//! Sums of derivatives by bin, and the best split that they allow.
//!
//! Sums are in fixed point, so that one SIMD addition serves a row and a sibling's histogram follows by
//! subtraction with no rounding error.

use crate::bins::Design;
use crate::tree::Rule;
use leeway_numerics::order;
use leeway_numerics::simd::wide::{bytemuck::cast, f32x4, i32x4};
use std::cell::Cell;

/// Negative gradient, curvature, number of rows, and an unused lane.
pub type Totals = i32x4;

/// Categories with fewer rows in a node go with its gaps; also how many rows' doubt shrinks a category's effect.
const CATEGORY_ROWS: i32 = 10;

/// Where each column's bins lie in a histogram. Each has its gap first, and then whole vectors of four bins.
pub struct Layout {
    starts: Vec<usize>,
}

impl Layout {
    pub fn new(design: &Design) -> Self {
        let mut starts = vec![0];
        for column in 0..design.columns().next_multiple_of(4) {
            let bins = if column < design.columns() { design.binning.bins(column) } else { 1 };
            starts.push(starts[column] + 1 + (bins - 1).next_multiple_of(4));
        }
        Self { starts }
    }

    /// Leaves room for any byte to index any column, which spares the inner loop its bounds checks.
    pub fn size(&self) -> usize {
        self.starts[self.starts.len() - 1] + 256
    }

    pub fn column<'a>(&self, histogram: &'a [Totals], column: usize) -> &'a [Totals] {
        &histogram[self.starts[column]..self.starts[column + 1]]
    }

    /// Adds the `totals` of `rows` to the four columns of `group`.
    pub fn accumulate(&self, histogram: &mut [Totals], design: &Design, group: usize, rows: &[u32], totals: &[Totals]) {
        let cells = Cell::from_mut(histogram).as_slice_of_cells();
        let [a, b, c, d] = std::array::from_fn(|lane| &cells[self.starts[4 * group + lane]..][..256]);
        let quads = design.quads(group);
        let add_row = |quad: [u8; 4], totals: Totals| {
            let add = |cell: &Cell<Totals>| cell.set(cell.get() + totals);
            add(&a[usize::from(quad[0])]);
            add(&b[usize::from(quad[1])]);
            add(&c[usize::from(quad[2])]);
            add(&d[usize::from(quad[3])]);
        };
        let ((row_pairs, last_row), (total_pairs, last_totals)) = (rows.as_chunks::<2>(), totals.as_chunks::<2>());
        for (rows, totals) in row_pairs.iter().zip(total_pairs) {
            let (first, second) = (quads[rows[0] as usize], quads[rows[1] as usize]);
            add_row(first, totals[0]);
            add_row(second, totals[1]);
        }
        last_row.iter().zip(last_totals).for_each(|(&row, &totals)| add_row(quads[row as usize], totals));
    }
}

pub struct Split {
    pub column: usize,
    pub rule: Rule,
    /// In the units of the fixed-point sums.
    pub gain: f32,
}

/// What a split must respect, in the units of the fixed-point sums.
#[derive(Clone, Copy)]
pub struct Limits {
    pub leaf_size: i32,
    pub least_curvature: i32,
    pub penalty: f32,
}

pub fn count(totals: Totals) -> i32 {
    totals.to_array()[2]
}

/// The search for the best split of one node.
pub struct Search {
    node: Totals,
    limits: Limits,
    unsplit: f32,
    /// The sum of the children's scores that a split has to beat.
    bar: f32,
    pub best: Option<Split>,
}

impl Search {
    pub fn new(node: Totals, limits: Limits) -> Self {
        let [pull, curvature, ..] = node.round_float().to_array();
        let unsplit = pull * pull / (curvature + limits.penalty);
        // The margin keeps rounding error from passing for a gain.
        Self { node, limits, unsplit, bar: unsplit * (1.0 + 1e-6), best: None }
    }

    /// Moves `bins` one by one to a left child that starts with `left`, four candidates at a time. If one
    /// beats the bar, raises it and returns the last bin moved with the child's row count.
    fn scan(&mut self, bins: &[Totals], mut left: Totals, penalty: f32) -> Option<(usize, i32)> {
        let [pull, curvature, rows, _] = self.node.to_array().map(i32x4::splat);
        let too_few = i32x4::splat(self.limits.leaf_size - 1);
        let too_flat = i32x4::splat(self.limits.least_curvature);
        let (penalty, mut bar, mut found) = (f32x4::splat(penalty), f32x4::splat(self.bar), None);
        for (index, four) in bins.as_chunks::<4>().0.iter().enumerate() {
            let first = left + four[0];
            let second = first + four[1];
            let third = second + four[2];
            left = third + four[3];
            let [left_pull, left_curvature, left_rows, _] = i32x4::transpose([first, second, third, left]);
            let right_curvature = curvature - left_curvature;
            let allowed = left_rows.min(rows - left_rows).simd_gt(too_few)
                & left_curvature.min(right_curvature).simd_gt(too_flat);
            let (a, b) = (left_pull.round_float(), (pull - left_pull).round_float());
            let scores =
                a * a / (left_curvature.round_float() + penalty) + b * b / (right_curvature.round_float() + penalty);
            let scores = scores & cast::<_, f32x4>(allowed);
            if scores.simd_gt(bar).any() {
                for (lane, (score, rows)) in scores.to_array().into_iter().zip(left_rows.to_array()).enumerate() {
                    if score > self.bar {
                        (self.bar, found) = (score, Some((4 * index + lane, rows)));
                    }
                }
                bar = f32x4::splat(self.bar);
            }
        }
        found
    }

    fn accept(&mut self, column: usize, rule: Rule) {
        self.best = Some(Split { column, rule, gain: self.bar - self.unsplit });
    }

    pub fn try_numbers(&mut self, column: usize, bins: &[Totals]) {
        let (gaps, values) = (bins[0], &bins[1..]);
        let has_gaps = count(gaps) > 0;
        for gaps_left in [false, true].into_iter().take(1 + usize::from(has_gaps)) {
            let left = if gaps_left { gaps } else { Totals::splat(0) };
            let Some((last, left_rows)) = self.scan(values, left, self.limits.penalty) else { continue };
            // The cut goes halfway across any empty bins, or past them all if it only sets the gaps apart.
            let bin = match values[last + 1..].iter().position(|&bin| count(bin) > 0) {
                Some(empty) => (last + 1 + empty / 2) as u8,
                None => u8::MAX,
            };
            let gaps_right = if has_gaps { !gaps_left } else { 2 * left_rows < count(self.node) };
            self.accept(column, Rule::Above { bin, gaps_right });
        }
    }

    /// Orders the categories by their effect and cuts that order (Fisher, "On grouping for maximum homogeneity").
    pub fn try_categories(&mut self, column: usize, bins: &[Totals]) {
        let least_rows = CATEGORY_ROWS.min(self.limits.leaf_size);
        let mut groups: Vec<(u8, Totals)> = (0..=u8::MAX).zip(bins.iter().copied()).skip(1).collect();
        groups.retain(|group| count(group.1) >= least_rows);
        let rest = groups.iter().fold(self.node, |rest, group| rest - group.1);
        if count(rest) > 0 {
            groups.push((0, rest));
        }
        let [pull, curvature, rows, _] = self.node.to_array().map(f64::from);
        let doubt = f64::from(least_rows) * curvature / rows;
        let effect = |group: &(u8, Totals)| {
            let [own_pull, own_curvature, ..] = group.1.to_array().map(f64::from);
            (own_pull - own_curvature * pull / curvature) / (own_curvature + doubt)
        };
        let order = order::argsort(&groups.iter().map(effect).collect::<Vec<_>>());
        let (names, mut sorted): (Vec<u8>, Vec<Totals>) = order.iter().map(|&group| groups[group as usize]).unzip();
        sorted.resize(names.len().next_multiple_of(4), Totals::splat(0));
        // Many categories offer many ways to fit noise.
        let penalty = self.limits.penalty + if names.len() > 4 { doubt as f32 } else { 0.0 };
        if let Some((last, left_rows)) = self.scan(&sorted, Totals::splat(0), penalty) {
            let (first, second) = names.split_at(last + 1);
            self.accept(column, Rule::between(first, second, 2 * left_rows >= count(self.node)));
        }
    }
}
