//! Pieces of calibrators for several scores at once. Scores come with a column for each part of the outputs.

use leeway_numerics::order::argsort;
use leeway_numerics::{Matrix, Result, ensure};

/// Each row's largest one-based rank within a column. Tied scores share the lowest of their ranks.
pub fn largest_ranks(scores: Matrix) -> Vec<f64> {
    let mut largest = vec![0.0_f64; scores.rows()];
    for column in 0..scores.columns() {
        let values: Vec<f64> = scores.column(column).collect();
        let (mut rank, mut previous) = (0.0, f64::NAN);
        for (place, row) in argsort(&values).into_iter().map(|row| row as usize).enumerate() {
            if values[row] != previous {
                (rank, previous) = (place as f64 + 1.0, values[row]);
            }
            largest[row] = largest[row].max(rank);
        }
    }
    largest
}

/// A threshold for each column such that `needed` rows are within all of them, and none can be lowered.
/// The columns take turns to give up their highest score.
pub fn peel(scores: Matrix, needed: usize) -> Result<Vec<f64>> {
    let rows = scores.rows();
    ensure!((1..=rows).contains(&needed), "{rows} rows cannot cover {needed}.");
    let mut orders: Vec<Vec<u32>> =
        (0..scores.columns()).map(|column| argsort(&scores.column(column).collect::<Vec<_>>())).collect();
    let (mut is_inside, mut inside, mut has_moved) = (vec![true; rows], rows, true);
    while std::mem::take(&mut has_moved) {
        for order in &mut orders {
            if let Some(row) = order.pop_if(|row| inside > needed || !is_inside[*row as usize]) {
                inside -= usize::from(std::mem::take(&mut is_inside[row as usize]));
                has_moved = true;
            }
        }
    }
    Ok(orders.iter().enumerate().map(|(column, order)| scores.row(order[order.len() - 1] as usize)[column]).collect())
}

/// Maps values in place along the line through the knots, which rise strictly in both lists. Beyond the ends it
/// has the slope of the chord between them, so swapping the lists gives the inverse everywhere.
pub fn interpolate(from: &[f64], to: &[f64], values: &mut [f64]) -> Result<()> {
    ensure!(from.len() >= 2 && from.len() == to.len(), "A line needs two knots.");
    let last = from.len() - 1;
    for value in values {
        let above = from.partition_point(|knot| knot <= value);
        let anchor = above.saturating_sub(1);
        let (left, right) = if above == 0 || above > last { (0, last) } else { (anchor, above) };
        *value = to[anchor] + (*value - from[anchor]) / (from[right] - from[left]) * (to[right] - to[left]);
    }
    Ok(())
}
