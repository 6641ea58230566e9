//! Follows WebAssembly instructions byte by byte, to say what kind of byte comes next. It only guides prediction, so
//! it may be wrong, as it is in a module's data, and it falls back into step by itself.

const I32_CONST: u8 = 0x41;
const F64_CONST: u8 = 0x44;
const VECTOR_PREFIX: u8 = 0xfd;

/// The number of values that [`Instructions::place`] can take.
pub const PLACES: usize = 1024;
/// The number of values that [`Instructions::kind`] can take.
pub const KINDS: usize = 6;

fn operand_count(opcode: u8) -> u8 {
    match opcode {
        // Loads and stores.
        0x28..=0x3e => 2,
        // Blocks, branches, calls, variables, integers and prefixes.
        0x02..=0x04 | 0x0c | 0x0d | 0x10 | 0x20..=0x24 | I32_CONST | 0x42 | 0xfc.. => 1,
        F64_CONST => 8,
        _ => 0,
    }
}

fn is_on_local(opcode: u8) -> bool {
    (0x20..=0x22).contains(&opcode)
}

#[derive(Clone, Copy, Default)]
pub struct Instructions {
    /// The last four bytes, with the latest lowest.
    pub bytes: u32,
    /// The last four opcodes.
    pub opcodes: u32,
    /// The last four indices of locals.
    pub locals: u32,
    /// How many bytes of an unfinished instruction have passed, up to 3; 0 before an opcode.
    pub passed: u32,
    operands_left: u8,
}

impl Instructions {
    /// Which byte of which instruction comes next.
    pub fn place(&self) -> usize {
        if self.passed == 0 { 0 } else { ((self.passed << 8) | (self.opcodes & 255)) as usize }
    }

    /// A coarser class than [`Self::place`].
    pub fn kind(&self) -> usize {
        match (self.passed, self.opcodes as u8) {
            (0, _) => 0,
            (2.., _) => 1,
            (_, opcode) if is_on_local(opcode) => 2,
            (_, I32_CONST) => 3,
            (_, VECTOR_PREFIX) => 4,
            _ => 5,
        }
    }

    pub fn advance(&mut self, byte: u8) {
        let push = |recent: u32| (recent << 8) | u32::from(byte);
        let opcode = self.opcodes as u8;
        self.bytes = push(self.bytes);
        if self.passed == 0 {
            self.opcodes = push(self.opcodes);
            self.operands_left = operand_count(byte);
        } else if opcode == VECTOR_PREFIX && self.passed == 1 && byte < 128 {
            // Loads and stores take an alignment and an offset, and lane instructions a lane.
            self.operands_left = match byte {
                0..12 => 2,
                21..35 => 1,
                _ => 0,
            };
        } else {
            if is_on_local(opcode) {
                self.locals = push(self.locals);
            }
            self.operands_left -= u8::from(byte < 128 || opcode == F64_CONST);
        }
        self.passed = if self.operands_left > 0 { (self.passed + 1).min(3) } else { 0 };
    }
}
