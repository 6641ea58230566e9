//! A directed acyclic graph of discrete variables, and the layout of their tables.
//!
//! A table has one row per parent configuration, with the last parent changing fastest, and one cell
//! per state in each row. Rows, cells and edges are numbered across the whole network.

use leeway_numerics::{Error, Result, ensure};
use std::ops::Range;

/// The most table cells in one network.
const MAX_CELLS: usize = 1 << 24;

/// The observed state of each variable, if any.
pub type Evidence = [Option<usize>];

#[derive(Clone)]
pub struct Graph {
    pub(crate) states: Vec<usize>,
    /// Parents come before their children.
    pub(crate) order: Vec<usize>,
    /// The parent end of each edge. A child's edges are consecutive.
    pub(crate) sources: Vec<usize>,
    /// The child end of each edge.
    pub(crate) targets: Vec<usize>,
    parent_starts: Vec<usize>,
    child_starts: Vec<usize>,
    child_edges: Vec<usize>,
    row_starts: Vec<usize>,
    cell_starts: Vec<usize>,
}

impl Graph {
    /// The parents of variable `v` are `sources[parent_starts[v]..parent_starts[v + 1]]`.
    pub fn new(states: Vec<usize>, parent_starts: Vec<usize>, sources: Vec<usize>) -> Result<Self> {
        let count = states.len();
        let is_sound = are_offsets(&parent_starts, count, sources.len())
            && sources.iter().all(|&parent| parent < count)
            && !states.contains(&0);
        if !is_sound {
            return Err(Error::CorruptModel);
        }
        let (mut row_starts, mut cell_starts) = (vec![0; count + 1], vec![0; count + 1]);
        let mut targets = Vec::with_capacity(sources.len());
        let mut child_starts = vec![0; count + 1];
        for variable in 0..count {
            let mut rows = 1_usize;
            for &parent in &sources[parent_starts[variable]..parent_starts[variable + 1]] {
                rows = rows.saturating_mul(states[parent]);
                targets.push(variable);
                child_starts[parent + 1] += 1;
            }
            let cells = rows.saturating_mul(states[variable]).saturating_add(cell_starts[variable]);
            if cells > MAX_CELLS {
                return Err(Error::TooLarge(format!("The table of #{variable} passes {MAX_CELLS} entries in all.")));
            }
            row_starts[variable + 1] = row_starts[variable] + rows;
            cell_starts[variable + 1] = cells;
        }
        for variable in 0..count {
            child_starts[variable + 1] += child_starts[variable];
        }
        let (mut next, mut child_edges) = (child_starts.clone(), vec![0; sources.len()]);
        for (edge, &parent) in sources.iter().enumerate() {
            child_edges[next[parent]] = edge;
            next[parent] += 1;
        }
        let order = Vec::new();
        let mut graph =
            Self { states, order, sources, targets, parent_starts, child_starts, child_edges, row_starts, cell_starts };
        graph.order = graph.topological_order()?;
        Ok(graph)
    }

    fn topological_order(&self) -> Result<Vec<usize>> {
        let mut waiting: Vec<usize> = self.variables().map(|variable| self.parents(variable).len()).collect();
        let mut order: Vec<usize> = self.variables().filter(|&variable| waiting[variable] == 0).collect();
        let mut done = 0;
        while let Some(&variable) = order.get(done) {
            done += 1;
            for child in self.children(variable) {
                waiting[child] -= 1;
                if waiting[child] == 0 {
                    order.push(child);
                }
            }
        }
        // Walking back through unplaced parents for long enough ends on a cycle.
        let unplaced = |variable: &usize| waiting[*variable] > 0;
        let step = |&variable: &usize| self.parents(variable).iter().copied().find(unplaced);
        let on_cycle = std::iter::successors(self.variables().find(unplaced), step).nth(self.states.len());
        ensure!(on_cycle.is_none(), "The arcs form a cycle: #{} is its own ancestor.", on_cycle.unwrap_or_default());
        Ok(order)
    }

    pub fn variables(&self) -> Range<usize> {
        0..self.states.len()
    }

    pub fn row_count(&self) -> usize {
        self.row_starts[self.states.len()]
    }

    pub fn cell_count(&self) -> usize {
        self.cell_starts[self.states.len()]
    }

    pub(crate) fn parent_edges(&self, variable: usize) -> Range<usize> {
        self.parent_starts[variable]..self.parent_starts[variable + 1]
    }

    pub(crate) fn parents(&self, variable: usize) -> &[usize] {
        &self.sources[self.parent_edges(variable)]
    }

    pub(crate) fn child_edges(&self, variable: usize) -> &[usize] {
        &self.child_edges[self.child_starts[variable]..self.child_starts[variable + 1]]
    }

    pub(crate) fn children(&self, variable: usize) -> impl Iterator<Item = usize> {
        self.child_edges(variable).iter().map(|&edge| self.targets[edge])
    }

    pub(crate) fn rows(&self, variable: usize) -> Range<usize> {
        self.row_starts[variable]..self.row_starts[variable + 1]
    }

    /// The cells of one of the variable's rows.
    pub(crate) fn cells(&self, variable: usize, row: usize) -> Range<usize> {
        let start = self.cell_starts[variable] + (row - self.row_starts[variable]) * self.states[variable];
        start..start + self.states[variable]
    }

    /// Every row of the network with its cells, in order.
    pub(crate) fn all_rows(&self) -> impl Iterator<Item = (usize, Range<usize>)> {
        self.variables().flat_map(move |variable| self.rows(variable).map(move |row| (row, self.cells(variable, row))))
    }

    /// The variable's rows that agree with the parents whose state is known, in order.
    pub(crate) fn rows_given(&self, variable: usize, known: impl Fn(usize) -> Option<usize>) -> Vec<usize> {
        let open = self.parents(variable).iter().filter(|&&parent| known(parent).is_none());
        let mut rows = Vec::with_capacity(open.map(|&parent| self.states[parent]).product());
        rows.push(self.row_starts[variable]);
        let mut stride = 1;
        for &parent in self.parents(variable).iter().rev() {
            if let Some(state) = known(parent) {
                rows.iter_mut().for_each(|row| *row += state * stride);
            } else {
                let block = rows.len();
                for index in 0..block * (self.states[parent] - 1) {
                    rows.push(rows[index] + stride);
                }
            }
            stride *= self.states[parent];
        }
        rows
    }

    /// The variable's row when every parent's state is known.
    pub(crate) fn row_of(&self, variable: usize, state: impl Fn(usize) -> usize) -> usize {
        let parents = self.parents(variable).iter();
        self.row_starts[variable] + parents.fold(0, |row, &parent| row * self.states[parent] + state(parent))
    }
}

/// Whether `starts` divides `total` items among `count` consecutive groups.
pub(crate) fn are_offsets(starts: &[usize], count: usize, total: usize) -> bool {
    starts.len() == count + 1 && starts[0] == 0 && starts[count] == total && starts.is_sorted()
}
