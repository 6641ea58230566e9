//! The mean losses of candidate thresholds, and p-values for the claim that a risk is too high.

use leeway_numerics::order::ceil_rank;
use leeway_numerics::special::log_sum_exp;
use leeway_numerics::{Error, Matrix, Result, ensure};

/// What the caller promises about losses, besides lying between 0 and a bound.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Losses {
    /// No gaps, and no row's loss rises from one column to the next.
    Falling,
    Bounded,
    /// Either 0 or the bound.
    Binary,
}

/// Each column's mean loss and its number of losses. NaN is a row that does not count for the column.
pub fn column_risks(loss: Matrix, bound: f64, kind: Losses) -> Result<(Vec<f64>, Vec<u32>)> {
    let (mut totals, mut counts) = (vec![0.0; loss.columns()], vec![0.0; loss.columns()]);
    for (index, row) in loss.iter_rows().enumerate() {
        check_losses(index, row, bound, kind)?;
        for ((total, count), &value) in totals.iter_mut().zip(&mut counts).zip(row) {
            *total += if value > 0.0 { value } else { 0.0 };
            *count += if value >= 0.0 { 1.0 } else { 0.0 };
        }
    }
    Ok(totals.iter().zip(counts).map(|(total, count): (_, f64)| (total / count.max(1.0), count as u32)).unzip())
}

fn check_losses(i: usize, row: &[f64], bound: f64, kind: Losses) -> Result<()> {
    let stray = match kind {
        Losses::Binary => row.iter().position(|&value| value != 0.0 && value != bound && !value.is_nan()),
        _ => row.iter().position(|&value| (value < 0.0) | (value > bound)),
    };
    if let Some(j) = stray {
        let allowed = if kind == Losses::Binary { "the binomial test needs 0 or" } else { "must be from 0 to" };
        return Err(Error::Invalid(format!("loss[{i}][{j}] is {}, but {allowed} maxLoss, {bound}.", row[j])));
    }
    if kind == Losses::Falling {
        let rise = row.windows(2).position(|pair| pair[1] > pair[0] + 1e-12 * bound);
        let advice = "Order the thresholds from bold to cautious, or use learnThenTest.";
        ensure!(rise.is_none(), "loss[{i}][{}] is above the loss before it. {advice}", rise.unwrap_or(0) + 1);
    }
    Ok(())
}

/// The chance of at most `successes` in `trials`, where `0 < chance < 1`.
fn binomial_cdf(successes: usize, trials: usize, chance: f64) -> f64 {
    let log_odds = chance.ln() - (-chance).ln_1p();
    let mut logs = vec![trials as f64 * (-chance).ln_1p()];
    for done in 0..successes.min(trials) {
        logs.push(logs[done] + ((trials - done) as f64 / (done + 1) as f64).ln() + log_odds);
    }
    log_sum_exp(&logs).exp().min(1.0)
}

/// A p-value for "the risk is above `limit`" from the mean of `count` losses in [0, 1]: the binomial tail
/// for binary losses, and otherwise the Hoeffding-Bentkus bound of Bates et al.
pub fn p_value(mean: f64, count: usize, limit: f64, kind: Losses) -> f64 {
    if kind == Losses::Binary {
        return binomial_cdf((mean * count as f64).round() as usize, count, limit);
    }
    if mean >= limit {
        return 1.0;
    }
    let term = |share: f64, expected: f64| if share > 0.0 { share * (share / expected).ln() } else { 0.0 };
    let hoeffding = (-(count as f64) * (term(mean, limit) + term(1.0 - mean, 1.0 - limit))).exp();
    hoeffding.min(std::f64::consts::E * binomial_cdf(ceil_rank(count, mean), count, limit))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn binomial_tail_matches_closed_forms() {
        assert!((binomial_cdf(2, 10, 0.5) - 56.0 / 1024.0).abs() < 1e-14);
        assert!((binomial_cdf(50_000, 100_001, 0.5) - 0.5).abs() < 1e-8);
    }

    #[test]
    fn p_values_are_valid_at_the_limit_for_every_count_of_ones() {
        for kind in [Losses::Bounded, Losses::Binary] {
            for ones in 0..=60 {
                assert!(binomial_cdf(ones, 60, 0.3) <= p_value(ones as f64 / 60.0, 60, 0.3, kind) * (1.0 + 1e-12));
            }
        }
    }
}
