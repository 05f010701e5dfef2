//! Any bytes as an OpenStreetMap PBF file.
#![no_main]

mod journey;

use leaveby::plan::Map;

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    // That is how the format is recognised.
    if bytes.starts_with(&[0, 0]) {
        match Map::read(bytes) {
            Ok(map) => journey::check("Home", "Office", |trip| map.plan(trip)),
            Err(error) => journey::check_error(&error),
        }
    }
});
