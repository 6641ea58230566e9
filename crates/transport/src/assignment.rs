//! The pairing of two equally large samples with the least total squared distance.
//!
//! Bertsekas's auction finds nearly right prices quickly, and the shortest augmenting paths of Jonker and Volgenant
//! then make the answer exact. Costs are computed when needed, so memory is linear.

use leeway_numerics::simd::{add_scaled, squared_distance, wide::f64x4};
use leeway_numerics::{Error, Matrix, Result, ensure, ensure_length};

const MOST_POINTS: usize = 10_000;
const FREE: usize = usize::MAX;

/// The points centred and scaled to a mean square of 1, which does not change the best pairing.
fn normalised(points: Matrix) -> Result<Vec<f64>> {
    ensure!(points.data().iter().all(|value| value.abs() < 1e150), "A value is too large to pair. Rescale it.");
    let count = points.rows() as f64;
    let means: Vec<f64> = (0..points.columns()).map(|k| points.column(k).sum::<f64>() / count).collect();
    let spread = points.iter_rows().map(|row| squared_distance(row, &means) / count).sum::<f64>().sqrt().max(1e-150);
    Ok(points.data().iter().zip(means.iter().cycle()).map(|(value, mean)| (value - mean) / spread).collect())
}

/// The place of the first lowest cost, that cost, and the next lowest.
fn two_lowest(costs: &[f64]) -> (usize, f64, f64) {
    let (mut best, mut lowest, mut second) = (0, f64::INFINITY, f64::INFINITY);
    for (index, run) in costs.chunks(8).enumerate() {
        // Few runs hold a new record, and the others are passed over at once.
        let least = |&[a, b, c, d, e, f, g, h]: &[f64; 8]| {
            f64x4::from_array([a, b, c, d]).fast_min(f64x4::from_array([e, f, g, h]))
        };
        if run.first_chunk().is_some_and(|run| least(run).simd_lt(f64x4::splat(second)).none()) {
            continue;
        }
        for (target, &cost) in (8 * index..).zip(run) {
            if cost < second {
                (best, lowest, second) = if cost < lowest { (target, cost, lowest) } else { (best, lowest, cost) };
            }
        }
    }
    (best, lowest, second)
}

struct Market<'a> {
    sources: Matrix<'a>,
    /// One row for each coordinate.
    targets: Vec<f64>,
    prices: Vec<f64>,
    costs: Vec<f64>,
}

impl Market<'_> {
    /// Sets what each target costs this source, price included. Squared norms are the same in every pairing.
    fn quote(&mut self, source: usize) {
        self.costs.copy_from_slice(&self.prices);
        for (value, targets) in self.sources.row(source).iter().zip(self.targets.chunks_exact(self.prices.len())) {
            add_scaled(&mut self.costs, -value, targets);
        }
    }

    /// Raises prices until every source has a target within `slack` of its cheapest, or bidding drags on.
    fn auction(&mut self, slack: f64) {
        let count = self.prices.len();
        let (mut owners, mut waiting) = (vec![FREE; count], (0..count).collect::<Vec<_>>());
        for _ in 0..100 * count {
            let Some(source) = waiting.pop() else { return };
            self.quote(source);
            let (best, lowest, second) = two_lowest(&self.costs);
            self.prices[best] += second - lowest + slack;
            waiting.extend(Some(std::mem::replace(&mut owners[best], source)).filter(|&owner| owner != FREE));
        }
    }

    /// Gives `source` a target along the cheapest chain of swaps, keeping every owner at its cheapest target.
    fn augment(&mut self, source: usize, owners: &mut [usize]) {
        self.quote(source);
        let (mut distances, mut before) = (self.costs.clone(), vec![FREE; owners.len()]);
        let mut settled = Vec::new();
        let (mut target, length) = loop {
            let (mut nearest, mut length) = (0, f64::INFINITY);
            for (target, &distance) in distances.iter().enumerate() {
                if distance <= length && (distance < length || owners[target] == FREE) {
                    (nearest, length) = (target, distance);
                }
            }
            if owners[nearest] == FREE {
                break (nearest, length);
            }
            settled.push((nearest, length));
            // NaN loses every comparison, so a settled target is neither chosen nor relaxed again.
            distances[nearest] = f64::NAN;
            self.quote(owners[nearest]);
            let base = length - self.costs[nearest];
            for ((distance, before), cost) in distances.iter_mut().zip(&mut before).zip(&self.costs) {
                if base + cost < *distance {
                    (*distance, *before) = (base + cost, nearest);
                }
            }
        };
        settled.iter().for_each(|&(target, distance)| self.prices[target] += length - distance);
        while before[target] != FREE {
            (owners[target], target) = (owners[before[target]], before[target]);
        }
        owners[target] = source;
    }
}

/// For each target, the source that is paired with it.
pub fn assign(sources: Matrix, targets: Matrix) -> Result<Vec<usize>> {
    let (count, columns) = (sources.rows(), sources.columns());
    ensure_length("The second sample", targets.data().len(), count * columns)?;
    if count > MOST_POINTS {
        return Err(Error::TooLarge(format!("Pairing {count} points would take too long. Use at most {MOST_POINTS}.")));
    }
    if count < 2 {
        return Ok(vec![0; count]);
    }
    let (sources, targets) = (normalised(sources)?, normalised(targets)?);
    let mut market = Market {
        sources: Matrix::new(&sources, columns)?,
        targets: (0..columns).flat_map(|k| targets[k..].iter().step_by(columns).copied()).collect(),
        prices: vec![0.0; count],
        costs: vec![0.0; count],
    };
    let slacks = std::iter::successors(Some(0.2), |slack| Some(slack / 5.0));
    slacks.take_while(|slack| slack * count as f64 > 0.05).for_each(|slack| market.auction(slack));
    let mut owners = vec![FREE; count];
    (0..count).for_each(|source| market.augment(source, &mut owners));
    Ok(owners)
}
