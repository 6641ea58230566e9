//! Distance correlations in O(n log n), after Huo and Székely, "Fast computing for distance covariance".

use leeway_numerics::dense::mean_and_scale;
use leeway_numerics::order::argsort;
use leeway_numerics::simd::{add_scaled, dot};
use leeway_numerics::{Matrix, Result, ensure_length};

struct Variable {
    values: Vec<f64>,
    order: Vec<u32>,
    /// Each value's sum of distances to all others.
    distances: Vec<f64>,
}

impl Variable {
    fn new(mut values: Vec<f64>) -> Self {
        let largest = values.iter().fold(f64::MIN_POSITIVE, |largest, value| value.abs().max(largest));
        values.iter_mut().for_each(|value| *value /= largest);
        let (mean, scale) = mean_and_scale(&values);
        values.iter_mut().for_each(|value| *value = (*value - mean) / scale);
        let (order, total) = (argsort(&values), values.iter().sum::<f64>());
        let (mut distances, mut below) = (vec![0.0; values.len()], 0.0);
        for (rank, &row) in order.iter().enumerate() {
            let value = values[row as usize];
            distances[row as usize] = (2.0 * rank as f64 - values.len() as f64) * value + total - 2.0 * below;
            below += value;
        }
        Self { values, order, distances }
    }

    /// The squared distance covariance. A Fenwick tree over the other's ranks sums 1, x, y and xy of earlier rows.
    fn covariance(&self, other: &Self) -> f64 {
        let rows = self.values.len();
        let mut ranks = vec![0; rows];
        other.order.iter().enumerate().for_each(|(rank, &row)| ranks[row as usize] = rank + 1);
        let (mut tree, mut earlier, mut products) = (vec![[0.0; 4]; rows + 1], [0.0; 4], 0.0);
        for row in self.order.iter().map(|&row| row as usize) {
            let (x, y) = (self.values[row], other.values[row]);
            let (mut signed, mut node) = (earlier.map(|sum: f64| -sum), ranks[row]);
            while node > 0 {
                add_scaled(&mut signed, 2.0, &tree[node]);
                node &= node - 1;
            }
            products += 2.0 * dot(&signed, &[x * y, -y, -x, 1.0]);
            let terms = [1.0, x, y, x * y];
            add_scaled(&mut earlier, 1.0, &terms);
            node = ranks[row];
            while node <= rows {
                add_scaled(&mut tree[node], 1.0, &terms);
                node += 1 << node.trailing_zeros();
            }
        }
        let (count, totals) = (rows as f64, [self, other].map(|variable| variable.distances.iter().sum::<f64>()));
        let centred = products - (2.0 * dot(&self.distances, &other.distances) - totals[0] * totals[1] / count) / count;
        centred.max(0.0) / (count * count)
    }
}

/// The distance correlation of each column with `y`; 0 for a constant.
pub fn distance_correlations(x: Matrix, y: &[f64]) -> Result<Vec<f64>> {
    ensure_length("y", y.len(), x.rows())?;
    let target = Variable::new(y.to_vec());
    let spread = target.covariance(&target);
    let correlation = |column: usize| {
        let variable = Variable::new(x.column(column).collect());
        let scale = (spread * variable.covariance(&variable)).sqrt();
        if scale > 0.0 { (variable.covariance(&target) / scale).sqrt().min(1.0) } else { 0.0 }
    };
    Ok((0..x.columns()).map(correlation).collect())
}
