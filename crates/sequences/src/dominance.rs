//! From bounds on how far each training item is, to classes.

use leeway_numerics::order::kth_smallest;
use leeway_numerics::scalar::smaller;
use serde::{Deserialize, Serialize};

/// For each training item, the least and greatest distance from a query, and a precise one between them.
#[derive(Debug, Default)]
pub struct Distances {
    pub lower: Vec<f64>,
    pub upper: Vec<f64>,
    pub precise: Vec<f64>,
}

impl Distances {
    pub(crate) fn with_capacity(items: usize) -> Self {
        let [lower, upper, precise] = [items; 3].map(Vec::with_capacity);
        Self { lower, upper, precise }
    }

    #[inline]
    pub(crate) fn push(&mut self, [lower, upper, precise]: [f64; 3]) {
        self.lower.push(lower);
        self.upper.push(upper);
        self.precise.push(precise);
    }
}

/// Query `i` gets the classes `labels[starts[i]..starts[i + 1]]`, and `guesses[i]` among them.
#[derive(Debug)]
pub struct Answers {
    pub labels: Vec<u32>,
    pub starts: Vec<u32>,
    pub guesses: Vec<u32>,
}

impl Default for Answers {
    fn default() -> Self {
        Self { labels: vec![], starts: vec![0], guesses: vec![] }
    }
}

/// The classes of the training items, and how many of them count as neighbours.
#[derive(Debug, Clone, Serialize, Deserialize)]
pub struct Voters {
    codes: Vec<u32>,
    pub(crate) neighbors: usize,
}

impl Voters {
    /// There is at least one code.
    pub fn new(codes: &[u32], neighbors: usize) -> Self {
        Self { codes: codes.to_vec(), neighbors: neighbors.min(codes.len()).max(1) }
    }

    /// Keeps the class of every item that can be among the nearest. The guess is the precise neighbours' vote, in
    /// which a tie goes to the class with the nearest item.
    pub(crate) fn answer(&self, distances: &Distances, answers: &mut Answers) {
        let mut classes: Vec<u32> =
            self.within(&distances.lower, &distances.upper).map(|item| self.codes[item]).collect();
        classes.sort_unstable();
        classes.dedup();

        let mut nearest: Vec<usize> = self.within(&distances.precise, &distances.precise).collect();
        nearest.sort_by(|&a, &b| distances.precise[a].total_cmp(&distances.precise[b]));
        let ballots: Vec<u32> = nearest.iter().take(self.neighbors).map(|&item| self.codes[item]).collect();
        let mut votes = vec![0_u32; ballots.iter().max().map_or(0, |&code| code as usize + 1)];
        ballots.iter().for_each(|&code| votes[code as usize] += 1);
        answers.guesses.extend(ballots.iter().rev().max_by_key(|&&code| votes[code as usize]));
        answers.labels.append(&mut classes);
        answers.starts.push(answers.labels.len() as u32);
    }

    /// The items whose `lower` distance is within the k-th smallest `upper` one.
    fn within(&self, lower: &[f64], upper: &[f64]) -> impl Iterator<Item = usize> {
        let reach = match self.neighbors {
            1 => upper.iter().copied().fold(f64::INFINITY, smaller),
            neighbors => kth_smallest(upper, neighbors - 1),
        };
        (0..lower.len()).filter(move |&item| lower[item] <= reach)
    }
}
