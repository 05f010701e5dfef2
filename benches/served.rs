//! Times whole answers from `serve` to random trips with a call, by turns: plain, with a list of departures, step-free,
//! and plain from another build. `cargo bench --bench served -- OTHER_BINARY DATE FILE...`.

#[path = "support/asking.rs"]
mod asking;
mod support;
#[path = "support/trips.rs"]
mod trips;

use asking::Server;
use jiff::Timestamp;
use std::time::SystemTime;
use support::{LEAVEBY, median};
use trips::{TRIPS, load, minutes, random_trips};

const ROUNDS: usize = 5;

fn main() {
    let arguments = support::arguments();
    let [other, date, files @ ..] = &arguments[..] else {
        return eprintln!("Skipped. Usage: cargo bench --bench served -- OTHER_BINARY DATE FILE...");
    };
    let timetable = load(files);
    let clock = |time: SystemTime| {
        Timestamp::try_from(time).unwrap().in_tz(timetable.time_zone()).unwrap().strftime("%H:%M").to_string()
    };
    let query = |([from, to], due): ([String; 2], SystemTime)| {
        let call = format!("{}-{}", clock(due - minutes(40)), clock(due - minutes(20)));
        format!("api/plan?from={from}&to={to}&date={date}&arrive={}&call={call}", clock(due))
    };
    let queries = Vec::from_iter(random_trips(&timetable, date).into_iter().map(query));

    let (ours, theirs) = (Server::start(LEAVEBY, files), Server::start(other, files));
    let round = |_| {
        let mut totals = [0.0; 4];
        // The same trip is quicker when it is asked again, so each kind is for another.
        for (index, query) in queries.iter().enumerate() {
            let [another, a_third] = [1, 2].map(|thirds| &queries[(index + thirds * TRIPS / 3) % TRIPS]);
            totals[0] += ours.time(query);
            totals[1] += theirs.time(query);
            totals[2] += ours.time(&format!("{another}&list=3"));
            theirs.time(another);
            totals[3] += ours.time(&format!("{a_third}&step-free=true"));
            theirs.time(a_third);
        }
        totals
    };
    let rounds = Vec::from_iter((0..ROUNDS).map(round));
    println!(
        "A plain answer takes {:.1} ms, which is {:.2} times the other build's. With list=3 it takes {:.1} times as long, \
        and step-free {:.2} times.",
        median(rounds.iter().map(|[plain, ..]| plain / TRIPS as f64)),
        median(rounds.iter().map(|[plain, other, ..]| plain / other)),
        median(rounds.iter().map(|[plain, _, listed, _]| listed / plain)),
        median(rounds.iter().map(|[plain, .., step_free]| step_free / plain)),
    );
}
