//! One radius for each rank of center, with the least total volume that covers enough rows
//! (Zheng and Zhu, "Optimizing Probabilistic Conformal Prediction with Vectorized Non-Conformity Scores").

use leeway_numerics::order::{argsort, select};
use leeway_numerics::random::{Random, index_below, stream};
use leeway_numerics::{Matrix, Result, ensure};

/// The exact search runs if it takes at most about this many steps.
const MOST_EXACT_STEPS: f64 = 2e7;

/// One column of distances in ascending order.
struct Column {
    rows: Vec<u32>,
    /// Entry `i` is the radius that holds `i` rows; entry 0 stands for no ball.
    radii: Vec<f64>,
    volumes: Vec<f64>,
}

/// A choice of how many rows each column's ball holds.
#[derive(Clone)]
struct Cover<'a> {
    columns: &'a [Column],
    held: Vec<usize>,
    /// How many balls hold each row, so that a move touches only the rows it crosses.
    holders: Vec<u32>,
    covered: usize,
    needed: usize,
}

impl Cover<'_> {
    fn volume_of(&self, column: usize) -> f64 {
        self.columns[column].volumes[self.held[column]]
    }

    fn volume(&self) -> f64 {
        (0..self.held.len()).map(|column| self.volume_of(column)).sum()
    }

    fn set(&mut self, column: usize, held: usize) {
        let (rows, before) = (&self.columns[column].rows, self.held[column]);
        for &row in &rows[before.min(held)..before.max(held)] {
            let holders = &mut self.holders[row as usize];
            self.covered -= usize::from(*holders > 0);
            *holders = if held > before { *holders + 1 } else { *holders - 1 };
            self.covered += usize::from(*holders > 0);
        }
        self.held[column] = held;
    }

    /// Grows a ball until enough rows are covered, or its volume reaches `limit`. Says whether it stayed below.
    fn grow(&mut self, column: usize, limit: f64) -> bool {
        while self.covered < self.needed && self.volume_of(column) < limit {
            self.set(column, self.held[column] + 1);
        }
        self.covered >= self.needed && self.volume_of(column) < limit
    }

    /// Shrinks one ball and grows another in its place, if that saves volume.
    fn trade(&mut self, shrunk: usize, grown: usize, step: usize) -> bool {
        let before = [self.held[shrunk], self.held[grown]];
        let budget = self.volume_of(shrunk) + self.volume_of(grown);
        self.set(shrunk, before[0].saturating_sub(step));
        let saves = self.grow(grown, budget - self.volume_of(shrunk));
        if !saves {
            self.set(shrunk, before[0]);
            self.set(grown, before[1]);
        }
        saves
    }

    /// Trades away from `source`, or else from random balls. The step doubles whenever nothing moves.
    fn improve(mut self, source: Option<usize>, iterations: usize, random: &mut Random) -> Self {
        let (count, mut step) = (self.held.len(), 1);
        for _ in 0..iterations {
            let shrunk = source.unwrap_or_else(|| index_below(random, count));
            let grown = (shrunk + 1 + index_below(random, count - 1)) % count;
            if !self.trade(shrunk, grown, step) {
                step = if step >= self.held[shrunk] { 1 } else { 2 * step };
            }
        }
        self
    }

    /// Tries every size of the balls from `column` on, and keeps any cover that beats `best`.
    fn search(&mut self, column: usize, best: &mut Self) {
        if column + 1 == self.held.len() {
            if self.grow(column, best.volume() - self.volume()) {
                *best = self.clone();
            }
        } else {
            for held in 0..=self.holders.len() {
                self.set(column, held);
                if self.volume() >= best.volume() {
                    break;
                }
                self.search(column + 1, best);
            }
        }
        self.set(column, 0);
    }
}

/// Radii for the columns of `distances` such that `needed` rows are within some column's radius, with a small
/// sum of radii to the power `outputs`. A radius of 0 is no ball.
///
/// The sum is the least possible for up to four columns and few rows. Otherwise it is the best of local searches
/// of `iterations` moves from each single ball and from equal radii, and so never above that of equal radii.
pub fn fit_radii(distances: Matrix, needed: usize, outputs: usize, iterations: usize, seed: u32) -> Result<Vec<f64>> {
    let (rows, count) = (distances.rows(), distances.columns());
    ensure!((1..=rows).contains(&needed), "{rows} rows cannot cover {needed}.");
    let mut nearest: Vec<f64> =
        distances.iter_rows().map(|row| row.iter().copied().fold(f64::INFINITY, f64::min)).collect();
    let equal = select(&mut nearest, needed - 1);
    if count == 1 || !equal.is_normal() {
        return Ok(vec![equal; count]);
    }
    let column = |index| {
        let values: Vec<f64> = distances.column(index).collect();
        let rows = argsort(&values);
        let radii: Vec<f64> = [0.0].into_iter().chain(rows.iter().map(|&row| values[row as usize])).collect();
        let volumes = radii.iter().map(|radius| (radius / equal).powi(outputs as i32)).collect();
        Column { rows, radii, volumes }
    };
    let columns: Vec<Column> = (0..count).map(column).collect();
    let mut empty = Cover { columns: &columns, held: vec![0; count], holders: vec![0; rows], covered: 0, needed };
    let mut best = empty.clone();
    for (index, column) in columns.iter().enumerate() {
        best.set(index, column.radii.partition_point(|&radius| radius <= equal) - 1);
    }
    if count <= 4 && (rows as f64).powi(count as i32) <= MOST_EXACT_STEPS {
        empty.search(0, &mut best);
    } else {
        best = best.improve(None, iterations, &mut stream(seed, count as u64));
        for start in 0..count {
            let mut single = empty.clone();
            single.set(start, needed);
            let found = single.improve(Some(start), iterations, &mut stream(seed, start as u64));
            if found.volume() < best.volume() {
                best = found;
            }
        }
    }
    Ok(columns.iter().zip(&best.held).map(|(column, &held)| column.radii[held]).collect())
}
