//! A graph with a credal set in every table row.

use crate::graph::{Graph, are_offsets};
use leeway_credal::set::Intervals;
use leeway_numerics::{Error, Result, simd::dot};
use std::ops::Range;

/// How far a row's total may miss 1 through the rounding of printed numbers, as in 0.333 three times.
const ROUNDING: f64 = 1.001e-3;
/// The most numbers in all the vertices of a network.
const MAX_VERTEX_VALUES: usize = 1 << 24;
const MAX_ROW_VERTICES: usize = 10_000;

/// Bounds for every cell. A row with vertices is their convex hull; any other is all that its bounds allow.
#[derive(Clone)]
pub struct Tables {
    pub lower: Vec<f64>,
    pub upper: Vec<f64>,
    /// Row `r` has the vertices `vertices[vertex_starts[r]..vertex_starts[r + 1]]`, one after another.
    pub vertex_starts: Vec<usize>,
    pub vertices: Vec<f64>,
}

/// A row that holds no distribution. `problem` completes a sentence about the row.
#[derive(Debug)]
pub struct BadRow {
    pub row: usize,
    pub problem: String,
}

pub struct Network {
    pub graph: Graph,
    pub tables: Tables,
}

/// One row's set of distributions.
#[derive(Clone, Copy)]
pub(crate) struct RowSet<'a> {
    pub lower: &'a [f64],
    pub upper: &'a [f64],
    vertices: &'a [f64],
}

impl Network {
    pub fn new(graph: Graph, tables: Tables) -> Result<Self> {
        let Tables { lower, upper, vertex_starts, vertices } = &tables;
        let is_sound = lower.len() == graph.cell_count()
            && upper.len() == lower.len()
            && are_offsets(vertex_starts, graph.row_count(), vertices.len())
            && graph.all_rows().all(|(row, cells)| tables.vertex_range(row).len().is_multiple_of(cells.len()))
            && lower.iter().chain(upper).chain(vertices).all(|value| (0.0..=1.0).contains(value));
        if is_sound { Ok(Self { graph, tables }) } else { Err(Error::CorruptModel) }
    }

    pub(crate) fn row(&self, variable: usize, row: usize) -> RowSet<'_> {
        let (cells, tables) = (self.graph.cells(variable, row), &self.tables);
        let vertices = &tables.vertices[tables.vertex_range(row)];
        RowSet { lower: &tables.lower[cells.clone()], upper: &tables.upper[cells], vertices }
    }

    /// Rejects sure loss, absorbs rounding, and narrows each bound until some member attains it.
    pub fn make_coherent(&mut self) -> std::result::Result<(), BadRow> {
        for (row, cells) in self.graph.all_rows() {
            let range = self.tables.vertex_range(row);
            let (lower, upper) = (&mut self.tables.lower[cells.clone()], &mut self.tables.upper[cells]);
            let vertices = &mut self.tables.vertices[range];
            let outcome = if vertices.is_empty() {
                settle_intervals(lower, upper)
            } else {
                settle_vertices(vertices, lower, upper)
            };
            outcome.map_err(|problem| BadRow { row, problem })?;
        }
        Ok(())
    }

    /// Mixes every row with the set of all distributions, giving that set the weight `epsilon`.
    pub fn widen(&self, epsilon: f64) -> Result<Tables> {
        let shrink = |value: &f64| (1.0 - epsilon) * value;
        let mut lower: Vec<f64> = self.tables.lower.iter().map(shrink).collect();
        let upper = self.tables.upper.iter().map(|value| (shrink(value) + epsilon).min(1.0)).collect();
        let (mut vertex_starts, mut vertices) = (vec![0], Vec::new());
        for (row, cells) in self.graph.all_rows() {
            let (states, own) = (cells.len(), &self.tables.vertices[self.tables.vertex_range(row)]);
            if states == 1 {
                lower[cells.start] = 1.0;
            }
            // With two states, or one vertex, the bounds say it all.
            if states > 2 && own.len() > states {
                ensure_vertex_room(vertices.len().saturating_add(own.len().saturating_mul(states)))?;
                for vertex in own.chunks_exact(states) {
                    for corner in 0..states {
                        let raise = |state| if state == corner { epsilon } else { 0.0 };
                        vertices.extend((0..states).map(|state| (shrink(&vertex[state]) + raise(state)).min(1.0)));
                    }
                }
            }
            vertex_starts.push(vertices.len());
        }
        Ok(Tables { lower, upper, vertex_starts, vertices })
    }

    /// The vertices of every row, as `vertex_starts` and `vertices`.
    pub fn all_vertices(&self) -> Result<(Vec<usize>, Vec<f64>)> {
        let (mut starts, mut vertices) = (vec![0], Vec::new());
        for variable in self.graph.variables() {
            for row in self.graph.rows(variable) {
                vertices.extend(self.row(variable, row).vertices()?);
                ensure_vertex_room(vertices.len())?;
                starts.push(vertices.len());
            }
        }
        Ok((starts, vertices))
    }
}

impl Tables {
    fn vertex_range(&self, row: usize) -> Range<usize> {
        self.vertex_starts[row]..self.vertex_starts[row + 1]
    }
}

impl RowSet<'_> {
    pub fn is_precise(&self) -> bool {
        self.lower == self.upper
    }

    /// A member that gives a state probability zero only if every member does.
    pub fn center(&self, member: &mut [f64]) {
        if self.vertices.is_empty() {
            let (least, most) = (self.lower.iter().sum::<f64>(), self.upper.iter().sum::<f64>());
            let share = if most > least { ((1.0 - least) / (most - least)).clamp(1e-16, 1.0) } else { 0.0 };
            for (state, value) in member.iter_mut().enumerate() {
                *value = self.lower[state] + share * (self.upper[state] - self.lower[state]);
            }
        } else {
            let states = member.len();
            for (state, value) in member.iter_mut().enumerate() {
                *value =
                    self.vertices[state..].iter().step_by(states).sum::<f64>() / (self.vertices.len() / states) as f64;
            }
        }
    }

    /// A member with the least expected cost.
    pub fn minimize(&self, costs: &[f64], member: &mut [f64]) {
        if let (&[low_0, low_1], &[high_0, high_1]) = (self.lower, self.upper) {
            return member.copy_from_slice(&if costs[0] > costs[1] { [low_0, high_1] } else { [high_0, low_1] });
        }
        let vertices = self.vertices.chunks_exact(costs.len());
        match vertices.min_by(|a, b| dot(a, costs).total_cmp(&dot(b, costs))) {
            Some(vertex) => member.copy_from_slice(vertex),
            None => match Intervals::new(self.lower, self.upper) {
                Ok(intervals) => member.copy_from_slice(&intervals.minimizer(costs)),
                Err(_) => self.center(member),
            },
        }
    }

    /// Points whose convex hull is the set, one after another.
    pub fn vertices(&self) -> Result<Vec<f64>> {
        match (self.lower, self.upper) {
            _ if self.is_precise() => Ok(self.lower.to_vec()),
            (&[low_0, low_1], &[high_0, high_1]) => Ok(vec![low_0, high_1, high_0, low_1]),
            _ if self.vertices.is_empty() => Intervals::new(self.lower, self.upper)?.vertices(MAX_ROW_VERTICES),
            _ => Ok(self.vertices.to_vec()),
        }
    }
}

fn ensure_vertex_room(values: usize) -> Result<()> {
    if values > MAX_VERTEX_VALUES {
        return Err(Error::TooLarge(format!(
            "The network's vertices would take more than {MAX_VERTEX_VALUES} numbers."
        )));
    }
    Ok(())
}

fn rounded(total: f64) -> f64 {
    (total * 1e6).round() / 1e6
}

/// Makes the values sum to 1, leaving their last digits alone if they already do.
fn rescale(values: &mut [f64], total: f64) {
    if (total - 1.0).abs() > 1e-14 {
        values.iter_mut().for_each(|value| *value /= total);
    }
}

fn settle_intervals(lower: &mut [f64], upper: &mut [f64]) -> std::result::Result<(), String> {
    if let Some((low, high)) = lower.iter().zip(&*upper).find(|(low, high)| low > high) {
        return Err(format!("has the lower bound {low} above its upper bound {high}"));
    }
    let (least, most) = (lower.iter().sum::<f64>(), upper.iter().sum::<f64>());
    if least > 1.0 + ROUNDING || most < 1.0 - ROUNDING {
        return Err(match () {
            () if lower == upper => format!("has probabilities that sum to {}, not 1", rounded(least)),
            () if least > 1.0 => format!("fits no distribution: its lower bounds sum to {}", rounded(least)),
            () => format!("fits no distribution: its upper bounds sum to only {}", rounded(most)),
        });
    }
    if least >= 1.0 - 1e-15 {
        rescale(lower, least);
        upper.copy_from_slice(lower);
    } else if most <= 1.0 + 1e-15 {
        rescale(upper, most);
        lower.copy_from_slice(upper);
    } else {
        let tight = Intervals::new(lower, upper).map_err(|error| error.to_string())?;
        // A change within rounding is no tightening, and could turn an exact 0 into a tiny positive number.
        let pairs = lower.iter_mut().zip(tight.lower()).chain(upper.iter_mut().zip(tight.upper()));
        pairs.filter(|(given, tight)| (**given - **tight).abs() > 1e-15).for_each(|(given, tight)| *given = *tight);
    }
    Ok(())
}

fn settle_vertices(vertices: &mut [f64], lower: &mut [f64], upper: &mut [f64]) -> std::result::Result<(), String> {
    lower.fill(1.0);
    upper.fill(0.0);
    for vertex in vertices.chunks_exact_mut(lower.len()) {
        let total: f64 = vertex.iter().sum();
        if (total - 1.0).abs() > ROUNDING {
            return Err(format!("has a vertex that sums to {}, not 1", rounded(total)));
        }
        rescale(vertex, total);
        for (state, &value) in vertex.iter().enumerate() {
            lower[state] = lower[state].min(value);
            upper[state] = upper[state].max(value);
        }
    }
    Ok(())
}
