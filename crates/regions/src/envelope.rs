//! The rectangular envelope score of a distribution that is known only through draws.
//!
//! The density is replaced by the upper hull of Gaussian bumps, one at each draw and as high as a kernel estimate
//! there. Its profile along an output is the hull of the same bumps in one dimension, so each side of a region is
//! a union of intervals.

use crate::Clouds;
use leeway_numerics::Result;
use leeway_numerics::simd::squared_distance;
use leeway_numerics::special::LN_SQRT_TAU;

/// Scott's rule is for one mode, and would merge several.
const SHARE_OF_SCOTTS_BANDWIDTH: f64 = 0.5;

/// The bumps of a batch.
pub struct Bumps {
    /// The negative log height of each draw's bump.
    pub depths: Vec<f64>,
    /// The standard deviation of each row's bumps in each output.
    pub widths: Vec<f64>,
}

pub fn bumps(draws: Clouds) -> Bumps {
    let (count, outputs) = (draws.count() as f64, draws.outputs);
    let factor = SHARE_OF_SCOTTS_BANDWIDTH * count.powf(-1.0 / (outputs as f64 + 4.0));
    let mut bumps = Bumps { depths: Vec::new(), widths: Vec::new() };
    for points in (0..draws.rows()).map(|row| draws.row(row)) {
        let width = |output: usize| {
            let values = || points.iter().skip(output).step_by(outputs);
            let mean = values().sum::<f64>() / count;
            let deviation = (values().map(|value| (value - mean).powi(2)).sum::<f64>() / count).sqrt();
            (factor * deviation).max(1e-12 * mean.abs()).max(1e-100)
        };
        let widths: Vec<f64> = (0..outputs).map(width).collect();
        let scaled: Vec<f64> = points.iter().zip(widths.iter().cycle()).map(|(value, width)| value / width).collect();
        let constant = count.ln() + widths.iter().map(|width| width.ln() + LN_SQRT_TAU).sum::<f64>();
        bumps.depths.extend(scaled.chunks_exact(outputs).map(|point| {
            let kernels = scaled.chunks_exact(outputs).map(|other| squared_distance(point, other));
            constant - kernels.filter(|&squared| squared < 40.0).map(|squared| (-0.5 * squared).exp()).sum::<f64>().ln()
        }));
        bumps.widths.extend(widths);
    }
    bumps
}

/// For each point, the negative log of the lowest of its outputs' profiles.
pub fn scores(draws: Clouds, bumps: &Bumps, points: Clouds) -> Result<Vec<f64>> {
    draws.ensure_beside(points)?;
    let (depths, outputs) = (draws.per_point("depths", &bumps.depths)?, draws.outputs);
    let mut scores = Vec::with_capacity(points.rows() * points.count());
    for (row, (depths, widths)) in depths.iter_rows().zip(bumps.widths.chunks_exact(outputs)).enumerate() {
        let profile = |(output, value): (usize, &f64)| {
            let centers = draws.row(row).iter().skip(output).step_by(outputs);
            let below = |(center, depth): (&f64, &f64)| depth + 0.5 * ((value - center) / widths[output]).powi(2);
            centers.zip(depths).map(below).fold(f64::INFINITY, f64::min)
        };
        let score = |point: &[f64]| point.iter().enumerate().map(profile).fold(f64::NEG_INFINITY, f64::max);
        scores.extend(points.row(row).chunks_exact(outputs).map(score));
    }
    Ok(scores)
}
