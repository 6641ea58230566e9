//! Limits that turn an oversize request into an error before any work is done.

use leeway_numerics::{Error, Progress, Result};

/// Arithmetic steps; several minutes on one core.
const MOST_STEPS: f64 = 1e11;
/// Stored numbers; 256 MB.
const MOST_NUMBERS: f64 = 33_554_432.0;
const STEPS_PER_REPORT: f64 = 1e6;

pub fn check_steps(steps: f64, advice: &str) -> Result<()> {
    if steps > MOST_STEPS {
        return Err(Error::TooLarge(format!("This would take more than 10^11 steps. {advice}")));
    }
    Ok(())
}

pub fn check_numbers(numbers: f64, advice: &str) -> Result<()> {
    if numbers > MOST_NUMBERS {
        return Err(Error::TooLarge(format!("This would store more than 256 MB. {advice}")));
    }
    Ok(())
}

/// Counts equal units of work, and reports progress about once in a million steps.
pub struct Meter<'a, 'b> {
    progress: &'a mut Progress<'b>,
    done: usize,
    total: usize,
    interval: usize,
    next: usize,
}

impl<'a, 'b> Meter<'a, 'b> {
    pub fn new(progress: &'a mut Progress<'b>, units: f64, steps_each: f64, advice: &str) -> Result<Self> {
        // The floor keeps the number of units within 32 bits.
        check_steps(units * steps_each.max(50.0), advice)?;
        let interval = (STEPS_PER_REPORT / steps_each.max(50.0)).ceil() as usize;
        Ok(Self { progress, done: 0, total: units as usize, interval, next: 1 })
    }

    #[inline]
    pub fn tick(&mut self) -> Result<()> {
        self.done += 1;
        if self.done < self.next {
            return Ok(());
        }
        self.next = (self.done + self.interval).min(self.total);
        self.progress.report(self.done, self.total)
    }
}
