//! Many trees laid out for one row, which is what a server asks about.

use super::Tree;
use super::abreast::Abreast;
use crate::bins::{BinnedRows, LANES};

/// Trees that are walked together, so that their loads overlap and no branch depends on the row.
const WALKED_TREES: usize = 8;

/// A node in eight bytes.
#[derive(Debug, Clone, Copy)]
struct Step {
    /// The left child, which the right one follows. A leaf points to itself.
    next: u32,
    /// A row goes right if its key for `test >> 8` is above the lowest byte. With [`CATEGORICAL`], the number of a set.
    test: u32,
}

/// Also stands for a column whose number is too large for a [`Step`].
const CATEGORICAL: u32 = 1 << 31;

/// The nodes of all trees, end to end.
#[derive(Debug, Clone, Default)]
pub struct Grove<Leaf> {
    roots: Vec<u32>,
    steps: Vec<Step>,
    /// What each node holds, if it is a leaf.
    leaves: Vec<Leaf>,
    /// A column, and a bit for each of its bins that goes right.
    sets: Vec<(usize, [u8; 32])>,
    /// The same trees in a quicker form, up to the first that does not fit it.
    abreast: Vec<Abreast>,
    swept: usize,
}

impl<Leaf: Copy + Default> Grove<Leaf> {
    /// Adds a tree. `leaf` gives what the leaf with some number holds.
    pub fn push(&mut self, tree: &Tree, leaf: impl Fn(usize) -> Leaf) {
        if self.swept == self.roots.len() && Abreast::takes(tree) {
            self.abreast.resize_with(self.swept / LANES + 1, Abreast::default);
            self.abreast[self.swept / LANES].insert(self.swept % LANES, tree);
            self.swept += 1;
        }
        let root = self.steps.len() as u32;
        self.roots.push(root);
        for (position, node) in (0..).zip(&tree.nodes) {
            let test = if node.categorical || node.column >= CATEGORICAL >> 9 {
                let mut bits = [0; 32];
                let mut mark = |bin: u8| bits[usize::from(bin / 8)] |= 1 << (bin % 8);
                match node.categorical {
                    true => tree.sets[node.index as usize].iter().for_each(|&bin| mark(bin)),
                    false => (0..=u8::MAX).filter(|bin| bin.wrapping_sub(node.shift) > node.threshold).for_each(mark),
                }
                self.sets.push((node.column as usize, bits));
                CATEGORICAL | (self.sets.len() as u32 - 1)
            } else {
                (2 * node.column + u32::from(node.shift > 0)) << 8 | u32::from(node.threshold)
            };
            self.steps.push(Step { next: root + node.next, test });
            self.leaves.push(if node.next == position { leaf(node.index as usize) } else { Leaf::default() });
        }
    }

    /// The leaf that the only row of `binned` reaches in each tree.
    pub fn leaves(&self, binned: &BinnedRows, columns: usize) -> Vec<Leaf> {
        let mut leaves = Vec::with_capacity(self.roots.len() + WALKED_TREES);
        let (swept, walked) = self.roots.split_at(self.swept);
        let bins = Abreast::pack(binned, columns);
        for (trees, roots) in self.abreast.iter().zip(swept.chunks(LANES)) {
            let ends = trees.ends(&bins);
            leaves.extend(roots.iter().zip(&ends).map(|(&root, &end)| self.leaves[root as usize + usize::from(end)]));
        }
        if !walked.is_empty() {
            self.walk(walked, binned, columns, &mut leaves);
        }
        leaves
    }

    fn walk(&self, roots: &[u32], binned: &BinnedRows, columns: usize, leaves: &mut Vec<Leaf>) {
        // Each column's bin, and the same with a gap wrapped round to 255.
        let keys: Vec<[u8; 2]> =
            (0..columns).map(|column| binned.get(0, column)).map(|bin| [bin, bin.wrapping_sub(1)]).collect();
        let numeric = keys.as_flattened();
        let numeric = &numeric[..numeric.len().min(CATEGORICAL as usize >> 8)];
        for roots in roots.chunks(WALKED_TREES) {
            let mut positions: [u32; WALKED_TREES] = std::array::from_fn(|lane| roots[lane.min(roots.len() - 1)]);
            loop {
                let mut moved = 0;
                for at in &mut positions {
                    let Step { next, test } = self.steps[*at as usize];
                    let goes_right = match numeric.get(test as usize >> 8) {
                        Some(&key) => key > test as u8,
                        None => self.is_in_set(test & !CATEGORICAL, &keys),
                    };
                    moved |= next ^ *at;
                    *at = next + u32::from(goes_right);
                }
                if moved == 0 {
                    break;
                }
            }
            leaves.extend(positions.map(|at| self.leaves[at as usize]));
        }
        leaves.truncate(self.roots.len());
    }

    #[inline(always)]
    fn is_in_set(&self, set: u32, keys: &[[u8; 2]]) -> bool {
        let (column, bits) = &self.sets[set as usize];
        let bin = keys[*column][0];
        bits[usize::from(bin / 8)] >> (bin % 8) & 1 == 1
    }
}
