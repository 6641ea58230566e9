//! Training rows as a centred matrix, and the factorisations that the solvers share.

use leeway_numerics::{Error, Features, Result, dense::DenseEncoder, ensure, simd::dot};
use nalgebra::{Cholesky, DMatrix, DVector, Dyn};

/// The largest side of a square matrix that is factorised.
const MAX_SIDE: usize = 3000;

/// Encoded training rows of positive weight.
#[derive(Clone)]
pub struct Sample {
    pub encoder: DenseEncoder,
    pub x: DMatrix<f64>,
    pub y: DVector<f64>,
    pub weights: DVector<f64>,
    /// Indicators of categories are never rescaled, since that would favour rare ones.
    pub is_indicator: Vec<bool>,
}

impl Sample {
    pub fn new(x: Features, y: &[f64], weights: Option<&[f64]>) -> Result<Self> {
        Self::encoded(x, y, weights, false)
    }

    pub fn encoded(x: Features, y: &[f64], weights: Option<&[f64]>, standardize: bool) -> Result<Self> {
        x.ensure_one_per_row("y", y)?;
        weights.map_or(Ok(()), |weights| x.ensure_one_per_row("weight", weights))?;
        let weight = |row: usize| weights.map_or(1.0, |weights| weights[row]);
        let kept: Vec<usize> = (0..y.len()).filter(|&row| weight(row) > 0.0).collect();
        ensure!(!kept.is_empty(), "There are no rows to learn from.");
        let is_huge = |row: &usize| x.matrix.row(*row).iter().chain([&y[*row], &weight(*row)]).any(|v| v.abs() > 1e100);
        let huge = kept.iter().copied().find(is_huge);
        ensure!(huge.is_none(), "Row {} has a value beyond 1e100, too large to fit. Rescale it.", huge.unwrap_or(0));
        let data: Vec<f64> = kept.iter().flat_map(|&row| x.matrix.row(row)).copied().collect();
        let features = Features::new(&data, x.categories)?;
        let encoder = DenseEncoder::fit(features, standardize);
        Ok(Self {
            x: DMatrix::from_row_slice(kept.len(), encoder.width(), &encoder.encode(features.matrix)?),
            y: kept.iter().map(|&row| y[row]).collect::<Vec<_>>().into(),
            weights: kept.iter().map(|&row| weight(row)).collect::<Vec<_>>().into(),
            is_indicator: encoder.sources().iter().map(|&source| x.categories[source] > 0).collect(),
            encoder,
        })
    }

    pub fn select(&self, rows: &[usize]) -> Self {
        Self {
            encoder: self.encoder.clone(),
            x: self.x.select_rows(rows),
            y: self.y.select_rows(rows),
            weights: self.weights.select_rows(rows),
            is_indicator: self.is_indicator.clone(),
        }
    }
}

/// The weighted mean and standard deviation. Values that are constant up to rounding have deviation 0.
pub fn moments(values: &[f64], weights: &[f64]) -> (f64, f64) {
    let total: f64 = weights.iter().sum();
    let pairs = || values.iter().zip(weights);
    let mean = values[0] + pairs().map(|(value, weight)| weight * (value - values[0])).sum::<f64>() / total;
    let deviation = (pairs().map(|(value, weight)| weight * (value - mean).powi(2)).sum::<f64>() / total).sqrt();
    (mean, if deviation > 4.0 * f64::EPSILON * mean.abs() { deviation } else { 0.0 })
}

/// `(x - centre) / scale`, and likewise for the target.
pub struct Design {
    pub x: DMatrix<f64>,
    pub y: DVector<f64>,
    pub weights: DVector<f64>,
    pub total: f64,
    pub centre: DVector<f64>,
    pub scale: DVector<f64>,
    pub target_centre: f64,
    pub target_scale: f64,
}

impl Design {
    pub fn new(sample: &Sample, intercept: bool, standardize: bool) -> Self {
        let weights = sample.weights.clone();
        let normalise = |values: &mut [f64], rescale: bool| {
            let (mean, deviation) = moments(values, weights.as_slice());
            let centre = if intercept { mean } else { 0.0 };
            let scale = if rescale && deviation > 0.0 { deviation } else { 1.0 };
            let is_void = intercept && deviation == 0.0;
            values.iter_mut().for_each(|value| *value = if is_void { 0.0 } else { (*value - centre) / scale });
            (centre, scale)
        };
        let (mut x, mut y) = (sample.x.clone(), sample.y.clone());
        let columns = x.as_mut_slice().chunks_exact_mut(y.len()).zip(&sample.is_indicator);
        let (centre, scale): (Vec<f64>, Vec<f64>) =
            columns.map(|(column, &is_indicator)| normalise(column, standardize && !is_indicator)).unzip();
        let (target_centre, target_scale) = normalise(y.as_mut_slice(), standardize);
        let (centre, scale) = (centre.into(), scale.into());
        Self { x, y, total: weights.sum(), weights, centre, scale, target_centre, target_scale }
    }

    /// Coefficients of this design in the data's own units.
    pub fn unscale(&self, coefficients: &DVector<f64>) -> DVector<f64> {
        coefficients.component_div(&self.scale) * self.target_scale
    }

    /// An unweighted problem `(x, y)` with the same squared error for all coefficients, and at most one more
    /// row than columns: the triangle of a QR factorisation.
    pub fn compress(&self) -> Result<(DMatrix<f64>, DVector<f64>)> {
        let (rows, columns) = self.x.shape();
        ensure_factorisable(rows.min(columns))?;
        let mut joined = self.x.clone().insert_column(columns, 0.0);
        joined.set_column(columns, &self.y);
        scale_rows(&mut joined, &self.weights.map(f64::sqrt));
        if rows > columns + 1 {
            joined = joined.qr().unpack_r();
        }
        Ok((joined.columns(0, columns).into_owned(), joined.column(columns).into_owned()))
    }
}

pub fn scale_rows(matrix: &mut DMatrix<f64>, factors: &DVector<f64>) {
    matrix.column_iter_mut().for_each(|mut column| column.component_mul_assign(factors));
}

pub fn ensure_factorisable(side: usize) -> Result<()> {
    if side > MAX_SIDE {
        let advice = "Use fewer columns, or a tree learner.";
        return Err(Error::TooLarge(format!("This model has {side} coefficients; the most is {MAX_SIDE}. {advice}")));
    }
    Ok(())
}

/// Factorises a matrix that is positive definite but for rounding, enlarging its diagonal only if it must.
pub fn cholesky(matrix: &DMatrix<f64>) -> Result<Cholesky<f64, Dyn>> {
    let attempt = |jitter: f64| {
        let mut copy = matrix.clone();
        copy.set_diagonal(&(matrix.diagonal() * (1.0 + jitter)));
        copy.cholesky()
    };
    let failure = || Error::Numerical("The equations are singular. Standardize the data or penalize more.".into());
    [0.0, 1e-12, 1e-9, 1e-6].into_iter().find_map(attempt).ok_or_else(failure)
}

/// The singular directions of a design that rise above rounding error.
pub struct Spectrum {
    pub values: DVector<f64>,
    /// One direction in each column.
    pub directions: DMatrix<f64>,
    /// The target's coordinate along each left singular vector.
    pub target: DVector<f64>,
}

impl Spectrum {
    pub fn new(design: &Design) -> Result<Self> {
        let (x, mut target) = design.compress()?;
        let mut vectors = x.transpose();
        orthogonalise(&mut vectors, &mut target);
        let values = DVector::from_vec(vectors.column_iter().map(|vector| vector.norm()).collect());
        let floor = 1e-11 * values.max();
        let kept: Vec<usize> = (0..values.len()).filter(|&at| values[at] > floor).collect();
        let mut directions = vectors.select_columns(&kept);
        directions.column_iter_mut().zip(&kept).for_each(|(mut direction, &at)| direction /= values[at]);
        Ok(Self { values: values.select_rows(&kept), directions, target: target.select_rows(&kept) })
    }

    /// Minimises the sum of squared errors plus `penalty` times the squared norm of the coefficients.
    pub fn ridge(&self, penalty: f64) -> DVector<f64> {
        &self.directions * self.values.zip_map(&self.target, |value, target| target * value / (value * value + penalty))
    }
}

/// Rotates pairs of columns until all are orthogonal, and the entries of `target` with them: the one-sided
/// Jacobi method. nalgebra's own singular value decomposition is wrong for some matrices of deficient rank.
fn orthogonalise(vectors: &mut DMatrix<f64>, target: &mut DVector<f64>) {
    let (length, count) = vectors.shape();
    let negligible = 1e-28 * vectors.norm_squared();
    for _ in 0..60 {
        let mut norms: Vec<f64> = vectors.column_iter().map(|vector| vector.norm_squared()).collect();
        let mut is_settled = true;
        for i in 0..count {
            // Taking the longest remaining column first saves sweeps.
            let longest = (i..count).max_by(|&a, &b| norms[a].total_cmp(&norms[b])).unwrap_or(i);
            vectors.swap_columns(i, longest);
            target.swap_rows(i, longest);
            norms.swap(i, longest);
            let (first, later) = vectors.as_mut_slice()[i * length..].split_at_mut(length);
            for (j, second) in (i + 1..).zip(later.chunks_exact_mut(length)) {
                let product = dot(first, second);
                if norms[i].min(norms[j]) <= negligible || product.abs() <= 1e-14 * norms[i].sqrt() * norms[j].sqrt() {
                    continue;
                }
                let ratio = (norms[j] - norms[i]) / (2.0 * product);
                let tangent = ratio.signum() / (ratio.abs() + (1.0 + ratio * ratio).sqrt());
                let cosine = 1.0 / (1.0 + tangent * tangent).sqrt();
                let sine = cosine * tangent;
                let rotate = |a: f64, b: f64| (cosine * a - sine * b, sine * a + cosine * b);
                first.iter_mut().zip(second).for_each(|(a, b)| (*a, *b) = rotate(*a, *b));
                (target[i], target[j]) = rotate(target[i], target[j]);
                (norms[i], norms[j]) = (norms[i] - tangent * product, norms[j] + tangent * product);
                is_settled = false;
            }
        }
        if is_settled {
            break;
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use leeway_numerics::random::{index_below, stream};

    #[test]
    fn residuals_are_orthogonal_to_tied_and_repeated_columns() {
        for case in 0..5000 {
            let random = &mut stream(0, case);
            let (rows, distinct) = (2 + index_below(random, 14), 1 + index_below(random, 12));
            let columns = distinct + index_below(random, 3);
            let mut x: Vec<f64> =
                (0..rows * columns).map(|_| index_below(random, 2 + case as usize % 3) as f64).collect();
            x.chunks_mut(columns).for_each(|row| (distinct..columns).for_each(|j| row[j] = 1.0 - row[0]));
            let y: Vec<f64> = (0..rows).map(|_| index_below(random, 3) as f64).collect();
            let sample = Sample::new(Features::new(&x, &vec![0; columns]).unwrap(), &y, None).unwrap();
            let design = Design::new(&sample, true, true);
            let residuals = &design.y - &design.x * Spectrum::new(&design).unwrap().ridge(0.0);
            assert!(design.x.tr_mul(&residuals).amax() < 1e-9, "case {case}");
        }
    }
}
