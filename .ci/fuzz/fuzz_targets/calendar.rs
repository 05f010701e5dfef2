//! Any bytes as a calendar.
#![no_main]

// It is part of the command, which cannot be linked. What only the command calls is unused here.
#[allow(dead_code, unused_imports)]
#[path = "../../../src/bin/leaveby/planning/calendars/mod.rs"]
mod calendars;

use calendars::{CalendarFile, Diary};
use jiff::Timestamp;
use jiff::tz::TimeZone;
use std::sync::Arc;

fn check_text(text: &str) {
    assert!(!text.contains(char::is_control) && !text.contains("://"), "{text:?}");
}

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    let calendars = match CalendarFile::read("work.ics", bytes, 0) {
        Ok(file) => vec![Arc::new(file)],
        Err(fault) => return assert!(!fault.to_string().replace('\n', "").contains(char::is_control)),
    };
    let diary = Diary::new(&calendars, TimeZone::get("America/Santiago").unwrap());
    let time = |text: &str| text.parse::<Timestamp>().unwrap();
    for window in
        [time("2027-01-14T09:00Z")..time("2027-01-22T09:00Z"), time("9999-12-25T00:00Z")..Timestamp::MAX]
    {
        for found in diary.during(&window).unwrap_or_default() {
            assert!(found.span.start <= found.span.end && found.overlaps(&window));
            check_text(&found.event.title);
            check_text(&found.event.location.text().unwrap_or_default());
        }
    }
});
