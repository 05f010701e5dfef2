//! Tests of the planner, as a library, as a command and as a server.

#[path = "../support/harness.rs"]
#[allow(dead_code)]
mod harness;
#[path = "../support/oracle.rs"]
mod oracle;
#[path = "../support/running.rs"]
mod running;
#[path = "../../src/seeded.rs"]
mod seeded;
#[path = "../support/towns.rs"]
mod towns;

mod asking;
mod calendars;
mod clock;
mod files;
mod finding;
mod fitting;
mod following_streets;
mod joining;
mod keeping;
mod output;
mod places;
mod real_maps;
mod second_try;
mod server;
mod serving;
mod settings;
mod step_free_streets;
mod tables;
mod tags;
mod timetables;
mod tiny_map;

use leaveby::plan::{Itinerary, Trip};
use std::time::{Duration, SystemTime};

/// Every trip is due at this minute.
const DUE: u64 = 100_000;

fn minute(count: u64) -> SystemTime {
    SystemTime::UNIX_EPOCH + Duration::from_secs(60 * count)
}

fn trip(from: &str, to: &str) -> Trip {
    Trip::new(from, to, minute(DUE))
}

/// With a call so long that waiting it out is no use.
fn on_foot(from: &str, to: &str) -> Trip {
    trip(from, to).call(minute(0)..minute(DUE))
}

fn seconds(itinerary: &Itinerary) -> f64 {
    itinerary.arrive().duration_since(itinerary.depart()).unwrap().as_secs_f64()
}

fn metres(itinerary: &Itinerary) -> f64 {
    itinerary.legs().iter().map(|leg| leg.metres().unwrap()).sum()
}

fn modes(itinerary: &Itinerary) -> String {
    itinerary.legs().iter().map(|leg| leg.mode().to_string()).collect::<Vec<_>>().join(" ")
}

#[track_caller]
fn assert_near(found: f64, expected: f64) {
    assert!((found - expected).abs() <= 0.002 * expected + 0.1, "found {found}, expected {expected}");
}
