//! The set of `theta` in the simplex with `theta[l] / theta[k] <= ratio(k, l)` for all `k` and `l`.

use crate::variates::{exponential, normalize};
use leeway_numerics::random::Random;
use leeway_numerics::scalar::smaller;
use leeway_numerics::{Result, ensure, ensure_length};

/// Relative, because a polytope from N observations is only about 1/N wide.
const CYCLE_TOLERANCE: f64 = 1e-13;

/// The row of an empty category is infinite off the diagonal; every other row is finite.
#[derive(Clone, Debug)]
pub struct Polytope {
    pub(crate) ratios: Vec<f64>,
    /// A point of the polytope, positive for every category that has a finite row.
    pub(crate) anchor: Vec<f64>,
}

impl Polytope {
    /// The whole simplex, which is what no data leave.
    pub fn simplex(size: usize) -> Self {
        let mut polytope = Self { ratios: vec![0.0; size * size], anchor: vec![1.0 / size as f64; size] };
        (0..size).for_each(|k| polytope.clear_row(k));
        polytope
    }

    /// `None` if the polytope is empty, which is so exactly when some cycle of ratios has a product below 1.
    /// Otherwise the shortest paths give a point of it (Proposition 2.4; Bellman and Ford's algorithm).
    pub fn from_ratios(size: usize, ratios: &[f64]) -> Result<Option<Self>> {
        ensure!((2..=1000).contains(&size), "There must be from 2 to 1000 categories.");
        ensure_length("ratios", ratios.len(), size * size)?;
        for (k, row) in ratios.chunks_exact(size).enumerate() {
            let finite = row.iter().filter(|ratio| ratio.is_finite()).count();
            let is_valid = row[k] == 1.0 && row.iter().all(|&ratio| ratio > 0.0) && (finite == 1 || finite == size);
            ensure!(is_valid, "Row {k} of the ratios does not come from points inside the simplex.");
        }
        let mut anchor = vec![1.0; size];
        for _ in 0..=size {
            let mut has_changed = false;
            for (k, row) in ratios.chunks_exact(size).enumerate() {
                let from = anchor[k];
                for (entry, ratio) in anchor.iter_mut().zip(row) {
                    if from * ratio < *entry * (1.0 - CYCLE_TOLERANCE) {
                        (*entry, has_changed) = (from * ratio, true);
                    }
                }
            }
            // Going round a cycle below 1 shrinks the entries without end; underflow must not look like rest.
            if anchor.iter().any(|&entry| entry < 1e-200) {
                break;
            }
            if !has_changed {
                normalize(&mut anchor);
                return Ok(Some(Self { ratios: ratios.to_vec(), anchor }));
            }
        }
        Ok(None)
    }

    /// The ratios that points leave, where point `n` was an observation of `categories[n]` (equation 2.3).
    pub fn ratios_from_points(size: usize, points: &[f64], categories: &[u32]) -> Result<Vec<f64>> {
        ensure!((2..=1000).contains(&size), "There must be from 2 to 1000 categories.");
        ensure_length("points", points.len(), categories.len() * size)?;
        ensure!(categories.iter().all(|&k| (k as usize) < size), "An observation has an unknown category.");
        let mut polytope = Self::simplex(size);
        for (point, &category) in points.chunks_exact(size).zip(categories) {
            polytope.tighten_row(category as usize, point);
        }
        Ok(polytope.ratios)
    }

    pub fn size(&self) -> usize {
        self.anchor.len()
    }

    pub fn ratios(&self) -> &[f64] {
        &self.ratios
    }

    #[inline]
    pub fn ratio(&self, from: usize, to: usize) -> f64 {
        self.ratios[from * self.size() + to]
    }

    pub(crate) fn is_observed(&self, category: usize) -> bool {
        self.ratio(category, usize::from(category == 0)).is_finite()
    }

    pub(crate) fn first_observed(&self) -> Option<usize> {
        (0..self.size()).find(|&k| self.is_observed(k))
    }

    #[inline]
    pub(crate) fn row_mut(&mut self, category: usize) -> &mut [f64] {
        let size = self.size();
        &mut self.ratios[category * size..][..size]
    }

    pub(crate) fn clear_row(&mut self, category: usize) {
        let row = self.row_mut(category);
        row.fill(f64::INFINITY);
        row[category] = 1.0;
    }

    /// Adds the constraint that `point` is an observation of `category`.
    #[inline]
    pub(crate) fn tighten_row(&mut self, category: usize, point: &[f64]) {
        let (row, factor) = (self.row_mut(category), 1.0 / point[category]);
        for (ratio, entry) in row.iter_mut().zip(point) {
            *ratio = smaller(*ratio, entry * factor);
        }
        row[category] = 1.0;
    }

    /// Sets a row to `(anchor[l] + E[l] / gamma) / anchor[k]`, for independent exponential draws `E`.
    ///
    /// With `gamma` drawn from Gamma(n), this is the law of the row that n uniform points in the anchor's
    /// subsimplex leave: both have joint survival function `(1 + sum(t))^-n` for the terms `E[l] / gamma`.
    #[inline]
    pub(crate) fn draw_row(&mut self, category: usize, gamma: f64, random: &mut Random) {
        let size = self.size();
        let row = &mut self.ratios[category * size..][..size];
        let (spread, factor) = (1.0 / gamma, 1.0 / self.anchor[category]);
        for (l, (ratio, share)) in row.iter_mut().zip(&self.anchor).enumerate() {
            *ratio = if l == category { 1.0 } else { (share + exponential(random) * spread) * factor };
        }
    }

    /// Inequalities `coefficients * theta <= 0`, row by row, that with `sum(theta) = 1` describe the
    /// polytope: `-theta[k] <= 0` for each category, then one for each finite ratio.
    pub fn half_spaces(size: usize, ratios: &[f64]) -> Result<Vec<f64>> {
        ensure_length("ratios", ratios.len(), size * size)?;
        crate::budget::check_numbers((size as f64).powi(3), "Read the polytope's ratios instead.")?;
        let mut coefficients = vec![0.0; size * size];
        coefficients.iter_mut().step_by(size + 1).for_each(|entry| *entry = -1.0);
        for (index, &ratio) in ratios.iter().enumerate() {
            let (k, l, start) = (index / size, index % size, coefficients.len());
            if k != l && ratio.is_finite() {
                coefficients.resize(start + size, 0.0);
                (coefficients[start + l], coefficients[start + k]) = (1.0, -ratio);
            }
        }
        Ok(coefficients)
    }
}
