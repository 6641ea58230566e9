use leeway_bindings::{Function, Outcome, progress, record, settings};
use leeway_fuzzy::data::Data;
use leeway_fuzzy::expectation::{Supervision, expect};
use leeway_fuzzy::trapezoid::{self, Trapezoid};
use leeway_fuzzy::{em, mixture};
use leeway_numerics::Matrix;
use wasm_bindgen::prelude::*;

#[wasm_bindgen(typescript_custom_section)]
const FITTED_MIXTURE: &str = "export interface FittedMixture {
  weights: Float64Array; means: Float64Array; covariances: Float64Array; imprecision: Float64Array;
  memberships: Float64Array; history: Float64Array; logLikelihood: number; logArea: number;
  effectiveDraws: number | undefined; converged: boolean;
}";

#[wasm_bindgen]
pub struct FuzzyRows(Data);

#[wasm_bindgen]
impl FuzzyRows {
    /// With no draws, the closed form is used.
    pub fn gaussian(
        centres: &[f64],
        columns: usize,
        spreads: Vec<f64>,
        is_full: bool,
        draws: usize,
        seed: u32,
    ) -> Outcome<Self> {
        let data = Data::gaussian(Matrix::new(centres, columns)?, spreads, is_full)?;
        Ok(Self(if draws > 0 { data.into_draws(draws, seed)? } else { data }))
    }

    pub fn trapezoids(corners: &[f64], columns: usize, draws: usize, seed: u32) -> Outcome<Self> {
        Ok(Self(Data::trapezoids(corners, columns, draws, seed)?))
    }

    pub fn samples(points: Vec<f64>, columns: usize, draws: usize) -> Outcome<Self> {
        Ok(Self(Data::samples(points, columns, draws)?))
    }

    #[wasm_bindgen(unchecked_return_type = "FittedMixture")]
    pub fn fit(
        &self,
        possibilities: &[f64],
        weights: &[f64],
        options: JsValue,
        listener: Option<Function>,
    ) -> Outcome<JsValue> {
        let known = Supervision { possibilities, weights };
        let fit = em::fit(&self.0, known, &settings(options)?, &mut progress(listener))?;
        let parts = || fit.components.iter();
        Ok(record! {
            weights: parts().map(|part| part.weight).collect::<Vec<_>>(),
            means: parts().flat_map(|part| part.mean.as_slice()).copied().collect::<Vec<_>>(),
            covariances: parts().flat_map(|part| part.covariance.as_slice()).copied().collect::<Vec<_>>(),
            imprecision: self.0.mean_imprecision().as_slice(),
            memberships: fit.expectation.memberships,
            history: fit.history,
            logLikelihood: fit.expectation.log_likelihood,
            logArea: em::log_area(&self.0, known),
            effectiveDraws: fit.expectation.effective_draws,
            converged: fit.converged,
        })
    }

    pub fn probabilities(&self, weights: &[f64], means: &[f64], covariances: &[f64]) -> Outcome<Vec<f64>> {
        let components = mixture::components(weights, means, covariances)?;
        Ok(expect(&self.0, &components, Supervision::default(), false)?.memberships)
    }
}

#[wasm_bindgen(js_name = trapezoidArea)]
pub fn trapezoid_area(a: f64, b: f64, c: f64, d: f64) -> f64 {
    Trapezoid([a, b, c, d]).area()
}

/// The cdf at each value or, if `inverse`, the quantile.
#[wasm_bindgen(js_name = trapezoidCdf)]
pub fn trapezoid_cdf(a: f64, b: f64, c: f64, d: f64, values: &[f64], inverse: bool) -> Vec<f64> {
    let shape = Trapezoid([a, b, c, d]);
    values.iter().map(|&value| if inverse { shape.quantile(value) } else { shape.cdf(value) }).collect()
}

#[wasm_bindgen(js_name = halfWidth)]
pub fn half_width(mass: f64, columns: usize) -> f64 {
    trapezoid::half_width(mass, columns)
}
