//! `stops.txt`. No stop is left out for a flaw, since trips and rules may still name it.

use super::cells::{self, Added, check_repeat, first_filled};
use super::flaws::{BadRow, flaw};
use super::rows::Column::{Optional, Required};
use super::rows::RowReader;
use crate::plan::model::streets::{Fixture, STEEPEST_RAMP};
use crate::plan::model::timetable::{
    FeedId, FeedIds, Pathway, Stop, StopId, StopKind, Tables, TextId, Traversal,
};
use crate::plan::read::fault::{Expected, ReadError};
use crate::plan::tools::{Id, Lists, Point, memory};

/// By `location_type`.
const KINDS: [StopKind; 5] = [
    StopKind::Platform,
    StopKind::Station,
    StopKind::Entrance,
    StopKind::GenericNode,
    StopKind::BoardingArea,
];

pub fn read_stops(reader: &mut RowReader, tables: &mut Tables, ids: &mut FeedIds) -> Result<(), ReadError> {
    let (feed, first) = (FeedId::new(tables.feeds.len()), tables.stops.len());
    let mut parents = Vec::<TextId>::new();
    let columns = [
        Required("stop_id"),
        Optional("stop_name"),
        Required("stop_lat"),
        Required("stop_lon"),
        Optional("location_type"),
        Optional("parent_station"),
        Optional("stop_code"),
        Optional("platform_code"),
        Optional("stop_timezone"),
        Optional("wheelchair_boarding"),
    ];
    reader.require(
        "stops.txt",
        columns,
        |[id, name, lat, lon, location_type, parent, code, platform_code, zone, wheelchair], _| {
            let kind = cells::code(location_type).and_then(|code| KINDS.get(code as usize).copied());
            let point = cells::point(lat, lon);
            let stop = Stop {
                feed,
                id: tables.texts.add(id)?,
                name: tables.texts.add(first_filled(&[name, id]))?,
                code: tables.texts.add(code)?,
                platform_code: tables.texts.add(platform_code)?,
                // Databases write 0,0 for a position that nobody has entered.
                point: point.filter(|point| (point.lat(), point.lon()) != (0.0, 0.0)),
                zone: if zone.is_empty() {
                    None
                } else {
                    cells::zone(zone).map(|zone| tables.add_zone(zone))
                },
                parent: None,
                kind: kind.unwrap_or(StopKind::Platform),
                is_step_free: cells::is_step_free(wheelchair),
            };
            let parent = tables.texts.add(parent)?;
            if let Added::Again(earlier) = ids.stops.add("stop_id", id)? {
                return check_repeat(
                    tables.stops[earlier] == stop && parents[earlier.position() - first] == parent,
                    "stop_id",
                    id,
                );
            }
            memory::push(&mut tables.stops.0, stop)?;
            memory::push(&mut parents, parent)?;
            if kind.is_none() {
                Err(flaw("location_type", location_type, Expected::Code(0, 4)))
            } else if point.is_none() && !(lat.is_empty() && lon.is_empty()) {
                Err(flaw("stop_lat and stop_lon", &[lat, lon].join(&b' '), Expected::Position))
            } else if stop.zone.is_none() && !zone.is_empty() {
                Err(flaw("stop_timezone", zone, Expected::Zone))
            } else {
                Ok(())
            }
        },
    )?;

    let stops = (first..tables.stops.len()).map(StopId::new);
    for (stop, parent) in stops.clone().zip(parents) {
        // A station that the feed lacks still leaves a usable stop.
        let parent = ids.stops.find(tables.texts.bytes(parent));
        tables.stops[stop].parent = parent.filter(|&parent| parent != stop);
    }
    memory::expect_to_use(16 * tables.stops.len())?;
    place_stations(tables, stops.clone());
    // A boarding area takes from its platform what that has taken from its station.
    for stop in stops.clone().chain(stops) {
        let Some(parent) = tables.stops[stop].parent else { continue };
        let (parent, stop) = (tables.stops[parent], &mut tables.stops[stop]);
        stop.point = stop.point.or(parent.point);
        stop.zone = parent.zone.or(stop.zone);
        stop.is_step_free = stop.is_step_free.or(parent.is_step_free);
    }
    Ok(())
}

/// A station with no position is in the middle of its platforms.
fn place_stations(tables: &mut Tables, stops: impl Iterator<Item = StopId> + Clone) {
    let platforms = stops.clone().filter(|&stop| tables.stops[stop].kind == StopKind::Platform);
    let platforms =
        Lists::new(tables.stops.len(), platforms.filter_map(|stop| Some((tables.stops[stop].parent?, stop))));
    for station in stops {
        if tables.stops[station].point.is_none() {
            let points = platforms.of(station).iter().filter_map(|&platform| tables.stops[platform].point);
            tables.stops[station].point = Point::centre(points.map(|point| (point, 1.0)));
        }
    }
}

// `pathways.txt`.

/// Adds each direction in which one can be walked to `pathways`.
pub fn read_pathways(
    reader: &mut RowReader,
    tables: &Tables,
    ids: &FeedIds,
    pathways: &mut Vec<Pathway>,
) -> Result<(), ReadError> {
    let columns = [
        Required("from_stop_id"),
        Required("to_stop_id"),
        Optional("is_bidirectional"),
        Optional("traversal_time"),
        Optional("length"),
        Optional("stair_count"),
        Optional("pathway_mode"),
        Optional("max_slope"),
    ];
    reader.read_if_possible(
        "pathways.txt",
        columns,
        |[from, to, is_bidirectional, time, length, stairs, mode, slope], _| {
            let (from, to) = (ids.stops.known("from_stop_id", from)?, ids.stops.known("to_stop_id", to)?);
            let straight = tables.stops[from]
                .point
                .zip(tables.stops[to].point)
                .map_or(0.0, |(from, to)| from.metres_to(to));
            let given = effort(time, length, stairs, straight);
            let effort = *given.as_ref().unwrap_or(&Traversal::Unknown);
            let fixture = fixture(mode, stairs, slope);
            memory::push(pathways, Pathway { from, to, effort, fixture })?;
            match cells::whole(is_bidirectional) {
                Some(0) => {}
                // Only a mark makes it one way.
                code if code == Some(1) || is_bidirectional.is_empty() => {
                    memory::push(pathways, Pathway { from: to, to: from, effort, fixture })?
                }
                _ => {
                    memory::push(
                        pathways,
                        Pathway { from: to, to: from, effort: Traversal::Unknown, fixture },
                    )?;
                    return Err(flaw("is_bidirectional", is_bidirectional, Expected::Code(0, 1)));
                }
            }
            given.map(drop)
        },
    )
}

fn fixture(mode: &[u8], stair_count: &[u8], max_slope: &[u8]) -> Option<Fixture> {
    // A count that cannot be read still says that there are stairs.
    let has_stairs = !stair_count.is_empty() && cells::decimal(stair_count) != Some(0.0);
    match cells::whole(mode) {
        Some(2) => Some(Fixture::Stairs),
        Some(4) => Some(Fixture::Escalator),
        _ if has_stairs => Some(Fixture::Stairs),
        _ if cells::decimal(max_slope).is_some_and(|slope| slope.abs() > STEEPEST_RAMP) => {
            Some(Fixture::Slope)
        }
        Some(5) => Some(Fixture::Lift),
        _ => None,
    }
}

fn effort(time: &[u8], length: &[u8], stairs: &[u8], straight_metres: f64) -> Result<Traversal, BadRow> {
    // The cap keeps sums of times far from overflowing.
    let amount = |column, cell, expected| match cells::amount(cell) {
        Some(amount) => Ok(amount.min(1e6) as f32),
        None => Err(flaw(column, cell, expected)),
    };
    // The reference has no time of 0, so beside a length that stands for none.
    let has_a_time = !time.is_empty() && (cells::amount(time) != Some(0.0) || length.is_empty());
    if has_a_time {
        Ok(Traversal::Seconds(amount("traversal_time", time, Expected::Seconds)?))
    } else if !length.is_empty() {
        Ok(Traversal::Metres(amount("length", length, Expected::Metres)?))
    } else {
        // Stairs that go down count below 0.
        let stairs = cells::whole(stairs.strip_prefix(b"-").unwrap_or(stairs)).unwrap_or(0);
        Ok(Traversal::Guessed { metres: straight_metres as f32, stairs: stairs as f32 })
    }
}
