//! Following a journey on random towns, through the real command. A new plan on the way is held to the oracle.

use super::any_town::town;
use super::command::{SLACK, files_and_options, instant, seconds};
use super::live_town::{DatedRun, News, Update};
use super::oracle::{Oracle, Ride};
use super::random_towns::{DEADLINE, EVENING};
use super::town::{MIRRORED, Town};
use crate::harness::leaveby;
use crate::seeded::seeded;
use proptest::prelude::*;
use proptest::sample::Index;
use serde_json::Value;
use tempfile::TempDir;

const LONG_BEFORE: f64 = -200_000.0;

/// A town's files, and its question.
struct Asker {
    _folder: TempDir,
    words: Vec<String>,
}

impl Asker {
    fn new(town: &Town) -> Asker {
        let (folder, mut words) = (TempDir::new().unwrap(), vec!["plan".to_owned()]);
        words.extend(files_and_options(town, folder.path()));
        let clock = |seconds: f64| instant(seconds)[11..19].to_owned();
        let calls = town.calls.iter().filter(|call| !call.is_empty());
        words.extend(calls.map(|call| format!("--call={}-{}", clock(call.start), clock(call.end))));
        words.extend([
            format!("--to={}", town.text(town.goal)),
            format!("--arrive={}", instant(DEADLINE)),
            "--tz=UTC".to_owned(),
        ]);
        Asker { _folder: folder, words }
    }

    fn ask(&self, now: f64, more: &str) -> Value {
        let now = format!("--now={}", instant(now));
        let reply = leaveby(&Vec::from_iter(self.words.iter().map(String::as_str).chain([&now, more])), "");
        serde_json::from_str(&reply.out).unwrap_or_else(|_| panic!("{reply:?}"))
    }

    fn follow(&self, journey: &Value, now: f64) -> Value {
        self.ask(now, &format!("--follow={}", journey["id"].as_str().unwrap()))
    }
}

fn legs(journey: &Value) -> &[Value] {
    journey["legs"].as_array().unwrap()
}

fn rides(journey: &Value) -> Vec<&Value> {
    legs(journey).iter().filter(|leg| leg["mode"] == "ride").collect()
}

fn number(id: &Value) -> usize {
    id.as_str().unwrap().trim_start_matches(MIRRORED).parse().unwrap()
}

/// The oracle's rides that a leg may be. A trip may pass a stop twice in one minute.
fn fitting<'a>(oracle: &'a Oracle, leg: &Value) -> Vec<&'a Ride> {
    let (start, end) = (seconds(&leg["start"]), seconds(&leg["end"]));
    let ids = ["trip_id", "from_stop_id", "to_stop_id"].map(|name| number(&leg[name]));
    let fits = |ride: &&Ride| {
        ids == [ride.trip, oracle.on(ride).stop, oracle.off(ride).stop]
            && (ride.starts.start - SLACK..=ride.starts.end + SLACK).contains(&start)
            && (end - start - ride.lasts).abs() < SLACK
    };
    oracle.rides.iter().filter(fits).collect()
}

/// The soonest arrival for someone who can start each ride at its time in `starts`, or go on from any of them.
fn soonest(oracle: &Oracle, mut starts: Vec<f64>) -> f64 {
    let rides = &oracle.rides;
    loop {
        let before = starts.clone();
        for (first, &start) in rides.iter().zip(&before).filter(|(_, start)| start.is_finite()) {
            for (second, known) in rides.iter().zip(&mut starts) {
                let stays = oracle.can_stay_aboard(first, second);
                let ready = start + first.lasts + if stays { 0.0 } else { oracle.change(first, second) };
                *known = known.min(first_start(oracle, second, ready));
            }
        }
        if starts == before {
            let getting_off = rides.iter().zip(starts).filter(|(ride, _)| oracle.off(ride).off);
            let on_foot = |(ride, start): (&Ride, f64)| {
                start + ride.lasts + oracle.walk(oracle.off(ride).stop, oracle.town.goal)
            };
            return getting_off.map(on_foot).fold(f64::INFINITY, f64::min);
        }
    }
}

fn first_start(oracle: &Oracle, ride: &Ride, ready: f64) -> f64 {
    let times = oracle.town.calls.iter().map(|call| call.end).chain([ready, ride.starts.start]);
    times.filter(|&time| time >= ready - 1e-6 && oracle.allows(ride, time)).fold(f64::INFINITY, f64::min)
}

/// For someone aboard the vehicle of `ride`, which left at `start`.
fn soonest_from_aboard(oracle: &Oracle, ride: &Ride, start: f64, now: f64) -> f64 {
    let is_ahead = |other: &Ride| {
        (other.trip, other.day, other.on, &other.starts) == (ride.trip, ride.day, ride.on, &ride.starts)
            && start + other.lasts >= now
            && oracle.allows(other, start)
    };
    soonest(
        oracle,
        oracle.rides.iter().map(|other| if is_ahead(other) { start } else { f64::INFINITY }).collect(),
    )
}

/// For someone at a place then, who has come on foot or else by the ride `came_by`.
fn soonest_from(oracle: &Oracle, place: usize, came_by: Option<&Ride>, time: f64) -> f64 {
    let start = |ride: &Ride| match came_by {
        Some(before) => first_start(oracle, ride, time + oracle.change(before, ride)),
        None if oracle.on(ride).on => {
            first_start(oracle, ride, time + oracle.walk(place, oracle.on(ride).stop) + oracle.town.boarding)
        }
        None => f64::INFINITY,
    };
    soonest(oracle, oracle.rides.iter().map(start).collect()).min(time + oracle.walk(place, oracle.town.goal))
}

/// The same town, with the run of a ride cancelled. `None` for a run that cannot be.
fn cancelling(town: &Town, ride: &Ride, leg: &Value) -> Option<Town> {
    let run = &town.trips[ride.trip];
    // An id holds the timetable's stop, so one that live data had put in its place is forgotten with that data.
    let is_moved = run.visits[ride.on].stop != number(&leg["from_stop_id"]);
    if run.is_extra || is_moved || matches!(run.repeats, Some((_, _, false))) {
        return None;
    }
    let timetabled = seconds(leg.get("scheduled_start").unwrap_or(&leg["start"]));
    let shift = (timetabled - ride.day) as i64 - i64::from(run.visits[ride.on].depart);
    let dated = DatedRun { trip: ride.trip, day: ride.day as i64, shift: shift.try_into().ok()? };
    let mut live = town.live.clone().unwrap_or_default();
    live.updates.retain(|update| update.run != dated);
    live.detours.retain(|detour| detour.run != dated);
    let stops = vec![(News::None, None); run.visits.len()];
    live.updates.push(Update {
        run: dated,
        is_mirrored: false,
        is_modified: false,
        is_cancelled: true,
        has_times: false,
        stops,
    });
    (ride.day > -100_000.0).then(|| Town { live: Some(live), ..town.clone() })
}

/// Its legs join up, its rides are the feed's, and nothing new starts before `now`.
fn check_new_plan(oracle: &Oracle, old: &Value, new: &Value, now: f64) {
    assert_eq!(new["depart"], old["depart"]);
    for pair in legs(new).windows(2) {
        assert!(
            pair[0]["end"] == pair[1]["start"]
                && pair[0]["to"] == pair[1]["from"]
                && pair[0]["mode"] != pair[1]["mode"],
            "{new}"
        );
    }
    for leg in rides(new) {
        assert!(!fitting(oracle, leg).is_empty(), "{leg}");
        let is_planned = rides(old).iter().any(|planned| planned["trip_id"] == leg["trip_id"]);
        assert!(is_planned || seconds(&leg["start"]) >= now, "{leg}");
    }
}

proptest! {
    #![proptest_config(seeded(80))]

    #[test]
    fn every_journey_holds_as_it_is_while_nothing_changes(town in town(), which: Index, share in 0.0..1.0f64) {
        let asker = Asker::new(&town);
        let answer = asker.ask(LONG_BEFORE, "--list=1");
        let others = ["alternatives", "departures"].into_iter().flat_map(|name| answer[name].as_array().unwrap());
        let journeys = Vec::from_iter(others.chain([&answer]).filter(|journey| journey["id"].is_string()));
        let Some(journey) = (!journeys.is_empty()).then(|| *which.get(&journeys)) else { return Ok(()) };
        let [depart, arrive] = ["depart", "arrive"].map(|name| seconds(&journey[name]));
        for now in [LONG_BEFORE, (depart + share * (arrive - depart)).floor(), arrive + 2.0] {
            let again = asker.follow(journey, now);
            prop_assert_eq!((&again["followed"]["holds"], &again["id"]), (&Value::Bool(true), &journey["id"]), "{}", again);
            prop_assert_eq!(legs(&again), legs(journey));
            let stage = if now <= depart { "before" } else if now > arrive { "over" } else { "under-way" };
            prop_assert!(again["followed"]["stage"] == stage || now == arrive);
        }
    }
}

proptest! {
    #![proptest_config(seeded(400))]

    #[test]
    fn after_a_cancellation_the_rest_is_the_soonest_arrival_from_where_one_is(town in town(), which: Index, step: Index, share in 0.0..1.0f64) {
        let old = Asker::new(&town).ask(LONG_BEFORE, "--list=0");
        let (before, planned) = (Oracle::new(&town), rides(&old));
        let Some(lost) = (!planned.is_empty()).then(|| *which.get(&planned)) else { return Ok(()) };
        // A vehicle that is ridden twice would take an earlier ride with it.
        let is_once = planned.iter().filter(|leg| leg["trip_id"] == lost["trip_id"]).count() == 1;
        let changed = match fitting(&before, lost)[..] {
            [ride] if is_once => cancelling(&town, ride, lost),
            _ => None,
        };
        let Some(changed) = changed else { return Ok(()) };
        let earlier = Vec::from_iter(legs(&old).iter().take_while(|leg| *leg != lost).enumerate());
        let long_enough = Vec::from_iter(earlier.into_iter().filter(|(_, leg)| seconds(&leg["end"]) - seconds(&leg["start"]) > 5.0));
        let Some(&(index, leg)) = (!long_enough.is_empty()).then(|| step.get(&long_enough)) else { return Ok(()) };
        let (start, end) = (seconds(&leg["start"]), seconds(&leg["end"]));
        let now = (start + 2.0 + share * (end - start - 4.0)).floor();

        let (asker, oracle) = (Asker::new(&changed), Oracle::new(&changed));
        let new = asker.follow(&old, now);
        prop_assert_eq!(&new["followed"]["holds"], false);
        prop_assert!(new["notes"][0].as_str().unwrap().contains("is cancelled"), "{}", new);
        let arrival = if new["arrive"].is_null() { f64::INFINITY } else { seconds(&new["arrive"]) };
        if arrival < EVENING {
            check_new_plan(&oracle, &old, &new, now);
            let done = |journey| Vec::from_iter(rides(journey).into_iter().filter(|leg| seconds(&leg["end"]) < now));
            prop_assert_eq!(done(&new), done(&old));
            let again = asker.follow(&new, now + 1.0);
            prop_assert_eq!((&again["followed"]["holds"], legs(&again)), (&Value::Bool(true), legs(&new)), "{}", again);
        }

        // Where one is, exactly; or while walking or while a vehicle is overdue, between what bounds.
        let only = |leg: &Value| Some(fitting(&oracle, leg)).filter(|rides| rides.len() == 1).map(|rides| rides[0]);
        let (ahead, behind) = (&legs(&old)[index..], &legs(&old)[..index]);
        let next = ahead.iter().find(|leg| leg["mode"] == "ride").unwrap();
        let by_next = match only(next) {
            Some(ride) => soonest_from_aboard(&oracle, ride, seconds(&next["start"]).max(ride.starts.start), now),
            None if next == lost => f64::INFINITY,
            None => return Ok(()),
        };
        let last_ride = behind.last().filter(|leg| leg["mode"] == "ride");
        let is_overdue = next.get("expected_start").is_some_and(|time| seconds(time) >= now);
        let is_aboard = next != lost && (next["stays_aboard"] == true || (next == leg && !is_overdue));
        let stop = number(&next["from_stop_id"]);
        let (least, most) = match (leg["mode"].as_str().unwrap(), last_ride) {
            _ if is_aboard => (by_next, by_next),
            ("wait", Some(last)) if last["to_stop_id"] == next["from_stop_id"] => {
                let Some(came_by) = only(last) else { return Ok(()) };
                let exact = by_next.min(soonest_from(&oracle, stop, Some(came_by), now));
                (exact, exact)
            }
            ("wait", _) if behind.iter().all(|leg| leg["mode"] != "ride") => {
                let exact = by_next.min(soonest_from(&oracle, stop, None, now));
                (exact, exact)
            }
            // Where pathways bind a walk, turning back halfway may open one that setting out did not.
            ("walk", None) if town.pathways.is_empty() => (
                by_next.min(soonest_from(&oracle, town.start, None, start)),
                by_next.min(soonest_from(&oracle, stop, None, end + 1.0)),
            ),
            ("walk", None) => (now, by_next.min(soonest_from(&oracle, stop, None, end + 1.0))),
            _ => (now, by_next),
        };
        prop_assert!(arrival.min(EVENING) >= least.min(EVENING) - SLACK && arrival.min(EVENING) <= most + SLACK, "{} is not in {}..{}: {} at {} from {}", arrival, least, most, new, now, old);
    }
}

proptest! {
    #![proptest_config(seeded(200))]

    #[test]
    fn whatever_live_data_says_on_the_way_the_answer_is_a_journey_of_the_feeds(town in town(), share in 0.0..1.0f64) {
        let by_timetable = Town { live: None, ..town.clone() };
        let old = Asker::new(&by_timetable).ask(LONG_BEFORE, "--list=0");
        if town.live.is_none() || rides(&old).is_empty() {
            return Ok(());
        }
        let [depart, arrive] = ["depart", "arrive"].map(|name| seconds(&old[name]));
        let now = (depart + 2.0 + share * (arrive - depart)).floor();
        let (asker, oracle) = (Asker::new(&town), Oracle::new(&town));
        let new = asker.follow(&old, now);
        if new["arrive"].is_null() || seconds(&new["arrive"]) > EVENING {
            prop_assert_eq!(&new["followed"]["holds"], false);
            return Ok(());
        }
        check_new_plan(&oracle, &old, &new, now);
        let trips = |journey| Vec::from_iter(rides(journey).iter().map(|leg| number(&leg["trip_id"])));
        if new["followed"]["holds"] == true {
            prop_assert!(trips(&new) == trips(&old) && seconds(&new["arrive"]) <= DEADLINE);
        }
        // Only a call that one is caught aboard for goes on being told of.
        let again = asker.follow(&new, now);
        let is_caught = again["notes"][0].as_str().is_some_and(|note| note.contains("runs into a call"));
        prop_assert!(again["followed"]["holds"] == true || is_caught, "{}", again);
        prop_assert!(is_caught || legs(&again) == legs(&new), "{} against {}", again, new);
    }
}
