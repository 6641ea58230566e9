//! Weighted polytopes that follow changes to the data without being drawn again (appendix D).

use crate::budget::{Meter, check_numbers};
use crate::counts::Counts;
use crate::gibbs::Gibbs;
use crate::polytope::Polytope;
use crate::subsimplex;
use crate::variates::{UnitGamma, exponential, normalize};
use leeway_numerics::random::{Random, stream, uniform};
use leeway_numerics::{Error, Progress, Result, ensure, ensure_length};
use serde::Deserialize;

#[derive(Clone)]
pub struct Particles {
    pub polytopes: Vec<Polytope>,
    /// They add up to 1.
    pub weights: Vec<f64>,
}

#[derive(Deserialize)]
#[serde(rename_all = "camelCase")]
pub struct Assimilation {
    /// Resample when the effective sample size falls below this share of the particles.
    pub resample_below: f64,
    /// Gibbs sweeps for each particle after resampling.
    pub sweeps: u32,
    pub seed: u32,
    /// How many observations and categories were added before.
    pub step: u32,
}

/// Each change to the data has its own stream, clear of those that chains use.
pub fn change_stream(seed: u32, step: u32) -> Random {
    stream(seed, 1 << 32 | u64::from(step))
}

impl Particles {
    pub fn new(counts: &Counts, ratios: &[f64], weights: &[f64]) -> Result<Self> {
        let size = counts.size();
        ensure_length("ratios", ratios.len(), weights.len().saturating_mul(size * size))?;
        let fits = |polytope: &Polytope| (0..size).all(|k| polytope.is_observed(k) == (counts.values()[k] > 0.0));
        let read = |ratios| Polytope::from_ratios(size, ratios)?.filter(fits).ok_or(Error::CorruptModel);
        let polytopes = ratios.chunks_exact(size * size).map(read).collect::<Result<_>>()?;
        let mut weights = weights.to_vec();
        let total = normalize(&mut weights);
        if !(total > 0.0 && weights.iter().all(|&weight| weight >= 0.0)) {
            return Err(Error::CorruptModel);
        }
        Ok(Self { polytopes, weights })
    }

    pub fn ratios(&self) -> Vec<f64> {
        self.polytopes.iter().flat_map(Polytope::ratios).copied().collect()
    }

    pub fn effective_size(&self) -> f64 {
        1.0 / self.weights.iter().map(|weight| weight * weight).sum::<f64>()
    }

    /// Appends an empty category. Giving every point one more coordinate (appendix D.1) comes to a new column
    /// `E * sum(row) / G`, with `E` exponential and `G` from Gamma(count + K - 1).
    pub fn add_category(&mut self, counts: &Counts, random: &mut Random) -> Result<()> {
        let size = counts.size();
        check_numbers(self.weights.len() as f64 * ((size + 1) as f64).powi(2), "Keep fewer draws.")?;
        let laws = UnitGamma::each(counts.values().iter().map(|count| count + (size - 1) as f64));
        for polytope in &mut self.polytopes {
            let mut ratios = Vec::with_capacity((size + 1) * (size + 1));
            for (row, law) in polytope.ratios.chunks_exact(size).zip(&laws) {
                ratios.extend(row);
                ratios.push(exponential(random) * row.iter().sum::<f64>() / law.draw(random));
            }
            ratios.extend((0..size).map(|_| f64::INFINITY).chain([1.0]));
            polytope.ratios = ratios;
            polytope.anchor.push(0.0);
        }
        Ok(())
    }

    /// Deletes an empty category's row and column.
    pub fn remove_category(&mut self, counts: &Counts, category: usize) -> Result<()> {
        ensure!(counts.values().get(category) == Some(&0.0), "Only an empty category can be removed.");
        let size = counts.size();
        for polytope in &mut self.polytopes {
            let stays = |index: &usize| index / size != category && index % size != category;
            polytope.ratios = (0..size * size).filter(stays).map(|index| polytope.ratios[index]).collect();
            polytope.anchor.remove(category);
            normalize(&mut polytope.anchor);
        }
        Ok(())
    }

    /// Takes in observations one at a time (Algorithm 3). Returns for each the estimated factor by which it
    /// shrank the volume of the feasible points; its true value is `(count + 1) / (total + 1)`.
    pub fn assimilate(
        &mut self,
        counts: &Counts,
        observations: &[u32],
        settings: &Assimilation,
        progress: &mut Progress,
    ) -> Result<Vec<f64>> {
        let (size, mut counts) = (counts.size(), counts.clone());
        ensure!(observations.iter().all(|&k| (k as usize) < size), "An observation has an unknown category.");
        let steps = self.weights.len() as f64 * (size * size) as f64 * (4.0 + f64::from(settings.sweeps));
        let advice = "Start afresh from the new counts, which costs the same however large they are.";
        let mut meter = Meter::new(progress, observations.len() as f64, steps, advice)?;
        let mut volume_ratios = Vec::with_capacity(observations.len());
        for (step, &category) in observations.iter().enumerate() {
            let random = &mut change_stream(settings.seed, settings.step.wrapping_add(step as u32));
            counts.add(category as usize);
            let mut gibbs = Gibbs::direct(&counts);
            volume_ratios.push(self.observe(&mut gibbs, category as usize, size, random)?);
            if self.effective_size() < settings.resample_below * self.weights.len() as f64 {
                self.resample(random);
                for polytope in &mut self.polytopes {
                    (0..settings.sweeps).try_for_each(|_| gibbs.sweep(polytope, random))?;
                }
            }
            meter.tick()?;
        }
        Ok(volume_ratios)
    }

    /// Draws the new point where it keeps the polytope feasible, and weights by the volume of that place.
    fn observe(&mut self, gibbs: &mut Gibbs, category: usize, size: usize, random: &mut Random) -> Result<f64> {
        let mut point = vec![0.0; size];
        for (polytope, weight) in self.polytopes.iter_mut().zip(&mut self.weights) {
            gibbs.favor(polytope, category)?;
            *weight *= polytope.anchor[category];
            subsimplex::sample(&polytope.anchor, category, random, &mut point);
            polytope.tighten_row(category, &point);
        }
        Ok(normalize(&mut self.weights))
    }

    /// Systematic resampling, which adds less noise than independent picks.
    fn resample(&mut self, random: &mut Random) {
        let (count, offset) = (self.weights.len(), uniform(random));
        let (mut source, mut reached) = (0, self.weights[0]);
        let pick = |position: usize| {
            while reached < (position as f64 + offset) / count as f64 && source + 1 < count {
                source += 1;
                reached += self.weights[source];
            }
            self.polytopes[source].clone()
        };
        self.polytopes = (0..count).map(pick).collect();
        self.weights.fill(1.0 / count as f64);
    }
}
