//! Exports for credal sets and classifiers. Absent optional arrays arrive empty.

mod batch;
mod model;
mod set;
