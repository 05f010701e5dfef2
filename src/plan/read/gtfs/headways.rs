//! `frequencies.txt`: trips that repeat.

use super::cells;
use super::flaws::{Refusal, flaw};
use super::rows::Column::{Optional, Required};
use super::rows::RowReader;
use super::trips::Listings;
use crate::plan::model::timetable::ids::{FeedIds, TripId};
use crate::plan::model::timetable::patterns::{Run, Seconds};
use crate::plan::read::fault::{Expected, Measure, ReadError};
use crate::plan::tools::memory;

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
                return Err(Refusal::Fatal(ReadError::too_large(MOST_DEPARTURES, Measure::Departures)));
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
    fn read(trip: TripId, [start, end, headway, exact]: [&[u8]; 4]) -> Result<Frequency, Refusal> {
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
