//! How far values on [0, 1] are from uniform.

use leeway_numerics::order;
use leeway_numerics::special::ln_gamma;

/// Above this many values the limiting law is right to within 1e-5.
const MOST_EXACT: usize = 2500;

fn ln_binomial(n: usize, k: usize) -> f64 {
    ln_gamma(n as f64 + 1.0) - ln_gamma(k as f64 + 1.0) - ln_gamma((n - k) as f64 + 1.0)
}

/// The smallest count whose binomial cdf reaches `probability`.
pub fn binomial_quantile(trials: usize, chance: f64, probability: f64) -> usize {
    let mut reached = 0.0;
    let reaches = |&k: &usize| {
        reached += (ln_binomial(trials, k) + k as f64 * chance.ln() + (trials - k) as f64 * (-chance).ln_1p()).exp();
        reached >= probability
    };
    (0..trials).find(reaches).unwrap_or(trials)
}

/// The two-sided Kolmogorov-Smirnov distance from the uniform law, and its p-value. Sorts `values`.
pub fn kolmogorov_smirnov(values: &mut [f64]) -> (f64, f64) {
    order::sort(values);
    let n = values.len() as f64;
    let gap = |(i, value): (usize, &f64)| f64::max((i + 1) as f64 / n - value, value - i as f64 / n);
    let distance = values.iter().enumerate().map(gap).fold(0.0, f64::max);
    let p_value = if n * distance * distance > 3.5 || distance >= 0.5 {
        // This far out, straying on both sides is all but impossible.
        2.0 * one_sided_tail(values.len(), distance)
    } else if values.len() <= MOST_EXACT {
        1.0 - exact_cdf(values.len(), distance)
    } else {
        limiting_tail(n, distance)
    };
    (distance, p_value.clamp(0.0, 1.0))
}

/// The formula of Birnbaum and Tingey, "One-sided confidence contours for probability distribution functions".
fn one_sided_tail(count: usize, distance: f64) -> f64 {
    let term = |j: usize| {
        let reach = distance + j as f64 / count as f64;
        let log = ln_binomial(count, j) + (count - j) as f64 * (1.0 - reach).ln() + (j as f64 - 1.0) * reach.ln();
        if reach < 1.0 { distance * log.exp() } else { 0.0 }
    };
    (0..count).map(term).sum()
}

/// Durbin's matrix, as in Marsaglia, Tsang and Wang, "Evaluating Kolmogorov's distribution", applied to a vector.
fn exact_cdf(count: usize, distance: f64) -> f64 {
    /// Entries further below the diagonal are under 1 / 20! and are dropped.
    const BAND: usize = 20;
    let k = (count as f64 * distance) as usize + 1;
    let (size, h) = (2 * k - 1, k as f64 - count as f64 * distance);
    let entry = |i: usize, j: usize| {
        let power = (i + 1 - j) as i32;
        let (is_first, is_last) = (f64::from(j == 0), f64::from(i == size - 1));
        let corner = is_first * is_last * (2.0 * h - 1.0).max(0.0).powi(power);
        (1.0 - (is_first + is_last) * h.powi(power) + corner) / (1..=power).map(f64::from).product::<f64>()
    };
    let columns = |i: usize| i.saturating_sub(BAND)..size.min(i + 2);
    let band: Vec<Vec<f64>> = (0..size).map(|i| columns(i).map(|j| entry(i, j)).collect()).collect();
    let mut vector: Vec<f64> = (0..size).map(|i| f64::from(i == k - 1)).collect();
    for _ in 0..count {
        // Dividing by e at each step keeps the entries in range.
        vector = (0..size)
            .map(|i| leeway_numerics::simd::dot(&band[i], &vector[columns(i)]) / std::f64::consts::E)
            .collect();
    }
    let n = count as f64;
    vector[k - 1] * (ln_gamma(n + 1.0) + n - n * n.ln()).exp()
}

/// Kolmogorov's limit, with the shift of Vrbik, "Small-sample corrections to Kolmogorov-Smirnov test statistic".
fn limiting_tail(n: f64, distance: f64) -> f64 {
    let z = n.sqrt() * distance;
    let z = z + 1.0 / (6.0 * n.sqrt()) + (z - 1.0) / (4.0 * n);
    if z < 0.15 {
        return 1.0;
    }
    (1..=40).map(|k: i32| -2.0 * (-1.0_f64).powi(k) * (-2.0 * (f64::from(k) * z).powi(2)).exp()).sum()
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_three_formulas_agree_where_they_meet() {
        // Marsaglia, Tsang and Wang's worked example.
        assert!((exact_cdf(10, 0.274) - 0.628_479_615_456_504_3).abs() < 1e-12);
        assert!((1.0 - exact_cdf(100, 0.187) - 2.0 * one_sided_tail(100, 0.187)).abs() < 1e-10);
        for distance in [0.01, 0.015, 0.02, 0.03] {
            assert!((1.0 - exact_cdf(MOST_EXACT, distance) - limiting_tail(MOST_EXACT as f64, distance)).abs() < 1e-5);
        }
    }

    #[test]
    fn binomial_quantiles_match_tables() {
        assert_eq!([0.025, 0.975].map(|p| binomial_quantile(100, 0.5, p)), [40, 60]);
    }
}
