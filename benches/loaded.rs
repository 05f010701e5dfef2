//! Times random trips between the stops of a timetable that is already loaded:
//! `cargo bench --bench loaded -- DATE FILE... [beside FILE...]`. With `beside`, the same trips are also timed
//! on those files, by turns.

mod support;
#[path = "support/trips.rs"]
mod trips;

use leaveby::plan::Trip;
use std::time::{Instant, SystemTime};
use trips::{TRIPS, load, minutes, random_trips};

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
        for ([from, to], due) in &trips {
            let trip = ask(Trip::new(from, to, *due), *due);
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

fn with_a_call(trip: Trip, due: SystemTime) -> Trip {
    trip.call(due - minutes(40)..due - minutes(20))
}
