//! Steps that the shapes share.

use crate::app::contest::problem::{Problem, Road};
use crate::app::contest::random::Random;
use crate::contest::statement::MAX_MINUTES;
use crate::{Calls, Search};
use std::collections::BTreeSet;

/// A random tree on `1..=last` and then random pairs, `count` in all if that many exist.
pub fn connected_pairs(random: &mut Random, last: u32, count: u32) -> Vec<[u32; 2]> {
    let count = u64::from(count).min(u64::from(last) * u64::from(last - 1) / 2) as usize;
    let mut pairs: BTreeSet<_> = (2..=last).map(|at| [random.between(1, at - 1), at]).collect();
    while pairs.len() < count {
        let (a, b) = (random.between(1, last), random.between(1, last));
        if a != b {
            pairs.insert([a.min(b), a.max(b)]);
        }
    }
    pairs.into_iter().collect()
}

/// A street whose walk takes up to four times as long as its ride.
pub fn road(random: &mut Random, [from, to]: [u32; 2], ride: u32) -> Road {
    let longest = ride.saturating_mul(4).saturating_add(1).min(MAX_MINUTES);
    Road { from, to, ride, walk: random.between(ride + 1, longest) }
}

/// Hides the construction: shuffles the inner numbers, the streets and their ends.
/// The deadline and the call are yet to be set.
pub fn shuffled(random: &mut Random, last: u32, mut roads: Vec<Road>) -> Problem {
    let mut numbers: Vec<u32> = (0..=last).collect();
    random.shuffle(&mut numbers[2..last as usize]);
    for road in &mut roads {
        let mut ends = [road.from, road.to].map(|at| numbers[at as usize]);
        random.shuffle(&mut ends);
        [road.from, road.to] = ends;
    }
    random.shuffle(&mut roads);
    Problem { last, deadline: MAX_MINUTES, call_start: 1, call_end: 2, roads }
}

/// When each street of the quickest trip with no call ends, counted from its start.
pub fn ride_ends(problem: &Problem) -> Vec<u64> {
    let places = problem.places();
    let network = problem.network(&places);
    let journey = Search::new(&network).journey_leaving_at(0, places.len() - 1, 0, &Calls::default());
    let journey = journey.ok().flatten().expect("a generated city is connected");
    journey.legs().iter().map(|leg| leg.end()).collect()
}

/// How long the trip takes with no call, or `most` if that is less.
pub fn ride_time(problem: &Problem, most: u32) -> u32 {
    ride_ends(problem).last().map_or(0, |&end| end.min(most.into()) as u32)
}
