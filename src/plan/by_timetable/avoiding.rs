//! From what a trip says to avoid to the routes that it means.

use crate::plan::error::TripFault;
use crate::plan::model::timetable::{Route, RouteId, Tables, Vehicle};
use std::collections::BTreeSet;

const MOST_SUGGESTIONS: usize = 3;

/// Comparing more letters than this would take long, and suggest nothing better.
const MOST_LETTERS: usize = 40;

struct Line<'a> {
    id: RouteId,
    route: &'a Route,
    /// Its short and its long name, in lower case. Either may be empty.
    names: [String; 2],
}

/// In order.
pub fn routes(tables: &Tables, avoided: &[String]) -> Result<Vec<RouteId>, TripFault> {
    if avoided.is_empty() {
        return Ok(Vec::new());
    }
    let lines = Vec::from_iter(tables.routes.entries().map(|(id, route)| Line {
        id,
        route,
        names: [route.name, route.long_name].map(|name| plain(tables.text(name))),
    }));
    let mut routes = BTreeSet::new();
    for text in BTreeSet::from_iter(avoided) {
        // A name may have a comma of its own.
        let parts =
            if meant_by(&lines, text).is_some() { vec![&text[..]] } else { text.split(',').collect() };
        for part in parts {
            routes.extend(meant_by(&lines, part).ok_or_else(|| unknown(tables, &lines, part))?);
        }
    }
    Ok(routes.into_iter().collect())
}

fn plain(name: &str) -> String {
    Vec::from_iter(name.split_whitespace()).join(" ").to_lowercase()
}

/// By a name, a kind of vehicle, or both as in `bus 12`. `None` if the feeds have no such line.
fn meant_by(lines: &[Line], text: &str) -> Option<Vec<RouteId>> {
    let text = Some(plain(text)).filter(|text| !text.is_empty())?;
    let kind = Vehicle::called(&text);
    let kind_and_name = text.split_once(' ').and_then(|(word, name)| Some((Vehicle::called(word)?, name)));
    let is_meant = |line: &&Line| {
        let is_called = |name: &str| line.names.iter().any(|own| own == name);
        is_called(&text)
            || kind == Some(line.route.vehicle)
            || kind_and_name.is_some_and(|(kind, name)| kind == line.route.vehicle && is_called(name))
    };
    // Each feed has a route with no name, for extra runs.
    let is_in_a_feed = lines.iter().filter(is_meant).any(|line| !line.names[0].is_empty());
    is_in_a_feed.then(|| lines.iter().filter(is_meant).map(|line| line.id).collect())
}

fn unknown(tables: &Tables, lines: &[Line], text: &str) -> TripFault {
    let start = |name: &str| String::from_iter(name.chars().take(MOST_LETTERS));
    let (wanted, named) = (start(&plain(text)), lines.iter().filter(|line| !line.names[0].is_empty()));
    let slips = |line: &Line| {
        let names = line.names.iter().filter(|name| !name.is_empty());
        names.map(|name| strsim::levenshtein(&start(name), &wanted)).min()
    };
    let nearest = BTreeSet::from_iter(named.clone().map(|line| (slips(line), tables.text(line.route.name))));
    let has = |&vehicle: &Vehicle| named.clone().any(|line| line.route.vehicle == vehicle);
    TripFault::NothingToAvoid {
        text: text.trim().to_owned(),
        lines: nearest.into_iter().take(MOST_SUGGESTIONS).map(|(_, name)| name.to_owned()).collect(),
        vehicles: Vehicle::ALL.into_iter().filter(has).collect(),
    }
}
