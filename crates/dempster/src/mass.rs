//! Dempster's rule for mass functions on a finite frame.

use leeway_numerics::{Error, Result, ensure, ensure_length};
use std::collections::BTreeMap;

const MOST_STEPS: f64 = 1e8;
const MOST_MEMBERS: usize = 10_000_000;

/// Focal set `i` holds the elements `labels[starts[i]..starts[i + 1]]`.
#[derive(Debug, Default)]
pub struct Masses {
    pub labels: Vec<u32>,
    pub starts: Vec<u32>,
    pub masses: Vec<f64>,
}

impl Masses {
    /// Each set as `words` words of bits.
    fn bit_sets(&self, words: usize) -> Result<Vec<u64>> {
        ensure_length("starts", self.starts.len(), self.masses.len() + 1)?;
        let mut bits = vec![0; self.masses.len() * words];
        for (set, span) in bits.chunks_exact_mut(words).zip(self.starts.windows(2)) {
            for &label in self.labels.get(span[0] as usize..span[1] as usize).ok_or(Error::CorruptModel)? {
                *set.get_mut(label as usize / 64).ok_or(Error::CorruptModel)? |= 1 << (label % 64);
            }
        }
        Ok(bits)
    }

    /// The combined masses, and the conflict: the mass that fell on the empty set before rescaling.
    pub fn combine(&self, other: &Self, frame_size: usize) -> Result<(Self, f64)> {
        ensure!(frame_size > 0, "The frame is empty.");
        let words = frame_size.div_ceil(64);
        let too_large = || Error::TooLarge("There are too many focal sets to combine. Merge the smallest.".into());
        if self.masses.len() as f64 * other.masses.len() as f64 * words as f64 > MOST_STEPS {
            return Err(too_large());
        }
        let (ours, theirs) = (self.bit_sets(words)?, other.bit_sets(words)?);
        let mut combined: BTreeMap<Vec<u64>, f64> = BTreeMap::new();
        let (mut common, mut conflict, mut stored) = (vec![0; words], 0.0, 0);
        for (first, first_mass) in ours.chunks_exact(words).zip(&self.masses) {
            for (second, second_mass) in theirs.chunks_exact(words).zip(&other.masses) {
                common.iter_mut().zip(first.iter().zip(second)).for_each(|(word, (a, b))| *word = a & b);
                let members: u32 = common.iter().map(|word| word.count_ones()).sum();
                if members == 0 {
                    conflict += first_mass * second_mass;
                } else if let Some(mass) = combined.get_mut(&common) {
                    *mass += first_mass * second_mass;
                } else {
                    stored += members as usize + words;
                    if stored > MOST_MEMBERS {
                        return Err(too_large());
                    }
                    combined.insert(common.clone(), first_mass * second_mass);
                }
            }
        }
        // Summed directly, because 1 - conflict loses its digits when the conflict is nearly total.
        let agreement: f64 = combined.values().sum();
        if agreement <= 0.0 {
            let message = "The mass functions are in total conflict: each rules out all that the other allows. \
                If a source may be wrong, give it some mass on the whole frame.";
            return Err(Error::Numerical(message.into()));
        }
        let mut result = Self { starts: vec![0], ..Self::default() };
        for (set, mass) in combined {
            let holds = |label: &u32| set[*label as usize / 64] >> (label % 64) & 1 == 1;
            result.labels.extend((0..frame_size as u32).filter(holds));
            result.starts.push(result.labels.len() as u32);
            result.masses.push(mass / agreement);
        }
        Ok((result, conflict / (conflict + agreement)))
    }
}
