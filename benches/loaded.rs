//! Times random trips between the stops of a timetable that is already loaded:
//! `cargo bench --bench loaded -- DATE FILE... [beside FILE...]`. With `beside`, the same trips are also timed
//! on those files, by turns.

mod support;

use leaveby::plan::{Map, Point, Timetable, Trip};
use proptest::prelude::RngExt;
use proptest::test_runner::{RngAlgorithm, TestRng};
use std::collections::BTreeSet;
use std::time::{Duration, Instant, SystemTime};

const TRIPS: usize = 200;

type Asking = fn(Trip, SystemTime) -> Trip;

/// What is asked about a trip that is due at a time.
const QUESTIONS: [(&str, Asking); 3] = [
    ("A trip with a call", with_a_call),
    ("The same as `serve` asks it", |trip, due| {
        with_a_call(trip, due).max_walk(minutes(120)).with_alternatives()
    }),
    ("Fitting a call, 121 starts", |trip, due| trip.fit_call(minutes(20), due - minutes(140)..due)),
];

fn main() {
    let arguments = support::arguments();
    let Some((date, files @ [_, ..])) = arguments.split_first() else {
        return eprintln!("Skipped. Usage: cargo bench --bench loaded -- DATE FILE... [beside FILE...]");
    };
    let timetables = Vec::from_iter(files.split(|word| word == "beside").map(load));
    let trips = random_trips(&timetables[0], date);
    println!("| Question | Mean ms | With a journey | Time beside ÷ this |\n| --- | ---: | ---: | ---: |");
    for (name, ask) in QUESTIONS {
        let (mut totals, mut found) = (vec![0.0; timetables.len()], 0);
        for (trip, due) in &trips {
            let trip = ask(trip.clone(), *due);
            for (index, timetable) in timetables.iter().enumerate() {
                let start = Instant::now();
                let answer = timetable.answer(&trip).unwrap();
                totals[index] += start.elapsed().as_secs_f64() * 1e3;
                found += usize::from(index == 0 && answer.itinerary().is_some());
            }
        }
        let ratio = totals.get(1).map_or(String::new(), |beside| format!("{:.2}", beside / totals[0]));
        println!("| {name} | {:.1} | {found} of {TRIPS} | {ratio} |", totals[0] / TRIPS as f64);
    }
}

fn minutes(count: u64) -> Duration {
    Duration::from_secs(60 * count)
}

fn with_a_call(trip: Trip, due: SystemTime) -> Trip {
    trip.call(due - minutes(40)..due - minutes(20))
}

fn load(files: &[String]) -> Timetable {
    let (feeds, maps): (Vec<_>, Vec<_>) = files.iter().partition(|path| Timetable::is_feed(path));
    let timetable = Timetable::open(feeds).unwrap();
    match maps.first() {
        Some(map) => timetable.with_map(Map::open(map).unwrap()).unwrap(),
        None => timetable,
    }
}

/// The named stops. With a map, only those in the area that holds most of its streets.
fn stops(timetable: &Timetable) -> Vec<String> {
    let corners =
        Vec::from_iter(timetable.map().into_iter().flat_map(Map::street_lines).map(|line| line.path()[0]));
    let most_of = |degrees: fn(&Point) -> f64| {
        let mut all = Vec::from_iter(corners.iter().map(degrees));
        all.sort_by(f64::total_cmp);
        if all.is_empty() {
            f64::MIN..=f64::MAX
        } else {
            all[all.len() / 20]..=all[all.len() - 1 - all.len() / 20]
        }
    };
    let (lats, lons) = (most_of(Point::lat), most_of(Point::lon));
    let places = ('a'..='z').flat_map(|letter| timetable.places(&letter.to_string(), None, 2000).unwrap());
    let points = places.filter(|place| place.kind() == "stop").filter_map(|stop| stop.point());
    let inside = points.filter(|point| lats.contains(&point.lat()) && lons.contains(&point.lon()));
    BTreeSet::from_iter(inside.map(|point| point.to_string())).into_iter().collect()
}

/// They are due from 13:00 to 15:00.
fn random_trips(timetable: &Timetable, date: &str) -> Vec<(Trip, SystemTime)> {
    let stops = stops(timetable);
    let afternoon =
        date.parse::<jiff::civil::Date>().unwrap().at(13, 0, 0, 0).in_tz(timetable.time_zone()).unwrap();
    let afternoon = SystemTime::try_from(afternoon.timestamp()).unwrap();

    let mut random = TestRng::from_seed(RngAlgorithm::ChaCha, &[1; 32]);
    let trip = |_| {
        let [from, to] = [(); 2].map(|()| stops[random.random_range(0..stops.len())].clone());
        let due = afternoon + minutes(random.random_range(0..120));
        (Trip::new(from, to, due), due)
    };
    (0..TRIPS).map(trip).collect()
}
