//! Sets of probability distributions, and classifiers that reason with them.

pub mod set;
