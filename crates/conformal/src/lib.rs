//! Conformal ranks, scores and calibrators.

pub mod calibrator;
pub mod cross;
pub mod intervals;
mod long_sort;
pub mod rank;
pub mod sets;
