use crate::law::{Density, Family, Law, Scalar, crps_between};
use leeway_numerics::random::{Random, output_key};
use leeway_numerics::{Matrix, Result, ensure, order};

/// Distributions through a few quantiles: uniform between them, with exponential tails that keep the
/// density continuous at the outer two. Equal quantiles make an atom.
pub struct QuantileCurves {
    probabilities: Vec<f64>,
    quantiles: Vec<f64>,
}

impl QuantileCurves {
    /// Sorts each row, since separately fitted quantiles can cross.
    pub fn new(probabilities: Vec<f64>, mut quantiles: Vec<f64>) -> Result<Self> {
        let rises = probabilities.len() >= 2 && probabilities.is_sorted_by(|a, b| a < b);
        ensure!(rises, "probabilities must hold at least 2 numbers, in rising order.");
        Matrix::new(&quantiles, probabilities.len())?;
        quantiles.chunks_exact_mut(probabilities.len()).for_each(order::sort);
        Ok(Self { probabilities, quantiles })
    }
}

impl Family for QuantileCurves {
    fn rows(&self) -> usize {
        self.quantiles.len() / self.probabilities.len()
    }

    fn law(&self, row: usize) -> Box<dyn Law + '_> {
        let (p, last) = (&self.probabilities[..], self.probabilities.len() - 1);
        let q = &self.quantiles[row * p.len()..][..p.len()];
        let tail = |mass: f64, end: usize, inner: usize| Tail {
            mass,
            start: q[end],
            scale: mass * (q[end] - q[inner]) / (p[end] - p[inner]),
        };
        Box::new(Curve { p, q, lower: tail(p[0], 0, 1), upper: tail(1.0 - p[last], last, last - 1) })
    }
}

struct Tail {
    mass: f64,
    start: f64,
    scale: f64,
}

impl Tail {
    fn is_empty(&self) -> bool {
        self.mass * self.scale == 0.0
    }

    /// The mass further than `distance` from the start.
    fn beyond(&self, distance: f64) -> f64 {
        if self.is_empty() { 0.0 } else { self.mass * (-distance / self.scale).exp() }
    }

    /// The inverse of [`Self::beyond`].
    fn distance(&self, mass: f64) -> f64 {
        if self.is_empty() { 0.0 } else { self.scale * (self.mass / mass).ln() }
    }

    fn log_density(&self, distance: f64) -> f64 {
        if self.is_empty() { f64::NEG_INFINITY } else { (self.mass / self.scale).ln() - distance / self.scale }
    }

    /// This tail's part of the score, for an outcome that lies `distance` into it.
    fn crps(&self, distance: f64) -> f64 {
        distance + self.scale * (0.5 * self.mass * self.mass - 2.0 * (self.mass - self.beyond(distance)))
    }
}

struct Curve<'a> {
    p: &'a [f64],
    q: &'a [f64],
    lower: Tail,
    upper: Tail,
}

impl Curve<'_> {
    /// Each piece's left end, width and mass.
    fn pieces(&self) -> impl Iterator<Item = (f64, f64, f64)> {
        self.q.windows(2).zip(self.p.windows(2)).map(|(q, p)| (q[0], q[1] - q[0], p[1] - p[0]))
    }
}

/// The line through the points `i` and `i + 1` of `from` and `to`, at `at`.
fn interpolate(from: &[f64], to: &[f64], i: usize, at: f64) -> f64 {
    (to[i] + (to[i + 1] - to[i]) * (at - from[i]) / (from[i + 1] - from[i])).min(to[i + 1])
}

impl Law for Curve<'_> {
    fn key(&self) -> u64 {
        output_key(self.q)
    }

    fn moments(&self, _: usize) -> (f64, f64) {
        let tails = [(&self.lower, -1.0), (&self.upper, 1.0)];
        let tails = tails.map(|(tail, side)| (tail.mass, tail.start + side * tail.scale, tail.scale.powi(2)));
        let parts = || self.pieces().map(|(y, width, mass)| (mass, y + 0.5 * width, width * width / 12.0)).chain(tails);
        let mean = self.q[0] + parts().map(|(mass, center, _)| mass * (center - self.q[0])).sum::<f64>();
        (mean, parts().map(|(mass, center, variance)| mass * (variance + (center - mean).powi(2))).sum())
    }

    fn density(&self) -> Option<&dyn Density> {
        Some(self)
    }

    fn scalar(&self) -> Option<&dyn Scalar> {
        Some(self)
    }

    fn draw(&self, random: &mut Random, outcome: &mut [f64]) {
        outcome[0] = self.invert_uniform(random);
    }
}

impl Scalar for Curve<'_> {
    fn cdf(&self, y: f64) -> f64 {
        match self.q.partition_point(|&q| q <= y) {
            0 => self.lower.beyond(self.lower.start - y),
            all if all == self.q.len() => 1.0 - self.upper.beyond(y - self.upper.start),
            next => interpolate(self.q, self.p, next - 1, y),
        }
    }

    fn quantile(&self, probability: f64) -> f64 {
        match self.p.partition_point(|&p| p <= probability) {
            0 => self.lower.start - self.lower.distance(probability),
            all if all == self.p.len() => self.upper.start + self.upper.distance(1.0 - probability),
            next => interpolate(self.p, self.q, next - 1, probability),
        }
    }

    fn crps(&self, y: f64) -> f64 {
        let inside = |i: usize| crps_between(self.q[i], self.q[i + 1], y, |t| interpolate(self.q, self.p, i, t));
        let tails = self.lower.crps((self.lower.start - y).max(0.0)) + self.upper.crps((y - self.upper.start).max(0.0));
        (0..self.q.len() - 1).map(inside).sum::<f64>() + tails
    }
}

impl Density for Curve<'_> {
    fn log_density(&self, y: &[f64]) -> f64 {
        let (y, last) = (y[0], self.q.len() - 1);
        if y < self.lower.start {
            return self.lower.log_density(self.lower.start - y);
        }
        if y > self.upper.start {
            return self.upper.log_density(y - self.upper.start);
        }
        let next = self.q.partition_point(|&q| q <= y);
        if next >= 2 && self.q[next - 2] == y {
            return f64::INFINITY;
        }
        let next = next.min(last);
        ((self.p[next] - self.p[next - 1]) / (self.q[next] - self.q[next - 1])).ln()
    }

    fn squared_norm(&self) -> f64 {
        let tails = [&self.lower, &self.upper].into_iter().filter(|tail| !tail.is_empty());
        let in_tails: f64 = tails.map(|tail| 0.5 * tail.mass * tail.mass / tail.scale).sum();
        in_tails + self.pieces().map(|(_, width, mass)| mass * mass / width).sum::<f64>()
    }
}
