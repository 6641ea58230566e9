//! Optimal transport to a reference law: by a convex network for each input, and by assignment for a sample.

pub mod assignment;
pub mod cells;
mod conjugate;
pub mod distance;
mod entropic;
mod map;
mod network;
mod objective;
mod potential;
mod reference;
mod symmetric;

pub use map::Map;
pub use objective::Settings;
pub use reference::chi_quantile;

#[cfg(test)]
mod tests;
