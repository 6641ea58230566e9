//! A mixture's parameters, their prior, and the maximisation step.

use crate::data::add_outer;
use leeway_linear::design::cholesky;
use leeway_numerics::{Error, Matrix, Result, ensure, ensure_length};
use nalgebra::{DMatrix, DVector};
use serde::Deserialize;

#[derive(Clone)]
pub struct Component {
    pub weight: f64,
    pub mean: DVector<f64>,
    pub covariance: DMatrix<f64>,
}

/// Components from their weights, and their means and covariances one after another.
pub fn components(weights: &[f64], means: &[f64], covariances: &[f64]) -> Result<Vec<Component>> {
    let columns = Matrix::new(means, weights.len())?.rows();
    ensure_length("covariances", covariances.len(), means.len() * columns)?;
    let component = |k: usize| Component {
        weight: weights[k],
        mean: DVector::from_column_slice(&means[k * columns..][..columns]),
        covariance: DMatrix::from_column_slice(
            columns,
            columns,
            &covariances[k * columns * columns..][..columns * columns],
        ),
    };
    Ok((0..weights.len()).map(component).collect())
}

#[derive(Clone, Copy, PartialEq, Eq, Deserialize)]
#[serde(rename_all = "kebab-case")]
pub enum Shape {
    Full,
    Diagonal,
    Spherical,
    Shared,
}

/// A normal-inverse-Wishart prior on one component.
#[derive(Deserialize)]
pub struct Prior {
    pub mean: Vec<f64>,
    pub strength: f64,
    pub degrees: f64,
    pub scale: Vec<f64>,
}

impl Prior {
    pub(crate) fn check(&self, index: usize, columns: usize) -> Result<()> {
        ensure_length(&format!("prior[{index}].mean"), self.mean.len(), columns)?;
        ensure_length(&format!("prior[{index}].scale"), self.scale.len(), columns * columns)?;
        let scale = self.scale();
        let is_symmetric = (&scale - scale.transpose()).amax() <= 1e-9 * scale.amax();
        ensure!(
            is_symmetric && cholesky(&scale).is_ok(),
            "prior[{index}].scale is not symmetric and positive definite."
        );
        Ok(())
    }

    fn scale(&self) -> DMatrix<f64> {
        DMatrix::from_column_slice(self.mean.len(), self.mean.len(), &self.scale)
    }

    /// How many rows the prior is worth to the covariance.
    fn rows(&self) -> f64 {
        self.degrees + self.mean.len() as f64 + 2.0
    }

    /// The log density less that at the mode, so that a strong prior adds no huge constant to the objective.
    pub(crate) fn log_density(&self, component: &Component) -> Result<f64> {
        let (factor, mode) = (cholesky(&component.covariance)?, self.scale() / self.rows());
        let offset = &component.mean - DVector::from_column_slice(&self.mean);
        let volume = factor.ln_determinant() - cholesky(&mode)?.ln_determinant();
        let divergence = volume + factor.solve(&mode).trace() - self.mean.len() as f64;
        Ok(-0.5 * (self.rows() * divergence + self.strength * offset.dot(&factor.solve(&offset))))
    }
}

/// A component's expected count of rows, and their first and second moments about its current mean.
pub(crate) struct Moments {
    pub mass: f64,
    pub first: DVector<f64>,
    pub second: DMatrix<f64>,
}

impl Moments {
    pub fn new(columns: usize) -> Self {
        Self { mass: 0.0, first: DVector::zeros(columns), second: DMatrix::zeros(columns, columns) }
    }

    /// Keeps only the lower triangle of the second moment up to date.
    #[inline]
    pub fn add(&mut self, weight: f64, offset: &[f64]) {
        self.mass += weight;
        self.first.as_mut_slice().iter_mut().zip(offset).for_each(|(sum, value)| *sum += weight * value);
        add_outer(&mut self.second, weight, offset);
    }
}

pub(crate) struct Constraints<'a> {
    pub shape: Shape,
    /// One for each component, or none.
    pub priors: &'a [Prior],
    /// Added to the diagonal of each covariance.
    pub floor: DVector<f64>,
}

impl Constraints<'_> {
    /// A component without rows or a prior keeps its place, with weight 0.
    pub fn maximise(&self, components: &mut [Component], moments: Vec<Moments>) {
        let total: f64 = moments.iter().map(|moments| moments.mass).sum();
        let mut counts = vec![0.0; components.len()];
        for (k, (component, mut moments)) in components.iter_mut().zip(moments).enumerate() {
            (component.weight, counts[k]) = (moments.mass / total, moments.mass);
            if let Some(prior) = self.priors.get(k) {
                moments.add(prior.strength, (DVector::from_column_slice(&prior.mean) - &component.mean).as_slice());
                moments.second += prior.scale();
                counts[k] += prior.rows();
            }
            if moments.mass > 0.0 {
                let shift = moments.first / moments.mass;
                add_outer(&mut moments.second, -moments.mass, shift.as_slice());
                component.mean += shift;
            }
            if counts[k] > 0.0 {
                moments.second.fill_upper_triangle_with_lower_triangle();
                component.covariance = moments.second / counts[k] + DMatrix::from_diagonal(&self.floor);
            }
        }
        self.impose_shape(components, &counts);
    }

    pub fn impose_shape(&self, components: &mut [Component], counts: &[f64]) {
        let (columns, total) = (self.floor.len(), counts.iter().sum::<f64>());
        let parts = components.iter().zip(counts);
        let pooled =
            parts.fold(DMatrix::zeros(columns, columns), |sum, (part, count)| sum + &part.covariance * (count / total));
        for Component { covariance, .. } in components {
            match self.shape {
                Shape::Full => {}
                Shape::Diagonal => *covariance = DMatrix::from_diagonal(&covariance.diagonal()),
                Shape::Spherical => *covariance = DMatrix::identity(columns, columns) * covariance.diagonal().mean(),
                Shape::Shared => covariance.copy_from(&pooled),
            }
        }
    }
}

pub(crate) fn collapsed() -> Error {
    Error::Numerical("A component's covariance became singular. Raise covarianceFloor, or give a prior.".into())
}
