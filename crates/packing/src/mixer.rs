//! Predicts each bit of a symbol from four contexts, by logistic mixing as in Mahoney's PAQ compressors.

use crate::coder::{CERTAIN, Coder};
use crate::tree::Tree;
use wide::{f32x4, i32x4};

const TABLE_BITS: u32 = 20;
const STEPS: usize = CERTAIN as usize;
const STEPS_PER_LOGIT: f32 = 256.0;
/// exp(1 / STEPS_PER_LOGIT)
const ODDS_PER_STEP: f64 = 1.0039138893383475;
const LEARNING_RATE: f32 = 0.008;
/// A counter is a probability above four bits that count its updates, up to this many.
const MOST_UPDATES: i32 = 15;
const SALTS: [u32; 4] = [0, 0x51ed_270b, 0x2545_f491, 0x6c8e_9cf5];

/// A table of fixed length, so that indexing by a masked or narrow number needs no check.
fn table<T: Clone, const N: usize>(value: T) -> Box<[T; N]> {
    vec![value; N].try_into().ok().expect("the same length")
}

/// What counters become after a bit. Each moves less the more it has seen.
fn updated(counters: i32x4, bit: i32) -> i32x4 {
    let (chances, updates): (i32x4, i32x4) = (counters >> 4, counters & i32x4::splat(MOST_UPDATES));
    let gaps = i32x4::splat(bit * (CERTAIN as i32 - 1)) - chances;
    let moves = (gaps.round_float() / (updates.round_float() + 1.5)).trunc_int();
    ((chances + moves) << 4) | (updates + 1).min(i32x4::splat(MOST_UPDATES))
}

#[derive(Clone)]
pub struct Mixer {
    /// The probability at each step of the logit, from -8 to 8.
    squash: Box<[u16; STEPS]>,
    /// The logit of each probability.
    stretch: Box<[f32; STEPS]>,
    counters: Box<[u16; 1 << TABLE_BITS]>,
    weights: Vec<f32x4>,
}

impl Mixer {
    /// A mixer that knows nothing, with separate weights for each of `groups` situations.
    pub fn new(groups: usize) -> Self {
        let (mut squash, mut stretch) = (table(0), table(0.0));
        let (mut odds, mut filled) = (1.0, STEPS / 2);
        for step in 0..STEPS / 2 {
            let chance = (f64::from(CERTAIN) * odds / (1.0 + odds) + 0.5) as usize;
            squash[STEPS / 2 + step] = chance as u16;
            squash[STEPS / 2 - 1 - step] = (STEPS - chance) as u16;
            while filled <= chance {
                stretch[filled] = step as f32 / STEPS_PER_LOGIT;
                stretch[STEPS - 1 - filled] = -stretch[filled];
                filled += 1;
            }
            odds *= ODDS_PER_STEP;
        }
        let weights = vec![f32x4::splat(0.3); groups];
        Self { squash, stretch, counters: table((CERTAIN as u16 / 2) << 4), weights }
    }

    /// Writes `symbol`, or reads one in its place, and learns from it.
    #[inline(never)]
    pub fn code(
        &mut self,
        coder: &mut impl Coder,
        tree: &Tree,
        group: usize,
        contexts: [u32; 4],
        symbol: usize,
    ) -> usize {
        let Self { squash, stretch, counters, weights } = self;
        let mut mix = weights[group];
        let salt = (group as u32 + 1).wrapping_mul(0x2c1b_3c6d);
        let slots: [u32; 4] = std::array::from_fn(|i| {
            contexts[i].wrapping_add(salt ^ SALTS[i]).wrapping_mul(0x9e37_79b1) >> (32 - TABLE_BITS)
        });
        let mut index = 0_i16;
        while index >= 0 {
            let node = &tree[index as usize];
            let places = slots.map(|slot| (slot ^ u32::from(index as u16)) as usize);
            let counts = places.map(|place| i32::from(counters[place]));
            let logits = f32x4::from(counts.map(|count| stretch[count as usize >> 4]));
            let [a, b, c, d] = (mix * logits).to_array();
            let step = (((a + b) + (c + d)) * STEPS_PER_LOGIT) as i32;
            let chance = squash[(step.clamp(-(STEPS as i32) / 2, STEPS as i32 / 2 - 1) + STEPS as i32 / 2) as usize];
            let bit = usize::from(coder.code(chance.into(), symbol >= node.cut.into()));
            let error = (bit * STEPS) as i32 - i32::from(chance);
            mix += logits * (error as f32 * (LEARNING_RATE / CERTAIN as f32));
            for (place, count) in places.into_iter().zip(updated(counts.into(), bit as i32).to_array()) {
                counters[place] = count as u16;
            }
            index = node.children[bit];
        }
        weights[group] = mix;
        !index as usize
    }
}
