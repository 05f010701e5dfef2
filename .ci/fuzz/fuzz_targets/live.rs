//! Any bytes as a GTFS-Realtime message for the example town.
#![no_main]

mod journey;

use leaveby::plan::{LiveFile, Timetable, Trip};
use std::sync::LazyLock;
use std::time::{Duration, SystemTime};

static TOWN: LazyLock<Timetable> = LazyLock::new(|| {
    Timetable::open([concat!(env!("CARGO_MANIFEST_DIR"), "/../../examples/town-feed")]).unwrap()
});

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    let eight_o_clock = SystemTime::UNIX_EPOCH + Duration::from_secs(1_800_000_000);
    let live = match LiveFile::read("live", bytes).and_then(|file| TOWN.live(&[file], eight_o_clock)) {
        Ok(live) => live,
        Err(error) => return journey::check_error(&error),
    };
    for trust in [std::convert::identity, Trip::trust_delays] {
        journey::check("stop:ORC", "stop:BUS", |trip| {
            let found = TOWN.plan(&trust(trip.clone().live(&live)))?;
            live.alerts(&[found.as_ref().map_or(&[], |found| found.legs())]);
            Ok(found)
        });
    }
});
