//! Trains a classifier on priors, on ranked pairs, or on the layout of an image.

use super::loss::{self, Belief, Loss, Memory, evaluate};
use super::spatial::{Method, Neighborhood};
use crate::head::{Head, HeadSettings};
use crate::{Network, Problem};
use leeway_neural::{History, Mlp, Moment, Parameters, Tensor, Training, Var, encode, train_until};
use leeway_numerics::dense::DenseEncoder;
use leeway_numerics::special::softmax;
use leeway_numerics::{Features, Progress, Result};
use serde::Deserialize;
use std::cell::RefCell;

#[derive(Debug, Clone, Copy, Deserialize)]
#[serde(rename_all = "camelCase")]
pub struct Settings {
    pub objective: loss::Settings,
    /// The weight of earlier batches in the class means.
    pub memory: f64,
    /// Epochs of cross-entropy on the prior that come first.
    pub warm_epochs: usize,
    pub standardize: bool,
    /// If present, the rows are pixels, and their prior is remade from the network every `refresh_steps` steps.
    pub neighborhood: Option<Neighborhood>,
    pub refresh_steps: usize,
}

/// `problem.y` holds the priors, unless there are `pairs` of rows, the lower class first.
/// `x` is what the problem's examples were made from, and `start` a classifier to go on from.
pub fn fit(
    mut problem: Problem,
    x: Features,
    pairs: Option<&[u32]>,
    start: Option<Network>,
    settings: Settings,
    progress: &mut Progress,
) -> Result<(Network, History)> {
    let kept = problem.examples.select(x.matrix.data(), x.matrix.columns())?;
    let kept = Features::new(&kept, x.categories)?;
    let (encoder, given) = match start.map(Network::into_classifier).transpose()? {
        Some((encoder, network, parameters)) => (encoder, Some((network, parameters))),
        None => (DenseEncoder::fit(kept, settings.standardize), None),
    };
    problem.examples.x = encode(&encoder, kept.matrix)?;
    let (network, mut parameters) = match given {
        Some(given) => given,
        None => {
            let (mut parameters, head) =
                (Parameters::default(), HeadSettings::Classes { count: settings.objective.classes });
            (Head::build(&head, &problem, &mut parameters, &mut problem.random(0))?.1, parameters)
        }
    };
    let lesson = Lesson { problem: &problem, network: &network, pairs };
    if settings.warm_epochs > 0 {
        let warm =
            Settings { objective: loss::Settings { loss: Loss::CrossEntropy, ..settings.objective }, ..settings };
        let training = Training { epochs: settings.warm_epochs, ..problem.training.clone() };
        // Reports no advance, but lets the caller cancel.
        lesson.train(&mut parameters, warm, &training, &mut Progress::new(|_| progress.report(0, 1)))?;
    }
    let history = lesson.train(&mut parameters, settings, &problem.training, progress)?;
    Ok((Network::classifier(encoder, network, parameters), history))
}

struct Lesson<'a> {
    problem: &'a Problem,
    network: &'a Mlp,
    pairs: Option<&'a [u32]>,
}

impl Lesson<'_> {
    fn train(
        &self,
        parameters: &mut Parameters,
        settings: Settings,
        training: &Training,
        progress: &mut Progress,
    ) -> Result<History> {
        let (examples, prior) = (&self.problem.examples, RefCell::new(self.problem.y.clone()));
        if let Some(neighborhood) = settings.neighborhood {
            // An untrained network has no pattern for a self-similarity prior to fit.
            prior.replace(
                self.neighborhood_prior(parameters, Neighborhood { method: Method::Contrastive, ..neighborhood }),
            );
        }
        let weight = self.pairs.map_or_else(|| examples.weight.clone(), |pairs| vec![1.0; pairs.len() / 2]);
        let (mut memory, mut steps) = (Memory { share: settings.memory, means: vec![] }, 0);
        train_until(
            parameters,
            &weight,
            training,
            progress,
            &mut |tape, batch| {
                let rows = match self.pairs {
                    Some(pairs) => {
                        batch.rows.iter().flat_map(|&pair| &pairs[2 * pair as usize..][..2]).copied().collect()
                    }
                    None => batch.rows.to_vec(),
                };
                let logits = self.network.forward(tape.constant(examples.x.take_rows(&rows)));
                let prior = self.pairs.is_none().then(|| prior.borrow().take_rows(&rows).to_f64());
                let belief = prior.as_deref().map_or(Belief::Pairs, Belief::Prior);
                // The training loop weights the loss of a lone row once more.
                let scale = if batch.rows.len() == 1 { 1.0 / batch.weight.data()[0] } else { 1.0 };
                let memory = if tape.is_training() { &mut memory } else { &mut Memory::default() };
                let found =
                    evaluate(&logits.value().to_f64(), belief, &batch.weight.to_f64(), settings.objective, memory);
                with_gradient(logits, found) * scale
            },
            &mut |parameters, moment| {
                steps += usize::from(moment == Moment::AfterBatch);
                if let Some(neighborhood) = settings.neighborhood.filter(|_| steps >= settings.refresh_steps) {
                    prior.replace(self.neighborhood_prior(parameters, neighborhood));
                    steps = 0;
                }
                false
            },
        )
    }

    fn neighborhood_prior(&self, parameters: &Parameters, neighborhood: Neighborhood) -> Tensor {
        let logits = self.network.predict(parameters, &self.problem.examples.x);
        let (mut q, classes) = (logits.to_f64(), logits.columns());
        q.chunks_exact_mut(classes).for_each(|row| _ = softmax(row));
        Tensor::from_f64(&neighborhood.prior(&q, classes), classes)
    }
}

fn with_gradient(logits: Var, found: loss::Evaluation) -> Var {
    let gradient = Tensor::from_f64(&found.gradient, logits.columns());
    let value = Tensor::filled(1, 1, found.loss as f32);
    logits.tape.operation(value, &[logits], move |outer, _| gradient.map(|slope| slope * outer.data()[0]))
}
