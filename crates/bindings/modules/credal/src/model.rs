use leeway_bindings::{Function, Outcome, ToJs, progress, record, settings};
use leeway_credal::model::Model;
use leeway_credal::table::{Alternatives, Coder, GAP, Gaps, Table, Targets};
use leeway_numerics::{Features, codec};
use wasm_bindgen::prelude::*;

/// Rows of features, with the cells that list several values.
#[wasm_bindgen]
pub struct Rows {
    data: Vec<f64>,
    categories: Vec<u32>,
    cells: Vec<u32>,
    values: Vec<f64>,
}

#[wasm_bindgen]
impl Rows {
    #[wasm_bindgen(constructor)]
    pub fn new(data: Vec<f64>, categories: Vec<u32>, cells: Vec<u32>, values: Vec<f64>) -> Self {
        Self { data, categories, cells, values }
    }

    fn features(&self) -> Outcome<Features<'_>> {
        Ok(Features::new(&self.data, &self.categories)?)
    }

    fn alternatives(&self) -> Alternatives<'_> {
        Alternatives { cells: &self.cells, values: &self.values }
    }

    fn coded(&self, coder: &Coder) -> Outcome<Table> {
        Ok(coder.code(self.features()?, self.alternatives())?)
    }

    #[wasm_bindgen(unchecked_return_type = "{ coding: Coding; imposedDepth?: number }")]
    pub fn fit(
        &self,
        labels: &[u32],
        classes: usize,
        weights: &[f64],
        options: JsValue,
        listener: Option<Function>,
    ) -> Outcome<JsValue> {
        let (targets, progress) = (Targets { labels, classes, weights }, &mut progress(listener));
        let model = Model::fit(self.features()?, self.alternatives(), targets, settings(options)?, progress)?;
        Ok(record! { coding: describe(codec::encode(&model)?, &model.coder), imposedDepth: model.imposed_depth() })
    }

    #[wasm_bindgen(js_name = fitBins, unchecked_return_type = "Coding")]
    pub fn fit_bins(&self, labels: &[u32], classes: usize, weights: &[f64], binning: JsValue) -> Outcome<JsValue> {
        let coder = Coder::fit(self.features()?, Targets { labels, classes, weights }, settings(binning)?, Gaps::Skip)?;
        Ok(describe(codec::encode(&coder)?, &coder))
    }

    /// The codes under the bins from `fit_bins`, with NaN for a gap.
    pub fn binned(&self, bytes: &[u8]) -> Outcome<Vec<f64>> {
        let codes = self.coded(&codec::decode(bytes)?)?.codes;
        Ok(codes.into_iter().map(|code| if code == GAP { f64::NAN } else { code.into() }).collect())
    }
}

#[wasm_bindgen(typescript_custom_section)]
const CODING: &str = "interface Coding { bytes: Uint8Array; levels: Uint32Array; cuts: (Float64Array | undefined)[] }";

fn describe(bytes: Vec<u8>, coder: &Coder) -> JsValue {
    let cuts: Vec<JsValue> = coder.cuts().map(|cuts| cuts.to_js()).collect();
    record! { bytes: bytes, levels: coder.levels(), cuts: cuts }
}

#[wasm_bindgen]
pub struct Predictor(Model);

#[wasm_bindgen]
impl Predictor {
    #[wasm_bindgen(constructor)]
    pub fn new(bytes: &[u8]) -> Outcome<Self> {
        Ok(Self(codec::decode::<Model>(bytes)?.checked()?))
    }

    pub fn labels(&self, rows: &Rows) -> Outcome<Vec<u32>> {
        Ok(self.0.labels(&rows.coded(&self.0.coder)?))
    }

    #[wasm_bindgen(unchecked_return_type = "{ labels: Uint32Array; starts: Uint32Array }")]
    pub fn sets(&self, rows: &Rows, reject_cost: Option<f64>) -> Outcome<JsValue> {
        let sets = self.0.sets(&rows.coded(&self.0.coder)?, reject_cost)?;
        Ok(record! { labels: sets.labels, starts: sets.starts })
    }

    pub fn probabilities(&self, rows: &Rows) -> Outcome<Vec<f64>> {
        Ok(self.0.probabilities(&rows.coded(&self.0.coder)?)?)
    }

    #[wasm_bindgen(unchecked_return_type = "{ lower: Float64Array; upper: Float64Array }")]
    pub fn bounds(&self, rows: &Rows) -> Outcome<JsValue> {
        let (lower, upper) = self.0.bounds(&rows.coded(&self.0.coder)?)?;
        Ok(record! { lower: lower, upper: upper })
    }

    pub fn margins(&self, rows: &Rows) -> Outcome<Vec<f64>> {
        Ok(self.0.margins(&rows.coded(&self.0.coder)?)?)
    }

    pub fn weights(&self, rows: &Rows) -> Outcome<Vec<f64>> {
        Ok(self.0.weights(&rows.coded(&self.0.coder)?)?)
    }

    #[wasm_bindgen(unchecked_return_type = "{ weight: number; words: Uint32Array }[]")]
    pub fn trees(&self, limit: usize) -> Outcome<Vec<JsValue>> {
        Ok(self.0.trees(limit)?.iter().map(|tree| record! { weight: tree.weight, words: tree.words }).collect())
    }
}
