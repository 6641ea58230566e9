//! Nested regions for one output, and the ranks and searches that judge their coverage.

pub mod curve;
pub mod histogram;
pub mod labels;
pub mod slab;
pub mod tolerance;
