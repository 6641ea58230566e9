//! Exports for credal sets and classifiers. Absent optional arrays arrive empty.

mod model;
mod set;
