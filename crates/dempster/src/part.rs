//! One worker's share of independent chains.

use serde::Deserialize;
use std::ops::Range;

#[derive(Clone, Copy, Deserialize)]
pub struct Part {
    pub index: u32,
    pub count: u32,
}

impl Part {
    /// This part's run of `items`. The parts in order hold every item once.
    pub fn of(self, items: usize) -> Range<usize> {
        let edge = |index: u32| (items as u64 * u64::from(index) / u64::from(self.count.max(1))) as usize;
        edge(self.index)..edge(self.index + 1)
    }
}
