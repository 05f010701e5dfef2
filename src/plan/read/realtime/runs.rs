//! What an update does to a run: its stops, its times, or a whole extra run.

use super::matching::{BYTE, Matcher};
use super::message::{Event, StopRelationship, StopUpdate, TripUpdate};
use crate::plan::model::live::{LiveRun, RunIdentity};
use crate::plan::model::timetable::{
    DatedRun, Halting, Seconds, StopId, StopKind, Tables, TextId, Times, UnixTime, Visit, date_at, day_start,
};
use crate::plan::read::gtfs::cells;
use crate::plan::tools::Ends;
use std::borrow::Cow;

/// What a live run keeps for each stop.
const VISIT_BYTES: usize = 28;

/// As the timetable has it, but so many seconds later.
pub fn timetabled(matcher: &Matcher, dated: DatedRun, later: Seconds) -> LiveRun {
    let tables = matcher.tables;
    let (pattern, run) = (&tables.patterns[dated.run.pattern], tables.run(dated.run));
    matcher.effort.spend(BYTE * VISIT_BYTES * pattern.visits.len());
    let shifted = |times: &Times| Times {
        arrive: times.arrive + run.shift + later,
        depart: times.depart + run.shift + later,
    };
    LiveRun {
        file: matcher.file,
        identity: RunIdentity::of_dated(tables, dated).into_owned(),
        trip: Some(run.trip),
        named_trip: pattern.named_trip,
        is_step_free: tables.trips[run.trip].is_step_free,
        day_start: dated.day_start,
        visits: pattern.visits.to_vec(),
        scheduled: tables.all_times(pattern, run).iter().map(shifted).collect(),
        expected: None,
        detour: None,
        twins: Vec::new(),
    }
}

// Which of a run's visits each stop update is about, and what it changes there besides times.

/// What an update says of one visit.
#[derive(Clone, Copy)]
pub struct News<'a> {
    update: &'a StopUpdate,
    moved_to: Option<StopId>,
}

/// The `stop_sequence` of each visit, by the timetable.
pub fn sequences<'a>(tables: &'a Tables, run: &LiveRun) -> &'a [i64] {
    run.trip.map_or(&[], |trip| &tables.sequences[tables.trips[trip].sequences])
}

/// For each visit, the news of its last update. One that fits none is passed over.
pub fn place<'a>(
    matcher: &Matcher,
    run: &LiveRun,
    sequences: &[i64],
    updates: &'a [StopUpdate],
) -> Vec<Option<News<'a>>> {
    let (mut placed, mut previous) = (vec![None; run.visits.len()], None);
    if !matcher.effort.spend(run.visits.len() * updates.len()) {
        return placed;
    }
    for update in updates {
        if let Some(position) = position(matcher, run, sequences, update, previous) {
            placed[position] = Some(news(matcher, run.visits[position].stop, update));
            previous = Some(position);
        }
    }
    placed
}

/// `previous` is that of the update before it.
pub fn position(
    matcher: &Matcher,
    run: &LiveRun,
    sequences: &[i64],
    update: &StopUpdate,
    previous: Option<usize>,
) -> Option<usize> {
    let numbered =
        update.sequence.and_then(|number| sequences.iter().position(|&own| own == i64::from(number)));
    let Some(stop) = matcher.ids().stops.find(&update.stop_id) else { return numbered };

    let visits_where = |fits: &dyn Fn(StopId) -> bool| {
        Vec::from_iter((0..run.visits.len()).filter(|&position| fits(run.visits[position].stop)))
    };
    let mut fitting = visits_where(&|visited| visited == stop);
    if fitting.is_empty() {
        fitting = visits_where(&|visited| are_of_one_station(matcher.tables, visited, stop));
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

fn news<'a>(matcher: &Matcher, visited: StopId, update: &'a StopUpdate) -> News<'a> {
    let tables = matcher.tables;
    // No vehicle halts at a whole station, or at its entrance.
    let platform = |id: &[u8]| {
        let stop = matcher.ids().stops.find(id);
        stop.filter(|&stop| tables.stops[stop].kind == StopKind::Platform || tables.is_served(stop))
    };
    let sibling = platform(&update.stop_id).filter(|&stop| are_of_one_station(tables, visited, stop));
    News { update, moved_to: platform(&update.assigned_stop_id).or(sibling).filter(|&stop| stop != visited) }
}

fn are_of_one_station(tables: &Tables, one: StopId, other: StopId) -> bool {
    let station = |stop: StopId| tables.stops[stop].parent.unwrap_or(stop);
    station(one) == station(other)
}

/// Changes a run's stops and vehicle, and predicts its times. `news` has one item for each visit.
pub fn apply(run: &mut LiveRun, update: &TripUpdate, news: &[Option<News>]) {
    for (visit, news) in run.visits.iter_mut().zip(news) {
        let Some(News { update, moved_to }) = news else { continue };
        visit.stop = moved_to.unwrap_or(visit.stop);
        (visit.pickup, visit.drop_off) = match update.relationship {
            StopRelationship::Skipped => (Halting::Never, Halting::Never),
            _ => (update.pickup.unwrap_or(visit.pickup), update.drop_off.unwrap_or(visit.drop_off)),
        };
    }
    run.expected = expected_times(run, update, news);
    run.is_step_free = update.is_step_free.unwrap_or(run.is_step_free);
}

// From a few predictions along a run to an expected time at each of its stops.

/// A prediction that is further than this from the timetable is a slip.
pub const LONGEST_DELAY: i64 = 24 * 3600;

#[derive(Clone, Copy)]
struct Delays {
    arrival: Seconds,
    departure: Seconds,
}

/// What is known of the delays at one visit.
#[derive(Clone, Copy, Default)]
struct Clue {
    given: Option<Delays>,
    /// What a detour has added by then.
    of_the_detour: Seconds,
    /// Whether no delay from before carries on to it.
    has_no_data: bool,
}

/// `None` if nothing is predicted, not even by the trip's own delay.
fn expected_times(run: &LiveRun, update: &TripUpdate, news: &[Option<News>]) -> Option<Vec<Times>> {
    let clue = |(position, news): (usize, &Option<News>)| {
        let of_the_detour = run.detour.as_ref().map_or(0, |detour| detour.delays[position]);
        let stop = news.map(|news| news.update);
        let predicted = stop.filter(|stop| stop.relationship == StopRelationship::Scheduled);
        let given = predicted.and_then(|stop| {
            delays(stop, run.scheduled[position], |event, scheduled| {
                let by_its_time = event.time.and_then(|time| plausible(time - run.day_start - scheduled));
                let counts_from = if update.trip.is_modified { of_the_detour } else { 0 };
                by_its_time.or(event.delay.and_then(plausible).map(|delay| counts_from + delay))
            })
        });
        let has_no_data = stop.is_some_and(|stop| stop.relationship == StopRelationship::NoData);
        Clue { given, of_the_detour, has_no_data }
    };
    let mut clues = Vec::from_iter(news.iter().enumerate().map(clue));
    let of_the_trip = update.delay.and_then(plausible).map(|delay| delay + clues[0].of_the_detour);
    clues[0].given = clues[0].given.or(of_the_trip.map(|delay| Delays { arrival: delay, departure: delay }));
    delayed(&run.scheduled, &clues)
}

/// `None` if no delay is given.
fn delayed(scheduled: &[Times], clues: &[Clue]) -> Option<Vec<Times>> {
    let first = clues.iter().position(|clue| clue.given.is_some())?;
    let first_delay = clues[first].given?.arrival;
    // What carries on is how late it is besides any detour.
    let (mut times, mut carried) = (Vec::new(), 0);
    for (position, (scheduled, clue)) in scheduled.iter().zip(clues).enumerate() {
        let usual = if position < first {
            // The stops before the first delay are as early as it is, and never late but for a detour.
            clue.of_the_detour.min(first_delay)
        } else if clue.has_no_data {
            clue.of_the_detour
        } else {
            clue.of_the_detour + carried
        };
        let delays = clue.given.unwrap_or(Delays { arrival: usual, departure: usual });
        times.push(Times {
            arrive: scheduled.arrive + delays.arrival,
            depart: scheduled.depart + delays.departure,
        });
        carried = delays.departure - clue.of_the_detour;
    }
    raise_those_that_go_back(&mut times);
    Some(times)
}

pub fn raise_those_that_go_back(times: &mut [Times]) {
    // Many publishers give a first stop an arrival that means nothing.
    times[0].arrive = times[0].arrive.min(times[0].depart);
    let mut latest = Seconds::MIN;
    for time in times.iter_mut().flat_map(|times| [&mut times.arrive, &mut times.depart]) {
        latest = latest.max(*time);
        *time = latest;
    }
}

/// `delay` is given each event with its scheduled time. A lone arrival or departure lends its delay to the other.
fn delays(
    update: &StopUpdate,
    scheduled: Times,
    delay: impl Fn(Event, i64) -> Option<Seconds>,
) -> Option<Delays> {
    let arrival = delay(update.arrival, scheduled.arrive.into());
    let departure = delay(update.departure, scheduled.depart.into());
    Some(Delays { arrival: arrival.or(departure)?, departure: departure.or(arrival)? })
}

pub fn plausible(delay: i64) -> Option<Seconds> {
    (delay.abs() <= LONGEST_DELAY).then_some(delay as Seconds)
}

// Runs that the timetable lacks: copies, and those made from the stops that their updates list.

/// A time that is further than this from its file's stamp is a slip.
const FURTHEST: u64 = 30 * 24 * 3600;

/// When an extra run's event is due by its own timetable, as far as it says.
fn due(event: Event) -> impl Iterator<Item = UnixTime> {
    let less_the_delay =
        event.time.zip(event.delay.and_then(plausible)).map(|(time, delay)| time - i64::from(delay));
    event.scheduled_time.into_iter().chain(less_the_delay)
}

/// The id, date and start of a copy. What its `trip_properties` lack is taken from its own descriptor.
pub fn name_of_copy(update: &TripUpdate) -> [&[u8]; 3] {
    let (copy, own) = (&update.copy, &update.trip);
    [[&copy.trip_id, &own.trip_id], [&copy.start_date, &own.start_date], [&copy.start_time, &own.start_time]]
        .map(|[given, own]| cells::first_filled(&[given, own]))
}

/// With whether any of the update's stops fits it.
pub fn copy(matcher: &Matcher, update: &TripUpdate) -> Option<(LiveRun, bool)> {
    let (tables, [id, date, start]) = (matcher.tables, name_of_copy(update));
    let (date, start) = (cells::date(date)?, cells::time(start)?);
    let run = *matcher.runs_of(matcher.trip_called(&update.trip.trip_id, date)?, &[]).first()?;
    let day_start = day_start(date, tables.zone_of(tables.patterns[run.pattern].route))?;
    let mut copy = timetabled(matcher, DatedRun { run, date, day_start }, start - matcher.start(run));
    (copy.identity.trip_id, copy.identity.start) = (Cow::Owned(id.to_vec()), Some(start));
    copy.named_trip = None;

    let news = place(matcher, &copy, sequences(tables, &copy), &update.stops);
    let later_than_copied =
        |event, copied: i64| due(event).find_map(|time| plausible(time - day_start - copied));
    let clue = |(news, &copied): (&Option<News>, &Times)| Clue {
        given: news.and_then(|news| delays(news.update, copied, later_than_copied)),
        ..Clue::default()
    };
    let clues = Vec::from_iter(news.iter().zip(&copy.scheduled).map(clue));
    if let Some(own_timetable) = delayed(&copy.scheduled, &clues) {
        copy.scheduled = own_timetable;
    }
    apply(&mut copy, update, &news);
    Some((copy, any_fits(update, &news)))
}

/// True too if the update has no stops.
pub fn any_fits(update: &TripUpdate, news: &[Option<News>]) -> bool {
    update.stops.is_empty() || news.iter().any(Option::is_some)
}

struct Listed<'a> {
    update: &'a StopUpdate,
    stop: StopId,
    /// Its arrival and its departure.
    times: Ends<UnixTime>,
}

/// `None` if its route is unknown, or it has no two stops that are known and timed.
pub fn listed_run(matcher: &Matcher, update: &TripUpdate, replaced: Option<LiveRun>) -> Option<LiveRun> {
    let route = match (&replaced, &update.trip.route_id[..]) {
        (Some(replaced), _) => replaced.identity.route,
        (None, []) => matcher.tables.feeds[matcher.feed].nameless_route,
        (None, id) => matcher.ids().routes.find(id)?,
    };
    let listed = listed_stops(matcher, update);
    let [first, _, ..] = &listed[..] else { return None };

    // Alerts may name its date. But its times must count from a day that is searched when they are.
    let (zone, leaves) = (matcher.tables.zone_of(route), first.times.goal);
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
    let is_step_free = replaced.as_ref().and_then(|replaced| replaced.is_step_free);
    let (identity, named_trip) = match replaced {
        Some(replaced) => (RunIdentity { date, ..replaced.identity }, replaced.named_trip),
        None => (identity, None),
    };
    let visit = |listed: &Listed| Visit {
        stop: listed.stop,
        headsign: TextId::default(),
        pickup: Halting::Regular,
        drop_off: Halting::Regular,
        is_estimated: false,
    };
    let mut run = LiveRun {
        file: matcher.file,
        identity,
        trip: None,
        named_trip,
        is_step_free,
        day_start,
        visits: listed.iter().map(visit).collect(),
        scheduled,
        expected: None,
        detour: None,
        twins: Vec::new(),
    };
    let news = Vec::from_iter(listed.iter().map(|listed| Some(news(matcher, listed.stop, listed.update))));
    apply(&mut run, update, &news);
    Some(run)
}

fn listed_stops<'a>(matcher: &Matcher, update: &'a TripUpdate) -> Vec<Listed<'a>> {
    let timetabled =
        |event: Event| due(event).chain(event.time).find(|time| time.abs_diff(matcher.stamp) <= FURTHEST);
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
