//! One trip through a city of two-way streets, with one call: the contest's question.
//!
//! The city is searched once and thrown away, so it pays to first cut it down to
//! what that one search can use.

mod hamlet;
mod leaves;
mod shortcuts;
mod skeleton;

use self::hamlet::{HAMLET_SIZE, Hamlet};
use self::shortcuts::Shortcuts;
use self::skeleton::Skeleton;
#[cfg(has_avx512)]
use crate::contest::solver::wide::incidence::Incidence;
use crate::contest::solver::words::Words;
use crate::engine::kernel::crossing::{Call, IMPOSSIBLE, RideBan};
use crate::engine::kernel::graph::{Adjacency, Edge, Graph, both_ways, group_by_tail};
use crate::engine::kernel::search::{Pace, Query, Scratch, search};

/// In a dense city, first try about this many of the quickest streets per intersection.
const SHORTLIST: usize = 6;

/// Up to this many, pruning saves little on a tree and slows a path.
const FEW_STREETS: usize = 256;

const NO_STREET: Pace = Pace { ride: IMPOSSIBLE, walk: IMPOSSIBLE };

/// A trip from intersection 1 to intersection `last`. Times are below `u32::MAX`.
#[derive(Clone, Copy, Debug)]
pub struct Trip {
    pub last: u32,
    pub deadline: u32,
    pub call: Call<u32>,
}

impl Trip {
    /// The search for it, on a clock that counts from the deadline back to time 0.
    #[inline]
    pub fn mirrored(self) -> (Call<u32>, Query<u32>) {
        let start = self.deadline.saturating_sub(self.call.end);
        let end = self.deadline.saturating_sub(self.call.start);
        let query = Query {
            start: self.last,
            goal: 1,
            ready: 0,
            too_late: self.deadline + 1,
            last_street: Pace::default(),
        };
        (call_between(start, end), query)
    }
}

/// One of no length bars no ride.
#[inline]
fn call_between(start: u32, end: u32) -> Call<u32> {
    if start < end { Call { start, end } } else { Call { start: 0, end: 0 } }
}

/// How many words of scratch memory suffice for a city of this many streets.
pub fn scratch_words(streets: usize) -> usize {
    20 * streets + 512
}

/// The latest departure, if there is one. Overwrites `streets`.
pub fn latest_departure(mut trip: Trip, mut streets: &mut [Edge], scratch: &mut [u32]) -> Option<u32> {
    if trip.last as usize > 2 * streets.len() + 2 {
        trip.last = renumber(trip.last, streets, scratch);
    }
    let is_almost_tree = |streets: &[Edge], last: u32| 4 * streets.len() <= 5 * (last as usize + 1);
    if streets.len() > FEW_STREETS && is_almost_tree(streets, trip.last) {
        let (count, last) = leaves::prune(trip.last, streets, scratch);
        (streets, trip.last) = (&mut streets[..count], last);
    }
    let (call, query) = trip.mirrored();
    let intersections = trip.last as usize + 1;
    let duration = if intersections.max(streets.len()) <= HAMLET_SIZE {
        let mut words = Words(scratch);
        run(&Hamlet::new(streets, &mut words), intersections, call, query, words)
    } else if is_almost_tree(streets, trip.last) {
        // A search would see that at once, but only after the whole skeleton is built.
        if is_late_on_one_street(trip, streets) {
            return None;
        }
        search_skeleton(streets, call, query, Words(scratch))
    } else if streets.len() > 4 * SHORTLIST * intersections {
        search_shortlist(streets, call, query, scratch)
    } else {
        search_all(streets, call, query, Words(scratch))
    };
    trip.deadline.checked_sub(duration)
}

/// Whether the street from home, or the one to the goal, would make one late by itself.
fn is_late_on_one_street(trip: Trip, streets: &[Edge]) -> bool {
    let is_late = |end: u32, call: Call<u32>| {
        let pace = quickest_of(streets, |street| street.from == end || street.to == end);
        call.cross(0, pace.ride, pace.walk) > trip.deadline
    };
    let call = call_between(trip.call.start, trip.call.end);
    trip.last != 1 && (is_late(1, call) || is_late(trip.last, trip.mirrored().0))
}

fn search_all<'a>(streets: &'a [Edge], call: Call<u32>, query: Query<u32>, mut words: Words<'a>) -> u32 {
    let intersections = query.start as usize + 1;
    #[cfg(has_avx512)]
    if let Some(graph) = Incidence::if_quicker(intersections, streets, &mut words) {
        let at_goal = graph.streets_at(query.goal);
        let last_street = at_goal.fold(NO_STREET, |best, street| quicker(best, street.ride, street.walk));
        return run(&graph, intersections, call, Query { last_street, ..query }, words);
    }
    let first_out = words.take(intersections + 1);
    let arcs = words.take(2 * streets.len());
    group_by_tail(both_ways(streets), first_out, arcs);
    let graph = Adjacency { first_out, arcs };
    let at_goal = graph.out_of(query.goal).iter();
    let last_street = at_goal.fold(NO_STREET, |best, arc| quicker(best, arc.ride, arc.walk));
    let query = Query { last_street, ..query };
    run(&graph, intersections, call, query, words)
}

fn search_skeleton(streets: &mut [Edge], call: Call<u32>, query: Query<u32>, mut words: Words<'_>) -> u32 {
    let ends = [query.start, query.goal];
    let graph = Skeleton::new(query.start as usize + 1, streets, ends, &mut words);
    let [start, goal] = ends.map(|end| graph.fork_number(end));
    let query = Query { start, goal, ..query };
    if graph.is_cut() {
        let mut words = Words(words.0);
        return run(&Shortcuts::new(&graph, &mut words), graph.fork_count(), call, query, words);
    }
    run(&graph, graph.fork_count(), call, query, words)
}

/// Tries the quickest streets first. The trip that they give rules out most of the others.
fn search_shortlist(streets: &mut [Edge], call: Call<u32>, query: Query<u32>, scratch: &mut [u32]) -> u32 {
    let quickest = |street: &Edge| street.ride.min(street.walk);
    let wanted = SHORTLIST * query.start as usize;
    let mut sample = [0; 256];
    for (index, time) in sample.iter_mut().enumerate() {
        *time = quickest(&streets[index * (streets.len() - 1) / 255]);
    }
    let cutoff = *sample.select_nth_unstable(256 * wanted / streets.len()).1;

    // Streets at either end are always listed, which settles a city of equal times.
    let touches = |street: &Edge, at: u32| (street.from == at) | (street.to == at);
    let is_listed = |street: &Edge| {
        (quickest(street) < cutoff) | touches(street, query.start) | touches(street, query.goal)
    };
    let mut words = Words(scratch);
    let shortlist = words.take(2 * wanted + 1);
    let mut count = 0;
    for street in streets.iter().filter(|street| is_listed(street)) {
        shortlist[count.min(2 * wanted)] = *street;
        count += 1;
    }
    let mut bound = query.too_late;
    if count <= 2 * wanted {
        let shortlist = &shortlist[..count];
        bound = search_all(shortlist, call, query, words);
        let any_other_trip = || {
            let first = quickest_of(shortlist, |street| touches(street, query.start));
            let last = quickest_of(shortlist, |street| touches(street, query.goal));
            let between = quickest_of(streets, |street| !is_listed(street));
            [first, between, last].iter().fold(0, |time, pace| call.cross(time, pace.ride, pace.walk))
        };
        if bound <= cutoff || bound <= any_other_trip() {
            return bound;
        }
    }

    let mut kept = 0;
    for index in 0..streets.len() {
        streets[kept] = streets[index];
        kept += usize::from(quickest(&streets[kept]) < bound);
    }
    let query = Query { too_late: bound, ..query };
    search_all(&streets[..kept], call, query, Words(scratch))
}

/// The least ride and the least walk among some of the streets.
fn quickest_of(streets: &[Edge], counts: impl Fn(&Edge) -> bool) -> Pace {
    let counted = streets.iter().filter(|street| counts(street));
    counted.fold(NO_STREET, |best, street| quicker(best, street.ride, street.walk))
}

fn quicker(best: Pace, ride: u32, walk: u32) -> Pace {
    Pace { ride: best.ride.min(ride), walk: best.walk.min(walk) }
}

fn run(
    graph: &impl Graph<Call<u32>>,
    intersections: usize,
    call: Call<u32>,
    query: Query<u32>,
    mut words: Words<'_>,
) -> u32 {
    let scratch = Scratch {
        labels: words.take(intersections),
        waiting: words.take(intersections + 1),
        batch: words.take(intersections + 1),
    };
    search(graph, &call, query, scratch)
}

/// Drops the numbers that no street uses, so that memory follows the streets and not
/// the header. Keeps the order, and returns the new number of `last`.
#[cold]
fn renumber(last: u32, streets: &mut [Edge], scratch: &mut [u32]) -> u32 {
    let used = &mut scratch[..2 * streets.len() + 2];
    let ends = streets.iter().flat_map(|street| [street.from, street.to]);
    for (slot, at) in used.iter_mut().zip(ends.chain([1, last])) {
        *slot = at;
    }
    used.sort_unstable();
    let rank = |at: u32| used.partition_point(|&other| other < at) as u32 + 1;
    for street in streets {
        (street.from, street.to) = (rank(street.from), rank(street.to));
    }
    rank(last)
}
