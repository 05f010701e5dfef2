//! Any bytes as a feed's archive.
#![no_main]

mod journey;

use leaveby::plan::Timetable;

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    let file = tempfile::NamedTempFile::new().unwrap();
    std::fs::write(&file, bytes).unwrap();
    match Timetable::open([&file]) {
        Ok(timetable) => journey::check("Orchard Gate", "Business Park", |trip| timetable.plan(trip)),
        Err(error) => journey::check_error(&error),
    }
});
