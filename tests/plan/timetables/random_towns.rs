//! The search against the oracle, and every journey replayed against the feed's own rows.
//! `.ci/run` tries five times as many towns.

use super::any_town::town;
use super::feed::latitude;
use super::oracle::{Oracle, Ride};
use super::town::{MIRRORED, SPACING, Steps, Town};
use crate::seeded::seeded;
use leaveby::Mode;
use leaveby::plan::{Alternative, Answer, Itinerary, Leg, LiveFile, Map, Timetable, Trip, Vehicle, Why};
use proptest::prelude::*;
use std::time::{Duration, SystemTime};

const MIDNIGHT: f64 = super::town::MIDNIGHT as f64;

/// Trips are due at 01:10.
pub const DEADLINE: f64 = 4200.0;
pub const MOST_RIDES: usize = 7;

/// The oracle knows nothing of tomorrow.
pub const EVENING: f64 = 40_000.0;

/// Positions are rounded to a centimetre.
pub const SLACK: f64 = 0.2;

pub fn time(seconds: f64) -> SystemTime {
    SystemTime::UNIX_EPOCH + Duration::from_secs_f64(MIDNIGHT + seconds)
}

pub fn seconds(time: SystemTime) -> f64 {
    time.duration_since(SystemTime::UNIX_EPOCH).unwrap().as_secs_f64() - MIDNIGHT
}

/// The timetable, a trip that is due, and one that leaves at a time.
pub fn load(town: &Town, leaves: f64) -> (Timetable, Trip, Trip) {
    // Notes name the feeds, so they have the same names each time.
    let parent = tempfile::tempdir().unwrap();
    let mut folders = Vec::new();
    for (feed, name) in town.feeds().iter().zip(["first", "second"]) {
        folders.push(parent.path().join(name));
        std::fs::rename(feed.folder().keep(), parent.path().join(name)).unwrap();
    }
    let mut timetable = Timetable::open(&folders).unwrap();
    if town.has_map {
        timetable = timetable.with_map(Map::read(town.map().as_bytes()).unwrap()).unwrap();
    }
    let (start, goal) = (&town.text(town.start), &town.text(town.goal));
    let trips = [Trip::new(start, goal, time(DEADLINE)), Trip::leaving(start, goal, time(leaves))];
    let [due, leaving] = trips.map(|trip| settings(town, &timetable, trip));
    (timetable, due, leaving)
}

fn settings(town: &Town, timetable: &Timetable, trip: Trip) -> Trip {
    let mut trip = trip.boarding(Duration::from_secs_f64(town.boarding)).max_rides(MOST_RIDES);
    trip = town.calls.iter().fold(trip, |trip, call| trip.call(time(call.start)..time(call.end)));
    if let Some(live) = &town.live {
        let file = LiveFile::read("live", &town.live_message(live)[..]).unwrap();
        // So long before that it is too late for nothing.
        trip = trip.live(&timetable.live(&[file], time(-200_000.0)).unwrap());
        trip = if live.trusts_delays { trip.trust_delays() } else { trip };
    }
    trip = if town.steps.are_barred { trip.step_free() } else { trip };
    if town.talks_on_trains { trip.talk_on(Vehicle::Rail) } else { trip }
}

/// Whether no journey leaves as late with as few rides, and arrives sooner. `options` are those that it was found with.
pub fn arrives_soonest(
    found: &Itinerary,
    oracle: &Oracle,
    timetable: &Timetable,
    options: impl Fn(Trip) -> Trip,
) -> bool {
    let (town, rides, due) = (oracle.town, ride_count(found.legs()), seconds(found.arrive()) - 1.0);
    let (sooner, depart) = (oracle.latest_departures(due, rides)[rides], seconds(found.depart()));
    if !is_near(sooner, Some(depart)) {
        return sooner < Some(depart);
    }
    // Two walks that the oracle takes for equal can differ by the rounding of positions.
    let trip = Trip::new(town.text(town.start), town.text(town.goal), time(due.floor()));
    let rival = timetable.answer(&options(settings(town, timetable, trip)).max_rides(rides)).unwrap();
    rival.itinerary().is_none_or(|rival| rival.depart() < found.depart())
}

pub fn ride_count(legs: &[Leg]) -> usize {
    legs.iter().filter(|leg| leg.transit().is_some_and(|ride| !ride.stays_aboard())).count()
}

fn longest_walk(legs: &[Leg]) -> f64 {
    let walks = legs.iter().filter(|leg| leg.mode() == Mode::Walk);
    walks.map(|leg| seconds(leg.end()) - seconds(leg.start())).fold(0.0, f64::max)
}

/// Checks a journey against the town. Gives the rides that each of its own may be.
pub fn replay<'a>(
    oracle: &'a Oracle,
    answer: &Answer,
    depart: SystemTime,
    legs: &[Leg],
) -> Vec<Vec<&'a Ride>> {
    let (town, from, to) = (oracle.town, answer.from().name(), answer.to().name());
    for pair in legs.windows(2) {
        assert!(
            pair[0].end() == pair[1].start()
                && pair[0].to() == pair[1].from()
                && pair[0].mode() != pair[1].mode(),
            "{pair:?}"
        );
    }
    assert!(legs.iter().all(|leg| leg.start() <= leg.end()));
    assert!(legs.first().is_none_or(|leg| (leg.from(), leg.start()) == (from, depart)));
    assert_eq!(legs.last().map_or(from, |leg| leg.to()), to);
    assert!(oracle.is_free(seconds(depart), seconds(legs.last().map_or(depart, Leg::end))));
    let mut all = Vec::new();
    // A trip may pass a stop twice in one minute, so several rides may fit one leg.
    let (mut before, mut free_from): (Option<Vec<&Ride>>, f64) = (None, seconds(depart));
    let mut rides = legs.iter().filter(|leg| leg.mode() == Mode::Ride).peekable();
    while let Some(leg) = rides.next() {
        let (transit, start, end) = (leg.transit().unwrap(), seconds(leg.start()), seconds(leg.end()));
        let is_reached = |ride: &Ride| match &before {
            None => {
                oracle.on(ride).on
                    && free_from + oracle.walk(town.start, oracle.on(ride).stop) + town.boarding
                        <= start + SLACK
            }
            Some(firsts) if transit.stays_aboard() => {
                firsts.iter().any(|first| oracle.can_stay_aboard(first, ride))
            }
            Some(firsts) => {
                firsts.iter().any(|first| free_from + oracle.change(first, ride) <= start + SLACK)
            }
        };
        let fits = |ride: &&Ride| {
            let ids = [ride.trip, oracle.on(ride).stop, oracle.off(ride).stop].map(|id| id.to_string());
            ids == [transit.trip_id(), transit.from_stop_id(), transit.to_stop_id()]
                .map(|id| id.trim_start_matches(MIRRORED))
                && oracle.allows(ride, start)
                && (end - start - ride.lasts).abs() < 1e-3
                && is_reached(ride)
        };
        let fitting: Vec<&Ride> = oracle.rides.iter().filter(fits).collect();
        assert!(!fitting.is_empty(), "{leg:?}");
        let is_left = !rides.peek().is_some_and(|next| next.transit().unwrap().stays_aboard());
        let is_step_free = |ride: &&Ride| oracle.is_step_free(ride, [!transit.stays_aboard(), is_left]);
        assert!(fitting.iter().any(|ride| is_step_free(ride) == transit.is_step_free()), "{leg:?}");
        all.push(fitting.clone());
        (before, free_from) = (Some(fitting), end);
    }
    let last_stop = before
        .map_or(town.start, |rides| oracle.off(rides.iter().find(|ride| oracle.off(ride).off).unwrap()).stop);
    assert!(
        (free_from + oracle.walk(last_stop, town.goal) - seconds(legs.last().map_or(depart, Leg::end))).abs()
            < SLACK
    );
    all
}

proptest! {
    #![proptest_config(seeded(700))]

    #[test]
    fn journeys_leave_last_ride_least_arrive_first_and_keep_every_rule(town in town()) {
        let ((timetable, trip, _), oracle) = (load(&town, 0.0), Oracle::new(&town));
        let answer = timetable.answer(&trip).unwrap();
        let (found, expected) = (answer.itinerary(), oracle.latest_departures(DEADLINE, MOST_RIDES));
        let mut gains: Vec<(usize, f64)> = expected.iter().enumerate().filter_map(|(rides, depart)| Some((rides, (*depart)?))).collect();
        gains.dedup_by(|more, fewer| more.1 - fewer.1 < SLACK);
        prop_assert_eq!(found.is_some(), !gains.is_empty());
        if town.steps.are_barred && found.is_none() {
            let with_steps = Town { steps: Steps { are_barred: false, ..town.steps.clone() }, ..town.clone() };
            let has_one = Oracle::new(&with_steps).latest_departures(DEADLINE, MOST_RIDES)[MOST_RIDES].is_some();
            let reason = if has_one { "but there is one with steps. In the way: " } else { "no journey with steps either" };
            prop_assert!(answer.notes()[0].contains(reason), "{:?}", answer.notes());
        }
        let Some(found) = found else { return Ok(()) };
        let rides = ride_count(found.legs());
        let mut ours = Vec::from_iter(found.fewer_rides().chain([(rides, found.depart())]).map(|(rides, depart)| (rides, seconds(depart))));
        ours.dedup_by(|more, fewer| more.1 - fewer.1 < SLACK);
        prop_assert!(ours.len() == gains.len() && ours.iter().zip(&gains).all(|(a, b)| a.0 == b.0 && (a.1 - b.1).abs() < SLACK), "{:?} against {:?}", ours, gains);
        replay(&oracle, &answer, found.depart(), found.legs());
        prop_assert!(found.arrive() <= time(DEADLINE) && arrives_soonest(found, &oracle, &timetable, |trip| trip));
        let without_calls = Town { calls: Vec::new(), ..town.clone() };
        let free = Oracle::new(&without_calls).latest_departures(DEADLINE, MOST_RIDES)[MOST_RIDES].unwrap();
        prop_assert!((seconds(found.depart() + found.call_cost()) - free).abs() < SLACK);
    }
}

proptest! {
    #![proptest_config(seeded(100))]

    #[test]
    fn each_option_for_a_call_is_what_that_call_gives(town in town(), minutes in 1..15u64, limit in prop::option::of(walk_limit()), margin in 0..3u64) {
        let (timetable, trip, _) = load(&town, 0.0);
        let trip = limit.map(Duration::from_secs_f64).into_iter().fold(trip, Trip::max_walk).margin(Duration::from_secs(60 * margin));
        let fixed = Vec::from_iter(town.calls.iter().map(|call| time(call.start)..time(call.end)));
        crate::fitting::check(|trip| timetable.answer(trip).unwrap(), &trip, &fixed, minutes, time(600.0)..time(4500.0));
    }

    #[test]
    fn whoever_is_too_late_arrives_soonest_over_all_starts_of_a_call(town in town(), minutes in 1..15u32, now in 45..65u32) {
        let (timetable, trip, _) = load(&town, 0.0);
        let (length, now) = (f64::from(60 * minutes), f64::from(60 * now));
        let trip = trip.now(time(now)).with_alternatives();
        let soonest = |answer: &Answer| {
            let in_time = answer.itinerary().filter(|found| found.depart() >= time(now));
            let late = answer.alternatives().first().filter(|other| other.why() == Why::Soonest);
            // Of those that arrive within one second, the one that leaves last is given.
            in_time.map(|found| found.arrive()).or(late.map(Alternative::arrive)).map(|arrival| seconds(arrival).ceil())
        };
        let starts = (0..=20 - minutes).map(|count| now + f64::from(60 * count));
        let free = starts.filter(|&start| town.calls.iter().all(|call| call.is_empty() || call.end <= start || start + length <= call.start));
        let with_the_call = |start| soonest(&timetable.answer(&trip.clone().call(time(start)..time(start + length))).unwrap());
        let expected = free.filter_map(with_the_call).reduce(f64::min);
        let fitted = timetable.answer(&trip.clone().fit_call(Duration::from_secs_f64(length), time(now)..time(now + 1200.0))).unwrap();
        if expected.is_none_or(|arrival| arrival > DEADLINE) {
            prop_assert_eq!(soonest(&fitted), expected);
        }
    }
}

proptest! {
    #![proptest_config(seeded(60))]

    /// The footpaths that one trip works out are kept for the next.
    #[test]
    fn an_answer_does_not_depend_on_the_trips_before_it(town in town(), trips in prop::collection::vec(([0..60u32, 0..60], 0..8u32), 5)) {
        let used = load(&town, 0.0).0;
        for (ends, walker) in trips {
            let [start, goal] = ends.map(|spacings| format!("{:.7},20.0004", latitude(SPACING * f64::from(spacings))));
            let trip = Trip::new(start, goal, time(DEADLINE)).with_alternatives();
            let trip = match walker {
                0 => trip.walk_speed(3.0),
                1 => trip.walk_radius(900.0),
                2..5 => trip.step_free(),
                _ => trip,
            };
            prop_assert_eq!(format!("{:?}", used.answer(&trip)), format!("{:?}", load(&town, 0.0).0.answer(&trip)));
        }
    }
}

/// No walk takes just that long, so rounding cannot matter.
pub fn walk_limit() -> impl Strategy<Value = f64> {
    prop_oneof![0..12u32, 0..45u32].prop_map(|minutes| f64::from(60 * minutes) + 7.7)
}

pub fn is_near(one: Option<f64>, other: Option<f64>) -> bool {
    one.zip(other).map_or(one == other, |(one, other)| (one - other).abs() < SLACK)
}

proptest! {
    #![proptest_config(seeded(500))]

    #[test]
    fn under_a_limit_on_walking_the_answer_and_each_alternative_leave_last(town in town(), limit in walk_limit()) {
        let ((timetable, trip, _), oracle) = (load(&town, 0.0), Oracle::new(&town).walking(limit));
        let answer = timetable.answer(&trip.max_walk(Duration::from_secs_f64(limit)).with_alternatives()).unwrap();
        let latest = oracle.latest_departures(DEADLINE, MOST_RIDES);
        prop_assert!(is_near(answer.itinerary().map(|found| seconds(found.depart())), latest[MOST_RIDES]), "{:?}", latest);
        let Some(found) = answer.itinerary() else { return Ok(()) };
        let (depart, rides) = (seconds(found.depart()), ride_count(found.legs()));
        // `choosing_towns.rs` has the other kinds.
        let alternatives = Vec::from_iter(answer.alternatives().iter().filter(|other| ![Why::Late, Why::Surer].contains(&other.why())));
        let others = alternatives.iter().map(|other| (other.depart(), other.legs()));
        for (depart, legs) in others.chain([(found.depart(), found.legs())]) {
            replay(&oracle, &answer, depart, legs);
            prop_assert!(longest_walk(legs) <= limit + 1e-6 && legs.last().is_none_or(|last| last.end() <= time(DEADLINE)));
        }
        for (rides, depart) in found.fewer_rides() {
            prop_assert!(is_near(Some(seconds(depart)), latest[rides]));
        }

        // Where a vehicle waits for it, a walk is longer than its leg.
        let may_hide_one = answer.notes().iter().any(|note| note.contains("the vehicle waits"));
        let offers_less = answer.alternatives().iter().any(|other| other.why() == Why::LessWalking);
        let has_a_long_walk = longest_walk(found.legs()) > 1200.0 || (may_hide_one && offers_less);
        let less_walking = has_a_long_walk.then(|| Oracle::new(&town).walking(1200.0).latest_departures(DEADLINE, MOST_RIDES)[MOST_RIDES]).flatten();
        prop_assert!(!is_near(less_walking, Some(depart)), "a long walk that gains nothing");
        let in_two_hours = |time: Option<f64>| time.filter(|&time| time >= depart - 7200.0);
        let earlier = oracle.latest_with_a_ride(seconds(found.arrive()) - 300.0 + SLACK / 2.0, MOST_RIDES)[MOST_RIDES];
        let (mut listed, mut before) = (alternatives.into_iter().peekable(), Vec::new());
        for (why, expected) in [
            (Why::LessWalking, less_walking),
            (Why::FewerRides, in_two_hours(rides.checked_sub(1).and_then(|fewer| latest[fewer]))),
            (Why::Earlier, in_two_hours(earlier).filter(|_| found.arrive() > found.depart())),
        ] {
            let fits = |other: &&Alternative| is_near(Some(seconds(other.depart())), expected) && match why {
                Why::LessWalking => longest_walk(other.legs()) <= 1200.0,
                Why::FewerRides => ride_count(other.legs()) < rides,
                _ => ride_count(other.legs()) > 0 && other.arrive() + Duration::from_secs(300) <= found.arrive(),
            };
            match listed.next_if(|other| other.why() == why) {
                Some(other) => {
                    prop_assert!(fits(&other), "{} is not at {:?}", why, expected);
                    before.push(other);
                }
                None => prop_assert!(expected.is_none() || before.iter().any(fits), "{} is missing", why),
            }
        }
        prop_assert!(listed.next().is_none());
    }
}

proptest! {
    #![proptest_config(seeded(200))]

    #[test]
    fn leaving_at_a_time_arrives_soonest_and_so_does_whoever_is_too_late(town in town(), limit in walk_limit(), leaves in 0..60u32) {
            let leaves = f64::from(60 * leaves) + 3.3;
        let ((timetable, due, trip), oracle) = (load(&town, leaves), Oracle::new(&town).walking(limit));
        let latest = |deadline: f64| oracle.latest_departures(deadline, MOST_RIDES)[MOST_RIDES].filter(|&time| time >= leaves);
        let answer = timetable.answer(&trip.max_walk(Duration::from_secs_f64(limit))).unwrap();
        let Some(found) = answer.itinerary().filter(|found| seconds(found.arrive()) < EVENING) else {
            prop_assert_eq!(latest(EVENING), None);
            return Ok(());
        };
        replay(&oracle, &answer, found.depart(), found.legs());
        let deadline = seconds(answer.deadline());
        prop_assert!(is_near(latest(deadline + 0.1), Some(seconds(found.depart()))) && latest(deadline - 1.0 - SLACK).is_none());

        let late = timetable.answer(&due.max_walk(Duration::from_secs_f64(limit)).now(time(leaves)).with_alternatives()).unwrap();
        let soonest = late.alternatives().first().filter(|other| other.why() == Why::Soonest);
        let expected = (deadline > DEADLINE).then_some((found.depart(), found.arrive()));
        prop_assert_eq!(soonest.map(|other| (other.depart(), other.arrive())), expected);
    }
}
