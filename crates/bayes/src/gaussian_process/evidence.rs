//! Conditioning on data: exactly (Rasmussen and Williams, "Gaussian Processes for Machine Learning", algorithm 2.1),
//! or through inducing points (Titsias, "Variational learning of inducing variables in sparse Gaussian processes").

use super::kernel::Kernel;
use leeway_linear::design::{cholesky, scale_rows};
use leeway_numerics::{Result, special::LN_SQRT_TAU};
use nalgebra::{DMatrix, DVector};

/// Rows handled at once by the sparse form, which bounds its memory.
const BLOCK: usize = 1024;

/// Encoded rows and standardised targets. A row's noise variance is divided by its weight.
pub struct Data {
    pub x: Vec<f64>,
    pub y: Vec<f64>,
    pub weights: Vec<f64>,
}

pub struct Evidence {
    /// The log marginal likelihood, or in the sparse form a lower bound on it.
    pub value: f64,
    /// The lower Cholesky factor of the anchors' covariance, which in the exact form includes the noise.
    pub factor: DMatrix<f64>,
    /// In the sparse form, the factor of the whitened inducing values' posterior precision.
    pub precision_factor: Option<DMatrix<f64>>,
    /// The posterior mean is these times the covariances with the anchors, solved by `factor`.
    pub whitened: DVector<f64>,
    /// The targets' squared length under the inverse of their covariance.
    misfit: f64,
}

pub fn solve_lower(factor: &DMatrix<f64>, mut right: DMatrix<f64>) -> DMatrix<f64> {
    let size = factor.nrows().max(1);
    // Four columns of the factor stay in the cache for all right sides, each of which is rewritten once for the four.
    for (block, first) in factor.as_slice().chunks(4 * size).zip((0..).step_by(4)) {
        let (end, column) = (first + block.len() / size, |k: usize| &block[k * size..][..size]);
        for values in right.as_mut_slice().chunks_exact_mut(size) {
            for i in first..end {
                values[i] /= column(i - first)[i];
                (i + 1..end).for_each(|j| values[j] -= values[i] * column(i - first)[j]);
            }
            let (solved, rest) = values[first..].split_at_mut(end - first);
            if let [p, q, r, s] = *solved
                && *solved != [0.0; 4]
            {
                let [a, b, c, d] = [0, 1, 2, 3].map(|k| &column(k)[end..]);
                for ((((value, a), b), c), d) in rest.iter_mut().zip(a).zip(b).zip(c).zip(d) {
                    *value = *value - p * a - q * b - r * c - s * d;
                }
            }
        }
    }
    right
}

fn invert_lower(factor: &DMatrix<f64>) -> DMatrix<f64> {
    solve_lower(factor, DMatrix::identity(factor.nrows(), factor.nrows()))
}

impl Evidence {
    pub fn new(kernel: &Kernel, data: &Data, inducing: Option<&[f64]>) -> Result<Self> {
        inducing.map_or_else(|| Self::exact(kernel, data), |inducing| Self::sparse(kernel, data, inducing))
    }

    fn exact(kernel: &Kernel, data: &Data) -> Result<Self> {
        let mut covariance = kernel.own_covariance(&kernel.rescale(&data.x));
        data.weights.iter().enumerate().for_each(|(at, weight)| covariance[(at, at)] += kernel.noise.powi(2) / weight);
        let factor = cholesky(&covariance)?.unpack();
        let whitened = factor.solve_lower_triangular_unchecked(&DVector::from_column_slice(&data.y));
        let misfit = whitened.norm_squared();
        let value = -0.5 * misfit - factor.diagonal().map(f64::ln).sum() - data.y.len() as f64 * LN_SQRT_TAU;
        Ok(Self { value, factor, precision_factor: None, whitened, misfit })
    }

    fn sparse(kernel: &Kernel, data: &Data, inducing: &[f64]) -> Result<Self> {
        let anchors = kernel.rescale(inducing);
        let (columns, size) = anchors.shape();
        let factor = cholesky(&kernel.own_covariance(&anchors))?.unpack();
        let (mut precision, mut pull) = (DMatrix::identity(size, size), DVector::zeros(size));
        let (mut value, mut misfit) = (0.0, 0.0);
        for ((x, y), weights) in
            data.x.chunks(BLOCK * columns).zip(data.y.chunks(BLOCK)).zip(data.weights.chunks(BLOCK))
        {
            let (y, precisions) =
                (DVector::from_column_slice(y), DVector::from_column_slice(weights) / kernel.noise.powi(2));
            let features = solve_lower(&factor, kernel.covariance(&anchors, &kernel.rescale(x)));
            let mut weighted = features.transpose();
            scale_rows(&mut weighted, &precisions);
            precision += &features * &weighted;
            pull += weighted.tr_mul(&y);
            misfit += y.component_mul(&y).dot(&precisions);
            value +=
                precisions.map(|precision| 0.5 * (precision.ln() - precision * kernel.variance()) - LN_SQRT_TAU).sum();
        }
        let decomposed = cholesky(&precision)?;
        let whitened = decomposed.solve(&pull);
        let precision_factor = decomposed.unpack();
        misfit -= pull.dot(&whitened);
        value += 0.5 * (precision.trace() - size as f64 - misfit) - precision_factor.diagonal().map(f64::ln).sum();
        Ok(Self { value, factor, precision_factor: Some(precision_factor), whitened, misfit })
    }

    /// The derivatives of `value` with respect to the logarithms of the amplitude, the lengths and the noise.
    pub fn gradient(&self, kernel: &Kernel, data: &Data, inducing: Option<&[f64]>) -> DVector<f64> {
        let points = kernel.rescale(&data.x);
        let inverse = invert_lower(&self.factor).transpose();
        let coefficients = &inverse * &self.whitened;
        let gradient = match (inducing, &self.precision_factor) {
            (Some(inducing), Some(precision_factor)) => {
                let (anchors, size) = (kernel.rescale(inducing), inverse.nrows());
                let identity = DMatrix::identity(size, size);
                let root = invert_lower(precision_factor);
                let explained = &inverse * (&identity - root.transpose() * &root);
                let cross = kernel.covariance(&anchors, &points);
                let errors = DVector::from_column_slice(&data.y) - cross.tr_mul(&coefficients);
                let mut effect = &explained * solve_lower(&self.factor, cross.clone());
                effect.ger(1.0, &coefficients, &errors, 1.0);
                let precisions = DVector::from_column_slice(&data.weights) / kernel.noise.powi(2);
                effect.column_iter_mut().zip(&precisions).for_each(|(mut column, precision)| column *= *precision);

                let mut own =
                    explained * (precision_factor * precision_factor.transpose() - identity) * inverse.transpose();
                own.ger(-0.5, &coefficients, &coefficients, -0.5);
                let mut gradient = kernel.gradient(&effect.component_mul(&cross), &anchors, &points)
                    + kernel.gradient(&own.component_mul(&kernel.own_covariance(&anchors)), &anchors, &anchors);
                gradient[0] -= kernel.variance() * precisions.sum();
                gradient
            }
            _ => {
                let mut effect = &inverse * inverse.transpose();
                effect.ger(0.5, &coefficients, &coefficients, -0.5);
                kernel.gradient(&effect.component_mul(&kernel.own_covariance(&points)), &points, &points)
            }
        };
        // Scaling amplitude and noise together only rescales the targets, which gives the last derivative.
        gradient.push(self.misfit - data.y.len() as f64 - gradient[0])
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::gaussian_process::kernel::Shape;
    use leeway_numerics::random::{normal, stream};

    #[test]
    fn gradients_match_finite_differences() {
        let random = &mut stream(1, 0);
        let mut draw = |count: usize| (0..count).map(|_| normal(random)).collect::<Vec<_>>();
        let data = Data { x: draw(60), y: draw(30), weights: draw(30).into_iter().map(f64::exp).collect() };
        let anchors = draw(12);
        for (shape, inducing) in
            [Shape::Rbf, Shape::Matern].into_iter().flat_map(|s| [(s, None), (s, Some(&anchors[..]))])
        {
            let kernel = |at: usize, step: f64| {
                let mut values = [1.3, 0.7, 1.9, 0.6];
                values[at] *= step.exp();
                Kernel { shape, amplitude: values[0], lengths: values[1..3].to_vec(), noise: values[3] }
            };
            let evidence = |at, step| Evidence::new(&kernel(at, step), &data, inducing).unwrap();
            for (at, slope) in evidence(0, 0.0).gradient(&kernel(0, 0.0), &data, inducing).iter().enumerate() {
                let difference = (evidence(at, 1e-5).value - evidence(at, -1e-5).value) / 2e-5;
                assert!((slope - difference).abs() < 1e-5, "parameter {at}: {slope} against {difference}");
            }
        }
    }

    #[test]
    fn blocked_substitution_equals_the_plain_one() {
        for size in 1..14 {
            let entry = |i: usize, j: usize| ((i * i + 3 * j) as f64).sin() + if i == j { 3.0 } else { 0.0 };
            let factor = DMatrix::from_fn(size, size, entry).lower_triangle();
            for right in [DMatrix::from_fn(size, 3, entry), DMatrix::identity(size, size)] {
                assert_eq!(factor.solve_lower_triangular_unchecked(&right), solve_lower(&factor, right));
            }
        }
    }
}
