//! `transfers.txt`: rules for changes.

use super::cells;
use super::flaws::{BadRow, Flaw, Flaws, flaw, shown};
use super::rows::Column::Optional;
use super::rows::RowReader;
use super::trips::{Headways, Listings};
use crate::plan::model::timetable::{
    BlockTrip, Blocks, FeedIds, ListedStay, Scope, Seconds, Side, Stays, StopId, Tables, Times, Transfer,
    TripId, TripPoint, Visit,
};
use crate::plan::read::fault::{Expected, ReadError};
use crate::plan::tools::{Ends, OutOfMemory, memory};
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

fn side(ids: &FeedIds, [stop, route, trip]: [&[u8]; 3], needs_trip: bool) -> Result<RowSide, BadRow> {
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

// Staying aboard: rules of type 4, and blocks.

const DAY: Seconds = 24 * 3600;

/// A loop calls at a stop twice. More than this many calls are not paired up.
const MOST_CALLS: usize = 16;

/// Gathers the stays of one feed after another.
#[derive(Default)]
pub struct StayCollector {
    listed: Vec<ListedStay>,
    block_trips: Vec<BlockTrip>,
    overruled: HashSet<(TripId, TripId)>,
    pub block_count: usize,
}

/// What is known of a feed's trips once they are sorted into patterns.
pub struct SortedTrips<'a> {
    pub tables: &'a Tables,
    pub headways: &'a Headways,
    /// Those that have lost an end, or more.
    pub damaged: &'a HashSet<TripId>,
}

impl StayCollector {
    pub fn add_rules(&mut self, rows: &[TransferRow], trips: &SortedTrips, flaws: &mut Flaws) {
        for row in rows {
            let Some((first, second)) = row.off.trip().zip(row.on.trip()) else { continue };
            self.overruled.insert((first, second));
            // A trip with no run has been noted already, or has nowhere to go.
            let both_run = [first, second].iter().all(|&trip| !trips.tables.runs_of.of(trip).is_empty());
            if row.transfer.is_none() && both_run {
                match trips.stay(row) {
                    Some(stay) => self.listed.push(stay),
                    None => flaws.add(TABLE, row.line, Flaw::ImpossibleStay),
                }
            }
        }
    }

    pub fn add_blocks(&mut self, listings: Listings, trips: &SortedTrips) -> Result<(), OutOfMemory> {
        // Where one trip's whereabouts are not known, nor is which of the others follow each other.
        let mut broken = listings.broken_blocks;
        let is_unsure = |trip| trips.damaged.contains(&trip) || !trips.headways.of(trip).is_empty();
        broken.extend(
            listings.all.iter().filter_map(|listing| listing.block.filter(|_| is_unsure(listing.trip))),
        );
        let tables = trips.tables;
        for listings in listings.all.chunk_by(|a, b| a.trip == b.trip) {
            for &id in tables.runs_of.of(listings[0].trip) {
                let (run, visits) = (tables.run(id), &tables.patterns[id.pattern].visits);
                let listing = listings[listings.partition_point(|listing| listing.service < run.service)];
                let Some(block) = listing.block.filter(|block| !broken.contains(block)) else { continue };
                let block = (block, tables.routes[tables.trips[run.trip].route].zone);
                let last = visits.len() - 1;
                let stops = Ends { start: visits[0].stop, goal: visits[last].stop };
                let times = Ends { start: tables.times(run, 0).depart, goal: tables.times(run, last).arrive };
                memory::push(
                    &mut self.block_trips,
                    BlockTrip { block, trip: run.trip, service: run.service, run: id, stops, times },
                )?;
            }
        }
        self.block_count += listings.block_count;
        Ok(())
    }

    pub fn finish(self, tables: &Tables) -> Result<Stays, OutOfMemory> {
        memory::expect_to_use(
            40 * self.block_trips.len() + 200 * self.listed.len() + 12 * tables.trips.len(),
        )?;
        let blocks = Blocks::new(self.block_trips, self.overruled, tables.trips.len());
        Ok(Stays::new(&self.listed, blocks, &tables.patterns, &tables.runs_of, tables.trips.len()))
    }
}

impl SortedTrips<'_> {
    /// Of the calls that a rule of type 4 could mean, the two with the shortest pause between them.
    fn stay(&self, row: &TransferRow) -> Option<ListedStay> {
        let mut best: Option<(Seconds, ListedStay)> = None;
        let departures = self.calls(row.on, false)?;
        for (here, arrival) in self.calls(row.off, true)? {
            for &(there, departure) in &departures {
                // A second trip that leaves over 12 hours before the first arrives is the next day's.
                let days_apart = usize::from(departure.depart - arrival.arrive < -DAY / 2);
                let pause = departure.depart + DAY * days_apart as Seconds - arrival.arrive;
                if pause >= 0 && best.is_none_or(|(shortest, _)| pause < shortest) {
                    best = Some((pause, ListedStay { here, there, days_apart }));
                }
            }
        }
        best.map(|(_, stay)| stay)
    }

    /// Where along its trip one side of a rule may be, for someone who is arriving there, or else leaving.
    fn calls(&self, side: RowSide, is_arriving: bool) -> Option<Vec<(TripPoint, Times)>> {
        let (tables, trip) = (self.tables, side.trip().filter(|&trip| self.headways.of(trip).is_empty())?);
        let run = *tables.runs_of.of(trip).first()?;
        let visits = &tables.patterns[run.pattern].visits;
        let (positions, end) =
            if is_arriving { (1..visits.len(), visits.len() - 1) } else { (0..visits.len() - 1, 0) };
        let fits = |&position: &usize| match side.stop {
            Some(stop) => {
                visits[position].stop == stop || tables.stops[visits[position].stop].parent == Some(stop)
            }
            None => position == end && !self.damaged.contains(&trip),
        };
        let call = |position| (TripPoint { trip, position }, tables.times(tables.run(run), position));
        Some(positions.filter(fits).take(MOST_CALLS).map(call).collect())
    }
}
