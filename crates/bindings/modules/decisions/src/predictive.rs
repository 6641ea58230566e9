//! Predictive distributions for a batch of rows. Each method takes a row's prediction, scale and group
//! as three numbers of `rows`, and equally many `values` for each row.

use leeway_bindings::{Outcome, record};
use leeway_decisions::predictive::{Predictive, Residuals};
use leeway_numerics::Error;
use leeway_numerics::random::uniform;
use wasm_bindgen::prelude::*;

pub(crate) fn bounds(pairs: impl IntoIterator<Item = [f64; 2]>) -> JsValue {
    let (lower, upper): (Vec<f64>, Vec<f64>) = pairs.into_iter().map(|[lower, upper]| (lower, upper)).unzip();
    record! { lower: lower, upper: upper }
}

#[wasm_bindgen]
pub struct GroupResiduals(Vec<Residuals>);

impl GroupResiduals {
    fn row(&self, &[prediction, scale, group]: &[f64; 3]) -> Outcome<Predictive<'_>> {
        Ok(Predictive { residuals: self.0.get(group as usize).ok_or(Error::CorruptModel)?, prediction, scale })
    }

    fn each<T>(&self, rows: &[f64], values: &[f64], answer: impl Fn(&Predictive, f64) -> T) -> Outcome<Vec<T>> {
        let (rows, mut answers) = (rows.as_chunks().0, Vec::with_capacity(values.len()));
        for (row, values) in rows.iter().zip(values.chunks((values.len() / rows.len().max(1)).max(1))) {
            let row = self.row(row)?;
            answers.extend(values.iter().map(|&value| answer(&row, value)));
        }
        Ok(answers)
    }
}

#[wasm_bindgen]
impl GroupResiduals {
    #[wasm_bindgen(constructor)]
    pub fn new(sorted: &[f64], starts: &[u32]) -> Outcome<Self> {
        let group = |ends: &[u32]| Residuals::new(sorted.get(ends[0] as usize..ends[1] as usize).unwrap_or_default());
        Ok(Self(starts.windows(2).map(group).collect::<Result<_, _>>()?))
    }

    pub fn moment(&self, rows: &[f64], is_variance: bool) -> Outcome<Vec<f64>> {
        rows.as_chunks().0.iter().map(|row| Ok(self.row(row)?.moments()[usize::from(is_variance)])).collect()
    }

    pub fn cdf(&self, rows: &[f64], values: &[f64]) -> Outcome<Vec<f64>> {
        self.each(rows, values, |row, y| row.cdf(y))
    }

    pub fn quantile(&self, rows: &[f64], values: &[f64]) -> Outcome<Vec<f64>> {
        self.each(rows, values, |row, probability| row.quantile(probability))
    }

    pub fn crps(&self, rows: &[f64], values: &[f64]) -> Outcome<Vec<f64>> {
        self.each(rows, values, |row, y| row.crps(y))
    }

    #[wasm_bindgen(js_name = cdfBounds, unchecked_return_type = "{ lower: Float64Array; upper: Float64Array }")]
    pub fn cdf_bounds(&self, rows: &[f64], values: &[f64]) -> Outcome<JsValue> {
        self.each(rows, values, |row, y| row.cdf_bounds(y)).map(bounds)
    }

    #[wasm_bindgen(js_name = quantileBounds, unchecked_return_type = "{ lower: Float64Array; upper: Float64Array }")]
    pub fn quantile_bounds(&self, rows: &[f64], values: &[f64]) -> Outcome<JsValue> {
        self.each(rows, values, |row, probability| row.quantile_bounds(probability)).map(bounds)
    }

    #[wasm_bindgen(js_name = randomizedCdf)]
    pub fn randomized_cdf(&self, rows: &[f64], values: &[f64], seed: u32) -> Outcome<Vec<f64>> {
        self.each(rows, values, |row, y| {
            let [lower, upper] = row.cdf_bounds(y);
            lower + (upper - lower) * uniform(&mut row.stream(seed, y))
        })
    }

    pub fn sample(&self, rows: &[f64], count: usize, seed: u32) -> Outcome<Vec<f64>> {
        let mut draws = Vec::with_capacity(rows.len() / 3 * count);
        for row in rows.as_chunks().0 {
            let row = self.row(row)?;
            let mut random = row.stream(seed, f64::NAN);
            draws.extend((0..count).map(|_| row.draw(&mut random)));
        }
        Ok(draws)
    }
}
