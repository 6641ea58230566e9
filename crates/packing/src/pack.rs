//! Packs a family of modules.

use crate::coder::Encoder;
use crate::copies::tokens;
use crate::instructions::Instructions;
use crate::model::{COPY, DISTANCES, LENGTHS, Model, TREES, Token, leading_symbol};
use crate::tree::{Counts, SYMBOLS, even_cut};

/// A module of less than 16 MiB.
pub struct Module<'a> {
    pub bytes: &'a [u8],
    /// The index of an earlier module that this one is packed after.
    pub base: Option<usize>,
}

/// The bytes of a module's bases, and then its own.
fn history(modules: &[Module], module: &Module) -> Vec<u8> {
    [&module.base.map_or_else(Vec::new, |base| history(modules, &modules[base])), module.bytes].concat()
}

/// Adds how often each tree will code each symbol.
fn count_symbols(counts: &mut [Counts; TREES], bytes: &[u8], tokens: &[Token]) {
    let (mut instructions, mut bytes) = (Instructions::default(), bytes.iter());
    for token in tokens {
        counts[instructions.kind()][token.symbol] += 1;
        counts[LENGTHS][leading_symbol(token.length)] += u32::from(token.symbol >= COPY);
        counts[DISTANCES][leading_symbol(token.distance)] += u32::from(token.symbol == COPY);
        bytes.by_ref().take(token.length).for_each(|&byte| instructions.advance(byte));
    }
}

/// A stream for each module, for [`Model::unpack`].
pub fn pack(modules: &[Module]) -> Vec<Vec<u8>> {
    let mut counts = [[0; SYMBOLS]; TREES];
    let mut parsed = Vec::new();
    for module in modules {
        let history = history(modules, module);
        let tokens = tokens(&history, history.len() - module.bytes.len());
        count_symbols(&mut counts, module.bytes, &tokens);
        parsed.push(tokens);
    }
    let (mut models, mut streams) = (Vec::<Model>::new(), Vec::new());
    for (module, tokens) in modules.iter().zip(parsed) {
        let mut model = module.base.map_or_else(Model::default, |base| models[base].clone());
        let mut encoder = Encoder::new();
        model.code_header(&mut encoder, module.bytes.len(), |tree, from, to| even_cut(&counts[tree], from, to));
        tokens.into_iter().for_each(|token| model.code_token(&mut encoder, token));
        models.push(model);
        streams.push(encoder.digits);
    }
    streams
}

#[cfg(test)]
mod tests {
    use super::*;

    /// Seeded bytes, each drawn evenly from the first `values`.
    fn noise(mut state: u64, count: usize, values: u64) -> Vec<u8> {
        let mut next = || {
            state = state.wrapping_mul(6_364_136_223_846_793_005).wrapping_add(1_442_695_040_888_963_407);
            ((state >> 33) % values) as u8
        };
        (0..count).map(|_| next()).collect()
    }

    fn packed_size(bytes: &[u8]) -> usize {
        let stream = pack(&[Module { bytes, base: None }]).remove(0);
        assert_eq!(Model::default().unpack(&stream), bytes);
        stream.len()
    }

    #[test]
    fn any_bytes_come_back() {
        for (seed, count) in [0, 1, 7, 8, 9, 300, 5000].into_iter().enumerate() {
            for values in [1, 2, 70, 256] {
                packed_size(&noise(seed as u64, count, values));
            }
        }
    }

    #[test]
    fn noise_costs_about_its_entropy() {
        let entropy = 100_000 * 4 / 8;
        assert!((entropy..entropy * 11 / 10).contains(&packed_size(&noise(1, 100_000, 16))));
    }

    #[test]
    fn what_a_base_holds_is_not_paid_for_again() {
        let base = noise(2, 20_000, 256);
        let mut edited = base.clone();
        edited.iter_mut().step_by(1000).for_each(|byte| *byte ^= 1);
        let modules = [(&base, None), (&edited, Some(0)), (&base, Some(0))];
        let streams = pack(&modules.map(|(bytes, base)| Module { bytes, base }));
        let mut model = Model::default();
        model.unpack(&streams[0]);
        for (stream, bytes) in streams[1..].iter().zip([&edited, &base]) {
            assert_eq!(model.clone().unpack(stream), bytes);
            assert!(stream.len() < 300);
        }
    }
}
