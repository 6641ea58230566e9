//! Spells the graph out as separate trees.

use super::{Forest, Link};
use leeway_numerics::{Error, Result};

/// The most nodes in all the listed trees together.
const MOST_NODES: f64 = 1e6;

/// A tree in preorder. A node is its number of labels, the labels, and its number of branches; if it has any,
/// its column follows, and then each branch's code and node.
pub struct ListedTree {
    pub weight: f64,
    pub words: Vec<u32>,
}

impl Forest {
    /// # Errors
    /// [`Error::TooLarge`] if there are more than `limit` trees, or they are very large.
    pub fn trees(&self, limit: usize) -> Result<Vec<ListedTree>> {
        // How many trees each node has, and the size of its largest. Children come before their parents.
        let mut sizes: Vec<(f64, f64)> = Vec::with_capacity(self.nodes.len());
        for node in &self.nodes {
            let of_splits = node.splits.iter().map(|split| {
                let children = split.branches.iter().map(|branch| sizes[branch.1.node]);
                children.fold((1.0, 1.0), |(trees, nodes), child| (trees * child.0, nodes + child.1))
            });
            sizes.push(of_splits.reduce(|a, b| (a.0 + b.0, a.1.max(b.1))).unwrap_or((1.0, 1.0)));
        }
        let (trees, nodes) = sizes[self.root.node];
        if trees > limit as f64 || trees * nodes > MOST_NODES {
            return Err(Error::TooLarge(format!(
                "There are more than {limit} trees, or over a million nodes in all. Their weights need no list."
            )));
        }
        let mut trees = self.subtrees(self.root);
        trees.iter_mut().for_each(|tree| tree.weight *= self.root_choices());
        Ok(trees)
    }

    fn subtrees(&self, link: Link) -> Vec<ListedTree> {
        let (labels, splits) = (self.labels(link), &self.nodes[link.node].splits);
        let start = |rest: &[u32]| [&[labels.len() as u32], &labels[..], rest].concat();
        if splits.is_empty() {
            return vec![ListedTree { weight: 1.0, words: start(&[0]) }];
        }
        let mut all = Vec::new();
        for split in splits {
            let words = start(&[split.branches.len() as u32, split.column as u32]);
            let mut trees = vec![ListedTree { weight: 1.0 / splits.len() as f64, words }];
            for &(code, child) in &split.branches {
                let children = self.subtrees(child);
                let join = |tree: &ListedTree, child: &ListedTree| ListedTree {
                    weight: tree.weight * child.weight,
                    words: [&tree.words[..], &[code], &child.words].concat(),
                };
                trees = trees.iter().flat_map(|tree| children.iter().map(|child| join(tree, child))).collect();
            }
            all.extend(trees);
        }
        all
    }
}
