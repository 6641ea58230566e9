//! The kept draws of one tree. A shape lasts for several draws, so it is stored and walked once for all of them.

use super::tree::Tree;
use serde::{Deserialize, Serialize};

#[derive(Clone, Serialize, Deserialize)]
struct Node {
    /// A fork's column, or a leaf's position among the leaves.
    index: u32,
    cut: u8,
    /// The position of the left child, which the right one follows; 0 for a leaf.
    child: u8,
}

#[derive(Clone, Serialize, Deserialize)]
struct Run {
    nodes: Vec<Node>,
    /// For each draw, each leaf's value.
    values: Vec<f32>,
}

impl Run {
    fn leaves(&self) -> usize {
        self.nodes.len().div_ceil(2)
    }
}

#[derive(Clone, Default, Serialize, Deserialize)]
pub struct Trace(Vec<Run>);

impl Trace {
    pub fn record(&mut self, tree: &Tree, is_new_shape: bool) {
        if is_new_shape {
            let (mut queue, mut nodes) = (vec![1], Vec::new());
            while let Some(&node) = queue.get(nodes.len()) {
                if let Some(position) = tree.leaves.iter().position(|&leaf| leaf == node) {
                    nodes.push(Node { index: position as u32, cut: 0, child: 0 });
                } else {
                    let rule = tree.rules[node];
                    nodes.push(Node { index: rule.column, cut: rule.cut, child: queue.len() as u8 });
                    queue.extend([2 * node, 2 * node + 1]);
                }
            }
            self.0.push(Run { nodes, values: Vec::new() });
        }
        if let Some(run) = self.0.last_mut() {
            run.values.extend(tree.leaves.iter().map(|&leaf| tree.values[leaf] as f32));
        }
    }

    /// Continues with another chain's draws.
    pub fn append(&mut self, other: Self) {
        self.0.extend(other.0);
    }

    /// Whether it has `draws` draws, and every walk ends at a leaf.
    pub fn is_sound(&self, columns: usize, draws: usize) -> bool {
        let is_walkable = |run: &Run| {
            let is_valid = |(at, node): (usize, &Node)| match usize::from(node.child) {
                0 => (node.index as usize) < run.leaves(),
                child => child > at && child + 1 < run.nodes.len() && (node.index as usize) < columns,
            };
            !run.nodes.is_empty()
                && run.values.len().is_multiple_of(run.leaves())
                && run.values.iter().all(|value| value.is_finite())
                && run.nodes.iter().enumerate().all(is_valid)
        };
        self.0.iter().all(is_walkable)
            && self.0.iter().map(|run| run.values.len() / run.leaves()).sum::<usize>() == draws
    }

    /// Adds the tree's value for each row of `bins` to `totals`, which holds all rows for one draw after another.
    pub fn add_to(&self, bins: &[u8], columns: usize, totals: &mut [f32]) {
        let mut places = vec![0; bins.len() / columns];
        let mut totals = totals.chunks_exact_mut(places.len());
        for run in &self.0 {
            for (place, row) in places.iter_mut().zip(bins.chunks_exact(columns)) {
                let mut node = &run.nodes[0];
                while node.child != 0 {
                    node = &run.nodes[usize::from(node.child) + usize::from(row[node.index as usize] > node.cut)];
                }
                *place = node.index as usize;
            }
            for (values, totals) in run.values.chunks_exact(run.leaves()).zip(&mut totals) {
                totals.iter_mut().zip(&places).for_each(|(total, &place)| *total += values[place]);
            }
        }
    }

    /// Adds each draw to the count for its number of leaves, which is at position `leaves - 1`.
    pub fn count_sizes(&self, counts: &mut Vec<f64>) {
        for run in &self.0 {
            counts.resize(counts.len().max(run.leaves()), 0.0);
            counts[run.leaves() - 1] += (run.values.len() / run.leaves()) as f64;
        }
    }

    /// Adds the splits of all draws to the count for their column.
    pub fn count_splits(&self, counts: &mut [f64]) {
        for run in &self.0 {
            let draws = (run.values.len() / run.leaves()) as f64;
            run.nodes.iter().filter(|node| node.child != 0).for_each(|node| counts[node.index as usize] += draws);
        }
    }
}
