//! What an update does to a run: its stops, its times, or a whole extra run.

use super::matching::Matcher;
use super::message::{Event, StopRelationship, StopUpdate, TripUpdate};
use crate::plan::model::live::{LiveRun, RunIdentity};
use crate::plan::model::timetable::{
    Halting, Seconds, StopId, StopKind, Tables, TextId, Times, UnixTime, Visit, date_at, day_start,
};
use crate::plan::read::gtfs::cells;
use crate::plan::tools::Ends;
use std::borrow::Cow;

// Which of a run's visits each stop update is about, and what it changes there besides times.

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

// From a few predictions along a run to an expected time at each of its stops.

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

fn raise_those_that_go_back(times: &mut [Times]) {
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

// Runs that the timetable lacks, made from the stops that their updates list.

/// A time that is further than this from its file's stamp is a slip.
const FURTHEST: u64 = 30 * 24 * 3600;

struct Listed<'a> {
    update: &'a StopUpdate,
    stop: StopId,
    /// Its arrival and its departure.
    times: Ends<UnixTime>,
}

/// `None` if its route is unknown, or it has no two stops that are known and timed.
pub fn run(
    matcher: &Matcher,
    file: usize,
    update: &TripUpdate,
    replaced: Option<LiveRun>,
) -> Option<LiveRun> {
    let route = match (&replaced, &update.trip.route_id[..]) {
        (Some(replaced), _) => replaced.identity.route,
        (None, []) => matcher.tables.feeds[matcher.feed].nameless_route,
        (None, id) => matcher.ids().routes.find(id)?,
    };
    let listed = listed_stops(matcher, update);
    let [first, _, ..] = &listed[..] else { return None };

    // Alerts may name its date. But its times must count from a day that is searched when they are.
    let (zone, leaves) = (matcher.zone(route), first.times.goal);
    let is_near =
        |&date: &_| day_start(date, zone).is_some_and(|start| (0..48 * 3600).contains(&(leaves - start)));
    let date = cells::date(&update.trip.start_date).filter(is_near).or(date_at(leaves, zone))?;
    let day_start = day_start(date, zone)?;
    let seconds = |time: UnixTime| (time - day_start) as Seconds;
    let mut scheduled = Vec::from_iter(
        listed
            .iter()
            .map(|stop| Times { arrive: seconds(stop.times.start), depart: seconds(stop.times.goal) }),
    );
    raise_those_that_go_back(&mut scheduled);

    let identity = RunIdentity {
        feed: matcher.feed,
        route,
        trip_id: Cow::Owned(update.trip.trip_id.to_vec()),
        direction: update.trip.direction.and_then(|direction| u8::try_from(direction).ok()),
        date,
        start: Some(scheduled[0].depart),
    };
    let (identity, named_trip) = match replaced {
        Some(replaced) => (RunIdentity { date, ..replaced.identity }, replaced.named_trip),
        None => (identity, None),
    };
    let (pickup, drop_off) = (Halting::Regular, Halting::Regular);
    let visit = |listed: &Listed| Visit {
        stop: listed.stop,
        headsign: TextId::default(),
        pickup,
        drop_off,
        is_estimated: false,
    };
    let visits = listed.iter().map(visit).collect();
    let mut run =
        LiveRun { file, identity, trip: None, named_trip, day_start, visits, scheduled, expected: None };
    let updates = Vec::from_iter(listed.iter().map(|listed| Some(listed.update)));
    change(matcher, &mut run.visits, &updates);
    run.expected = expected_times(&run, &updates, update.delay);
    Some(run)
}

fn listed_stops<'a>(matcher: &Matcher, update: &'a TripUpdate) -> Vec<Listed<'a>> {
    let timetabled = |event: Event| {
        [event.scheduled_time, event.time]
            .into_iter()
            .flatten()
            .find(|time| time.abs_diff(matcher.stamp) <= FURTHEST)
    };
    let known_and_timed = |update: &'a StopUpdate| {
        let (arrival, departure) = (timetabled(update.arrival), timetabled(update.departure));
        let times = Ends { start: arrival.or(departure)?, goal: departure.or(arrival)? };
        let stop = [&update.stop_id, &update.assigned_stop_id]
            .into_iter()
            .find_map(|id| matcher.ids().stops.find(id))?;
        (update.relationship != StopRelationship::Skipped).then_some(Listed { update, stop, times })
    };
    let mut listed = Vec::from_iter(update.stops.iter().filter_map(known_and_timed));
    if listed.iter().all(|listed| listed.update.sequence.is_some()) {
        listed.sort_by_key(|listed| listed.update.sequence);
    }
    listed
}
