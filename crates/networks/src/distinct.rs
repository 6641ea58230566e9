//! Distinct lists of numbers, in order of first appearance. Sums over a hash map's own order would
//! round differently from one run to the next.

use std::collections::HashMap;

#[derive(Default)]
pub struct Distinct(HashMap<Vec<usize>, usize>);

impl Distinct {
    /// How many distinct lists came before this one's first appearance.
    pub fn rank(&mut self, list: Vec<usize>) -> usize {
        let next = self.0.len();
        *self.0.entry(list).or_insert(next)
    }

    pub fn into_lists(self) -> Vec<Vec<usize>> {
        let mut lists = vec![Vec::new(); self.0.len()];
        self.0.into_iter().for_each(|(list, rank)| lists[rank] = list);
        lists
    }
}

/// Distinct lists with a total weight for each.
#[derive(Default)]
pub struct Tally {
    lists: Distinct,
    weights: Vec<f64>,
}

impl Tally {
    /// Returns whether the list is new.
    pub fn add(&mut self, list: Vec<usize>, weight: f64) -> bool {
        let rank = self.lists.rank(list);
        let is_new = rank == self.weights.len();
        self.weights.extend(is_new.then_some(0.0));
        self.weights[rank] += weight;
        is_new
    }

    pub fn into_totals(self) -> Vec<(Vec<usize>, f64)> {
        self.lists.into_lists().into_iter().zip(self.weights).collect()
    }
}
