//! Which of a run's visits each stop update is about, and what it changes there besides times.

use super::matching::Matcher;
use super::message::{StopRelationship, StopUpdate};
use crate::plan::model::live::runs::LiveRun;
use crate::plan::model::timetable::ids::StopId;
use crate::plan::model::timetable::patterns::{Halting, Visit};
use crate::plan::model::timetable::stops::StopKind;
use crate::plan::model::timetable::tables::Tables;

/// For each visit, its last update. One that fits none is passed over.
pub fn place<'a>(matcher: &Matcher, run: &LiveRun, updates: &'a [StopUpdate]) -> Vec<Option<&'a StopUpdate>> {
    let (mut placed, mut previous) = (vec![None; run.visits.len()], None);
    if !matcher.effort.spend(run.visits.len() * updates.len()) {
        return placed;
    }
    for update in updates {
        if let Some(position) = position(matcher, run, update, previous) {
            (placed[position], previous) = (Some(update), Some(position));
        }
    }
    placed
}

fn position(matcher: &Matcher, run: &LiveRun, update: &StopUpdate, previous: Option<usize>) -> Option<usize> {
    let tables = matcher.tables;
    let sequences = &tables.sequences[tables.trips[run.trip?].sequences];
    let numbered = update.sequence.and_then(|number| sequences.binary_search(&i64::from(number)).ok());
    let Some(stop) = matcher.ids().stops.find(&update.stop_id) else { return numbered };

    let visits_where = |fits: &dyn Fn(StopId) -> bool| {
        Vec::from_iter((0..run.visits.len()).filter(|&position| fits(run.visits[position].stop)))
    };
    let mut fitting = visits_where(&|visited| visited == stop);
    if fitting.is_empty() {
        fitting = visits_where(&|visited| are_of_one_station(tables, visited, stop));
    }
    let first = match fitting[..] {
        [] => return numbered,
        [first, ..] => first,
    };
    let by_time = |time: i64| {
        let seconds = time - run.day_start;
        fitting
            .iter()
            .copied()
            .min_by_key(|&position| seconds.abs_diff(run.scheduled[position].arrive.into()))
    };
    numbered
        .filter(|position| fitting.contains(position))
        .or_else(|| update.first_time().and_then(by_time))
        .or_else(|| fitting.iter().copied().find(|&position| Some(position) > previous))
        .or(Some(first))
}

pub fn change(matcher: &Matcher, visits: &mut [Visit], updates: &[Option<&StopUpdate>]) {
    let tables = matcher.tables;
    // No vehicle halts at a whole station, or at its entrance.
    let platform = |id: &[u8]| {
        matcher
            .ids()
            .stops
            .find(id)
            .filter(|&stop| tables.stops[stop].kind == StopKind::Platform || tables.is_served(stop))
    };
    for (visit, update) in visits.iter_mut().zip(updates) {
        let Some(update) = update else { continue };
        let sibling = platform(&update.stop_id).filter(|&stop| are_of_one_station(tables, visit.stop, stop));
        visit.stop = platform(&update.assigned_stop_id).or(sibling).unwrap_or(visit.stop);
        (visit.pickup, visit.drop_off) = match update.relationship {
            StopRelationship::Skipped => (Halting::Never, Halting::Never),
            _ => (update.pickup.unwrap_or(visit.pickup), update.drop_off.unwrap_or(visit.drop_off)),
        };
    }
}

fn are_of_one_station(tables: &Tables, one: StopId, other: StopId) -> bool {
    let station = |stop: StopId| tables.stops[stop].parent.unwrap_or(stop);
    station(one) == station(other)
}
