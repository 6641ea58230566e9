//! Markov chains whose probabilities are known only within intervals, and may differ at every step.

use leeway_credal::set::{CredalSet, Intervals};
use leeway_numerics::scalar::{exp, larger, smaller};
use leeway_numerics::{Error, Matrix, Result, ensure_length};
use serde::{Deserialize, Serialize};

/// Steps times squared states allowed for one limit.
const LIMIT_WORK: usize = 4_000_000;
const FEWEST_STEPS: usize = 2000;
/// The spread, relative to the first, below which a function of the state counts as constant.
const SETTLED: f64 = 1e-12;
/// The share of each step by which a precise chain moves. Resting keeps its stationary laws and breaks any period.
/// An imprecise chain must not rest: its extremes come from timing the steps.
const PRECISE_PACE: f64 = 0.875;

/// How counts become probability intervals.
#[derive(Debug, Clone, Copy, Serialize, Deserialize)]
#[serde(rename_all = "camelCase")]
pub enum Imprecision {
    /// The imprecise Dirichlet model of this strength.
    PriorStrength(f64),
    /// Relative frequencies mixed with this share of any distribution.
    Contamination(f64),
}

impl Imprecision {
    pub const NONE: Self = Self::PriorStrength(0.0);

    /// Without counts or a prior, the frequencies are taken as equal.
    fn intervals(self, counts: &[f64]) -> Result<Intervals> {
        let total: f64 = counts.iter().sum();
        let open = match self {
            Self::PriorStrength(strength) if strength > 0.0 => return Ok(Intervals::dirichlet(counts, strength)),
            Self::PriorStrength(_) => 0.0,
            Self::Contamination(share) => share,
        };
        let frequency = |count: f64| if total > 0.0 { count / total } else { 1.0 / counts.len() as f64 };
        let lower: Vec<f64> = counts.iter().map(|&count| (1.0 - open) * frequency(count)).collect();
        let upper: Vec<f64> = lower.iter().map(|low| (low + open).min(1.0)).collect();
        Intervals::new(&lower, &upper)
    }
}

/// How the long-run mean of a function of the state is bounded.
#[derive(Debug, Clone, Copy, Serialize, Deserialize)]
#[serde(rename_all = "kebab-case")]
pub enum Bounding {
    /// Over all distributions within the stationary bounds of the single states.
    StateBounds,
    /// By the limit of the operators on the function itself, which is never wider.
    Direct,
}

#[derive(Clone, Copy)]
enum Side {
    Lower,
    Upper,
}

/// Long-run bounds. If the chain mixes too slowly for them to settle, they are those of the last step tried.
#[derive(Debug, Clone)]
pub struct Limits {
    pub lower: Vec<f64>,
    pub upper: Vec<f64>,
    pub converged: bool,
}

/// The bounds have a row for the step from each state, and a last row for the first state of all.
#[derive(Debug, Clone, Serialize, Deserialize)]
pub struct Chain {
    pub states: usize,
    pub lower: Vec<f64>,
    pub upper: Vec<f64>,
    /// The mass that each row's lower bounds leave over.
    spare: Vec<f64>,
}

impl Chain {
    /// From bounds in the layout of the chain's own, which are tightened to those that can be reached.
    pub fn within(lower: Matrix, upper: Matrix) -> Result<Self> {
        let states = lower.columns();
        let row = |(index, (lower, upper))| {
            let place = if index < states { format!("Row {index}") } else { "The initial distribution".into() };
            Intervals::new(lower, upper).map_err(|error| Error::Invalid(format!("{place} is not valid. {error}")))
        };
        Self::from_rows(states, lower.iter_rows().zip(upper.iter_rows()).enumerate().map(row).collect::<Result<_>>()?)
    }

    /// From counts in the layout of the bounds.
    pub fn after(counts: Matrix, imprecision: Imprecision) -> Result<Self> {
        let rows = counts.iter_rows().map(|row| imprecision.intervals(row));
        Self::from_rows(counts.columns(), rows.collect::<Result<_>>()?)
    }

    fn from_rows(states: usize, rows: Vec<Intervals>) -> Result<Self> {
        ensure_length("The list of rows", rows.len(), states + 1)?;
        Ok(Self {
            states,
            lower: rows.iter().flat_map(Intervals::lower).copied().collect(),
            upper: rows.iter().flat_map(Intervals::upper).copied().collect(),
            spare: rows.iter().map(|row| (1.0 - row.lower().iter().sum::<f64>()).max(0.0)).collect(),
        })
    }

    /// The states with their masses when a row's spare mass goes to them in the given order. The expectation
    /// under these masses is the Choquet integral, and all rows share one sort.
    fn masses(&self, row: usize, order: &[usize]) -> impl Iterator<Item = (usize, f64)> + Clone {
        let (start, mut spare) = (row * self.states, self.spare[row]);
        order.iter().map(move |&state| {
            let lower = self.lower[start + state];
            let share = smaller(spare, self.upper[start + state] - lower);
            spare -= share;
            (state, lower + share)
        })
    }

    fn expect(&self, row: usize, order: &[usize], values: &[f64]) -> f64 {
        self.masses(row, order).map(|(state, mass)| mass * values[state]).sum()
    }

    /// As [`Self::expect`], with the values and the result in logarithms.
    fn expect_logs(&self, row: usize, order: &[usize], logs: &[f64]) -> f64 {
        let terms = self.masses(row, order).filter(|&(_, mass)| mass > 0.0);
        let top = terms.clone().map(|(state, _)| logs[state]).fold(f64::MIN, larger);
        top + terms.map(|(state, mass)| mass * exp(logs[state] - top)).sum::<f64>().ln()
    }

    /// For each starting state, the lower and the upper expectation of `values` after so many steps.
    pub fn expectation(&self, values: &[f64], steps: usize) -> [Vec<f64>; 2] {
        [Side::Lower, Side::Upper].map(|side| {
            let (mut values, mut order) = (values.to_vec(), (0..self.states).collect::<Vec<_>>());
            for _ in 0..steps {
                arrange(&mut order, &values, side);
                values = (0..self.states).map(|row| self.expect(row, &order, &values)).collect();
            }
            values
        })
    }

    /// Applies an operator until the values stop changing, and then takes the first state's expectation.
    fn limit(&self, values: &[f64], side: Side) -> (f64, bool) {
        let (least, most) = range(values);
        if least == most {
            return (least, true);
        }
        let mut current: Vec<f64> = values.iter().map(|value| (value - least) / (most - least)).collect();
        let (mut next, mut order) = (current.clone(), (0..self.states).collect::<Vec<_>>());
        let pace = if self.spare[..self.states].iter().all(|&spare| spare < SETTLED) { PRECISE_PACE } else { 1.0 };
        let converged = (0..(LIMIT_WORK / self.states.pow(2)).max(FEWEST_STEPS)).any(|_| {
            arrange(&mut order, &current, side);
            let mut largest_change = 0.0_f64;
            for (row, next) in next.iter_mut().enumerate() {
                let change = self.expect(row, &order, &current) - current[row];
                *next = current[row] + pace * change;
                largest_change = largest_change.max(change.abs());
            }
            std::mem::swap(&mut current, &mut next);
            let (low, high) = range(&current);
            // With several closed classes the values come to rest without meeting.
            high - low < SETTLED || largest_change < 4.0 * f64::EPSILON
        });
        arrange(&mut order, &current, side);
        (least + (most - least) * self.expect(self.states, &order, &current).clamp(0.0, 1.0), converged)
    }

    fn limits(&self, functions: impl Iterator<Item = Vec<f64>>) -> Limits {
        let mut limits = Limits { lower: vec![], upper: vec![], converged: true };
        for values in functions {
            let [lower, upper] = [Side::Lower, Side::Upper].map(|side| self.limit(&values, side));
            limits.lower.push(lower.0.min(upper.0));
            limits.upper.push(upper.0);
            limits.converged &= lower.1 && upper.1;
        }
        limits
    }

    /// The least and greatest long-run probability of each state.
    pub fn stationary(&self) -> Limits {
        let indicator = |state| (0..self.states).map(|other| f64::from(u8::from(other == state))).collect();
        self.limits((0..self.states).map(indicator))
    }

    /// Bounds on the long-run mean of each column of `values`, which has a row for each state.
    pub fn long_run_means(&self, values: Matrix, bounding: Bounding) -> Result<Limits> {
        crate::ensure_moderate("values", values.data())?;
        let columns = (0..values.columns()).map(|column| values.column(column).collect::<Vec<f64>>());
        if matches!(bounding, Bounding::Direct) {
            return Ok(self.limits(columns));
        }
        let Limits { lower, upper, converged } = self.stationary();
        let set = CredalSet::Intervals(Intervals::new(&lower, &upper)?);
        let bound = |column: Vec<f64>| {
            let upper = set.upper_expectation(&column);
            (set.lower_expectation(&column).min(upper), upper)
        };
        let (lower, upper) = columns.map(bound).unzip();
        Ok(Limits { lower, upper, converged })
    }

    /// The least and greatest log-likelihood of frames, given each one's log density under each state.
    pub fn log_likelihood_bounds(&self, densities: &[f64]) -> [f64; 2] {
        let [lower, upper] = [Side::Lower, Side::Upper].map(|side| self.backward(densities, side));
        [lower.min(upper), upper]
    }

    /// The log-likelihood under a chain without imprecision.
    pub fn log_likelihood(&self, densities: &[f64]) -> f64 {
        self.backward(densities, Side::Upper)
    }

    fn backward(&self, densities: &[f64], side: Side) -> f64 {
        let mut frames = densities.chunks_exact(self.states).rev();
        let Some(mut logs) = frames.next().map(<[f64]>::to_vec) else { return 0.0 };
        let (mut next, mut order) = (logs.clone(), (0..self.states).collect::<Vec<_>>());
        for frame in frames {
            arrange(&mut order, &logs, side);
            for (row, next) in next.iter_mut().enumerate() {
                *next = frame[row] + self.expect_logs(row, &order, &logs);
            }
            std::mem::swap(&mut logs, &mut next);
        }
        arrange(&mut order, &logs, side);
        self.expect_logs(self.states, &order, &logs)
    }
}

/// Puts first the states that pull an expectation towards `side`.
fn arrange(order: &mut [usize], values: &[f64], side: Side) {
    let sign = if matches!(side, Side::Lower) { 1.0 } else { -1.0 };
    order.sort_unstable_by(|&a, &b| (sign * values[a]).total_cmp(&(sign * values[b])));
}

fn range(values: &[f64]) -> (f64, f64) {
    values.iter().fold((f64::INFINITY, f64::NEG_INFINITY), |(low, high), &value| (low.min(value), high.max(value)))
}
