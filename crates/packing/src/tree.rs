//! Turns a symbol into a few yes-or-no questions, by halving the symbols by their counts again and again. Unlike
//! Huffman's tree this keeps them in order, so what is learned of one opcode or index carries over to its neighbors.

use crate::coder::Coder;

/// The bytes, and two kinds of copy.
pub const SYMBOLS: usize = 258;

/// How often each symbol occurs.
pub type Counts = [u32; SYMBOLS];

#[derive(Clone, Copy, Default)]
pub struct Node {
    /// The least symbol under the second child.
    pub cut: u16,
    /// A node's index, or `!symbol` for a leaf.
    pub children: [i16; 2],
}

/// Nodes level by level from the root, which keeps the busy ones' counters together.
pub type Tree = [Node; SYMBOLS - 1];

/// Where to cut the symbols `from..to` into two runs of about equal count.
pub fn even_cut(counts: &Counts, from: usize, to: usize) -> usize {
    let weight = |from: usize, to: usize| counts[from..to].iter().map(|count| count + 1).sum::<u32>();
    (from + 1..to).min_by_key(|&cut| weight(from, cut).abs_diff(weight(cut, to))).expect("two symbols")
}

/// Writes the tree that cuts each run of symbols where `choose` says, or reads one.
pub fn code_tree(coder: &mut impl Coder, choose: impl Fn(usize, usize) -> usize) -> Tree {
    let mut tree = [Node::default(); SYMBOLS - 1];
    let mut runs = [(0, SYMBOLS); SYMBOLS - 1];
    let mut last = 0;
    for (index, node) in tree.iter_mut().enumerate() {
        let (from, to) = runs[index];
        let bits = usize::BITS - (to - from - 2).leading_zeros();
        let cut = from + 1 + coder.plain(bits, choose(from, to) - from - 1);
        node.cut = cut as u16;
        for (child, (from, to)) in node.children.iter_mut().zip([(from, cut), (cut, to)]) {
            *child = if to - from == 1 {
                !(from as i16)
            } else {
                last += 1;
                runs[last] = (from, to);
                last as i16
            };
        }
    }
    tree
}
