//! From a few predictions along a run to an expected time at each of its stops.

use super::message::{Event, StopRelationship, StopUpdate};
use crate::plan::model::live::runs::LiveRun;
use crate::plan::model::timetable::calendar::UnixTime;
use crate::plan::model::timetable::patterns::{Seconds, Times};

/// A prediction that is further than this from the timetable is a slip.
const LONGEST_DELAY: i64 = 24 * 3600;

#[derive(Clone, Copy)]
struct Delays {
    arrival: Seconds,
    departure: Seconds,
}

/// `updates` has one item for each visit. `None` if none predicts anything, and nor does the trip's own delay.
pub fn expected_times(
    run: &LiveRun,
    updates: &[Option<&StopUpdate>],
    trip_delay: Option<i64>,
) -> Option<Vec<Times>> {
    let predicted =
        |(update, times): (&Option<&StopUpdate>, &Times)| delays((*update)?, *times, run.day_start);
    let mut predictions = Vec::from_iter(updates.iter().zip(&run.scheduled).map(predicted));
    let of_the_trip = trip_delay.and_then(plausible).map(|delay| Delays { arrival: delay, departure: delay });
    predictions[0] = predictions[0].or(of_the_trip);

    // The stops before the first prediction are as early as it is, and never late.
    let first = predictions.iter().position(Option::is_some)?;
    let mut carried = predictions[first]?.arrival.min(0);
    let mut expected = Vec::new();
    for (position, scheduled) in run.scheduled.iter().enumerate() {
        if position > first
            && updates[position].is_some_and(|update| update.relationship == StopRelationship::NoData)
        {
            carried = 0;
        }
        let delays = predictions[position].unwrap_or(Delays { arrival: carried, departure: carried });
        expected.push(Times {
            arrive: scheduled.arrive + delays.arrival,
            depart: scheduled.depart + delays.departure,
        });
        carried = delays.departure;
    }
    raise_those_that_go_back(&mut expected);
    Some(expected)
}

pub fn raise_those_that_go_back(times: &mut [Times]) {
    let mut latest = Seconds::MIN;
    for time in times.iter_mut().flat_map(|times| [&mut times.arrive, &mut times.depart]) {
        latest = latest.max(*time);
        *time = latest;
    }
}

/// A lone arrival or departure lends its delay to the other.
fn delays(update: &StopUpdate, scheduled: Times, day_start: UnixTime) -> Option<Delays> {
    if update.relationship != StopRelationship::Scheduled {
        return None;
    }
    let delay = |event: Event, scheduled: Seconds| {
        let by_its_time = event.time.and_then(|time| plausible(time - day_start - i64::from(scheduled)));
        by_its_time.or(event.delay.and_then(plausible))
    };
    let (arrival, departure) =
        (delay(update.arrival, scheduled.arrive), delay(update.departure, scheduled.depart));
    Some(Delays { arrival: arrival.or(departure)?, departure: departure.or(arrival)? })
}

fn plausible(delay: i64) -> Option<Seconds> {
    (delay.abs() <= LONGEST_DELAY).then_some(delay as Seconds)
}
