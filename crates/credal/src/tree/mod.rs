//! Crossman, Abellán, Augustin and Coolen, "Building imprecise classification trees with entropy ranges".
//!
//! A forest has exponentially many trees, so it is kept as one graph in which a node may offer several splits.
//! A single tree is the case of one split a node.

mod grow;
mod list;
mod splits;

pub use list::ListedTree;

use crate::classifier::{Classifier, undominated_intervals};
use crate::set::{CountModel, Intervals};
use crate::table::Row;
use leeway_numerics::random::{index_below, row_key, stream};
use leeway_numerics::simd::add_scaled;
use serde::{Deserialize, Serialize};

#[derive(Clone, Copy, PartialEq, Serialize, Deserialize)]
#[serde(rename_all = "kebab-case")]
pub enum Criterion {
    /// The split that most lowers the greatest entropy. With no prior this is information gain.
    MaximumEntropy,
    GainRatio,
    /// Every split whose range of entropy no other range lies below.
    EntropyRange,
}

#[derive(Clone, Copy, Serialize, Deserialize)]
#[serde(rename_all = "kebab-case")]
enum Leaves {
    Majority,
    /// The classes that the leaf's credal set leaves undominated; they share its vote.
    Credal,
}

#[derive(Clone, Copy, Serialize, Deserialize)]
#[serde(rename_all = "kebab-case")]
enum Output {
    /// The classes with at least this weight, and with more than none; failing that, the heaviest ones.
    MinWeight(f64),
    /// The heaviest class, drawn at random in a tie.
    Heaviest,
}

#[derive(Clone, Copy, Serialize, Deserialize)]
#[serde(rename_all = "camelCase")]
pub struct ForestSettings {
    criterion: Criterion,
    model: CountModel,
    leaves: Leaves,
    output: Output,
    depth: Option<usize>,
    max_nodes: usize,
    seed: u32,
}

#[derive(Serialize, Deserialize)]
struct Node {
    counts: Vec<f64>,
    /// Empty at a leaf.
    splits: Vec<Split>,
}

#[derive(Serialize, Deserialize)]
struct Split {
    column: usize,
    /// The codes that occur at the node, in rising order.
    branches: Vec<(u32, Link)>,
}

/// A way into a node. The majority class belongs here, since a tie is settled by the parent and parents differ.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Serialize, Deserialize)]
struct Link {
    node: usize,
    majority: u32,
}

#[derive(Serialize, Deserialize)]
pub struct Forest {
    settings: ForestSettings,
    nodes: Vec<Node>,
    root: Link,
    /// The depth at which growth was stopped, unasked, to keep within the most nodes.
    pub(crate) imposed_depth: Option<usize>,
}

impl Forest {
    /// The nodes where the row stops, each with the share of the forest's weight that stops there. A row stops at
    /// a leaf, or where its value has no branch.
    fn stops(&self, row: Row) -> Vec<(Link, f64)> {
        let (mut stops, mut level, mut next) = (Vec::new(), vec![(self.root, 1.0)], Vec::new());
        while !level.is_empty() {
            for (link, share) in level.drain(..) {
                let splits = &self.nodes[link.node].splits;
                if splits.is_empty() {
                    stops.push((link, share));
                }
                for Split { column, branches } in splits {
                    match branches.binary_search_by_key(&row.codes[*column], |branch| branch.0) {
                        Ok(branch) => next.push((branches[branch].1, share / splits.len() as f64)),
                        Err(_) => stops.push((link, share / splits.len() as f64)),
                    }
                }
            }
            next.sort_unstable_by_key(|arrival| arrival.0);
            let merged = next.chunk_by(|a, b| a.0 == b.0);
            level.extend(merged.map(|arrivals| (arrivals[0].0, arrivals.iter().map(|arrival| arrival.1).sum::<f64>())));
            next.clear();
        }
        stops
    }

    fn node_bounds(&self, link: Link) -> Intervals {
        self.settings.model.credal_set(&self.nodes[link.node].counts).bounds()
    }

    fn labels(&self, link: Link) -> Vec<u32> {
        match self.settings.leaves {
            Leaves::Majority => vec![link.majority],
            Leaves::Credal => undominated_intervals(&self.node_bounds(link)),
        }
    }

    fn root_choices(&self) -> f64 {
        self.nodes[self.root.node].splits.len().max(1) as f64
    }

    fn classes(&self) -> usize {
        self.nodes[self.root.node].counts.len()
    }

    /// The weight of the trees that vote for each class. Each choice at the root weighs 1.
    pub(crate) fn weights(&self, row: Row) -> Vec<f64> {
        let mut weights = vec![0.0; self.classes()];
        for (link, share) in self.stops(row) {
            let labels = self.labels(link);
            labels
                .iter()
                .for_each(|&label| weights[label as usize] += share * self.root_choices() / labels.len() as f64);
        }
        weights
    }
}

/// The classes whose weight is positive and reaches `least`, or else reaches the greatest weight.
fn heavy_classes(weights: &[f64], least: f64) -> Vec<u32> {
    let least = least.min(weights.iter().copied().fold(0.0, f64::max)) * (1.0 - 1e-9);
    (0..weights.len() as u32)
        .filter(|&class| weights[class as usize] > 0.0 && weights[class as usize] >= least)
        .collect()
}

impl Classifier for Forest {
    fn is_sound(&self, levels: &[u32], classes: usize) -> bool {
        // Children are stored before their parents, so every walk ends.
        let leads_below = |link: Link, end: usize| link.node < end && (link.majority as usize) < classes;
        let is_sound = |(index, node): (usize, &Node)| {
            node.counts.len() == classes
                && node.splits.iter().all(|split| {
                    split.column < levels.len() && split.branches.iter().all(|branch| leads_below(branch.1, index))
                })
        };
        leads_below(self.root, self.nodes.len()) && self.nodes.iter().enumerate().all(is_sound)
    }

    /// The weighted mean of the class frequencies where the row stops.
    fn probabilities(&self, row: Row) -> Vec<f64> {
        let mut mean = vec![0.0; self.classes()];
        for (link, share) in self.stops(row) {
            let counts = &self.nodes[link.node].counts;
            add_scaled(&mut mean, share / counts.iter().sum::<f64>(), counts);
        }
        mean.into_iter().map(|probability| probability.min(1.0)).collect()
    }

    /// The envelope of the credal sets where the row stops.
    fn bounds(&self, row: Row) -> Intervals {
        let (mut lower, mut upper) = (vec![1.0; self.classes()], vec![0.0; self.classes()]);
        for bounds in self.stops(row).into_iter().map(|(link, _)| self.node_bounds(link)) {
            lower.iter_mut().zip(bounds.lower()).for_each(|(least, bound)| *least = bound.min(*least));
            upper.iter_mut().zip(bounds.upper()).for_each(|(most, bound)| *most = bound.max(*most));
        }
        Intervals::unchecked(lower, upper)
    }

    fn set(&self, row: Row) -> Vec<u32> {
        match self.settings.output {
            Output::MinWeight(least) => heavy_classes(&self.weights(row), least),
            Output::Heaviest => vec![self.label(row)],
        }
    }

    fn label(&self, row: Row) -> u32 {
        let mut tied = heavy_classes(&self.weights(row), f64::INFINITY);
        if let (Leaves::Credal, [_, _, ..]) = (self.settings.leaves, &tied[..]) {
            // Classes that share a leaf's vote need not be equally common there.
            let probabilities = self.probabilities(row);
            let among_tied: Vec<f64> = tied.iter().map(|&class| 1.0 + probabilities[class as usize]).collect();
            tied = heavy_classes(&among_tied, f64::INFINITY).into_iter().map(|index| tied[index as usize]).collect();
        }
        if let [only] = tied[..] {
            return only;
        }
        let key = row_key(&row.codes.iter().map(|&code| f64::from(code)).collect::<Vec<_>>());
        tied[index_below(&mut stream(self.settings.seed, key), tied.len())]
    }
}
