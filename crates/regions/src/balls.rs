//! Scores that are distances to a row's own centers, and ways to choose and order those centers.

use crate::{Clouds, Metric};
use leeway_numerics::Result;
use leeway_numerics::order::argsort;
use leeway_numerics::simd::wide::f64x2;

/// How many pairs of points are measured against each center at once.
const PAIRS: usize = 4;

/// The Euclidean distance from each point to its nearest center. `lanes` has one entry for each output.
fn nearest_euclidean(centers: &[f64], points: &[f64], lanes: &mut [[f64x2; PAIRS]], distances: &mut Vec<f64>) {
    let outputs = lanes.len();
    for group in points.chunks(2 * PAIRS * outputs) {
        let count = group.len() / outputs;
        for (output, lane) in lanes.iter_mut().enumerate() {
            let at = |point: usize| group[point.min(count - 1) * outputs + output];
            *lane = std::array::from_fn(|pair| f64x2::from_array([at(2 * pair), at(2 * pair + 1)]));
        }
        // With a constant length the loop over outputs unrolls, and the points stay in registers.
        let least = match *lanes {
            [a] => least_squares(centers, &[a]),
            [a, b] => least_squares(centers, &[a, b]),
            _ => least_squares(centers, lanes),
        };
        distances.extend(least.iter().flat_map(|pair| pair.sqrt().to_array()).take(count));
    }
}

#[inline(always)]
fn least_squares(centers: &[f64], lanes: &[[f64x2; PAIRS]]) -> [f64x2; PAIRS] {
    let mut least = [f64x2::splat(f64::INFINITY); PAIRS];
    for center in centers.chunks_exact(lanes.len()) {
        let square = |output: usize, pair: usize| {
            let gap = lanes[output][pair] - f64x2::splat(center[output]);
            gap * gap
        };
        let mut sums: [f64x2; PAIRS] = std::array::from_fn(|pair| square(0, pair));
        for output in 1..lanes.len() {
            sums = std::array::from_fn(|pair| sums[pair] + square(output, pair));
        }
        least = std::array::from_fn(|pair| least[pair].fast_min(sums[pair]));
    }
    least
}

/// For each point, the distance to the nearest of its row's centers.
///
/// With `radii`, one for each center, distances are in multiples of them, and a center whose radius is not
/// positive is left out.
pub fn nearest(centers: Clouds, points: Clouds, radii: Option<&[f64]>, metric: Metric) -> Result<Vec<f64>> {
    centers.ensure_beside(points)?;
    let radii = radii.map(|radii| centers.per_point("radii", radii)).transpose()?;
    let outputs = centers.outputs;
    let mut distances = Vec::with_capacity(points.rows() * points.count());
    let (mut own, mut queries, mut lanes) = (Vec::new(), Vec::new(), vec![[f64x2::ZERO; PAIRS]; outputs]);
    for row in 0..centers.rows() {
        metric.rescale(centers.row(row), &mut own);
        metric.rescale(points.row(row), &mut queries);
        if radii.is_none() && metric.norm == 2.0 {
            nearest_euclidean(&own, &queries, &mut lanes, &mut distances);
            continue;
        }
        let radius = |center: usize| radii.map_or(1.0, |radii| radii.row(row)[center]);
        distances.extend(queries.chunks_exact(outputs).map(|point| {
            let balls = own.chunks_exact(outputs).enumerate().filter(|&(index, _)| radius(index) > 0.0);
            balls.map(|(index, center)| metric.distance(point, center) / radius(index)).fold(f64::INFINITY, f64::min)
        }));
    }
    Ok(distances)
}

/// Calls `visit` for each point with its distances to all of its row's `others`.
fn each_distances(points: Clouds, others: Clouds, metric: Metric, mut visit: impl FnMut(&mut [f64])) -> Result<()> {
    points.ensure_beside(others)?;
    let (mut own, mut theirs, mut distances) = (Vec::new(), Vec::new(), Vec::new());
    for row in 0..points.rows() {
        metric.rescale(points.row(row), &mut own);
        metric.rescale(others.row(row), &mut theirs);
        for point in own.chunks_exact(points.outputs) {
            distances.clear();
            distances.extend(theirs.chunks_exact(points.outputs).map(|other| metric.distance(point, other)));
            visit(&mut distances);
        }
    }
    Ok(())
}

/// The distance from each point to each of its row's centers.
pub fn all_distances(points: Clouds, centers: Clouds, metric: Metric) -> Result<Vec<f64>> {
    let mut all = Vec::new();
    each_distances(points, centers, metric, |distances| all.extend_from_slice(distances))?;
    Ok(all)
}

/// Each point's mean distance to the nearest third of its row's `reference` points.
pub fn isolation(points: Clouds, reference: Clouds, metric: Metric) -> Result<Vec<f64>> {
    let neighbors = reference.count().div_ceil(3);
    let mut means = Vec::with_capacity(points.rows() * points.count());
    each_distances(points, reference, metric, |distances| {
        distances.select_nth_unstable_by(neighbors - 1, f64::total_cmp);
        means.push(distances[..neighbors].iter().sum::<f64>() / neighbors as f64);
    })?;
    Ok(means)
}

/// Each row's `keep` points with the lowest keys, lowest first. Ties go to the earlier point.
pub fn keep_lowest(points: Clouds, keys: &[f64], keep: usize) -> Result<Vec<f64>> {
    let mut kept = Vec::new();
    for (row, keys) in points.per_point("keys", keys)?.iter_rows().enumerate() {
        for index in argsort(keys).into_iter().take(keep) {
            kept.extend_from_slice(&points.row(row)[index as usize * points.outputs..][..points.outputs]);
        }
    }
    Ok(kept)
}
