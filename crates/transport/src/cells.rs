//! Ranks by optimal assignment (Thurin, Nadjahi and Boyer, "Optimal Transport-based Conformal Prediction").
//!
//! Stored points are paired with points of the unit ball, and any other point takes the radius of its nearest stored
//! one. Outer cells are unbounded, so they are cut off at a box around the stored points: beyond it the score is
//! above 1, and grows with the box that would be needed. Within a cell, the distance to its point breaks ties.

use crate::assignment::assign;
use leeway_neighbors::{Algorithm, Index};
use leeway_numerics::dense::mean_and_scale;
use leeway_numerics::random::{normal, stream, uniform};
use leeway_numerics::simd::dot;
use leeway_numerics::special::{LN_SQRT_TAU, log_sum_exp, normal_quantile};
use leeway_numerics::{Matrix, Result, ensure_length};

/// The box is this many times as wide as the range of the stored points.
const MARGIN: f64 = 1.5;

/// Evenly spaced radii up to 1, in directions spread by the additive recurrence of Roberts.
fn reference_points(count: usize, outputs: usize) -> Vec<f64> {
    let ratio = (0..64).fold(2.0_f64, |ratio, _| (1.0 + ratio).powf(1.0 / (outputs + 1) as f64));
    let point = |index: usize| {
        let share = |k: usize| (0.5 + index as f64 / ratio.powi(k as i32)).fract().max(1e-12);
        let direction: Vec<f64> = (1..=outputs).map(|k| normal_quantile(share(k))).collect();
        let factor = index as f64 / count as f64 / dot(&direction, &direction).sqrt();
        direction.into_iter().map(move |value| factor * value)
    };
    (1..=count).flat_map(point).collect()
}

/// For clouds of `count` points each, the radius of the reference point that each point is paired with.
pub fn radii(points: Matrix, count: usize) -> Result<Vec<f64>> {
    let (outputs, mut radii) = (points.columns(), vec![0.0; points.rows()]);
    let clouds = Matrix::new(points.data(), count * outputs)?;
    let reference = reference_points(count, outputs);
    for (cloud, radii) in clouds.iter_rows().zip(radii.chunks_mut(count)) {
        for (rank, point) in assign(Matrix::new(cloud, outputs)?, Matrix::new(&reference, outputs)?)?.iter().enumerate()
        {
            radii[*point] = (rank + 1) as f64 / count as f64;
        }
    }
    Ok(radii)
}

/// One cloud with its radii.
pub struct Cells<'a> {
    points: Matrix<'a>,
    radii: &'a [f64],
    /// The middle and half width of the box, for each output.
    frame: Vec<(f64, f64)>,
}

impl<'a> Cells<'a> {
    pub fn new(points: Matrix<'a>, radii: &'a [f64]) -> Result<Self> {
        ensure_length("radii", radii.len(), points.rows())?;
        let side = |k: usize| {
            let (low, high) = points.column(k).fold((f64::MAX, f64::MIN), |(low, high), x| (low.min(x), high.max(x)));
            (0.5 * (low + high), (0.5 * MARGIN * (high - low)).max(1e-9))
        };
        Ok(Self { points, radii, frame: (0..points.columns()).map(side).collect() })
    }

    /// The factor by which the box must grow to reach the point.
    fn reach(&self, point: &[f64]) -> f64 {
        point.iter().zip(&self.frame).map(|(value, (middle, half))| (value - middle).abs() / half).fold(0.0, f64::max)
    }

    pub fn scores(&self, queries: Matrix) -> Result<Vec<f64>> {
        let near: Vec<f64> = queries.data().iter().map(|value| value.clamp(-1e150, 1e150)).collect();
        let index = Index::new(self.points, Algorithm::Auto)?;
        let nearest = index.search(Matrix::new(&near, queries.columns())?, 1)?;
        let score = |((query, index), distance): ((&[f64], u32), f64)| {
            let radius = self.radii[index as usize] - 1.0 / (self.radii.len() as f64 * (1.0 + distance));
            Some(self.reach(query)).filter(|&reach| reach > 1.0).unwrap_or(radius)
        };
        Ok(queries.iter_rows().zip(nearest.indices).zip(nearest.distances).map(score).collect())
    }

    /// The lower and upper end, for each output, of a box that holds all points scoring at most `threshold`.
    fn bounds(&self, threshold: f64) -> impl Iterator<Item = [f64; 2]> {
        self.frame.iter().map(move |(middle, half)| [-half, *half].map(|side| middle + side * threshold.max(1.0)))
    }

    /// Points and log weights whose mean weight estimates the volume that scores at most `threshold`. Half come from
    /// a normal law fitted to the cloud, and half from the box, which keeps every weight bounded.
    pub fn draw(&self, threshold: f64, count: usize, seed: u32) -> Result<(Vec<f64>, Vec<f64>)> {
        let (outputs, mut random) = (self.points.columns(), stream(seed, 0));
        let bounds: Vec<[f64; 2]> = self.bounds(threshold).collect();
        let laws: Vec<_> = (0..outputs).map(|k| mean_and_scale(&self.points.column(k).collect::<Vec<_>>())).collect();
        let mut draws = Vec::with_capacity(count * outputs);
        for _ in 0..count {
            if uniform(&mut random) < 0.5 {
                draws.extend(laws.iter().map(|(mean, scale)| mean + scale * normal(&mut random)));
            } else {
                draws.extend(bounds.iter().map(|[low, high]| low + (high - low) * uniform(&mut random)));
            }
        }
        let log_flat: f64 = bounds.iter().map(|[low, high]| -(high - low).ln()).sum();
        let log_constant: f64 = laws.iter().map(|(_, scale)| scale.ln() + LN_SQRT_TAU).sum();
        let weight = |(point, score): (&[f64], f64)| {
            let square: f64 = point.iter().zip(&laws).map(|(x, (mean, scale))| ((x - mean) / scale).powi(2)).sum();
            let log_density = log_sum_exp(&[log_flat, -0.5 * square - log_constant]) - std::f64::consts::LN_2;
            if score <= threshold { -log_density } else { f64::NEG_INFINITY }
        };
        let weights = draws.chunks(outputs).zip(self.scores(Matrix::new(&draws, outputs)?)?).map(weight).collect();
        Ok((draws, weights))
    }
}
