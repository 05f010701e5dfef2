//! Journeys, replayed against the rules.

use crate::networks::build;
use crate::oracle::Town;
use crate::seeded::seeded;
use crate::towns::town;
use leaveby::{Calls, Journey, Mode, Network, Search, Street};
use proptest::prelude::*;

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
