//! Classifiers that take the columns to be independent given the class. They share one counting pass.

mod bayes;
mod credal;
mod ratio;
mod robust;

pub use bayes::{ClassPrior, NaiveBayes, Prior};
pub use credal::NaiveCredal;
pub use robust::{RobustBayes, RobustRule};

use crate::table::{Layout, Span, TOO_MANY_CATEGORIES, Table, Targets, ensure_room};
use leeway_numerics::Result;
use serde::{Deserialize, Serialize};

/// A number for each slot and class.
#[derive(Clone, Serialize, Deserialize)]
struct ByClass {
    values: Vec<f64>,
    classes: usize,
}

impl ByClass {
    fn zeros(slots: usize, classes: usize) -> Self {
        Self { values: vec![0.0; slots * classes], classes }
    }

    fn fits(&self, layout: &Layout, classes: usize) -> bool {
        self.classes == classes && layout.slots.checked_mul(classes) == Some(self.values.len())
    }

    fn at(&self, slot: usize) -> &[f64] {
        &self.values[slot * self.classes..][..self.classes]
    }

    fn at_mut(&mut self, slot: usize) -> &mut [f64] {
        &mut self.values[slot * self.classes..][..self.classes]
    }

    /// Each class's total over a column's categories.
    fn totals(&self, span: &Span) -> Vec<f64> {
        let mut totals = vec![0.0; self.classes];
        span.slots().for_each(|slot| self.add_to(&mut totals, slot));
        totals
    }

    fn add_to(&self, sums: &mut [f64], slot: usize) {
        sums.iter_mut().zip(self.at(slot)).for_each(|(sum, value)| *sum += value);
    }

    /// `start` plus the entries of the cells that are not gaps.
    fn sum_over(&self, layout: &Layout, codes: &[u32], start: &[f64]) -> Vec<f64> {
        let mut sums = start.to_vec();
        layout.spans.iter().filter_map(|span| span.slot(codes)).for_each(|slot| self.add_to(&mut sums, slot));
        sums
    }
}

/// How often each category meets each class. The slot after a column's categories counts its gaps, and the class
/// after the last counts rows without a label.
struct Counts {
    layout: Layout,
    classes: usize,
    cells: ByClass,
    class_totals: Vec<f64>,
}

impl Counts {
    fn new(table: &Table, targets: Targets) -> Result<Self> {
        let layout = table.layout(1, None)?;
        ensure_room(4.0 * layout.slots as f64 * (targets.classes + 1) as f64, TOO_MANY_CATEGORIES)?;
        let mut cells = ByClass::zeros(layout.slots, targets.classes + 1);
        for (index, row) in table.rows().enumerate() {
            let (class, weight) = (targets.label(index), targets.weight(index));
            for span in &layout.spans {
                cells.at_mut(span.slot(row.codes).unwrap_or(span.end()))[class] += weight;
            }
        }
        Ok(Self { layout, classes: targets.classes, cells, class_totals: targets.totals() })
    }

    fn blank(&self) -> ByClass {
        ByClass::zeros(self.layout.slots, self.classes)
    }
}
