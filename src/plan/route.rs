//! Puts a trip to the engine, and turns its journey into an itinerary.
//!
//! The engine knows nothing of boarding. Each spot is given to it twice, once on foot
//! and once aboard, joined by a "walk" that takes the boarding time.

use super::geo::{Point, length};
use super::itinerary::{Itinerary, Leg};
use super::trip::Trip;
use crate::{Calls, Mode, Network, Search, Street};
use std::time::{Duration, SystemTime};

/// The engine's clock counts milliseconds, and reads this at the deadline: a year.
const DEADLINE: u64 = 366 * 24 * 3_600_000;

/// A street between two spots. Times are in milliseconds.
#[derive(Clone, Copy)]
pub struct Link {
    pub ends: [usize; 2],
    pub walk: Option<u32>,
    /// From the first end to the second, and back.
    pub rides: [Option<u32>; 2],
}

/// A map made ready for one trip.
pub trait Layout {
    const DEFAULT_BOARDING: Duration;
    /// Whether spots have names worth listing along a leg.
    const NAMES_EVERY_SPOT: bool;

    fn spot_count(&self) -> usize;
    fn links(&self) -> &[Link];
    /// The spots where the trip starts and ends, and what to call them.
    fn ends(&self) -> [(usize, &str); 2];
    fn spot_name(&self, spot: usize) -> String;
    fn street_name(&self, link: usize) -> Option<&str>;

    /// The link's line from its first end to its second, on a geographic map.
    fn path(&self, _link: usize) -> Vec<Point> {
        Vec::new()
    }
}

pub fn plan<L: Layout>(layout: &L, trip: &Trip) -> Option<Itinerary> {
    let boarding = trip.boarding.unwrap_or(L::DEFAULT_BOARDING).as_millis() as u32;
    let (streets, link_of_street) = layers(layout, boarding);
    let network = Network::of_valid(2 * layout.spot_count(), &streets);
    let [(from, from_name), (to, to_name)] = layout.ends();
    let (start, goal) = (on_foot(from), on_foot(to));

    let calls = trip.calls.iter().filter(|call| call.start < call.end);
    let calls =
        calls.map(|call| reading(call.start, trip.deadline, false)..reading(call.end, trip.deadline, true));
    let calls = Calls::new(calls).expect("the trip's calls are checked");
    let mut search = Search::new(&network);
    let journey = search.journey_arriving_by(start, goal, DEADLINE, &calls).expect("the spots exist")?;
    let without_calls =
        search.latest_departure(start, goal, DEADLINE, &Calls::default()).expect("the spots exist")?;

    let time = |reading: u64| trip.deadline.checked_sub(Duration::from_millis(DEADLINE - reading));
    let name = |spot: usize| match spot {
        _ if spot == from => from_name.to_owned(),
        _ if spot == to => to_name.to_owned(),
        _ => layout.spot_name(spot),
    };
    let link_of = |step: &crate::Leg| link_of_street.get(step.street()?).copied();
    let mode_of = |step: &crate::Leg| link_of(step).map_or(Mode::Wait, |_| step.mode());
    let steps: Vec<crate::Leg> =
        journey.legs().iter().copied().filter(|step| step.end() > step.start()).collect();
    let mut legs = Vec::new();
    for run in steps.chunk_by(|a, b| mode_of(a) == mode_of(b)) {
        let (first, last) = (&run[0], &run[run.len() - 1]);
        let mut leg = Leg {
            mode: mode_of(first),
            places: [first.from(), last.to()].map(|node| name(spot_of(node))),
            start: time(first.start())?,
            end: time(last.end())?,
            streets: Vec::new(),
            via: Vec::new(),
            metres: None,
            path: Vec::new(),
        };
        for (step, link) in run.iter().filter_map(|step| Some((step, link_of(step)?))) {
            if L::NAMES_EVERY_SPOT && step != first {
                leg.via.push(name(spot_of(step.from())));
            }
            extend(&mut leg, layout, link, step);
        }
        legs.push(leg);
    }
    measure(&mut legs);
    Some(Itinerary {
        places: [from_name, to_name].map(str::to_owned),
        depart: time(journey.depart())?,
        call_cost: Duration::from_millis(without_calls - journey.depart()),
        legs,
        notes: Vec::new(),
    })
}

fn on_foot(spot: usize) -> usize {
    2 * spot
}

fn aboard(spot: usize) -> usize {
    2 * spot + 1
}

fn spot_of(node: usize) -> usize {
    node / 2
}

/// The engine's streets, and the link behind each. Those for boarding come last, and have none.
fn layers(layout: &impl Layout, boarding: u32) -> (Vec<Street>, Vec<usize>) {
    let (mut streets, mut link_of_street) = (Vec::new(), Vec::new());
    let mut has_rides = vec![false; layout.spot_count()];
    for (index, &Link { ends: [a, b], walk, rides }) in layout.links().iter().enumerate() {
        streets.extend(walk.map(|time| Street::walk_only(on_foot(a), on_foot(b), time)));
        for (ride, (from, to)) in rides.into_iter().zip([(a, b), (b, a)]) {
            if let Some(time) = ride {
                streets.push(Street::ride_only(aboard(from), aboard(to), time).one_way());
                (has_rides[a], has_rides[b]) = (true, true);
            }
        }
        link_of_street.resize(streets.len(), index);
    }
    for spot in (0..has_rides.len()).filter(|&spot| has_rides[spot]) {
        streets.push(Street::walk_only(on_foot(spot), aboard(spot), boarding).one_way());
        streets.push(Street::walk_only(aboard(spot), on_foot(spot), 0).one_way());
    }
    (streets, link_of_street)
}

/// What the engine's clock reads at `time`, kept between its start and the deadline.
fn reading(time: SystemTime, deadline: SystemTime, round_up: bool) -> u64 {
    let before = deadline.duration_since(time).unwrap_or_default();
    let milliseconds = if round_up { before.as_millis() } else { before.as_nanos().div_ceil(1_000_000) };
    DEADLINE - milliseconds.min(DEADLINE.into()) as u64
}

fn extend(leg: &mut Leg, layout: &impl Layout, link: usize, step: &crate::Leg) {
    let time = Duration::from_millis(step.end() - step.start());
    match (layout.street_name(link), leg.streets.last_mut()) {
        (Some(name), Some((last, total))) if last == name => *total += time,
        (Some(name), _) => leg.streets.push((name.to_owned(), time)),
        (None, _) => {}
    }
    let mut path = layout.path(link);
    if layout.links()[link].ends[0] != spot_of(step.from()) {
        path.reverse();
    }
    leg.path.pop();
    leg.path.extend(path);
}

/// Gives each wait the point where the next leg starts, and each leg with a path its length.
fn measure(legs: &mut [Leg]) {
    let mut next_start = None;
    for leg in legs.iter_mut().rev() {
        if leg.mode == Mode::Wait {
            leg.path.extend(next_start);
        }
        next_start = leg.path.first().copied();
        leg.metres = next_start.map(|_| length(&leg.path));
    }
}
