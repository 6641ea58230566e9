//! A binary tree over binned rows, and the ways to drop rows down it.

mod abreast;
mod grove;

pub use grove::Grove;

use crate::bins::{BinnedRows, LANES};
use leeway_numerics::simd::wide::u8x16;
use serde::{Deserialize, Serialize};

/// Rows that are swept through a small tree together.
const SWEPT_ROWS: usize = 512;
/// Rows that walk down a large tree together, so that their loads overlap.
const WALKED_ROWS: usize = 8;

/// Which bins of a column go right.
#[derive(Debug, Clone, PartialEq)]
pub enum Rule {
    Above {
        bin: u8,
        gaps_right: bool,
    },
    /// Never lists the gap, so categories that a node has not seen go where gaps go.
    Among(Vec<u8>),
}

impl Rule {
    /// Sends the categories in `first` one way and those in `second` the other. Gaps go with the part that
    /// lists bin 0 or, if neither does, with the larger.
    pub fn between(first: &[u8], second: &[u8], first_is_larger: bool) -> Self {
        let gaps_go_first = first.contains(&0) || (first_is_larger && !second.contains(&0));
        Self::Among(if gaps_go_first { second } else { first }.to_vec())
    }

    /// Moves the rows that go left to the front, keeping their order, and counts them.
    pub fn partition(&self, column: &[u8], rows: &mut [u32], spare: &mut [u32]) -> usize {
        match self {
            Self::Above { bin, gaps_right } => partition(rows, spare, |row| {
                column[row].wrapping_sub(u8::from(*gaps_right)) > bin - u8::from(*gaps_right)
            }),
            Self::Among(bins) => {
                let mut goes_right = [false; 256];
                bins.iter().for_each(|&bin| goes_right[usize::from(bin)] = true);
                partition(rows, spare, |row| goes_right[usize::from(column[row])])
            }
        }
    }
}

#[inline]
fn partition(rows: &mut [u32], spare: &mut [u32], goes_right: impl Fn(usize) -> bool) -> usize {
    let mut left = 0;
    for position in 0..rows.len() {
        let row = rows[position];
        rows[left] = row;
        spare[position - left] = row;
        left += usize::from(!goes_right(row as usize));
    }
    let right = &mut rows[left..];
    right.copy_from_slice(&spare[..right.len()]);
    left
}

#[derive(Debug, Clone, Copy, Serialize, Deserialize)]
struct Node {
    column: u32,
    /// The left child, which the right one follows. A leaf points to itself and sends nothing right.
    next: u32,
    /// The number of a leaf, or of a categorical split's set.
    index: u32,
    threshold: u8,
    /// Taken from a bin before it is compared. With 1, a gap wraps round to 255 and goes right.
    shift: u8,
    categorical: bool,
}

impl Node {
    fn leaf(position: usize) -> Self {
        Self { column: 0, next: position as u32, index: 0, threshold: u8::MAX, shift: 0, categorical: false }
    }
}

/// Children come after their parents. What the leaves hold is kept by the model, under their numbers.
#[derive(Debug, Clone, Serialize, Deserialize)]
pub struct Tree {
    nodes: Vec<Node>,
    sets: Vec<Vec<u8>>,
}

impl Tree {
    /// A root and nothing else.
    pub fn new() -> Self {
        Self { nodes: vec![Node::leaf(0)], sets: Vec::new() }
    }

    /// Gives the leaf at position `node` two children, and returns the position of the left one.
    pub fn split(&mut self, node: usize, column: usize, rule: Rule) -> usize {
        let left = self.nodes.len();
        let split = Node { column: column as u32, ..Node::leaf(left) };
        self.nodes[node] = match rule {
            Rule::Above { bin, gaps_right } => {
                Node { threshold: bin - u8::from(gaps_right), shift: u8::from(gaps_right), ..split }
            }
            Rule::Among(bins) => {
                self.sets.push(bins);
                Node { index: self.sets.len() as u32 - 1, categorical: true, ..split }
            }
        };
        self.nodes.extend([Node::leaf(left), Node::leaf(left + 1)]);
        left
    }

    pub fn number_leaf(&mut self, node: usize, number: usize) {
        self.nodes[node].index = number as u32;
    }

    pub fn leaves(&self) -> usize {
        self.nodes.len().div_ceil(2)
    }

    /// Whether every walk through a decoded tree ends at a leaf without leaving its bounds.
    pub fn is_sound(&self, columns: usize) -> bool {
        let is_sound = |(position, node): (usize, &Node)| {
            let (next, index) = (node.next as usize, node.index as usize);
            (node.column as usize) < columns
                && if next == position {
                    node.threshold == u8::MAX && !node.categorical && index < self.leaves()
                } else {
                    next > position && next < self.nodes.len() - 1 && (!node.categorical || index < self.sets.len())
                }
        };
        !self.nodes.is_empty() && self.nodes.iter().enumerate().all(is_sound)
    }

    #[inline(always)]
    fn step(&self, at: usize, binned: &BinnedRows, row: usize) -> usize {
        let node = &self.nodes[at];
        let bin = binned.get(row, node.column as usize);
        let goes_right = match node.categorical {
            true => self.sets[node.index as usize].contains(&bin),
            false => bin.wrapping_sub(node.shift) > node.threshold,
        };
        node.next as usize + usize::from(goes_right)
    }

    #[inline]
    pub fn leaf_of(&self, binned: &BinnedRows, row: usize) -> usize {
        let mut at = 0;
        while self.nodes[at].next as usize != at {
            at = self.step(at, binned, row);
        }
        self.nodes[at].index as usize
    }

    /// Calls `visit` with each row's slot and the number of its leaf. There is one slot for each row.
    #[inline]
    pub fn drop_rows<T>(&self, binned: &BinnedRows, slots: &mut [T], mut visit: impl FnMut(&mut T, usize)) {
        if slots.len() < WALKED_ROWS {
            slots.iter_mut().enumerate().for_each(|(row, slot)| visit(slot, self.leaf_of(binned, row)));
        } else if self.nodes.len() <= 256 {
            for (block, slots) in slots.chunks_mut(SWEPT_ROWS).enumerate() {
                let mut ends = [[0; LANES]; SWEPT_ROWS / LANES];
                self.sweep(binned, block * SWEPT_ROWS, &mut ends[..slots.len().div_ceil(LANES)]);
                for (slot, &end) in slots.iter_mut().zip(ends.as_flattened()) {
                    visit(slot, self.nodes[usize::from(end)].index as usize);
                }
            }
        } else if slots.len() >= self.nodes.len() {
            self.sift(binned, slots.len(), &mut |rows, leaf| {
                rows.iter().for_each(|&row| visit(&mut slots[row as usize], leaf))
            });
        } else {
            for (block, slots) in slots.chunks_mut(WALKED_ROWS).enumerate() {
                for (slot, end) in slots.iter_mut().zip(self.walk(binned, block * WALKED_ROWS)) {
                    visit(slot, self.nodes[end].index as usize);
                }
            }
        }
    }

    /// Applies each split in turn to sixteen rows at a time, moving on those that stand at its node.
    fn sweep(&self, binned: &BinnedRows, first_row: usize, positions: &mut [[u8; LANES]]) {
        let one = u8x16::splat(1);
        for (position, node) in self.nodes.iter().enumerate().filter(|(position, node)| node.next as usize != *position)
        {
            let bins = binned.column(node.column as usize)[first_row..].as_chunks::<LANES>().0;
            let (here, to_left) = (u8x16::splat(position as u8), u8x16::splat((node.next as usize - position) as u8));
            let advance = |at: &mut [u8; LANES], goes_right: u8x16| {
                let now = u8x16::from_array(*at);
                *at = (now + (now.simd_eq(here) & (to_left + goes_right))).to_array();
            };
            if node.categorical {
                let set = &self.sets[node.index as usize];
                for (at, &bins) in positions.iter_mut().zip(bins) {
                    let bins = u8x16::from_array(bins);
                    advance(
                        at,
                        one & set.iter().fold(u8x16::splat(0), |any, &bin| any | bins.simd_eq(u8x16::splat(bin))),
                    );
                }
            } else {
                let (shift, threshold) = (u8x16::splat(node.shift), u8x16::splat(node.threshold));
                for (at, &bins) in positions.iter_mut().zip(bins) {
                    advance(at, (u8x16::from_array(bins) - shift).saturating_sub(threshold).min(one));
                }
            }
        }
    }

    /// Partitions all the rows at each node, which beats walking once they outnumber the nodes.
    fn sift(&self, binned: &BinnedRows, count: usize, visit: &mut dyn FnMut(&[u32], usize)) {
        let (mut all_rows, mut spare): (Vec<u32>, _) = ((0..count as u32).collect(), vec![0; count]);
        let mut open = vec![(0, &mut all_rows[..])];
        while let Some((at, rows)) = open.pop() {
            let Node { column, next, index, threshold, shift, categorical } = self.nodes[at];
            if next as usize == at || rows.is_empty() {
                visit(rows, index as usize);
                continue;
            }
            let bins = binned.column(column as usize);
            let middle = match categorical {
                true => partition(rows, &mut spare, |row| self.sets[index as usize].contains(&bins[row])),
                false => partition(rows, &mut spare, |row| bins[row].wrapping_sub(shift) > threshold),
            };
            let (left, right) = rows.split_at_mut(middle);
            open.push((next as usize + 1, right));
            open.push((next as usize, left));
        }
    }

    fn walk(&self, binned: &BinnedRows, first_row: usize) -> [usize; WALKED_ROWS] {
        let mut positions = [0; WALKED_ROWS];
        loop {
            let mut moved = 0;
            for (lane, at) in positions.iter_mut().enumerate() {
                let next = self.step(*at, binned, first_row + lane);
                moved |= next ^ *at;
                *at = next;
            }
            if moved == 0 {
                return positions;
            }
        }
    }
}
