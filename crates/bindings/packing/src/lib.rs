//! The unpacker, which a bundle carries as it is, and the packer, which the build runs.
//!
//! Neither has glue or imports. The caller writes its input where `resize` says, calls `unpack` or `pack`, which
//! returns the length of the output, and reads that at `address`. All state is in memory, so a copy of an unpacker's
//! memory can go on from the same base.

// Only for `no_mangle`.
#![allow(unsafe_code)]

use leeway_packing::Model;
use std::cell::RefCell;

thread_local! {
    static BUFFER: RefCell<Vec<u8>> = const { RefCell::new(Vec::new()) };
    static MODEL: RefCell<Option<Model>> = const { RefCell::new(None) };
}

#[unsafe(no_mangle)]
pub extern "C" fn resize(length: usize) -> *const u8 {
    BUFFER.set(vec![0; length]);
    address()
}

#[unsafe(no_mangle)]
pub extern "C" fn address() -> *const u8 {
    BUFFER.with_borrow(|buffer| buffer.as_ptr())
}

fn transform(work: impl FnOnce(&[u8]) -> Vec<u8>) -> usize {
    BUFFER.with_borrow_mut(|buffer| {
        *buffer = work(buffer);
        buffer.len()
    })
}

#[unsafe(no_mangle)]
pub extern "C" fn unpack() -> usize {
    MODEL.with_borrow_mut(|model| transform(|stream| model.get_or_insert_default().unpack(stream).to_vec()))
}

/// Takes each module as its base's index (-1 for none), its length and its bytes, and gives each stream as its length
/// and its bytes. Numbers are 32 bits, little-endian.
#[cfg(feature = "packer")]
#[unsafe(no_mangle)]
pub extern "C" fn pack() -> usize {
    transform(|mut input| {
        let mut modules = Vec::new();
        while let ([base, length, ..], _) = input.as_chunks() {
            let (bytes, rest) = input[8..].split_at(u32::from_le_bytes(*length) as usize);
            modules.push(leeway_packing::Module { bytes, base: i32::from_le_bytes(*base).try_into().ok() });
            input = rest;
        }
        let streams = leeway_packing::pack(&modules);
        streams.iter().flat_map(|stream| [&(stream.len() as u32).to_le_bytes(), &stream[..]].concat()).collect()
    })
}
