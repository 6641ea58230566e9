//! Scores and geometry of prediction regions for several outputs.

pub mod balls;
mod clouds;
pub mod conditional;
pub mod covariance;
mod discs;
pub mod envelope;
pub mod joint;
pub mod latent;
mod metric;
mod nearest;
pub mod radii;
pub mod sphere;
pub mod volume;

pub use clouds::Clouds;
pub use metric::Metric;
