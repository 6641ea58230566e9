//! One seeded workload for each crate, which bench/speed/cases/kernels.mjs times natively and as WebAssembly.

mod calibration;
mod imprecise;
mod inputs;
mod learners;

use leeway_numerics::Result;
use std::cell::RefCell;

/// The timed part of a workload. It owns its inputs.
type Job = Box<dyn Fn() -> Result<Vec<f64>>>;
/// A name, and a function that makes the inputs.
type Workload = (&'static str, fn() -> Result<Job>);

thread_local! {
    static PREPARED: RefCell<Option<Job>> = const { RefCell::new(None) };
}

fn workloads() -> impl Iterator<Item = &'static Workload> {
    [calibration::WORKLOADS, learners::WORKLOADS, imprecise::WORKLOADS].into_iter().flatten()
}

fn job(work: impl Fn() -> Result<Vec<f64>> + 'static) -> Result<Job> {
    Ok(Box::new(work))
}

pub fn names() -> impl Iterator<Item = &'static str> {
    workloads().map(|workload| workload.0)
}

/// Makes the inputs of the workload that [`run`] will run.
#[allow(unsafe_code)]
#[unsafe(no_mangle)]
pub extern "C" fn prepare(index: usize) {
    let (name, make) = workloads().nth(index).expect("a workload");
    PREPARED.set(Some(make().expect(name)));
}

/// Gives a digest of the answer, which depends on the size and the place of each of its numbers.
#[allow(unsafe_code)]
#[unsafe(no_mangle)]
pub extern "C" fn run() -> f64 {
    let answer = PREPARED.with_borrow(|job| job.as_ref().expect("a prepared workload")()).expect("an answer");
    answer.iter().zip((1..=7).cycle()).map(|(value, weight)| value.abs() * f64::from(weight)).sum()
}

#[test]
fn every_workload_can_be_prepared() {
    for (name, make) in workloads() {
        assert!(make().is_ok(), "{name}");
    }
}
