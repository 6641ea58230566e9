//! Exports for tree learners. Absent optional arrays arrive empty.

mod boosting;
mod design;
mod forest;
