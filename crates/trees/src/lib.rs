//! Tree learners. All of them split columns that have been cut into at most 255 bins, and share one tree type.

pub mod bins;
pub mod boosting;
pub mod forest;
mod sample;
mod tree;
