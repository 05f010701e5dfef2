//! Shapes that test speed. Each is given how many streets it may use.

use super::parts::{connected_pairs, ride_time, road, shuffled};
use crate::app::contest::problem::{Problem, Road};
use crate::app::contest::random::Random;
use crate::contest::statement::{MAX_INTERSECTIONS, MAX_MINUTES};

pub fn random_city(random: &mut Random, last: u32, streets: u32) -> Problem {
    let last = last.min(streets + 1);
    let pairs = connected_pairs(random, last, streets);
    with_times(random, last, pairs, 400_000_000 / last.max(4) * 2)
}

pub fn path(random: &mut Random, streets: u32) -> Problem {
    let last = most_intersections(streets);
    with_times(random, last, (2..=last).map(|at| [at - 1, at]).collect(), MAX_MINUTES / last / 2)
}

pub fn heavy_path(random: &mut Random, streets: u32) -> Problem {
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

pub fn tree(random: &mut Random, streets: u32) -> Problem {
    let pairs = connected_pairs(random, streets, streets);
    let roads = pairs.into_iter().map(|pair| slow_walk(random, pair, 1, 10_000_000)).collect();
    with_call_midway(random, streets, roads)
}

pub fn star(random: &mut Random, streets: u32) -> Problem {
    let last = most_intersections(streets);
    let mut roads = vec![slow_walk(random, [1, 2], 100_000_001, 100_000_001)];
    roads.extend((3..=last).map(|at| slow_walk(random, [2, at], 1, 100_000_000)));
    with_call_midway(random, last, roads)
}

pub fn sparse(random: &mut Random, streets: u32) -> Problem {
    let last = (streets / 3).max((2 * streets).isqrt() + 2);
    let mut roads = vec![road(random, [1, 2], 100_000_000)];
    for [a, b] in connected_pairs(random, last - 1, streets - 1) {
        let ride = random.between(1, 10_000_000);
        roads.push(road(random, [a + 1, b + 1], ride));
    }
    with_call_midway(random, last, roads)
}

pub fn dense(random: &mut Random, streets: u32) -> Problem {
    let last = (2 * streets).isqrt();
    let pairs = (2..=last).flat_map(|to| (1..to).map(move |from| [from, to]));
    let roads = pairs.map(|pair| slow_walk(random, pair, 1, 400_000_000)).collect();
    with_call_midway(random, last, roads)
}

pub fn grid(random: &mut Random, streets: u32) -> Problem {
    let (side, pairs) = grid_pairs(streets);
    with_times(random, side * side, pairs, 100_000_000 / side)
}

pub fn equal(random: &mut Random, streets: u32) -> Problem {
    let (side, pairs) = grid_pairs(streets);
    let roads = pairs.into_iter().map(|pair| quick(pair, 5)).collect();
    with_call_midway(random, side * side, roads)
}

/// Two fans, joined at their tips. A fan is a chain of quick streets with a slower
/// street from the hub to each link, so every round of a first-in-first-out queue
/// improves the whole chain a little.
pub fn bellman_ford(random: &mut Random, streets: u32) -> Problem {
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
pub fn stale_entries(random: &mut Random, streets: u32) -> Problem {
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
