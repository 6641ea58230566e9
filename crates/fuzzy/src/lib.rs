//! Gaussian mixtures from fuzzy features and uncertain labels, after Quost and Denœux, "Clustering and
//! classification of fuzzy data using the fuzzy EM algorithm".

pub mod data;
pub mod em;
pub mod expectation;
pub mod mixture;
mod starts;
pub mod trapezoid;
