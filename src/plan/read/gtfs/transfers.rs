//! `transfers.txt`: rules for changes.

use super::cells;
use super::flaws::{Flaw, Flaws, Refusal, flaw};
use super::rows::Column::{Optional, Required};
use super::rows::RowReader;
use crate::plan::model::timetable::ids::{FeedIds, PatternId, StopId, TripId};
use crate::plan::model::timetable::patterns::Seconds;
use crate::plan::model::timetable::stays::Stay;
use crate::plan::model::timetable::tables::Tables;
use crate::plan::model::timetable::transfers::{Scope, Side, Transfer};
use crate::plan::read::fault::{Expected, ReadError};
use crate::plan::tools::index::Id;
use crate::plan::tools::memory;
use hashbrown::{HashMap, HashSet};

const DAY: Seconds = 24 * 3600;

/// A stay, and the pattern that it follows.
pub type PatternStay = (PatternId, Stay);

/// A row, whose blank stops are known only once its trips' stops are.
pub struct TransferRow {
    line: u64,
    from: (Option<StopId>, Scope),
    to: (Option<StopId>, Scope),
    /// `None` for staying in one's seat.
    change: Option<Transfer>,
}

pub fn read(reader: &mut RowReader, ids: &FeedIds) -> Result<Vec<TransferRow>, ReadError> {
    let mut transfers = Vec::new();
    let columns = [
        Required("transfer_type"),
        Optional("min_transfer_time"),
        Optional("from_stop_id"),
        Optional("from_route_id"),
        Optional("from_trip_id"),
        Optional("to_stop_id"),
        Optional("to_route_id"),
        Optional("to_trip_id"),
    ];
    reader.read(
        "transfers.txt",
        columns,
        |[kind, time, from_stop, from_route, from_trip, to_stop, to_route, to_trip], line| {
            let code = cells::code(kind);
            let change = match code {
                Some(0 | 5) => Some(Transfer::Ordinary),
                Some(1) => Some(Transfer::Timed),
                Some(2) => Some(Transfer::Minimum(
                    cells::whole(time)
                        .ok_or_else(|| flaw("min_transfer_time", time, Expected::Seconds))?
                        .min(2 * DAY as u32) as Seconds,
                )),
                Some(3) => Some(Transfer::Forbidden),
                Some(4) => None,
                _ => return Err(flaw("transfer_type", kind, Expected::Code(0, 5))),
            };
            let side = |stop: &[u8], route, trip: &[u8]| -> Result<_, Refusal> {
                let trip_id = if code >= Some(4) {
                    Some(ids.trips.known("a trip", trip)?)
                } else {
                    ids.trips.known_or_blank("a trip", trip)?
                };
                let route = ids.routes.known_or_blank("a route", route)?.map_or(Scope::Any, Scope::Route);
                let stop = if trip.is_empty() {
                    Some(ids.stops.known("a stop", stop)?)
                } else {
                    ids.stops.known_or_blank("a stop", stop)?
                };
                Ok((stop, trip_id.map_or(route, Scope::Trip)))
            };
            let (from, to) = (side(from_stop, from_route, from_trip)?, side(to_stop, to_route, to_trip)?);
            Ok(memory::push(&mut transfers, TransferRow { line, from, to, change })?)
        },
    )?;
    memory::expect_to_use(200 * transfers.len())?;
    Ok(transfers)
}

pub fn named_trips(transfers: &[TransferRow]) -> HashSet<TripId> {
    let scopes = transfers.iter().flat_map(|transfer| [transfer.from.1, transfer.to.1]);
    scopes.filter_map(|scope| if let Scope::Trip(trip) = scope { Some(trip) } else { None }).collect()
}

/// Adds the rules, once the feed's patterns from `first_pattern` on are there.
pub fn apply(
    transfers: Vec<TransferRow>,
    tables: &mut Tables,
    first_pattern: usize,
    flaws: &mut Flaws,
) -> Vec<PatternStay> {
    let mut stays = Vec::new();
    let mut patterns = HashMap::<Scope, Vec<PatternId>>::new();
    for (id, pattern) in tables.patterns.entries().skip(first_pattern) {
        pattern
            .named_trip
            .into_iter()
            .for_each(|trip| patterns.entry(Scope::Trip(trip)).or_default().push(id));
    }
    let pattern_of = |scope| patterns.get(&scope).map(|ids| &tables.patterns.0[ids[0].position()]);
    for TransferRow { line, from, to, change } in transfers {
        // A trip that has no pattern has been counted as a flaw already, or never runs.
        let from_stop = from.0.or_else(|| Some(pattern_of(from.1)?.visits.last()?.stop));
        let Some((from_stop, to_stop)) =
            from_stop.zip(to.0.or_else(|| Some(pattern_of(to.1)?.visits[0].stop)))
        else {
            continue;
        };
        if let Some(change) = change {
            tables.transfers.add(
                Side { stop: from_stop, scope: from.1 },
                Side { stop: to_stop, scope: to.1 },
                change,
            );
        } else if let Some((first, second)) = pattern_of(from.1).zip(pattern_of(to.1)) {
            let is_single = |scope| {
                patterns[&scope].len() == 1
                    && pattern_of(scope).is_some_and(|pattern| pattern.runs.len() == 1 && !pattern.is_loose)
            };
            let pause = second.hours.start - first.hours.end;
            // A second trip that leaves before the first arrives is the next day's.
            if is_single(from.1) && is_single(to.1) && (pause >= 0 || (-DAY..-DAY / 2).contains(&pause)) {
                stays.push((
                    patterns[&from.1][0],
                    Stay { other: patterns[&to.1][0], days_apart: usize::from(pause < 0) },
                ));
            } else {
                flaws.add("transfers.txt", line, Flaw::ImpossibleStay);
            }
        }
    }
    stays
}
