//! Draws random towns.

use super::live_town::with_live_data;
use super::town::{
    EASTERN_ROUTE, Kind, Pathway, Place, Rule, Run, Seat, SecondFeed, Side, Steps, Town, Visit,
};
use proptest::prelude::*;
use proptest::sample::{Index, select};
use proptest::{collection::vec, option::weighted};
use std::ops::Range;

const SERVICES: [&[&str]; 7] = [
    &["daily"],
    &["daily"],
    &["daily"],
    &["today"],
    &["not-today"],
    &["not-today", "today"],
    &["today", "daily"],
];

prop_compose! {
    /// With the seconds that riding there takes. Its own times count from its arrival.
    fn visit(stops: usize)(
        stop in 0..stops,
        ride in 0..5u32,
        dwell in prop_oneof![4 => Just(0), 1 => 0..6u32],
        on in prop::bool::weighted(0.92),
        off in prop::bool::weighted(0.92),
    ) -> (u32, Visit) {
        (60 * ride, Visit { stop, arrive: 0, depart: 60 * dwell, on, off })
    }
}

fn timed(start: u32, drawn: impl IntoIterator<Item = (u32, Visit)>) -> Vec<Visit> {
    let (mut now, mut visits) = (start, Vec::new());
    for (ride, visit) in drawn {
        let arrive = now + ride;
        now = arrive + visit.depart;
        visits.push(Visit { arrive, depart: now, ..visit });
    }
    visits
}

prop_compose! {
    fn run(stops: usize)(
        route in 0..3usize,
        start in 5..65u32,
        is_yesterdays in prop::bool::weighted(0.15),
        drawn in vec(visit(stops), 2..5),
        repeats in weighted(0.12, (1..30u32, 4..15u32, any::<bool>())),
        services in select(&SERVICES[..]),
    ) -> Run {
        let visits = timed(60 * start + if is_yesterdays { 86_400 } else { 0 }, drawn);
        let repeats = repeats.map(|(span, every, is_exact)| (60 * span, 60 * every, is_exact));
        Run { route, visits, repeats, services, block: None, is_extra: false }
    }
}

/// Some are copies of an earlier one at another time, so that patterns have several runs. Some start
/// where and soon after an earlier one ends, in its block.
fn trips(stops: usize, count: usize) -> impl Strategy<Value = Vec<Run>> {
    vec((run(stops), weighted(0.25, any::<Index>()), weighted(0.45, (any::<Index>(), 0..12u32))), count)
        .prop_map(|drawn| {
            let mut trips: Vec<Run> = Vec::new();
            for (mut run, copied, follows) in drawn {
                let mut start = run.visits[0].depart;
                if let Some(copied) = copied.filter(|_| !trips.is_empty()) {
                    run = Run { services: run.services, block: None, ..copied.get(&trips).clone() };
                }
                if let Some((before, minutes)) = follows.filter(|_| !trips.is_empty()) {
                    let before = before.index(trips.len());
                    let end = trips[before].visits.last().unwrap().clone();
                    (start, run.visits[0].stop) = (end.arrive + 60 * minutes, end.stop);
                    run.block = Some(*trips[before].block.get_or_insert(before));
                }
                let first = run.visits[0].depart;
                for visit in &mut run.visits {
                    (visit.arrive, visit.depart) =
                        (visit.arrive + start - first, visit.depart + start - first);
                }
                trips.push(run);
            }
            trips
        })
}

prop_compose! {
    /// One in six names a route, and as many a trip.
    fn side(stops: usize, trips: usize)(
        stop in weighted(0.8, 0..stops),
        scope in 0..6,
        route in 0..3usize,
        trip in 0..trips,
    ) -> Side {
        Side { stop, route: (scope == 0).then_some(route), trip: (scope == 1).then_some(trip) }
    }
}

prop_compose! {
    fn rule(stops: usize, trips: usize)(
        mut from in side(stops, trips),
        mut to in side(stops, trips),
        is_in_place in any::<bool>(),
        kind in select(&[0, 0, 1, 2, 2, 3, 3, 5][..]),
        minutes in 0..8u32,
        second in 1..trips,
    ) -> Rule {
        if is_in_place {
            to.stop = from.stop;
        }
        if kind == 5 {
            (from.route, from.trip, to.route, to.trip) = (None, Some(second - 1), None, Some(second));
        }
        let has_a_time = kind == 2 || kind == 0 && minutes > 3;
        Rule { sides: [from, to], kind, seconds: if has_a_time { 60 * minutes } else { 0 } }
    }
}

/// The stops, two entrances, a node, a boarding area, and a door near each end of the line.
fn places(stops: usize) -> impl Strategy<Value = Vec<Place>> {
    let kind =
        prop_oneof![10 => Just(Kind::Stop), 1 => Just(Kind::StopWithNoPosition), 7 => Just(Kind::Platform)];
    (vec((prop_oneof![0..4u32, 4..12u32], kind), stops), any::<[Index; 3]>(), [0..7u32, 0..7, 0..7, 0..7])
        .prop_map(|(drawn, near, offsets)| {
            let (mut places, mut spacings) = (Vec::new(), 3);
            for (step, kind) in drawn {
                spacings += step;
                places.push(Place { spacings, kind });
            }
            let beside =
                |place: &Place, offset: u32, kind| Place { spacings: place.spacings + offset - 3, kind };
            let platform = near[2].index(places.len());
            let more = [
                beside(near[0].get(&places), offsets[0], Kind::Entrance),
                beside(near[1].get(&places), offsets[1], Kind::Entrance),
                Place { spacings: 0, kind: Kind::Node },
                Place {
                    spacings: 0,
                    kind: if places[platform].kind == Kind::Platform {
                        Kind::AreaOf(platform)
                    } else {
                        Kind::Node
                    },
                },
                beside(&places[0], offsets[2], Kind::Door),
                beside(&places[places.len() - 1], offsets[3], Kind::Door),
            ];
            [places, more.to_vec()].concat()
        })
}

/// `None` if no feed could mean it.
fn seat(trips: &[Run], pair: [usize; 2], named: Option<[Index; 2]>) -> Option<Seat> {
    let [first, second] = pair.map(|trip| &trips[trip]);
    let visits = match named {
        Some([off, on]) => [1 + off.index(first.visits.len() - 1), on.index(second.visits.len() - 1)],
        None => [first.visits.len() - 1, 0],
    };
    let calls_once = |run: &Run, visit: usize| {
        run.visits.iter().filter(|other| other.stop == run.visits[visit].stop).count() == 1
    };
    let is_possible = first.visits[visits[0]].arrive <= second.visits[visits[1]].depart
        && first.repeats.or(second.repeats).is_none()
        && (first.route == EASTERN_ROUTE) == (second.route == EASTERN_ROUTE)
        && (named.is_none() || calls_once(first, visits[0]) && calls_once(second, visits[1]));
    is_possible.then_some(Seat { trips: pair, visits, names_its_stops: named.is_some() })
}

/// Half of them have live data.
pub fn town() -> impl Strategy<Value = Town> {
    let live = town_by_the_timetable().prop_flat_map(|town| {
        let stops = town.places.iter().take_while(|place| place.kind != Kind::Entrance).count();
        with_live_data(town, stops, run(stops))
    });
    prop_oneof![town_by_the_timetable(), live]
}

fn town_by_the_timetable() -> impl Strategy<Value = Town> {
    let town = (3..7usize, 4..16usize).prop_flat_map(|(stops, count)| town_of_size(stops, count));
    let kinds = [SecondFeed::Mirror, SecondFeed::Mirror, SecondFeed::OldVersion, SecondFeed::NextVersion];
    (town, weighted(0.3, (select(kinds.to_vec()), any::<bool>()))).prop_map(|(town, second)| match second {
        Some((kind, is_first)) => with_second_feed(town, kind, is_first),
        None => town,
    })
}

/// Two long runs that meet at several stops. Only the first calls at the start, and only the second at the goal.
pub fn town_of_two_lines() -> impl Strategy<Value = Town> {
    const STOPS: usize = 6;
    let shared = || vec(visit(STOPS - 2), 3..7);
    (town_of_size(STOPS, 2), shared(), shared(), 5..25u32).prop_map(|(mut town, first, second, later)| {
        (town.start, town.goal, town.seats) = (0, STOPS - 1, Vec::new());
        let end = |stop| (120, Visit { stop, arrive: 0, depart: 0, on: true, off: true });
        let inner = |(ride, visit): (u32, Visit)| (ride, Visit { stop: visit.stop + 1, ..visit });
        let visits = [
            timed(0, [end(town.start)].into_iter().chain(first.into_iter().map(inner))),
            timed(60 * later, second.into_iter().map(inner).chain([end(town.goal)])),
        ];
        for (run, visits) in town.trips.iter_mut().zip(visits) {
            *run =
                Run { route: 0, visits, repeats: None, services: &["daily"], block: None, is_extra: false };
        }
        town
    })
}

/// The town loses whatever could be got round by way of the other feed.
fn with_second_feed(mut town: Town, kind: SecondFeed, is_first: bool) -> Town {
    if kind == SecondFeed::Mirror {
        let pace = |run: &Run| {
            Vec::from_iter(run.visits[1..].iter().map(|visit| visit.arrive - run.visits[0].depart))
        };
        let may_be_one_vehicle = |one: &Run, other: &Run| {
            let may_start_together = one.repeats.or(other.repeats).is_some()
                || one.visits[0].depart % 86_400 == other.visits[0].depart % 86_400;
            one.route == other.route && pace(one) == pace(other) && may_start_together
        };
        let trips = &town.trips;
        if (1..trips.len())
            .any(|index| trips[..index].iter().any(|other| may_be_one_vehicle(other, &trips[index])))
        {
            return town;
        }
        (town.rules, town.seats) = Default::default();
    }
    town.pathways.clear();
    for place in &mut town.places {
        place.kind = match place.kind {
            Kind::Platform | Kind::StopWithNoPosition => Kind::Stop,
            Kind::AreaOf(_) => Kind::Node,
            other => other,
        };
    }
    Town { second_feed: Some((kind, is_first)), ..town }
}

prop_compose! {
    /// Its ends are yet to be taken from the places of the station.
    fn pathway()(
        ends in any::<[Index; 2]>(),
        is_two_way in prop::bool::weighted(0.65),
        amount in 1..9u32,
        is_timed in any::<bool>(),
    ) -> ([Index; 2], Pathway) {
        (ends, Pathway { from: 0, to: 0, is_two_way, amount, is_timed })
    }
}

prop_compose! {
    /// A third of the trips are step-free. The others must take no notice of steps.
    fn steps()(
        are_barred in prop::bool::weighted(0.35),
        of_the_station in select(&[0, 0, 0, 1, 1, 2][..]),
        of_places in vec(select(&[0, 0, 0, 0, 1, 1, 1, 1, 1, 2][..]), 12),
        of_trips in vec(select(&[0, 0, 1, 1, 2][..]), 15),
        of_updates in vec(0..4u8, 9),
        of_pathways in vec(select(&[0, 0, 0, 1, 1, 2, 3, 4, 5, 6][..]), 8),
        on_the_street in weighted(0.7, (2..35u32, any::<bool>())),
    ) -> Steps {
        Steps { are_barred, of_the_station, of_places, of_trips, of_updates, of_pathways, on_the_street }
    }
}

prop_compose! {
    fn call()(start in 10..70u32, length in 1..12u32) -> Range<f64> {
        f64::from(60 * start)..f64::from(60 * (start + length))
    }
}

prop_compose! {
    fn town_of_size(stops: usize, count: usize)(
        places in places(stops),
        // Each end is a stop, an entrance or a door.
        start in select(vec![0, 0, stops, stops + 4]),
        goal in select(vec![stops - 1, stops - 1, stops + 1, stops + 5]),
        pathways in prop_oneof![1 => vec(pathway(), 0), 2 => vec(pathway(), 1..9)],
        trips in trips(stops, count),
        rules in vec(rule(stops, count), 0..12),
        seats in vec(([0..count, 0..count], any::<Option<[Index; 2]>>()), 0..8),
        calls in vec(call(), 0..4),
        boarding in (0..3u32).prop_map(|minutes| f64::from(60 * minutes)),
        ([talks_on_trains, has_map], steps) in (any::<[bool; 2]>(), steps()),
    ) -> Town {
        let is_in_the_station =
            |&place: &usize| !matches!(places[place].kind, Kind::Stop | Kind::StopWithNoPosition | Kind::Door);
        let inside = Vec::from_iter((0..places.len()).filter(is_in_the_station));
        let pathways = pathways
            .into_iter()
            .map(|([from, to], pathway)| Pathway { from: *from.get(&inside), to: *to.get(&inside), ..pathway })
            .filter(|pathway| pathway.from != pathway.to)
            .collect();
        let seats = seats.into_iter().filter_map(|(pair, named)| seat(&trips, pair, named)).collect();
        Town { places, start, goal, pathways, trips, rules, seats, calls, boarding, talks_on_trains, has_map, live: None, second_feed: None, steps }
    }
}
