//! Numerical building blocks shared by every leeway crate.

pub mod codec;
pub mod dense;
mod error;
mod matrix;
pub mod order;
mod progress;
pub mod random;
pub mod scalar;
pub mod simd;
pub mod special;

pub use error::{Error, Result, ensure_length};
pub use matrix::{Features, Matrix};
pub use progress::Progress;
