use crate::law::{Family, Law, Scalar, join_keys};
use crate::weights::Weights;
use leeway_numerics::order::{argsort, cumulative, sort, weighted_index};
use leeway_numerics::random::{Random, output_key, uniform};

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
        let outputs = self.outputs;
        if let (1, Some(range)) = (outputs, self.weights.equal_range(row)) {
            // Plain draws need no order to be carried over to their weights.
            let mut points = self.points[range].to_vec();
            sort(&mut points);
            let share = 1.0 / points.len() as f64;
            let reached = (1..=points.len()).map(|count| count as f64 * share).collect();
            return Box::new(Empirical { shares: vec![share; points.len()], points, outputs, reached });
        }
        let entries: Vec<(usize, f64)> = self.weights.row(row).collect();
        let order = argsort(&entries.iter().map(|(index, _)| self.points[index * outputs]).collect::<Vec<f64>>());
        let sorted = || order.iter().map(|&entry| entries[entry as usize]);
        let points = sorted().flat_map(|(index, _)| &self.points[index * outputs..][..outputs]).copied().collect();
        let shares: Vec<f64> = sorted().map(|(_, share)| share).collect();
        Box::new(Empirical { points, outputs, reached: cumulative(shares.iter().copied()), shares })
    }
}

struct Empirical {
    /// Row-major, sorted by the first output.
    points: Vec<f64>,
    outputs: usize,
    shares: Vec<f64>,
    reached: Vec<f64>,
}

impl Empirical {
    fn total(&self) -> f64 {
        self.reached[self.reached.len() - 1]
    }

    fn point_at(&self, probability: f64) -> &[f64] {
        let index = weighted_index(&self.reached, self.total(), probability).min(self.shares.len() - 1);
        &self.points[index * self.outputs..][..self.outputs]
    }
}

impl Law for Empirical {
    fn key(&self) -> u64 {
        join_keys(output_key(&self.points), output_key(&self.shares))
    }

    fn moments(&self, output: usize) -> (f64, f64) {
        let moment = |center: f64, power: i32| -> f64 {
            let values = self.points[output..].iter().step_by(self.outputs);
            values.zip(&self.shares).map(|(value, share)| share * (value - center).powi(power)).sum()
        };
        let mean = self.points[output] + moment(self.points[output], 1);
        (mean, moment(mean, 2))
    }

    fn draw(&self, random: &mut Random, outcome: &mut [f64]) {
        outcome.copy_from_slice(self.point_at(uniform(random)));
    }

    fn scalar(&self) -> Option<&dyn Scalar> {
        Some(self)
    }
}

impl Scalar for Empirical {
    fn cdf(&self, y: f64) -> f64 {
        let below = self.points.partition_point(|&point| point <= y);
        below.checked_sub(1).map_or(0.0, |last| self.reached[last] / self.total())
    }

    fn quantile(&self, probability: f64) -> f64 {
        self.point_at(probability)[0]
    }

    /// Twice the pinball loss, averaged over all probabilities.
    fn crps(&self, y: f64) -> f64 {
        let term = |((&point, share), reached): ((&f64, &f64), &f64)| {
            2.0 * share * (point - y) * (f64::from(y < point) - (reached - 0.5 * share))
        };
        self.points.iter().zip(&self.shares).zip(&self.reached).map(term).sum()
    }
}
