//! Fitted models as bytes, which JavaScript owns and saves.
//!
//! The encoding (postcard) is positional, so the order of a model's fields and variants is part of
//! the saved format. A leading layout number lets a later layout keep reading an earlier one.

use crate::{Error, Result};
use serde::{Serialize, de::DeserializeOwned};

const LAYOUT: u8 = 1;

pub fn encode<T: Serialize>(model: &T) -> Result<Vec<u8>> {
    postcard::to_extend(model, vec![LAYOUT]).map_err(|_| Error::CorruptModel)
}

pub fn decode<T: DeserializeOwned>(bytes: &[u8]) -> Result<T> {
    match bytes.split_first() {
        Some((&LAYOUT, body)) => postcard::from_bytes(body).map_err(|_| Error::CorruptModel),
        _ => Err(Error::CorruptModel),
    }
}
