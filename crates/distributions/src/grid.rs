use crate::law::{Density, Family, Law, Scalar, crps_between, join_keys};
use leeway_numerics::random::{Random, output_key};
use leeway_numerics::{Matrix, Result, ensure};

/// Densities that are linear between grid points and zero outside them.
pub struct Grids {
    points: Vec<f64>,
    heights: Vec<f64>,
    size: usize,
}

fn cell_masses(points: &[f64], heights: &[f64]) -> impl Iterator<Item = f64> {
    points.windows(2).zip(heights.windows(2)).map(|(y, f)| 0.5 * (y[1] - y[0]) * (f[0] + f[1]))
}

impl Grids {
    /// `points` holds one grid of `size` rising points for each row, or one for all. Heights are normalized here.
    pub fn new(points: Vec<f64>, mut heights: Vec<f64>, size: usize) -> Result<Self> {
        ensure!(size >= 2, "grid needs at least 2 points.");
        let grids = Matrix::new(&points, size)?;
        let rows = Matrix::new(&heights, size)?.rows();
        ensure!(grids.rows() == 1 || grids.rows() == rows, "There are {} grids for {rows} rows.", grids.rows());
        for grid in grids.iter_rows() {
            let fall = grid.windows(2).position(|pair| pair[0] >= pair[1]);
            ensure!(fall.is_none(), "grid must rise, but does not after point {}.", fall.unwrap_or(0));
        }
        for (row, heights) in heights.chunks_exact_mut(size).enumerate() {
            let mass: f64 = cell_masses(grids.row(row % grids.rows()), heights).sum();
            ensure!(mass > 0.0 && mass.is_finite(), "density[{row}] must have a positive mass, but has {mass}.");
            heights.iter_mut().for_each(|height| *height /= mass);
        }
        Ok(Self { points, heights, size })
    }
}

impl Family for Grids {
    fn rows(&self) -> usize {
        self.heights.len() / self.size
    }

    fn law(&self, row: usize) -> Box<dyn Law + '_> {
        let points = &self.points[row * self.size % self.points.len()..][..self.size];
        Box::new(Grid { points, heights: &self.heights[row * self.size..][..self.size], reached: Default::default() })
    }
}

struct Grid<'a> {
    points: &'a [f64],
    heights: &'a [f64],
    reached: std::cell::OnceCell<Vec<f64>>,
}

impl Grid<'_> {
    /// The cdf at each point.
    fn reached(&self) -> &[f64] {
        self.reached.get_or_init(|| {
            let mut total = 0.0;
            let add = |mass: f64| {
                total += mass;
                total
            };
            std::iter::once(0.0).chain(cell_masses(self.points, self.heights)).map(add).collect()
        })
    }

    fn last(&self) -> usize {
        self.points.len() - 1
    }

    /// Each cell's left end, width and two heights.
    fn cells(&self) -> impl Iterator<Item = (f64, f64, f64, f64)> {
        self.points.windows(2).zip(self.heights.windows(2)).map(|(y, f)| (y[0], y[1] - y[0], f[0], f[1]))
    }

    fn cell_of(&self, y: f64) -> usize {
        self.points.partition_point(|&point| point <= y).clamp(1, self.last()) - 1
    }

    fn height_in(&self, cell: usize, y: f64) -> f64 {
        let share = (y - self.points[cell]) / (self.points[cell + 1] - self.points[cell]);
        self.heights[cell] + share * (self.heights[cell + 1] - self.heights[cell])
    }

    fn height(&self, y: f64) -> f64 {
        if y < self.points[0] || y > self.points[self.last()] { 0.0 } else { self.height_in(self.cell_of(y), y) }
    }

    fn cdf_in(&self, cell: usize, y: f64) -> f64 {
        self.reached()[cell] + 0.5 * (y - self.points[cell]) * (self.heights[cell] + self.height_in(cell, y))
    }
}

impl Law for Grid<'_> {
    fn key(&self) -> u64 {
        join_keys(output_key(self.points), output_key(self.heights))
    }

    fn moments(&self, _: usize) -> (f64, f64) {
        // Simpson's rule is exact for the cubics that arise.
        let moment = |center: f64, power: i32| -> f64 {
            let at = |y: f64| (y - center).powi(power);
            let cell =
                |(y, width, a, b)| width * (a * at(y) + 2.0 * (a + b) * at(y + 0.5 * width) + b * at(y + width)) / 6.0;
            self.cells().map(cell).sum()
        };
        let mean = self.points[0] + moment(self.points[0], 1);
        (mean, moment(mean, 2))
    }

    fn density(&self) -> Option<&dyn Density> {
        Some(self)
    }

    fn scalar(&self) -> Option<&dyn Scalar> {
        Some(self)
    }

    fn draw(&self, random: &mut Random, outcome: &mut [f64]) {
        outcome[0] = self.invert_uniform(random);
    }
}

impl Scalar for Grid<'_> {
    fn cdf(&self, y: f64) -> f64 {
        if y >= self.points[self.last()] {
            return 1.0;
        }
        self.cdf_in(self.cell_of(y), y.max(self.points[0])).min(1.0)
    }

    fn quantile(&self, probability: f64) -> f64 {
        let reached = self.reached();
        let target = probability * reached[self.last()];
        let cell = reached.partition_point(|&mass| mass < target || mass <= 0.0).clamp(1, self.last()) - 1;
        let width = self.points[cell + 1] - self.points[cell];
        let (left, right, mass) = (self.heights[cell] * width, self.heights[cell + 1] * width, target - reached[cell]);
        // The root of the quadratic, in the form that stays accurate on flat cells.
        let divisor = left + (left * left + 2.0 * (right - left) * mass).max(0.0).sqrt();
        self.points[cell] + if divisor > 0.0 { width * (2.0 * mass / divisor).min(1.0) } else { 0.0 }
    }

    fn crps(&self, y: f64) -> f64 {
        let inside = |cell: usize| crps_between(self.points[cell], self.points[cell + 1], y, |t| self.cdf_in(cell, t));
        (0..self.last()).map(inside).sum::<f64>() + (self.points[0] - y).max(y - self.points[self.last()]).max(0.0)
    }
}

impl Density for Grid<'_> {
    fn log_density(&self, y: &[f64]) -> f64 {
        self.height(y[0]).max(0.0).ln()
    }

    fn squared_norm(&self) -> f64 {
        self.cells().map(|(_, width, a, b)| width * (a * a + a * b + b * b) / 3.0).sum()
    }

    fn mass_above(&self, y: &[f64]) -> Option<(f64, f64)> {
        let cutoff = self.height(y[0]);
        let (mut above, mut tied) = (0.0, 0.0);
        for (_, width, a, b) in self.cells() {
            let (low, high) = (a.min(b), a.max(b));
            if high == cutoff && low == cutoff {
                tied += width * cutoff;
            } else if low >= cutoff {
                above += 0.5 * width * (a + b);
            } else if high > cutoff {
                above += 0.5 * width * (high - cutoff) / (high - low) * (high + cutoff);
            }
        }
        Some((f64::min(above, 1.0), tied))
    }
}
