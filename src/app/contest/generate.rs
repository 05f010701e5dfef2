//! Seeded inputs, each named for its shape.

use super::{Problem, Random, Road, answers, input_text};
use crate::contest::statement::{MAX_CASES, MAX_INTERSECTIONS, MAX_MINUTES, MAX_STREETS};
use crate::{Calls, Search};
use clap::ValueEnum;
use std::collections::BTreeSet;

/// The comments are the help text.
#[derive(Clone, Copy, Debug, PartialEq, ValueEnum)]
pub enum Shape {
    /// Very small cities and times; catches most mistakes of logic
    Tiny,
    /// Rides that touch the call, and answers of 0 and -1; catches off-by-one errors
    Boundary,
    /// Times at and near 10^9; catches overflow and too small an infinity
    Extreme,
    /// As many cases as allowed; catches slow input and clearing full-size arrays for each case
    Many,
    /// Cities of about 200 streets; catches searches that settle intersections too early
    Medium,
    /// One long chain; catches deep recursion and quadratic searches
    Path,
    /// A random tree and one more street; catches slow graph building
    Tree,
    /// One hub with every street; catches linear-time queues and scanning the hub again
    Star,
    /// Three streets for each intersection, and home far off; catches slow queues
    Sparse,
    /// A street between every pair; catches slow reading of many streets
    Dense,
    /// A square grid; catches slow searches on long routes
    Grid,
    /// A grid whose streets all take the same time; catches queueing again on ties
    Equal,
    /// Every intersection keeps improving; defeats queue-based Bellman-Ford (SPFA)
    BellmanFord,
    /// A hub is queued again and again; defeats Dijkstra without a stale-entry check
    StaleEntries,
    /// One chain of the longest rides; catches sums and packed keys that wrap near 10^14
    HeavyPath,
    /// A full-size city in which even time 0 is too late; catches a missing -1
    TooLate,
}

impl Shape {
    pub fn name(self) -> String {
        self.to_possible_value().map(|value| value.get_name().to_owned()).unwrap_or_default()
    }

    /// Cases with at most `streets` streets in all, and at least one. They are valid
    /// if that many streets are.
    pub fn generate(self, seed: u64, streets: u32) -> Vec<Problem> {
        let random = &mut Random::new(seed ^ name_hash(&self.name()));
        let one_case = match self {
            Shape::Tiny => return fill(streets, |most| tiny(random, most)),
            Shape::Boundary => return fill(streets, |most| boundary(random, most)),
            Shape::Extreme => return fill(streets, |most| extreme(random, most)),
            Shape::Many => {
                return fill(streets, |most| random_city(random, 8, most.min(10)));
            }
            Shape::Medium => {
                return fill(streets, |most| random_city(random, 100, most.min(200)));
            }
            Shape::HeavyPath => heavy_path,
            Shape::TooLate => too_late,
            // Too few streets to have any other shape.
            _ if streets < 8 => path,
            Shape::Path => path,
            Shape::Tree => tree,
            Shape::Star => star,
            Shape::Sparse => sparse,
            Shape::Dense => dense,
            Shape::Grid => grid,
            Shape::Equal => equal,
            Shape::BellmanFord => bellman_ford,
            Shape::StaleEntries => stale_entries,
        };
        vec![one_case(random, streets)]
    }
}

/// Cases of one to `most_each` streets, as many as fit `streets`.
pub fn tiny_cases(seed: u64, streets: u32, most_each: u32) -> Vec<Problem> {
    let random = &mut Random::new(seed);
    fill(streets, |most| {
        let make = if random.one_in(2) { tiny } else { boundary };
        make(random, most.min(most_each))
    })
}

/// Keeps shapes with the same seed apart.
fn name_hash(name: &str) -> u64 {
    name.bytes().fold(0, |hash: u64, byte| hash.wrapping_mul(257).wrapping_add(byte.into()))
}

/// Adds cases, each told how many streets are left, until a limit is reached.
fn fill(streets: u32, mut make: impl FnMut(u32) -> Problem) -> Vec<Problem> {
    let scale = streets.div_ceil(MAX_STREETS);
    let (mut streets_left, mut intersections_left) = (streets, scale * MAX_INTERSECTIONS);
    let mut problems = Vec::new();
    while streets_left > 0 && intersections_left > 1 && problems.len() < (scale * MAX_CASES) as usize {
        let problem = make(streets_left.min(intersections_left - 1));
        streets_left -= problem.roads.len() as u32;
        intersections_left -= problem.last;
        problems.push(problem);
    }
    problems
}

// Shapes that test logic. Each is given how many streets it may use.

pub fn tiny(random: &mut Random, streets: u32) -> Problem {
    let mut problem = city(random, streets);
    let trip = ride_time(&problem, 100);
    // Both are counted back from the deadline, and the call ends during the trip.
    let end = random.between(1, trip.max(2) - 1);
    let start = end + random.between(1, trip.max(4));
    problem.deadline = start + random.between(1, 2 * trip);
    (problem.call_start, problem.call_end) = (problem.deadline - start, problem.deadline - end);
    problem
}

pub fn boundary(random: &mut Random, streets: u32) -> Problem {
    let mut problem = city(random, streets);
    let mut ends: Vec<u32> = ride_ends(&problem).into_iter().map(|end| end as u32).collect();
    let trip = ends[ends.len() - 1];
    ends.insert(0, 0);
    // The call ends within a minute of where a ride starts, and lasts about one leg.
    let left = trip - random.pick(&ends);
    let end = (left + random.between(0, 2)).clamp(2, trip.max(2) + 1) - 1;
    let some_road = random.pick(&problem.roads);
    let length = random.pick(&[1, 2, some_road.ride, some_road.walk, some_road.walk - some_road.ride]);
    problem.deadline = 1000;
    (problem.call_start, problem.call_end) = (1000 - end - length, 1000 - end);

    // Moving every time together moves the answer to 1, 0 or just out of reach.
    let answer = answers(&input_text(std::slice::from_ref(&problem)))[0] as u32;
    let shift = (answer + random.between(0, 2) - 1).min(problem.call_start - 1);
    for time in [&mut problem.deadline, &mut problem.call_start, &mut problem.call_end] {
        *time -= shift;
    }
    problem
}

pub fn extreme(random: &mut Random, streets: u32) -> Problem {
    let last = random.between(2, streets.min(7) + 1);
    let is_hopeless = random.one_in(4);
    let mut roads = Vec::new();
    // A chain that is only just short enough or far too long, and the slowest shortcuts.
    for at in 2..=last {
        let most = if is_hopeless { MAX_MINUTES - 1 } else { MAX_MINUTES / last };
        let any = random.between(1, most);
        let ride = random.pick(&[most, most, most - 1, any]);
        let road = road(random, [at - 1, at], ride);
        roads.push(if random.one_in(3) { Road { walk: MAX_MINUTES, ..road } } else { road });
    }
    for at in 3..=last {
        if roads.len() < streets as usize && random.one_in(4) {
            let from = random.between(1, at - 2);
            roads.push(road(random, [from, at], MAX_MINUTES - 1));
        }
    }
    let mut problem = shuffled(random, last, roads);
    let trip = ride_time(&problem, MAX_MINUTES - 3).max(2);
    let some_way_back = random.between(1, trip - 1);
    problem.call_end = MAX_MINUTES - random.pick(&[1, some_way_back]);
    let any = random.between(1, problem.call_end - 1);
    problem.call_start = random.pick(&[1, any, problem.call_end - 1, problem.call_end - 1]);
    problem
}

fn city(random: &mut Random, streets: u32) -> Problem {
    let last = random.between(2, streets.min(5) + 1);
    let count = random.between(last - 1, streets.min(last + 2));
    let longest = random.pick(&[2, 4, 9]);
    let mut roads = Vec::new();
    for pair in connected_pairs(random, last, count) {
        let ride = random.between(1, longest);
        roads.push(road(random, pair, ride));
    }
    shuffled(random, last, roads)
}

// Shapes that test speed. Each is given how many streets it may use.

fn random_city(random: &mut Random, last: u32, streets: u32) -> Problem {
    let last = last.min(streets + 1);
    let pairs = connected_pairs(random, last, streets);
    with_times(random, last, pairs, 400_000_000 / last.max(4) * 2)
}

pub fn path(random: &mut Random, streets: u32) -> Problem {
    let last = most_intersections(streets);
    with_times(random, last, (2..=last).map(|at| [at - 1, at]).collect(), MAX_MINUTES / last / 2)
}

fn heavy_path(random: &mut Random, streets: u32) -> Problem {
    let last = most_intersections(streets);
    let roads = (2..=last).map(|at| road(random, [at - 1, at], MAX_MINUTES - 1)).collect();
    shuffled(random, last, roads)
}

pub fn too_late(random: &mut Random, streets: u32) -> Problem {
    let last = (streets / 2).max((2 * streets).isqrt() + 2).min(streets + 1);
    let pairs = connected_pairs(random, last, streets);
    let roads = pairs.into_iter().map(|pair| slow_walk(random, pair, 10, 1_000_000)).collect();
    let problem = shuffled(random, last, roads);
    let deadline = ride_time(&problem, MAX_MINUTES) - 1;
    Problem { deadline, call_start: deadline / 3, call_end: 2 * (deadline / 3), ..problem }
}

fn tree(random: &mut Random, streets: u32) -> Problem {
    let pairs = connected_pairs(random, streets, streets);
    let roads = pairs.into_iter().map(|pair| slow_walk(random, pair, 1, 10_000_000)).collect();
    with_call_midway(random, streets, roads)
}

fn star(random: &mut Random, streets: u32) -> Problem {
    let last = most_intersections(streets);
    let mut roads = vec![slow_walk(random, [1, 2], 100_000_001, 100_000_001)];
    roads.extend((3..=last).map(|at| slow_walk(random, [2, at], 1, 100_000_000)));
    with_call_midway(random, last, roads)
}

fn sparse(random: &mut Random, streets: u32) -> Problem {
    let last = (streets / 3).max((2 * streets).isqrt() + 2);
    let mut roads = vec![road(random, [1, 2], 100_000_000)];
    for [a, b] in connected_pairs(random, last - 1, streets - 1) {
        let ride = random.between(1, 10_000_000);
        roads.push(road(random, [a + 1, b + 1], ride));
    }
    with_call_midway(random, last, roads)
}

fn dense(random: &mut Random, streets: u32) -> Problem {
    let last = (2 * streets).isqrt();
    let pairs = (2..=last).flat_map(|to| (1..to).map(move |from| [from, to]));
    let roads = pairs.map(|pair| slow_walk(random, pair, 1, 400_000_000)).collect();
    with_call_midway(random, last, roads)
}

pub fn grid(random: &mut Random, streets: u32) -> Problem {
    let (side, pairs) = grid_pairs(streets);
    with_times(random, side * side, pairs, 100_000_000 / side)
}

fn equal(random: &mut Random, streets: u32) -> Problem {
    let (side, pairs) = grid_pairs(streets);
    let roads = pairs.into_iter().map(|pair| quick(pair, 5)).collect();
    with_call_midway(random, side * side, roads)
}

/// Two fans, joined at their tips. A fan is a chain of quick streets with a slower
/// street from the hub to each link, so every round of a first-in-first-out queue
/// improves the whole chain a little.
fn bellman_ford(random: &mut Random, streets: u32) -> Problem {
    two_traps(random, streets, 0, |hub, links, roads| {
        for (link, place) in links.clone().zip(1..) {
            roads.push(quick([hub, link], 3 * place));
            if place > 1 {
                roads.push(quick([link - 1, link], 1));
            }
        }
        links.end - 1
    })
}

/// Two funnels, joined at their tips. Each middle intersection in turn offers the
/// tip a better time, and every stale entry then scans all the tip's streets.
fn stale_entries(random: &mut Random, streets: u32) -> Problem {
    two_traps(random, streets, 1, |hub, inner, roads| {
        let (tip, count) = (inner.end - 1, inner.len() as u32);
        for (middle, place) in (inner.start..tip).zip(1..) {
            roads.extend([quick([hub, middle], place), quick([middle, tip], 3 * count - 2 * place)]);
        }
        tip
    })
}

/// Builds a large trap at the goal for backward searches, and a small one at home for
/// forward ones, which a binary search repeats. `trap` takes its hub and its other
/// intersections, uses two streets for each but `spare`, and returns its tip.
fn two_traps(
    random: &mut Random,
    streets: u32,
    spare: u32,
    trap: impl Fn(u32, std::ops::Range<u32>, &mut Vec<Road>) -> u32,
) -> Problem {
    let inner = (streets - 1) / 2 + 2 * spare;
    let (split, last) = (2 + (inner / 8).max(1 + spare), inner + 2);
    let mut roads = Vec::new();
    let tips = [trap(1, 2..split, &mut roads), trap(last, split..last, &mut roads)];
    // So long that no search stops before its trap is spent.
    roads.push(road(random, tips, 100_000_000));
    with_call_midway(random, last, roads)
}

/// A tree of this many streets, less the one that would pass the statement's limit.
fn most_intersections(streets: u32) -> u32 {
    streets + u32::from(streets != MAX_INTERSECTIONS)
}

fn grid_pairs(streets: u32) -> (u32, Vec<[u32; 2]>) {
    // The largest square with 2 * side * (side - 1) streets or fewer.
    let side = (2 * streets + 1).isqrt().div_ceil(2);
    let across = (1..side * side).filter(|at| at % side != 0).map(|at| [at, at + 1]);
    let down = (1..=side * (side - 1)).map(|at| [at, at + side]);
    (side, across.chain(down).collect())
}

fn quick([from, to]: [u32; 2], ride: u32) -> Road {
    Road { from, to, ride, walk: 2 * ride }
}

fn slow_walk(random: &mut Random, [from, to]: [u32; 2], least: u32, most: u32) -> Road {
    let ride = random.between(least, most);
    Road { from, to, ride, walk: random.between(ride + 1, MAX_MINUTES) }
}

fn with_times(random: &mut Random, last: u32, pairs: Vec<[u32; 2]>, longest: u32) -> Problem {
    let timed = |pair| {
        let ride = random.between(1, longest);
        road(random, pair, ride)
    };
    let roads = pairs.into_iter().map(timed).collect();
    with_call_midway(random, last, roads)
}

/// Puts the call on the middle third of the trip, where it has to change the answer.
fn with_call_midway(random: &mut Random, last: u32, roads: Vec<Road>) -> Problem {
    let problem = shuffled(random, last, roads);
    let third = (ride_time(&problem, MAX_MINUTES / 2) / 3).max(1);
    Problem { call_start: MAX_MINUTES - 2 * third, call_end: MAX_MINUTES - third, ..problem }
}

// Steps that the shapes share.

/// A random tree on `1..=last` and then random pairs, `count` in all if that many exist.
fn connected_pairs(random: &mut Random, last: u32, count: u32) -> Vec<[u32; 2]> {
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
fn shuffled(random: &mut Random, last: u32, mut roads: Vec<Road>) -> Problem {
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
fn ride_ends(problem: &Problem) -> Vec<u64> {
    let places = problem.places();
    let network = problem.network(&places);
    let journey = Search::new(&network).journey_leaving_at(0, places.len() - 1, 0, &Calls::default());
    let journey = journey.ok().flatten().expect("a generated city is connected");
    journey.legs().iter().map(|leg| leg.end()).collect()
}

/// How long the trip takes with no call, or `most` if that is less.
fn ride_time(problem: &Problem, most: u32) -> u32 {
    ride_ends(problem).last().map_or(0, |&end| end.min(most.into()) as u32)
}
