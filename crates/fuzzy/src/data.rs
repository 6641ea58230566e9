//! Rows whose features are fuzzy numbers.

use crate::trapezoid::Trapezoid;
use leeway_linear::design::cholesky;
use leeway_numerics::random::{Random, normal, row_key, stream, uniform};
use leeway_numerics::simd::add_scaled;
use leeway_numerics::special::LN_SQRT_TAU;
use leeway_numerics::{Error, Matrix, Result, ensure, ensure_length};
use nalgebra::{DMatrix, DVector};

const MAX_COLUMNS: usize = 500;
/// The most numbers that all rows' draws may hold (512 MiB).
const MAX_CELLS: f64 = (1 << 26) as f64;

/// The covariances of Gaussian memberships: one for all rows or one each, whole or as deviations.
pub(crate) struct Spreads {
    values: Vec<f64>,
    length: usize,
    is_full: bool,
}

impl Spreads {
    pub fn of(&self, row: usize) -> &[f64] {
        &self.values[if self.values.len() == self.length { 0 } else { row * self.length }..][..self.length]
    }

    pub fn add_to(&self, row: usize, matrix: &mut DMatrix<f64>) {
        if self.is_full {
            add_scaled(matrix.as_mut_slice(), 1.0, self.of(row));
        } else {
            self.of(row).iter().enumerate().for_each(|(j, deviation)| matrix[(j, j)] += deviation * deviation);
        }
    }

    /// A lower Cholesky factor, with zeros for crisp coordinates.
    fn factor(&self, row: usize, columns: usize) -> Result<DMatrix<f64>> {
        if !self.is_full {
            return Ok(DMatrix::from_diagonal(&DVector::from_column_slice(self.of(row))));
        }
        let mut matrix = DMatrix::from_column_slice(columns, columns, self.of(row));
        let is_mirrored =
            |i, j| (matrix[(i, j)] - matrix[(j, i)]).abs() <= 1e-6 * f64::sqrt(matrix[(i, i)] * matrix[(j, j)]);
        let is_symmetric = (0..columns).all(|i| (0..i).all(|j| is_mirrored(i, j)));
        let crisp: Vec<usize> = (0..columns).filter(|&j| matrix.column(j).iter().all(|&entry| entry == 0.0)).collect();
        crisp.iter().for_each(|&j| matrix[(j, j)] = 1.0);
        let problem = || Error::Invalid(format!("covariance[{row}] is not symmetric and positive semidefinite."));
        let mut factor = cholesky(&matrix).ok().filter(|_| is_symmetric).ok_or_else(problem)?.unpack();
        crisp.iter().for_each(|&j| factor[(j, j)] = 0.0);
        Ok(factor)
    }
}

pub(crate) enum Memberships {
    Gaussian(Spreads),
    /// `count` draws from each row's normalised membership.
    Drawn {
        points: Vec<f64>,
        count: usize,
    },
}

pub struct Data {
    pub(crate) columns: usize,
    /// The mean of each row's membership.
    pub(crate) centres: Vec<f64>,
    pub(crate) memberships: Memberships,
    /// The log of the area under each row's membership; 0 where that is unknown.
    pub(crate) log_areas: Vec<f64>,
}

fn ensure_usable(values: Matrix, columns: usize) -> Result<()> {
    if columns > MAX_COLUMNS {
        return Err(Error::TooLarge(format!("x has {columns} columns; the most for a mixture is {MAX_COLUMNS}.")));
    }
    let huge = values.iter_rows().position(|row| row.iter().any(|value| value.abs() > 1e100));
    ensure!(huge.is_none(), "Row {} has a value beyond 1e100, too large to fit. Rescale it.", huge.unwrap_or(0));
    Ok(())
}

/// Draws once for each row, from a stream that depends on that row alone.
fn draw_rows(
    (rows, columns, count): (usize, usize, usize),
    mut fill: impl FnMut(usize, &mut [f64]) -> Result<()>,
) -> Result<Vec<f64>> {
    if rows as f64 * count as f64 * columns as f64 > MAX_CELLS {
        let request = format!("{count} draws for each of {rows} rows of {columns} columns exceed 512 MiB.");
        return Err(Error::TooLarge(format!("{request} Use fewer draws or rows.")));
    }
    let mut points = vec![0.0; rows * count * columns];
    points.chunks_exact_mut(count * columns).enumerate().try_for_each(|(row, points)| fill(row, points))?;
    Ok(points)
}

impl Data {
    pub fn gaussian(centres: Matrix, spreads: Vec<f64>, is_full: bool) -> Result<Self> {
        let (rows, columns) = (centres.rows(), centres.columns());
        ensure_usable(centres, columns)?;
        let length = if is_full { columns * columns } else { columns };
        ensure_usable(Matrix::new(&spreads, length)?, columns)?;
        let count = spreads.len() / length;
        ensure!(count == 1 || count == rows, "There are {count} spreads for {rows} rows. Give one, or one for each.");
        let spreads = Spreads { values: spreads, length, is_full };
        let log_area = |row| Ok(spreads.factor(row, columns)?.diagonal().iter().map(|d| d.ln() + LN_SQRT_TAU).sum());
        let mut log_areas = (0..count).map(log_area).collect::<Result<Vec<f64>>>()?;
        log_areas.resize(rows, log_areas.first().copied().unwrap_or(0.0));
        Ok(Self { columns, centres: centres.data().to_vec(), memberships: Memberships::Gaussian(spreads), log_areas })
    }

    /// `points` has a row of `count` draws for each row of the data.
    pub fn samples(points: Vec<f64>, columns: usize, count: usize) -> Result<Self> {
        let rows = Matrix::new(&points, columns.saturating_mul(count))?;
        ensure_usable(rows, columns)?;
        let mut centres = vec![0.0; rows.rows() * columns];
        for (centre, row) in centres.chunks_exact_mut(columns).zip(rows.iter_rows()) {
            row.chunks_exact(columns).for_each(|point| add_scaled(centre, 1.0 / count as f64, point));
        }
        let log_areas = vec![0.0; rows.rows()];
        Ok(Self { columns, centres, memberships: Memberships::Drawn { points, count }, log_areas })
    }

    /// `corners` holds four ascending numbers for each cell.
    pub fn trapezoids(corners: &[f64], columns: usize, count: usize, seed: u32) -> Result<Self> {
        let rows = Matrix::new(corners, 4 * columns)?;
        ensure_usable(rows, columns)?;
        let shapes = |row: usize| rows.row(row).as_chunks().0.iter().map(|&corners| Trapezoid(corners));
        let points = draw_rows((rows.rows(), columns, count), |row, points| {
            let mut random = stream(seed, row_key(rows.row(row)));
            points.iter_mut().zip(shapes(row).cycle()).for_each(|(x, shape)| *x = shape.quantile(uniform(&mut random)));
            Ok(())
        })?;
        let log_areas = (0..rows.rows()).map(|row| shapes(row).map(|shape| shape.area().ln()).sum()).collect();
        Ok(Self { log_areas, ..Self::samples(points, columns, count)? })
    }

    /// Replaces Gaussian memberships with draws from them.
    pub fn into_draws(self, count: usize, seed: u32) -> Result<Self> {
        let Memberships::Gaussian(spreads) = &self.memberships else { return Ok(self) };
        let columns = self.columns;
        let points = draw_rows((self.rows(), columns, count), |row, points| {
            let factor = spreads.factor(row, columns)?;
            let mut random: Random = stream(seed, row_key(self.centre(row)));
            for point in points.chunks_exact_mut(columns) {
                point.copy_from_slice(self.centre(row));
                factor.as_slice().chunks_exact(columns).for_each(|axis| add_scaled(point, normal(&mut random), axis));
            }
            Ok(())
        })?;
        Ok(Self { memberships: Memberships::Drawn { points, count }, ..self })
    }

    pub fn rows(&self) -> usize {
        self.log_areas.len()
    }

    pub(crate) fn centre(&self, row: usize) -> &[f64] {
        &self.centres[row * self.columns..][..self.columns]
    }

    pub(crate) fn ensure_columns(&self, columns: usize) -> Result<()> {
        ensure_length("A row of x", self.columns, columns)
    }

    /// The mean over rows of the memberships' covariances.
    pub fn mean_imprecision(&self) -> DMatrix<f64> {
        let mut total = DMatrix::zeros(self.columns, self.columns);
        match &self.memberships {
            Memberships::Gaussian(spreads) => (0..self.rows()).for_each(|row| spreads.add_to(row, &mut total)),
            Memberships::Drawn { points, count } => {
                let mut offset = vec![0.0; self.columns];
                for (index, point) in points.chunks_exact(self.columns).enumerate() {
                    subtract(&mut offset, point, self.centre(index / count));
                    add_outer(&mut total, 1.0 / *count as f64, &offset);
                }
                total.fill_upper_triangle_with_lower_triangle();
            }
        }
        total / self.rows() as f64
    }
}

#[inline]
pub(crate) fn subtract(difference: &mut [f64], first: &[f64], second: &[f64]) {
    difference.iter_mut().zip(first.iter().zip(second)).for_each(|(entry, (a, b))| *entry = a - b);
}

/// Adds `weight * vector * vector'` to the lower triangle.
#[inline]
pub(crate) fn add_outer(matrix: &mut DMatrix<f64>, weight: f64, vector: &[f64]) {
    for (j, column) in matrix.as_mut_slice().chunks_exact_mut(vector.len()).enumerate() {
        let factor = weight * vector[j];
        column[j..].iter_mut().zip(&vector[j..]).for_each(|(entry, value)| *entry += factor * value);
    }
}
