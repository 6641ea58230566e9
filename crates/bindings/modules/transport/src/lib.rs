//! Exports for vector quantile functions and optimal assignment.

use leeway_bindings::{Function, Outcome, optional, progress, record, settings};
use leeway_neural::{Examples, ensure_fits};
use leeway_neural_models::{Problem, sampler::Generates};
use leeway_numerics::special::{normal_cdf, normal_quantile};
use leeway_numerics::{Features, Matrix, codec};
use leeway_transport::cells::{self, Cells};
use leeway_transport::{Map, distance};
use wasm_bindgen::prelude::*;

/// Takes and returns what `fit` of the neural module does.
#[wasm_bindgen(
    unchecked_return_type = "{ bytes: Uint8Array; history: { trainingLoss: Float64Array; validationLoss: Float64Array; bestEpoch: number } }"
)]
pub fn fit(
    x: &[f64],
    categories: &[u32],
    y: &[f64],
    weights: &[f64],
    options: JsValue,
    recipe: JsValue,
    listener: Option<Function>,
) -> Outcome<JsValue> {
    let x = Features::new(x, categories)?;
    let examples = Examples::new(x, optional(weights))?;
    let (scaler, y) = examples.targets(Matrix::new(y, y.len() / x.matrix.rows())?)?;
    let (architecture, training) = (settings(options.clone())?, settings(options)?);
    let problem = Problem { examples, scaler, y, architecture, training };
    let (map, run) = Map::fit(problem, settings(recipe)?, &mut progress(listener))?;
    let history =
        record! { trainingLoss: run.training_loss, validationLoss: run.validation_loss, bestEpoch: run.best_epoch };
    Ok(record! { bytes: codec::encode(&map)?, history: history })
}

/// Has the methods of the neural module's flows, so that one TypeScript class serves both.
#[wasm_bindgen]
pub struct FittedMap(Map);

#[wasm_bindgen]
impl FittedMap {
    #[wasm_bindgen(constructor)]
    pub fn new(bytes: &[u8]) -> Outcome<Self> {
        Ok(Self(codec::decode::<Map>(bytes)?.checked()?))
    }

    pub fn sample(&self, x: &[f64], count: usize, seed: u32) -> Outcome<Vec<f64>> {
        Ok(self.0.sample(x, count, seed)?)
    }

    #[wasm_bindgen(unchecked_return_type = "{ mean: Float64Array; variance: Float64Array }")]
    pub fn moments(&self, x: &[f64]) -> Outcome<JsValue> {
        Ok(self.0.moments(x).map(|[mean, variance]| record! { mean: mean, variance: variance })?)
    }

    #[wasm_bindgen(js_name = logDensity)]
    pub fn log_density(&self, x: &[f64], mut y: Vec<f64>) -> Outcome<Vec<f64>> {
        Ok(self.0.to_latent(x, &mut y, true)?)
    }

    pub fn latent(&self, x: &[f64], mut y: Vec<f64>) -> Outcome<Vec<f64>> {
        Ok(self.0.to_latent(x, &mut y, false).map(|_| y)?)
    }

    pub fn outcomes(&self, x: &[f64], z: Vec<f64>) -> Outcome<Vec<f64>> {
        Ok(self.0.generate(x, z)?)
    }

    pub fn cdf(&self, x: &[f64], y: Vec<f64>) -> Outcome<Vec<f64>> {
        self.latent(x, y).map(|ranks| ranks.into_iter().map(normal_cdf).collect())
    }

    pub fn quantile(&self, x: &[f64], probabilities: Vec<f64>) -> Outcome<Vec<f64>> {
        let ranks: Vec<f64> = probabilities.into_iter().map(normal_quantile).collect();
        let outcomes = self.0.generate(x, ranks.clone())?;
        Ok(outcomes.into_iter().zip(ranks).map(|(y, rank)| if rank.is_finite() { y } else { rank }).collect())
    }

    #[wasm_bindgen(js_name = entropicRanks)]
    pub fn entropic_ranks(&self, x: &[f64], mut y: Vec<f64>) -> Outcome<Vec<f64>> {
        Ok(self.0.to_entropic_ranks(x, &mut y).map(|()| y)?)
    }
}

#[wasm_bindgen(js_name = normalRadius)]
pub fn normal_radius(probability: f64, outputs: usize) -> f64 {
    leeway_transport::chi_quantile(probability, outputs)
}

#[wasm_bindgen]
pub fn wasserstein(first: &[f64], second: &[f64], outputs: usize) -> Outcome<f64> {
    Ok(distance::wasserstein(Matrix::new(first, outputs)?, Matrix::new(second, outputs)?)?)
}

#[wasm_bindgen(js_name = slicedWasserstein)]
pub fn sliced_wasserstein(first: &[f64], second: &[f64], outputs: usize, directions: usize, seed: u32) -> Outcome<f64> {
    Ok(distance::sliced_wasserstein(Matrix::new(first, outputs)?, Matrix::new(second, outputs)?, directions, seed))
}

#[wasm_bindgen(js_name = assignRadii)]
pub fn assign_radii(points: &[f64], count: usize, outputs: usize) -> Outcome<Vec<f64>> {
    Ok(cells::radii(Matrix::new(points, outputs)?, count)?)
}

/// Clouds of `count` stored points with their radii, kept in module memory for one call.
#[wasm_bindgen]
pub struct RankedClouds {
    points: Vec<f64>,
    radii: Vec<f64>,
    count: usize,
    outputs: usize,
}

impl RankedClouds {
    fn each(&self) -> Outcome<Vec<Cells<'_>>> {
        let clouds = Matrix::new(&self.points, self.count * self.outputs)?.iter_rows();
        let cells = |(points, radii)| Ok(Cells::new(Matrix::new(points, self.outputs)?, radii)?);
        clouds.zip(self.radii.chunks(self.count)).map(cells).collect()
    }
}

#[wasm_bindgen]
impl RankedClouds {
    #[wasm_bindgen(constructor)]
    pub fn new(points: Vec<f64>, radii: Vec<f64>, count: usize, outputs: usize) -> Self {
        Self { points, radii, count, outputs }
    }

    /// There are equally many queries for each cloud.
    pub fn scores(&self, queries: &[f64]) -> Outcome<Vec<f64>> {
        let (clouds, mut scores) = (self.each()?, Vec::new());
        for (cells, queries) in clouds.iter().zip(queries.chunks((queries.len() / clouds.len().max(1)).max(1))) {
            scores.append(&mut cells.scores(Matrix::new(queries, self.outputs)?)?);
        }
        Ok(scores)
    }

    /// `count` weighted points for each threshold. A single cloud serves all thresholds.
    #[wasm_bindgen(unchecked_return_type = "{ points: Float64Array; logWeights: Float64Array }")]
    pub fn draw(&self, thresholds: &[f64], count: usize, seed: u32) -> Outcome<JsValue> {
        let numbers = 4.0 * thresholds.len() as f64 * count as f64 * self.outputs as f64;
        ensure_fits(numbers, "This volume", "Use fewer draws.")?;
        let (clouds, mut points, mut weights) = (self.each()?, Vec::new(), Vec::new());
        let mut drawn = Default::default();
        for (row, (cells, &threshold)) in clouds.iter().cycle().zip(thresholds).enumerate() {
            if row == 0 || clouds.len() > 1 || threshold != thresholds[row - 1] {
                drawn = cells.draw(threshold, count, seed)?;
            }
            points.extend_from_slice(&drawn.0);
            weights.extend_from_slice(&drawn.1);
        }
        Ok(record! { points: points, logWeights: weights })
    }
}
