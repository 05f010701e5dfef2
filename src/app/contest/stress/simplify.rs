//! Ways to make one case a little simpler. A result may be invalid; the caller checks.

use crate::app::contest::problem::{Problem, Road};
use crate::contest::statement::MAX_MINUTES;
use crate::engine::union_find::UnionFind;
use std::collections::{BTreeMap, BTreeSet};
use std::ops::Range;

/// Drops some streets, and whatever that cuts off from home.
pub fn without_streets(problem: &Problem, dropped: Range<usize>) -> Option<Problem> {
    let mut problem = problem.clone();
    problem.roads.drain(dropped);
    tidied(problem)
}

/// Shrinks some streets to points.
pub fn contracted(problem: &Problem, streets: Range<usize>) -> Option<Problem> {
    let mut merged = UnionFind::new(problem.last as usize + 1);
    for road in &problem.roads[streets] {
        let (ends, goal) = ([road.from, road.to].map(|end| merged.root(end)), merged.root(problem.last));
        if !(ends.contains(&1) && ends.contains(&goal)) {
            merged.join(road.from, road.to);
        }
    }
    // Home and the goal keep their numbers.
    let goal = merged.root(problem.last);
    let mut number = |at| Some(merged.root(at)).filter(|&root| root != goal).unwrap_or(problem.last);
    let moved = |road: &Road| Road { from: number(road.from), to: number(road.to), ..*road };
    tidied(Problem { roads: problem.roads.iter().map(moved).collect(), ..*problem })
}

/// Like contracting a street, but its minutes are added to the next one, or taken off the deadline.
pub fn absorbed(problem: &Problem, street: usize) -> Vec<Problem> {
    let gone = problem.roads[street];
    let touches = |road: &Road| [road.from, road.to].iter().any(|end| [gone.from, gone.to].contains(end));
    let mut changed =
        vec![Problem { deadline: problem.deadline.saturating_sub(gone.ride), ..problem.clone() }];
    for (index, road) in problem.roads.iter().enumerate().filter(|(_, road)| touches(road)).take(4) {
        let mut longer = problem.clone();
        longer.roads[index] = Road { ride: road.ride + gone.ride, walk: road.walk + gone.walk, ..*road };
        changed.push(longer);
    }
    // An overflow may need more minutes than the next street has room for.
    let slowest = |road: &Road| Road { ride: MAX_MINUTES - 1, walk: MAX_MINUTES, ..*road };
    changed.push(Problem { roads: problem.roads.iter().map(slowest).collect(), ..*problem });
    changed.iter().filter_map(|problem| contracted(problem, street..street + 1)).collect()
}

/// Divides every time, and nudges them apart again where the statement needs that.
pub fn scaled_down(problem: &Problem, divisor: u32) -> Problem {
    let above = |time: u32, floor: u32| (time / divisor).max(floor + 1);
    let call_start = above(problem.call_start, 0);
    let call_end = above(problem.call_end, call_start);
    let scaled = |road: &Road| {
        let ride = above(road.ride, 0);
        Road { ride, walk: above(road.walk, ride), ..*road }
    };
    let roads = problem.roads.iter().map(scaled).collect();
    Problem { last: problem.last, deadline: above(problem.deadline, call_end), call_start, call_end, roads }
}

/// Takes `minutes` off some of the clock times and some of one street's times, in every
/// combination: a fault often needs two of them to stay equal.
pub fn shortened(problem: &Problem, street: usize, minutes: u32) -> impl Iterator<Item = Problem> {
    // Sets of [t0, t1, t2, l1, l2] as bits, the largest first.
    let first_of_its_kind = move |set: &u32| street == 0 || *set > 0b111;
    (1..32u32).rev().filter(first_of_its_kind).filter_map(move |set| {
        let mut shorter = problem.clone();
        let Problem { deadline, call_start, call_end, roads, .. } = &mut shorter;
        let Road { ride, walk, .. } = &mut roads[street];
        for (bit, time) in [deadline, call_start, call_end, ride, walk].into_iter().enumerate() {
            *time = time.checked_sub(minutes * ((set >> bit) & 1))?;
        }
        Some(shorter)
    })
}

/// Keeps what can be reached from home, without loops or repeats, numbered in order.
fn tidied(mut problem: Problem) -> Option<Problem> {
    let mut pairs = BTreeSet::new();
    problem.roads.retain(|road| {
        road.from != road.to && pairs.insert((road.from, road.to)) && pairs.insert((road.to, road.from))
    });
    let (mut numbers, mut open) = (BTreeMap::from([(1, 0)]), vec![1]);
    while let Some(at) = open.pop() {
        let neighbours = pairs.range((at, 0)..(at + 1, 0)).map(|&(_, next)| next);
        open.extend(neighbours.filter(|&next| numbers.insert(next, 0).is_none()));
    }
    numbers.values_mut().zip(1..).for_each(|(number, next)| *number = next);
    let renumbered =
        |road: &Road| Some(Road { from: *numbers.get(&road.from)?, to: *numbers.get(&road.to)?, ..*road });
    let roads = problem.roads.iter().filter_map(renumbered).collect();
    Some(Problem { last: *numbers.get(&problem.last)?, roads, ..problem })
}
