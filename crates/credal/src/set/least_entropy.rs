//! The exact least entropy within probability intervals, by branch and bound over their vertices.
//!
//! Entropy falls when mass moves to a state whose bounds are both higher. So states are taken by falling
//! upper bound, and once one is left short, no later state with a lower bound as small gets any mass.

use super::{Intervals, TIE, entropy_term};
use leeway_numerics::order::argsort;
use leeway_numerics::{Error, Result};

/// Branches times states; about a second.
const WORK_LIMIT: usize = 200_000_000;

/// A partial vertex. States are named by their position in the search order.
#[derive(Clone, Copy)]
struct Branch {
    /// The first state that is still open.
    next: usize,
    /// How many states are at their upper bound, and the last of them.
    filled: usize,
    last_filled: usize,
    /// The state that takes whatever mass is left at the end.
    free: Option<usize>,
    spare: f64,
    /// The change in entropy so far.
    change: f64,
    /// The greatest lower bound among the states that were left short.
    floor: f64,
}

struct Search {
    lower: Vec<f64>,
    width: Vec<f64>,
    /// The change in entropy for each unit of mass when a state is filled, and the states in rising order of it.
    chord: Vec<f64>,
    by_chord: Vec<u32>,
}

impl Search {
    fn change(&self, state: usize, mass: f64) -> f64 {
        entropy_term(self.lower[state] + mass) - entropy_term(self.lower[state])
    }

    fn is_open(&self, branch: &Branch, state: usize) -> bool {
        state >= branch.next && self.lower[state] > branch.floor
    }

    /// No completion does better, since a concave function lies above its chords.
    fn bound(&self, branch: &Branch) -> f64 {
        let (mut spare, mut change) = (branch.spare, branch.change);
        for state in self.by_chord.iter().map(|&state| state as usize) {
            if self.is_open(branch, state) || branch.free == Some(state) {
                let mass = spare.min(self.width[state]);
                change += mass * self.chord[state];
                spare -= mass;
            }
        }
        if spare > TIE { f64::INFINITY } else { change }
    }
}

pub fn search(set: &Intervals) -> Result<Vec<f64>> {
    let (lower, upper) = (set.lower(), set.upper());
    let mut order: Vec<usize> = (0..lower.len()).filter(|&state| set.width(state) > 0.0).collect();
    order.sort_unstable_by(|&a, &b| upper[b].total_cmp(&upper[a]).then(lower[b].total_cmp(&lower[a])).then(a.cmp(&b)));
    let chord: Vec<f64> = order
        .iter()
        .map(|&state| (entropy_term(upper[state]) - entropy_term(lower[state])) / set.width(state))
        .collect();
    let search = Search {
        lower: order.iter().map(|&state| lower[state]).collect(),
        width: order.iter().map(|&state| set.width(state)).collect(),
        by_chord: argsort(&chord),
        chord,
    };

    let spare = set.spare().min(search.width.iter().sum());
    let mut branches = vec![Branch { next: 0, filled: 0, last_filled: 0, free: None, spare, change: 0.0, floor: -1.0 }];
    let mut filled = vec![0; order.len() + 1];
    let (mut best, mut member) = (f64::INFINITY, lower.to_vec());
    let mut work = 0;
    while let Some(branch) = branches.pop() {
        work += order.len();
        if work > WORK_LIMIT {
            return Err(Error::TooLarge("The least entropy of these intervals takes too long to find exactly.".into()));
        }
        filled[branch.filled] = branch.last_filled;
        if search.bound(&branch) >= best - TIE {
            continue;
        }
        if branch.spare <= branch.free.map_or(0.0, |state| search.width[state]) + TIE {
            let change = branch.change + branch.free.map_or(0.0, |state| search.change(state, branch.spare));
            if change < best {
                best = change;
                member.copy_from_slice(lower);
                filled[1..=branch.filled].iter().for_each(|&state| member[order[state]] = upper[order[state]]);
                branch.free.into_iter().for_each(|state| member[order[state]] += branch.spare);
            }
        }
        let Some(state) = (branch.next..order.len()).find(|&state| search.is_open(&branch, state)) else { continue };
        let short = Branch { next: state + 1, floor: search.lower[state], ..branch };
        branches.push(short);
        if branch.free.is_none() {
            branches.push(Branch { free: Some(state), ..short });
        }
        if search.width[state] <= branch.spare + TIE {
            branches.push(Branch {
                next: state + 1,
                filled: branch.filled + 1,
                last_filled: state,
                spare: (branch.spare - search.width[state]).max(0.0),
                change: branch.change + search.change(state, search.width[state]),
                ..branch
            });
        }
    }
    Ok(member)
}
