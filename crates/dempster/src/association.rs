//! The classical answers on association in a 2 x 2 table, whose cells are given row by row (section 4.1).

use crate::variates::UnitGamma;
use leeway_numerics::random::stream;
use leeway_numerics::special::normal_cdf;

/// Pearson's statistic and the likelihood-ratio statistic for independence.
pub fn independence_statistics(cells: [f64; 4]) -> (f64, f64) {
    let total: f64 = cells.iter().sum();
    let (mut pearson, mut likelihood_ratio) = (0.0, 0.0);
    for (i, &count) in cells.iter().enumerate() {
        let expected = (count + cells[i ^ 1]) * (count + cells[i ^ 2]) / total;
        if expected > 0.0 {
            pearson += (count - expected).powi(2) / expected;
        }
        if count > 0.0 {
            likelihood_ratio += 2.0 * count * (count / expected).ln();
        }
    }
    (pearson, likelihood_ratio.max(0.0))
}

/// The upper tail of the chi-squared law with one degree of freedom.
pub fn p_value(statistic: f64) -> f64 {
    2.0 * normal_cdf(-statistic.sqrt())
}

/// The posterior probability of positive association under a flat prior, by simulation.
pub fn posterior_positive(cells: [f64; 4], draws: u32, seed: u32) -> f64 {
    let (laws, random) = (cells.map(|count| UnitGamma::new(count + 1.0)), &mut stream(seed, u64::MAX));
    let is_positive = |_: &u32| {
        let [a, b, c, d] = laws.map(|law| law.draw(random));
        a * d >= b * c
    };
    (0..draws).filter(is_positive).count() as f64 / f64::from(draws)
}
