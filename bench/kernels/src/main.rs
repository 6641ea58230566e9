//! The native side. Without arguments it lists the workloads; given an index it prints that workload's time in
//! seconds, after a warm-up, and its digest.

use leeway_kernel_bench::{names, prepare, run};
use std::time::Instant;

fn main() {
    let Some(index) = std::env::args().nth(1) else {
        return names().for_each(|name| println!("{name}"));
    };
    prepare(index.parse().expect("an index"));
    run();
    let start = Instant::now();
    let digest = run();
    println!("{} {digest:e}", start.elapsed().as_secs_f64());
}
