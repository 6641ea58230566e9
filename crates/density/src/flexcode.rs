//! The series of Izbicki and Lee, "Converting high-dimensional regression to high-dimensional conditional
//! density estimation", on the unit interval or square. The regressions are the caller's.

use crate::basis::Basis;
use leeway_numerics::simd::{add_scaled, dot};
use leeway_numerics::{Matrix, Result, ensure, ensure_length};
use serde::Deserialize;

#[derive(Debug, Clone, Deserialize)]
pub struct Settings {
    pub basis: Basis,
    /// The number of terms for each of one or two outputs. Products run through the last output fastest.
    pub terms: Vec<usize>,
    /// Grid points along each output.
    pub size: usize,
}

/// A series and its grid: points from 0 to 1 for one output, the centers of square cells for two.
pub struct Series {
    settings: Settings,
    /// Each one-dimensional basis function at each grid point.
    table: Vec<f64>,
    /// The length or area that each grid point stands for.
    weights: Vec<f64>,
}

impl Series {
    pub fn new(settings: Settings) -> Result<Self> {
        let Settings { basis, ref terms, size } = settings;
        let is_sized = (2..=1 << 20).contains(&size.saturating_pow(terms.len() as u32));
        let has_terms = matches!(terms.len(), 1 | 2) && terms.iter().all(|count| (1..=size).contains(count));
        ensure!(is_sized && has_terms, "A series needs one or two outputs, and no more terms than grid points.");
        let (offset, steps) = if terms.len() == 1 { (0.0, size as f64 - 1.0) } else { (0.5, size as f64) };
        let most = terms.iter().copied().max().unwrap_or(1);
        let table = (0..most * size).map(|at| basis.value(at / size, ((at % size) as f64 + offset) / steps)).collect();
        let mut weights = vec![steps.powi(-(terms.len() as i32)); size.pow(terms.len() as u32)];
        if terms.len() == 1 {
            (weights[0], weights[size - 1]) = (0.5 / steps, 0.5 / steps);
        }
        Ok(Self { settings, table, weights })
    }

    fn term_count(&self) -> usize {
        self.settings.terms.iter().product()
    }

    /// The terms of the second output; 1 if there is none.
    fn inner_terms(&self) -> usize {
        self.settings.terms.get(1).copied().unwrap_or(1)
    }

    fn term_at(&self, term: usize, y: &[f64]) -> f64 {
        let (basis, inner) = (self.settings.basis, self.inner_terms());
        basis.value(term / inner, y[0]) * basis.value(term % inner, y[y.len() - 1])
    }

    /// The target of one term's regression.
    pub fn targets(&self, term: usize, y: &[f64]) -> Result<Vec<f64>> {
        Ok(Matrix::new(y, self.settings.terms.len())?.iter_rows().map(|y| self.term_at(term, y)).collect())
    }

    fn paired<'a>(
        &self,
        coefficients: &'a [f64],
        y: &'a [f64],
    ) -> Result<impl Iterator<Item = (&'a [f64], &'a [f64])> + use<'a>> {
        let (coefficients, y) =
            (Matrix::new(coefficients, self.term_count())?, Matrix::new(y, self.settings.terms.len())?);
        ensure_length("y", y.rows(), coefficients.rows())?;
        Ok(coefficients.iter_rows().zip(y.iter_rows()))
    }

    /// The numbers of leading terms with the least L2 loss before repair, which needs no grid.
    pub fn best_terms(&self, coefficients: &[f64], y: &[f64], weights: &[f64]) -> Result<Vec<u32>> {
        let (inner, mut losses) = (self.inner_terms(), vec![0.0; self.term_count()]);
        for (row, (coefficients, y)) in self.paired(coefficients, y)?.enumerate() {
            for (term, (loss, beta)) in losses.iter_mut().zip(coefficients).enumerate() {
                *loss += weights.get(row).unwrap_or(&1.0) * beta * (beta - 2.0 * self.term_at(term, y));
            }
        }
        // Running totals along both outputs give the loss of every rectangle of terms.
        (1..losses.len()).filter(|term| term % inner > 0).for_each(|term| losses[term] += losses[term - 1]);
        (inner..losses.len()).for_each(|term| losses[term] += losses[term - inner]);
        let best = (0..losses.len()).min_by(|&a, &b| losses[a].total_cmp(&losses[b])).unwrap_or(0);
        Ok([best / inner, best % inner].iter().take(self.settings.terms.len()).map(|&last| last as u32 + 1).collect())
    }

    /// The sum of the series on the grid, made into a density.
    fn repaired(&self, coefficients: &[f64]) -> Vec<f64> {
        let size = self.settings.size;
        let along_line = |coefficients: &[f64]| {
            let mut line = vec![0.0; size];
            coefficients
                .iter()
                .zip(self.table.chunks_exact(size))
                .for_each(|(&beta, term)| add_scaled(&mut line, beta, term));
            line
        };
        let mut heights = if self.settings.terms.len() == 1 {
            along_line(coefficients)
        } else {
            let mut square = vec![0.0; size * size];
            for (inner, outer) in coefficients.chunks_exact(self.inner_terms()).zip(self.table.chunks_exact(size)) {
                let line = along_line(inner);
                square.chunks_exact_mut(size).zip(outer).for_each(|(row, &factor)| add_scaled(row, factor, &line));
            }
            square
        };
        let shift = lowering(&heights, &self.weights);
        heights.iter_mut().for_each(|height| *height = (*height - shift).max(0.0));
        self.normalize(&mut heights);
        heights
    }

    /// A function with no positive part becomes uniform.
    fn normalize(&self, heights: &mut [f64]) {
        let mass = dot(heights, &self.weights);
        heights.iter_mut().for_each(|height| *height = if mass > 0.0 { *height / mass } else { 1.0 });
    }

    /// For each grid point, the mass of the connected bump that it is part of.
    fn bump_masses(&self, heights: &[f64]) -> Vec<f64> {
        let size = self.settings.size;
        let (mut masses, mut seen, mut members) = (vec![0.0; heights.len()], vec![false; heights.len()], Vec::new());
        for start in 0..heights.len() {
            if seen[start] || heights[start] <= 0.0 {
                continue;
            }
            seen[start] = true;
            members.push(start);
            let (mut visited, mut mass) = (0, 0.0);
            while let Some(&at) = members.get(visited) {
                visited += 1;
                mass += heights[at] * self.weights[at];
                let (left, right) = ((at % size > 0).then(|| at - 1), (at % size + 1 < size).then_some(at + 1));
                for next in [left, right, at.checked_sub(size), Some(at + size)].into_iter().flatten() {
                    if next < heights.len() && heights[next] > 0.0 && !std::mem::replace(&mut seen[next], true) {
                        members.push(next);
                    }
                }
            }
            members.drain(..).for_each(|member| masses[member] = mass);
        }
        masses
    }

    /// Removes bumps with less mass than `threshold`, always sparing the largest, and raises the rest to `power`.
    fn shaped(&self, heights: &[f64], bumps: &[f64], threshold: f64, power: f64) -> Vec<f64> {
        let largest = |values: &[f64]| values.iter().copied().fold(0.0, f64::max);
        let threshold = threshold.min(largest(bumps));
        let mut kept: Vec<f64> =
            heights.iter().zip(bumps).map(|(&f, &mass)| if mass < threshold { 0.0 } else { f }).collect();
        if power != 1.0 {
            let peak = largest(&kept);
            kept.iter_mut().filter(|height| **height > 0.0).for_each(|height| *height = (*height / peak).powf(power));
        }
        self.normalize(&mut kept);
        kept
    }

    /// Each row's density on the grid.
    pub fn densities(&self, coefficients: &[f64], threshold: f64, power: f64) -> Result<Vec<f64>> {
        let coefficients = Matrix::new(coefficients, self.term_count())?;
        let mut densities = Vec::with_capacity(coefficients.rows() * self.weights.len());
        for heights in coefficients.iter_rows().map(|row| self.repaired(row)) {
            densities.extend(self.shaped(&heights, &self.bump_masses(&heights), threshold, power));
        }
        Ok(densities)
    }

    fn height_at(&self, heights: &[f64], y: &[f64]) -> f64 {
        let size = self.settings.size;
        if let [y] = y {
            let steps = y * (size - 1) as f64;
            let cell = (steps as usize).min(size - 2);
            return heights[cell] + (steps - cell as f64) * (heights[cell + 1] - heights[cell]);
        }
        heights[y.iter().fold(0, |cell, y| cell * size + ((y * size as f64) as usize).min(size - 1))]
    }

    /// The total L2 loss under each pair of a bump threshold and a power.
    pub fn losses(&self, coefficients: &[f64], y: &[f64], weights: &[f64], shapes: &[[f64; 2]]) -> Result<Vec<f64>> {
        let mut losses = vec![0.0; shapes.len()];
        for (row, (coefficients, y)) in self.paired(coefficients, y)?.enumerate() {
            let heights = self.repaired(coefficients);
            let bumps = self.bump_masses(&heights);
            for (loss, &[threshold, power]) in losses.iter_mut().zip(shapes) {
                let shaped = self.shaped(&heights, &bumps, threshold, power);
                let squared: f64 = shaped.iter().zip(&self.weights).map(|(f, weight)| weight * f * f).sum();
                *loss += weights.get(row).unwrap_or(&1.0) * (squared - 2.0 * self.height_at(&shaped, y));
            }
        }
        Ok(losses)
    }
}

/// The shift that leaves the positive part a mass of 1, or 0 if it has less. Newton's method on this
/// convex, piecewise linear function ends exactly, within a few steps.
fn lowering(heights: &[f64], weights: &[f64]) -> f64 {
    let mut shift = 0.0;
    loop {
        let above = heights.iter().zip(weights).filter(|(height, _)| **height > shift);
        let (mass, length) = above.fold((0.0, 0.0), |(mass, length), (f, weight)| (mass + f * weight, length + weight));
        let next = (mass - 1.0) / length;
        if next > shift { shift = next } else { return shift }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn cosines(terms: &[usize], size: usize) -> Series {
        Series::new(Settings { basis: Basis::Cosine, terms: terms.to_vec(), size }).unwrap()
    }

    #[test]
    fn repair_lowers_a_heavy_function_and_rescales_a_light_one() {
        assert_eq!(lowering(&[4.0, 2.0, 0.25, -1.0], &[0.25; 4]), 1.0);
        assert!(cosines(&[1], 5).repaired(&[0.5]).iter().all(|&height| height == 1.0));
        assert!(cosines(&[1], 5).repaired(&[-1.0]).iter().all(|&height| height == 1.0));
    }

    #[test]
    fn small_bumps_go_but_never_the_last() {
        let series = cosines(&[1], 6);
        let heights = [0.0, 4.0, 0.0, 1.0, 0.0, 0.0];
        let shaped = |threshold, power| series.shaped(&heights, &series.bump_masses(&heights), threshold, power);
        assert_eq!(shaped(0.1, 1.0), heights);
        assert_eq!(shaped(0.3, 1.0), [0.0, 5.0, 0.0, 0.0, 0.0, 0.0]);
        assert_eq!(shaped(0.9, 1.0), shaped(0.3, 1.0));
        assert!((shaped(0.0, 2.0)[3] - 5.0 / 17.0).abs() < 1e-12);
    }

    #[test]
    fn bumps_in_the_square_do_not_wrap_around() {
        let masses = cosines(&[1, 1], 3).bump_masses(&[0.0, 0.0, 3.0, 2.0, 0.0, 0.0, 4.0, 0.0, 0.0]);
        assert!((masses[2] - 1.0 / 3.0).abs() < 1e-12 && (masses[3] - 2.0 / 3.0).abs() < 1e-12);
    }

    #[test]
    fn the_loss_on_the_grid_equals_the_closed_form() {
        let (betas, y) = ([1.0, 0.2, -0.1, 0.1], [0.3025, 0.7025]);
        for (series, y) in [(cosines(&[4], 401), &y[..1]), (cosines(&[2, 2], 200), &y[..])] {
            let closed: f64 = (0..4).map(|term| betas[term] * (betas[term] - 2.0 * series.term_at(term, y))).sum();
            assert!((series.losses(&betas, y, &[], &[[0.0, 1.0]]).unwrap()[0] - closed).abs() < 1e-9);
        }
    }
}
