//! Grows the graph depth first. Splits taken in different orders meet again in one node.

use super::splits::Chooser;
use super::{Forest, ForestSettings, Link, Node, Split};
use crate::table::{Table, Targets, ensure_room};
use leeway_numerics::{Error, Progress, Result};
use std::collections::HashMap;

struct Grower<'a, 'b> {
    table: &'a Table,
    targets: Targets<'a>,
    settings: ForestSettings,
    chooser: Chooser<'a>,
    nodes: Vec<Node>,
    /// Nodes by their sorted conditions, each a column in the high half and a code in the low one.
    by_conditions: HashMap<Vec<u64>, usize>,
    class_totals: Vec<f64>,
    progress: &'a mut Progress<'b>,
    done: f64,
}

impl Forest {
    /// The table has no gaps.
    pub fn fit(table: &Table, targets: Targets, settings: ForestSettings, progress: &mut Progress) -> Result<Self> {
        let mut grower = Grower {
            table,
            targets,
            settings,
            chooser: Chooser::new(table, targets, settings)?,
            nodes: Vec::new(),
            by_conditions: HashMap::new(),
            class_totals: targets.totals(),
            progress,
            done: 0.0,
        };
        let mut rows: Vec<u32> =
            (0..table.row_count() as u32).filter(|&row| targets.weight(row as usize) > 0.0).collect();
        let node = grower.node(&mut rows, Vec::new(), 1.0)?;
        let root = grower.link(node, &grower.class_totals);
        Ok(Self { settings, nodes: grower.nodes, root })
    }
}

impl Grower<'_, '_> {
    /// The node for `rows`, which it reorders. `share` is its part of the whole work.
    fn node(&mut self, rows: &mut [u32], conditions: Vec<u64>, share: f64) -> Result<usize> {
        if let Some(&node) = self.by_conditions.get(&conditions) {
            self.done += share;
            return Ok(node);
        }
        let mut counts = vec![0.0; self.targets.classes];
        rows.iter().for_each(|&row| counts[self.targets.label(row as usize)] += self.targets.weight(row as usize));
        let is_deepest = conditions.len() >= self.settings.max_depth;
        let columns = if is_deepest { Vec::new() } else { self.chooser.choose(rows, &counts)? };
        if columns.is_empty() {
            self.done += share;
        }
        let row_share = share / (columns.len() * rows.len()) as f64;
        let mut splits = Vec::with_capacity(columns.len());
        for column in columns {
            let table = self.table;
            let code = |row: u32| table.row_codes(row as usize)[column];
            group_by_code(rows, code);
            let mut branches = Vec::new();
            for group in rows.chunk_by_mut(|&a, &b| code(a) == code(b)) {
                let condition = (column as u64) << 32 | u64::from(code(group[0]));
                let mut narrower = conditions.clone();
                narrower.insert(conditions.partition_point(|&other| other < condition), condition);
                let child = self.node(group, narrower, row_share * group.len() as f64)?;
                branches.push((code(group[0]), self.link(child, &counts)));
            }
            splits.push(Split { column, branches });
        }
        self.add(Node { counts, splits }, conditions)
    }

    fn add(&mut self, node: Node, conditions: Vec<u64>) -> Result<usize> {
        let (index, limit) = (self.nodes.len(), self.settings.max_nodes);
        if index >= limit {
            return Err(Error::TooLarge(format!(
                "The trees have over {limit} nodes. Set a maxDepth, or raise maxNodes."
            )));
        }
        ensure_room(index as f64 * (node.counts.len() + 12) as f64, "The trees are too large; set a maxDepth.")?;
        if index % 256 == 0 {
            self.progress.report((self.done.min(1.0) * 1e6) as usize, 1_000_000)?;
        }
        self.nodes.push(node);
        if self.settings.criterion == super::Criterion::EntropyRange {
            self.by_conditions.insert(conditions, index);
        }
        Ok(index)
    }

    /// A tie for the majority goes to the class most common in the parent, then in all rows, then to the first.
    fn link(&self, node: usize, parent_counts: &[f64]) -> Link {
        let counts = &self.nodes[node].counts;
        let rank = |class: usize| (counts[class], parent_counts[class], self.class_totals[class]);
        let majority = (1..counts.len()).fold(0, |best, class| if rank(class) > rank(best) { class } else { best });
        Link { node, majority: majority as u32 }
    }
}

/// Orders rows by their code: a stable radix sort, so linear in the rows and kind to the cache.
fn group_by_code(rows: &mut [u32], code: impl Fn(u32) -> u32) {
    const BITS: u32 = 4;
    let mut keyed: Vec<(u32, u32)> = rows.iter().map(|&row| (code(row), row)).collect();
    let used_bits = u32::BITS - keyed.iter().fold(0, |all, entry| all | entry.0).leading_zeros();
    for shift in (0..used_bits).step_by(BITS as usize) {
        let mut buckets: [Vec<(u32, u32)>; 1 << BITS] = Default::default();
        keyed.iter().for_each(|&entry| buckets[(entry.0 >> shift) as usize % (1 << BITS)].push(entry));
        keyed = buckets.concat();
    }
    rows.iter_mut().zip(keyed).for_each(|(row, entry)| *row = entry.1);
}
