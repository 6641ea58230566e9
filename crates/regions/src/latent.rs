//! Balls in a latent space. Its outputs come in blocks, and a point's norm is the largest of the blocks' norms.

use crate::Metric;
use leeway_numerics::random::stream;
use leeway_numerics::simd::dot;
use leeway_numerics::{Matrix, Result, ensure};

pub fn norms(points: Matrix, block: usize) -> Vec<f64> {
    let norm = |point: &[f64]| point.chunks(block.max(1)).map(|part| dot(part, part)).fold(0.0, f64::max).sqrt();
    points.iter_rows().map(norm).collect()
}

/// `count` uniform points of the ball of radius 1, and its log volume.
pub fn unit_ball(count: usize, outputs: usize, block: usize, seed: u32) -> Result<(Vec<f64>, f64)> {
    ensure!(outputs > 0 && block > 0, "A ball needs at least one output.");
    let ones = vec![1.0; outputs];
    let metrics = ones.chunks(block).map(|unit| Metric::new(unit, 2.0)).collect::<Result<Vec<_>>>()?;
    let (mut points, mut random) = (vec![0.0; count * outputs], stream(seed, 0));
    for point in points.chunks_exact_mut(outputs) {
        point.chunks_mut(block).zip(&metrics).for_each(|(part, metric)| metric.draw(&mut random, part));
    }
    Ok((points, metrics.iter().map(Metric::log_ball_volume).sum()))
}
