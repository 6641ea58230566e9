//! Exports for conditional densities and their diagnostics. Absent optional arrays arrive empty.

mod calibration;
mod diagnostics;
mod estimators;
