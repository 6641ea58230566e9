//! Exact nearest neighbours, the models built on them, and k-means.

mod blocked;
mod index;
pub mod k_means;
mod kd_tree;
pub mod model;
mod shortlist;

pub use index::{Algorithm, Index, Neighbors};
