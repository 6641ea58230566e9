//! Bayesian backfitting: each tree in turn takes a Metropolis-Hastings step and draws its leaves.

use super::draws::Trace;
use super::leaves::{Leaves, Sums};
use super::tree::{NODES, Rule, Tree, TreePrior};
use leeway_numerics::random::{Random, index_below, uniform};

/// Growing and pruning are proposed equally often, so their chances cancel in the acceptance ratio.
const GROW_OR_PRUNE: f64 = 0.35;
/// The share of steps that first try to swap two rules.
const SWAP: f64 = 0.1;
/// Rows take turns among this many partial sums, so that additions need not wait for each other.
const LANES: usize = 4;

/// The training rows as bins, column after column, and the prior on trees over them.
pub struct Grid {
    pub bins: Vec<Vec<u8>>,
    pub prior: TreePrior,
}

/// A change to one node: it becomes, or stays, a twig with the rule `after`, or else becomes a leaf.
struct Proposal {
    node: usize,
    before: Option<Rule>,
    after: Option<Rule>,
    /// The ratio of the priors times the ratio of the proposal chances.
    odds: f64,
}

fn propose(tree: &mut Tree, prior: &TreePrior, random: &mut Random) -> Option<Proposal> {
    let (kind, leaves, twigs) = (uniform(random), tree.leaves.len(), tree.twigs().count());
    let split_odds = |tree: &Tree, node| {
        let probability = tree.split_probability(node, prior);
        probability * tree.stop_probability(node, prior) / (1.0 - probability)
    };
    if kind < GROW_OR_PRUNE {
        let node = tree.leaves[index_below(random, leaves)];
        if tree.split_probability(node, prior) == 0.0 {
            return None;
        }
        tree.rules[node] = tree.draw_rule(node, prior, random);
        let twigs_after = twigs + usize::from(!tree.leaves.contains(&(node ^ 1)));
        let odds = split_odds(tree, node) * leaves as f64 / twigs_after as f64;
        return Some(Proposal { node, before: None, after: Some(tree.rules[node]), odds });
    }
    let node = tree.twigs().nth(index_below(random, twigs.max(1)))?;
    let before = Some(tree.rules[node]);
    if kind < 2.0 * GROW_OR_PRUNE {
        let odds = twigs as f64 / (leaves - 1) as f64 / split_odds(tree, node);
        return Some(Proposal { node, before, after: None, odds });
    }
    let stop_before = tree.stop_probability(node, prior);
    tree.rules[node] = tree.draw_rule(node, prior, random);
    Some(Proposal {
        node,
        before,
        after: Some(tree.rules[node]),
        odds: tree.stop_probability(node, prior) / stop_before,
    })
}

fn add(a: Sums, b: Sums) -> Sums {
    [a[0] + b[0], a[1] + b[1]]
}

pub struct Forest {
    leaves: Leaves,
    trees: Vec<Tree>,
    pub traces: Vec<Trace>,
    /// Whether each tree's shape has changed since it was last recorded.
    changed: Vec<bool>,
    /// Indexed by twice the leaf plus the side of the proposed rule.
    cells: Box<[[Sums; LANES]; 2 * NODES]>,
    adjustments: Box<[f64; 2 * NODES]>,
}

impl Forest {
    pub fn new(leaves: Leaves, trees: usize, rows: usize) -> Self {
        Self {
            leaves,
            trees: vec![Tree::stump(rows); trees],
            traces: vec![Trace::default(); trees],
            changed: vec![true; trees],
            cells: Box::new([[[0.0; 2]; LANES]; 2 * NODES]),
            adjustments: Box::new([0.0; 2 * NODES]),
        }
    }

    /// Updates every tree, keeping `errors` those of the whole forest.
    pub fn sweep(&mut self, grid: &Grid, weights: &[f64], errors: &mut [f64], random: &mut Random) {
        for index in 0..self.trees.len() {
            if uniform(random) < SWAP {
                self.swap(index, grid, weights, errors, random);
            }
            self.step(index, grid, weights, errors, random);
        }
    }

    pub fn record(&mut self) {
        for ((trace, tree), changed) in self.traces.iter_mut().zip(&self.trees).zip(&mut self.changed) {
            trace.record(tree, std::mem::take(changed));
        }
    }

    /// Proposes that a fork and its parent trade rules; a sibling with the same rule trades too. The proposal is
    /// its own reverse. It leaves the tree's values at zero, for the step that follows to draw.
    fn swap(&mut self, index: usize, grid: &Grid, weights: &[f64], errors: &mut [f64], random: &mut Random) {
        let (tree, leaves) = (&mut self.trees[index], self.leaves);
        let inner = || tree.forks().filter(|&fork| fork > 1);
        let Some(node) = inner().nth(index_below(random, inner().count().max(1))) else { return };
        let (before, rules) = (tree.log_prior(&grid.prior), tree.rules);
        let mut is_leaf = [false; NODES];
        tree.leaves.iter().for_each(|&leaf| is_leaf[leaf] = true);
        for child in [node, node ^ 1].into_iter().filter(|&child| !is_leaf[child] && rules[child] == rules[node]) {
            tree.rules[child] = rules[node / 2];
        }
        tree.rules[node / 2] = rules[node];
        let mut gain = tree.log_prior(&grid.prior) - before;
        if gain == f64::NEG_INFINITY {
            tree.rules = rules;
            return;
        }

        for &leaf in &tree.leaves {
            self.adjustments[leaf] = leaves.adjustment(std::mem::take(&mut tree.values[leaf]));
        }
        leaves.adjust(errors, tree.places.iter().map(|&place| self.adjustments[usize::from(place)]));
        let places: Vec<u8> = (0..errors.len()).map(|row| tree.place(&grid.bins, row, &is_leaf)).collect();
        for (places, sign) in [(&places, 1.0), (&tree.places, -1.0)] {
            let mut sums = [[0.0; 2]; NODES];
            for (&place, (&weight, &error)) in places.iter().zip(weights.iter().zip(&*errors)) {
                sums[usize::from(place)] = add(sums[usize::from(place)], [weight, weight * error]);
            }
            gain += sign * tree.leaves.iter().map(|&leaf| leaves.log_evidence(sums[leaf])).sum::<f64>();
        }
        if uniform(random) < gain.exp() {
            (tree.places, self.changed[index]) = (places, true);
        } else {
            tree.rules = rules;
        }
    }

    fn step(&mut self, index: usize, grid: &Grid, weights: &[f64], errors: &mut [f64], random: &mut Random) {
        let (tree, leaves, cells) = (&mut self.trees[index], self.leaves, &mut *self.cells);
        let proposal = propose(tree, &grid.prior, random);
        let rule = proposal.as_ref().and_then(|proposal| proposal.after).unwrap_or_default();
        let bins = &grid.bins[rule.column as usize];
        let cell = |place: u8, bin: u8| 2 * usize::from(place) + usize::from(bin > rule.cut);

        tree.leaves.iter().for_each(|&leaf| cells[2 * leaf..][..2].fill([[0.0; 2]; LANES]));
        for (row, ((&place, &bin), (&weight, &error))) in
            tree.places.iter().zip(bins).zip(weights.iter().zip(&*errors)).enumerate()
        {
            let sums = &mut cells[cell(place, bin)][row % LANES];
            *sums = add(*sums, [weight, weight * error]);
        }
        let part = |leaf: usize, side: usize| {
            leaves.without(tree.values[leaf], cells[2 * leaf + side].into_iter().fold([0.0; 2], add))
        };
        let whole = |leaf: usize| add(part(leaf, 0), part(leaf, 1));

        // The leaves that an accepted proposal replaces, each side's new leaf, and the new leaves' sums.
        let mut accepted = None;
        if let Some(Proposal { node, before, after, odds }) = proposal {
            let children = 2 * node..2 * node + 2;
            let old = if before.is_some() { children.clone() } else { node..node + 1 };
            let new = if after.is_some() { children } else { node..node + 1 };
            let sides = [0, 1].map(|side| old.clone().map(|leaf| part(leaf, side)).fold([0.0; 2], add));
            let sums = if after.is_some() { sides } else { [add(sides[0], sides[1]); 2] };
            let gain = sums[..new.len()].iter().map(|&sums| leaves.log_evidence(sums)).sum::<f64>()
                - old.clone().map(|leaf| leaves.log_evidence(whole(leaf))).sum::<f64>();
            if uniform(random) < odds * gain.exp() {
                accepted = Some((old, new, sums));
            } else if let Some(rule) = before {
                tree.rules[node] = rule;
            }
        }
        let (old, new, sums) = accepted.unwrap_or((0..0, 0..0, [[0.0; 2]; 2]));
        let mut fresh: Vec<(usize, f64)> =
            new.clone().zip(sums).map(|(leaf, sums)| (leaf, leaves.draw(sums, random))).collect();
        for &leaf in &tree.leaves {
            let values = if old.contains(&leaf) {
                [fresh[0].1, fresh[new.len() - 1].1]
            } else {
                fresh.push((leaf, leaves.draw(whole(leaf), random)));
                [fresh[fresh.len() - 1].1; 2]
            };
            self.adjustments[2 * leaf..][..2]
                .copy_from_slice(&values.map(|value| leaves.adjustment(tree.values[leaf] - value)));
        }

        leaves.adjust(errors, tree.places.iter().zip(bins).map(|(&place, &bin)| self.adjustments[cell(place, bin)]));
        if !old.is_empty() {
            let (first, last, left, right) =
                (old.start as u8, (old.end - 1) as u8, new.start as u8, (new.end - 1) as u8);
            for (place, &bin) in tree.places.iter_mut().zip(bins) {
                let moved = if bin > rule.cut { right } else { left };
                *place = if (*place == first) | (*place == last) { moved } else { *place };
            }
            tree.leaves = fresh.iter().map(|&(leaf, _)| leaf).collect();
            self.changed[index] = true;
        }
        fresh.into_iter().for_each(|(leaf, value)| tree.values[leaf] = value);
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use leeway_numerics::random::stream;

    /// A column with two cuts and one with a single cut, and a row for each of their six cells.
    const BINS: [[u8; 6]; 2] = [[0, 1, 2, 0, 1, 2], [0, 0, 0, 1, 1, 1]];
    const Y: [f64; 6] = [-1.0, 0.5, 0.7, 1.2, 0.4, -0.8];

    /// Prior times evidence, summed over all trees on `rows`: for a leaf, and then for each rule at the top.
    fn masses(rows: &[usize], depth: f64, leaves: Leaves) -> [f64; 4] {
        let divide = |(column, cut): (usize, u8)| rows.iter().partition::<Vec<usize>, _>(|&&i| BINS[column][i] > cut);
        let rules = [(0, 0), (0, 1), (1, 0)].map(divide);
        let is_open = rules.each_ref().map(|(right, left)| f64::from(!right.is_empty() && !left.is_empty()));
        let cuts = [is_open[0] + is_open[1], is_open[2]];
        let columns = cuts[0].min(1.0) + cuts[1];
        let split = columns.min(1.0) * 0.95 / (1.0 + depth).sqrt();
        let sums = [3.0 * rows.len() as f64, rows.iter().map(|&row| 3.0 * Y[row]).sum()];
        let mut found = [(1.0 - split) * leaves.log_evidence(sums).exp(), 0.0, 0.0, 0.0];
        for (at, (right, left)) in rules.iter().enumerate().filter(|&(at, _)| is_open[at] > 0.0) {
            let below = |rows| masses(rows, depth + 1.0, leaves).iter().sum::<f64>();
            found[at + 1] = split / columns / cuts[at / 2] * below(left) * below(right);
        }
        found
    }

    #[test]
    fn the_top_rule_has_its_enumerated_posterior_with_a_swap_in_every_sweep() {
        let grid = Grid { bins: BINS.map(Vec::from).to_vec(), prior: TreePrior::new(0.95, 0.5, vec![2, 1]) };
        let leaves = Leaves::Shift { variance: 1.0 };
        let (mut forest, mut errors, random) = (Forest::new(leaves, 1, 6), Y, &mut stream(0, 0));
        let (mut shares, sweeps) = ([0.0; 4], 200_000);
        for _ in 0..sweeps {
            forest.swap(0, &grid, &[3.0; 6], &mut errors, random);
            forest.sweep(&grid, &[3.0; 6], &mut errors, random);
            let Tree { leaves, rules, .. } = &forest.trees[0];
            let top = if leaves.len() == 1 { 0 } else { 1 + 2 * rules[1].column as usize + usize::from(rules[1].cut) };
            shares[top] += 1.0 / f64::from(sweeps);
        }
        let expected = masses(&[0, 1, 2, 3, 4, 5], 0.0, leaves);
        for (share, mass) in shares.iter().zip(expected) {
            assert!((share - mass / expected.iter().sum::<f64>()).abs() < 0.015, "{shares:?} {expected:?}");
        }
    }
}
