//! Exports for imprecise chains, hidden Markov models, and classifiers of boxes and sequences.
//! TypeScript checks that arrays have the shapes of the model that they are given to.

use leeway_bindings::{Function, Outcome, progress, record, settings};
use leeway_numerics::{Matrix, codec};
use leeway_sequences::boxes::{BoxNeighbors, Boxes};
use leeway_sequences::chain::{Chain, Limits};
use leeway_sequences::classifier::Classifier;
use leeway_sequences::dominance::{Answers, Voters};
use leeway_sequences::hmm::Hmm;
use wasm_bindgen::prelude::*;

fn limits(Limits { lower, upper, converged }: Limits) -> JsValue {
    record! { lower: lower, upper: upper, converged: converged }
}

fn answers(Answers { labels, starts, guesses }: Answers) -> JsValue {
    record! { labels: labels, starts: starts, guesses: guesses }
}

/// Counts and bounds have a row for each state, and a last row for the initial distribution.
#[wasm_bindgen]
pub struct MarkovChain(Chain);

#[wasm_bindgen]
impl MarkovChain {
    pub fn within(lower: &[f64], upper: &[f64], states: usize) -> Outcome<Self> {
        Ok(Self(Chain::within(Matrix::new(lower, states)?, Matrix::new(upper, states)?)?))
    }

    pub fn after(counts: &[f64], states: usize, imprecision: JsValue) -> Outcome<Self> {
        Ok(Self(Chain::after(Matrix::new(counts, states)?, settings(imprecision)?)?))
    }

    #[wasm_bindgen(unchecked_return_type = "{ lower: Float64Array; upper: Float64Array }")]
    pub fn bounds(&self) -> JsValue {
        record! { lower: self.0.lower, upper: self.0.upper }
    }

    #[wasm_bindgen(unchecked_return_type = "{ lower: Float64Array; upper: Float64Array }")]
    pub fn expectation(&self, values: &[f64], steps: usize) -> JsValue {
        let [lower, upper] = self.0.expectation(values, steps);
        record! { lower: lower, upper: upper }
    }

    #[wasm_bindgen(unchecked_return_type = "{ lower: Float64Array; upper: Float64Array; converged: boolean }")]
    pub fn stationary(&self) -> JsValue {
        limits(self.0.stationary())
    }

    #[wasm_bindgen(unchecked_return_type = "{ lower: Float64Array; upper: Float64Array; converged: boolean }")]
    pub fn means(&self, values: &[f64], columns: usize, bounding: JsValue) -> Outcome<JsValue> {
        Ok(limits(self.0.long_run_means(Matrix::new(values, columns)?, settings(bounding)?)?))
    }
}

#[wasm_bindgen(
    js_name = fitHmm,
    unchecked_return_type = "{ bytes: Uint8Array; counts: Float64Array; means: Float64Array; covariances: Float64Array; history: Float64Array }"
)]
pub fn fit_hmm(frames: &[f64], features: usize, options: JsValue) -> Outcome<JsValue> {
    let (model, history) = Hmm::fit(Matrix::new(frames, features)?, &settings(options)?)?;
    let covariances: Vec<f64> = model.emissions.iter().flat_map(|emission| &emission.covariance).copied().collect();
    let (bytes, means) = (codec::encode(&model)?, model.means());
    Ok(record! { bytes: bytes, counts: model.counts, means: means, covariances: covariances, history: history })
}

#[wasm_bindgen(js_name = logLikelihood, unchecked_return_type = "{ lower: number; upper: number; precise: number }")]
pub fn log_likelihood(bytes: &[u8], frames: &[f64], features: usize) -> Outcome<JsValue> {
    let [lower, upper, precise] = codec::decode::<Hmm>(bytes)?.log_likelihood(Matrix::new(frames, features)?)?;
    Ok(record! { lower: lower, upper: upper, precise: precise })
}

fn boxes(lower: &[f64], upper: &[f64], features: usize) -> Outcome<Boxes> {
    Ok(Boxes::new(Matrix::new(lower, features)?, upper, None)?)
}

#[wasm_bindgen(js_name = fitBoxes)]
pub fn fit_boxes(
    lower: &[f64],
    upper: &[f64],
    features: usize,
    codes: &[u32],
    neighbors: usize,
    metric: JsValue,
) -> Outcome<Vec<u8>> {
    let (boxes, voters) = (boxes(lower, upper, features)?, Voters::new(codes, neighbors));
    Ok(codec::encode(&BoxNeighbors { boxes, metric: settings(metric)?, voters })?)
}

#[wasm_bindgen]
pub struct FittedBoxes(BoxNeighbors);

#[wasm_bindgen]
impl FittedBoxes {
    #[wasm_bindgen(constructor)]
    pub fn new(bytes: &[u8]) -> Outcome<Self> {
        Ok(Self(codec::decode(bytes)?))
    }

    #[wasm_bindgen(unchecked_return_type = "{ labels: Uint32Array; starts: Uint32Array; guesses: Uint32Array }")]
    pub fn classify(&self, lower: &[f64], upper: &[f64], features: usize) -> Outcome<JsValue> {
        Ok(answers(self.0.classify(&boxes(lower, upper, features)?)))
    }

    #[wasm_bindgen(unchecked_return_type = "{ lower: Float64Array; upper: Float64Array }")]
    pub fn distances(&self, lower: &[f64], upper: &[f64], features: usize) -> Outcome<JsValue> {
        let [lower, upper] = self.0.distances(&boxes(lower, upper, features)?)?;
        Ok(record! { lower: lower, upper: upper })
    }
}

#[wasm_bindgen(js_name = fitSequences, unchecked_return_type = "{ bytes: Uint8Array; converged: boolean }")]
pub fn fit_sequences(
    frames: &[f64],
    features: usize,
    lengths: &[u32],
    codes: &[u32],
    options: JsValue,
    listener: Option<Function>,
) -> Outcome<JsValue> {
    let frames = Matrix::new(frames, features)?;
    let (model, converged) = Classifier::fit(frames, lengths, codes, settings(options)?, &mut progress(listener))?;
    Ok(record! { bytes: codec::encode(&model)?, converged: converged })
}

#[wasm_bindgen]
pub struct FittedSequences(Classifier);

#[wasm_bindgen]
impl FittedSequences {
    #[wasm_bindgen(constructor)]
    pub fn new(bytes: &[u8]) -> Outcome<Self> {
        Ok(Self(codec::decode(bytes)?))
    }

    #[wasm_bindgen(unchecked_return_type = "{ labels: Uint32Array; starts: Uint32Array; guesses: Uint32Array }")]
    pub fn classify(&self, frames: &[f64], lengths: &[u32], listener: Option<Function>) -> Outcome<JsValue> {
        Ok(answers(self.0.classify(frames, lengths, &mut progress(listener))?))
    }

    #[wasm_bindgen(unchecked_return_type = "{ lower: Float64Array; upper: Float64Array; converged: boolean }")]
    pub fn describe(&self, frames: &[f64], lengths: &[u32]) -> Outcome<JsValue> {
        Ok(limits(self.0.describe(frames, lengths)?))
    }
}
