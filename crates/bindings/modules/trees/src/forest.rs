use crate::design::binned;
use leeway_bindings::{Function, Outcome, optional, progress, record, settings};
use leeway_numerics::{Matrix, codec};
use leeway_trees::forest::{Forest, Target};
use wasm_bindgen::prelude::*;

/// `method` is `"tree"`, `"adaBoost"` or `"forest"`. The target is `y` with `width` columns or, if that
/// is empty, `codes` of `width` classes.
#[wasm_bindgen(js_name = fitForest)]
#[expect(clippy::too_many_arguments, reason = "each array crosses the boundary as its own slice")]
pub fn fit_forest(
    method: &str,
    data: Vec<f64>,
    categories: &[u32],
    y: &[f64],
    codes: &[u32],
    width: usize,
    weight: &[f64],
    options: JsValue,
    listener: Option<Function>,
) -> Outcome<Vec<u8>> {
    let (design, weight, progress) = (binned(data, categories)?, optional(weight), &mut progress(listener));
    let target = match optional(y) {
        Some(y) => Target::Values(Matrix::new(y, width)?),
        None => Target::Classes { codes, count: width },
    };
    let forest = match method {
        "tree" => Forest::fit_tree(&design, target, weight, &settings(options)?, progress),
        "adaBoost" => Forest::fit_adaboost(&design, y, weight, &settings(options)?, progress),
        _ => Forest::fit(&design, target, weight, &settings(options)?, progress),
    };
    Ok(codec::encode(&forest?)?)
}

#[wasm_bindgen]
pub struct DecodedForest(Forest);

#[wasm_bindgen]
impl DecodedForest {
    #[wasm_bindgen(constructor)]
    pub fn new(bytes: &[u8]) -> Outcome<Self> {
        Ok(Self(Forest::decode(bytes)?))
    }

    pub fn predict(&self, data: &[f64], out_of_bag: bool) -> Outcome<Vec<f64>> {
        Ok(self.0.predict(data, out_of_bag)?)
    }

    #[wasm_bindgen(js_name = treePredictions)]
    pub fn tree_predictions(&self, data: &[f64]) -> Outcome<Vec<f64>> {
        Ok(self.0.tree_predictions(data)?)
    }

    pub fn leaves(&self, data: &[f64]) -> Outcome<Vec<u32>> {
        Ok(self.0.leaves(data)?)
    }

    #[wasm_bindgen(js_name = leafCounts)]
    pub fn leaf_counts(&self) -> Vec<u32> {
        self.0.leaf_counts()
    }

    pub fn importance(&self) -> Vec<f64> {
        self.0.importance()
    }

    pub fn quantiles(&self, data: &[f64], probabilities: &[f64], out_of_bag: bool) -> Outcome<Vec<f64>> {
        Ok(self.0.quantiles(data, probabilities, out_of_bag)?)
    }

    #[wasm_bindgen(js_name = treeQuantiles)]
    pub fn tree_quantiles(&self, data: &[f64], probability: f64) -> Outcome<Vec<f64>> {
        Ok(self.0.tree_quantiles(data, probability)?)
    }

    pub fn points(&self) -> Outcome<Vec<f64>> {
        Ok(self.0.points()?.0.to_vec())
    }

    pub fn bandwidths(&self) -> Outcome<Vec<f64>> {
        Ok(self.0.points()?.1.to_vec())
    }

    #[wasm_bindgen(unchecked_return_type = "{ starts: Uint32Array; indices: Uint32Array; values: Float64Array }")]
    pub fn weights(&self, data: &[f64]) -> Outcome<JsValue> {
        let weights = self.0.weights(data)?;
        Ok(record! { starts: weights.starts, indices: weights.indices, values: weights.values })
    }
}
