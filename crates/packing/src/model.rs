//! The format, written once for both directions: a stream holds the module's size, the trees unless a base has brought
//! them, and the symbols.

use crate::coder::{Coder, Decoder};
use crate::instructions::{Instructions, KINDS, PLACES};
use crate::mixer::Mixer;
use crate::tree::{Tree, code_tree};

/// The symbol for a copy from a new distance.
pub const COPY: usize = 256;
/// The symbol for a copy from the last distance.
pub const COPY_AGAIN: usize = 257;

// There is a tree for each kind of byte, and then these two.
pub const LENGTHS: usize = KINDS;
pub const DISTANCES: usize = KINDS + 1;
pub const TREES: usize = KINDS + 2;

const SIZE_BITS: u32 = 24;

/// A length or distance is coded as a symbol for its size and three leading bits, and then its other bits.
pub fn leading_symbol(value: usize) -> usize {
    let other_bits = (value | 4).ilog2() as usize - 2;
    4 * other_bits + (value >> other_bits)
}

/// A byte, or a copy.
#[derive(Clone, Copy, Default)]
pub struct Token {
    pub symbol: usize,
    pub length: usize,
    pub distance: usize,
}

/// All that the modules coded so far have left behind.
#[derive(Clone)]
pub struct Model {
    history: Vec<u8>,
    trees: Vec<Tree>,
    mixer: Mixer,
    instructions: Instructions,
    distance: usize,
    copy_end: Option<usize>,
}

impl Default for Model {
    fn default() -> Self {
        let (mixer, instructions) = (Mixer::new(PLACES + TREES), Instructions::default());
        Self { history: Vec::new(), trees: Vec::new(), mixer, instructions, distance: 1, copy_end: None }
    }
}

impl Model {
    /// The bytes of a module that was packed after the one unpacked last, or with no base if this is the first.
    pub fn unpack(&mut self, stream: &[u8]) -> &[u8] {
        let mut decoder = Decoder::new(stream);
        let start = self.history.len();
        let size = self.code_header(&mut decoder, 0, |_, from, _| from + 1);
        while self.history.len() < start + size {
            self.code_token(&mut decoder, Token::default());
        }
        &self.history[start..]
    }

    /// Starts a module and returns its size. `choose` gives the cut in a tree for a run of symbols.
    pub(crate) fn code_header(
        &mut self,
        coder: &mut impl Coder,
        size: usize,
        choose: impl Fn(usize, usize, usize) -> usize,
    ) -> usize {
        let size = coder.plain(SIZE_BITS, size);
        for tree in self.trees.len()..TREES {
            self.trees.push(code_tree(coder, |from, to| choose(tree, from, to)));
        }
        self.history.reserve_exact(size);
        (self.instructions, self.distance, self.copy_end) = (Instructions::default(), 1, None);
        size
    }

    pub(crate) fn code_token(&mut self, coder: &mut impl Coder, token: Token) {
        let symbol = self.code_symbol(coder, token.symbol);
        if symbol < COPY {
            return self.append(symbol as u8);
        }
        if symbol == COPY {
            self.distance = self.code_number(coder, DISTANCES, symbol, token.distance);
        }
        for _ in 0..self.code_number(coder, LENGTHS, symbol, token.length) {
            self.append(self.ahead(0) as u8);
        }
        self.copy_end = Some(self.history.len());
    }

    fn code_symbol(&mut self, coder: &mut impl Coder, symbol: usize) -> usize {
        let Instructions { bytes, opcodes, locals, passed, .. } = self.instructions;
        let mut contexts = match passed {
            0 => [opcodes & 0xff, opcodes & 0xffff, bytes & 0xffff, opcodes],
            1 => [0, opcodes & 0xff_ffff, bytes & 0xff_ffff, locals & 0xffff],
            _ => [bytes & 0xff, opcodes & 0xff_ffff, bytes & 0xff_ffff, locals & 0xffff],
        };
        // Just after a copy, its source tends to go on alike but for an index or an address.
        if let Some(since @ 0..4) = self.copy_end.map(|end| (self.history.len() - end) as u32) {
            contexts[3] = !((since << 8) | self.ahead(0));
        }
        self.mixer.code(coder, &self.trees[self.instructions.kind()], self.instructions.place(), contexts, symbol)
    }

    #[inline(never)]
    fn code_number(&mut self, coder: &mut impl Coder, tree: usize, copy: usize, value: usize) -> usize {
        let hint = if tree == LENGTHS { self.ahead(0) | (self.ahead(1) << 8) } else { self.distance.ilog2() };
        let place = 2 * self.instructions.place() + copy;
        let contexts = [copy as u32, place as u32, self.instructions.bytes & 0xffff, hint];
        let symbol = self.mixer.code(coder, &self.trees[tree], PLACES + tree, contexts, leading_symbol(value));
        let other_bits = (symbol / 4).saturating_sub(1);
        ((symbol - 4 * other_bits) << other_bits) | coder.plain(other_bits as u32, value)
    }

    /// A byte that a copy from the last distance would bring.
    fn ahead(&self, offset: usize) -> u32 {
        self.history.get(self.history.len() - self.distance + offset).map_or(0, |&byte| byte.into())
    }

    fn append(&mut self, byte: u8) {
        self.history.push(byte);
        self.instructions.advance(byte);
    }
}
