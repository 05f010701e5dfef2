//! Networks, calls and the questions about them.

use crate::oracle::Town;
use crate::seeded::seeded;
use crate::towns::town;
use leaveby::{Calls, Error, Journey, Mode, Network, Search, Street, latest_departure};
use proptest::prelude::*;
use std::iter::once;

fn build(town: &Town) -> (Network, Calls) {
    let streets = town.roads.iter().map(|road| {
        let street = match (road.ride, road.walk) {
            (Some(ride), Some(walk)) => Street::new(road.from, road.to, ride, walk),
            (Some(ride), None) => Street::ride_only(road.from, road.to, ride),
            (None, walk) => Street::walk_only(road.from, road.to, walk.unwrap()),
        };
        if road.one_way { street.one_way() } else { street }
    });
    (Network::new(town.size, streets).unwrap(), Calls::new(town.calls.clone()).unwrap())
}

proptest! {
    #![proptest_config(seeded(2000))]

    #[test]
    fn a_reused_search_matches_the_oracle(town in town(), times in prop::array::uniform3(0..55u64)) {
        let (network, calls) = build(&town);
        let (mut search, last) = (Search::new(&network), town.size - 1);
        for time in times {
            let expected = Ok(town.latest_departure(time));
            prop_assert_eq!(&search.latest_departure(0, last, time, &calls), &expected);
            prop_assert_eq!(&latest_departure(&network, 0, last, time, &calls), &expected);
            let arrival = search.earliest_arrival(0, last, time, &calls);
            prop_assert_eq!(arrival, Ok(town.earliest_arrival(time, 170)));
        }
    }

    #[test]
    fn more_time_never_hurts_and_more_calls_never_help(
        mut town in town(), deadline in 0..55u64, slack in 0..9u64, start in 0..50u64,
    ) {
        let ask = |town: &Town, deadline| {
            let (network, calls) = build(town);
            latest_departure(&network, 0, town.size - 1, deadline, &calls).unwrap()
        };
        let before = ask(&town, deadline);
        prop_assert!(ask(&town, deadline + slack) >= before);
        town.calls.push(start..start + slack);
        prop_assert!(ask(&town, deadline) <= before);
    }

    #[test]
    fn a_ride_finds_the_first_gap_among_many_calls(
        gaps in prop::collection::vec(0..12u64, 1..70), ride in 1..13u32, time in 0..300u64,
    ) {
        let calls = gaps.iter().scan(0, |end, gap| { *end += gap + 2; Some(*end - 2..*end) });
        let road = crate::oracle::Road { from: 0, to: 1, ride: Some(ride), walk: None, one_way: true };
        let town = Town { size: 2, roads: vec![road], calls: calls.collect() };
        let (network, calls) = build(&town);
        let arrival = Search::new(&network).earliest_arrival(0, 1, time, &calls);
        prop_assert_eq!(arrival, Ok(town.earliest_arrival(time, 1000)));
    }
}

#[test]
fn the_largest_times_do_not_overflow() {
    let (longest, latest) = (4_000_000_000, 1_000_000_000_000_000_000);
    let streets = [Street::ride_only(0, 1, longest), Street::walk_only(1, 2, longest)];
    let network = Network::new(3, streets).unwrap();
    let (mut search, calls) = (Search::new(&network), Calls::new(once(5..latest)).unwrap());
    assert_eq!(search.earliest_arrival(0, 2, 0, &calls), Ok(Some(latest + 8_000_000_000)));
    assert_eq!(search.latest_departure(0, 2, latest, &calls), Ok(None));
    assert_eq!(search.latest_departure(2, 1, latest, &calls), Ok(Some(latest - 4_000_000_000)));
}

#[test]
fn invalid_arguments_give_typed_errors() {
    let build = |street| Network::new(2, [Street::new(0, 1, 1, 2), street]).unwrap_err();
    assert!(matches!(
        build(Street::new(0, 2, 1, 2)),
        Error::NoSuchIntersection { found: 2, intersections: 2, .. }
    ));
    assert!(matches!(
        build(Street::walk_only(0, 1, 0)),
        Error::TravelTimeOutOfRange { street: 1, found: 0, .. }
    ));
    assert!(matches!(build(Street::ride_only(0, 1, u32::MAX)), Error::TravelTimeOutOfRange { .. }));
    assert_eq!(Network::new(usize::MAX, []).unwrap_err(), Error::NetworkTooLarge);

    let (start, end) = (9, 8);
    assert!(matches!(Calls::new(once(start..end)), Err(Error::CallEndsFirst { start: 9, end: 8, .. })));
    assert!(matches!(Calls::new(once(0..u64::MAX)), Err(Error::TimeOutOfRange { .. })));

    let network = Network::new(2, []).unwrap();
    let ask = |from, to, deadline| latest_departure(&network, from, to, deadline, &Calls::default());
    assert!(matches!(ask(2, 0, 5), Err(Error::NoSuchIntersection { found: 2, .. })));
    assert!(matches!(ask(0, 7, 5), Err(Error::NoSuchIntersection { found: 7, .. })));
    assert!(matches!(ask(0, 1, u64::MAX), Err(Error::TimeOutOfRange { .. })));
}

// Journeys, replayed against the rules.

fn replay(town: &Town, journey: &Journey) {
    let (mut at, mut now) = (0, journey.depart());
    for (index, leg) in journey.legs().iter().enumerate() {
        assert_eq!((leg.from(), leg.start()), (at, now));
        assert!(leg.end() > now);
        let minutes = Some((leg.end() - now) as u32);
        if leg.mode() == Mode::Wait {
            assert_eq!((leg.to(), leg.street()), (at, None));
            let ride = journey.legs()[index + 1];
            assert_eq!(ride.mode(), Mode::Ride);
            for sooner in now..leg.end() {
                let is_forced = town.on_the_phone(sooner..sooner + ride.end() - ride.start());
                assert!(is_forced, "the ride could have started at {sooner}");
            }
        } else {
            let road = town.roads[leg.street().unwrap()];
            let ends = (at, leg.to());
            assert!(ends == (road.from, road.to) || (!road.one_way && ends == (road.to, road.from)));
            let rides = leg.mode() == Mode::Ride;
            assert_eq!(minutes, if rides { road.ride } else { road.walk });
            assert!(!(rides && town.on_the_phone(now..leg.end())));
        }
        (at, now) = (leg.to(), leg.end());
    }
    assert_eq!((at, now), (town.size - 1, journey.arrive()));
}

proptest! {
    #![proptest_config(seeded(6000))]

    #[test]
    fn journeys_obey_the_rules_leave_last_and_arrive_first(town in town(), time in 0..55u64) {
        let (network, calls) = build(&town);
        let (mut search, last) = (Search::new(&network), town.size - 1);
        let by_deadline = search.journey_arriving_by(0, last, time, &calls).unwrap();
        prop_assert_eq!(by_deadline.as_ref().map(Journey::depart), town.latest_departure(time));
        let from_time = search.journey_leaving_at(0, last, time, &calls).unwrap();
        prop_assert_eq!(from_time.is_some(), town.earliest_arrival(time, 170).is_some());
        for journey in by_deadline.iter().chain(&from_time) {
            replay(&town, journey);
            prop_assert_eq!(Some(journey.arrive()), town.earliest_arrival(journey.depart(), 170));
        }
    }
}

#[test]
fn a_journey_of_many_legs_needs_no_deep_stack() {
    let trace = || {
        let streets = (0..100_000).map(|at| Street::new(at, at + 1, 1, 2));
        let network = Network::new(100_001, streets).unwrap();
        let mut search = Search::new(&network);
        search.journey_arriving_by(0, 100_000, 100_007, &Calls::default()).unwrap().unwrap()
    };
    let thread = std::thread::Builder::new().stack_size(64 << 10).spawn(trace);
    let journey = thread.unwrap().join().unwrap();
    assert_eq!((journey.depart(), journey.legs().len()), (7, 100_000));
}
