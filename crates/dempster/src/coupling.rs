//! Lagged pairs of Gibbs chains that meet exactly, and the bound on convergence that their meeting times give
//! (appendix C.1, after Biswas, Jacob and Vanetti).

use crate::budget::{check_numbers, check_steps};
use crate::counts::Counts;
use crate::gibbs::{Gibbs, Start};
use crate::part::Part;
use crate::polytope::Polytope;
use crate::subsimplex::{contains, sample};
use leeway_numerics::random::{Random, stream, uniform};
use leeway_numerics::{Error, Progress, Result, ensure};
use serde::Deserialize;

#[derive(Deserialize)]
#[serde(rename_all = "camelCase")]
pub struct Coupling {
    pub lag: u32,
    pub repeats: u32,
    /// The probability that a sweep uses common random numbers rather than a maximal coupling.
    pub common_share: f64,
    /// The most coupled sweeps that a pair may take.
    pub max_sweeps: u32,
    pub start: Start,
    pub seed: u32,
    /// The pairs to run here. Other workers run the rest.
    pub part: Part,
}

impl Coupling {
    /// For each pair, the leading chain's number of sweeps when all points of the two first agree.
    pub fn meeting_times(&self, counts: &Counts, progress: &mut Progress) -> Result<Vec<u32>> {
        ensure!(self.lag > 0 && self.repeats > 0, "lag and repeats must be at least 1.");
        // Only the polytope carries over to the next sweep, so the head start needs no points.
        let mut gibbs = Gibbs::direct(counts);
        let (total, sweep) = (counts.total(), gibbs.steps_per_sweep().max(50.0));
        let coupled = total * (2.0 * sweep + 8.0 * total * counts.size() as f64);
        let advice = "Use fewer repeats, or the method \"exact\", which needs no burn-in.";
        check_steps(f64::from(self.repeats) * (f64::from(self.lag) * sweep + coupled), advice)?;
        check_numbers(f64::from(self.repeats), advice)?;

        let repeats = self.part.of(self.repeats as usize);
        let mut times = Vec::with_capacity(repeats.len());
        for repeat in repeats.clone() {
            let random = &mut stream(self.seed, repeat as u64);
            let mut pair = [gibbs.start(self.start, random), gibbs.start(self.start, random)];
            for _ in 0..self.lag {
                gibbs.sweep(&mut pair[0], random)?;
            }
            let mut sweeps = 1;
            while !self.sweep_pair(&mut gibbs, counts, &mut pair, random)? {
                if sweeps >= self.max_sweeps {
                    let message = format!("A pair of chains had not met after {sweeps} sweeps. Raise maxSweeps.");
                    return Err(Error::Numerical(message));
                }
                sweeps += 1;
            }
            times.push(self.lag.saturating_add(sweeps));
            progress.report(times.len(), repeats.len())?;
        }
        Ok(times)
    }

    /// Returns whether every point of every category came out the same in both chains.
    fn sweep_pair(
        &self,
        gibbs: &mut Gibbs,
        counts: &Counts,
        [first, second]: &mut [Polytope; 2],
        random: &mut Random,
    ) -> Result<bool> {
        let is_common = uniform(random) < self.common_share;
        let (mut point, mut twin) = (vec![0.0; counts.size()], vec![0.0; counts.size()]);
        let mut have_met = true;
        for &k in counts.observed() {
            for polytope in [&mut *first, &mut *second] {
                gibbs.favor(polytope, k)?;
                polytope.clear_row(k);
            }
            let is_common = is_common || first.anchor == second.anchor;
            for _ in 0..counts.values()[k] as u64 {
                let mut replay = random.clone();
                sample(&first.anchor, k, random, &mut point);
                if is_common {
                    sample(&second.anchor, k, &mut replay, &mut twin);
                } else {
                    couple_maximally(&first.anchor, &second.anchor, k, &point, random, &mut twin);
                }
                first.tighten_row(k, &point);
                second.tighten_row(k, &twin);
                have_met &= point == twin;
            }
        }
        Ok(have_met)
    }
}

/// Given `point`, uniform in the subsimplex of `first`, makes `twin` uniform in that of `second` and equal to
/// `point` as often as can be. The densities are `1 / first[k]` and `1 / second[k]`.
fn couple_maximally(first: &[f64], second: &[f64], k: usize, point: &[f64], random: &mut Random, twin: &mut [f64]) {
    if contains(second, k, point) && uniform(random) * second[k] <= first[k] {
        return twin.copy_from_slice(point);
    }
    loop {
        sample(second, k, random, twin);
        if !contains(first, k, twin) || uniform(random) * first[k] > second[k] {
            return;
        }
    }
}

/// For `t` from 0 until it reaches 0, the mean of `max(0, ceil((time - lag - t) / lag))`: an estimated upper
/// bound on the total variation distance between the chain after `t` sweeps and its limit.
pub fn total_variation_bound(times: &[u32], lag: u32) -> Vec<f64> {
    let last = times.iter().max().map_or(0, |time| time.saturating_sub(lag));
    let terms = |t: u32| times.iter().map(move |time| f64::from(time.saturating_sub(lag + t).div_ceil(lag)));
    (0..=last).map(|t| terms(t).sum::<f64>() / times.len() as f64).collect()
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn maximal_coupling_keeps_the_law_and_agrees_on_the_overlap() {
        let (first, second) = ([0.5, 0.3, 0.2], [0.4, 0.2, 0.4]);
        let (mut point, mut twin, mut mean, mut agreed) = ([0.0; 3], [0.0; 3], [0.0; 3], 0.0);
        let random = &mut stream(0, 0);
        for _ in 0..100_000 {
            sample(&first, 0, random, &mut point);
            couple_maximally(&first, &second, 0, &point, random, &mut twin);
            mean.iter_mut().zip(twin).for_each(|(sum, entry)| *sum += entry / 1e5);
            agreed += f64::from(point == twin) / 1e5;
        }
        // The centroid of the corners (0.4, 0.2, 0.4), (0, 1, 0) and (0, 0, 1).
        for (found, expected) in mean.iter().zip([0.4 / 3.0, 1.2 / 3.0, 1.4 / 3.0]) {
            assert!((found - expected).abs() < 0.003);
        }
        // The overlap is the subsimplex with ratios (1, 0.6, 1), of volume 1 / 2.6, under density 1 / 0.5.
        assert!((agreed - 2.0 / 2.6_f64).abs() < 0.005);
    }

    #[test]
    fn bound_counts_the_lags_still_to_wait() {
        assert_eq!(total_variation_bound(&[3, 7], 2), [2.0, 1.0, 1.0, 0.5, 0.5, 0.0]);
    }
}
