//! Conformal ranks, scores and calibrators.

pub mod calibrator;
pub mod cross;
pub mod intervals;
pub mod rank;
pub mod sets;
