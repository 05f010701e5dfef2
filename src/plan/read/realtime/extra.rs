//! Runs that the timetable lacks, made from the stops that their updates list.

use super::matching::Matcher;
use super::message::{Event, StopRelationship, StopUpdate, TripUpdate};
use super::{predictions, stops};
use crate::plan::model::live::runs::{LiveRun, RunIdentity};
use crate::plan::model::timetable::calendar::{UnixTime, date_at, day_start};
use crate::plan::model::timetable::ids::{StopId, TextId};
use crate::plan::model::timetable::patterns::{Halting, Seconds, Times, Visit};
use crate::plan::read::gtfs::cells;
use crate::plan::tools::ends::Ends;
use std::borrow::Cow;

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
    predictions::raise_those_that_go_back(&mut scheduled);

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
    stops::change(matcher, &mut run.visits, &updates);
    run.expected = predictions::expected_times(&run, &updates, update.delay);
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
