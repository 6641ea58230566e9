//! What the convex network is trained on: the semi-dual of the transport problem ("Neural Optimal Transport Meets
//! Multivariate Conformal Prediction"), or the likelihood (Huang et al., "Convex Potential Flows").

use crate::conjugate::{Rule, Solver};
use crate::entropic::Entropic;
use crate::network::{Conditioned, Network};
use crate::potential::Potential;
use crate::reference::Reference;
use leeway_neural::{Activation, Architecture, Linear, Mlp, Parameters, Tape, Tensor, Var, ensure_fits};
use leeway_neural_models::Problem;
use leeway_numerics::order::{cumulative, weighted_index};
use leeway_numerics::random::{self, uniform};
use leeway_numerics::special::LN_SQRT_TAU;
use leeway_numerics::{Matrix, Result, ensure};
use serde::{Deserialize, Serialize};

/// What the gradient of the network gives. The other way takes a solve.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "lowercase")]
pub enum Direction {
    Quantile,
    Rank,
}

/// The loss of the network that predicts where a solve ends.
#[derive(Debug, Clone, Copy, Serialize, Deserialize)]
#[serde(rename_all = "lowercase")]
pub enum StartLoss {
    Distance,
    Objective,
    Gradient,
}

#[derive(Debug, Clone, Copy, Serialize, Deserialize)]
#[serde(rename_all = "lowercase")]
pub enum Objective {
    Exact,
    Amortized(StartLoss),
    Entropic(Entropic),
    Likelihood,
}

#[derive(Debug, Clone, Copy, Serialize, Deserialize)]
#[serde(rename_all = "camelCase")]
pub struct Settings {
    pub(crate) objective: Objective,
    pub(crate) direction: Direction,
    pub(crate) reference: Reference,
    pub(crate) strongly_convex: bool,
    pub(crate) solver: Rule,
    /// These two limit the solves of training.
    pub(crate) tolerance: f64,
    pub(crate) solver_steps: usize,
}

#[derive(Serialize, Deserialize)]
pub struct Design {
    pub settings: Settings,
    pub network: Network,
    /// Predicts where a solve ends: a correction, and a linear part that starts as the identity.
    start: Option<(Mlp, Linear)>,
}

impl Design {
    pub fn new(problem: &Problem, settings: Settings, parameters: &mut Parameters) -> Result<Self> {
        let Problem { examples, y, architecture: Architecture { hidden, .. }, training, .. } = problem;
        ensure!(!hidden.is_empty() && !hidden.contains(&0), "A convex network needs at least one hidden layer.");
        let (inputs, outputs) = (examples.x.columns(), y.columns());
        let batch = training.rows_per_batch(y.rows()).max(Mlp::BLOCK) as f64;
        let size = |&width: &usize| {
            let (width, others) = (width as f64 + outputs as f64, inputs as f64 + outputs as f64);
            32.0 * width * (width + others) + batch * width * (40.0 + 12.0 * outputs as f64)
        };
        ensure_fits(hidden.iter().map(size).sum(), "The network", "Use narrower layers, or fewer columns.")?;
        if let Objective::Entropic(Entropic { draws, .. }) = settings.objective {
            ensure_fits(4.0 * draws as f64 * outputs as f64, "The reference sample", "Use fewer draws.")?;
        }
        let mut random = random::stream(training.seed, 0);
        let rows: Vec<u32> = (0..Mlp::BLOCK).map(|_| random::index_below(&mut random, y.rows()) as u32).collect();
        let points = settings.draw(&Tape::inference(parameters), rows.len(), outputs).value();
        let sample = (&examples.x.take_rows(&rows), &points);
        let network = Network::new(parameters, sample, hidden, settings.strongly_convex, &mut random);
        let mut start = None;
        if let Objective::Amortized(_) = settings.objective {
            let architecture = Architecture::plain(&[2 * hidden[0]; 2], Activation::Elu);
            let correction = Mlp::new(parameters, outputs + inputs, outputs, &architecture, &mut random)?;
            correction.damp_output(parameters, 0.1);
            let linear = Linear::new(parameters, outputs, outputs, 0.0, &mut random);
            parameters[linear.weight] = Tensor::from_fn(outputs, outputs, |i, j| f32::from(i == j));
            start = Some((correction, linear));
        }
        Ok(Self { settings, network, start })
    }

    /// Whether the layers of a decoded design fit together.
    pub fn is_sound(&self, parameters: &Parameters, inputs: usize, outputs: usize) -> bool {
        let starts_soundly = |(correction, linear): &(Mlp, Linear)| {
            correction.is_sound(parameters)
                && parameters.shape(correction.output.bias) == Some((1, outputs))
                && linear.width_after(outputs, parameters) == Some(outputs)
        };
        self.network.is_sound(parameters, inputs, outputs) && self.start.as_ref().is_none_or(starts_soundly)
    }

    /// Where the solve for each row of `target` begins, if that is learned.
    pub fn start<'t>(&self, x: Var<'t>, target: Var<'t>) -> Option<Var<'t>> {
        let (correction, linear) = self.start.as_ref()?;
        Some(correction.forward(Var::concatenate(&[target, x])) + linear.forward(target))
    }

    pub fn loss<'t>(&self, x: Var<'t>, y: Var<'t>) -> Var<'t> {
        let (tape, conditioned, settings) = (x.tape, self.network.condition(x), self.settings);
        if let Objective::Likelihood = settings.objective {
            let (rank, log_determinant) = conditioned.gradient_and_log_determinant(y);
            return (rank.square() * 0.5 + LN_SQRT_TAU as f32).row_sums() - log_determinant;
        }
        let u = settings.draw(tape, y.rows(), y.columns());
        let (direct, target) = match settings.direction {
            // A draw and its mirror image cancel the noise in the linear part of the potential.
            Direction::Quantile => ((conditioned.value(u) + conditioned.value(-u)) * 0.5, y),
            Direction::Rank => (conditioned.value(y), u),
        };
        if let Objective::Entropic(entropic) = settings.objective {
            return direct + self.softened_conjugate(entropic, &conditioned, target);
        }
        let start = self.start(x, target);
        let mut points = start.map_or_else(|| vec![0.0; y.rows() * y.columns()], |start| start.value().to_f64());
        let (mut potential, targets) = (Potential::new(&conditioned), target.value().to_f64());
        for (row, (point, target)) in points.chunks_mut(y.columns()).zip(targets.chunks(y.columns())).enumerate() {
            potential.row = row;
            settings.solver(settings.tolerance, settings.solver_steps).solve(&mut potential, target, point);
        }
        // By Danskin's theorem, the maximiser counts as a constant.
        let best = tape.constant(Tensor::from_f64(&points, y.columns()));
        let dual = direct + (best * target).row_sums() - conditioned.value(best);
        let (Objective::Amortized(loss), Some(start)) = (settings.objective, start) else { return dual };
        let fixed = || tape.frozen(|| self.network.condition(x));
        let miss = match loss {
            StartLoss::Distance => (start - best).square().row_sums(),
            StartLoss::Objective => fixed().value(start) - (start * target).row_sums(),
            StartLoss::Gradient => (fixed().gradient(start) - target).square().row_sums(),
        };
        // The start is trained too, but stays out of the loss that is reported and validated.
        dual + (miss - miss.detach())
    }

    /// The gradient is a weighted mean over draws, for which one draw chosen by weight stands in without bias.
    fn softened_conjugate<'t>(&self, entropic: Entropic, conditioned: &Conditioned<'t>, target: Var<'t>) -> Var<'t> {
        let (tape, outputs, mut potential) = (target.tape, target.columns(), Potential::new(conditioned));
        let draws = self.settings.draw(tape, entropic.draws, outputs);
        let (points, mut values, mut chosen) = (draws.value().to_f64(), Vec::new(), Vec::new());
        let Ok(points) = Matrix::new(&points, outputs) else { return target };
        for (row, target) in target.value().to_f64().chunks(outputs).enumerate() {
            potential.row = row;
            let softened = entropic.conjugate(&mut potential, target, points);
            let totals = cumulative(softened.weights.iter().copied());
            let index = weighted_index(&totals, 1.0, uniform(&mut tape.random())).min(totals.len() - 1);
            chosen.push(softened.draws[index] as u32);
            values.push(softened.value);
        }
        let value = conditioned.value(draws.take_rows(chosen));
        tape.constant(Tensor::from_f64(&values, 1)) + (value.detach() - value)
    }
}

impl Settings {
    pub(crate) fn solver(&self, tolerance: f64, steps: usize) -> Solver {
        Solver { rule: self.solver, domain: self.reference, tolerance, steps }
    }

    /// Points of the reference law.
    pub(crate) fn draw<'t>(&self, tape: &'t Tape, rows: usize, outputs: usize) -> Var<'t> {
        let mut points = tape.normal(rows, outputs).value().to_f64();
        points.chunks_mut(outputs).for_each(|point| self.reference.rank(point));
        tape.constant(Tensor::from_f64(&points, outputs))
    }
}
