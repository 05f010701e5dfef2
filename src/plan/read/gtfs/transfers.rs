//! `transfers.txt`: rules for changes.

use super::cells;
use super::flaws::{Flaw, Refusal, flaw, shown};
use super::rows::Column::Optional;
use super::rows::RowReader;
use crate::plan::model::timetable::ids::{FeedIds, StopId, TripId};
use crate::plan::model::timetable::patterns::{Seconds, Visit};
use crate::plan::model::timetable::tables::Tables;
use crate::plan::model::timetable::transfers::{Scope, Side, Transfer};
use crate::plan::read::fault::{Expected, ReadError};
use crate::plan::tools::memory;
use hashbrown::HashSet;

pub const TABLE: &str = "transfers.txt";

/// Longer than any journey.
const LONGEST: f64 = 48.0 * 3600.0;

pub struct TransferRow {
    pub line: u64,
    pub off: RowSide,
    pub on: RowSide,
    /// `None` for staying aboard.
    pub transfer: Option<Transfer>,
}

#[derive(Clone, Copy)]
pub struct RowSide {
    /// `None` for the end of the trip that it names.
    pub stop: Option<StopId>,
    pub scope: Scope,
}

impl RowSide {
    pub fn trip(self) -> Option<TripId> {
        match self.scope {
            Scope::Trip(trip) => Some(trip),
            Scope::Any | Scope::Route(_) => None,
        }
    }
}

pub fn read(reader: &mut RowReader, ids: &FeedIds) -> Result<Vec<TransferRow>, ReadError> {
    let mut rows = Vec::new();
    let columns = [
        "transfer_type",
        "min_transfer_time",
        "from_stop_id",
        "from_route_id",
        "from_trip_id",
        "to_stop_id",
        "to_route_id",
        "to_trip_id",
    ];
    reader.read(TABLE, columns.map(Optional), |cells, line| {
        let [kind, time, from_stop, from_route, from_trip, to_stop, to_route, to_trip] = cells;
        // Feeds that are cut from a larger one keep such rules, which bind no journey.
        if [from_stop, to_stop].iter().any(|stop| !stop.is_empty() && ids.stops.find(stop).is_none()) {
            return Ok(());
        }
        let needs_trips = matches!(cells::code(kind), Some(4 | 5));
        let off = side(ids, [from_stop, from_route, from_trip], needs_trips)?;
        let on = side(ids, [to_stop, to_route, to_trip], needs_trips)?;
        if cells::code(kind) == Some(2) && time.is_empty() {
            return Err(flaw("min_transfer_time", time, Expected::Seconds));
        }
        let (transfer, outcome) = match transfer(kind, time) {
            Ok(transfer) => (transfer, Ok(())),
            // It may have said anything, so the worst is assumed.
            Err(flaw) => (Some(Transfer::Forbidden), Err(flaw.into())),
        };
        memory::push(&mut rows, TransferRow { line, off, on, transfer })?;
        outcome
    })?;
    memory::expect_to_use(200 * rows.len())?;
    Ok(rows)
}

fn side(ids: &FeedIds, [stop, route, trip]: [&[u8]; 3], needs_trip: bool) -> Result<RowSide, Refusal> {
    if needs_trip || !trip.is_empty() {
        return Ok(RowSide {
            stop: ids.stops.find(stop),
            scope: Scope::Trip(ids.trips.known("a trip", trip)?),
        });
    }
    let scope = if route.is_empty() { Scope::Any } else { Scope::Route(ids.routes.known("a route", route)?) };
    Ok(RowSide { stop: Some(ids.stops.known("a stop", stop)?), scope })
}

fn transfer(kind: &[u8], time: &[u8]) -> Result<Option<Transfer>, Flaw> {
    let unreadable = |column, cell, expected| Flaw::UnreadableRule { column, found: shown(cell), expected };
    let seconds = || match cells::amount(time) {
        Some(seconds) => Ok(seconds.min(LONGEST).ceil() as Seconds),
        None if time.is_empty() => Ok(0),
        None => Err(unreadable("min_transfer_time", time, Expected::Seconds)),
    };
    Ok(match cells::code(kind) {
        Some(0) => Some(Transfer::Recommended(seconds()?)),
        Some(1) => Some(Transfer::Timed),
        Some(2) => Some(Transfer::Minimum(seconds()?)),
        Some(3) => Some(Transfer::Forbidden),
        Some(4) => None,
        Some(5) => Some(Transfer::Ordinary),
        _ => return Err(unreadable("transfer_type", kind, Expected::Code(0, 5))),
    })
}

/// The trips that a rule for changes tells from the rest of their route.
pub fn named_trips(rows: &[TransferRow]) -> HashSet<TripId> {
    let changes = rows.iter().filter(|row| row.transfer.is_some());
    changes.flat_map(|row| [row.off.trip(), row.on.trip()]).flatten().collect()
}

/// Adds the rules for changes, once the trips' stops are known.
pub fn apply(rows: &[TransferRow], damaged: &HashSet<TripId>, tables: &mut Tables) {
    for row in rows {
        let Some(transfer) = row.transfer else { continue };
        let resolve = |side: RowSide, end: fn(&[Visit]) -> Option<&Visit>| {
            let at_its_end = || {
                // What is left of a damaged trip may end elsewhere, so nothing is joined to that.
                let trip = side
                    .trip()
                    .filter(|trip| !(damaged.contains(trip) && transfer.joins_at_any_distance()))?;
                Some(end(&tables.patterns[tables.runs_of.of(trip).first()?.pattern].visits)?.stop)
            };
            Some(Side { stop: side.stop.or_else(at_its_end)?, scope: side.scope })
        };
        if let Some((off, on)) = resolve(row.off, <[Visit]>::last).zip(resolve(row.on, <[Visit]>::first)) {
            tables.transfers.add(off, on, transfer);
        }
    }
}
