//! Least squares under the constraint that the fit never falls.

use leeway_numerics::order::argsort;
use leeway_numerics::{Result, ensure, ensure_length};

/// Neighboring points that share one fitted value, their weighted mean.
#[derive(Debug, Clone, Copy)]
pub struct Block {
    pub first: f64,
    pub last: f64,
    pub total: f64,
    pub weight: f64,
}

impl Block {
    pub fn mean(&self) -> f64 {
        self.total / self.weight
    }

    fn joined(self, next: Self) -> Self {
        Self { first: self.first, last: next.last, total: self.total + next.total, weight: self.weight + next.weight }
    }
}

/// One block for each distinct `x`, ascending. Rows without weight are left out.
pub fn pool_ties(x: &[f64], y: &[f64], weights: Option<&[f64]>) -> Result<Vec<Block>> {
    ensure_length("y", y.len(), x.len())?;
    ensure_length("weight", weights.map_or(x.len(), <[f64]>::len), x.len())?;
    let mut blocks: Vec<Block> = Vec::with_capacity(x.len());
    for row in argsort(x).into_iter().map(|row| row as usize) {
        let weight = weights.map_or(1.0, |weights| weights[row]);
        let block = Block { first: x[row], last: x[row], total: weight * y[row], weight };
        match blocks.last_mut() {
            Some(last) if last.last == block.first => *last = last.joined(block),
            _ if weight > 0.0 => blocks.push(block),
            _ => {}
        }
    }
    ensure!(!blocks.is_empty(), "Isotonic regression needs a row with a positive weight.");
    Ok(blocks)
}

/// Joins ascending blocks until their means rise, in linear time.
pub fn pool_adjacent_violators(blocks: impl IntoIterator<Item = Block>) -> Vec<Block> {
    let mut pooled: Vec<Block> = Vec::new();
    for mut block in blocks {
        while let Some(previous) = pooled.pop_if(|previous| previous.mean() >= block.mean()) {
            block = previous.joined(block);
        }
        pooled.push(block);
    }
    pooled
}

/// The knots and values of the fitted function, for [`interpolate`].
pub fn fit(x: &[f64], y: &[f64], weights: Option<&[f64]>) -> Result<(Vec<f64>, Vec<f64>)> {
    let blocks = pool_adjacent_violators(pool_ties(x, y, weights)?);
    Ok(blocks.iter().flat_map(|block| [(block.first, block.mean()), (block.last, block.mean())]).unzip())
}

/// The function that is linear between the ascending `knots`, of which there is at least one, and flat outside.
pub fn interpolate(knots: &[f64], values: &[f64], x: f64) -> f64 {
    match knots.partition_point(|&knot| knot < x) {
        0 => values[0],
        all if all == knots.len() => values[all - 1],
        i => values[i] - (values[i] - values[i - 1]) * (knots[i] - x) / (knots[i] - knots[i - 1]),
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use leeway_numerics::random::{index_below, stream, uniform};

    #[test]
    fn matches_the_max_min_formula_with_ties_and_weights() {
        for seed in 0..30 {
            let mut random = stream(seed, 0);
            let x: Vec<f64> = (0..15).map(|_| index_below(&mut random, 8) as f64).collect();
            let [y, weights] = [(); 2].map(|()| (0..15).map(|_| uniform(&mut random)).collect::<Vec<f64>>());
            let mean = |low: f64, high: f64| {
                let inside = || (0..15).filter(|&i| (low..=high).contains(&x[i]));
                inside().map(|i| weights[i] * y[i]).sum::<f64>() / inside().map(|i| weights[i]).sum::<f64>()
            };
            let (knots, values) = fit(&x, &y, Some(&weights)).unwrap();
            for &at in &x {
                let least =
                    |&low: &f64| x.iter().filter(|&&high| high >= at).map(|&high| mean(low, high)).fold(1.0, f64::min);
                let expected = x.iter().filter(|&&low| low <= at).map(least).fold(0.0, f64::max);
                assert!((interpolate(&knots, &values, at) - expected).abs() < 1e-12);
            }
        }
    }
}
