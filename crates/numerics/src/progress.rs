//! Progress reports and cancellation for long work.

use crate::Result;

/// Receives the share of the work that is done. An error, normally `Error::Cancelled`, stops the work.
pub struct Progress<'a>(Option<Box<dyn FnMut(f64) -> Result<()> + 'a>>);

impl<'a> Progress<'a> {
    pub fn new(listener: impl FnMut(f64) -> Result<()> + 'a) -> Self {
        Self(Some(Box::new(listener)))
    }

    pub fn silent() -> Self {
        Self(None)
    }

    /// Call this once per tree, epoch or block of rows, not in an inner loop.
    pub fn report(&mut self, done: usize, total: usize) -> Result<()> {
        self.0.as_mut().map_or(Ok(()), |listener| listener(done as f64 / total.max(1) as f64))
    }
}
