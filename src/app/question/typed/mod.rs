//! Times, dates, zones and amounts as people write them.

pub mod amounts;
pub mod date;
pub mod time;
pub mod zone;

#[cfg(test)]
fn seeded() -> proptest::test_runner::Config {
    let rng_seed = proptest::test_runner::RngSeed::Fixed(2000);
    proptest::test_runner::Config { cases: 2000, rng_seed, failure_persistence: None, ..Default::default() }
}
