//! The sampling mechanism. `theta` cuts the simplex into one subsimplex for each category `k`, got by moving
//! corner `k` to `theta`. Its share of the volume is `theta[k]`, and a uniform point in it is an observation of `k`.

use crate::variates::exponential;
use leeway_numerics::random::Random;

/// Whether `point[l] / point[k] >= theta[l] / theta[k]` for every `l` (Lemma 2.1).
pub fn contains(theta: &[f64], category: usize, point: &[f64]) -> bool {
    point.iter().zip(theta).all(|(&entry, &share)| entry * theta[category] >= share * point[category])
}

/// The category that `point` is an observation of; on a boundary, the first.
pub fn category_of(theta: &[f64], point: &[f64]) -> usize {
    let ratio = |k: usize| if theta[k] > 0.0 { point[k] / theta[k] } else { f64::INFINITY };
    (0..theta.len()).min_by(|&a, &b| ratio(a).total_cmp(&ratio(b))).unwrap_or(0)
}

/// Fills `point` with a uniform draw from the subsimplex of `category` (Algorithm 1).
#[inline]
pub fn sample(theta: &[f64], category: usize, random: &mut Random, point: &mut [f64]) {
    let mut total = 0.0;
    for entry in point.iter_mut() {
        *entry = exponential(random);
        total += *entry;
    }
    let (pull, factor) = (std::mem::take(&mut point[category]), 1.0 / total);
    for (entry, &share) in point.iter_mut().zip(theta) {
        *entry = (*entry + pull * share) * factor;
    }
}
