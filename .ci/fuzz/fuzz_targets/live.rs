//! Any bytes as a GTFS-Realtime message for the example town, and for two copies of its feed at once.
#![no_main]

mod journey;

use leaveby::plan::{LiveFile, Timetable, Trip};
use std::sync::LazyLock;
use std::time::{Duration, SystemTime};

static TOWNS: LazyLock<[Timetable; 2]> = LazyLock::new(|| {
    let feed = concat!(env!("CARGO_MANIFEST_DIR"), "/../../examples/town-feed");
    [Timetable::open([feed]).unwrap(), Timetable::open([feed, feed]).unwrap()]
});

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    let eight_o_clock = SystemTime::UNIX_EPOCH + Duration::from_secs(1_800_000_000);
    for town in &*TOWNS {
        let live = match LiveFile::read("live", bytes).and_then(|file| town.live(&[file], eight_o_clock)) {
            Ok(live) => live,
            Err(error) => return journey::check_error(&error),
        };
        for trust in [std::convert::identity, Trip::trust_delays] {
            journey::check("stop:ORC", "stop:BUS", |trip| {
                let found = town.plan(&trust(trip.clone().live(&live)))?;
                live.alerts(&[found.as_ref().map_or(&[], |found| found.legs())]);
                Ok(found)
            });
        }
    }
});
