//! Seeded random streams. There is no global state: every draw follows from a seed and an index.

pub use rand::seq::SliceRandom;
pub use rand::{Rng, RngExt};
pub use rand_distr as distributions;

use rand::SeedableRng;

/// The generator used everywhere; its sequence is fixed across platforms and library versions.
pub type Random = rand_xoshiro::Xoshiro256PlusPlus;

/// Stream `index` of `seed`. Give each tree, chain or fold its own, so that work can be divided freely.
pub fn stream(seed: u32, index: u64) -> Random {
    Random::seed_from_u64(mix(mix(u64::from(seed)) ^ index))
}

/// A hash of a row's values. As a stream index it gives a row the same draws alone as in any batch.
pub fn row_key(row: &[f64]) -> u64 {
    hash(row, |bits| bits)
}

/// As [`row_key`] for numbers that a model computed. Each is rounded to 33 significant bits, so that another order
/// of arithmetic, in a later release or in a user's own model, almost never changes the draws.
pub fn output_key(row: &[f64]) -> u64 {
    hash(row, |bits| bits.wrapping_add(1 << 19) >> 20)
}

#[inline]
fn hash(row: &[f64], round: impl Fn(u64) -> u64) -> u64 {
    // Adding zero turns -0.0 into 0.0, and all NaNs count as one value.
    let bits = |value: f64| if value.is_nan() { u64::MAX } else { round((value + 0.0).to_bits()) };
    mix(row.iter().fold(0, |key: u64, &value| (key.rotate_left(23) ^ bits(value)).wrapping_mul(0x9e37_79b9_7f4a_7c15)))
}

/// A uniform draw from `0..count`, the same on 32-bit and 64-bit targets.
#[inline]
pub fn index_below(random: &mut Random, count: usize) -> usize {
    random.random_range(0..count as u32) as usize
}

#[inline]
pub fn uniform(random: &mut Random) -> f64 {
    random.random()
}

#[inline]
pub fn normal(random: &mut Random) -> f64 {
    random.sample(rand_distr::StandardNormal)
}

/// The numbers `0..count` in random order.
pub fn permutation(random: &mut Random, count: usize) -> Vec<u32> {
    let mut order: Vec<u32> = (0..count as u32).collect();
    order.shuffle(random);
    order
}

/// The SplitMix64 output function.
fn mix(value: u64) -> u64 {
    let value = value.wrapping_add(0x9e37_79b9_7f4a_7c15);
    let value = (value ^ (value >> 30)).wrapping_mul(0xbf58_476d_1ce4_e5b9);
    let value = (value ^ (value >> 27)).wrapping_mul(0x94d0_49bb_1331_11eb);
    value ^ (value >> 31)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn seed_and_index_are_not_interchangeable() {
        assert_eq!(uniform(&mut stream(1, 2)), uniform(&mut stream(1, 2)));
        assert_ne!(uniform(&mut stream(1, 2)), uniform(&mut stream(2, 1)));
    }

    #[test]
    fn draws_keyed_by_similar_rows_are_uniform() {
        let mut bins = [0_u32; 10];
        for i in 0..10_000 {
            let row = [f64::from(i % 100), f64::from(i / 100)];
            bins[(uniform(&mut stream(0, row_key(&row))) * 10.0) as usize] += 1;
        }
        let chi_square: f64 = bins.iter().map(|&count| (f64::from(count) - 1000.0).powi(2) / 1000.0).sum();
        assert!(chi_square < 27.88, "the 99.9% point for 9 degrees of freedom is exceeded: {chi_square}");
    }

    #[test]
    fn output_keys_ignore_the_last_bits_and_no_more() {
        let mut random = stream(3, 0);
        for value in [0.25, 1.0, -3.0, 1e9].into_iter().chain((0..1000).map(|_| normal(&mut random))) {
            let key = |value: f64| output_key(&[0.5, value, 2.0]);
            assert_eq!([key(value.next_down()), key(value.next_up())], [key(value); 2]);
            assert_ne!(key(value * (1.0 + 1e-9)), key(value));
        }
    }
}
