use leeway_bindings::{Outcome, record, settings};
use leeway_credal::set::{CountModel, CredalSet, Hull, Intervals, entropy};
use leeway_numerics::Matrix;
use wasm_bindgen::prelude::*;

/// A credal set. TypeScript checks that arrays have one entry for each state.
#[wasm_bindgen]
pub struct Distributions(CredalSet);

#[wasm_bindgen]
impl Distributions {
    pub fn within(lower: &[f64], upper: &[f64]) -> Outcome<Self> {
        Ok(Self(CredalSet::Intervals(Intervals::new(lower, upper)?)))
    }

    pub fn between(vertices: &[f64], states: usize) -> Outcome<Self> {
        Ok(Self(CredalSet::Hull(Hull::new(Matrix::new(vertices, states)?)?)))
    }

    pub fn after(counts: &[f64], model: JsValue) -> Outcome<Self> {
        Ok(Self(settings::<CountModel>(model)?.credal_set(counts)))
    }

    #[wasm_bindgen(unchecked_return_type = "{ lower: Float64Array; upper: Float64Array }")]
    pub fn bounds(&self) -> JsValue {
        let bounds = self.0.bounds();
        record! { lower: bounds.lower(), upper: bounds.upper() }
    }

    pub fn vertices(&self, limit: usize) -> Outcome<Vec<f64>> {
        Ok(self.0.vertices(limit)?)
    }

    #[wasm_bindgen(unchecked_return_type = "{ lower: number; upper: number }")]
    pub fn expectation(&self, values: &[f64]) -> JsValue {
        record! { lower: self.0.lower_expectation(values), upper: self.0.upper_expectation(values) }
    }

    #[wasm_bindgen(
        unchecked_return_type = "{ lower: number; upper: number; lowerAt: Float64Array; upperAt: Float64Array }"
    )]
    pub fn entropy(&self) -> Outcome<JsValue> {
        let (least, most) = (self.0.least_entropic()?, self.0.most_entropic());
        Ok(record! { lower: entropy(&least), upper: entropy(&most), lowerAt: least, upperAt: most })
    }

    pub fn contains(&self, point: &[f64], tolerance: f64) -> Outcome<bool> {
        Ok(self.0.contains(point, tolerance)?)
    }

    #[wasm_bindgen(js_name = intersectionProbability)]
    pub fn intersection_probability(&self) -> Vec<f64> {
        self.0.bounds().intersection_probability()
    }

    pub fn decide(&self, rule: JsValue, utilities: &[f64]) -> Outcome<Vec<u32>> {
        Ok(self.0.decide(settings(rule)?, Matrix::new(utilities, self.0.states())?)?)
    }
}
