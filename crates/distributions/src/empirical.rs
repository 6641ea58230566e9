use crate::law::{Family, Law, Scalar, join_keys};
use crate::weights::Weights;
use leeway_numerics::order::{argsort, cumulative, weighted_index};
use leeway_numerics::random::{Random, row_key, uniform};

/// Each row puts its weights on some of a list of points.
pub struct Empiricals {
    pub points: Vec<f64>,
    pub outputs: usize,
    pub weights: Weights,
}

impl Family for Empiricals {
    fn rows(&self) -> usize {
        self.weights.rows()
    }

    fn outputs(&self) -> usize {
        self.outputs
    }

    fn law(&self, row: usize) -> Box<dyn Law + '_> {
        let atom = |(index, weight)| (&self.points[index * self.outputs..][..self.outputs], weight);
        let unsorted: Vec<(&[f64], f64)> = self.weights.row(row).map(atom).collect();
        let order = argsort(&unsorted.iter().map(|(point, _)| point[0]).collect::<Vec<f64>>());
        let atoms: Vec<_> = order.into_iter().map(|index| unsorted[index as usize]).collect();
        Box::new(Empirical { reached: cumulative(atoms.iter().map(|(_, weight)| *weight)), atoms })
    }
}

struct Empirical<'a> {
    /// Points and their weights, sorted by the first output.
    atoms: Vec<(&'a [f64], f64)>,
    reached: Vec<f64>,
}

impl Empirical<'_> {
    fn total(&self) -> f64 {
        self.reached[self.reached.len() - 1]
    }

    fn point_at(&self, probability: f64) -> &[f64] {
        self.atoms[weighted_index(&self.reached, self.total(), probability).min(self.atoms.len() - 1)].0
    }
}

impl Law for Empirical<'_> {
    fn key(&self) -> u64 {
        self.atoms.iter().fold(0, |key, (point, weight)| join_keys(key, row_key(point) ^ weight.to_bits()))
    }

    fn moments(&self, output: usize) -> (f64, f64) {
        let moment = |center: f64, power: i32| -> f64 {
            self.atoms.iter().map(|(point, weight)| weight * (point[output] - center).powi(power)).sum()
        };
        let first = self.atoms[0].0[output];
        let mean = first + moment(first, 1);
        (mean, moment(mean, 2))
    }

    fn draw(&self, random: &mut Random, outcome: &mut [f64]) {
        outcome.copy_from_slice(self.point_at(uniform(random)));
    }

    fn scalar(&self) -> Option<&dyn Scalar> {
        Some(self)
    }
}

impl Scalar for Empirical<'_> {
    fn cdf(&self, y: f64) -> f64 {
        let below = self.atoms.partition_point(|(point, _)| point[0] <= y);
        below.checked_sub(1).map_or(0.0, |last| self.reached[last] / self.total())
    }

    fn quantile(&self, probability: f64) -> f64 {
        self.point_at(probability)[0]
    }

    /// Twice the pinball loss, averaged over all probabilities.
    fn crps(&self, y: f64) -> f64 {
        let term = |((point, weight), reached): (&(&[f64], f64), &f64)| {
            2.0 * weight * (point[0] - y) * (f64::from(y < point[0]) - (reached - 0.5 * weight))
        };
        self.atoms.iter().zip(&self.reached).map(term).sum()
    }
}
