//! Times random days from `serve`, by turns with their trips asked one by one. `cargo bench --bench day -- DATE FILE...`.

#[path = "support/asking.rs"]
mod asking;
#[path = "support/days.rs"]
mod days;
mod support;
#[path = "support/trips.rs"]
mod trips;

use asking::Server;
use days::{HOURS, events};
use jiff::civil::Date;
use serde_json::Value;
use support::{LEAVEBY, median};
use trips::{load, random_trips};

const ROUNDS: usize = 5;

fn main() {
    let arguments = support::arguments();
    let [date, files @ ..] = &arguments[..] else {
        return eprintln!("Skipped. Usage: cargo bench --bench day -- DATE FILE...");
    };
    let places = Vec::from_iter(random_trips(&load(files), date).into_iter().flat_map(|(ends, _)| ends));
    let (folder, date) = (tempfile::tempdir().unwrap(), date.parse::<Date>().unwrap());
    let calendar = folder.path().join("work.ics");
    let arguments =
        [files, &[calendar.to_str().unwrap().to_owned(), "--now=2000-01-01T00:00:00Z".to_owned()]].concat();

    let (mut rounds, mut days, mut trips, mut clashes) = ([[0.0; 2]; ROUNDS], 0, 0, 0);
    for places in places.chunks_exact(1 + HOURS.len()).take(40) {
        std::fs::write(&calendar, events(date, &places[1..])).unwrap();
        let server = Server::start(LEAVEBY, &arguments);
        let whole = format!("api/day?from={}&date={date}", places[0]);
        let day = serde_json::from_slice::<Value>(&server.get(&whole)).unwrap()["days"][0].take();
        let questions = questions_of(&day);
        for [together, apart] in &mut rounds {
            *together += server.time(&whole);
            *apart += questions.iter().map(|question| server.time(question)).sum::<f64>();
        }
        let own = day["trips"].as_array().unwrap();
        (days, trips) = (days + 1, trips + own.len());
        clashes += own.iter().filter(|trip| !trip["clash"].is_null()).count();
    }
    println!(
        "{days} days have {trips} trips and {clashes} clashes. A day takes {:.1} ms, which is {:.2} times its trips one by one.",
        median(rounds.iter().map(|[together, _]| together / f64::from(days))),
        median(rounds.iter().map(|[together, apart]| together / apart)),
    );
}

/// What one would ask by hand. It takes two questions to learn both times of a clash.
fn questions_of(day: &Value) -> Vec<String> {
    let (stays, mut questions) = (day["stays"].as_array().unwrap(), Vec::new());
    let clock = |time: &Value| time.as_str().unwrap()[..19].to_owned();
    for trip in day["trips"].as_array().unwrap() {
        let [from, to] = ["from", "to"].map(|end| format!("{},{}", trip[end]["lat"], trip[end]["lon"]));
        let stay_at = |end: &str| stays.iter().find(|stay| stay["place"] == trip[end]);
        let due = stay_at("to").map(|stay| format!("arrive={}", clock(&stay["start"])));
        let is_soonest = due.is_none() || !trip["clash"].is_null();
        let free = stay_at("from")
            .map_or(format!("{}T00:00", day["date"].as_str().unwrap()), |stay| clock(&stay["end"]));
        let times = due.into_iter().chain(is_soonest.then(|| format!("depart={free}")));
        questions.extend(times.map(|time| format!("api/plan?from={from}&to={to}&{time}")));
    }
    questions
}
