//! Predictive distributions. A [`Family`] holds the parameters of a batch and lends out each row's [`Law`].

mod batch;
mod empirical;
mod gaussian;
mod grid;
mod law;
mod mixture;
mod quantiles;
mod student;
mod weights;

pub use batch::Batch;
pub use empirical::Empiricals;
pub use gaussian::{Gaussians, cholesky_factors};
pub use grid::Grids;
pub use law::{Density, Family, Law};
pub use mixture::Mixtures;
pub use quantiles::QuantileCurves;
pub use student::Students;
pub use weights::Weights;
