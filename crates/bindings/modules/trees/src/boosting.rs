use crate::design::binned;
use leeway_bindings::{Function, Outcome, optional, progress, settings};
use leeway_numerics::codec;
use leeway_trees::boosting::{Booster, Target};
use wasm_bindgen::prelude::*;

/// Learns the quantiles at the ascending `probabilities` or, if there are none, the mean.
#[wasm_bindgen(js_name = fitBoosting)]
pub fn fit_boosting(
    data: Vec<f64>,
    categories: &[u32],
    y: &[f64],
    probabilities: &[f64],
    weight: &[f64],
    options: JsValue,
    listener: Option<Function>,
) -> Outcome<Vec<u8>> {
    let target =
        optional(probabilities).map_or(Target::Mean(y), |probabilities| Target::Quantiles { y, probabilities });
    fit(data, categories, target, weight, options, listener)
}

#[wasm_bindgen(js_name = fitBoostingClassifier)]
pub fn fit_boosting_classifier(
    data: Vec<f64>,
    categories: &[u32],
    codes: &[u32],
    count: usize,
    weight: &[f64],
    options: JsValue,
    listener: Option<Function>,
) -> Outcome<Vec<u8>> {
    fit(data, categories, Target::Classes { codes, count }, weight, options, listener)
}

fn fit(
    data: Vec<f64>,
    categories: &[u32],
    target: Target,
    weight: &[f64],
    options: JsValue,
    listener: Option<Function>,
) -> Outcome<Vec<u8>> {
    let design = binned(data, categories)?;
    Ok(codec::encode(&Booster::fit(&design, target, optional(weight), &settings(options)?, &mut progress(listener))?)?)
}

#[wasm_bindgen]
pub struct DecodedBooster(Booster);

#[wasm_bindgen]
impl DecodedBooster {
    #[wasm_bindgen(constructor)]
    pub fn new(bytes: &[u8]) -> Outcome<Self> {
        Ok(Self(Booster::decode(bytes)?))
    }

    pub fn predict(&self, data: &[f64]) -> Outcome<Vec<f64>> {
        Ok(self.0.predict(data)?)
    }

    pub fn trees(&self) -> usize {
        self.0.trees()
    }

    pub fn importance(&self) -> Vec<f64> {
        self.0.importance().to_vec()
    }
}
