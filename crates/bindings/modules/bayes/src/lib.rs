//! Exports for Gaussian processes, BART and acquisition rules.

use leeway_bayes::gaussian_process::{Posterior, Predictor};
use leeway_bayes::{acquisition::Acquisition, bart};
use leeway_bindings::{Function, Outcome, optional, progress, record, settings};
use leeway_linear::design::Sample;
use leeway_numerics::{Features, codec};
use wasm_bindgen::prelude::*;

#[wasm_bindgen(typescript_custom_section)]
const STORED_PROCESS: &str = "export interface StoredProcess {
  bytes: Uint8Array; amplitude: number; noise: number; lengthScales: Float64Array; logLikelihood: number;
}";

fn stored(posterior: &Posterior) -> Outcome<JsValue> {
    let (amplitude, noise, lengths) = posterior.hyperparameters();
    Ok(record! {
        bytes: codec::encode(posterior)?,
        amplitude: amplitude,
        noise: noise,
        lengthScales: lengths,
        logLikelihood: posterior.log_likelihood,
    })
}

#[wasm_bindgen(js_name = fitProcess, unchecked_return_type = "StoredProcess")]
pub fn fit_process(
    x: &[f64],
    categories: &[u32],
    y: &[f64],
    weights: &[f64],
    options: JsValue,
    listener: Option<Function>,
) -> Outcome<JsValue> {
    let x = Features::new(x, categories)?;
    stored(&Posterior::fit(x, y, optional(weights), &settings(options)?, &mut progress(listener))?)
}

#[wasm_bindgen(js_name = updateProcess, unchecked_return_type = "StoredProcess")]
pub fn update_process(bytes: &[u8], x: &[f64], y: &[f64]) -> Outcome<JsValue> {
    let mut posterior: Posterior = codec::decode(bytes)?;
    posterior.update(x, y)?;
    stored(&posterior)
}

#[wasm_bindgen]
pub struct Process(Predictor);

#[wasm_bindgen]
impl Process {
    #[wasm_bindgen(constructor)]
    pub fn new(bytes: &[u8]) -> Outcome<Self> {
        Ok(Self(Predictor::new(codec::decode(bytes)?)?))
    }

    #[wasm_bindgen(unchecked_return_type = "{ mean: Float64Array; deviation: Float64Array }")]
    pub fn predict(&self, x: &[f64], with_deviations: bool) -> Outcome<JsValue> {
        let (mean, deviation) = self.0.predict(x, with_deviations)?;
        Ok(record! { mean: mean, deviation: deviation })
    }

    pub fn draw(&self, x: &[f64], count: usize, from_prior: bool, seed: u32) -> Outcome<Vec<f64>> {
        Ok(self.0.draw(x, count, from_prior, seed)?)
    }
}

#[wasm_bindgen(js_name = fitBart)]
pub fn fit_bart(
    x: &[f64],
    categories: &[u32],
    y: &[f64],
    weights: &[f64],
    options: JsValue,
    listener: Option<Function>,
) -> Outcome<Vec<u8>> {
    let sample = Sample::new(Features::new(x, categories)?, y, optional(weights))?;
    Ok(codec::encode(&bart::Bart::fit(&sample, &settings(options)?, &mut progress(listener))?)?)
}

#[wasm_bindgen]
pub struct Bart(bart::Bart);

#[wasm_bindgen]
impl Bart {
    #[wasm_bindgen(constructor)]
    pub fn new(bytes: &[u8]) -> Outcome<Self> {
        Ok(Self(codec::decode::<bart::Bart>(bytes)?.checked()?))
    }

    pub fn predict(&self, x: &[f64]) -> Outcome<Vec<f64>> {
        Ok(self.0.predict(x)?)
    }

    #[wasm_bindgen(unchecked_return_type = "{ mean: Float64Array; deviation: Float64Array; columns: number }")]
    pub fn posterior(&self, x: &[f64]) -> Outcome<JsValue> {
        let (mean, deviation) = self.0.posterior(x)?;
        Ok(record! { mean: mean, deviation: deviation, columns: self.0.draws() })
    }

    #[wasm_bindgen(js_name = leafShares)]
    pub fn leaf_shares(&self) -> Vec<f64> {
        self.0.leaf_shares()
    }

    pub fn importance(&self) -> Vec<f64> {
        self.0.importance()
    }
}

#[wasm_bindgen]
pub fn acquire(means: &[f64], variances: &[f64], options: JsValue) -> Outcome<Vec<f64>> {
    let acquisition: Acquisition = settings(options)?;
    Ok(means.iter().zip(variances).map(|(&mean, variance)| acquisition.score(mean, variance.sqrt())).collect())
}
