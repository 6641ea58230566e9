//! Vector kernels. `wide` compiles them to simd128 in WebAssembly and to SSE or NEON natively.

pub use wide;
use wide::f64x2;

/// Sums `term` over matching pairs of entries, in four independent lanes.
#[inline(always)]
fn paired_sum(a: &[f64], b: &[f64], term: impl Fn(f64x2, f64x2) -> f64x2) -> f64 {
    let (a_blocks, a_rest) = a.as_chunks::<4>();
    let (b_blocks, b_rest) = b.as_chunks::<4>();
    let (mut low, mut high) = (f64x2::ZERO, f64x2::ZERO);
    for (a, b) in a_blocks.iter().zip(b_blocks) {
        low += term(f64x2::from_array([a[0], a[1]]), f64x2::from_array([b[0], b[1]]));
        high += term(f64x2::from_array([a[2], a[3]]), f64x2::from_array([b[2], b[3]]));
    }
    for (&a, &b) in a_rest.iter().zip(b_rest) {
        low += term(f64x2::from_array([a, 0.0]), f64x2::from_array([b, 0.0]));
    }
    (low + high).reduce_add()
}

/// The total of a slice.
#[inline]
pub fn sum(values: &[f64]) -> f64 {
    paired_sum(values, values, |value, _| value)
}

/// The inner product of two slices of equal length.
#[inline]
pub fn dot(a: &[f64], b: &[f64]) -> f64 {
    paired_sum(a, b, |a, b| a * b)
}

/// The squared Euclidean distance between two slices of equal length.
#[inline]
pub fn squared_distance(a: &[f64], b: &[f64]) -> f64 {
    paired_sum(a, b, |a, b| (a - b) * (a - b))
}

/// `target += factor * source`.
#[inline]
pub fn add_scaled(target: &mut [f64], factor: f64, source: &[f64]) {
    for (target, source) in target.iter_mut().zip(source) {
        *target += factor * source;
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn kernels_match_plain_loops_at_every_remainder() {
        for length in 0..10 {
            let a: Vec<f64> = (0..length).map(f64::from).collect();
            let b: Vec<f64> = a.iter().map(|value| 7.0 - 2.0 * value).collect();
            assert_eq!(sum(&b), b.iter().sum::<f64>());
            assert_eq!(dot(&a, &b), a.iter().zip(&b).map(|(a, b)| a * b).sum::<f64>());
            assert_eq!(squared_distance(&a, &b), a.iter().zip(&b).map(|(a, b)| (a - b).powi(2)).sum::<f64>());
        }
    }
}
