//! The Dirichlet-DSM of Lawrence and others, whose random set is a small simplex (section 4.2).

use crate::counts::Counts;
use crate::tree::dot;
use crate::variates::{UnitGamma, dirichlet};
use leeway_numerics::random::Random;

/// The `theta` with `theta[k] >= floors[k]`, which leaves `slack` to share out.
#[derive(Clone, Copy)]
pub struct SmallSimplex<'a> {
    pub floors: &'a [f64],
    pub slack: f64,
}

impl SmallSimplex<'_> {
    /// The largest `(numerator * theta) / (denominator * theta)`, which a corner attains.
    pub fn maximize_fraction(&self, numerator: &[f64], denominator: &[f64]) -> f64 {
        let (above, below) = (dot(numerator, self.floors), dot(denominator, self.floors));
        let corner = |(top, bottom): (&f64, &f64)| (above + self.slack * top) / (below + self.slack * bottom);
        // `max` passes over the NaN of a corner where the fraction is 0 / 0.
        numerator.iter().zip(denominator).map(corner).fold(f64::NEG_INFINITY, f64::max)
    }

    /// The largest `sum(powers * ln(theta))`, for powers that add up to 0. The slack goes to the positive powers,
    /// lifting each to `power * height` if its floor is lower.
    pub fn maximize_log_linear(&self, powers: &[f64]) -> f64 {
        let terms = || powers.iter().zip(self.floors).filter(|(power, _)| **power != 0.0);
        let mut height = f64::INFINITY;
        loop {
            let lifted = terms().filter(|&(power, &floor)| power * height > floor);
            let (mass, weight) = lifted.fold((self.slack, 0.0), |sums, term| (sums.0 + term.1, sums.1 + term.0));
            if mass / weight >= height {
                return terms().map(|(power, floor)| power * floor.max(power * height).ln()).sum();
            }
            height = mass / weight;
        }
    }
}

/// Draws the floors and the slack from Dirichlet(counts, 1).
pub struct DirichletSampler {
    laws: Vec<UnitGamma>,
    point: Vec<f64>,
}

impl DirichletSampler {
    pub fn new(counts: &Counts) -> Self {
        let shapes = [1.0].into_iter().chain(counts.values().iter().copied());
        Self { laws: UnitGamma::each(shapes), point: vec![0.0; counts.size() + 1] }
    }

    pub fn draw(&mut self, random: &mut Random) -> SmallSimplex<'_> {
        dirichlet(&self.laws, random, &mut self.point);
        SmallSimplex { floors: &self.point[1..], slack: self.point[0] }
    }
}
