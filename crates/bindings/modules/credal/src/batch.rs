use leeway_bindings::{Outcome, record, settings};
use leeway_credal::set::Batch;
use leeway_numerics::Matrix;
use wasm_bindgen::prelude::*;

/// A credal set for each row. TypeScript checks that arrays have matching shapes.
#[wasm_bindgen]
pub struct RowSets(Batch);

#[wasm_bindgen]
impl RowSets {
    #[wasm_bindgen(constructor)]
    pub fn new(values: Vec<f64>, layout: JsValue) -> Outcome<Self> {
        Ok(Self(Batch::new(values, settings(layout)?)?))
    }

    pub fn points(&self, row: usize) -> Vec<f64> {
        self.0.points(row)
    }

    /// With each row's intersection probability as `central`.
    #[wasm_bindgen(unchecked_return_type = "{ lower: Float64Array; upper: Float64Array; central: Float64Array }")]
    pub fn bounds(&self) -> Outcome<JsValue> {
        let [mut lower, mut upper, mut central] = <[Vec<f64>; 3]>::default();
        for set in self.0.sets() {
            let bounds = set?.bounds();
            lower.extend_from_slice(bounds.lower());
            upper.extend_from_slice(bounds.upper());
            central.append(&mut bounds.intersection_probability());
        }
        Ok(record! { lower: lower, upper: upper, central: central })
    }

    #[wasm_bindgen(unchecked_return_type = "{ lower: Float64Array; upper: Float64Array }")]
    pub fn entropy(&self) -> Outcome<JsValue> {
        let [mut lower, mut upper] = <[Vec<f64>; 2]>::default();
        for set in self.0.sets() {
            let [least, most] = set?.entropy_range()?;
            lower.push(least);
            upper.push(most.max(least));
        }
        Ok(record! { lower: lower, upper: upper })
    }

    pub fn contains(&self, points: &[f64], classes: usize, tolerance: f64) -> Outcome<Vec<u8>> {
        let pairs = self.0.sets().zip(Matrix::new(points, classes)?.iter_rows());
        pairs.map(|(set, point)| Ok(u8::from(set?.contains(point, tolerance)?))).collect()
    }

    #[wasm_bindgen(unchecked_return_type = "{ labels: Uint32Array; starts: Uint32Array }")]
    pub fn decide(&self, rule: JsValue, utilities: &[f64], classes: usize) -> Outcome<JsValue> {
        let (rule, utilities) = (settings(rule)?, Matrix::new(utilities, classes)?);
        let (mut labels, mut starts) = (Vec::new(), vec![0_u32]);
        for set in self.0.sets() {
            labels.append(&mut set?.decide(rule, utilities)?);
            starts.push(labels.len() as u32);
        }
        Ok(record! { labels: labels, starts: starts })
    }
}
