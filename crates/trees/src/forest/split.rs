//! The split of a node that most lowers the weighted sum of squares of its responses. On class indicators
//! that sum is the Gini impurity, and on Fourier features its fall is a maximum mean discrepancy.

use crate::bins::Design;
use crate::tree::Rule;
use leeway_numerics::random::{Random, SliceRandom, index_below, uniform};
use leeway_numerics::simd::wide::{bytemuck::cast, i32x4};
use leeway_numerics::{Matrix, order, simd};

/// What a tree is grown to tell apart.
#[derive(Clone, Copy)]
pub enum Responses<'a> {
    Values(Matrix<'a>),
    /// Class codes, and the number of classes.
    Classes(&'a [u32], usize),
}

impl Responses<'_> {
    pub fn width(self) -> usize {
        match self {
            Self::Values(values) => values.columns(),
            Self::Classes(_, count) => count,
        }
    }

    /// Appends the weighted mean response of `rows` to `means`.
    pub fn push_mean(self, rows: &[u32], weights: &[f64], means: &mut Vec<f64>) {
        let start = means.len();
        means.resize(start + self.width(), 0.0);
        let mean = &mut means[start..];
        let total: f64 = rows.iter().map(|&row| weights[row as usize]).sum();
        let weighted = rows.iter().map(|&row| (row as usize, weights[row as usize]));
        match self {
            Self::Values(values) => {
                let origin = values.row(rows[0] as usize);
                for (row, weight) in weighted {
                    let offsets = values.row(row).iter().zip(origin).map(|(value, origin)| value - origin);
                    mean.iter_mut().zip(offsets).for_each(|(sum, offset)| *sum += weight * offset);
                }
                mean.iter_mut().zip(origin).for_each(|(sum, origin)| *sum = origin + *sum / total);
            }
            Self::Classes(codes, _) => {
                weighted.for_each(|(row, weight)| mean[codes[row] as usize] += weight);
                mean.iter_mut().for_each(|sum| *sum /= total);
            }
        }
    }

    /// The weighted sum of squared distances from the responses of `rows` to `mean`.
    pub fn loss(self, rows: &[u32], weights: &[f64], mean: &[f64]) -> f64 {
        let norm: f64 = mean.iter().map(|share| share * share).sum();
        let of_row = |row: usize| match self {
            Self::Values(values) => simd::squared_distance(values.row(row), mean),
            Self::Classes(codes, _) => 1.0 - 2.0 * mean[codes[row] as usize] + norm,
        };
        rows.iter().map(|&row| weights[row as usize] * of_row(row as usize)).sum()
    }
}

pub struct Split {
    pub column: usize,
    pub rule: Rule,
    pub gain: f64,
}

/// Looks for splits, a node at a time. Only bins that hold rows are visited, so a small node is cheap.
///
/// `WIDTH` is the number of responses, or 0 if that is not known at compile time.
pub struct Search<const WIDTH: usize> {
    width: usize,
    leaf_size: u32,
    /// For each of the node's rows its weight and then, unless it has a class, its weighted responses.
    gathered: Vec<f64>,
    classes: Vec<u32>,
    weight: f64,
    mean: Vec<f64>,
    /// For each bin, a weight and the weighted responses.
    sums: Vec<f64>,
    counts: [u32; 256],
    left: Vec<f64>,
    order: Vec<u8>,
    pub best: Option<Split>,
}

impl<const WIDTH: usize> Search<WIDTH> {
    pub fn new(width: usize, leaf_size: usize) -> Self {
        Self {
            width,
            leaf_size: leaf_size as u32,
            gathered: Vec::new(),
            classes: Vec::new(),
            weight: 0.0,
            mean: vec![0.0; width],
            sums: vec![0.0; 256 * (width + 1)],
            counts: [0; 256],
            left: vec![0.0; width + 1],
            order: Vec::new(),
            best: None,
        }
    }

    #[inline(always)]
    fn stride(&self) -> usize {
        1 + if WIDTH == 0 { self.width } else { WIDTH }
    }

    /// Moves on to the node that holds `rows`, and says whether its responses vary.
    pub fn enter(&mut self, responses: Responses, rows: &[u32], weights: &[f64]) -> bool {
        let (stride, mut varies) = (self.stride(), false);
        self.classes.clear();
        self.mean.fill(0.0);
        self.weight = 0.0;
        match responses {
            Responses::Values(values) => {
                // Measuring from one of the node's own rows keeps a large common offset out of the sums.
                let origin = &values.row(rows[0] as usize)[..stride - 1];
                self.gathered.resize(self.gathered.len().max(rows.len() * stride), 0.0);
                for (entry, &row) in self.gathered.chunks_exact_mut(stride).zip(rows) {
                    let (weight, values) = (weights[row as usize], values.row(row as usize));
                    entry[0] = weight;
                    self.weight += weight;
                    for output in 0..stride - 1 {
                        entry[output + 1] = weight * (values[output] - origin[output]);
                        self.mean[output] += entry[output + 1];
                        varies |= entry[output + 1] != 0.0;
                    }
                }
            }
            Responses::Classes(codes, _) => {
                self.gathered.clear();
                self.gathered.extend(rows.iter().map(|&row| weights[row as usize]));
                self.classes.extend(rows.iter().map(|&row| codes[row as usize]));
                for (&class, &weight) in self.classes.iter().zip(&self.gathered) {
                    self.weight += weight;
                    self.mean[class as usize] += weight;
                    varies |= class != self.classes[0];
                }
            }
        }
        self.mean.iter_mut().for_each(|sum| *sum /= self.weight);
        varies
    }

    /// Fills the histogram, and lists the bins that hold rows in `order`.
    fn accumulate(&mut self, bins: &[u8], rows: &[u32]) {
        let stride = self.stride();
        let sums = &mut self.sums[..256 * stride];
        if self.classes.is_empty() {
            for (&row, entry) in rows.iter().zip(self.gathered.chunks_exact(stride)) {
                let bin = usize::from(bins[row as usize]);
                self.counts[bin] += 1;
                sums[bin * stride..][..stride].iter_mut().zip(entry).for_each(|(sum, value)| *sum += value);
            }
        } else {
            for ((&row, &class), weight) in rows.iter().zip(&self.classes).zip(&self.gathered) {
                let bin = usize::from(bins[row as usize]);
                self.counts[bin] += 1;
                sums[bin * stride] += weight;
                sums[bin * stride + 1 + class as usize] += weight;
            }
        }
        self.order.clear();
        for (word, counts) in self.counts.as_chunks::<64>().0.iter().enumerate() {
            let mut held = nonzero_bits(counts);
            while held != 0 {
                self.order.push((64 * word as u32 + held.trailing_zeros()) as u8);
                held &= held - 1;
            }
        }
    }

    /// Tries the cuts of a column or, given `random`, one drawn cut. Says whether the column varies in the node.
    pub fn try_column(&mut self, design: &Design, column: usize, rows: &[u32], random: Option<&mut Random>) -> bool {
        self.accumulate(design.binned.column(column), rows);
        let varies = self.order.len() > 1;
        match design.binning.edges(column) {
            _ if !varies => {}
            Some(edges) => self.try_numbers(column, edges, rows.len() as u32, random),
            None => self.try_categories(column, rows.len() as u32, random),
        }
        let stride = self.stride();
        for bin in self.order.iter().map(|&bin| usize::from(bin)) {
            self.counts[bin] = 0;
            self.sums[bin * stride..][..stride].fill(0.0);
        }
        varies
    }

    /// The best cut of `order`, or just the one after position `only`, if it beats the best so far. Returns
    /// the last position on the left, whether that side has more rows, and the gain.
    fn scan(&mut self, rows: u32, only: Option<usize>) -> Option<(usize, bool, f64)> {
        let stride = self.stride();
        let mut fixed = [0.0; 2];
        let left = if WIDTH == 1 { &mut fixed[..] } else { &mut self.left[..stride] };
        left.fill(0.0);
        let (sums, mean) = (&self.sums[..256 * stride], &self.mean[..stride - 1]);
        let mut bar = self.best.as_ref().map_or(-1.0, |best| best.gain) / self.weight;
        let (mut left_rows, mut found) = (0, None);
        for (position, &bin) in self.order[..=only.unwrap_or(self.order.len() - 2)].iter().enumerate() {
            let bin = usize::from(bin);
            left_rows += self.counts[bin];
            left.iter_mut().zip(&sums[bin * stride..][..stride]).for_each(|(sum, value)| *sum += value);
            if rows - left_rows < self.leaf_size {
                break;
            }
            if left_rows < self.leaf_size || only.is_some_and(|only| only != position) {
                continue;
            }
            let excess: f64 = left[1..].iter().zip(mean).map(|(sum, mean)| (sum - left[0] * mean).powi(2)).sum();
            let balance = left[0] * (self.weight - left[0]);
            if excess > bar * balance && balance > 0.0 {
                bar = excess / balance;
                found = Some((position, 2 * left_rows >= rows, bar * self.weight));
            }
        }
        found
    }

    fn try_numbers(&mut self, column: usize, edges: &[f64], rows: u32, random: Option<&mut Random>) {
        let has_gaps = self.order[0] == 0;
        let (lowest, highest) = (self.order[usize::from(has_gaps)], self.order[self.order.len() - 1]);
        let drawn = random.map(|random| match highest - lowest {
            0 => (lowest, true),
            _ => (draw_cut(edges, lowest, highest, random), index_below(random, 2) == 1),
        });
        for gaps_right in [false, true].into_iter().take(1 + usize::from(has_gaps)) {
            if gaps_right {
                self.order.rotate_left(1);
            }
            if has_gaps && drawn.is_some_and(|(_, side)| side != gaps_right) {
                continue;
            }
            let only = drawn
                .map(|(cut, _)| self.order.iter().filter(|&&bin| bin <= cut && (bin > 0 || !gaps_right)).count() - 1);
            let Some((last, left_is_larger, gain)) = self.scan(rows, only) else { continue };
            let rule = match (self.order[last], self.order[last + 1]) {
                (0, _) | (_, 0) => Rule::Above { bin: u8::MAX, gaps_right: true },
                (below, above) => Rule::Above {
                    bin: drawn.map_or(below.midpoint(above - 1), |(cut, _)| cut),
                    gaps_right: if has_gaps { gaps_right } else { !left_is_larger },
                },
            };
            self.best = Some(Split { column, rule, gain });
        }
    }

    /// Orders the categories along the direction of the one that stands out most. With one output or two
    /// classes, the best cut of that order is the best of all subsets (Breiman et al., theorem 4.5).
    fn try_categories(&mut self, column: usize, rows: u32, random: Option<&mut Random>) {
        let only = random.map(|random| {
            self.order.shuffle(random);
            index_below(random, self.order.len() - 1)
        });
        if only.is_none() {
            let sums = |bin: u8| &self.sums[usize::from(bin) * self.stride()..][..self.stride()];
            let effect =
                |bin: u8| sums(bin)[1..].iter().zip(&self.mean).map(move |(sum, mean)| sum / sums(bin)[0] - mean);
            let size = |bin: u8| sums(bin)[0] * effect(bin).map(|part| part * part).sum::<f64>();
            let leader = self.order.iter().copied().max_by_key(|&bin| order::sort_key(size(bin))).unwrap_or(0);
            let along = |&bin: &u8| effect(bin).zip(effect(leader)).map(|(a, b)| a * b).sum();
            let positions = order::argsort(&self.order.iter().map(along).collect::<Vec<f64>>());
            self.order = positions.iter().map(|&position| self.order[position as usize]).collect();
        }
        if let Some((last, left_is_larger, gain)) = self.scan(rows, only) {
            let (first, second) = self.order.split_at(last + 1);
            self.best = Some(Split { column, rule: Rule::between(first, second, left_is_larger), gain });
        }
    }
}

/// The last bin on the left of a value drawn uniformly between the middles of two bins.
fn draw_cut(edges: &[f64], lowest: u8, highest: u8, random: &mut Random) -> u8 {
    let middle =
        |bin: u8| edges[usize::from(bin).saturating_sub(2)].midpoint(edges[usize::from(bin).min(edges.len()) - 1]);
    let share = uniform(random);
    let value = (1.0 - share) * middle(lowest) + share * middle(highest);
    let holder = edges.partition_point(|&edge| edge < value) as u8 + 1;
    (holder - u8::from(value < middle(holder))).clamp(lowest, highest - 1)
}

#[inline]
fn nonzero_bits(counts: &[u32; 64]) -> u64 {
    let bits = |four: &[u32; 4]| u64::from(cast::<_, i32x4>(*four).simd_gt(i32x4::splat(0)).to_bitmask());
    counts.as_chunks::<4>().0.iter().enumerate().fold(0, |word, (index, four)| word | bits(four) << (4 * index))
}
