//! Learning from beliefs about labels (Rolf et al., "Resolving label uncertainty with implicit posterior models").

pub mod loss;
pub mod masks;
pub mod spatial;
pub mod training;
