//! The probabilities for an assertion, against it, and of not knowing (equations 1.4 to 1.6).

use crate::budget::check_numbers;
use crate::quantity::{Quantity, Ranger};
use crate::source::Source;
use leeway_numerics::{Progress, Result, ensure};
use serde::Deserialize;

/// That a quantity lies between two limits.
#[derive(Clone, Copy, Deserialize)]
#[serde(rename_all = "camelCase")]
pub struct Assertion {
    /// A position in the list of quantities.
    pub quantity: usize,
    pub low: f64,
    pub high: f64,
    pub excludes_low: bool,
    pub excludes_high: bool,
}

impl Assertion {
    /// 0 if the whole range satisfies the assertion, 1 if none of it does, and otherwise 2.
    #[inline]
    fn verdict(&self, (least, greatest): (f64, f64)) -> usize {
        let clears_low = |value: f64| value > self.low || (value == self.low && !self.excludes_low);
        let clears_high = |value: f64| value < self.high || (value == self.high && !self.excludes_high);
        if clears_low(least) && clears_high(greatest) {
            0
        } else if clears_low(greatest) && clears_high(least) {
            2
        } else {
            1
        }
    }
}

/// Weights of the three verdicts, with the sums over blocks that the variance of a ratio estimate needs.
#[derive(Clone, Default)]
pub struct Tally {
    /// The draws that gave a range, which is all of them unless a parameter's line can miss.
    pub draws: usize,
    open: [f64; 3],
    sums: [f64; 3],
    squares: [f64; 3],
    products: [f64; 3],
    blocks: f64,
}

impl Tally {
    /// The length of [`Self::totals`].
    pub const TOTALS: usize = 11;

    /// Sums that add up over chains. A chain's draws all weigh 1, so these are whole numbers, and the order in
    /// which they are added does not matter.
    pub fn totals(&self) -> Vec<f64> {
        [&self.sums[..], &self.squares, &self.products, &[self.blocks, self.draws as f64]].concat()
    }

    pub fn from_totals(totals: &[f64; Self::TOTALS]) -> Self {
        let [sums, squares, products] = [0, 3, 6].map(|at| [totals[at], totals[at + 1], totals[at + 2]]);
        Self { draws: totals[10] as usize, open: [0.0; 3], sums, squares, products, blocks: totals[9] }
    }

    fn close_block(&mut self) {
        let total: f64 = self.open.iter().sum();
        for (i, part) in std::mem::take(&mut self.open).into_iter().enumerate() {
            self.sums[i] += part;
            self.squares[i] += part * part;
            self.products[i] += part * total;
        }
        self.blocks += 1.0;
    }

    pub fn weight(&self) -> f64 {
        self.sums.iter().sum()
    }

    /// (p, q, r).
    pub fn shares(&self) -> [f64; 3] {
        self.sums.map(|sum| sum / self.weight())
    }

    /// Infinite if there is only one block.
    pub fn standard_errors(&self) -> [f64; 3] {
        if self.blocks < 2.0 {
            return [f64::INFINITY; 3];
        }
        let (shares, total_squares) = (self.shares(), self.products.iter().sum::<f64>());
        [0, 1, 2].map(|i| {
            let scatter = self.squares[i] - 2.0 * shares[i] * self.products[i] + shares[i].powi(2) * total_squares;
            (scatter.max(0.0) * self.blocks / (self.blocks - 1.0)).sqrt() / self.weight()
        })
    }
}

/// Judges all assertions on the same draws, finding each quantity's range once for each draw.
pub fn assess(
    source: &Source,
    quantities: &[Quantity],
    assertions: &[Assertion],
    progress: &mut Progress,
) -> Result<Vec<Tally>> {
    ensure!(assertions.iter().all(|one| one.quantity < quantities.len()), "An assertion has no quantity.");
    let size = source.counts.size();
    let mut rangers = quantities.iter().map(|quantity| Ranger::new(quantity, size)).collect::<Result<Vec<_>>>()?;
    let steps = rangers.iter().map(Ranger::steps).sum::<f64>() + 10.0 * assertions.len() as f64;
    let mut ranges = vec![(0.0, 0.0); quantities.len()];
    let mut tallies = vec![Tally::default(); assertions.len()];
    let (chain_length, block_length, mut in_chain) = (source.chain_length(), source.block_length(), 0);
    source.visit(source.sampling.draws, steps, progress, &mut |draw| {
        for (range, ranger) in ranges.iter_mut().zip(&mut rangers) {
            *range = ranger.range(draw.set)?;
        }
        in_chain = if in_chain + 1 == chain_length { 0 } else { in_chain + 1 };
        let ends_block = in_chain % block_length == 0;
        for (tally, assertion) in tallies.iter_mut().zip(assertions) {
            let range = ranges[assertion.quantity];
            if range.0 <= range.1 {
                tally.open[assertion.verdict(range)] += draw.weight;
                tally.draws += 1;
            }
            if ends_block {
                tally.close_block();
            }
        }
        Ok(())
    })?;
    if in_chain % block_length != 0 {
        tallies.iter_mut().for_each(Tally::close_block);
    }
    Ok(tallies)
}

/// A quantity's range in each draw that gives one. Weights add up to 1.
#[derive(Default)]
pub struct Ranges {
    pub lower: Vec<f64>,
    pub upper: Vec<f64>,
    pub weights: Vec<f64>,
}

pub fn ranges(source: &Source, quantity: &Quantity, progress: &mut Progress) -> Result<Ranges> {
    check_numbers(3.0 * source.sampling.draws as f64, "Ask for fewer draws.")?;
    let (mut ranger, mut ranges) = (Ranger::new(quantity, source.counts.size())?, Ranges::default());
    source.visit(source.sampling.draws, ranger.steps(), progress, &mut |draw| {
        let (lower, upper) = ranger.range(draw.set)?;
        if lower <= upper {
            ranges.lower.push(lower);
            ranges.upper.push(upper);
            ranges.weights.push(draw.weight);
        }
        Ok(())
    })?;
    crate::variates::normalize(&mut ranges.weights);
    Ok(ranges)
}
