//! Exports for predictive distributions, Venn-Abers, risk control, multiple testing and partial labels.

mod bootstrap;
mod partial;
mod predictive;
mod risk;
mod venn_abers;
