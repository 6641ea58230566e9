//! Lloyd's algorithm from the seeding of Arthur and Vassilvitskii, "k-means++: the advantages of careful seeding".

use crate::{Algorithm, Index, index::ensure_measurable};
use leeway_numerics::random::{Random, stream, uniform};
use leeway_numerics::{Matrix, Progress, Result, ensure, ensure_length, simd};
use serde::Deserialize;

#[derive(Deserialize)]
pub struct Settings {
    pub clusters: usize,
    pub restarts: usize,
    pub iterations: usize,
    pub seed: u32,
}

pub struct Clustering {
    /// Row-major; fewer than were asked for if there are fewer distinct points.
    pub centers: Vec<f64>,
    /// Each point's nearest centre.
    pub assignments: Vec<u32>,
    /// The weighted sum of squared distances to the nearest centre.
    pub inertia: f64,
}

/// The clustering of least inertia among the restarts.
pub fn fit(
    points: Matrix,
    weights: Option<&[f64]>,
    settings: &Settings,
    progress: &mut Progress,
) -> Result<Clustering> {
    let weights = weights.map_or_else(|| vec![1.0; points.rows()], <[f64]>::to_vec);
    ensure_length("weight", weights.len(), points.rows())?;
    ensure!(weights.iter().any(|&weight| weight > 0.0), "There are no points to cluster.");
    ensure_measurable(points)?;
    let run = |restart: usize| {
        let centers = seed_centers(points, &weights, settings.clusters, &mut stream(settings.seed, restart as u64));
        refine(points, &weights, centers, settings.iterations)
    };
    let mut best = run(0)?;
    for restart in 1..settings.restarts {
        progress.report(restart, settings.restarts)?;
        let candidate = run(restart)?;
        if candidate.inertia < best.inertia {
            best = candidate;
        }
    }
    progress.report(1, 1)?;
    Ok(best)
}

/// A position drawn in proportion to `masses`; none if they are all zero.
fn draw(masses: &[f64], random: &mut Random) -> Option<usize> {
    let mut remaining = uniform(random) * masses.iter().sum::<f64>();
    let reached = masses.iter().position(|mass| {
        remaining -= mass;
        remaining < 0.0
    });
    reached.or_else(|| masses.iter().rposition(|&mass| mass > 0.0))
}

fn seed_centers(points: Matrix, weights: &[f64], clusters: usize, random: &mut Random) -> Vec<f64> {
    let mut centers = Vec::new();
    let mut masses = weights.to_vec();
    for cluster in 0..clusters {
        let Some(chosen) = draw(&masses, random) else { break };
        centers.extend_from_slice(points.row(chosen));
        for ((mass, weight), point) in masses.iter_mut().zip(weights).zip(points.iter_rows()) {
            let fresh = weight * simd::squared_distance(point, points.row(chosen));
            *mass = if cluster == 0 { fresh } else { mass.min(fresh) };
        }
    }
    centers
}

fn refine(points: Matrix, weights: &[f64], mut centers: Vec<f64>, iterations: usize) -> Result<Clustering> {
    let columns = points.columns();
    let assign = |centers: &[f64]| Index::new(Matrix::new(centers, columns)?, Algorithm::Auto)?.search(points, 1);
    let mut nearest = assign(&centers)?;
    for _ in 0..iterations {
        let (mut sums, mut totals) = (vec![0.0; centers.len()], vec![0.0; centers.len() / columns]);
        for ((point, &cluster), &weight) in points.iter_rows().zip(&nearest.indices).zip(weights) {
            simd::add_scaled(&mut sums[cluster as usize * columns..][..columns], weight, point);
            totals[cluster as usize] += weight;
        }
        // A centre that has lost all its points stays where it is.
        for (at, center) in centers.iter_mut().enumerate().filter(|(at, _)| totals[at / columns] > 0.0) {
            *center = sums[at] / totals[at / columns];
        }
        let previous = std::mem::replace(&mut nearest, assign(&centers)?);
        if previous.indices == nearest.indices {
            break;
        }
    }
    let inertia = nearest.distances.iter().zip(weights).map(|(distance, weight)| weight * distance * distance).sum();
    Ok(Clustering { centers, assignments: nearest.indices, inertia })
}
