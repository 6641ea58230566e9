use leeway_bindings::{Outcome, record};
use leeway_dempster::mass::Masses;
use wasm_bindgen::prelude::*;

#[wasm_bindgen]
pub struct FocalSets(Masses);

#[wasm_bindgen]
impl FocalSets {
    #[wasm_bindgen(constructor)]
    pub fn new(labels: Vec<u32>, starts: Vec<u32>, masses: Vec<f64>) -> Self {
        Self(Masses { labels, starts, masses })
    }

    #[wasm_bindgen(
        unchecked_return_type = "{ labels: Uint32Array; starts: Uint32Array; masses: Float64Array; conflict: number }"
    )]
    pub fn combine(&self, other: &FocalSets, frame_size: usize) -> Outcome<JsValue> {
        let (Masses { labels, starts, masses }, conflict) = self.0.combine(&other.0, frame_size)?;
        Ok(record! { labels: labels, starts: starts, masses: masses, conflict: conflict })
    }
}
