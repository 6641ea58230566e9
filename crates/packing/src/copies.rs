//! Chooses which stretches of a module to pack as copies of earlier bytes.

use crate::model::{COPY, COPY_AGAIN, Token};

/// The mixer codes anything shorter more cheaply byte by byte. Each doubling of the distance adds half a byte.
const SHORTEST: f32 = 7.0;
/// The same for a copy from the last distance, which need not be coded again.
const SHORTEST_AGAIN: f32 = 4.0;
const HASH_BITS: u32 = 20;
const MOST_CANDIDATES: usize = 256;

/// For each position, the nearest earlier one whose next eight bytes probably agree.
fn link_repeats(bytes: &[u8]) -> Vec<Option<usize>> {
    let mut latest = vec![None; 1 << HASH_BITS];
    let mut earlier = vec![None; bytes.len() + 1];
    for (position, window) in bytes.array_windows().enumerate() {
        let hash = u64::from_le_bytes(*window).wrapping_mul(0x9e37_79b9_7f4a_7c15) >> (64 - HASH_BITS);
        earlier[position] = latest[hash as usize].replace(position);
    }
    earlier
}

/// The copy at `position` that gains most, and its gain in bytes, which may be negative.
fn best_copy(bytes: &[u8], earlier: &[Option<usize>], position: usize, last_distance: usize) -> (Token, f32) {
    let agreement = |source: usize| bytes[source..].iter().zip(&bytes[position..]).take_while(|(a, b)| a == b).count();
    let length = position.checked_sub(last_distance).map_or(0, agreement);
    let mut best = (Token { symbol: COPY_AGAIN, length, distance: last_distance }, length as f32 - SHORTEST_AGAIN);
    for source in std::iter::successors(earlier[position], |&source| earlier[source]).take(MOST_CANDIDATES) {
        if bytes.get(source + best.0.length) == bytes.get(position + best.0.length) {
            let (length, distance) = (agreement(source), position - source);
            let gain = length as f32 - SHORTEST - distance.ilog2() as f32 / 2.0;
            if gain > best.1 {
                best = (Token { symbol: COPY, length, distance }, gain);
            }
        }
    }
    best
}

/// The tokens for `bytes` from `start` on. A copy is taken unless the next position has a better one.
pub fn tokens(bytes: &[u8], start: usize) -> Vec<Token> {
    let earlier = link_repeats(bytes);
    let (mut tokens, mut position, mut distance) = (Vec::new(), start, 1);
    while position < bytes.len() {
        let (copy, gain) = best_copy(bytes, &earlier, position, distance);
        let is_taken = gain >= 0.0 && gain >= best_copy(bytes, &earlier, position + 1, distance).1;
        let token = if is_taken { copy } else { Token { symbol: bytes[position].into(), length: 1, distance } };
        (position, distance) = (position + token.length, token.distance);
        tokens.push(token);
    }
    tokens
}
