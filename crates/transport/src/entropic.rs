//! The entropic conjugate: the maximum is softened to a log-mean-exp over draws from the reference.

use crate::potential::Potential;
use leeway_numerics::Matrix;
use leeway_numerics::simd::dot;
use leeway_numerics::special::softmax;
use serde::{Deserialize, Serialize};

/// Draws whose weight is provably below `exp(-NEGLIGIBLE)` of the largest are never evaluated.
const NEGLIGIBLE: f64 = 20.0;

#[derive(Debug, Clone, Copy, Serialize, Deserialize)]
pub struct Entropic {
    pub epsilon: f64,
    pub draws: usize,
}

pub struct Softened {
    pub value: f64,
    /// The draws that matter, and their weights, which sum to 1.
    pub draws: Vec<usize>,
    pub weights: Vec<f64>,
}

impl Entropic {
    /// By convexity, the tangent at each evaluated draw bounds the gain of all the others. Evaluating the most
    /// promising draw in turn rules out all but a few when `epsilon` is small.
    pub fn conjugate(self, potential: &mut Potential, target: &[f64], draws: Matrix) -> Softened {
        let mut open: Vec<(usize, f64)> = (0..draws.rows()).map(|draw| (draw, f64::INFINITY)).collect();
        let (mut seen, mut gains, mut best, mut next) = (Vec::new(), Vec::new(), f64::NEG_INFINITY, 0);
        while !open.is_empty() {
            let draw = open.swap_remove(next).0;
            let point = draws.row(draw);
            let gain = dot(point, target) - potential.evaluate(point);
            best = best.max(gain);
            seen.push(draw);
            gains.push(gain / self.epsilon);
            open.retain_mut(|(other, bound)| {
                let terms = draws.row(*other).iter().zip(point).zip(target.iter().zip(&potential.gradient));
                let rise = terms.map(|((to, from), (target, slope))| {
                    (to - from) * (target - slope - 0.5 * potential.curvature * (to - from))
                });
                *bound = bound.min(gain + rise.sum::<f64>());
                *bound > best - NEGLIGIBLE * self.epsilon
            });
            next = (0..open.len()).max_by(|&a, &b| open[a].1.total_cmp(&open[b].1)).unwrap_or(0);
        }
        let value = self.epsilon * (softmax(&mut gains) - (draws.rows() as f64).ln());
        Softened { value, draws: seen, weights: gains }
    }
}
