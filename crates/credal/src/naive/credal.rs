//! Corani and Zaffalon, "Learning reliable classifiers from small or incomplete data sets: the naive credal
//! classifier 2".

use super::ratio::{Factor, Ratio, Value};
use super::{ByClass, Counts, NaiveBayes, Prior};
use crate::classifier::{Classifier, pairwise, undominated};
use crate::set::{Intervals, TIE};
use crate::table::{Layout, Row, Span, Table, Targets};
use leeway_numerics::Result;
use serde::{Deserialize, Serialize};

/// Sums of logs are trusted this far; a closer contest is settled by the exact minimum.
const SCREEN: f64 = 1e-9;

#[derive(Serialize, Deserialize)]
pub struct NaiveCredal {
    layout: Layout,
    strength: f64,
    class_totals: Vec<f64>,
    /// The least and greatest count of each value. The slot after a column's values holds its total.
    lower: ByClass,
    upper: ByClass,
    /// Each value's log likelihood at its least and greatest when the rival has the whole prior. In
    /// `least_logs`, the slot after a column's values holds how far other priors can lower it.
    least_logs: ByClass,
    greatest_logs: ByClass,
    /// The columns in which a new row's gap could hide any value.
    doubted: Vec<u32>,
    /// Naive Bayes for the even prior and an even completion.
    center: NaiveBayes,
}

/// A column whose cell in a new row has one of several values.
struct Open<'a> {
    span: &'a Span,
    slots: Vec<usize>,
}

impl NaiveCredal {
    /// Gaps are missing at random, except in the columns listed for training and for prediction.
    pub fn fit(
        table: &Table,
        targets: Targets,
        strength: f64,
        doubted_in_training: &[u32],
        doubted: Vec<u32>,
    ) -> Result<Self> {
        let mut counts = Counts::new(table, targets)?;
        let (layout, classes) = (counts.layout.clone(), targets.classes);
        let mut lower = counts.blank();
        (0..layout.slots).for_each(|slot| lower.at_mut(slot).copy_from_slice(&counts.cells.at(slot)[..classes]));
        let mut upper = lower.clone();

        // An unknown cell may add its weight to any one of its values; `counts` takes the even share.
        let mut totals = counts.blank();
        let mut admit = |span: &Span, codes: &[u32], class: usize, weight: f64| {
            totals.at_mut(span.end())[class] += weight;
            for slot in codes.iter().map(|&code| span.start + code as usize) {
                upper.at_mut(slot)[class] += weight;
                counts.cells.at_mut(slot)[class] += weight / codes.len() as f64;
            }
        };
        for cell in &table.listed {
            let Some(span) = layout.spans.iter().find(|span| span.column == cell.column) else { continue };
            admit(span, &cell.codes, targets.label(cell.row), targets.weight(cell.row));
            lower.at_mut(span.end())[targets.label(cell.row)] -= targets.weight(cell.row);
        }
        for span in layout.spans.iter().filter(|span| doubted_in_training.contains(&(span.column as u32))) {
            let every: Vec<u32> = (0..span.levels as u32).collect();
            (0..classes).for_each(|class| admit(span, &every, class, lower.at(span.end())[class].max(0.0)));
        }

        let (mut least_logs, mut greatest_logs) = (counts.blank(), counts.blank());
        for span in &layout.spans {
            for (class, known) in lower.totals(span).into_iter().enumerate() {
                let total = known + totals.at(span.end())[class];
                lower.at_mut(span.end())[class] = total;
                least_logs.at_mut(span.end())[class] = (total / (total + strength)).ln();
                for slot in span.slots() {
                    least_logs.at_mut(slot)[class] = (lower.at(slot)[class] / total.max(f64::MIN_POSITIVE)).ln();
                    greatest_logs.at_mut(slot)[class] = ((upper.at(slot)[class] + strength) / (total + strength)).ln();
                }
            }
        }
        let center = NaiveBayes::from_counts(&counts, Prior::PriorStrength(strength));
        let class_totals = counts.class_totals[..classes].to_vec();
        Ok(Self { layout, strength, class_totals, lower, upper, least_logs, greatest_logs, doubted, center })
    }

    /// The gaps that count. One that is missing at random drops out.
    fn open_cells(&self, row: Row) -> Vec<Open<'_>> {
        let gaps = self.layout.spans.iter().filter(|span| span.slot(row.codes).is_none());
        gaps.filter_map(|span| {
            let slots = match row.listed.iter().find(|cell| cell.column == span.column) {
                Some(cell) => cell.codes.iter().map(|&code| span.start + code as usize).collect(),
                None if self.doubted.contains(&(span.column as u32)) => span.slots().collect(),
                None => return None,
            };
            Some(Open { span, slots })
        })
        .collect()
    }

    /// The log of the least ratio of the posterior of `class` to that of `rival`.
    fn margin(&self, row: Row, open: &[Open], class: usize, rival: usize) -> f64 {
        let pair = |values: &[f64]| [values[class], values[rival]];
        let columns = self.layout.spans.len();
        let (mut factors, mut values) = (Vec::with_capacity(columns), Vec::with_capacity(columns));
        let mut add = |span: &Span, slots: &[usize]| {
            let start = values.len();
            let value = |&slot: &usize| Value { lower: self.lower.at(slot)[class], upper: self.upper.at(slot)[rival] };
            values.extend(slots.iter().map(value));
            factors.push(Factor { totals: pair(self.lower.at(span.end())), values: start..values.len() });
        };
        for span in &self.layout.spans {
            span.slot(row.codes).into_iter().for_each(|slot| add(span, &[slot]));
        }
        open.iter().for_each(|cell| add(cell.span, &cell.slots));
        Ratio { strength: self.strength, totals: pair(&self.class_totals), factors, values }.least_log()
    }
}

impl Classifier for NaiveCredal {
    fn is_sound(&self, levels: &[u32], classes: usize) -> bool {
        let tables = [&self.lower, &self.upper, &self.least_logs, &self.greatest_logs];
        self.layout.is_sound(levels, 1)
            && self.class_totals.len() == classes
            && tables.iter().all(|table| table.fits(&self.layout, classes))
            && self.center.is_sound(levels, classes)
    }

    fn probabilities(&self, row: Row) -> Vec<f64> {
        self.center.probabilities(row)
    }

    fn margins(&self, row: Row) -> Vec<f64> {
        let open = self.open_cells(row);
        pairwise(self.class_totals.len(), |class, rival| self.margin(row, &open, class, rival))
    }

    /// Exact for two classes. With more, each rival is given its own worst prior, so these enclose the true bounds.
    fn bounds(&self, row: Row) -> Intervals {
        let (classes, margins) = (self.class_totals.len(), self.margins(row));
        let share = |odds: &dyn Fn(usize) -> f64| 1.0 / (0..classes).map(|rival| odds(rival).exp()).sum::<f64>();
        let lower = (0..classes).map(|class| share(&|rival| -margins[class * classes + rival]));
        let upper = (0..classes).map(|class| share(&|rival| margins[rival * classes + class]));
        Intervals::unchecked(lower.collect(), upper.collect())
    }

    /// The margin when the rival has the whole prior is a sum of stored logs, and the true margin is at most `slack`
    /// below it. That settles nearly every pair without a search.
    fn set(&self, row: Row) -> Vec<u32> {
        let open = self.open_cells(row);
        let log_totals =
            |extra: f64| -> Vec<f64> { self.class_totals.iter().map(|total| (total + extra).ln()).collect() };
        let least = self.least_logs.sum_over(&self.layout, row.codes, &log_totals(0.0));
        let greatest = self.greatest_logs.sum_over(&self.layout, row.codes, &log_totals(self.strength));
        let mut slack = vec![0.0; least.len()];
        let known = self.layout.spans.iter().filter(|span| span.slot(row.codes).is_some());
        known.chain(open.iter().map(|cell| cell.span)).for_each(|span| self.least_logs.add_to(&mut slack, span.end()));

        undominated(least.len(), |class, rival| {
            let gain = |&slot: &usize| self.least_logs.at(slot)[class] - self.greatest_logs.at(slot)[rival];
            let worst_gains = open.iter().map(|cell| cell.slots.iter().map(gain).fold(f64::INFINITY, f64::min));
            let at_most = least[class] - greatest[rival] + worst_gains.sum::<f64>();
            at_most > -SCREEN && (at_most + slack[class] > SCREEN || self.margin(row, &open, class, rival) > TIE)
        })
    }
}
