//! Sums of derivatives by bin, and the best split that they allow.
//!
//! Sums are in fixed point, so that one SIMD addition serves a row and a sibling's histogram follows by
//! subtraction with no rounding error. Most nodes have fewer rows than there are bins, so a histogram notes which
//! of its blocks of four bins hold any, and the others are never visited.

use crate::bins::Design;
use crate::tree::Rule;
use leeway_numerics::order;
use leeway_numerics::simd::wide::{bytemuck::cast, f32x4, i32x4};
use std::cell::Cell;
use std::ops::Range;

/// Negative gradient, curvature, number of rows, and an unused lane.
pub type Totals = i32x4;

/// Categories with fewer rows in a node go with its gaps; also how many rows' doubt shrinks a category's effect.
const CATEGORY_ROWS: i32 = 10;

/// With more rows than this, few blocks are empty, and finding them is not worth a pass.
const SPARSE_ROWS: usize = 192;

#[derive(Default)]
pub struct Histogram {
    bins: Vec<Totals>,
    /// For each column, a bit for each block that may hold rows.
    filled: Vec<u64>,
}

/// One column of a histogram.
#[derive(Clone, Copy)]
pub struct Column<'a> {
    bins: &'a [Totals],
    filled: u64,
}

/// The positions of the bits that are set, in ascending order.
#[inline(always)]
fn each_block(mut filled: u64, mut visit: impl FnMut(usize)) {
    while filled != 0 {
        visit(filled.trailing_zeros() as usize);
        filled &= filled - 1;
    }
}

/// A bit for each of the blocks that `bins` bins make.
fn all_blocks(bins: usize) -> u64 {
    u64::MAX.unbounded_shr(64 - (bins / 4) as u32)
}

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

    fn span(&self, column: usize) -> Range<usize> {
        self.starts[column]..self.starts[column + 1]
    }

    pub fn column<'a>(&self, histogram: &'a Histogram, column: usize) -> Column<'a> {
        Column { bins: &histogram.bins[self.span(column)], filled: histogram.filled[column] }
    }

    pub fn clear(&self, histogram: &mut Histogram) {
        histogram.bins.resize(self.size(), Totals::ZERO);
        histogram.filled.resize(self.starts.len() - 1, 0);
        for (column, filled) in histogram.filled.iter_mut().enumerate() {
            let bins = &mut histogram.bins[self.span(column)];
            bins[0] = Totals::ZERO;
            let blocks = bins[1..].as_chunks_mut::<4>().0;
            each_block(std::mem::take(filled), |block| blocks[block] = [Totals::ZERO; 4]);
        }
    }

    pub fn subtract(&self, whole: &mut Histogram, part: &Histogram) {
        for (column, filled) in whole.filled.iter_mut().enumerate() {
            let (bins, part) = (&mut whole.bins[self.span(column)], self.column(part, column));
            bins[0] -= part.bins[0];
            let (blocks, taken) = (bins[1..].as_chunks_mut::<4>().0, part.bins[1..].as_chunks::<4>().0);
            let mut emptied = 0;
            each_block(part.filled, |block| {
                let ([a, b, c, d], taken) = (blocks[block], taken[block]);
                let [a, b, c, d] = [a - taken[0], b - taken[1], c - taken[2], d - taken[3]];
                blocks[block] = [a, b, c, d];
                emptied |= u64::from(count(a | b | c | d) == 0) << block;
            });
            *filled &= !emptied;
        }
    }

    /// Adds the `totals` of `rows` to the four columns of `group`, which must be clear.
    pub fn accumulate(
        &self,
        histogram: &mut Histogram,
        design: &Design,
        group: usize,
        rows: &[u32],
        totals: &[Totals],
    ) {
        let filled = if rows.len() > SPARSE_ROWS { [u64::MAX; 4] } else { blocks_of(design.quads(group), rows) };
        for (column, filled) in (4 * group..).zip(filled) {
            histogram.filled[column] = filled & all_blocks(self.span(column).len() - 1);
        }
        let cells = Cell::from_mut(&mut histogram.bins[..]).as_slice_of_cells();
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

/// The blocks that `rows` fall in, for four columns. A gap passes for the last block, which does no harm.
fn blocks_of(quads: &[[u8; 4]], rows: &[u32]) -> [u64; 4] {
    let mut filled = [0; 4];
    for &row in rows {
        for (filled, bin) in filled.iter_mut().zip(quads[row as usize]) {
            *filled |= 1 << (bin.wrapping_sub(1) / 4);
        }
    }
    filled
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

/// The three sums of four totals. In WebAssembly, `i32x4::transpose` moves one number at a time.
#[inline(always)]
fn by_lane([a, b, c, d]: [Totals; 4]) -> [i32x4; 3] {
    let (even, odd) = (a.interleave_low(c), b.interleave_low(d));
    [even.interleave_low(odd), even.interleave_high(odd), a.interleave_high(c).interleave_low(b.interleave_high(d))]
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
    fn scan(&mut self, bins: &[Totals], filled: u64, mut left: Totals, penalty: f32) -> Option<(usize, i32)> {
        let [pull, curvature, rows, _] = self.node.to_array().map(i32x4::splat);
        let too_few = i32x4::splat(self.limits.leaf_size - 1);
        let too_flat = i32x4::splat(self.limits.least_curvature);
        let (penalty, bar) = (f32x4::splat(penalty), f32x4::splat(self.bar));
        let (mut best, mut best_block, mut best_rows) = (bar, i32x4::ZERO, i32x4::ZERO);
        let blocks = bins.as_chunks::<4>().0;
        each_block(filled, |index| {
            let four = &blocks[index];
            let first = left + four[0];
            let second = first + four[1];
            let third = second + four[2];
            left = third + four[3];
            let [left_pull, left_curvature, left_rows] = by_lane([first, second, third, left]);
            let right_curvature = curvature - left_curvature;
            let allowed = left_rows.min(rows - left_rows).simd_gt(too_few)
                & left_curvature.min(right_curvature).simd_gt(too_flat);
            let (a, b) = (left_pull.round_float(), (pull - left_pull).round_float());
            let scores =
                a * a / (left_curvature.round_float() + penalty) + b * b / (right_curvature.round_float() + penalty);
            let scores = scores & cast::<_, f32x4>(allowed);
            // Blocks and row counts only rise, so a maximum keeps the latest without a branch.
            let is_better: i32x4 = cast(scores.simd_gt(best));
            best = best.fast_max(scores);
            best_block = best_block.max(i32x4::splat(index as i32) & is_better);
            best_rows = best_rows.max(left_rows & is_better);
        });
        if best.simd_gt(bar).none() {
            return None;
        }
        let mut found = None;
        for (lane, score) in best.to_array().into_iter().enumerate() {
            let last = 4 * best_block.as_array()[lane] as usize + lane;
            if score > self.bar || (score == self.bar && found.is_some_and(|(other, _)| last < other)) {
                (self.bar, found) = (score, Some((last, best_rows.as_array()[lane])));
            }
        }
        found
    }

    fn accept(&mut self, column: usize, rule: Rule) {
        self.best = Some(Split { column, rule, gain: self.bar - self.unsplit });
    }

    pub fn try_numbers(&mut self, column: usize, Column { bins, filled }: Column) {
        let (gaps, values) = (bins[0], &bins[1..]);
        let has_gaps = count(gaps) > 0;
        for gaps_left in [false, true].into_iter().take(1 + usize::from(has_gaps)) {
            let left = if gaps_left { gaps } else { Totals::splat(0) };
            let Some((last, left_rows)) = self.scan(values, filled, left, self.limits.penalty) else { continue };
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
    pub fn try_categories(&mut self, column: usize, Column { bins, .. }: Column) {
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
        if let Some((last, left_rows)) = self.scan(&sorted, all_blocks(sorted.len()), Totals::splat(0), penalty) {
            let (first, second) = names.split_at(last + 1);
            self.accept(column, Rule::between(first, second, 2 * left_rows >= count(self.node)));
        }
    }
}
