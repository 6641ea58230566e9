//! Grows one tree depth first (Breiman, Friedman, Olshen and Stone, "Classification and Regression Trees").

use super::Forest;
use super::split::{Responses, Search, Split};
use crate::bins::Design;
use crate::sample::draw;
use crate::tree::Tree;
use leeway_numerics::random::Random;
use std::ops::Range;

#[derive(Clone, Copy)]
pub struct Shape {
    pub leaf_size: usize,
    pub depth: usize,
    /// How many columns that vary in a node are tried there.
    pub tried_columns: usize,
    pub random_cuts: bool,
}

pub struct Node {
    /// A range of [`Grown::rows`].
    pub rows: Range<usize>,
    /// The split, and the position of the left child, which the right one follows.
    pub split: Option<(Split, usize)>,
}

/// A tree that can still be pruned. Children come after their parents.
pub struct Grown {
    pub nodes: Vec<Node>,
    pub rows: Vec<u32>,
}

impl Grown {
    /// `weights` has an entry for each row of the design, which is positive for each of `rows`.
    pub fn new(
        design: &Design,
        responses: Responses,
        rows: Vec<u32>,
        weights: &[f64],
        shape: Shape,
        random: &mut Random,
    ) -> Self {
        let mut grown = Self { nodes: vec![Node { rows: 0..rows.len(), split: None }], rows };
        match responses.width() {
            1 => grown.grow::<1>(design, responses, weights, shape, random),
            _ => grown.grow::<0>(design, responses, weights, shape, random),
        }
        grown
    }

    fn grow<const WIDTH: usize>(
        &mut self,
        design: &Design,
        responses: Responses,
        weights: &[f64],
        shape: Shape,
        random: &mut Random,
    ) {
        let mut search = Search::<WIDTH>::new(responses.width(), shape.leaf_size);
        let mut columns: Vec<u32> = (0..design.columns() as u32).collect();
        let mut spare = vec![0; self.rows.len()];
        let mut open = vec![(0, 0)];
        while let Some((node, depth)) = open.pop() {
            let range = self.nodes[node].rows.clone();
            let rows = &mut self.rows[range.clone()];
            if depth >= shape.depth || rows.len() / 2 < shape.leaf_size || !search.enter(responses, rows, weights) {
                continue;
            }
            let mut tried = 0;
            for position in 0..columns.len() {
                let column = draw(random, &mut columns, position);
                let cuts = shape.random_cuts.then_some(&mut *random);
                tried += usize::from(search.try_column(design, column, rows, cuts));
                if tried >= shape.tried_columns && search.best.is_some() {
                    break;
                }
            }
            let Some(split) = search.best.take() else { continue };
            let middle = range.start + split.rule.partition(design.binned.column(split.column), rows, &mut spare);
            let left = self.nodes.len();
            self.nodes[node].split = Some((split, left));
            self.nodes.extend([range.start..middle, middle..range.end].map(|rows| Node { rows, split: None }));
            open.extend([(left + 1, depth + 1), (left, depth + 1)]);
        }
    }

    pub fn rows_of(&self, node: usize) -> &[u32] {
        &self.rows[self.nodes[node].rows.clone()]
    }

    /// Adds the nodes that can be reached to `forest` as a tree, whose leaves hold the means of `responses`.
    pub fn plant(mut self, forest: &mut Forest, responses: Responses, weights: &[f64]) {
        let (mut tree, mut means) = (Tree::new(), Vec::new());
        let mut open = vec![(0, 0)];
        while let Some((node, position)) = open.pop() {
            if let Some((split, left)) = self.nodes[node].split.take() {
                forest.importance[split.column] += split.gain;
                let child = tree.split(position, split.column, split.rule);
                open.extend([(left + 1, child + 1), (left, child)]);
            } else {
                tree.number_leaf(position, means.len() / responses.width());
                responses.push_mean(self.rows_of(node), weights, &mut means);
            }
        }
        forest.trees.push(tree);
        forest.means.push(means);
    }
}
