//! Grows the graph depth first. Paths that select the same rows meet again in one node.

use super::splits::Chooser;
use super::{Criterion, Forest, ForestSettings, Link, Node, Split};
use crate::radix;
use crate::table::{Table, Targets, ensure_room};
use leeway_numerics::random::{index_below, stream};
use leeway_numerics::{Error, Progress, Result};
use std::collections::HashMap;

/// Growth recurses once for each split on a path.
const MOST_DEPTH: usize = 1000;

struct Grower<'a, 'b> {
    table: &'a Table,
    targets: Targets<'a>,
    settings: ForestSettings,
    chooser: Chooser<'a>,
    nodes: Vec<Node>,
    /// A random 128-bit mark for each row; their sum names a set of rows. Empty for a single tree.
    marks: Vec<u128>,
    /// Nodes by their set of rows and by the depth that is left to them, if that is limited.
    by_rows: HashMap<(u128, Option<usize>), usize>,
    class_totals: Vec<f64>,
    progress: &'a mut Progress<'b>,
    done: f64,
}

impl Forest {
    /// The table has no gaps. A forest that outgrows `max_nodes` and has no `depth` takes the greatest that fits.
    pub fn fit(table: &Table, targets: Targets, settings: ForestSettings, progress: &mut Progress) -> Result<Self> {
        let is_forest = settings.criterion == Criterion::EntropyRange;
        let random = &mut stream(0, 0);
        let mut mark = || (0..8).fold(0, |mark, _| mark << 16 | index_below(random, 1 << 16) as u128);
        let mut grower = Grower {
            table,
            targets,
            settings,
            chooser: Chooser::new(table, targets, settings)?,
            nodes: Vec::new(),
            marks: (0..if is_forest { table.row_count() } else { 0 }).map(|_| mark()).collect(),
            by_rows: HashMap::new(),
            class_totals: targets.totals(),
            progress,
            done: 0.0,
        };
        let mut deepest = grower.grow(settings.depth);
        if is_forest && settings.depth.is_none() && matches!(deepest, Err(Error::TooLarge(_))) {
            for depth in 1..=table.levels.len().min(MOST_DEPTH) {
                match grower.grow(Some(depth)) {
                    Err(Error::TooLarge(_)) => break,
                    grown => deepest = Ok(Self { imposed_depth: Some(depth), ..grown? }),
                }
            }
        }
        deepest
    }
}

impl Grower<'_, '_> {
    fn grow(&mut self, depth: Option<usize>) -> Result<Forest> {
        self.settings.depth = depth;
        self.nodes.clear();
        self.by_rows.clear();
        let mut rows: Vec<u32> = (0..self.table.row_count() as u32).collect();
        rows.retain(|&row| self.targets.weight(row as usize) > 0.0);
        // Another attempt may follow this one, so it takes only part of the progress that is left.
        let node = self.node(&mut rows, 0, 0.9 * (1.0 - self.done))?;
        let root = self.link(node, &self.class_totals);
        Ok(Forest { settings: self.settings, nodes: std::mem::take(&mut self.nodes), root, imposed_depth: None })
    }

    /// The node for `rows`, which it reorders. `share` is its part of the whole work.
    fn node(&mut self, rows: &mut [u32], depth: usize, share: f64) -> Result<usize> {
        let name = rows.iter().filter_map(|&row| self.marks.get(row as usize)).copied().reduce(u128::wrapping_add);
        let key = name.map(|name| (name, self.settings.depth.map(|most| most - depth)));
        if let Some(&node) = key.and_then(|key| self.by_rows.get(&key)) {
            self.done += share;
            return Ok(node);
        }
        let mut counts = vec![0.0; self.targets.classes];
        rows.iter().for_each(|&row| counts[self.targets.label(row as usize)] += self.targets.weight(row as usize));
        let is_deepest = depth >= self.settings.depth.unwrap_or(MOST_DEPTH);
        let columns = if is_deepest { Vec::new() } else { self.chooser.choose(rows, &counts)? };
        if columns.is_empty() {
            self.done += share;
        }
        let row_share = share / (columns.len() as f64 * rows.len() as f64);
        let mut splits = Vec::with_capacity(columns.len());
        for column in columns {
            let table = self.table;
            let code = |row: u32| table.row_codes(row as usize)[column];
            group_by_code(rows, code);
            let mut branches = Vec::new();
            for group in rows.chunk_by_mut(|&a, &b| code(a) == code(b)) {
                let child = self.node(group, depth + 1, row_share * group.len() as f64)?;
                branches.push((code(group[0]), self.link(child, &counts)));
            }
            splits.push(Split { column, branches });
        }
        let node = self.add(Node { counts, splits })?;
        self.by_rows.extend(key.map(|key| (key, node)));
        Ok(node)
    }

    fn add(&mut self, node: Node) -> Result<usize> {
        let (index, limit) = (self.nodes.len(), self.settings.max_nodes);
        if index >= limit {
            return Err(Error::TooLarge(format!("The trees have over {limit} nodes. Lower depth, or raise maxNodes.")));
        }
        ensure_room(index as f64 * (node.counts.len() + 12) as f64, "The trees are too large; lower depth.")?;
        if index % 256 == 0 {
            self.progress.report((self.done.min(1.0) * 1e6) as usize, 1_000_000)?;
        }
        self.nodes.push(node);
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

fn group_by_code(rows: &mut [u32], code: impl Fn(u32) -> u32) {
    let mut keyed: Vec<(u32, u32)> = rows.iter().map(|&row| (code(row), row)).collect();
    radix::sort_by_key(&mut keyed, |entry| entry.0.into());
    rows.iter_mut().zip(keyed).for_each(|(row, entry)| *row = entry.1);
}
