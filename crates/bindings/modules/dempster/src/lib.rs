//! Exports for Dempster-Shafer inference. Absent optional arrays arrive empty.

mod geometry;
mod inference;
mod mass;
