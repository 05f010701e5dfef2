//! The tables that say what runs, and on which days.

use super::cells::{self, Added, check_repeat, first_filled};
use super::flaws::{BadRow, Flaw, flaw, shown};
use super::rows::Column::{Optional, Required};
use super::rows::RowReader;
use crate::plan::model::timetable::{
    BlockId, FeedIds, FeedTrip, IdIndex, Period, Route, RouteId, Run, Seconds, SequencesId, Service,
    ServiceId, Tables, TextId, TripId, Vehicle,
};
use crate::plan::read::fault::{Expected, FeedFault, Measure, ReadError};
use crate::plan::tools::{Id, OutOfMemory, memory};
use hashbrown::{HashMap, HashSet};
use jiff::civil::Date;

// `agency.txt` and `routes.txt`.

/// Returns a route with no name, which it adds last. It has the first agency's zone.
pub fn read_routes(
    reader: &mut RowReader,
    tables: &mut Tables,
    ids: &mut FeedIds,
) -> Result<RouteId, ReadError> {
    let (mut other_zones, mut first) = (HashMap::new(), None);
    let mut first_id = None;
    let columns = [Optional("agency_id"), Optional("agency_name"), Required("agency_timezone")];
    reader.require("agency.txt", columns, |[id, agency, name], _| {
        memory::push(&mut tables.agency_names, tables.texts.add(agency)?)?;
        first_id = first_id.or(Some(tables.texts.add(id)?));
        let zone = match cells::zone(name) {
            Some(zone) => tables.add_zone(zone),
            // By the reference, all agencies of a feed have the same.
            None if first.is_some() => return Err(flaw("agency_timezone", name, Expected::Zone)),
            None => return Err(BadRow::Fatal(FeedFault::UnknownZone(shown(name)).into())),
        };
        if *first.get_or_insert(zone) != zone && other_zones.len() < 100_000 {
            other_zones.insert(id[..id.len().min(256)].to_vec(), zone);
        }
        Ok(())
    })?;
    let (first, first_id) = first.zip(first_id).ok_or(FeedFault::NoAgency)?;

    let columns = [
        Required("route_id"),
        Optional("agency_id"),
        Optional("route_short_name"),
        Optional("route_long_name"),
        Optional("route_type"),
        Optional("route_color"),
    ];
    reader.require("routes.txt", columns, |[id, agency, short_name, long_name, kind, colour], _| {
        let route = Route {
            name: tables.texts.add(first_filled(&[short_name, long_name, id]))?,
            long_name: tables.texts.add(long_name)?,
            colour: cells::colour(colour),
            agency: if agency.is_empty() { first_id } else { tables.texts.add(agency)? },
            route_type: cells::whole(kind),
            vehicle: cells::vehicle(kind),
            is_on_demand: cells::is_on_demand(kind),
            zone: other_zones.get(agency).copied().unwrap_or(first),
        };
        let is_readable = kind.is_empty() || route.route_type.is_some();
        match ids.routes.add("route_id", id)? {
            Added::New(_) => memory::push(&mut tables.routes.0, route)?,
            Added::Again(earlier) => check_repeat(tables.routes[earlier] == route, "route_id", id)?,
        }
        if is_readable { Ok(()) } else { Err(flaw("route_type", kind, Expected::WholeNumber)) }
    })?;
    Ok(tables.routes.push(Route {
        name: TextId::default(),
        long_name: TextId::default(),
        colour: None,
        agency: first_id,
        route_type: None,
        vehicle: Vehicle::Other,
        is_on_demand: false,
        zone: first,
    }))
}

// `calendar.txt` and `calendar_dates.txt`.

pub fn read_services(
    reader: &mut RowReader,
    tables: &mut Tables,
    ids: &mut FeedIds,
) -> Result<(), ReadError> {
    let columns = [
        "service_id",
        "start_date",
        "end_date",
        "monday",
        "tuesday",
        "wednesday",
        "thursday",
        "friday",
        "saturday",
        "sunday",
    ];
    let has_weeks =
        reader.read("calendar.txt", columns.map(Required), |[id, first, last, days @ ..], line| {
            let service = service(tables, ids, id, line)?;
            let (first, last) = (date("start_date", first)?, date("end_date", last)?);
            if let Some(day) = days.iter().find(|day| cells::code(day).is_none_or(|code| code > 1)) {
                return Err(flaw("a weekday", day, Expected::Code(0, 1)));
            }
            let weekdays = days.map(|day| cells::code(day) == Some(1));
            Ok(memory::push(&mut service.periods, Period { first, last, weekdays })?)
        })?;

    let columns = ["service_id", "date", "exception_type"];
    let has_dates = reader.read("calendar_dates.txt", columns.map(Required), |[id, day, kind], line| {
        let service = service(tables, ids, id, line)?;
        // Whatever does not clearly add a day may take it away.
        let is_added = cells::whole(kind) == Some(1);
        if !is_added && cells::date(day).is_none() {
            service.has_unknown_holiday = true;
            return Err(Flaw::UnknownHoliday { service: shown(id), found: shown(day) }.into());
        }
        *service.exceptions.entry(date("date", day)?).or_insert(true) &= is_added;
        match cells::whole(kind) {
            Some(1 | 2) => Ok(()),
            _ => Err(flaw("exception_type", kind, Expected::Code(1, 2))),
        }
    })?;

    if has_weeks || has_dates {
        return Ok(());
    }
    let near_miss = |table| reader.source.near_miss(table);
    Err(FeedFault::NoCalendar(near_miss("calendar.txt").or_else(|| near_miss("calendar_dates.txt"))).into())
}

/// Adds the service if it is new.
fn service<'a>(
    tables: &'a mut Tables,
    ids: &mut FeedIds,
    id: &[u8],
    line: u64,
) -> Result<&'a mut Service, BadRow> {
    if id.is_empty() {
        return Err(flaw("service_id", id, Expected::KnownId));
    }
    let service = ids.services.find_or_add(id)?;
    if service.position() == tables.services.len() {
        memory::push(&mut tables.services.0, Service::default())?;
    }
    // Each service has small allocations of its own.
    if line.is_multiple_of(1 << 14) {
        memory::expect_to_use(0)?;
    }
    Ok(&mut tables.services[service])
}

fn date(column: &'static str, cell: &[u8]) -> Result<Date, BadRow> {
    cells::date(cell).ok_or_else(|| flaw(column, cell, Expected::Date))
}

// `trips.txt`.

/// A trip under one of its services.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub struct Listing {
    pub trip: TripId,
    pub service: ServiceId,
    pub block: Option<BlockId>,
}

pub struct Listings {
    /// In order.
    pub all: Vec<Listing>,
    /// The blocks that have a row which is left out.
    pub broken_blocks: HashSet<BlockId>,
    pub block_count: usize,
}

impl Listings {
    pub fn of(&self, trip: TripId) -> &[Listing] {
        let from_it_on = &self.all[self.all.partition_point(|listing| listing.trip < trip)..];
        &from_it_on[..from_it_on.iter().take_while(|listing| listing.trip == trip).count()]
    }
}

/// Blocks are numbered on from `blocks_before`.
pub fn read_trips(
    reader: &mut RowReader,
    tables: &mut Tables,
    ids: &mut FeedIds,
    blocks_before: usize,
) -> Result<Listings, ReadError> {
    let (mut all, mut broken_blocks, mut blocks) =
        (Vec::new(), HashSet::new(), IdIndex::after(blocks_before));
    let columns = [
        Required("trip_id"),
        Required("route_id"),
        Required("service_id"),
        Optional("trip_headsign"),
        Optional("trip_short_name"),
        Optional("shape_id"),
        Optional("direction_id"),
        Optional("block_id"),
        Optional("wheelchair_accessible"),
    ];
    reader.require(
        "trips.txt",
        columns,
        |[id, route, service, headsign, name, shape, direction, block, wheelchair], _| {
            let service = ids.services.known("service_id", service)?;
            let block = if block.is_empty() { None } else { Some(blocks.find_or_add(block)?) };
            if ids.routes.find(route).is_none() {
                broken_blocks.try_reserve(1).map_err(|_| OutOfMemory)?;
                broken_blocks.extend(block);
            }
            let row = FeedTrip {
                route: ids.routes.known("route_id", route)?,
                id: tables.texts.add(id)?,
                direction: cells::whole(direction).and_then(|direction| u8::try_from(direction).ok()),
                name: tables.texts.add(name)?,
                headsign: tables.texts.add(headsign)?,
                shape: tables.texts.add(shape)?,
                sequences: SequencesId::default(),
                has_headways: false,
                is_step_free: cells::is_step_free(wheelchair),
            };
            match ids.trips.add("trip_id", id)? {
                Added::New(trip) => {
                    memory::push(&mut all, Listing { trip, service, block })?;
                    Ok(memory::push(&mut tables.trips.0, row)?)
                }
                // It runs under this service too, as its first row describes it.
                Added::Again(trip) => {
                    memory::push(&mut all, Listing { trip, service, block })?;
                    check_repeat(tables.trips[trip] == row, "trip_id", id)
                }
            }
        },
    )?;
    all.sort_unstable();
    all.dedup_by_key(|listing| (listing.trip, listing.service));
    Ok(Listings { all, broken_blocks, block_count: blocks.len() })
}

// `frequencies.txt`: trips that repeat.

const MOST_DEPARTURES: u64 = 10_000_000;

/// Spans at most this far apart are one service.
const SEAM: Seconds = 60;

const DAY: Seconds = 24 * 3600;

/// A span of time in which a trip repeats.
#[derive(PartialEq, Eq, PartialOrd, Ord)]
pub struct Frequency {
    trip: TripId,
    start: Seconds,
    end: Seconds,
    headway: Seconds,
    is_exact: bool,
}

/// By trip, and then by time.
pub struct Headways(Vec<Frequency>);

impl Headways {
    pub fn read(reader: &mut RowReader, ids: &FeedIds, listings: &Listings) -> Result<Headways, ReadError> {
        let (mut spans, mut departures) = (Vec::new(), 0);
        let columns = [
            Required("trip_id"),
            Required("start_time"),
            Required("end_time"),
            Required("headway_secs"),
            Optional("exact_times"),
        ];
        reader.read("frequencies.txt", columns, |[trip, cells @ ..], _| {
            let trip = ids.trips.known("trip_id", trip)?;
            let (span, outcome) = match Frequency::read(trip, cells) {
                Ok(span) => (span, Ok(())),
                // An empty span keeps the trip's own times from being taken for a departure.
                Err(flaw) => (Frequency { trip, start: 0, end: 0, headway: 1, is_exact: true }, Err(flaw)),
            };
            let count = if span.is_exact {
                ((span.end - span.start) as u64).div_ceil(span.headway as u64)
            } else {
                1
            };
            departures += count * listings.of(trip).len() as u64;
            if departures > MOST_DEPARTURES {
                return Err(BadRow::Fatal(ReadError::too_large(MOST_DEPARTURES, Measure::Departures)));
            }
            memory::push(&mut spans, span)?;
            outcome
        })?;
        spans.sort_unstable();
        spans.dedup();
        Ok(Headways(spans))
    }

    pub fn of(&self, trip: TripId) -> &[Frequency] {
        &self.0[self.0.partition_point(|span| span.trip < trip)
            ..self.0.partition_point(|span| span.trip <= trip)]
    }
}

impl Frequency {
    fn read(trip: TripId, [start, end, headway, exact]: [&[u8]; 4]) -> Result<Frequency, BadRow> {
        let time = |column, cell| cells::time(cell).ok_or_else(|| flaw(column, cell, Expected::Time));
        let (start, mut end) = (time("start_time", start)?, time("end_time", end)?);
        // Its clock has started again at midnight.
        while end < start {
            end += DAY;
        }
        let Some(headway @ 1..=3_600_000) = cells::whole(headway) else {
            return Err(flaw("headway_secs", headway, Expected::PositiveSeconds));
        };
        let Some(exact @ 0..=1) = cells::code(exact) else {
            return Err(flaw("exact_times", exact, Expected::Code(0, 1)));
        };
        Ok(Frequency { trip, start, end, headway: headway as Seconds, is_exact: exact == 1 })
    }
}

/// The runs at exact times, of a trip whose own first departure is `first`.
pub fn exact_runs(spans: &[Frequency], run: Run, first: Seconds) -> impl Iterator<Item = Run> {
    let exact = spans.iter().filter(|span| span.is_exact);
    let starts = exact.flat_map(|span| (span.start..span.end).step_by(span.headway as usize));
    starts.map(move |start| Run { shift: start - first, last_shift: start - first, ..run })
}

/// Each service's first vehicle, and then the times at which another is sure to come within one headway.
pub fn loose_runs(spans: &[Frequency], run: Run, first: Seconds) -> Vec<Run> {
    let (loose, mut runs) = (Vec::from_iter(spans.iter().filter(|span| !span.is_exact)), Vec::new());
    for service in loose.chunk_by(|before, after| after.start <= before.end + SEAM) {
        let (start, end) = (service[0].start, service.iter().map(|span| span.end).max().unwrap_or(0));
        runs.push(Run { shift: start - first, last_shift: start - first, ..run });
        for (index, span) in service.iter().enumerate() {
            let until_the_next = service.get(index + 1).map_or(span.end, |next| next.start.max(span.end));
            let last = until_the_next.min(end - span.headway);
            if span.start <= last {
                runs.push(Run {
                    shift: span.start - first,
                    last_shift: last - first,
                    headway: span.headway,
                    ..run
                });
            }
        }
    }
    runs
}
