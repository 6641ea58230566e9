//! Conformal methods whose answer is a distribution, a probability or a decision, and partial labels.

pub mod bootstrap;
pub mod partial;
pub mod predictive;
pub mod risk;
pub mod testing;
pub mod venn_abers;
