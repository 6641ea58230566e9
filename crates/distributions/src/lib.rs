//! Predictive distributions. A [`Family`] holds the parameters of a batch and lends out each row's [`Law`].

mod batch;
mod empirical;
mod gamma;
mod gaussian;
mod grid;
mod histogram;
mod law;
mod mixture;
mod quantiles;
mod student;
mod weights;

pub use batch::Batch;
pub use empirical::Empiricals;
pub use gamma::GammaMixtures;
pub use gaussian::{Gaussians, cholesky_factors};
pub use grid::Grids;
pub use histogram::Histograms;
pub use law::{Density, Family, Law, Scalar};
pub use mixture::Mixtures;
pub use quantiles::QuantileCurves;
pub use student::Students;
pub use weights::Weights;
