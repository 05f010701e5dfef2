//! What the benchmarks of maps and timetables share.

use crate::timing::{measure, median};
use std::process::Command;

pub fn arguments() -> Vec<String> {
    std::env::args().skip(1).filter(|word| word != "--bench").collect()
}

/// A 20-minute call in a `window` of 140 minutes has 121 starts.
pub fn compare_fitting(plan: impl Fn() -> Command, window: &str) {
    let ratio =
        |_| measure(plan().args(["--fit-call", "20", "--between", window])).0 / measure(&mut plan()).0;
    println!(
        "fitting a call with 121 starts takes {:.2} times as long as a plain plan",
        median((0..9).map(ratio))
    );
}
