//! Local P-P curves: for each of some probabilities, the chance near an input that a PIT value falls below it.

use crate::isotonic::{Block, interpolate, pool_adjacent_violators};
use leeway_numerics::simd::squared_distance;
use leeway_numerics::{Matrix, Result, ensure, order};

/// For each list of `count` neighbors, the share of their `values` below each of the rising `probabilities`.
pub fn neighbor_curves(neighbors: &[u32], count: usize, values: &[f64], probabilities: &[f64]) -> Result<Vec<f64>> {
    let is_known = neighbors.iter().fold(0, |most, &row| most.max(row as usize)) < values.len();
    ensure!(count > 0 && is_known, "Every neighbor needs a value.");
    let bins: Vec<u16> = values.iter().map(|&value| probabilities.partition_point(|&p| p <= value) as u16).collect();
    let mut curves = Vec::with_capacity(neighbors.len() / count * probabilities.len());
    let mut counts = vec![0_u32; probabilities.len() + 1];
    for rows in neighbors.chunks_exact(count) {
        counts.fill(0);
        rows.iter().for_each(|&row| counts[usize::from(bins[row as usize])] += 1);
        let mut below = 0;
        curves.extend(counts[..probabilities.len()].iter().map(|in_bin| {
            below += in_bin;
            f64::from(below) / count as f64
        }));
    }
    Ok(curves)
}

/// Each curve's mean squared distance from the diagonal.
pub fn departures(curves: &[f64], probabilities: &[f64]) -> Result<Vec<f64>> {
    let curves = Matrix::new(curves, probabilities.len())?;
    Ok(curves.iter_rows().map(|curve| squared_distance(curve, probabilities) / curve.len() as f64).collect())
}

/// For each column of simulated curves, the lower and upper end of a central band.
pub fn bands(simulations: Matrix, level: f64) -> (Vec<f64>, Vec<f64>) {
    let band = |column: usize| {
        let mut values: Vec<f64> = simulations.column(column).collect();
        (order::quantile(&mut values, 0.5 - 0.5 * level), order::quantile(&mut values, 0.5 + 0.5 * level))
    };
    (0..simulations.columns()).map(band).unzip()
}

/// Makes estimates at the evenly spaced inner points of [0, 1] into cdfs, and gives the inverse of each at
/// those same points and at 0 and 1.
pub fn invert_curves(curves: Matrix) -> Vec<f64> {
    let steps = curves.columns() + 1;
    let at = |step: usize| step as f64 / steps as f64;
    let mut inverses = Vec::with_capacity(curves.rows() * (steps + 1));
    for curve in curves.iter_rows() {
        let block = |(i, &total): (usize, &f64)| Block { first: at(i + 1), last: at(i + 1), total, weight: 1.0 };
        let blocks = pool_adjacent_violators(curve.iter().enumerate().map(block));
        let inner =
            blocks.iter().flat_map(|block| [block.first, block.last].map(|u| (block.mean().clamp(0.0, 1.0), u)));
        let (reached, points): (Vec<f64>, Vec<f64>) = [(0.0, 0.0)].into_iter().chain(inner).chain([(1.0, 1.0)]).unzip();
        inverses.extend((0..steps).map(|step| interpolate(&reached, &points, at(step))).chain([1.0]));
    }
    inverses
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn curves_count_values_strictly_below() {
        assert_eq!(neighbor_curves(&[0, 1, 1, 2], 2, &[0.1, 0.5, 0.7], &[0.5, 0.6]).unwrap(), [0.5, 1.0, 0.0, 0.5]);
    }

    #[test]
    fn a_falling_stretch_is_pooled_before_inverting() {
        let inverses = invert_curves(Matrix::new(&[0.25, 0.5, 0.75, 0.6, 0.4, 1.2], 3).unwrap());
        assert_eq!(inverses, [0.0, 0.25, 0.5, 0.75, 1.0, 0.0, 0.125, 0.25, 0.625, 1.0]);
    }
}
