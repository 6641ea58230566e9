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
    let mut keyed: Vec<(i64, u32)> = values.iter().zip(0..).map(|(&value, i)| (sort_key(value + 0.0), i)).collect();
    keyed.sort_unstable();
    keyed.into_iter().map(|(_, index)| index).collect()
}

/// The value at zero-based `index` of the sorted order, in linear time. Partitions `values` around it.
pub fn select(values: &mut [f64], index: usize) -> f64 {
    with_keys(values, |keys| {
        keys.select_nth_unstable(index);
    });
    values[index]
}

/// As [`select`], but leaves `values` alone and is several times faster on long input.
///
/// A sample brackets the answer (Floyd and Rivest, "Expected time bounds for selection"), so that
/// one vectorised pass leaves only a few per cent of the values to select from.
pub fn kth_smallest(values: &[f64], index: usize) -> f64 {
    if values.len() >= SAMPLED_SELECTION_LENGTH {
        let (low, high) = bracket(values, index);
        let (below, mut inside) = split_by_bracket(values, low, high);
        if (below..below + inside.len()).contains(&index) {
            return select(&mut inside, index - below);
        }
    }
    select(&mut values.to_vec(), index)
}

/// Two values that very probably enclose the one at `index` of the sorted order.
fn bracket(values: &[f64], index: usize) -> (f64, f64) {
    let stride = (values.len() as f64).cbrt() as usize | 1;
    let mut sample: Vec<f64> = values.iter().step_by(stride).copied().collect();
    let share = index as f64 / values.len() as f64;
    let margin = (4.0 * (sample.len() as f64 * share * (1.0 - share)).sqrt()) as usize + 4;
    let centre = index / stride;
    let low = centre.checked_sub(margin).map_or(f64::NEG_INFINITY, |position| select(&mut sample, position));
    let high = if centre + margin < sample.len() { select(&mut sample, centre + margin) } else { f64::INFINITY };
    (low, high)
}

/// Counts the values below `low`, and collects those from `low` to `high`.
fn split_by_bracket(values: &[f64], low: f64, high: f64) -> (usize, Vec<f64>) {
    let (lows, highs) = (f64x2::splat(low), f64x2::splat(high));
    let (pairs, rest) = values.as_chunks::<2>();
    let mut below = f64x2::ZERO;
    let mut inside = Vec::with_capacity(values.len() / 16);
    let is_inside = |value: &&f64| (low..=high).contains(*value);
    for pair in pairs {
        let lanes = f64x2::from_array(*pair);
        below += lanes.simd_lt(lows) & f64x2::ONE;
        if (lanes.simd_ge(lows) & lanes.simd_le(highs)).any() {
            inside.extend(pair.iter().filter(is_inside));
        }
    }
    inside.extend(rest.iter().filter(is_inside));
    (below.reduce_add() as usize + rest.iter().filter(|&&value| value < low).count(), inside)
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
    use crate::random::{normal, stream};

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
            let shares = [0.9, 0.0, 0.5, 0.5, 1.0];
            assert_eq!(quantiles(&mut values, &shares), [36_000, 0, 20_000, 20_000, 40_000].map(|i| expected[i]));
            sort(&mut values);
            assert_eq!(values, expected);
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
