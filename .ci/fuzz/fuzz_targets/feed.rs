//! Any bytes as a feed's tables, which `~` parts. `seeds/feed` shows their order.
#![no_main]

mod journey;

use leaveby::plan::Timetable;

const TABLES: [&str; 13] = [
    "agency",
    "stops",
    "routes",
    "calendar",
    "calendar_dates",
    "trips",
    "stop_times",
    "frequencies",
    "transfers",
    "pathways",
    "translations",
    "feed_info",
    "shapes",
];

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    let folder = tempfile::tempdir().unwrap();
    for (name, text) in TABLES.iter().zip(bytes.split(|&byte| byte == b'~')) {
        std::fs::write(folder.path().join(format!("{name}.txt")), text).unwrap();
    }
    match Timetable::open([folder.path()]) {
        Ok(timetable) => {
            journey::check("stop:A", "stop:D", |trip| timetable.plan(trip));
            journey::check("Gate", "10.1,20", |trip| timetable.plan(trip));
        }
        Err(error) => journey::check_error(&error),
    }
});
