//! All super-parent estimators of a table at once. Estimator j is P(c) P(a_j | c) times every P(a_l | a_j, c).
//!
//! The numerator of P(a_l | a_j, c) is also that of P(a_j | a_l, c), so each pair of columns is stored once.

use crate::naive::Prior;
use crate::table::{Layout, Span, TOO_MANY_CATEGORIES, Table, Targets, ensure_room};
use leeway_numerics::special::{ln_gamma, log_sum_exp};
use leeway_numerics::{Progress, Result};
use serde::{Deserialize, Serialize};

const ROWS_PER_REPORT: usize = 8192;

#[derive(Serialize, Deserialize)]
pub struct Spodes {
    layout: Layout,
    classes: usize,
    /// Where each slot's pairs with the slots of earlier columns begin.
    pair_starts: Vec<usize>,
    /// By pair of slots and class: the log of the count with its prior.
    pairs: Vec<f64>,
    /// By parent's slot and class: ln P(c) P(a_j | c), less the logs of all the children's denominators.
    parents: Vec<f64>,
}

impl Spodes {
    /// Also returns each estimator's log marginal likelihood, up to a term that they share.
    pub fn fit(
        table: &Table,
        targets: Targets,
        layout: Layout,
        prior: Prior,
        progress: &mut Progress,
    ) -> Result<(Self, Vec<f64>)> {
        let classes = targets.classes;
        let pairs: f64 = layout.spans.iter().map(|span| span.levels as f64 * span.start as f64).sum();
        ensure_room(2.0 * (pairs + layout.slots as f64) * classes as f64, TOO_MANY_CATEGORIES)?;
        let mut pair_starts = vec![0];
        for span in &layout.spans {
            span.slots().for_each(|slot| pair_starts.push(pair_starts[slot] + span.start * classes));
        }
        let (pairs, parents) = (vec![0.0; pair_starts[layout.slots]], vec![0.0; layout.slots * classes]);
        let mut spodes = Self { layout, classes, pair_starts, pairs, parents };
        for row in 0..table.row_count() {
            if row % ROWS_PER_REPORT == 0 {
                progress.report(row, 4 * table.row_count())?;
            }
            spodes.count(table.row_codes(row), targets.label(row), targets.weight(row));
        }
        let mut marginal = spodes.take_parent_logs(&targets.totals(), prior);
        spodes.take_pair_logs(prior, &mut marginal);
        Ok((spodes, marginal))
    }

    pub fn is_sound(&self, levels: &[u32], classes: usize) -> bool {
        let holds_pairs = |span: &Span| {
            span.slots().all(|slot| self.pair_starts[slot].saturating_add(span.start * classes) <= self.pairs.len())
        };
        self.classes == classes
            && self.layout.is_sound(levels, 0)
            && self.layout.slots.checked_mul(classes) == Some(self.parents.len())
            && self.pair_starts.len() > self.layout.slots
            && self.layout.spans.iter().all(holds_pairs)
    }

    pub fn classes(&self) -> usize {
        self.classes
    }

    fn slots(&self, codes: &[u32]) -> Vec<usize> {
        self.layout.spans.iter().map(|span| span.start + codes[span.column] as usize).collect()
    }

    fn count(&mut self, codes: &[u32], class: usize, weight: f64) {
        let slots = self.slots(codes);
        for (position, &slot) in slots.iter().enumerate() {
            self.parents[slot * self.classes + class] += weight;
            let pairs = &mut self.pairs[self.pair_starts[slot]..];
            slots[..position].iter().for_each(|earlier| pairs[earlier * self.classes + class] += weight);
        }
    }

    /// Turns the parents' counts into logs, and returns their part of the marginal likelihoods.
    fn take_parent_logs(&mut self, class_totals: &[f64], prior: Prior) -> Vec<f64> {
        let Self { layout, classes, parents, .. } = self;
        let classes = *classes;
        let take_logs = |parent: &Span| {
            let added = prior.per_cell(classes * parent.levels);
            let class_added = added * parent.levels as f64;
            let mut marginal = -class_totals.iter().map(|&total| log_rising(class_added, total)).sum::<f64>();
            for cell in parent.start * classes..parent.end() * classes {
                let (count, total) = (parents[cell], class_totals[cell % classes]);
                parents[cell] = ((total + prior.per_cell(classes)) * (count + added) / (total + class_added)).ln();
                marginal += log_rising(added, count);
                for child in layout.spans.iter().filter(|child| child.column != parent.column) {
                    let child_added = prior.per_cell(classes * parent.levels * child.levels) * child.levels as f64;
                    parents[cell] -= (count + child_added).ln();
                    marginal -= log_rising(child_added, count);
                }
            }
            marginal
        };
        layout.spans.iter().map(take_logs).collect()
    }

    fn take_pair_logs(&mut self, prior: Prior, marginal: &mut [f64]) {
        for (position, later) in self.layout.spans.iter().enumerate() {
            for (other, earlier) in self.layout.spans[..position].iter().enumerate() {
                let added = prior.per_cell(self.classes * later.levels * earlier.levels);
                let mut evidence = 0.0;
                for start in later.slots().map(|slot| self.pair_starts[slot] + earlier.start * self.classes) {
                    for cell in &mut self.pairs[start..][..earlier.levels * self.classes] {
                        evidence += log_rising(added, *cell);
                        *cell = (*cell + added).ln();
                    }
                }
                marginal[position] += evidence;
                marginal[other] += evidence;
            }
        }
    }

    /// ln P(class, row) up to a constant, with a run of classes for each estimator.
    pub fn log_joints(&self, codes: &[u32]) -> Vec<f64> {
        let (slots, classes) = (self.slots(codes), self.classes);
        let mut joints = vec![0.0; slots.len() * classes];
        for (position, &slot) in slots.iter().enumerate() {
            let pairs = &self.pairs[self.pair_starts[slot]..];
            for class in 0..classes {
                let mut own = self.parents[slot * classes + class];
                for (joint, earlier) in joints[class..].iter_mut().step_by(classes).zip(&slots[..position]) {
                    let log = pairs[earlier * classes + class];
                    *joint += log;
                    own += log;
                }
                joints[position * classes + class] = own;
            }
        }
        joints
    }

    /// Each estimator's log likelihood of the labels given the rows.
    pub fn conditional_likelihoods(
        &self,
        table: &Table,
        targets: Targets,
        progress: &mut Progress,
    ) -> Result<Vec<f64>> {
        let (rows, mut logs) = (table.row_count(), vec![0.0; self.layout.spans.len()]);
        for row in 0..rows {
            if row % ROWS_PER_REPORT == 0 {
                progress.report(rows + 3 * row, 4 * rows)?;
            }
            for (log, joint) in logs.iter_mut().zip(self.log_joints(table.row_codes(row)).chunks_exact(self.classes)) {
                *log += targets.weight(row) * (joint[targets.label(row)] - log_sum_exp(joint));
            }
        }
        Ok(logs)
    }
}

/// ln(prior (prior + 1) ... (prior + count - 1)).
fn log_rising(prior: f64, count: f64) -> f64 {
    if count > 0.0 { ln_gamma(prior + count) - ln_gamma(prior) } else { 0.0 }
}
