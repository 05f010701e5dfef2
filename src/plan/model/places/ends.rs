//! From a place to where a journey can start or end: platforms, or the streets beside it.

use super::outcome::{Clue, FoundPlace, PlaceFault, PlaceGuess, Target};
use crate::plan::model::streets::{Joiner, Snap, Terrain, joining};
use crate::plan::model::timetable::{StopId, Tables};
use crate::plan::tools::Point;

/// A point more metres than this from every stop and street is more likely a slip than a start.
const OUT_OF_THE_AREA: f64 = 20_000.0;

/// An end of a trip on a timetable.
pub struct TripEnd {
    pub name: String,
    pub point: Option<Point>,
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

pub fn on_timetable(
    tables: &Tables,
    terrain: Option<Terrain>,
    place: FoundPlace,
) -> Result<TripEnd, PlaceFault> {
    let point = place.target.point(Some(tables));
    let (stops, door) = match (&place.target, point) {
        (Target::Stops(named), _) => (tables.with_platforms(named), None),
        (_, point) => (Vec::new(), point.map(|point| door(tables, terrain, &place, point)).transpose()?),
    };
    Ok(TripEnd { name: place.name, point, stops, door, guesses: place.guesses })
}

fn door(
    tables: &Tables,
    terrain: Option<Terrain>,
    place: &FoundPlace,
    point: Point,
) -> Result<Door, PlaceFault> {
    let snaps_at =
        |point| terrain.map_or(Vec::new(), |terrain| joining::snaps(terrain, point, Joiner::Walker));
    let is_near_a_stop = |point: Point| {
        tables
            .stops
            .iter()
            .filter_map(|stop| stop.point)
            .find_map(point.measure_within(OUT_OF_THE_AREA))
            .is_some()
    };
    let snaps = snaps_at(point);
    if snaps.is_empty() && !is_near_a_stop(point) {
        let (_, metres) = nearest_stop(tables, point).ok_or(PlaceFault::NoStopHasAPosition)?;
        let is_in_reach = |point| !snaps_at(point).is_empty() || is_near_a_stop(point);
        let clue = clue(place, point, is_in_reach, tables.stops.iter().filter_map(|stop| stop.point));
        return Err(PlaceFault::FarFromStops { metres, name: place.name.clone(), clue });
    }
    Ok(Door { point, snaps })
}

/// The name and any position of the place that a text means, if a trip could start or end there.
#[cfg(feature = "cli")]
pub fn within_reach(
    gazetteer: super::gazetteer::Gazetteer,
    text: &str,
) -> Result<(String, Option<Point>), PlaceFault> {
    let terrain = gazetteer.sources.map.map(|map| map.terrain(false));
    gazetteer.find_then(text, |place| match (gazetteer.sources.tables, terrain) {
        (Some(tables), _) => on_timetable(tables, terrain, place).map(|end| (end.name, end.point)),
        (None, Some(terrain)) => for_taxi(terrain, &place).map(|door| (place.name, Some(door.point))),
        (None, None) => Ok((place.name, None)),
    })
}

/// Where a taxi's passenger may join the streets. There is one snap at least.
pub fn for_taxi(terrain: Terrain, place: &FoundPlace) -> Result<Door, PlaceFault> {
    let map = terrain.map;
    let point = place.target.point(None).expect("a map's places are points");
    let snaps_at = |point| joining::snaps(terrain, point, Joiner::Passenger);
    let snaps = snaps_at(point);
    if snaps.is_empty() {
        return Err(PlaceFault::FarFromStreets {
            name: place.name.clone(),
            metres: joining::distance_to_a_street(map, point),
            clue: clue(place, point, |point| !snaps_at(point).is_empty(), map.points.iter().copied()),
        });
    }
    Ok(Door { point, snaps })
}

/// For a place that is out of reach of all the `known` points.
fn clue(
    place: &FoundPlace,
    point: Point,
    is_in_reach: impl Fn(Point) -> bool,
    known: impl Iterator<Item = Point>,
) -> Clue {
    match Point::new(point.lon(), point.lat()) {
        Some(swapped) if matches!(place.target, Target::Coordinates(_)) && is_in_reach(swapped) => {
            Clue::Swapped(swapped)
        }
        _ => Clue::Centre(Point::centre(known.map(|point| (point, 1.0))).unwrap_or(point)),
    }
}

/// With the metres to it.
pub fn nearest_stop(tables: &Tables, point: Point) -> Option<(StopId, f64)> {
    let distances = tables.stops.entries().filter_map(|(id, stop)| Some((id, stop.point?.metres_to(point))));
    distances.min_by(|a, b| a.1.total_cmp(&b.1))
}
