//! The law that ranks follow, and the map between it and the standard normal law.
//!
//! An outcome beyond the image of a bounded support has its rank on the boundary. How far beyond it lies, its
//! `excess`, is added to the normal image, which keeps the whole map invertible.

use leeway_numerics::simd::{add_scaled, dot};
use leeway_numerics::special::{LN_SQRT_TAU, ln_gamma, normal_cdf, normal_quantile};
use serde::{Deserialize, Serialize};
use statrs::function::gamma::checked_gamma_lr;

/// The boundary of a bounded support stands for normal points that leave this much probability outside.
const TAIL: f64 = 1e-9;

#[derive(Debug, Clone, Copy, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "lowercase")]
pub enum Reference {
    Normal,
    /// Uniform within radius 1.
    Ball,
    /// Uniform from -1 to 1 in each output.
    Cube,
}

fn chi_cdf(radius: f64, outputs: usize) -> f64 {
    checked_gamma_lr(0.5 * outputs as f64, 0.5 * radius * radius).unwrap_or(f64::from(radius > 1.0))
}

/// The radius within which a standard normal point lies with the given probability.
pub fn chi_quantile(probability: f64, outputs: usize) -> f64 {
    let halve = |(low, high): (f64, f64), _| {
        let middle = 0.5 * (low + high);
        if chi_cdf(middle, outputs) < probability { (middle, high) } else { (low, middle) }
    };
    (0..50).fold((0.0, (outputs as f64).sqrt() + 10.0), halve).1
}

fn set_norm(point: &mut [f64], new: impl FnOnce(f64) -> f64) {
    let norm = dot(point, point).sqrt();
    if norm > 0.0 {
        let factor = new(norm) / norm;
        point.iter_mut().for_each(|value| *value *= factor);
    }
}

impl Reference {
    pub fn project(self, point: &mut [f64]) {
        match self {
            Self::Normal => {}
            Self::Ball => set_norm(point, |norm| norm.min(1.0)),
            Self::Cube => point.iter_mut().for_each(|value| *value = value.clamp(-1.0, 1.0)),
        }
    }

    /// Negative infinity on the boundary.
    pub fn log_density(self, rank: &[f64]) -> f64 {
        let (outputs, square, edge) = (rank.len() as f64, dot(rank, rank), 1.0 - 1e-12);
        match self {
            Self::Normal => -0.5 * square - outputs * LN_SQRT_TAU,
            Self::Ball if square < edge => ln_gamma(0.5 * outputs + 1.0) - 0.5 * outputs * std::f64::consts::PI.ln(),
            Self::Cube if rank.iter().all(|value| value.abs() < edge) => -outputs * std::f64::consts::LN_2,
            _ => f64::NEG_INFINITY,
        }
    }

    /// Turns a rank into its standard normal image.
    pub fn normalise(self, point: &mut [f64], excess: impl Iterator<Item = f64>) {
        let outputs = point.len();
        match self {
            Self::Normal => return,
            Self::Ball => set_norm(point, |norm| chi_quantile(norm.powi(outputs as i32).min(1.0 - TAIL), outputs)),
            Self::Cube => point.iter_mut().for_each(|u| *u = normal_quantile((0.5 + 0.5 * *u).clamp(TAIL, 1.0 - TAIL))),
        }
        point.iter_mut().zip(excess).for_each(|(value, excess)| *value += excess);
    }

    /// Turns a standard normal point into a rank.
    pub fn rank(self, point: &mut [f64]) {
        let outputs = point.len();
        match self {
            Self::Normal => {}
            Self::Ball => set_norm(point, |norm| chi_cdf(norm, outputs).powf(1.0 / outputs as f64)),
            Self::Cube => point.iter_mut().for_each(|z| *z = 2.0 * normal_cdf(*z) - 1.0),
        }
    }

    /// Leaves the part of a standard normal point that lies beyond the image of the support.
    pub fn excess(self, point: &mut [f64]) {
        let outputs = point.len();
        match self {
            Self::Ball if chi_cdf(dot(point, point).sqrt(), outputs) > 1.0 - TAIL => {
                set_norm(point, |norm| norm - chi_quantile(1.0 - TAIL, outputs));
            }
            Self::Cube => {
                let edge = -normal_quantile(TAIL);
                let within: Vec<f64> = point.iter().map(|z| z.clamp(-edge, edge)).collect();
                add_scaled(point, -1.0, &within);
            }
            _ => point.fill(0.0),
        }
    }
}
