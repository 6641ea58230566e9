//! The convex conjugate: the point that maximises `point . target - potential(point)`, where the gradient is `target`.

use crate::potential::Potential;
use crate::reference::Reference;
use crate::symmetric;
use leeway_numerics::simd::{add_scaled, dot, squared_distance};
use serde::{Deserialize, Serialize};

/// The steps that L-BFGS remembers.
const MEMORY: usize = 10;
const MOST_TRIALS: usize = 60;

#[derive(Debug, Clone, Copy, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "lowercase")]
pub enum Rule {
    Newton,
    Lbfgs,
}

#[derive(Debug, Clone, Copy, Serialize, Deserialize)]
pub struct Solver {
    pub rule: Rule,
    /// If its support is bounded, steps are projected gradients: other directions can stall on the boundary.
    pub domain: Reference,
    pub tolerance: f64,
    pub steps: usize,
}

/// A step, and the change in gradient along it.
type Secant = (Vec<f64>, Vec<f64>);

/// The two-loop recursion of Nocedal.
fn apply_memory(memory: &[Secant], direction: &mut [f64]) {
    let mut shares = [0.0; MEMORY];
    for ((step, change), share) in memory.iter().zip(&mut shares).rev() {
        *share = dot(step, direction) / dot(step, change);
        add_scaled(direction, -*share, change);
    }
    let scale = memory.last().map_or(1.0, |(step, change)| dot(step, change) / dot(change, change));
    direction.iter_mut().for_each(|value| *value *= scale);
    for ((step, change), share) in memory.iter().zip(shares) {
        add_scaled(direction, share - dot(change, direction) / dot(step, change), step);
    }
}

fn difference(a: &[f64], b: &[f64]) -> Vec<f64> {
    a.iter().zip(b).map(|(a, b)| a - b).collect()
}

impl Solver {
    /// Moves `point` from its start to the maximiser, and leaves `potential` evaluated there.
    /// Each solve stops by itself, so its answer does not depend on other rows.
    pub fn solve(&self, potential: &mut Potential, target: &[f64], point: &mut [f64]) {
        let is_bounded = self.domain != Reference::Normal;
        let is_newton = self.rule == Rule::Newton && !is_bounded;
        let limit = self.tolerance.powi(2) * (1.0 + if is_bounded { 0.0 } else { dot(target, target) });
        self.domain.project(point);
        let mut value = potential.evaluate(point) - dot(point, target);
        let (mut memory, mut buffer) = (Vec::<Secant>::new(), vec![0.0; 3 * point.len()]);
        let (start, rest) = buffer.split_at_mut(point.len());
        let (descent, direction) = rest.split_at_mut(point.len());
        for _ in 0..self.steps {
            start.copy_from_slice(point);
            descent.copy_from_slice(target);
            add_scaled(descent, -1.0, &potential.gradient);
            self.project_step(start, descent, 1.0, direction);
            if dot(direction, direction) <= limit {
                return;
            }
            if is_newton {
                potential.factor_hessian();
                symmetric::solve(&potential.factor, direction);
            } else if !is_bounded {
                apply_memory(&memory, direction);
            } else if let Some((step, change)) = memory.last() {
                self.project_step(start, descent, (dot(step, step) / dot(step, change)).min(1e6), direction);
            }
            // Halving finds enough decrease. L-BFGS also needs Wolfe's condition that the slope has flattened.
            let (fall, mut length, mut short, mut long) = (dot(descent, direction), 1.0, 0.0, f64::INFINITY);
            let rounding = 1e-13 * (1.0 + value.abs() + dot(start, target).abs());
            let found = (0..MOST_TRIALS).find_map(|_| {
                point.copy_from_slice(start);
                add_scaled(point, length, direction);
                let trial = potential.evaluate(point) - dot(point, target);
                let is_steep = || dot(target, direction) - dot(&potential.gradient, direction) > 0.9 * fall;
                if trial.is_nan() || trial > value - 0.1 * length * fall + rounding {
                    long = length;
                } else if !is_newton && !is_bounded && is_steep() {
                    short = length;
                } else {
                    return Some(trial);
                }
                length = if long.is_finite() { 0.5 * (short + long) } else { 2.0 * length };
                None
            });
            let Some(lower) = found.filter(|_| squared_distance(point, start) > 0.0) else {
                point.copy_from_slice(start);
                potential.evaluate(point);
                return;
            };
            value = lower;
            if !is_newton {
                let (step, mut change) = (difference(point, start), difference(&potential.gradient, target));
                add_scaled(&mut change, 1.0, descent);
                if dot(&step, &change) > 0.0 {
                    memory.drain(..usize::from(memory.len() == MEMORY));
                    memory.push((step, change));
                }
            }
        }
    }

    /// As much of `length` times `descent` from `start` as the support allows.
    fn project_step(&self, start: &[f64], descent: &[f64], length: f64, step: &mut [f64]) {
        step.iter_mut().zip(descent).for_each(|(step, descent)| *step = length * descent);
        if self.domain != Reference::Normal {
            add_scaled(step, 1.0, start);
            self.domain.project(step);
            add_scaled(step, -1.0, start);
        }
    }
}
