//! Exports for intervals from ensembles, from latent draws, and under missing targets.

mod ensembles;
mod latent;
mod missing;
