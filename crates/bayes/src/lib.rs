//! Models that tell noise from lack of data.

pub mod acquisition;
pub mod bart;
pub mod gaussian_process;
