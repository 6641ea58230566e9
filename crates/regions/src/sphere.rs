//! Outcomes that are a latitude and a longitude, in degrees.
//!
//! The chord between two places rises with their great-circle distance, so a cap is a Euclidean ball around a point
//! of the unit sphere. Its area there is π times the square of its chord.

use crate::Clouds;
use crate::volume::{Volumes, log_mean};
use leeway_numerics::order::{cumulative, weighted_index};
use leeway_numerics::random::{output_key, stream, uniform};
use leeway_numerics::simd::squared_distance;
use leeway_numerics::{Result, ensure};
use std::f64::consts::{PI, TAU};

/// The directions up, north and east at a place.
fn frame(place: &[f64]) -> [[f64; 3]; 3] {
    let ((rise, run), (sine, cosine)) = (place[0].to_radians().sin_cos(), place[1].to_radians().sin_cos());
    [[run * cosine, run * sine, rise], [-rise * cosine, -rise * sine, run], [-sine, cosine, 0.0]]
}

/// Places as points of the unit sphere.
pub fn embed(places: &[f64]) -> Vec<f64> {
    places.as_chunks::<2>().0.iter().flat_map(|place| frame(place)[0]).collect()
}

/// The area of each row's union of caps in square degrees, by Karp and Luby's estimator. There is one chord for
/// each center; one that is not positive adds nothing.
pub fn areas(centers: Clouds, chords: &[f64], draws: usize, seed: u32) -> Result<Volumes> {
    ensure!(draws > 0 && centers.outputs == 2, "An area needs at least one draw, and two outputs.");
    let of_row = |(row, chords): (usize, &[f64])| {
        let squares: Vec<f64> = chords.iter().map(|chord| chord.clamp(0.0, 2.0).powi(2)).collect();
        let (places, totals) = (centers.row(row), cumulative(squares.iter().copied()));
        let total = totals[totals.len() - 1];
        if total == 0.0 {
            return (f64::NEG_INFINITY, 0.0);
        }
        let (points, mut random) = (embed(places), stream(seed, output_key(places)));
        let term = |_| {
            let chosen = weighted_index(&totals, total, uniform(&mut random)).min(totals.len() - 1);
            // By Archimedes' theorem, depth below the cap's center is uniform.
            let (depth, turn) = (0.5 * squares[chosen] * uniform(&mut random), TAU * uniform(&mut random));
            let ([up, north, east], (sine, cosine)) = (frame(&places[2 * chosen..]), turn.sin_cos());
            let across = (depth * (2.0 - depth)).sqrt();
            let point = [0, 1, 2].map(|k| (1.0 - depth) * up[k] + across * (cosine * north[k] + sine * east[k]));
            let caps = points.as_chunks::<3>().0.iter().zip(&squares);
            let holders = caps.filter(|&(center, &square)| squared_distance(center, &point) < square).count();
            -(holders.max(1) as f64).ln()
        };
        let (mean, error) = log_mean(&(0..draws).map(term).collect::<Vec<_>>());
        (mean + (PI * total).to_degrees().to_degrees().ln(), error)
    };
    Ok(centers.per_point("chords", chords)?.iter_rows().enumerate().map(of_row).unzip())
}
