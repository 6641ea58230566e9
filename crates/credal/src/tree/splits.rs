//! Chooses a node's splits from the entropy of its branches.

use super::{Criterion, ForestSettings};
use crate::set::{TIE, entropy};
use crate::table::{Layout, TOO_MANY_CATEGORIES, Table, Targets, ensure_room};
use leeway_numerics::Result;
use std::collections::HashMap;

/// A column's entropy within its branches, weighted by their sizes.
struct Candidate {
    column: usize,
    range: [f64; 2],
    /// The entropy of the branch sizes themselves.
    spread: f64,
}

pub struct Chooser<'a> {
    table: &'a Table,
    targets: Targets<'a>,
    settings: ForestSettings,
    layout: Layout,
    /// Counts by slot and class, and by slot. They are all 0 between nodes.
    cells: Vec<f64>,
    totals: Vec<f64>,
    /// The slots of each column that the node's rows reach, so that unused categories cost nothing.
    reached: Vec<Vec<usize>>,
    /// Entropy ranges by the bits of their counts; small counts recur constantly.
    known_ranges: HashMap<Vec<u64>, [f64; 2]>,
    key: Vec<u64>,
}

impl<'a> Chooser<'a> {
    /// The table has no gaps, and rows passed later have positive weights.
    pub fn new(table: &'a Table, targets: Targets<'a>, settings: ForestSettings) -> Result<Self> {
        let layout = table.layout(0, None)?;
        ensure_room(layout.slots as f64 * targets.classes as f64, TOO_MANY_CATEGORIES)?;
        let (cells, totals) = (vec![0.0; layout.slots * targets.classes], vec![0.0; layout.slots]);
        let reached = vec![Vec::new(); layout.spans.len()];
        Ok(Self {
            table,
            targets,
            settings,
            layout,
            cells,
            totals,
            reached,
            known_ranges: HashMap::new(),
            key: Vec::new(),
        })
    }

    /// The columns to split on, in order; none for a leaf. `counts` are the class counts of `rows`.
    pub fn choose(&mut self, rows: &[u32], counts: &[f64]) -> Result<Vec<usize>> {
        if counts.iter().filter(|&&count| count > 0.0).count() < 2 {
            return Ok(Vec::new());
        }
        let unsplit = self.entropy_range(counts)?;
        let candidates = self.candidates(rows, counts.iter().sum())?;
        if self.settings.criterion == Criterion::EntropyRange {
            let is_beaten = |range: [f64; 2]| candidates.iter().any(|other| beats(other.range, range));
            let unbeaten = candidates.iter().filter(|candidate| is_beaten(unsplit) && !is_beaten(candidate.range));
            return Ok(unbeaten.map(|candidate| candidate.column).collect());
        }
        let (mut best_score, mut best) = (0.0, None);
        for Candidate { column, range, spread } in candidates {
            let gain = unsplit[1] - range[1];
            let score = if self.settings.criterion == Criterion::GainRatio { gain / spread } else { gain };
            if gain > TIE && score > best_score + TIE {
                (best_score, best) = (score, Some(column));
            }
        }
        Ok(best.into_iter().collect())
    }

    /// The columns that take more than one value among `rows`.
    fn candidates(&mut self, rows: &[u32], total: f64) -> Result<Vec<Candidate>> {
        let classes = self.targets.classes;
        for row in rows.iter().map(|&row| row as usize) {
            let (codes, class, weight) = (self.table.row_codes(row), self.targets.label(row), self.targets.weight(row));
            for (span, reached) in self.layout.spans.iter().zip(&mut self.reached) {
                let slot = span.start + codes[span.column] as usize;
                if self.totals[slot] == 0.0 {
                    reached.push(slot);
                }
                self.totals[slot] += weight;
                self.cells[slot * classes + class] += weight;
            }
        }
        let (mut candidates, mut counts, mut shares) = (Vec::new(), vec![0.0; classes], Vec::new());
        for position in 0..self.reached.len() {
            let mut range = [0.0; 2];
            shares.clear();
            while let Some(slot) = self.reached[position].pop() {
                counts.fill(0.0);
                counts.swap_with_slice(&mut self.cells[slot * classes..][..classes]);
                let share = std::mem::take(&mut self.totals[slot]) / total;
                let branch = self.entropy_range(&counts)?;
                range = [0, 1].map(|end| range[end] + share * branch[end]);
                shares.push(share);
            }
            if shares.len() > 1 {
                candidates.push(Candidate {
                    column: self.layout.spans[position].column,
                    range,
                    spread: entropy(&shares),
                });
            }
        }
        Ok(candidates)
    }

    fn entropy_range(&mut self, counts: &[f64]) -> Result<[f64; 2]> {
        self.key.clear();
        self.key.extend(counts.iter().map(|count| count.to_bits()));
        if let Some(&range) = self.known_ranges.get(&self.key) {
            return Ok(range);
        }
        let set = self.settings.model.credal_set(counts);
        let range = match self.settings.criterion {
            Criterion::EntropyRange => set.entropy_range()?,
            _ => [0.0, entropy(&set.most_entropic())],
        };
        if self.known_ranges.len() * counts.len() < 1 << 19 {
            self.known_ranges.insert(self.key.clone(), range);
        }
        Ok(range)
    }
}

/// Lower entropy is better; the source prints the comparison the other way round. Equal points beat neither.
fn beats(range: [f64; 2], other: [f64; 2]) -> bool {
    range[1] <= other[0] + TIE && range[0] < other[1] - TIE
}
