//! Detours, which the format calls trip modifications. The stops that one visits in place of others are not used.

use super::matching::{Matcher, Matchers, first_found};
use super::message::{Modification, TripModifications};
use super::runs::{self, LONGEST_DELAY};
use crate::plan::model::live::{Detour, LiveRun};
use crate::plan::model::timetable::{DatedRun, Halting, Seconds, Times};
use crate::plan::read::gtfs::cells;
use jiff::civil::Date;
use std::ops::Range;

/// One modification, fitted to a run.
#[derive(Clone, PartialEq)]
pub struct Diversion {
    /// Positions along the run. The delay counts from its start on, even if it is empty.
    replaced: Range<usize>,
    replacement_count: usize,
    delay: Seconds,
}

/// The runs of one of a detour's trips, each with its feed's matcher.
pub fn runs_on_detour<'m, 'a>(
    matchers: &'m Matchers<'a>,
    detour: &TripModifications,
    trip_id: &[u8],
) -> Vec<(&'m Matcher<'a>, DatedRun)> {
    let candidates = matchers.knowing(|named| {
        named.trips.push(trip_id);
        named.stops.extend(detour.modifications.iter().map(|change| &*change.first_stop.stop_id));
    });
    let starts = Vec::from_iter(detour.start_times.iter().filter_map(|text| cells::time(text)));
    let mut dates = Vec::from_iter(detour.service_dates.iter().filter_map(|text| cells::date(text)));
    candidates[0].effort.spend(detour.start_times.len() + detour.service_dates.len());
    if detour.service_dates.is_empty() {
        dates.extend(candidates.iter().find_map(|matcher| nearest_day(matcher, trip_id)));
    }
    let mut found = Vec::new();
    for date in dates {
        let on_that_day = |matcher: &Matcher| {
            let runs = matcher.runs_of(matcher.trip_called(trip_id, date)?, &starts);
            Some(Vec::from_iter(runs.into_iter().filter_map(|run| matcher.on(run, date))))
                .filter(|runs| !runs.is_empty())
        };
        if let Some((matcher, runs)) = first_found(&candidates, on_that_day, |_| date) {
            found.extend(runs.into_iter().map(|run| (matcher, run)));
        }
    }
    found
}

fn nearest_day(matcher: &Matcher, trip_id: &[u8]) -> Option<Date> {
    let runs = matcher.trips_called(trip_id).into_iter().flat_map(|trip| matcher.runs_of(trip, &[]));
    Some(matcher.nearest(&Vec::from_iter(runs), matcher.stamp)?.date)
}

/// Those of the modifications whose stops are on the run, and whose delay is no slip.
pub fn fit(matcher: &Matcher, run: &LiveRun, modifications: &[Modification]) -> Vec<Diversion> {
    let (sequences, mut diversions) = (runs::sequences(matcher.tables, run), Vec::<Diversion>::new());
    if !matcher.effort.spend(4 * run.visits.len() * modifications.len()) {
        return diversions;
    }
    for modification in modifications {
        let position = |stop, from: usize| runs::position(matcher, run, sequences, stop, from.checked_sub(1));
        let from = diversions.last().map_or(0, |before| before.replaced.end);
        let Some(first) = position(&modification.first_stop, from) else { continue };
        let end = match &modification.last_stop {
            Some(stop) => position(stop, first).filter(|&last| last >= first).map(|last| last + 1),
            None => Some(first),
        };
        if let Some((end, delay)) = end.zip(runs::plausible(modification.delay)) {
            let replacement_count = modification.replacement_count;
            diversions.push(Diversion { replaced: first..end, replacement_count, delay });
        }
    }
    diversions
}

pub fn is_replaced(diversions: &[Diversion], position: usize) -> bool {
    diversions.iter().any(|diversion| diversion.replaced.contains(&position))
}

/// Those that a vehicle has begun when it is at a position.
fn up_to(diversions: &[Diversion], position: usize) -> impl Iterator<Item = &Diversion> {
    diversions.iter().filter(move |diversion| diversion.replaced.start <= position)
}

/// The `stop_sequence` of each visit on the modified trip, which counts from 1. One that is replaced has -1.
pub fn sequences(diversions: &[Diversion], visit_count: usize) -> Vec<i64> {
    let gained = |diversion: &Diversion| diversion.replacement_count as i64 - diversion.replaced.len() as i64;
    let number = |position: usize| match is_replaced(diversions, position) {
        true => -1,
        false => position as i64 + 1 + up_to(diversions, position).map(gained).sum::<i64>(),
    };
    (0..visit_count).map(number).collect()
}

pub fn divert(run: &mut LiveRun, diversions: &[Diversion]) {
    let mut detour = Detour { delays: Vec::new(), times: Vec::new(), skipped: Vec::new() };
    for (position, (visit, scheduled)) in run.visits.iter_mut().zip(&run.scheduled).enumerate() {
        let delay: i64 = up_to(diversions, position).map(|diversion| i64::from(diversion.delay)).sum();
        let delay = delay.clamp(-LONGEST_DELAY, LONGEST_DELAY) as Seconds;
        detour.delays.push(delay);
        detour.times.push(Times { arrive: scheduled.arrive + delay, depart: scheduled.depart + delay });
        if is_replaced(diversions, position) {
            (visit.pickup, visit.drop_off) = (Halting::Never, Halting::Never);
            detour.skipped.push(visit.stop);
        }
    }
    runs::raise_those_that_go_back(&mut detour.times);
    run.detour = Some(detour);
}
