//! Intervals from ensembles, from latent draws, and under missing targets.

pub mod balance;
pub mod clear;
pub mod latent;
pub mod members;
pub mod stretch;
