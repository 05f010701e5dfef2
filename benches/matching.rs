//! Times fitting 1,000 random updates to a made-up feed, beside ten times as much, in alternating runs:
//! `cargo bench --bench matching`. The updates know only the ends of their trips' ids.

#[allow(dead_code)]
#[path = "../tests/plan/timetables/message.rs"]
mod message;
mod support;

use leaveby::plan::{LiveFile, Timetable};
use std::fmt::Write;
use std::hash::{BuildHasher, RandomState};
use std::ops::Range;
use std::time::{Instant, SystemTime};
use support::median;
use tempfile::TempDir;

const LINES: usize = 100;
const RUNS: usize = 200;
const STOPS: usize = 20;
const UPDATES: usize = 1000;

fn main() {
    let random = |seed: usize, count: usize| RandomState::new().hash_one(seed) as usize % count;
    let update =
        |seed| message::update(&format!("0.{}.{}", random(seed, LINES), random(seed, RUNS)), "#3 +2");
    let file =
        LiveFile::read("live", &message::message("", &Vec::from_iter((0..UPDATES).map(update)))[..]).unwrap();

    let open = |feeds: &[TempDir]| Timetable::open(feeds).unwrap();
    let cases = [
        ("An id by its end, in one feed", [open(&[feed("a", 0..1)]), open(&[feed("a", 0..10)])]),
        (
            "The same, with each vehicle in two feeds",
            [open(&[feed("a", 0..1), feed("b", 0..1)]), open(&[feed("a", 0..10), feed("b", 0..10)])],
        ),
    ];
    for (name, timetables) in cases {
        let fit = |timetable: &Timetable| {
            let start = Instant::now();
            std::hint::black_box(timetable.live(std::slice::from_ref(&file), SystemTime::now()).unwrap());
            start.elapsed().as_secs_f64() * 1e3
        };
        let first = timetables.each_ref().map(fit);
        let rounds = Vec::from_iter((0..21).map(|_| timetables.each_ref().map(fit)));
        println!(
            "{name}: {:.1} ms, and {:.2} times that in ten towns. The first message takes {:.0} and {:.0} ms.",
            median(rounds.iter().map(|[one, _]| *one)),
            median(rounds.iter().map(|[one, ten]| ten / one)),
            first[0],
            first[1],
        );
    }
}

/// The towns lie side by side, and their lines have the same names. Every id starts with `publisher`.
fn feed(publisher: &str, towns: Range<usize>) -> TempDir {
    let mut stops = "stop_id,stop_lat,stop_lon\n".to_owned();
    let mut routes = "route_id,route_short_name\n".to_owned();
    let mut trips = "route_id,service_id,trip_id\n".to_owned();
    let mut times = "trip_id,stop_id,stop_sequence,arrival_time\n".to_owned();
    for (town, line) in towns.flat_map(|town| (0..LINES).map(move |line| (town, line))) {
        let route = format!("{publisher}_{town}.{line}");
        writeln!(routes, "{route},{line}").unwrap();
        for stop in 0..STOPS {
            writeln!(stops, "{route}.{stop},10.{line:03},{}.{stop:03}", 20 + town).unwrap();
        }
        for run in 0..RUNS {
            writeln!(trips, "{route},all,{route}.{run}").unwrap();
            for (stop, minute) in (300 + 5 * run..).take(STOPS).enumerate() {
                writeln!(times, "{route}.{run},{route}.{stop},{stop},{}:{:02}", minute / 60, minute % 60)
                    .unwrap();
            }
        }
    }
    let folder = tempfile::tempdir().unwrap();
    let (agency, dates) = ("agency_timezone\nUTC\n", "service_id,date,exception_type\nall,20270115,1\n");
    let tables = [("agency", agency), ("calendar_dates", dates), ("stops", &stops), ("routes", &routes)];
    for (table, text) in tables.into_iter().chain([("trips", &trips[..]), ("stop_times", &times)]) {
        std::fs::write(folder.path().join(format!("{table}.txt")), text).unwrap();
    }
    folder
}
