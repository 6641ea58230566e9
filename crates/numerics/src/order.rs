//! Order statistics. Quantiles are never interpolated: the `p`-quantile is the smallest value whose
//! cumulative share reaches `p`. Callers reject NaN first.

use wide::f64x2;

/// From this length on, [`kth_smallest`] narrows the search with a sample.
const SAMPLED_SELECTION_LENGTH: usize = 1 << 14;

/// `ceil(count * share)`, where a product within rounding error of an integer counts as that integer.
///
/// 100 * 0.55 is 55.00000000000001 in floating point, and a bare `ceil` would answer 56.
pub fn ceil_rank(count: usize, share: f64) -> usize {
    (count as f64 * share - rounding_allowance(count as f64)).ceil().max(0.0) as usize
}

/// How far a share of `total` may fall short of a target through rounding alone.
#[inline]
pub fn rounding_allowance(total: f64) -> f64 {
    total * 1e-15
}

/// An integer that sorts as the float does, and compares faster.
#[inline]
pub fn sort_key(value: f64) -> i64 {
    flip_negative(value.to_bits() as i64)
}

#[inline]
fn flip_negative(bits: i64) -> i64 {
    bits ^ (((bits >> 63) as u64) >> 1) as i64
}

/// Negative infinity for no values. WebAssembly chooses between integers without a branch, but not between floats.
#[inline]
pub fn largest(values: &[f64]) -> f64 {
    let key = values.iter().map(|&value| sort_key(value)).fold(sort_key(f64::NEG_INFINITY), i64::max);
    f64::from_bits(flip_negative(key) as u64)
}

/// Runs `reorder` on the values' sort keys, in place.
fn with_keys(values: &mut [f64], reorder: impl FnOnce(&mut [i64])) {
    let keys: &mut [i64] = wide::bytemuck::cast_slice_mut(values);
    keys.iter_mut().for_each(|key| *key = flip_negative(*key));
    reorder(keys);
    keys.iter_mut().for_each(|key| *key = flip_negative(*key));
}

/// Sorts ascending.
pub fn sort(values: &mut [f64]) {
    with_keys(values, <[i64]>::sort_unstable);
}

/// The positions of the values in ascending order; ties keep their original order.
pub fn argsort(values: &[f64]) -> Vec<u32> {
    // Single integers sort without branches, so a position takes the place of its key's last bits.
    let bits = usize::BITS - values.len().leading_zeros();
    let last = (1 << bits) - 1;
    let key = |position: i64| sort_key(values[position as usize] + 0.0);
    let mut packed: Vec<i64> = (0..values.len() as i64).map(|position| key(position) & !last | position).collect();
    packed.sort_unstable();
    for run in packed.chunk_by_mut(|a, b| a & !last == b & !last).filter(|run| run.len() > 1) {
        run.iter_mut().for_each(|entry| *entry = (key(*entry & last) & last) << bits | *entry & last);
        run.sort_unstable();
    }
    packed.into_iter().map(|entry| (entry & last) as u32).collect()
}

/// The value at zero-based `index` of the sorted order, in linear time. Partitions `values` around it.
pub fn select(values: &mut [f64], index: usize) -> f64 {
    with_keys(values, |keys| {
        keys.select_nth_unstable(index);
    });
    values[index]
}

/// As [`select`], but leaves `values` alone and is several times faster on long input.
pub fn kth_smallest(values: &[f64], index: usize) -> f64 {
    if values.len() >= SAMPLED_SELECTION_LENGTH {
        let stride = (values.len() as f64).cbrt() as usize | 1;
        let mut sample: Vec<f64> = values.iter().step_by(stride).copied().collect();
        let mut bracket = Bracket::new(&mut sample, index, values.len());
        bracket.add(values);
        if let Some(value) = bracket.select() {
            return value;
        }
    }
    select(&mut values.to_vec(), index)
}

/// Selection in one pass over values that may arrive in parts.
///
/// A sample brackets the answer (Floyd and Rivest, "Expected time bounds for selection"), so that
/// only a few per cent of the values need be kept.
pub struct Bracket {
    index: usize,
    low: f64,
    high: f64,
    below: usize,
    inside: Vec<f64>,
}

impl Bracket {
    /// Very probably encloses the value at `index` of the sorted order of `count`, judging by an even `sample`.
    pub fn new(sample: &mut [f64], index: usize, count: usize) -> Self {
        let share = (index as f64 / count as f64).min(1.0);
        let margin = (4.0 * (sample.len() as f64 * share * (1.0 - share)).sqrt()) as usize + 4;
        let centre = (sample.len() as f64 * share) as usize;
        let low = centre.checked_sub(margin).map_or(f64::NEG_INFINITY, |position| select(sample, position));
        let high = if centre + margin < sample.len() { select(sample, centre + margin) } else { f64::INFINITY };
        Self { index, low, high, below: 0, inside: Vec::with_capacity(count / 16) }
    }

    /// Counts the values below the bracket, and keeps those that are not above it either, as NaN is not.
    pub fn add(&mut self, values: &[f64]) {
        let (lows, highs) = (f64x2::splat(self.low), f64x2::splat(self.high));
        let (runs, rest) = values.as_chunks::<32>();
        let mut below = wide::i64x2::splat(0);
        for run in runs {
            let mut outside = 0;
            for (place, &pair) in run.as_chunks::<2>().0.iter().enumerate() {
                let lanes = f64x2::from_array(pair);
                let is_below = lanes.simd_lt(lows);
                below -= wide::bytemuck::cast::<_, wide::i64x2>(is_below);
                outside |= (is_below | lanes.simd_gt(highs)).to_bitmask() << (2 * place);
            }
            let mut kept = !outside;
            while kept != 0 {
                self.inside.push(run[kept.trailing_zeros() as usize]);
                kept &= kept - 1;
            }
        }
        self.below += below.to_array().iter().sum::<i64>() as usize;
        self.below += rest.iter().filter(|&&value| value < self.low).count();
        self.inside.extend(rest.iter().filter(|&&value| !(value < self.low || value > self.high)));
    }

    /// The exact answer once all values are added, or `None` if the bracket missed it or one was NaN.
    pub fn select(&mut self) -> Option<f64> {
        let place = self.index.checked_sub(self.below).filter(|&place| place < self.inside.len())?;
        (!self.inside.iter().any(|value| value.is_nan())).then(|| select(&mut self.inside, place))
    }
}

/// The zero-based position of the `share`-quantile among `count` sorted values; `count` is positive.
pub fn quantile_index(count: usize, share: f64) -> usize {
    ceil_rank(count, share).clamp(1, count) - 1
}

/// One quantile of non-empty `values`, which it reorders.
pub fn quantile(values: &mut [f64], share: f64) -> f64 {
    select(values, quantile_index(values.len(), share))
}

/// Several quantiles of non-empty `values`, which it reorders; O(n log m) for m shares in any order.
pub fn quantiles(values: &mut [f64], shares: &[f64]) -> Vec<f64> {
    let indices: Vec<usize> = shares.iter().map(|&share| quantile_index(values.len(), share)).collect();
    let mut distinct: Vec<i64> = indices.iter().map(|&index| index as i64).collect();
    distinct.sort_unstable();
    distinct.dedup();
    with_keys(values, |keys| select_each(keys, 0, &distinct));
    indices.iter().map(|&index| values[index]).collect()
}

/// Puts each of the ascending `indices` in its sorted place; `keys` starts at position `offset`.
fn select_each(keys: &mut [i64], offset: i64, indices: &[i64]) {
    let middle = indices.len() / 2;
    let Some(&index) = indices.get(middle) else { return };
    let (left, _, right) = keys.select_nth_unstable((index - offset) as usize);
    select_each(left, offset, &indices[..middle]);
    select_each(right, index + 1, &indices[middle + 1..]);
}

/// Running totals with Kahan's compensation, so that n equal weights reach their exact shares.
pub fn cumulative(weights: impl Iterator<Item = f64>) -> Vec<f64> {
    let (mut total, mut lost) = (0.0, 0.0);
    let add = |weight: f64| {
        let corrected = weight - lost;
        let next = total + corrected;
        lost = (next - total) - corrected;
        total = next;
        total
    };
    weights.map(add).collect()
}

/// The first position at which the running totals reach `share` of `total`; their length if none does.
pub fn weighted_index(cumulative: &[f64], total: f64, share: f64) -> usize {
    let target = total * share - rounding_allowance(total);
    cumulative.partition_point(|&reached| reached < target || reached <= 0.0)
}

/// Quantiles of non-empty `values` under non-negative `weights` with a positive sum.
pub fn weighted_quantiles(values: &[f64], weights: &[f64], shares: &[f64]) -> Vec<f64> {
    let order = argsort(values);
    let totals = cumulative(order.iter().map(|&i| weights[i as usize]));
    let last = order.len() - 1;
    shares.iter().map(|&share| values[order[weighted_index(&totals, totals[last], share).min(last)] as usize]).collect()
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::random::{index_below, normal, stream};

    fn sorted(values: &[f64]) -> Vec<f64> {
        let mut sorted = values.to_vec();
        sorted.sort_by(f64::total_cmp);
        sorted
    }

    #[test]
    fn ranks_equal_integer_arithmetic() {
        for count in 1..400 {
            for percent in 0..=100 {
                assert_eq!(ceil_rank(count, percent as f64 / 100.0), (count * percent).div_ceil(100));
                assert_eq!(ceil_rank(count, 1.0 - percent as f64 / 100.0), (count * (100 - percent)).div_ceil(100));
            }
        }
    }

    #[test]
    fn selection_equals_sorting_on_awkward_patterns() {
        let mut random = stream(1, 0);
        let length = 40_001;
        let patterns: [Vec<f64>; 5] = [
            (0..length).map(|_| normal(&mut random)).collect(),
            (0..length).map(|i| -f64::from(i)).collect(),
            (0..length).map(|i| f64::from(i % 3)).collect(),
            // The period equals the sampling stride, so the bracket misses.
            (0..length).map(|i| f64::from(i % 35)).collect(),
            (0..length).map(|i| if i % 4 == 0 { f64::INFINITY } else { f64::from(i) }).collect(),
        ];
        for mut values in patterns {
            let expected = sorted(&values);
            for index in [0, 1, 400, 20_000, 36_000, 40_000] {
                assert_eq!(kth_smallest(&values, index), expected[index]);
            }
            assert_eq!(largest(&values), expected[40_000]);
            let shares = [0.9, 0.0, 0.5, 0.5, 1.0];
            assert_eq!(quantiles(&mut values, &shares), [36_000, 0, 20_000, 20_000, 40_000].map(|i| expected[i]));
            sort(&mut values);
            assert_eq!(values, expected);
        }
    }

    #[test]
    fn argsort_is_stable_and_tells_neighboring_numbers_apart() {
        let mut random = stream(2, 0);
        for length in [0, 1, 2, 7, 8, 1000, 1024, 70_000] {
            let centres = [-1.0, -0.0, 0.0, 1e-310, 3.0, f64::MAX / 2.0_f64];
            let near = |_| {
                let centre = centres[index_below(&mut random, centres.len())];
                f64::from_bits(centre.to_bits() + index_below(&mut random, 2 * length) as u64 / 3)
            };
            let values: Vec<f64> = (0..length).map(near).collect();
            let mut expected: Vec<u32> = (0..length as u32).collect();
            expected.sort_by(|&a, &b| values[a as usize].partial_cmp(&values[b as usize]).unwrap());
            assert_eq!(argsort(&values), expected);
        }
    }

    #[test]
    fn integer_weights_act_as_repeats() {
        let values = [3.0, -1.0, 7.0, 2.0, -9.0];
        let weights = [0.2, 0.1, 0.3, 0.4, 0.0];
        let mut repeated = [3.0, 3.0, -1.0, 7.0, 7.0, 7.0, 2.0, 2.0, 2.0, 2.0];
        let shares: Vec<f64> = (0..=20).map(|i| f64::from(i) / 20.0).collect();
        assert_eq!(weighted_quantiles(&values, &weights, &shares), quantiles(&mut repeated, &shares));
    }
}
