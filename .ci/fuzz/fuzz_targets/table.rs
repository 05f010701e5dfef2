//! Any bytes as a street table.
#![no_main]

mod journey;

use leaveby::plan::Map;

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    match Map::read(bytes) {
        Ok(map) => journey::check("Home", "Office", |trip| map.plan(trip)),
        Err(error) => journey::check_error(&error),
    }
});
