//! The conditional generative adversarial network of Mirza and Osindero.

use crate::Problem;
use crate::sampler::{Generator, Sampler};
use leeway_neural::{History, Mlp, Parameters, Var, train};
use leeway_numerics::{Progress, Result};
use serde::Deserialize;

#[derive(Debug, Clone, Deserialize)]
#[serde(rename_all = "camelCase")]
pub struct Settings {
    pub noise_size: usize,
    /// Whether the generator minimises `ln(1 - D)` as in the minimax game, or else `-ln D`.
    pub is_minimax: bool,
}

/// Both networks take their step at once, from the same batch. The history holds the discriminator's loss.
pub fn fit(problem: Problem, settings: &Settings, progress: &mut Progress) -> Result<(Sampler, History)> {
    let (mut parameters, mut random) = (Parameters::default(), problem.random(0));
    let (inputs, outputs, noise) = (problem.inputs(), problem.y.columns(), settings.noise_size);
    let generator = Mlp::new(&mut parameters, inputs + noise, outputs, &problem.architecture, &mut random)?;
    let discriminator = Mlp::new(&mut parameters, inputs + outputs, 1, &problem.architecture, &mut random)?;
    let Problem { examples, scaler, y, training, .. } = problem;
    let history = train(&mut parameters, &examples.weight, &training, progress, |tape, batch| {
        let x = batch.take(tape, &examples.x);
        let logit = |y| discriminator.forward(Var::concatenate(&[x, y]));
        let fake = generator.forward(Var::concatenate(&[x, tape.normal(x.rows(), noise)]));
        let judging = (-logit(batch.take(tape, &y))).softplus() + logit(fake.detach()).softplus();
        let verdict = tape.frozen(|| logit(fake));
        let forging = if settings.is_minimax { -verdict.softplus() } else { (-verdict).softplus() };
        judging + (forging - forging.detach())
    })?;
    let generator = Generator::Adversarial { network: generator, noise };
    Ok((Sampler { encoder: examples.encoder, scaler, parameters, generator }, history))
}
