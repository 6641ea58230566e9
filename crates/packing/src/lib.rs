//! Compression of the WebAssembly modules that a browser bundle embeds.
//!
//! A packed module is a stream of symbols, each a byte or a copy of earlier bytes, arithmetically coded with
//! probabilities that follow the instructions. A module can be packed after a base. It may then copy the base's bytes,
//! and starts from what the base has taught the model, so code that modules have in common is paid for once.
//!
//! The format is not kept between releases: the unpacker travels with what it unpacks.

mod coder;
mod copies;
mod instructions;
mod mixer;
mod model;
mod pack;
mod tree;

pub use model::Model;
pub use pack::{Module, pack};
