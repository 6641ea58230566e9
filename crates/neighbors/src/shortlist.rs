//! The nearest points seen so far for one query.

use std::collections::BinaryHeap;

/// Keeps the smallest pairs of squared distance and index, so that ties go to the earlier point.
pub struct Shortlist {
    /// The bits of non-negative floats sort as the floats do.
    heap: BinaryHeap<(u64, u32)>,
    capacity: usize,
    /// The pair that a candidate must beat.
    worst: (f64, u32),
}

const OPEN: (f64, u32) = (f64::INFINITY, u32::MAX);

impl Shortlist {
    pub fn new(capacity: usize) -> Self {
        Self { heap: BinaryHeap::with_capacity(capacity), capacity, worst: OPEN }
    }

    /// No point with a larger squared distance can enter.
    #[inline]
    pub fn bound(&self) -> f64 {
        self.worst.0
    }

    #[inline]
    pub fn admits(&self, squared: f64, index: u32) -> bool {
        squared < self.worst.0 || (squared == self.worst.0 && index < self.worst.1)
    }

    #[inline]
    pub fn offer(&mut self, squared: f64, index: u32) {
        if self.admits(squared, index) {
            self.insert((squared.to_bits(), index));
        }
    }

    fn insert(&mut self, entry: (u64, u32)) {
        if self.heap.len() < self.capacity {
            self.heap.push(entry);
        } else if let Some(mut worst) = self.heap.peek_mut() {
            *worst = entry;
        }
        if let (true, Some(&(bits, index))) = (self.heap.len() == self.capacity, self.heap.peek()) {
            self.worst = (f64::from_bits(bits), index);
        }
    }

    /// Appends the entries, nearest first, and starts afresh.
    pub fn drain_into(&mut self, found: &mut crate::Neighbors) {
        let mut entries = std::mem::take(&mut self.heap).into_vec();
        entries.sort_unstable();
        for (bits, index) in entries.drain(..) {
            found.distances.push(f64::from_bits(bits).sqrt());
            found.indices.push(index);
        }
        (self.heap, self.worst) = (entries.into(), OPEN);
    }
}
