//! Adjusted p-values for many tests at once: reject those at or below the error rate.

use leeway_numerics::order::argsort;

/// Holm's step-down procedure, which bounds the chance of any false rejection.
pub fn holm(p_values: &[f64]) -> Vec<f64> {
    let (mut adjusted, mut highest) = (vec![0.0; p_values.len()], 0.0_f64);
    for (rank, index) in argsort(p_values).into_iter().enumerate() {
        highest = highest.max(p_values[index as usize] * (p_values.len() - rank) as f64);
        adjusted[index as usize] = highest.min(1.0);
    }
    adjusted
}

/// Tests in the given order, up to the first that fails.
pub fn fixed_sequence(p_values: &[f64]) -> Vec<f64> {
    let running_maximum = |highest: &mut f64, &p: &f64| {
        *highest = highest.max(p);
        Some(*highest)
    };
    p_values.iter().scan(0.0, running_maximum).collect()
}

/// The step-up procedure for `nulls` true hypotheses, which rejects no p-value of `ceiling` or more.
fn step_up(p_values: &[f64], nulls: f64, ceiling: f64) -> Vec<f64> {
    let (mut adjusted, mut lowest) = (vec![1.0; p_values.len()], 1.0_f64);
    for (rank, index) in argsort(p_values).into_iter().enumerate().rev() {
        if p_values[index as usize] < ceiling {
            lowest = lowest.min(p_values[index as usize] * nulls / (rank + 1) as f64);
            adjusted[index as usize] = lowest;
        }
    }
    adjusted
}

pub fn benjamini_hochberg(p_values: &[f64]) -> Vec<f64> {
    step_up(p_values, p_values.len() as f64, f64::INFINITY)
}

/// Holds under any dependence between the p-values.
pub fn benjamini_yekutieli(p_values: &[f64]) -> Vec<f64> {
    let harmonic: f64 = (1..=p_values.len()).map(|rank| 1.0 / rank as f64).sum();
    step_up(p_values, p_values.len() as f64 * harmonic, f64::INFINITY)
}

/// Storey's correction, which estimates the number of nulls from the p-values above about one half.
/// The cut is a value that a conformal p-value from `calibration_rows` can take, as Bates et al. require.
pub fn storey(p_values: &[f64], calibration_rows: usize) -> Vec<f64> {
    let steps = (calibration_rows + 1) as f64;
    let cut = (steps / 2.0).floor() / steps;
    let above = p_values.iter().filter(|&&p| p > cut + 0.5 / steps).count();
    step_up(p_values, (1 + above) as f64 / (1.0 - cut), cut - 0.5 / steps)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn adjustments_match_hand_computations() {
        let p_values = [0.04, 0.01, 0.03, 0.8];
        let cases = [
            (holm(&p_values), [0.09, 0.04, 0.09, 0.8]),
            (fixed_sequence(&p_values), [0.04, 0.04, 0.04, 0.8]),
            (benjamini_hochberg(&p_values), [0.16 / 3.0, 0.04, 0.16 / 3.0, 0.8]),
            (benjamini_yekutieli(&p_values), [1.0 / 9.0, 1.0 / 12.0, 1.0 / 9.0, 1.0]),
            (storey(&[0.04, 0.01, 0.03, 0.5], 99), [0.08 / 3.0, 0.02, 0.08 / 3.0, 1.0]),
        ];
        for (found, expected) in cases {
            assert!(found.iter().zip(expected).all(|(a, b)| (a - b).abs() < 1e-12), "{found:?}");
        }
    }
}
