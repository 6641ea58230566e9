use crate::law::{Density, Family, Law};
use leeway_numerics::order::{cumulative, weighted_index};
use leeway_numerics::random::{Random, output_key, uniform};
use leeway_numerics::{Matrix, Result, ensure};
use std::cell::OnceCell;

/// Densities that are constant on the equal cells of a box, `size` of them along each output.
pub struct Histograms {
    lower: Vec<f64>,
    widths: Vec<f64>,
    size: usize,
    cells: usize,
    masses: Vec<f64>,
}

impl Histograms {
    /// Each row of `masses` runs through the last output fastest, and is normalized here.
    pub fn new(lower: Vec<f64>, upper: &[f64], size: usize, mut masses: Vec<f64>) -> Result<Self> {
        let widths: Vec<f64> = lower.iter().zip(upper).map(|(lower, upper)| (upper - lower) / size as f64).collect();
        ensure!(!widths.is_empty() && widths.iter().all(|&width| width > 0.0), "The cells must have a positive size.");
        let cells = size.saturating_pow(widths.len() as u32);
        Matrix::new(&masses, cells)?;
        for (row, masses) in masses.chunks_exact_mut(cells).enumerate() {
            let total: f64 = masses.iter().sum();
            ensure!(total > 0.0 && total.is_finite(), "Row {row} must have a positive mass, but has {total}.");
            masses.iter_mut().for_each(|mass| *mass /= total);
        }
        Ok(Self { lower, widths, size, cells, masses })
    }

    /// The coordinate that lies `share` of the way across `cell`.
    fn coordinate(&self, cell: usize, output: usize, share: f64) -> f64 {
        let step = cell / self.size.pow((self.outputs() - 1 - output) as u32) % self.size;
        self.lower[output] + (step as f64 + share) * self.widths[output]
    }

    fn cell_volume(&self) -> f64 {
        self.widths.iter().product()
    }
}

impl Family for Histograms {
    fn rows(&self) -> usize {
        self.masses.len() / self.cells
    }

    fn outputs(&self) -> usize {
        self.widths.len()
    }

    fn law(&self, row: usize) -> Box<dyn Law + '_> {
        Box::new(Histogram {
            frame: self,
            masses: &self.masses[row * self.cells..][..self.cells],
            reached: OnceCell::new(),
        })
    }
}

struct Histogram<'a> {
    frame: &'a Histograms,
    masses: &'a [f64],
    reached: OnceCell<Vec<f64>>,
}

impl Histogram<'_> {
    fn mass_at(&self, y: &[f64]) -> f64 {
        let Histograms { lower, widths, size, .. } = self.frame;
        let cell = (0..y.len()).try_fold(0, |cell, output| {
            let steps = (y[output] - lower[output]) / widths[output];
            (0.0..=*size as f64 + 1e-9).contains(&steps).then(|| cell * size + (steps as usize).min(size - 1))
        });
        cell.map_or(0.0, |cell| self.masses[cell])
    }
}

impl Law for Histogram<'_> {
    fn key(&self) -> u64 {
        output_key(self.masses)
    }

    fn moments(&self, output: usize) -> (f64, f64) {
        let moment = |center: f64, power: i32| -> f64 {
            let term = |(cell, mass)| mass * (self.frame.coordinate(cell, output, 0.5) - center).powi(power);
            self.masses.iter().enumerate().map(term).sum()
        };
        let mean = self.frame.lower[output] + moment(self.frame.lower[output], 1);
        (mean, moment(mean, 2) + self.frame.widths[output].powi(2) / 12.0)
    }

    fn draw(&self, random: &mut Random, outcome: &mut [f64]) {
        let reached = self.reached.get_or_init(|| cumulative(self.masses.iter().copied()));
        let last = reached.len() - 1;
        let cell = weighted_index(reached, reached[last], uniform(random)).min(last);
        for (output, y) in outcome.iter_mut().enumerate() {
            *y = self.frame.coordinate(cell, output, uniform(random));
        }
    }

    fn density(&self) -> Option<&dyn Density> {
        Some(self)
    }
}

impl Density for Histogram<'_> {
    fn log_density(&self, y: &[f64]) -> f64 {
        (self.mass_at(y) / self.frame.cell_volume()).ln()
    }

    fn squared_norm(&self) -> f64 {
        self.masses.iter().map(|mass| mass * mass).sum::<f64>() / self.frame.cell_volume()
    }

    fn mass_above(&self, y: &[f64]) -> Option<(f64, f64)> {
        let cutoff = self.mass_at(y);
        let above: f64 = self.masses.iter().filter(|&&mass| mass > cutoff).sum();
        Some((above.min(1.0), self.masses.iter().filter(|&&mass| mass == cutoff).sum()))
    }
}
