//! `stop_times.txt`: streams its rows, and groups them by trip.

use super::cells::{self, StopGuesser};
use super::flaws::{BadRow, flaw};
use super::rows::Column::{self, Optional, Required, RequiredUnless};
use super::rows::RowReader;
use crate::plan::model::timetable::{
    FeedIds, Halting, Seconds, StopId, Tables, TextId, Times, TripId, Visit,
};
use crate::plan::read::fault::{Expected, ReadError};
use crate::plan::tools::strings::is_same;
use crate::plan::tools::{OutOfMemory, memory};
use hashbrown::HashMap;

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
) -> Result<(), BadRow> {
    let halting = |column, cell| cells::halting(cell).ok_or_else(|| flaw(column, cell, Expected::Code(0, 3)));
    let stop = stops.known(stop)?;
    visit.pickup = halting("pickup_type", pickup)?;
    visit.drop_off = halting("drop_off_type", drop_off)?;
    visit.stop = stop;
    Ok(())
}

// The rows of `stop_times.txt`, held until the last is read, since a trip's may be anywhere in it.
//
// Most trips differ from an earlier one only in their times. They share the rest of its rows, which
// saves three quarters of the memory, and the time that it takes the system to hand that over.

/// Sharing fewer rows than this would save less than remembering them costs.
const FEWEST_SHARED_ROWS: usize = 4;

#[derive(Clone, Copy)]
pub struct StopTime {
    pub visit: Visit,
    pub times: Times,
    pub sequence: i64,
    /// Along the shape; NaN if it is not given.
    pub distance: f32,
}

/// A row less its times.
#[derive(Clone, Copy, PartialEq)]
struct Untimed {
    visit: Visit,
    sequence: i64,
    /// As bits, so that NaN equals itself.
    distance: u32,
}

/// Rows of one trip that stand together.
pub struct Batch {
    pub trip: TripId,
    pub line: u32,
    pub row_count: u32,
    /// Whether another stood among them whose place in the trip cannot be read.
    pub has_lost_row: bool,
    first_times: u32,
    first_untimed: u32,
}

#[derive(Default)]
pub struct Batches {
    batches: Vec<Batch>,
    times: Vec<Times>,
    untimed: Vec<Untimed>,
    /// For a first stop, a last stop and a number of rows: where the latest such batch starts in `untimed`.
    latest: HashMap<(StopId, StopId, usize), u32>,
}

impl Batches {
    pub fn is_empty(&self) -> bool {
        self.batches.is_empty()
    }

    /// The rows that follow are this trip's.
    pub fn start(&mut self, trip: TripId, line: u32) -> Result<(), OutOfMemory> {
        self.share_last_batch()?;
        let (first_times, first_untimed) = (self.times.len() as u32, self.untimed.len() as u32);
        let batch = Batch { trip, line, row_count: 0, has_lost_row: false, first_times, first_untimed };
        memory::push(&mut self.batches, batch)
    }

    #[inline]
    fn add_row(
        &mut self,
        StopTime { visit, times, sequence, distance }: StopTime,
    ) -> Result<(), OutOfMemory> {
        self.last_batch().row_count += 1;
        memory::push(&mut self.times, times)?;
        memory::push(&mut self.untimed, Untimed { visit, sequence, distance: distance.to_bits() })
    }

    fn lose_row(&mut self) {
        self.last_batch().has_lost_row = true;
    }

    /// To be called once every row is added.
    fn sort_by_trip(&mut self) {
        self.batches.sort_unstable_by_key(|batch| (batch.trip, batch.line));
    }

    pub fn by_trip(&self) -> impl Iterator<Item = &[Batch]> {
        self.batches.chunk_by(|a, b| a.trip == b.trip)
    }

    pub fn row_count(&self) -> usize {
        self.times.len()
    }

    pub fn rows_of(&self, batch: &Batch) -> impl Iterator<Item = StopTime> {
        let times = &self.times[batch.first_times as usize..][..batch.row_count as usize];
        let untimed = &self.untimed[batch.first_untimed as usize..];
        times.iter().zip(untimed).map(|(&times, &Untimed { visit, sequence, distance })| StopTime {
            visit,
            times,
            sequence,
            distance: f32::from_bits(distance),
        })
    }

    #[inline]
    fn last_batch(&mut self) -> &mut Batch {
        self.batches.last_mut().expect("a batch is started before its rows")
    }

    fn share_last_batch(&mut self) -> Result<(), OutOfMemory> {
        let Some(batch) = self.batches.last_mut() else { return Ok(()) };
        let own = &self.untimed[batch.first_untimed as usize..];
        if own.len() < FEWEST_SHARED_ROWS {
            return Ok(());
        }
        let key = (own[0].visit.stop, own[own.len() - 1].visit.stop, own.len());
        if let Some(&earlier) = self.latest.get(&key)
            && self.untimed[earlier as usize..].starts_with(own)
        {
            self.untimed.truncate(batch.first_untimed as usize);
            batch.first_untimed = earlier;
        } else {
            self.latest.try_reserve(1).map_err(|_| OutOfMemory)?;
            self.latest.insert(key, batch.first_untimed);
        }
        Ok(())
    }
}

#[cfg(test)]
#[test]
fn rows_come_back_as_they_were_whether_or_not_they_are_shared() {
    use crate::plan::model::timetable::patterns::Halting::{Never, Regular};
    use crate::plan::tools::index::Id;

    let changes: [fn(&mut StopTime); 6] = [
        |_| {},
        |row| row.distance = 1.0,
        |row| row.sequence += 1,
        |row| row.visit.stop = StopId::new(9),
        |row| row.visit.pickup = Never,
        |row| row.visit.is_estimated = true,
    ];
    let fields = |row: StopTime| (row.visit, row.times, row.sequence, row.distance.to_bits());
    let (mut batches, mut expected) = (Batches::default(), Vec::new());
    // Each kind of trip comes three times in a row, and shares the rows of the first.
    for trip in 0..3 * changes.len() {
        batches.start(TripId::new(trip), trip as u32).unwrap();
        for position in 0..5 {
            let (stop, headsign, time) = (StopId::new(position), Default::default(), expected.len() as i32);
            let visit = Visit { stop, headsign, pickup: Regular, drop_off: Regular, is_estimated: false };
            let times = Times { arrive: time, depart: time + 1 };
            let mut row = StopTime { visit, times, sequence: 2 * position as i64, distance: f32::NAN };
            if position == 2 {
                changes[trip / 3](&mut row);
            }
            batches.add_row(row).unwrap();
            expected.push(fields(row));
        }
    }
    batches.sort_by_trip();
    assert!(batches.by_trip().flatten().flat_map(|batch| batches.rows_of(batch)).map(fields).eq(expected));
    assert_eq!(batches.untimed.len(), 5 * (changes.len() + 1));
}
