//! The tables that list things: agencies, stops, routes, services and trips.

use super::cells;
use super::flaws::{Refusal, flaw};
use super::rows::Column::{Optional, Required};
use super::rows::RowReader;
use crate::plan::model::timetable::calendar::{Period, Service};
use crate::plan::model::timetable::ids::{FeedId, FeedIds, SequencesId, ServiceId, TextId, ZoneId};
use crate::plan::model::timetable::tables::{FeedTrip, Route, Stop, Tables};
use crate::plan::read::fault::{Expected, FeedFault, ReadError};
use crate::plan::tools::index::Id;
use crate::plan::tools::memory;
use hashbrown::HashMap;
use jiff::tz::TimeZone;

fn first_filled<'a>(cells: &[&'a [u8]]) -> &'a [u8] {
    cells.iter().find(|cell| !cell.is_empty()).unwrap_or(&&[][..])
}

/// Reads the agencies too. Returns the first one's zone.
pub fn routes(reader: &mut RowReader, tables: &mut Tables, ids: &mut FeedIds) -> Result<ZoneId, ReadError> {
    let (mut zones, mut first) = (HashMap::new(), None);
    reader.require("agency.txt", [Optional("agency_id"), Required("agency_timezone")], |[id, name], _| {
        let unknown = || FeedFault::UnknownZone(String::from_utf8_lossy(name).into_owned());
        let zone = match TimeZone::get(&String::from_utf8_lossy(name)) {
            Ok(zone) => zone,
            Err(_) if first.is_some() => {
                return Err(flaw("agency_timezone", name, Expected::Zone));
            }
            Err(_) => return Err(Refusal::Fatal(unknown().into())),
        };
        let known = tables.zones.iter().position(|known| known.iana_name() == zone.iana_name());
        let zone = known.map_or_else(|| tables.zones.push(zone), ZoneId::new);
        // Only agencies in another zone than the first need to be remembered.
        if *first.get_or_insert(zone) != zone && zones.len() < 100_000 {
            zones.insert(id[..id.len().min(256)].to_vec(), zone);
        }
        Ok(())
    })?;
    let first = first.ok_or(FeedFault::NoAgency)?;
    let columns = [
        Required("route_id"),
        Optional("agency_id"),
        Optional("route_short_name"),
        Optional("route_long_name"),
        Optional("route_type"),
    ];
    reader.require("routes.txt", columns, |[id, agency, short, long, kind], _| {
        ids.routes.add_new("route_id", id)?;
        let (name, zone) = (
            tables.texts.add(first_filled(&[short, long, id]))?,
            zones.get(agency).copied().unwrap_or(first),
        );
        Ok(memory::push(&mut tables.routes.0, Route { name, vehicle: cells::vehicle(kind), zone })?)
    })?;
    Ok(first)
}

pub fn stops(
    reader: &mut RowReader,
    tables: &mut Tables,
    ids: &mut FeedIds,
    feed: FeedId,
) -> Result<(), ReadError> {
    let columns = [
        Required("stop_id"),
        Optional("stop_name"),
        Required("stop_lat"),
        Required("stop_lon"),
        Optional("location_type"),
        Optional("parent_station"),
    ];
    let (mut children, mut unplaced) = (Vec::new(), Vec::new());
    reader.require("stops.txt", columns, |[id, name, lat, lon, kind, parent], line| {
        let kind = cells::code(kind).ok_or_else(|| flaw("location_type", kind, Expected::Code(0, 4)))?;
        // Nodes and boarding areas are parts of paths inside a station.
        if kind > 2 {
            return Ok(());
        }
        let point = cells::point(lat, lon);
        let (id_text, name, parent) =
            (tables.texts.add(id)?, tables.texts.add(first_filled(&[name, id]))?, tables.texts.add(parent)?);
        let stop = move |point| Stop { feed, id: id_text, name, point, parent: None, is_platform: kind == 0 };
        let Some(point) = point else {
            return match lat.is_empty() && lon.is_empty() && parent != TextId::default() {
                true => Ok(memory::push(&mut unplaced, (stop, parent, line))?),
                false => Err(flaw("stop_lat and stop_lon", &[lat, lon].join(&b' '), Expected::Position)),
            };
        };
        let added = ids.stops.add_new("stop_id", id)?;
        memory::push(&mut tables.stops.0, stop(point))?;
        if parent != TextId::default() {
            memory::push(&mut children, (added, parent))?;
        }
        Ok(())
    })?;
    // A platform with no position of its own is where its station is.
    for (stop, parent, line) in unplaced {
        let placed = ids.stops.known("parent_station", tables.texts.bytes(parent)).and_then(|station| {
            let stop = stop(tables.stops[station].point);
            memory::push(
                &mut children,
                (ids.stops.add_new("stop_id", tables.texts.bytes(stop.id))?, parent),
            )?;
            Ok(memory::push(&mut tables.stops.0, stop)?)
        });
        reader.flaws.note("stops.txt", line, placed)?;
    }
    for (child, parent) in children {
        // A station that the feed lacks still leaves a usable stop.
        tables.stops[child].parent =
            ids.stops.find(tables.texts.bytes(parent)).filter(|&station| station != child);
    }
    Ok(())
}

pub fn services(reader: &mut RowReader, tables: &mut Tables, ids: &mut FeedIds) -> Result<(), ReadError> {
    let date = |column, cell: &[u8]| cells::date(cell).ok_or_else(|| flaw(column, cell, Expected::Date));
    let mut service = |tables: &mut Tables, id: &[u8], line: u64| -> Result<ServiceId, Refusal> {
        let service = ids.services.find_or_add(id)?;
        if service.position() == tables.services.len() {
            memory::push(&mut tables.services.0, Service::default())?;
        }
        // Each service has small allocations of its own.
        if line.is_multiple_of(1 << 14) {
            memory::expect_to_use(0)?;
        }
        Ok(service)
    };
    let columns = [
        Required("service_id"),
        Required("start_date"),
        Required("end_date"),
        Required("monday"),
        Required("tuesday"),
        Required("wednesday"),
        Required("thursday"),
        Required("friday"),
        Required("saturday"),
        Required("sunday"),
    ];
    let has_weeks = reader.read("calendar.txt", columns, |[id, first, last, days @ ..], line| {
        let (first, last) = (date("start_date", first)?, date("end_date", last)?);
        if let Some(day) = days.iter().find(|day| cells::code(day).is_none_or(|code| code > 1)) {
            return Err(flaw("a weekday", day, Expected::Code(0, 1)));
        }
        let (weekdays, service) = (days.map(|day| cells::code(day) == Some(1)), service(tables, id, line)?);
        Ok(memory::push(&mut tables.services[service].periods, Period { first, last, weekdays })?)
    })?;
    let has_dates = reader.read(
        "calendar_dates.txt",
        [Required("service_id"), Required("date"), Required("exception_type")],
        |[id, day, kind], line| {
            let (day, kind) = (
                date("date", day)?,
                cells::whole(kind)
                    .filter(|kind| (1..=2).contains(kind))
                    .ok_or_else(|| flaw("exception_type", kind, Expected::Code(1, 2)))?,
            );
            let service = service(tables, id, line)?;
            // If a day is both added and taken away, it is safer not to count on it.
            *tables.services[service].exceptions.entry(day).or_insert(true) &= kind == 1;
            Ok(())
        },
    )?;
    if has_weeks || has_dates { Ok(()) } else { Err(FeedFault::NoCalendar.into()) }
}

pub fn trips(reader: &mut RowReader, tables: &mut Tables, ids: &mut FeedIds) -> Result<(), ReadError> {
    let columns = [
        Required("trip_id"),
        Required("route_id"),
        Required("service_id"),
        Optional("trip_headsign"),
        Optional("shape_id"),
        Optional("direction_id"),
    ];
    reader.require("trips.txt", columns, |[id, route, service, headsign, shape, direction], _| {
        let (route, service) =
            (ids.routes.known("route_id", route)?, ids.services.known("service_id", service)?);
        ids.trips.add_new("trip_id", id)?;
        let (id, headsign, shape) =
            (tables.texts.add(id)?, tables.texts.add(headsign)?, tables.texts.add(shape)?);
        let direction = cells::whole(direction).and_then(|direction| u8::try_from(direction).ok());
        let sequences = SequencesId::default();
        Ok(memory::push(
            &mut tables.trips.0,
            FeedTrip { id, route, direction, service, headsign, shape, sequences },
        )?)
    })
}
