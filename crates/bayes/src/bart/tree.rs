//! One tree of the chain, and its prior.

use leeway_numerics::random::{Random, index_below};

/// Nodes are numbered as in a binary heap: the root is 1, and node `i` has the children `2i` and `2i + 1`.
pub const NODES: usize = 256;
const MAX_DEPTH: u32 = NODES.ilog2() - 1;

/// Rows whose bin in `column` is above `cut` go right.
#[derive(Clone, Copy, Default, PartialEq)]
pub struct Rule {
    pub column: u32,
    pub cut: u8,
}

/// A node at depth d splits with probability `base / (1 + d)^power`, by a uniform column and cut among those
/// still open to it. Leaves may be empty, so the prior does not depend on the rows.
pub struct TreePrior {
    pub by_depth: Vec<f64>,
    /// The columns that have cuts, and each column's number of them.
    pub usable: Vec<u32>,
    pub cuts: Vec<u8>,
}

impl TreePrior {
    pub fn new(base: f64, power: f64, cuts: Vec<u8>) -> Self {
        let by_depth = (1..=MAX_DEPTH).map(|level| base * f64::from(level).powf(-power)).chain([0.0]).collect();
        Self { by_depth, usable: (0..cuts.len() as u32).filter(|&column| cuts[column as usize] > 0).collect(), cuts }
    }
}

#[derive(Clone)]
pub struct Tree {
    pub leaves: Vec<usize>,
    /// Meaningful for the ancestors of leaves.
    pub rules: [Rule; NODES / 2],
    pub values: [f64; NODES],
    /// The leaf of each training row.
    pub places: Vec<u8>,
}

impl Tree {
    pub fn stump(rows: usize) -> Self {
        Self { leaves: vec![1], rules: [Rule::default(); NODES / 2], values: [0.0; NODES], places: vec![1; rows] }
    }

    /// The nodes whose children are both leaves.
    pub fn twigs(&self) -> impl Iterator<Item = usize> {
        self.leaves.iter().filter(|&&leaf| leaf % 2 == 0 && self.leaves.contains(&(leaf + 1))).map(|leaf| leaf / 2)
    }

    /// The nodes that have children, each reached from its leftmost leaf.
    pub fn forks(&self) -> impl Iterator<Item = usize> {
        self.leaves.iter().flat_map(|&leaf| (1..=leaf.trailing_zeros()).map(move |steps| leaf >> steps))
    }

    /// The leaf in which a training row ends.
    pub fn place(&self, bins: &[Vec<u8>], row: usize, is_leaf: &[bool; NODES]) -> u8 {
        let mut node = 1;
        while !is_leaf[node] {
            let rule = self.rules[node];
            node = 2 * node + usize::from(bins[rule.column as usize][row] > rule.cut);
        }
        node as u8
    }

    /// Minus infinity if a rule is one that its ancestors leave no room for.
    pub fn log_prior(&self, prior: &TreePrior) -> f64 {
        let of_fork = |node: usize| {
            let Rule { column, cut } = self.rules[node];
            let open = self.open_cuts(node, column, prior);
            if !open.contains(&cut) {
                return f64::NEG_INFINITY;
            }
            let columns = prior.usable.iter().filter(|&&other| !self.open_cuts(node, other, prior).is_empty()).count();
            (self.split_probability(node, prior) / (columns * open.len()) as f64).ln()
        };
        let of_leaf = |&leaf: &usize| (1.0 - self.split_probability(leaf, prior)).ln();
        self.forks().map(of_fork).chain(self.leaves.iter().map(of_leaf)).sum()
    }

    fn open_cuts(&self, mut node: usize, column: u32, prior: &TreePrior) -> std::ops::Range<u8> {
        let mut open = 0..prior.cuts[column as usize];
        while node > 1 {
            let rule = self.rules[node / 2];
            match (rule.column == column, node % 2) {
                (true, 0) => open.end = open.end.min(rule.cut),
                (true, _) => open.start = open.start.max(rule.cut + 1),
                _ => {}
            }
            node /= 2;
        }
        open
    }

    pub fn split_probability(&self, node: usize, prior: &TreePrior) -> f64 {
        let is_open = prior.usable.iter().any(|&column| !self.open_cuts(node, column, prior).is_empty());
        if is_open { prior.by_depth[node.ilog2() as usize] } else { 0.0 }
    }

    /// The probability that neither child of `node` splits, under the rule it has now.
    pub fn stop_probability(&self, node: usize, prior: &TreePrior) -> f64 {
        (1.0 - self.split_probability(2 * node, prior)) * (1.0 - self.split_probability(2 * node + 1, prior))
    }

    /// For a node whose split probability is positive.
    pub fn draw_rule(&self, node: usize, prior: &TreePrior, random: &mut Random) -> Rule {
        loop {
            let column = prior.usable[index_below(random, prior.usable.len())];
            let open = self.open_cuts(node, column, prior);
            if !open.is_empty() {
                return Rule { column, cut: open.start + index_below(random, open.len()) as u8 };
            }
        }
    }
}
