//! Sweeps one row through sixteen small trees at a time, as [`Tree::sweep`] does sixteen rows through one tree.

use super::Tree;
use crate::bins::{BinnedRows, LANES};
use leeway_numerics::simd::wide::u8x16;

/// Every split looks through the bins of all columns, so beyond this many a walk is quicker.
const MOST_COLUMNS: usize = 8 * LANES;

/// The n-th split of each tree. A tree with fewer has one that sends nothing anywhere.
#[derive(Debug, Clone, Copy, Default)]
struct Splits {
    position: u8x16,
    to_left: u8x16,
    column: u8x16,
    shift: u8x16,
    /// The highest bin, after the shift, that goes left.
    threshold: u8x16,
}

/// Up to [`LANES`] trees, one in each lane.
#[derive(Debug, Clone, Default)]
pub struct Abreast(Vec<Splits>);

impl Abreast {
    pub fn takes(tree: &Tree) -> bool {
        tree.nodes.len() <= 256 && tree.nodes.iter().all(|node| !node.categorical && node.column < MOST_COLUMNS as u32)
    }

    pub fn insert(&mut self, lane: usize, tree: &Tree) {
        for (index, (position, node)) in (0..).zip(&tree.nodes).filter(|(at, node)| node.next != *at).enumerate() {
            if index == self.0.len() {
                self.0.push(Splits { threshold: u8x16::splat(u8::MAX), ..Splits::default() });
            }
            let splits = &mut self.0[index];
            splits.position.as_mut_array()[lane] = position as u8;
            splits.to_left.as_mut_array()[lane] = (node.next - position) as u8;
            splits.column.as_mut_array()[lane] = node.column as u8;
            splits.shift.as_mut_array()[lane] = node.shift;
            splits.threshold.as_mut_array()[lane] = node.threshold;
        }
    }

    /// The bins of the only row of `binned`, as [`Self::ends`] takes them.
    pub fn pack(binned: &BinnedRows, columns: usize) -> Vec<u8x16> {
        let mut bins = vec![u8x16::splat(0); columns.min(MOST_COLUMNS).div_ceil(LANES)];
        for column in 0..columns.min(MOST_COLUMNS) {
            bins[column / LANES].as_mut_array()[column % LANES] = binned.get(0, column);
        }
        bins
    }

    /// The position of the row's leaf in each tree.
    pub fn ends(&self, bins: &[u8x16]) -> [u8; LANES] {
        // Were the constants known, V8 would assemble them anew in every turn of the loop.
        let [one, width] = std::hint::black_box([1, LANES as u8].map(u8x16::splat));
        let (first, mut at) = (bins[0], u8x16::splat(0));
        for splits in &self.0 {
            let (mut bin, mut column) = (first.shuffle_zeroing(splits.column), splits.column);
            for further in &bins[1..] {
                column -= width;
                bin |= further.shuffle_zeroing(column);
            }
            let goes_right = (bin - splits.shift).saturating_sub(splits.threshold).min(one);
            at += at.simd_eq(splits.position) & (splits.to_left + goes_right);
        }
        at.to_array()
    }
}
