use leeway_bindings::Outcome;
use leeway_dempster::paths::Paths;
use leeway_dempster::polytope::Polytope;
use leeway_dempster::subsimplex;
use leeway_numerics::random::stream;
use leeway_numerics::{Error, Matrix};
use wasm_bindgen::prelude::*;

#[wasm_bindgen(js_name = ratiosFromPoints)]
pub fn ratios_from_points(size: usize, points: &[f64], categories: &[u32]) -> Outcome<Vec<f64>> {
    Ok(Polytope::ratios_from_points(size, points, categories)?)
}

#[wasm_bindgen(js_name = isFeasible)]
pub fn is_feasible(size: usize, ratios: &[f64]) -> Outcome<bool> {
    Ok(Polytope::from_ratios(size, ratios)?.is_some())
}

#[wasm_bindgen(js_name = halfSpaces)]
pub fn half_spaces(size: usize, ratios: &[f64]) -> Outcome<Vec<f64>> {
    Ok(Polytope::half_spaces(size, ratios)?)
}

#[wasm_bindgen]
pub fn vertices(size: usize, ratios: &[f64]) -> Outcome<Vec<f64>> {
    let Some(polytope) = Polytope::from_ratios(size, ratios)? else { return Ok(Vec::new()) };
    Ok(leeway_dempster::vertices::vertices(&polytope)?)
}

#[wasm_bindgen]
pub fn extreme(size: usize, ratios: &[f64], category: usize, is_largest: bool) -> Outcome<Vec<f64>> {
    let is_empty = || Error::Numerical("The polytope is empty: no probabilities explain all of its points.".into());
    let polytope = Polytope::from_ratios(size, ratios)?.ok_or_else(is_empty)?;
    let find = if is_largest { Paths::maximizer } else { Paths::minimizer };
    Ok(find(&mut Paths::new(size), &polytope, category).to_vec())
}

#[wasm_bindgen(js_name = observePoints)]
pub fn observe_points(theta: &[f64], points: &[f64]) -> Outcome<Vec<u32>> {
    Matrix::new(points, theta.len())?;
    Ok(points.chunks_exact(theta.len()).map(|point| subsimplex::category_of(theta, point) as u32).collect())
}

/// One point for each observation, row by row.
#[wasm_bindgen(js_name = samplePoints)]
pub fn sample_points(theta: &[f64], categories: &[u32], seed: u32) -> Vec<f64> {
    let (mut points, random) = (vec![0.0; categories.len() * theta.len()], &mut stream(seed, 0));
    for (point, &category) in points.chunks_exact_mut(theta.len()).zip(categories) {
        subsimplex::sample(theta, category as usize, random, point);
    }
    points
}
