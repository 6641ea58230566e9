//! Asks whether one member of a credal set meets several linear conditions at once.
//!
//! This is a zero-sum game between members and conditions. It is solved by the revised simplex method,
//! with the set's own minimiser proposing each column, so the vertices are never listed.

use leeway_numerics::simd::{add_scaled, dot};
use leeway_numerics::{Error, Result};

const MOST_GAMBLES: usize = 1024;
/// The accuracy of an expectation, for gambles within -1 and 1.
const ACCURACY: f64 = 1e-10;
const SMALLEST_PIVOT: f64 = 1e-11;

fn ensure_small(gambles: usize) -> Result<()> {
    if gambles > MOST_GAMBLES {
        return Err(Error::TooLarge(format!(
            "This needs {gambles} linear conditions, and the limit is {MOST_GAMBLES}."
        )));
    }
    Ok(())
}

/// Whether some member differs from `point` by at most `tolerance` in every state.
pub fn comes_near(point: &[f64], tolerance: f64, minimizer: impl Fn(&[f64]) -> Vec<f64>) -> Result<bool> {
    ensure_small(2 * point.len())?;
    let distance = |state: usize, sign: f64| -> Vec<f64> {
        (0..point.len()).map(|other| sign * (f64::from(other == state) - point[state]) + tolerance).collect()
    };
    let gambles: Vec<_> = (0..point.len()).flat_map(|state| [distance(state, 1.0), distance(state, -1.0)]).collect();
    accepts_all(&gambles, minimizer)
}

/// Whether some member gives no gamble a negative expectation.
pub fn accepts_all(gambles: &[Vec<f64>], minimizer: impl Fn(&[f64]) -> Vec<f64>) -> Result<bool> {
    let size = gambles.len();
    ensure_small(size)?;
    let scale = gambles.iter().flatten().fold(0.0, |scale: f64, value| scale.max(value.abs()));
    if scale == 0.0 {
        return Ok(true);
    }
    // A member loses 2 - expectation / scale, which is positive. The programme packs as much weight of members
    // as keeps every gamble's loss within 1, and a mixture is acceptable once that weight reaches 1/2.
    // Each row holds the inverse basis and then the right-hand side, nudged to prevent cycling.
    let mut rows = vec![vec![0.0; size + 1]; size];
    for (index, row) in rows.iter_mut().enumerate() {
        row[index] = 1.0;
        row[size] = 1.0 + 1e-12 * (index + 1) as f64 / size as f64;
    }
    let mut prices = vec![0.0; size + 1];
    for _ in 0..1000 + 200 * size {
        if prices[size] >= 1.0 / (2.0 + ACCURACY) {
            return Ok(true);
        }
        let cheapest = (0..size).min_by(|&a, &b| prices[a].total_cmp(&prices[b])).unwrap_or(0);
        let (column, profit): (Vec<f64>, f64) = if prices[cheapest] < -SMALLEST_PIVOT {
            (rows.iter().map(|row| row[cheapest]).collect(), -prices[cheapest])
        } else {
            let mut negated_blend = vec![0.0; gambles[0].len()];
            gambles
                .iter()
                .zip(&prices)
                .for_each(|(gamble, price)| add_scaled(&mut negated_blend, -price / scale, gamble));
            let member = minimizer(&negated_blend);
            let losses: Vec<f64> = gambles.iter().map(|gamble| 2.0 - dot(gamble, &member) / scale).collect();
            let profit = 1.0 - dot(&prices[..size], &losses);
            // If even the best member expects to lose on a blend of the gambles, none accepts them all.
            if dot(&negated_blend, &member) > ACCURACY || profit <= SMALLEST_PIVOT {
                return Ok(false);
            }
            (rows.iter().map(|row| dot(&row[..size], &losses)).collect(), profit)
        };
        let ratio = |index: usize| rows[index][size].max(0.0) / column[index];
        let candidates = (0..size).filter(|&index| column[index] > SMALLEST_PIVOT);
        let Some(leaving) = candidates.min_by(|&a, &b| ratio(a).total_cmp(&ratio(b))) else { break };
        let pivot: Vec<f64> = rows[leaving].iter().map(|value| value / column[leaving]).collect();
        rows.iter_mut().zip(&column).for_each(|(row, entry)| add_scaled(row, -entry, &pivot));
        add_scaled(&mut prices, profit, &pivot);
        rows[leaving] = pivot;
    }
    Err(Error::Numerical("A linear programme over the credal set did not converge.".into()))
}
