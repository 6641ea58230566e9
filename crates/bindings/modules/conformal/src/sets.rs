use crate::calibrator::SortedScores;
use leeway_bindings::{Outcome, optional, record};
use leeway_conformal::calibrator::Batch;
use leeway_conformal::sets::{self, Cells, Draws, Score, Scorer};
use leeway_numerics::{Error, Matrix};
use wasm_bindgen::prelude::*;

/// A label score with its settings. Its methods take a block of rows that starts at `first_row`.
#[wasm_bindgen]
pub struct LabelScore {
    score: Score,
    classes: usize,
    seed: Option<u32>,
    by_class: bool,
}

#[wasm_bindgen]
impl LabelScore {
    /// Without a `seed` the score is not randomised.
    #[wasm_bindgen(constructor)]
    pub fn new(
        name: &str,
        penalty: f64,
        free_ranks: usize,
        classes: usize,
        seed: Option<u32>,
        by_class: bool,
    ) -> Outcome<Self> {
        Ok(Self { score: Score::named(name, penalty, free_ranks).ok_or(Error::CorruptModel)?, classes, seed, by_class })
    }

    fn scorer<'a>(&self, probabilities: &'a [f64], draws: &'a [f64], first_row: usize) -> Outcome<Scorer<'a>> {
        let draws = optional(draws).map(Draws::Given).or(self.seed.map(Draws::Seeded)).unwrap_or(Draws::One);
        Ok(Scorer::new(Matrix::new(probabilities, self.classes)?, self.score, draws, first_row)?)
    }

    fn cells<'a>(
        &self,
        sorted: &'a SortedScores,
        size: usize,
        groups: &'a [u32],
        weights: &'a [f64],
    ) -> Outcome<Cells<'a>> {
        let batch = Batch::new(size / self.classes, optional(groups), optional(weights))?;
        Ok(Cells { calibrator: &sorted.0, batch, by_class: self.by_class })
    }

    pub fn scores(&self, probabilities: &[f64], draws: &[f64], first_row: usize, actual: &[u32]) -> Outcome<Vec<f64>> {
        Ok(self.scorer(probabilities, draws, first_row)?.scores(actual)?)
    }

    #[wasm_bindgen(unchecked_return_type = "{ labels: Uint32Array; starts: Uint32Array; unbounded: boolean }")]
    #[expect(clippy::too_many_arguments, reason = "each array crosses the boundary as its own slice")]
    pub fn sets(
        &self,
        probabilities: &[f64],
        draws: &[f64],
        first_row: usize,
        sorted: &SortedScores,
        groups: &[u32],
        weights: &[f64],
        level: f64,
        non_empty: bool,
    ) -> Outcome<JsValue> {
        let scorer = self.scorer(probabilities, draws, first_row)?;
        let sets = scorer.sets(self.cells(sorted, probabilities.len(), groups, weights)?, level, non_empty);
        Ok(record! { labels: sets.labels, starts: sets.starts, unbounded: sets.unbounded })
    }

    #[wasm_bindgen(js_name = pValues)]
    pub fn p_values(
        &self,
        probabilities: &[f64],
        draws: &[f64],
        first_row: usize,
        sorted: &SortedScores,
        groups: &[u32],
        weights: &[f64],
    ) -> Outcome<Vec<f64>> {
        let scorer = self.scorer(probabilities, draws, first_row)?;
        Ok(scorer.p_values(self.cells(sorted, probabilities.len(), groups, weights)?))
    }
}

#[wasm_bindgen(js_name = mostProbable)]
pub fn most_probable(probabilities: &[f64], classes: usize) -> Outcome<Vec<u32>> {
    Ok(Matrix::new(probabilities, classes)?.iter_rows().map(sets::most_probable).collect())
}
