//! The options for choosing a journey, against the oracle: each alone and together, in towns of which half have live data.

use super::any_town::{town, town_of_two_lines};
use super::oracle::{Oracle, Ride, Wishes};
use super::random_towns::*;
use super::town::Town;
use crate::seeded::seeded;
use leaveby::plan::{Alternative, Answer, Itinerary, Leg, Trip, Why};
use proptest::prelude::*;
use proptest::{collection::vec, option::weighted};
use std::time::Duration;

const DAY: f64 = 86_400.0;

#[derive(Clone, Debug)]
struct Options {
    wishes: Wishes,
    seats_every_call: bool,
    change_cost: f64,
    max_walk: Option<f64>,
}

prop_compose! {
    fn options()(
        busy in prop_oneof![vec((10..75u32, 1..12u32), 0), vec((10..75u32, 1..12u32), 1..3)],
        seats_every_call in prop::bool::weighted(0.15),
        change_time in weighted(0.4, 1..8u32),
        change_cost in weighted(0.4, 1..20u32),
        avoided_route in weighted(0.3, 0..3usize),
        max_walk in weighted(0.5, walk_limit()),
    ) -> Options {
        let seconds = |minutes: u32| f64::from(60 * minutes);
        let wishes = Wishes {
            seated_calls: busy.into_iter().map(|(start, length)| seconds(start)..seconds(start + length)).collect(),
            change_time: change_time.map_or(0.0, seconds),
            avoided_routes: Vec::from_iter(avoided_route),
            must_be_sure: false,
        };
        // No two departures differ by just that much, so rounding cannot matter.
        Options { wishes, seats_every_call, change_cost: change_cost.map_or(0.0, |cost| seconds(cost) + 1.3), max_walk }
    }
}

impl Options {
    fn applied_to(&self, mut trip: Trip) -> Trip {
        trip = self
            .wishes
            .seated_calls
            .iter()
            .fold(trip, |trip, call| trip.busy(time(call.start)..time(call.end)));
        // Route 1 is the only train.
        let name = |&route: &usize| if route == 1 { "Train".to_owned() } else { route.to_string() };
        trip = self.wishes.avoided_routes.iter().map(name).fold(trip, Trip::avoid);
        trip = self.max_walk.map(Duration::from_secs_f64).into_iter().fold(trip, Trip::max_walk);
        trip = trip.change_time(Duration::from_secs_f64(self.wishes.change_time));
        trip = trip.change_cost(Duration::from_secs_f64(self.change_cost));
        if self.seats_every_call { trip.seated() } else { trip }
    }

    fn oracle<'a>(&self, town: &'a Town, must_be_sure: bool) -> Oracle<'a> {
        let mut wishes = Wishes { must_be_sure, ..self.wishes.clone() };
        wishes.seated_calls.extend(town.calls.iter().filter(|_| self.seats_every_call).cloned());
        Oracle::new(town).walking(self.max_walk.unwrap_or(f64::INFINITY)).wishing(wishes)
    }

    /// Of the latest departures by their rides, those from some time on.
    fn preferred(&self, latest: &[Option<f64>], from: f64) -> Option<f64> {
        let mut best: Option<(f64, f64)> = None;
        for (rides, depart) in latest.iter().enumerate() {
            let Some(depart) = depart.filter(|&depart| depart >= from) else { continue };
            let worth = depart - self.change_cost * rides.saturating_sub(1) as f64;
            if best.is_none_or(|(most, _)| worth > most) {
                best = Some((worth, depart));
            }
        }
        best.map(|(_, depart)| depart)
    }
}

fn ask(town: &Town, options: &Options, more: impl Fn(Trip) -> Trip) -> Answer {
    let (timetable, trip, _) = load(town, 0.0);
    timetable.answer(&more(options.applied_to(trip))).unwrap()
}

fn depart_of(itinerary: &Itinerary) -> f64 {
    seconds(itinerary.depart())
}

fn alternative(answer: &Answer, why: Why) -> Option<&Alternative> {
    answer.alternatives().iter().find(|other| other.why() == why)
}

/// One that repeats another is not given again.
fn offers(answer: &Answer, why: Why, depart: Option<f64>) -> bool {
    let leaves_then = |other: &Alternative| is_near(Some(seconds(other.depart())), depart);
    alternative(answer, why)
        .map_or(depart.is_none() || answer.alternatives().iter().any(leaves_then), leaves_then)
}

/// Between the same two runs, no change that walks less has more time in hand. Nor does one at a single stop, or as
/// much before it.
fn check_changes(oracle: &Oracle, legs: &[Leg], rides: &[Vec<&Ride>]) {
    let transits = Vec::from_iter(legs.iter().filter_map(Leg::transit));
    for (pair, next) in rides.windows(2).zip(&transits[1.min(transits.len())..]) {
        let (&[first], &[second]) = (&pair[0][..], &pair[1][..]) else { continue };
        let is_loose = |ride: &Ride| matches!(oracle.town.trips[ride.trip].repeats, Some((_, _, false)));
        if next.stays_aboard() || is_loose(first) || is_loose(second) {
            continue;
        }
        let end = |ride: &Ride| ride.starts.start + ride.lasts;
        let judged = |off: &Ride, on: &Ride| {
            let (needed, walk) = oracle.change_and_walk(off, on);
            (on.starts.start - end(off) - needed, walk, oracle.off(off).stop == oracle.on(on).stop)
        };
        let (in_hand, walk, is_at_one_stop) = judged(first, second);
        let allowed = || oracle.rides.iter().filter(|ride| oracle.allows(ride, ride.starts.start));
        for off in allowed()
            .filter(|off| (off.trip, off.on, off.starts.start) == (first.trip, first.on, first.starts.start))
        {
            for on in
                allowed().filter(|on| (on.trip, on.off, end(on)) == (second.trip, second.off, end(second)))
            {
                let (other_in_hand, other_walk, is_also_at_one_stop) = judged(off, on);
                let walks_no_further = other_walk < walk - SLACK || is_also_at_one_stop;
                let comes_first = is_at_one_stop && other_in_hand == in_hand && off.off < first.off;
                assert!(!walks_no_further || other_in_hand <= in_hand + SLACK && !comes_first, "{legs:?}");
            }
        }
    }
}

proptest! {
    #![proptest_config(seeded(600))]

    #[test]
    fn the_answer_is_the_one_that_the_options_prefer(town in town(), options in options()) {
        let ((timetable, trip, _), oracle) = (load(&town, 0.0), options.oracle(&town, false));
        let answer = timetable.answer(&options.applied_to(trip).with_alternatives()).unwrap();
        let latest = oracle.latest_departures(DEADLINE, MOST_RIDES);
        prop_assert!(is_near(answer.itinerary().map(depart_of), options.preferred(&latest, f64::MIN)), "{:?}", latest);
        let Some(found) = answer.itinerary() else { return Ok(()) };
        let others = answer.alternatives().iter().filter(|other| other.why() != Why::Surer && seconds(other.arrive()) < EVENING);
        for (depart, legs) in others.map(|other| (other.depart(), other.legs())).chain([(found.depart(), found.legs())]) {
            check_changes(&oracle, legs, &replay(&oracle, &answer, depart, legs));
        }
        for (rides, depart) in found.fewer_rides() {
            prop_assert!(is_near(Some(seconds(depart)), latest[rides]));
        }
        prop_assert!(options.max_walk.is_some() || arrives_soonest(found, &oracle, &timetable, |trip| options.applied_to(trip)));

        let of_all = latest[MOST_RIDES].filter(|&latest| latest > depart_of(found) + SLACK);
        prop_assert!(offers(&answer, Why::Latest, of_all) || of_all.is_none() && offers(&answer, Why::Latest, Some(depart_of(found))));
        let is_in_doubt = answer.notes().iter().any(|note| note.contains("km/h"));
        let sure = options.oracle(&town, true);
        prop_assert!(offers(&answer, Why::Surer, sure.latest_departures(DEADLINE, MOST_RIDES)[MOST_RIDES].filter(|_| is_in_doubt)));
        if let Some(surer) = alternative(&answer, Why::Surer) {
            check_changes(&sure, surer.legs(), &replay(&sure, &answer, surer.depart(), surer.legs()));
        }
    }

    /// In other towns, two runs seldom meet twice.
    #[test]
    fn two_lines_are_changed_between_at_the_best_stop(town in town_of_two_lines(), options in options()) {
        let options = Options { max_walk: Some(250.0), change_cost: 0.0, ..options };
        let (answer, oracle) = (ask(&town, &options, |trip| trip), options.oracle(&town, false));
        let latest = oracle.latest_departures(DEADLINE, MOST_RIDES)[MOST_RIDES];
        prop_assert!(is_near(answer.itinerary().map(depart_of), latest));
        let Some(found) = answer.itinerary() else { return Ok(()) };
        check_changes(&oracle, found.legs(), &replay(&oracle, &answer, found.depart(), found.legs()));
    }
}

/// Whether a journey is the answer for leaving a second after `last`, of those with a ride.
fn is_next_after(last: f64, (depart, arrive): (f64, f64), oracle: &Oracle, options: &Options) -> bool {
    let from = last + 1.0 - SLACK / 2.0;
    let by = |due: f64| options.preferred(&oracle.latest_with_a_ride(due, MOST_RIDES), from);
    let due = arrive.ceil();
    by(due - 1.0 - SLACK).is_none() && is_near(by(due + 0.05), Some(depart))
}

fn times(itinerary: &Itinerary) -> (f64, f64) {
    (depart_of(itinerary), seconds(itinerary.arrive()))
}

proptest! {
    #![proptest_config(seeded(300))]

    #[test]
    fn each_departure_is_the_answer_next_to_its_neighbour(town in town(), options in options(), count in 1..4usize) {
        let (answer, oracle) = (ask(&town, &options, |trip| trip.list(count)), options.oracle(&town, false));
        let Some(found) = answer.itinerary().filter(|found| found.arrive() > found.depart()) else { return Ok(()) };
        let listed = answer.departures();
        prop_assert!(listed.is_sorted_by_key(Itinerary::depart) && listed.len() <= 2 * count + 1);
        prop_assert_eq!(listed.iter().any(|other| times(other) == times(found)), ride_count(found.legs()) > 0);
        // The oracle knows only some days.
        let known = || listed.iter().filter(|other| depart_of(other) > -DAY && seconds(other.arrive()) < EVENING);
        for other in known() {
            prop_assert!(!replay(&oracle, &answer, other.depart(), other.legs()).is_empty());
        }

        let mut arrival = seconds(found.arrive());
        for _ in 0..count {
            let latest = oracle.latest_with_a_ride(arrival - 1.0, MOST_RIDES);
            let Some(expected) = options.preferred(&latest, depart_of(found) - DAY - SLACK / 2.0).filter(|&time| time > SLACK - DAY) else { break };
            let fits = |other: &&Itinerary| is_near(Some(depart_of(other)), Some(expected)) && seconds(other.arrive()) < arrival - 0.9;
            let earlier = known().rfind(fits);
            // Rounding decides whether one that leaves just a day sooner is listed.
            if earlier.is_none() && is_near(Some(expected), Some(depart_of(found) - DAY)) {
                break;
            }
            prop_assert!(earlier.is_some(), "none of {:?} leaves at {}", Vec::from_iter(listed.iter().map(times)), expected);
            arrival = seconds(earlier.unwrap().arrive());
        }
        let mut last = depart_of(found);
        for _ in 0..count {
            let Some(later) = known().find(|other| is_next_after(last, times(other), &oracle, &options)) else {
                let within_a_day = EVENING.min(depart_of(found) + DAY - SLACK);
                let latest = oracle.latest_with_a_ride(within_a_day, MOST_RIDES);
                prop_assert!(latest[MOST_RIDES] < Some(last + 1.0 + SLACK), "none of {:?} is next after {}, against {:?}", Vec::from_iter(listed.iter().map(times)), last, latest);
                break;
            };
            last = depart_of(later);
        }
    }

    /// Most journeys that take an hour more than the next are yesterday's.
    #[test]
    fn the_next_journey_is_offered_if_it_takes_an_hour_less(town in town(), options in options()) {
        let options = Options { change_cost: 0.0, ..options };
        let answer = ask(&town, &options, |trip| trip.with_alternatives().list(1));
        let Some(found) = answer.itinerary() else { return Ok(()) };
        let takes = |itinerary: &Itinerary| itinerary.arrive().duration_since(itinerary.depart()).unwrap();
        let next = answer.departures().last().filter(|next| next.depart() > found.depart());
        let expected = next.filter(|next| takes(next) + Duration::from_secs(3600) <= takes(found)).map(times);
        let late = alternative(&answer, Why::Late).filter(|late| seconds(late.depart()) <= depart_of(found) + DAY);
        prop_assert_eq!(late.map(|late| (seconds(late.depart()), seconds(late.arrive()))), expected);
    }
}

proptest! {
    #![proptest_config(seeded(150))]

    #[test]
    fn leaving_at_a_time_keeps_to_the_options(town in town(), options in options(), leaves in 0..60u32) {
        let leaves = f64::from(60 * leaves) + 3.3;
        let ((timetable, _, trip), oracle) = (load(&town, leaves), options.oracle(&town, false));
        let by = |due: f64| options.preferred(&oracle.latest_departures(due, MOST_RIDES), leaves);
        let answer = timetable.answer(&options.applied_to(trip)).unwrap();
        let Some(found) = answer.itinerary().filter(|found| seconds(found.arrive()) < EVENING) else {
            prop_assert_eq!(by(EVENING), None);
            return Ok(());
        };
        replay(&oracle, &answer, found.depart(), found.legs());
        let deadline = seconds(answer.deadline());
        prop_assert!(is_near(by(deadline + 0.1), Some(depart_of(found))) && by(deadline - 1.0 - SLACK).is_none());
    }

    #[test]
    fn a_call_is_fitted_under_the_options(town in town(), options in options(), is_seated: bool, minutes in 1..15u64) {
        let options = Options { seats_every_call: is_seated, ..options };
        let (timetable, trip, _) = load(&town, 0.0);
        let fixed = town.calls.iter().chain(&options.wishes.seated_calls).map(|call| time(call.start)..time(call.end));
        let (window, length) = (time(1500.0)..time(4500.0), Duration::from_secs(60 * minutes));
        let for_the_latest = Options { change_cost: 0.0, ..options.clone() }.applied_to(trip.clone());
        crate::fitting::check(|trip| timetable.answer(trip).unwrap(), &for_the_latest, &Vec::from_iter(fixed), minutes, window.clone());

        // The cost of changes moves no call.
        let [plain, costed] = [for_the_latest, options.applied_to(trip.clone())].map(|trip| timetable.answer(&trip.fit_call(length, window.clone())).unwrap());
        let call = plain.fit().unwrap().call();
        prop_assert_eq!(costed.fit().unwrap().call(), call.clone());
        if plain.itinerary().is_some() {
            let with_the_call = timetable.answer(&options.applied_to(trip).call(call)).unwrap();
            prop_assert_eq!(costed.itinerary().map(times), with_the_call.itinerary().map(times));
        }
    }
}
