//! `stop_times.txt`: streams its rows, and groups them by trip.

use super::batches::{Batches, StopTime};
use super::cells;
use super::flaws::{Refusal, flaw};
use super::ids::StopGuesser;
use super::rows::Column::{self, Optional, Required, RequiredUnless};
use super::rows::RowReader;
use crate::plan::model::timetable::ids::{FeedIds, StopId, TextId};
use crate::plan::model::timetable::patterns::{Halting, Seconds, Times, Visit};
use crate::plan::model::timetable::tables::Tables;
use crate::plan::read::fault::{Expected, ReadError};
use crate::plan::tools::strings::is_same;

pub const TABLE: &str = "stop_times.txt";

/// In place of a time.
pub const BLANK: Seconds = -1;
pub const UNREADABLE: Seconds = -2;

/// In place of the stop of a row that cannot be used. Its times may still tell of its neighbours'.
pub const NO_STOP: StopId = StopId::NONE;

const COLUMNS: [Column; 13] = [
    Required("trip_id"),
    RequiredUnless("stop_id", &["location_id", "location_group_id"]),
    Required("stop_sequence"),
    RequiredUnless("arrival_time", &["departure_time", "start_pickup_drop_off_window"]),
    Optional("departure_time"),
    Optional("pickup_type"),
    Optional("drop_off_type"),
    Optional("stop_headsign"),
    Optional("shape_dist_traveled"),
    Optional("timepoint"),
    Optional("start_pickup_drop_off_window"),
    Optional("location_id"),
    Optional("location_group_id"),
];

pub struct StopTimes {
    pub batches: Batches,
    pub on_demand_rows: u64,
}

impl StopTimes {
    pub fn read(reader: &mut RowReader, tables: &mut Tables, ids: &FeedIds) -> Result<StopTimes, ReadError> {
        let (mut batches, mut on_demand_rows) = (Batches::default(), 0);
        let (mut last_trip, mut last_headsign) = (Vec::new(), TextId::default());
        let mut stops = StopGuesser::new(&ids.stops, tables.stops.len())?;
        reader.require(TABLE, COLUMNS, |cells, line| {
            let [
                trip,
                stop,
                sequence,
                arrive,
                depart,
                pickup,
                drop_off,
                headsign,
                distance,
                timepoint,
                on_demand @ ..,
            ] = cells;
            let is_on_demand = on_demand.iter().any(|cell| !cell.is_empty());
            on_demand_rows += u64::from(is_on_demand);
            if !is_same(&last_trip, trip) || batches.is_empty() {
                batches.start(ids.trips.known("trip_id", trip)?, line as u32)?;
                trip.clone_into(&mut last_trip);
            }
            let Some(sequence) = cells::sequence(sequence) else {
                batches.lose_row();
                return Err(flaw("stop_sequence", sequence, Expected::WholeNumber));
            };
            if !is_same(tables.texts.bytes(last_headsign), headsign) {
                last_headsign = tables.texts.add(headsign)?;
            }
            let times = times(arrive, depart);
            let is_estimated =
                times.arrive == BLANK || !timepoint.is_empty() && cells::code(timepoint) == Some(0);
            let mut visit = Visit {
                stop: NO_STOP,
                headsign: last_headsign,
                pickup: Halting::Never,
                drop_off: Halting::Never,
                is_estimated,
            };
            let outcome =
                if is_on_demand { Ok(()) } else { open(&mut visit, &mut stops, [stop, pickup, drop_off]) };
            batches.add_row(StopTime { visit, times, sequence, distance: cells::distance(distance) })?;
            if times.depart == UNREADABLE && !depart.is_empty() {
                Err(flaw("departure_time", depart, Expected::Time))
            } else if times.arrive == UNREADABLE {
                Err(flaw("arrival_time", arrive, Expected::Time))
            } else {
                outcome
            }
        })?;
        batches.sort_by_trip();
        Ok(StopTimes { batches, on_demand_rows })
    }
}

/// One that is blank is the same as the other.
#[inline]
fn times(arrive: &[u8], depart: &[u8]) -> Times {
    let time = |cell: &[u8]| if cell.is_empty() { BLANK } else { cells::time(cell).unwrap_or(UNREADABLE) };
    if is_same(arrive, depart) || arrive.is_empty() || depart.is_empty() {
        let both = time(if arrive.is_empty() { depart } else { arrive });
        Times { arrive: both, depart: both }
    } else {
        Times { arrive: time(arrive), depart: time(depart) }
    }
}

/// Gives a visit its stop, if all that says where and how it halts can be read.
#[inline]
fn open(
    visit: &mut Visit,
    stops: &mut StopGuesser,
    [stop, pickup, drop_off]: [&[u8]; 3],
) -> Result<(), Refusal> {
    let halting = |column, cell| cells::halting(cell).ok_or_else(|| flaw(column, cell, Expected::Code(0, 3)));
    let stop = stops.known(stop)?;
    visit.pickup = halting("pickup_type", pickup)?;
    visit.drop_off = halting("drop_off_type", drop_off)?;
    visit.stop = stop;
    Ok(())
}
