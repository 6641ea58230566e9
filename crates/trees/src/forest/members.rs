//! A forest as weights on its training rows: each tree shares one vote among the rows in the query's leaf.

use super::bag::Bagging;
use super::split::Responses;
use super::{Forest, IN_BAG};
use crate::bins::BinnedRows;
use crate::sample::{Weights, ensure_room};
use crate::tree::Tree;
use leeway_numerics::{Error, Matrix, Result, order};
use serde::{Deserialize, Serialize};

/// Training rows on whose out-of-bag likelihood the bandwidth is chosen.
const SCORED_ROWS: usize = 256;

/// Leaf `i` holds `ranks[starts[i]..starts[i + 1]]`, ascending.
#[derive(Debug, Clone, Serialize, Deserialize)]
struct Leaves {
    starts: Vec<u32>,
    ranks: Vec<u32>,
}

impl Leaves {
    #[inline]
    fn get(&self, leaf: usize) -> &[u32] {
        &self.ranks[self.starts[leaf] as usize..self.starts[leaf + 1] as usize]
    }
}

/// Rows go by their rank in the first output, so that weights come out in the order that quantiles need.
#[derive(Debug, Clone, Serialize, Deserialize)]
pub struct Members {
    /// The targets of the rows that have weight, by rank.
    points: Vec<f64>,
    /// The training row of each rank.
    rows: Vec<u32>,
    /// By rank; empty if all are equal.
    weights: Vec<f64>,
    trees: Vec<Leaves>,
    /// For a kernel density, one for each output.
    bandwidths: Vec<f64>,
}

/// Row `i` weighs the points `indices[starts[i]..starts[i + 1]]` by the matching `values`, which sum to 1.
pub struct SparseWeights {
    pub starts: Vec<u32>,
    pub indices: Vec<u32>,
    pub values: Vec<f64>,
}

/// Sums votes by rank. A bit for each rank lets them be read back in order without sorting.
struct Tally<'a> {
    members: &'a Members,
    votes: Vec<f64>,
    marks: Vec<u64>,
    leaves: Vec<&'a [u32]>,
    /// The result: ascending ranks, with votes that sum to the number of trees that took part.
    weights: Vec<(u32, f64)>,
}

impl<'a> Tally<'a> {
    fn new(members: &'a Members) -> Self {
        let count = members.rows.len();
        Self {
            members,
            votes: vec![0.0; count],
            marks: vec![0; count.div_ceil(64)],
            leaves: Vec::new(),
            weights: Vec::new(),
        }
    }

    /// Counts the votes of a query's leaves, leaving out the training row `without`.
    fn count(&mut self, leaves: impl Iterator<Item = u32>, without: Option<usize>) -> &[(u32, f64)] {
        let Members { rows, weights, trees, .. } = self.members;
        // Looking all leaves up first lets their cache misses overlap.
        self.leaves.clear();
        self.leaves.extend(
            trees.iter().zip(leaves).filter(|pair| pair.1 != IN_BAG).map(|(tree, leaf)| tree.get(leaf as usize)),
        );
        let mut add = |rank: u32, vote: f64| {
            self.votes[rank as usize] += vote;
            self.marks[rank as usize / 64] |= 1 << (rank % 64);
        };
        for ranks in &self.leaves {
            if weights.is_empty() && without.is_none() {
                let vote = 1.0 / ranks.len() as f64;
                ranks.iter().for_each(|&rank| add(rank, vote));
            } else {
                let others = || ranks.iter().filter(|&&rank| Some(rows[rank as usize] as usize) != without);
                let total: f64 = others().map(|&rank| self.members.weight(rank)).sum();
                others().for_each(|&rank| add(rank, self.members.weight(rank) / total));
            }
        }
        self.weights.clear();
        for (word, marks) in self.marks.iter_mut().enumerate() {
            while *marks != 0 {
                let rank = 64 * word + marks.trailing_zeros() as usize;
                self.weights.push((rank as u32, std::mem::take(&mut self.votes[rank])));
                *marks &= *marks - 1;
            }
        }
        &self.weights
    }
}

impl Members {
    pub fn new(y: Matrix, weights: &Weights) -> Self {
        let firsts: Vec<f64> = weights.rows.iter().map(|&row| y.row(row as usize)[0]).collect();
        let rows: Vec<u32> = order::argsort(&firsts).iter().map(|&position| weights.rows[position as usize]).collect();
        Self {
            points: rows.iter().flat_map(|&row| y.row(row as usize)).copied().collect(),
            weights: rows.iter().filter(|_| !weights.are_equal).map(|&row| weights.values[row as usize]).collect(),
            rows,
            trees: Vec::new(),
            bandwidths: Vec::new(),
        }
    }

    #[inline]
    fn weight(&self, rank: u32) -> f64 {
        self.weights.get(rank as usize).copied().unwrap_or(1.0)
    }

    /// Fills a tree's leaves with all the rows, and makes `means` theirs. An honest tree, given its bag and the
    /// half of it that chose the splits, takes the other half; a leaf that gets none keeps the rows that made it.
    pub fn add_tree(
        &mut self,
        tree: &Tree,
        binned: &BinnedRows,
        halves: Option<(Vec<u32>, Vec<u32>)>,
        means: &mut Vec<f64>,
    ) {
        let mut leaf_of = vec![None; binned.rows];
        if let Some((bag, growing)) = halves {
            let mut is_filled = vec![false; tree.leaves()];
            for row in bag.iter().filter(|row| growing.binary_search(row).is_err()).map(|&row| row as usize) {
                is_filled[*leaf_of[row].insert(tree.leaf_of(binned, row))] = true;
            }
            for row in growing.iter().map(|&row| row as usize) {
                leaf_of[row] = Some(tree.leaf_of(binned, row)).filter(|&leaf| !is_filled[leaf]);
            }
        } else {
            tree.drop_rows(binned, &mut leaf_of, |slot, leaf| *slot = Some(leaf));
        }
        let placed: Vec<(u32, usize)> =
            (0..).zip(&self.rows).filter_map(|(rank, &row)| Some((rank, leaf_of[row as usize]?))).collect();
        let mut starts = vec![0; tree.leaves() + 1];
        placed.iter().for_each(|&(_, leaf)| starts[leaf] += 1);
        (1..starts.len()).for_each(|leaf| starts[leaf] += starts[leaf - 1]);
        let mut ranks = vec![0; placed.len()];
        for &(rank, leaf) in placed.iter().rev() {
            starts[leaf] -= 1;
            ranks[starts[leaf] as usize] = rank;
        }
        let leaves = Leaves { starts, ranks };
        if let Ok(points) = Matrix::new(&self.points, self.points.len() / self.rows.len()) {
            let weights: Vec<f64> = (0..self.rows.len() as u32).map(|rank| self.weight(rank)).collect();
            means.clear();
            (0..tree.leaves()).for_each(|leaf| Responses::Values(points).push_mean(leaves.get(leaf), &weights, means));
        }
        self.trees.push(leaves);
    }

    /// Sets the bandwidths to the multiple of `scales` under which out-of-bag targets are most likely.
    pub fn choose_bandwidths(&mut self, trees: &[Tree], binned: &BinnedRows, bagging: &Bagging, scales: &[f64]) {
        let outputs = scales.len();
        let point = |rank: usize| &self.points[rank * outputs..][..outputs];
        let step = self.rows.len().div_ceil(SCORED_ROWS);
        let scored: Vec<(usize, usize)> =
            self.rows.iter().map(|&row| row as usize).enumerate().skip(step / 2).step_by(step).collect();
        let mut leaves = Vec::new();
        for (index, tree) in trees.iter().enumerate() {
            // Without bags, a row is only left out of its own leaves.
            let bag =
                if bagging.bootstrap || bagging.share < 1.0 { bagging.bag(index) } else { vec![false; binned.rows] };
            leaves.extend(
                scored.iter().map(|&(_, row)| if bag[row] { IN_BAG } else { tree.leaf_of(binned, row) as u32 }),
            );
        }
        let mut tally = Tally::new(self);
        let neighbors = |(position, &(rank, row)): (usize, &(usize, usize))| {
            let weights = tally.count(leaves[position..].iter().step_by(scored.len()).copied(), Some(row));
            let square = |other: u32| -> f64 {
                point(other as usize)
                    .iter()
                    .zip(point(rank))
                    .zip(scales)
                    .map(|((a, b), scale)| ((a - b) / scale).powi(2))
                    .sum()
            };
            (self.weight(rank as u32), weights.iter().map(|&(other, weight)| (square(other), weight)).collect())
        };
        let mut cases: Vec<(f64, Vec<(f64, f64)>)> = scored.iter().enumerate().map(neighbors).collect();
        cases.retain(|case| !case.1.is_empty());
        let factor = most_likely_bandwidth(&cases, outputs);
        self.bandwidths = scales.iter().map(|scale| scale * factor).collect();
    }

    pub fn is_sound(&self, trees: &[Tree], outputs: usize) -> bool {
        let count = self.rows.len();
        count.checked_mul(outputs) == Some(self.points.len())
            && self.trees.len() == trees.len()
            && self.trees.iter().zip(trees).all(|(Leaves { starts, ranks }, tree)| {
                starts.len() == tree.leaves() + 1
                    && starts.is_sorted_by(|a, b| a < b)
                    && starts.last() == Some(&(ranks.len() as u32))
                    && ranks.iter().all(|&rank| (rank as usize) < count)
            })
    }

    /// The smallest point at which ascending `weights` reach `probability`; NaN if there are none.
    fn quantile(&self, weights: &[(u32, f64)], total: f64, probability: f64) -> f64 {
        // Votes are sums of many fractions, so they can miss an exact share by a little.
        let mut wanted = total * (probability - 1e-12);
        let reached = weights.iter().find(|(_, weight)| {
            wanted -= weight;
            wanted <= 0.0
        });
        reached.or(weights.last()).map_or(f64::NAN, |&(rank, _)| self.points[rank as usize])
    }
}

/// Searches from 0.001 to 100 by ever finer grids. A case is a weight and its neighbors' squared distances and weights.
fn most_likely_bandwidth(cases: &[(f64, Vec<(f64, f64)>)], outputs: usize) -> f64 {
    let log_likelihood = |log_bandwidth: f64| -> f64 {
        let rate = 0.5 * (-2.0 * log_bandwidth).exp();
        let of_case = |(weight, neighbors): &(f64, Vec<(f64, f64)>)| {
            let nearest = neighbors.iter().fold(f64::INFINITY, |least, neighbor| least.min(neighbor.0));
            let terms = neighbors.iter().map(|(square, weight)| (rate * (nearest - square), weight));
            let sum: f64 = terms.filter(|term| term.0 > -20.0).map(|(exponent, weight)| weight * exponent.exp()).sum();
            weight * (sum.ln() - rate * nearest - outputs as f64 * log_bandwidth)
        };
        cases.iter().map(of_case).sum()
    };
    let (lowest, highest) = (1e-3_f64.ln(), 1e2_f64.ln());
    let (mut best, mut step) = ((0.0, log_likelihood(0.0)), (highest - lowest) / 10.0);
    let mut candidates: Vec<f64> = (0..=10).map(|index| lowest + f64::from(index) * step).collect();
    for _ in 0..4 {
        let scored = candidates.iter().map(|&candidate| (candidate, log_likelihood(candidate)));
        best = scored.fold(best, |best, other| if other.1 > best.1 { other } else { best });
        step /= 2.0;
        candidates = vec![(best.0 - step).max(lowest), (best.0 + step).min(highest)];
    }
    best.0.exp()
}

impl Forest {
    fn members(&self) -> Result<&Members> {
        self.members.as_ref().ok_or(Error::CorruptModel)
    }

    /// The targets that [`Self::weights`] refers to, and the bandwidths of a density if there is one.
    pub fn points(&self) -> Result<(&[f64], &[f64])> {
        self.members().map(|members| (&members.points[..], &members.bandwidths[..]))
    }

    /// For each row, one quantile for each of `probabilities`.
    pub fn quantiles(&self, data: &[f64], probabilities: &[f64], out_of_bag: bool) -> Result<Vec<f64>> {
        let (members, width) = (self.members()?, probabilities.len());
        let (mut results, mut tally) = (self.results(data, width)?, Tally::new(members));
        self.each_block(data, out_of_bag, &mut |block| {
            for row in 0..block.rows {
                let weights = tally.count(block.of_row(row), out_of_bag.then_some(block.first + row));
                let total = weights.iter().map(|pair| pair.1).sum();
                for (result, &probability) in results[(block.first + row) * width..].iter_mut().zip(probabilities) {
                    *result = members.quantile(weights, total, probability);
                }
            }
            Ok(())
        })?;
        Ok(results)
    }

    /// For each row, each tree's own quantile.
    pub fn tree_quantiles(&self, data: &[f64], probability: f64) -> Result<Vec<f64>> {
        let (members, mut weights) = (self.members()?, Vec::new());
        self.by_tree(data, 1, |tree, leaf, slot| {
            weights.clear();
            weights.extend(members.trees[tree].get(leaf).iter().map(|&rank| (rank, members.weight(rank))));
            slot[0] = members.quantile(&weights, weights.iter().map(|pair| pair.1).sum(), probability);
        })
    }

    /// Each row's weights on [`Self::points`].
    pub fn weights(&self, data: &[f64]) -> Result<SparseWeights> {
        let mut tally = Tally::new(self.members()?);
        let mut sparse = SparseWeights { starts: vec![0], indices: Vec::new(), values: Vec::new() };
        let rows = data.len() / self.binning.columns();
        self.each_block(data, false, &mut |block| {
            for row in 0..block.rows {
                let weights = tally.count(block.of_row(row), None);
                sparse.indices.extend(weights.iter().map(|pair| pair.0));
                sparse.values.extend(weights.iter().map(|pair| pair.1 / self.trees.len() as f64));
                sparse.starts.push(sparse.indices.len() as u32);
                // Judged from the rows so far, and doubled for the copies that a distribution makes.
                let expected =
                    sparse.indices.len() as f64 * rows as f64 / (block.first + row + 1).max(64).min(rows) as f64;
                ensure_room(24.0 * expected, "The forest's weights", "Ask for fewer rows at a time.")?;
            }
            Ok(())
        })?;
        Ok(sparse)
    }
}
