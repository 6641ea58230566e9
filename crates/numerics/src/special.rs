//! Special functions that several crates need. Gamma, beta and Student laws come from `statrs`.

use crate::order::largest;
use crate::scalar::exp;
pub use libm::lgamma as ln_gamma;
use std::f64::consts::SQRT_2;

/// ln(sqrt(2 pi)).
pub const LN_SQRT_TAU: f64 = 0.918_938_533_204_672_8;

pub fn normal_pdf(z: f64) -> f64 {
    exp(-0.5 * z * z - LN_SQRT_TAU)
}

pub fn normal_cdf(z: f64) -> f64 {
    0.5 * libm::erfc(-z / SQRT_2)
}

/// The inverse of [`normal_cdf`]: formula 26.2.23 of Abramowitz and Stegun, polished by Halley steps.
pub fn normal_quantile(p: f64) -> f64 {
    if p > 0.5 {
        return -normal_quantile(1.0 - p);
    }
    if p <= 0.0 {
        return f64::NEG_INFINITY;
    }
    let t = (-2.0 * p.ln()).sqrt();
    let mut z = (2.515517 + t * (0.802853 + t * 0.010328)) / (1.0 + t * (1.432788 + t * (0.189269 + t * 0.001308))) - t;
    for _ in 0..2 {
        let step = (normal_cdf(z) - p) / normal_pdf(z).max(f64::MIN_POSITIVE);
        z -= step / (1.0 + 0.5 * z * step);
    }
    z
}

pub fn sigmoid(x: f64) -> f64 {
    1.0 / (1.0 + exp(-x))
}

/// ln(sum(exp(values))) without overflow; negative infinity for no values.
pub fn log_sum_exp(values: &[f64]) -> f64 {
    let largest = largest(values);
    if largest.is_infinite() {
        return largest;
    }
    largest + values.iter().map(|value| exp(value - largest)).sum::<f64>().ln()
}

/// Turns log weights into probabilities in place, and returns the log of their total.
#[inline]
pub fn softmax(values: &mut [f64]) -> f64 {
    // Two classes are the usual case. They get the same bits from one exponential and no loop.
    if let [a, b] = *values
        && (a - b).is_finite()
    {
        let (top, small) = (usize::from(b > a), exp(-(a - b).abs()));
        let (largest, total) = (values[top], 1.0 + small);
        (values[top], values[1 - top]) = (1.0 / total, small / total);
        return largest + total.ln();
    }
    softmax_of_any(values)
}

fn softmax_of_any(values: &mut [f64]) -> f64 {
    let largest = largest(values);
    let mut total = 0.0;
    for value in values.iter_mut() {
        *value = exp(*value - largest);
        total += *value;
    }
    values.iter_mut().for_each(|value| *value /= total);
    if largest.is_infinite() { largest } else { largest + total.ln() }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn normal_quantile_matches_tables_and_inverts_the_cdf() {
        assert!((normal_quantile(0.975) - 1.959_963_984_540_054).abs() < 1e-14);
        for p in [1e-200, 1e-12, 0.01, 0.3, 0.5, 0.9] {
            assert!((normal_cdf(normal_quantile(p)) / p - 1.0).abs() < 1e-12, "p = {p}");
        }
    }

    #[test]
    fn softmax_survives_large_inputs() {
        let mut values = [1000.0, 1000.0 + 3.0_f64.ln()];
        softmax(&mut values);
        assert!((values[0] - 0.25).abs() < 1e-12);
    }

    #[test]
    fn softmax_of_two_equals_the_general_one() {
        let logits = [-2000.0, -3.5, 0.0, 0.1, 40.0, 1e300];
        for pair in logits.into_iter().flat_map(|a| logits.map(|b| [a, b])) {
            let (mut quick, mut general) = (pair, pair);
            assert_eq!((softmax(&mut quick), quick), (softmax_of_any(&mut general), general));
        }
    }
}
