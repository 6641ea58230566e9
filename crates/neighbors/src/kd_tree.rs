//! A k-d tree with tight bounding boxes, for few dimensions.
//!
//! Splits are at the median of (coordinate, index), so the tree is balanced however many points tie. Boxes
//! and points sum their squares in the same order, so that rounding never prunes a true neighbour.

use crate::{Neighbors, shortlist::Shortlist};
use leeway_numerics::scalar::{larger, smaller};
use leeway_numerics::{Matrix, order::sort_key, simd::wide::f64x2};

/// Points measured together, as four vectors.
const PANEL: usize = 8;
const LEAF: usize = 4 * PANEL;

#[derive(Clone, Copy)]
enum Child {
    Fork(u32),
    /// A range of panels.
    Leaf(u32, u32),
}

#[derive(Clone, Copy)]
struct Fork {
    children: [Child; 2],
    /// Each child's smallest point index, which prunes among tied points.
    earliest: [u32; 2],
}

pub struct KdTree {
    columns: usize,
    root: Child,
    forks: Vec<Fork>,
    /// For each fork and dimension, the lower and upper edges, with one child in each lane.
    boxes: Vec<[f64x2; 2]>,
    /// For each panel and dimension, the coordinates. Unused lanes are infinitely far away.
    panels: Vec<[f64x2; PANEL / 2]>,
    indices: Vec<[u32; PANEL]>,
}

fn extent(points: Matrix, members: &[u32]) -> Vec<(f64, f64)> {
    let mut edges = vec![(f64::INFINITY, f64::NEG_INFINITY); points.columns()];
    for &member in members {
        for ((low, high), &value) in edges.iter_mut().zip(points.row(member as usize)) {
            *low = smaller(*low, value);
            *high = larger(*high, value);
        }
    }
    edges
}

impl KdTree {
    pub fn new(points: Matrix) -> Self {
        let (columns, root) = (points.columns(), Child::Leaf(0, 0));
        let mut tree = Self { columns, root, forks: vec![], boxes: vec![], panels: vec![], indices: vec![] };
        let mut members: Vec<u32> = (0..points.rows() as u32).collect();
        let edges = extent(points, &members);
        tree.root = tree.grow(points, &mut members, &edges);
        tree
    }

    fn grow(&mut self, points: Matrix, members: &mut [u32], edges: &[(f64, f64)]) -> Child {
        if members.len() <= LEAF {
            return self.leaf(points, members);
        }
        let width = |j: &usize| sort_key(edges[*j].1 - edges[*j].0);
        let axis = (0..self.columns).max_by_key(width).unwrap_or(0);
        let middle = (members.len() / 2).next_multiple_of(PANEL);
        let mut keys: Vec<_> = members.iter().map(|&i| (sort_key(points.row(i as usize)[axis]), i)).collect();
        keys.select_nth_unstable(middle);
        members.iter_mut().zip(keys).for_each(|(member, (_, index))| *member = index);

        let (left, right) = members.split_at_mut(middle);
        let (left_edges, right_edges) = (extent(points, left), extent(points, right));
        let lanes = |(a, b): (&(f64, f64), &(f64, f64))| [f64x2::from([a.0, b.0]), f64x2::from([a.1, b.1])];
        self.boxes.extend(left_edges.iter().zip(&right_edges).map(lanes));
        let earliest = [&left, &right].map(|side| side.iter().copied().min().unwrap_or(0));
        let fork = self.forks.len();
        self.forks.push(Fork { children: [self.root; 2], earliest });
        self.forks[fork].children = [self.grow(points, left, &left_edges), self.grow(points, right, &right_edges)];
        Child::Fork(fork as u32)
    }

    fn leaf(&mut self, points: Matrix, members: &[u32]) -> Child {
        let start = self.indices.len() as u32;
        for panel in members.chunks(PANEL) {
            self.indices.push(std::array::from_fn(|lane| panel.get(lane).copied().unwrap_or(u32::MAX)));
            for j in 0..self.columns {
                let at = |lane: usize| panel.get(lane).map_or(f64::INFINITY, |&i| points.row(i as usize)[j]);
                self.panels.push(std::array::from_fn(|pair| f64x2::from([at(2 * pair), at(2 * pair + 1)])));
            }
        }
        Child::Leaf(start, self.indices.len() as u32)
    }

    pub fn search(&self, queries: Matrix, count: usize, found: &mut Neighbors) {
        let mut shortlist = Shortlist::new(count);
        let mut lanes = vec![f64x2::ZERO; self.columns];
        for query in queries.iter_rows() {
            lanes.iter_mut().zip(query).for_each(|(lane, &value)| *lane = f64x2::splat(value));
            self.visit(self.root, &lanes, &mut shortlist);
            shortlist.drain_into(found);
        }
    }

    fn visit(&self, node: Child, query: &[f64x2], shortlist: &mut Shortlist) {
        let fork = match node {
            Child::Leaf(start, end) => return (start..end).for_each(|at| self.scan(at as usize, query, shortlist)),
            Child::Fork(fork) => fork as usize,
        };
        let mut sum = f64x2::ZERO;
        for (&[low, high], &value) in self.boxes[fork * self.columns..].iter().zip(query) {
            let gap = (low - value).fast_max(value - high).fast_max(f64x2::ZERO);
            sum += gap * gap;
        }
        let (squared, Fork { children, earliest }) = (sum.to_array(), &self.forks[fork]);
        let nearer = usize::from(squared[1] < squared[0]);
        for side in [nearer, 1 - nearer] {
            if shortlist.admits(squared[side], earliest[side]) {
                self.visit(children[side], query, shortlist);
            }
        }
    }

    #[inline]
    fn scan(&self, panel: usize, query: &[f64x2], shortlist: &mut Shortlist) {
        let mut sums = [f64x2::ZERO; PANEL / 2];
        for (coordinates, &value) in self.panels[panel * self.columns..].iter().zip(query) {
            for (sum, &coordinate) in sums.iter_mut().zip(coordinates) {
                *sum += (coordinate - value) * (coordinate - value);
            }
        }
        let least = sums[0].fast_min(sums[1]).fast_min(sums[2].fast_min(sums[3]));
        if least.simd_le(f64x2::splat(shortlist.bound())).any() {
            for (&squared, &index) in sums.map(f64x2::to_array).as_flattened().iter().zip(&self.indices[panel]) {
                shortlist.offer(squared, index);
            }
        }
    }
}
