//! Exponential and gamma draws that are never zero, so that they can be divided by.

use leeway_numerics::random::distributions::{Exp1, Gamma};
use leeway_numerics::random::{Random, RngExt};
use leeway_numerics::scalar::larger;

const SMALLEST: f64 = 1e-30;

#[inline]
pub fn exponential(random: &mut Random) -> f64 {
    larger(SMALLEST, random.sample(Exp1))
}

/// The gamma law of scale 1. Shape 0 is the point mass at 0.
#[derive(Clone, Copy)]
pub struct UnitGamma(Option<Gamma<f64>>);

impl UnitGamma {
    pub fn new(shape: f64) -> Self {
        Self(Gamma::new(shape, 1.0).ok())
    }

    /// One law for each shape.
    pub fn each(shapes: impl Iterator<Item = f64>) -> Vec<Self> {
        shapes.map(Self::new).collect()
    }

    #[inline]
    pub fn draw(&self, random: &mut Random) -> f64 {
        self.0.as_ref().map_or(0.0, |law| random.sample::<f64, _>(law).max(SMALLEST))
    }
}

/// Fills `point` with a Dirichlet draw whose parameters are the shapes of `laws`.
pub fn dirichlet(laws: &[UnitGamma], random: &mut Random, point: &mut [f64]) {
    for (entry, law) in point.iter_mut().zip(laws) {
        *entry = law.draw(random);
    }
    normalize(point);
}

/// Scales the values to add up to 1, and returns what they added up to before.
#[inline]
pub fn normalize(values: &mut [f64]) -> f64 {
    let total: f64 = values.iter().sum();
    let factor = 1.0 / total;
    values.iter_mut().for_each(|value| *value *= factor);
    total
}
