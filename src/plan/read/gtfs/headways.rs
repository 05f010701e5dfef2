//! `frequencies.txt`: trips that repeat.

use super::cells;
use super::flaws::{Refusal, flaw};
use super::rows::Column::{Optional, Required};
use super::rows::RowReader;
use crate::plan::model::timetable::ids::{FeedIds, TripId};
use crate::plan::model::timetable::patterns::{Run, Seconds};
use crate::plan::read::fault::{Expected, Measure, ReadError};
use crate::plan::tools::memory;

pub const MOST_DEPARTURES: u64 = 10_000_000;

/// Spans at most this far apart are one service.
const SEAM: Seconds = 60;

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
    pub fn read(reader: &mut RowReader, ids: &FeedIds) -> Result<Headways, ReadError> {
        let (mut spans, mut departures) = (Vec::new(), 0);
        let columns = [
            Required("trip_id"),
            Required("start_time"),
            Required("end_time"),
            Required("headway_secs"),
            Optional("exact_times"),
        ];
        reader.read("frequencies.txt", columns, |[trip, start, end, headway, exact], _| {
            let trip = ids.trips.known("trip_id", trip)?;
            let span = || {
                let start = cells::time(start).ok_or_else(|| flaw("start_time", start, Expected::Time))?;
                let end = cells::time(end)
                    .filter(|&end| end >= start)
                    .ok_or_else(|| flaw("end_time", end, Expected::TimeFromStart))?;
                let headway = cells::whole(headway)
                    .filter(|seconds| (1..=3_600_000).contains(seconds))
                    .ok_or_else(|| flaw("headway_secs", headway, Expected::PositiveSeconds))?;
                let exact = cells::code(exact)
                    .filter(|&code| code <= 1)
                    .ok_or_else(|| flaw("exact_times", exact, Expected::Code(0, 1)))?;
                Ok(Frequency { trip, start, end, headway: headway as Seconds, is_exact: exact == 1 })
            };
            // With no usable span the trip's times are still a pattern, and no departure.
            let (span, outcome) = span().map_or_else(
                |flaw| (Frequency { trip, start: 0, end: 0, headway: 1, is_exact: true }, Err(flaw)),
                |span| (span, Ok(())),
            );
            departures += if span.is_exact {
                ((span.end - span.start) as u64).div_ceil(span.headway as u64)
            } else {
                1
            };
            if departures > MOST_DEPARTURES {
                return Err(Refusal::Fatal(ReadError::too_large(MOST_DEPARTURES, Measure::Departures)));
            }
            memory::push(&mut spans, span)?;
            outcome
        })?;
        spans.sort_unstable_by_key(|span| (span.trip, span.start));
        Ok(Headways(spans))
    }

    pub fn of(&self, trip: TripId) -> &[Frequency] {
        &self.0[self.0.partition_point(|span| span.trip < trip)
            ..self.0.partition_point(|span| span.trip <= trip)]
    }
}

/// The runs at exact times, of a trip whose own first departure is `first`.
pub fn exact_runs(spans: &[Frequency], run: Run, first: Seconds) -> impl Iterator<Item = Run> {
    let starts = spans
        .iter()
        .filter(|span| span.is_exact)
        .flat_map(|span| (span.start..span.end).step_by(span.headway as usize));
    starts.map(move |start| Run { shift: start - first, last_shift: start - first, ..run })
}

/// The times at which a vehicle is sure to come within one headway.
pub fn loose_runs(spans: &[Frequency], run: Run, first: Seconds) -> Vec<Run> {
    let (loose, mut runs) = (Vec::from_iter(spans.iter().filter(|span| !span.is_exact)), Vec::new());
    for service in loose.chunk_by(|before, after| after.start <= before.end + SEAM) {
        let (start, end) = (service[0].start, service.iter().map(|span| span.end).max().unwrap_or(0));
        let count = runs.len();
        for (index, span) in service.iter().enumerate() {
            let last = service
                .get(index + 1)
                .map_or(span.end, |next| next.start.max(span.end))
                .min(end - span.headway);
            if span.start <= last {
                runs.push(Run {
                    shift: span.start - first,
                    last_shift: last - first,
                    headway: span.headway,
                    ..run
                });
            }
        }
        if runs.len() == count {
            runs.push(Run { shift: start - first, last_shift: start - first, ..run });
        }
    }
    runs
}
