//! Starting values: from the labels if there are any, else from the prior or from k-means.

use crate::data::{Data, subtract};
use crate::expectation::Supervision;
use crate::mixture::{Component, Constraints, Moments};
use leeway_neighbors::k_means;
use leeway_numerics::random::{RngExt, index_below, stream, uniform};
use leeway_numerics::{Matrix, Progress, Result};
use nalgebra::{DMatrix, DVector};

/// Start number `restart`. `variances` holds each column's positive variance.
pub(crate) fn start(
    data: &Data,
    known: Supervision,
    constraints: &Constraints,
    variances: &DVector<f64>,
    (count, seed, restart): (usize, u32, usize),
) -> Result<Vec<Component>> {
    let (columns, mut random) = (data.columns, stream(seed, restart as u64));
    // A label says as much as its possibility exceeds the row's least. Later starts reweight the rows at random.
    let mut shares = vec![0.0; data.rows() * count];
    for (shares, degrees) in shares.chunks_exact_mut(count).zip(known.possibilities.chunks_exact(count)) {
        let (least, total) = (degrees.iter().copied().fold(1.0, f64::min), degrees.iter().sum::<f64>());
        let weight = if restart == 0 { 1.0 } else { (1.0 - uniform(&mut random)).ln().powi(2) };
        shares.iter_mut().zip(degrees).for_each(|(share, degree)| *share = weight * (degree - least) / total);
    }
    if shares.iter().all(|&share| share == 0.0) && (constraints.priors.is_empty() || restart > 0) {
        let scaled: Vec<f64> = data.centres.iter().zip(variances.iter().cycle()).map(|(x, v)| x / v.sqrt()).collect();
        let settings = k_means::Settings { clusters: count, restarts: 1, iterations: 10, seed: random.random() };
        let weights = (!known.weights.is_empty()).then_some(known.weights);
        let clustering = k_means::fit(Matrix::new(&scaled, columns)?, weights, &settings, &mut Progress::silent())?;
        clustering.assignments.iter().enumerate().for_each(|(row, &k)| shares[row * count + k as usize] = 1.0);
    }
    let mut offset = vec![0.0; columns];
    let component = |k: usize| {
        let members =
            || (0..data.rows()).map(|row| (row, known.weight(row) * shares[row * count + k])).filter(|m| m.1 > 0.0);
        let anchor = match (members().next(), constraints.priors.get(k)) {
            (Some((row, _)), _) => data.centre(row),
            (None, Some(prior)) => &prior.mean,
            (None, None) => data.centre(index_below(&mut random, data.rows())),
        };
        let mut moments = Moments::new(columns);
        for (row, weight) in members() {
            subtract(&mut offset, data.centre(row), anchor);
            moments.add(weight, &offset);
        }
        let shift = &moments.first / moments.mass.max(f64::MIN_POSITIVE);
        let mass = moments.mass;
        moments.add(-mass, shift.as_slice());
        moments.second.fill_upper_triangle_with_lower_triangle();
        // One row's worth of the overall variance keeps a small group's covariance regular.
        let covariance = (moments.second + DMatrix::from_diagonal(variances)) / (mass + 1.0);
        Component { weight: 1.0 / count as f64, mean: DVector::from_column_slice(anchor) + shift, covariance }
    };
    let mut components: Vec<Component> = (0..count).map(component).collect();
    constraints.impose_shape(&mut components, &vec![1.0; count]);
    Ok(components)
}
