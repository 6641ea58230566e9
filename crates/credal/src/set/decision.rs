//! Decision rules (Troffaes, "Decision making under uncertainty using imprecise probabilities").

use super::{CredalSet, TIE, game};
use leeway_numerics::{Matrix, Result, ensure_length};
use serde::Deserialize;

/// Each of the first three keeps a subset of what the one before it keeps.
#[derive(Debug, Clone, Copy, Deserialize)]
#[serde(rename_all = "kebab-case")]
pub enum Rule {
    /// Drops an action whose best expectation is below another's worst.
    IntervalDominance,
    /// Drops an action if one other action is better under every member.
    Maximality,
    /// Keeps the actions that are best under some member.
    EAdmissibility,
    /// Keeps the actions whose worst expectation is greatest.
    Maximin,
}

impl CredalSet {
    /// The actions that `rule` keeps, in order. `utilities` has a row for each action and a column for each state.
    pub fn decide(&self, rule: Rule, utilities: Matrix) -> Result<Vec<u32>> {
        ensure_length("Each row of utilities", utilities.columns(), self.states())?;
        let tie = TIE * utilities.data().iter().fold(0.0, |scale: f64, utility| scale.max(utility.abs()));
        let worst: Vec<f64> = utilities.iter_rows().map(|action| self.lower_expectation(action)).collect();
        let safest = worst.iter().copied().fold(f64::NEG_INFINITY, f64::max);
        let mut undominated: Vec<usize> = (0..utilities.rows()).collect();
        undominated.retain(|&action| self.upper_expectation(utilities.row(action)) >= safest - tie);

        let mut kept = Vec::new();
        for &action in &undominated {
            let mut advantages = undominated.iter().filter(|&&rival| rival != action).map(|&rival| -> Vec<f64> {
                utilities.row(action).iter().zip(utilities.row(rival)).map(|(own, other)| own - other).collect()
            });
            let keeps = match rule {
                Rule::IntervalDominance => true,
                Rule::Maximality => advantages.all(|advantage| self.upper_expectation(&advantage) >= -tie),
                Rule::EAdmissibility => {
                    game::accepts_all(&advantages.collect::<Vec<_>>(), |values| self.minimizer(values))?
                }
                Rule::Maximin => worst[action] >= safest - tie,
            };
            if keeps {
                kept.push(action as u32);
            }
        }
        Ok(kept)
    }
}
