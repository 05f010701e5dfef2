//! `stop_times.txt`: streams its rows, and makes whole trips of them.

use super::cells;
use super::flaws::{Flaw, Flaws, TripFlaw, flaw};
use super::ids::StopGuesser;
use super::rows::Column::{Optional, Required, RequiredUnless};
use super::rows::RowReader;
use crate::plan::model::timetable::ids::{FeedIds, TextId, TripId};
use crate::plan::model::timetable::patterns::{Seconds, Times, Visit};
use crate::plan::model::timetable::tables::Tables;
use crate::plan::read::fault::{Expected, ReadError};
use crate::plan::tools::memory::{self, OutOfMemory};
use crate::plan::tools::strings::is_same;
use hashbrown::HashMap;

const TABLE: &str = "stop_times.txt";
const MOST_STOPS: usize = 10_000;
const BLANK: Seconds = -1;

#[derive(Clone, Copy)]
struct Row {
    visit: Visit,
    times: Times,
    sequence: u32,
    /// Along the shape; NaN if it is not given.
    distance: f32,
}

/// Rows of one trip that stand together.
struct Batch {
    trip: TripId,
    first_row: u32,
    rows: u32,
    line: u32,
}

pub struct StopTimes {
    rows: Vec<Row>,
    batches: Vec<Batch>,
    pub on_demand_rows: u64,
}

impl StopTimes {
    pub fn read(reader: &mut RowReader, tables: &mut Tables, ids: &FeedIds) -> Result<StopTimes, ReadError> {
        let (mut rows, mut batches, mut on_demand_rows) = (Vec::<Row>::new(), Vec::<Batch>::new(), 0);
        let (mut last_trip, mut last_headsign) = (Vec::new(), TextId::default());
        let mut stops = StopGuesser::new(&ids.stops, tables.stops.len())?;
        let columns = [
            Required("trip_id"),
            RequiredUnless("stop_id", &["location_id", "location_group_id"]),
            Required("stop_sequence"),
            RequiredUnless("arrival_time", &["start_pickup_drop_off_window"]),
            RequiredUnless("departure_time", &["start_pickup_drop_off_window"]),
            Optional("pickup_type"),
            Optional("drop_off_type"),
            Optional("stop_headsign"),
            Optional("shape_dist_traveled"),
            Optional("start_pickup_drop_off_window"),
            Optional("location_id"),
            Optional("location_group_id"),
        ];
        reader.require(
            TABLE,
            columns,
            |[trip, stop, sequence, arrive, depart, pickup, drop_off, headsign, distance, on_demand @ ..],
             line| {
                if on_demand.iter().any(|cell| !cell.is_empty()) {
                    on_demand_rows += 1;
                    return Ok(());
                }
                let time = |column, cell: &[u8]| {
                    if cell.is_empty() {
                        Ok(BLANK)
                    } else {
                        cells::time(cell).ok_or_else(|| flaw(column, cell, Expected::Time))
                    }
                };
                let halting = |column, cell| {
                    cells::halting(cell).ok_or_else(|| flaw(column, cell, Expected::Code(0, 3)))
                };
                let (is_passing, arrive) = (is_same(arrive, depart), time("arrival_time", arrive)?);
                let depart = if is_passing { arrive } else { time("departure_time", depart)? };
                let times = Times {
                    arrive: if arrive == BLANK { depart } else { arrive },
                    depart: if depart == BLANK { arrive } else { depart },
                };
                if !is_same(tables.texts.bytes(last_headsign), headsign) {
                    last_headsign = tables.texts.add(headsign)?;
                }
                let visit = Visit {
                    stop: stops.known(stop)?,
                    headsign: last_headsign,
                    pickup: halting("pickup_type", pickup)?,
                    drop_off: halting("drop_off_type", drop_off)?,
                    is_interpolated: times.arrive == BLANK,
                };
                let sequence = cells::whole(sequence)
                    .ok_or_else(|| flaw("stop_sequence", sequence, Expected::WholeNumber))?;
                if !is_same(&last_trip, trip) || batches.is_empty() {
                    let batch = Batch {
                        trip: ids.trips.known("trip_id", trip)?,
                        first_row: rows.len() as u32,
                        rows: 0,
                        line: line as u32,
                    };
                    memory::push(&mut batches, batch)?;
                    trip.clone_into(&mut last_trip);
                }
                batches.last_mut().into_iter().for_each(|batch| batch.rows += 1);
                Ok(memory::push(
                    &mut rows,
                    Row { visit, times, sequence, distance: cells::distance(distance) },
                )?)
            },
        )?;
        batches.sort_unstable_by_key(|batch| (batch.trip, batch.first_row));
        Ok(StopTimes { rows, batches, on_demand_rows })
    }

    /// Adds each usable trip's times to the tables, and gives `take` its visits and where they start.
    pub fn into_trips(
        self,
        tables: &mut Tables,
        flaws: &mut Flaws,
        mut take: impl FnMut(&Tables, TripId, &[Visit], u32) -> Result<(), OutOfMemory>,
    ) -> Result<(), ReadError> {
        let (mut rows, mut visits) = (Vec::new(), Vec::new());
        let mut numberings = HashMap::<Box<[u32]>, _>::new();
        memory::make_room(&mut tables.times, self.rows.len())?;
        for batches in self.batches.chunk_by(|a, b| a.trip == b.trip) {
            let Batch { trip, line, .. } = batches[0];
            let mut note = |tables: &Tables, flaw| {
                let id = tables.text(tables.trips[trip].id).to_owned();
                flaws.add(TABLE, line.into(), Flaw::Trip { id, flaw })
            };
            if batches.iter().map(|batch| batch.rows as usize).sum::<usize>() > MOST_STOPS {
                note(tables, TripFlaw::TooManyStops);
                continue;
            }
            rows.clear();
            batches.iter().for_each(|batch| {
                rows.extend_from_slice(&self.rows[batch.first_row as usize..][..batch.rows as usize])
            });
            rows.sort_unstable_by_key(|row| row.sequence);
            rows.dedup_by(|a, b| (a.sequence, a.visit, a.times) == (b.sequence, b.visit, b.times));
            let timed = |row: &Row| !row.visit.is_interpolated;
            let known = rows.iter().position(timed).unwrap_or(0)
                ..rows.iter().rposition(timed).map_or(0, |last| last + 1);
            let in_order = |now, row: &Row| {
                (now <= row.times.arrive && row.times.arrive <= row.times.depart).then_some(row.times.depart)
            };
            if rows.windows(2).any(|pair| pair[0].sequence == pair[1].sequence) {
                note(tables, TripFlaw::RepeatedSequence);
            } else if rows.iter().filter(|row| timed(row)).try_fold(0, in_order).is_none() {
                note(tables, TripFlaw::GoesBackInTime);
            } else if known.len() < 2 {
                note(tables, TripFlaw::TooFewStops);
            } else {
                if known.len() < rows.len() {
                    note(tables, TripFlaw::UntimedEnds);
                }
                interpolate(&mut rows[known.clone()], tables);
                let first_times = tables.times.len() as u32;
                tables.times.extend(rows[known.clone()].iter().map(|row| row.times));
                let sequences: Box<[u32]> = rows[known.clone()].iter().map(|row| row.sequence).collect();
                tables.trips[trip].sequences = *numberings
                    .entry(sequences)
                    .or_insert_with_key(|sequences| tables.sequences.push(sequences.clone()));
                visits.clear();
                visits.extend(rows[known].iter().map(|row| row.visit));
                take(tables, trip, &visits, first_times)?;
            }
        }
        Ok(())
    }
}

/// Spreads blank times by distance along the shape, or else by straight distance.
fn interpolate(rows: &mut [Row], tables: &Tables) {
    let mut before = 0;
    for after in 1..rows.len() {
        if rows[after].visit.is_interpolated {
            continue;
        }
        let span = &mut rows[std::mem::replace(&mut before, after)..=after];
        if let [first, _, .., last] = *span {
            let has_distances =
                span.is_sorted_by(|a, b| a.distance <= b.distance) && first.distance < last.distance;
            // The millimetre spreads the time evenly among stops that are all in one place.
            let step = |pair: &[Row]| match has_distances {
                true => f64::from(pair[1].distance - pair[0].distance),
                false => {
                    tables.stops[pair[0].visit.stop].point.metres_to(tables.stops[pair[1].visit.stop].point)
                        + 1e-3
                }
            };
            let steps: Vec<f64> = span.windows(2).map(step).collect();
            let (total, mut passed, blanks) = (steps.iter().sum::<f64>(), 0.0, span.len() - 2);
            for (row, step) in span[1..=blanks].iter_mut().zip(steps) {
                passed += step;
                let time = first.times.depart
                    + (f64::from(last.times.arrive - first.times.depart) * passed / total).round() as Seconds;
                row.times = Times { arrive: time, depart: time };
            }
        }
    }
}
