//! From what was typed to stops, or to a point and the streets beside it.

use super::gazetteer;
use super::names::{self, Likeness, Wanted};
use super::outcome::{Candidate, PlaceFault, PlaceGuess, Searched};
use super::place::{Place, are_one_place};
use crate::plan::model::streets::map::StreetMap;
use crate::plan::model::streets::snap::{self, Joiner, Snap};
use crate::plan::model::timetable::ids::StopId;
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
    let named = tables.stops.entries().map(|(id, _)| (id, tables.stop_name(id)));
    // An exact name beats a loose one, and then a stop beats what is on the map.
    if let Some((likeness, stops)) = Wanted::new(text).best(named.clone())
        && (likeness == Likeness::Exact || !map.is_some_and(|map| gazetteer::has_exactly(map, text)))
    {
        return by_name(tables, &stops);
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

fn by_name(tables: &Tables, found: &[(StopId, &str)]) -> Result<TripEnd, PlaceFault> {
    let name = found[0].1;
    let stops: BTreeSet<StopId> = found.iter().map(|&(stop, _)| stop).collect();
    let is_whole = |stop: &StopId| tables.stops[*stop].parent.is_none_or(|station| !stops.contains(&station));
    let wholes: Vec<StopId> = stops.iter().copied().filter(is_whole).collect();
    let centre = |&stop: &StopId| tables.stops[tables.stops[stop].parent.unwrap_or(stop)].point;
    if !are_one_place(&Vec::from_iter(wholes.iter().map(centre))) {
        let candidates = candidates(tables, &wholes);
        return Err(PlaceFault::NamesakeStops { name: name.to_owned(), count: wholes.len(), candidates });
    }
    Ok(at_stops(tables, name, &wholes))
}

/// A station is all its platforms, and so is its entrance.
fn at_stops(tables: &Tables, name: &str, named: &[StopId]) -> TripEnd {
    let mut stops = Vec::new();
    for &stop in named {
        let whole = tables.stops[stop].parent.filter(|_| !tables.stops[stop].is_platform).unwrap_or(stop);
        let platforms = tables.platforms.of(whole);
        stops.extend(platforms);
        if platforms.is_empty() || tables.is_served(whole) {
            stops.push(whole);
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
        Candidate { name: tables.text(stop.name).to_owned(), value, point: Some(stop.point) }
    };
    stops.iter().take(MOST_CANDIDATES).map(candidate).collect()
}

fn at_door(tables: &Tables, map: Option<&StreetMap>, place: Place) -> Result<TripEnd, PlaceFault> {
    let snaps_at = |point| map.map_or(Vec::new(), |map| snap::snaps(map, point, Joiner::Walker));
    let is_near_a_stop = |point| metres_to_a_stop(tables, point) <= OUT_OF_THE_AREA;
    let snaps = snaps_at(place.point);
    if snaps.is_empty() && !is_near_a_stop(place.point) {
        let is_in_reach = |point| !snaps_at(point).is_empty() || is_near_a_stop(point);
        let clue = place.clue(is_in_reach, tables.stops.iter().map(|stop| stop.point));
        return Err(PlaceFault::FarFromStops {
            metres: metres_to_a_stop(tables, place.point),
            name: place.name,
            clue,
        });
    }
    let door = Some(Door { point: place.point, snaps });
    Ok(TripEnd { name: place.name, stops: Vec::new(), door, guesses: place.guesses })
}

pub fn metres_to_a_stop(tables: &Tables, point: Point) -> f64 {
    tables.stops.iter().map(|stop| stop.point.metres_to(point)).fold(f64::INFINITY, f64::min)
}
