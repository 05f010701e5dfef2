//! The settings of every property test, here and in `tests/`.

use proptest::test_runner::{Config, RngSeed};
use std::hash::{BuildHasher, RandomState};

/// The same cases in every run, unless `LEAVEBY_LONGER` asks for so many times as many, from a fresh seed.
/// `LEAVEBY_SEED` repeats such a run.
pub fn seeded(cases: u32) -> Config {
    let number = |name| std::env::var(name).ok().map(|text| text.parse::<u32>().expect("a whole number"));
    let longer = number("LEAVEBY_LONGER");
    let fresh = longer.map(|_| RandomState::new().hash_one(()) as u32);
    let seed = number("LEAVEBY_SEED").or(fresh).unwrap_or(2000);
    // A test's output is shown only if it fails.
    println!("LEAVEBY_SEED={seed}");
    let (usual, times) = (Config::default(), longer.unwrap_or(1));
    Config {
        cases: cases * times,
        max_global_rejects: usual.max_global_rejects.saturating_mul(times),
        max_local_rejects: usual.max_local_rejects.saturating_mul(times),
        rng_seed: RngSeed::Fixed(seed.into()),
        failure_persistence: None,
        ..usual
    }
}
