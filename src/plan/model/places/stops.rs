//! From what was typed to stops, or to a point and the streets beside it.

use super::gazetteer;
use super::names::{self, Likeness, Wanted};
use super::outcome::{Candidate, PlaceFault, PlaceGuess, Searched};
use super::place::{Place, are_one_place};
use crate::plan::model::streets::map::StreetMap;
use crate::plan::model::streets::snap::{self, Joiner, Snap};
use crate::plan::model::timetable::ids::StopId;
use crate::plan::model::timetable::stops::{StopKind, Translated};
use crate::plan::model::timetable::tables::Tables;
use crate::plan::tools::geo::Point;
use crate::plan::tools::index::Id;
use std::collections::BTreeSet;

/// A point more metres than this from every stop and street is more likely a slip than a start.
const OUT_OF_THE_AREA: f64 = 20_000.0;

const MOST_CANDIDATES: usize = 50;

/// An end of a trip on a timetable.
pub struct TripEnd {
    pub name: String,
    /// Empty if it is a door.
    pub stops: Vec<StopId>,
    pub door: Option<Door>,
    pub guesses: Vec<PlaceGuess>,
}

/// An end of a trip that is no stop.
pub struct Door {
    pub point: Point,
    pub snaps: Vec<Snap>,
}

pub fn find(tables: &Tables, map: Option<&StreetMap>, text: &str) -> Result<TripEnd, PlaceFault> {
    if let Some((prefix, id)) = text.trim().split_once(':')
        && prefix.eq_ignore_ascii_case("stop")
    {
        return by_id(tables, id.trim());
    }
    if let Some(place) = Place::at_coordinates(text) {
        return at_door(tables, map, place?);
    }
    // Nodes and boarding areas are parts of ways within a station, and no places.
    let places = tables
        .stops
        .entries()
        .filter(|(_, stop)| !matches!(stop.kind, StopKind::GenericNode | StopKind::BoardingArea));
    let (named, wanted) = (places.map(|(id, _)| (id, tables.stop_name(id))), Wanted::new(text));
    let by_own_name = wanted
        .best(named.clone())
        .map(|(likeness, found)| (likeness, found.iter().map(|&(stop, _)| stop).collect()));
    // A stop's exact name beats the map's, and that beats any other way to find a stop.
    let best = match by_own_name {
        Some((Likeness::Exact, _)) => by_own_name,
        _ if map.is_some_and(|map| gazetteer::has_exactly(map, text)) => None,
        _ => [by_own_name, by_code(tables, text), by_translation(tables, &wanted)]
            .into_iter()
            .flatten()
            .min_by_key(|(likeness, _)| *likeness),
    };
    if let Some((_, stops)) = best {
        return at_namesakes(tables, &stops);
    }
    if let Some(place) = map.and_then(|map| gazetteer::look_up(map, text)) {
        return at_door(tables, map, place?);
    }
    let known = named.map(|(_, name)| name).chain(map.into_iter().flat_map(gazetteer::known_names));
    Err(names::unknown(text, known, if map.is_some() { Searched::StopsAndMap } else { Searched::Stops }))
}

/// `id` may start with the number of a feed and a colon.
fn by_id(tables: &Tables, id: &str) -> Result<TripEnd, PlaceFault> {
    let with_id = |id: &str| {
        let found = tables.stops.entries().filter(|(_, stop)| tables.text(stop.id) == id);
        Vec::from_iter(found.map(|(stop, _)| stop))
    };
    let mut stops = with_id(id);
    if stops.is_empty()
        && let Some((feed, id)) = id.split_once(':')
    {
        stops = with_id(id);
        stops.retain(|&stop| feed.parse() == Ok(tables.stops[stop].feed.position() + 1));
    }
    match stops[..] {
        [] => Err(PlaceFault::UnknownStopId { id: id.to_owned() }),
        [stop] => Ok(at_stops(tables, tables.stop_name(stop), &stops)),
        _ => Err(PlaceFault::SharedStopId {
            id: id.to_owned(),
            count: stops.len(),
            candidates: candidates(tables, &stops),
        }),
    }
}

/// Some stops, and how well they fit what was typed. There is one at least.
type Fitting = (Likeness, BTreeSet<StopId>);

fn by_code(tables: &Tables, text: &str) -> Option<Fitting> {
    let has_the_code = |code: &str| !code.is_empty() && code.eq_ignore_ascii_case(text.trim());
    let found = tables.stops.entries().filter(|(_, stop)| has_the_code(tables.text(stop.code)));
    let stops = BTreeSet::from_iter(found.map(|(id, _)| id));
    (!stops.is_empty()).then_some((Likeness::Exact, stops))
}

fn by_translation(tables: &Tables, wanted: &Wanted) -> Option<Fitting> {
    let (likeness, found) =
        wanted.best(tables.translations.iter().map(|&(of, text)| (of, tables.text(text))))?;
    let found = BTreeSet::from_iter(found.into_iter().map(|(of, _)| of));
    let translated = tables.stops.entries().filter(|&(id, stop)| {
        found.contains(&Translated::Stop(id)) || found.contains(&Translated::Name(stop.feed, stop.name))
    });
    let stops = BTreeSet::from_iter(translated.map(|(id, _)| id));
    (!stops.is_empty()).then_some((likeness, stops))
}

fn at_namesakes(tables: &Tables, stops: &BTreeSet<StopId>) -> Result<TripEnd, PlaceFault> {
    let is_whole = |stop: &StopId| tables.stops[*stop].parent.is_none_or(|station| !stops.contains(&station));
    let mut wholes: Vec<StopId> = stops.iter().copied().filter(is_whole).collect();
    if wholes.is_empty() {
        // They are one another's stations.
        wholes.extend(stops);
    }
    let name = stops.first().map_or("", |&stop| tables.stop_name(stop));
    let centres = BTreeSet::from_iter(wholes.iter().map(|&stop| tables.stops[stop].parent.unwrap_or(stop)));
    // Without a position, a namesake may be anywhere.
    let points: Option<Vec<Point>> = centres.iter().map(|&stop| tables.stops[stop].point).collect();
    if centres.len() > 1 && !points.is_some_and(|points| are_one_place(&points)) {
        let candidates = candidates(tables, &wholes);
        return Err(PlaceFault::NamesakeStops { name: name.to_owned(), count: wholes.len(), candidates });
    }
    Ok(at_stops(tables, name, &wholes))
}

/// A station is all its platforms.
fn at_stops(tables: &Tables, name: &str, named: &[StopId]) -> TripEnd {
    let mut stops = Vec::new();
    for &stop in named {
        let platforms = tables.platforms.of(stop);
        stops.extend(platforms);
        if platforms.is_empty() || tables.is_served(stop) {
            stops.push(stop);
        }
    }
    TripEnd { name: name.to_owned(), stops, door: None, guesses: Vec::new() }
}

fn candidates(tables: &Tables, stops: &[StopId]) -> Vec<Candidate> {
    let candidate = |&stop: &StopId| {
        let stop = &tables.stops[stop];
        let is_shared = tables.stops.iter().filter(|other| other.id == stop.id).count() > 1;
        let feed = if is_shared { format!("{}:", stop.feed.position() + 1) } else { String::new() };
        let value = format!("stop:{feed}{}", tables.text(stop.id));
        Candidate { name: tables.text(stop.name).to_owned(), value, point: stop.point }
    };
    stops.iter().take(MOST_CANDIDATES).map(candidate).collect()
}

fn at_door(tables: &Tables, map: Option<&StreetMap>, place: Place) -> Result<TripEnd, PlaceFault> {
    let snaps_at = |point| map.map_or(Vec::new(), |map| snap::snaps(map, point, Joiner::Walker));
    let is_near_a_stop =
        |point| nearest_stop(tables, point).is_some_and(|(_, metres)| metres <= OUT_OF_THE_AREA);
    let snaps = snaps_at(place.point);
    if snaps.is_empty() && !is_near_a_stop(place.point) {
        let Some((_, metres)) = nearest_stop(tables, place.point) else {
            return Err(PlaceFault::NoStopHasAPosition);
        };
        let is_in_reach = |point| !snaps_at(point).is_empty() || is_near_a_stop(point);
        let clue = place.clue(is_in_reach, tables.stops.iter().filter_map(|stop| stop.point));
        return Err(PlaceFault::FarFromStops { metres, name: place.name, clue });
    }
    let door = Some(Door { point: place.point, snaps });
    Ok(TripEnd { name: place.name, stops: Vec::new(), door, guesses: place.guesses })
}

/// With the metres to it.
pub fn nearest_stop(tables: &Tables, point: Point) -> Option<(StopId, f64)> {
    let distances = tables.stops.entries().filter_map(|(id, stop)| Some((id, stop.point?.metres_to(point))));
    distances.min_by(|a, b| a.1.total_cmp(&b.1))
}
