//! Binary arithmetic coding.

/// Probabilities are whole numbers out of this.
pub const CERTAIN: u32 = 4096;
const LEAST_RANGE: u32 = 1 << 24;

/// One direction of coding. Whatever is written once in terms of this trait both packs and unpacks.
pub trait Coder {
    /// Writes `bit`, or reads one in its place, and returns it. `chance` is the probability that it is set.
    fn code(&mut self, chance: u32, bit: bool) -> bool;

    /// Codes the lowest `count` bits of `value` at even odds.
    fn plain(&mut self, count: u32, value: usize) -> usize {
        (0..count).map(|i| usize::from(self.code(CERTAIN / 2, (value >> i) & 1 == 1)) << i).sum()
    }
}

pub struct Decoder<'a> {
    input: std::slice::Iter<'a, u8>,
    range: u32,
    offset: u32,
}

impl<'a> Decoder<'a> {
    pub fn new(input: &'a [u8]) -> Self {
        Self { input: input.iter(), range: 1, offset: 0 }
    }
}

impl Coder for Decoder<'_> {
    #[inline]
    fn code(&mut self, chance: u32, _: bool) -> bool {
        while self.range < LEAST_RANGE {
            self.range <<= 8;
            self.offset = (self.offset << 8) | u32::from(*self.input.next().expect("a whole stream"));
        }
        let split = self.range / CERTAIN * chance;
        let bit = self.offset < split;
        self.offset -= if bit { 0 } else { split };
        self.range = if bit { split } else { self.range - split };
        bit
    }
}

pub struct Encoder {
    /// The low end of the range, as digits in base 256.
    pub digits: Vec<u8>,
    range: u32,
}

impl Encoder {
    pub fn new() -> Self {
        Self { digits: Vec::new(), range: 1 }
    }
}

impl Coder for Encoder {
    fn code(&mut self, chance: u32, bit: bool) -> bool {
        while self.range < LEAST_RANGE {
            self.range <<= 8;
            self.digits.push(0);
        }
        let split = self.range / CERTAIN * chance;
        self.range = if bit { split } else { self.range - split };
        let mut carry = if bit { 0 } else { u64::from(split) };
        for digit in self.digits.iter_mut().rev() {
            if carry == 0 {
                break;
            }
            carry += u64::from(*digit);
            *digit = carry as u8;
            carry >>= 8;
        }
        bit
    }
}
