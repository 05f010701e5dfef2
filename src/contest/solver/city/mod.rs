//! One trip through a city of two-way streets, with one call: the contest's question.
//!
//! The city is searched once and thrown away, so it pays to first cut it down to
//! what that one search can use.

mod skeleton;

use self::skeleton::{Shortcuts, Skeleton};
use super::memory::Words;
#[cfg(has_avx512)]
use super::wide::incidence::Incidence;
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
        // One of no length bars no ride.
        (if start < end { Call { start, end } } else { Call { start: 0, end: 0 } }, query)
    }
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
        let (count, last) = prune(trip.last, streets, scratch);
        (streets, trip.last) = (&mut streets[..count], last);
    }
    let (call, query) = trip.mirrored();
    let intersections = trip.last as usize + 1;
    let duration = if intersections.max(streets.len()) <= HAMLET_SIZE {
        let mut words = Words(scratch);
        run(&Hamlet::new(streets, &mut words), intersections, call, query, words)
    } else if is_almost_tree(streets, trip.last) {
        search_skeleton(streets, call, query, Words(scratch))
    } else if streets.len() > 4 * SHORTLIST * intersections {
        search_shortlist(streets, call, query, scratch)
    } else {
        search_all(streets, call, query, Words(scratch))
    };
    trip.deadline.checked_sub(duration)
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
    run(&graph, intersections, call, Query { last_street, ..query }, words)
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
    search_all(&streets[..kept], call, Query { too_late: bound, ..query }, Words(scratch))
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

// A city so small that one word can mark the streets at each intersection.
//
// With ten thousand such cases in an input, sorting adjacency lists for each would
// cost as much as searching them.

/// The most streets, and the most intersections.
pub const HAMLET_SIZE: usize = 32;

pub struct Hamlet<'a> {
    streets: &'a [Edge],
    streets_at: &'a [u32; HAMLET_SIZE],
}

impl<'a> Hamlet<'a> {
    #[inline]
    pub fn new(streets: &'a [Edge], words: &mut Words<'a>) -> Self {
        let streets_at = &mut words.take(HAMLET_SIZE).as_chunks_mut().0[0];
        *streets_at = [0; HAMLET_SIZE];
        for (index, &Edge { from, to, .. }) in streets.iter().enumerate() {
            streets_at[from as usize] |= 1 << index;
            streets_at[to as usize] |= 1 << index;
        }
        Hamlet { streets, streets_at }
    }
}

impl<B: RideBan> Graph<B> for Hamlet<'_> {
    fn size(&self) -> usize {
        2 * self.streets.len()
    }

    #[inline]
    fn leave(&self, at: u32, ready: B::Time, ban: &B, mut reach: impl FnMut(u32, B::Time)) -> usize {
        let (mut marks, mut work) = (self.streets_at[at as usize], 0);
        while marks != 0 {
            let Edge { from, to, ride, walk } = self.streets[marks.trailing_zeros() as usize];
            reach(from ^ to ^ at, ban.cross(ready, ride, walk));
            marks &= marks - 1;
            work += 1;
        }
        work
    }
}

// Drops the streets to dead ends, all at once and round after round.
//
// A round needs only a byte for each intersection, so a bushy city shrinks within the cache.

/// Each street shifts a 1 into the tally at either end, so a tally never wraps round to this.
const ONE_STREET: u8 = 1;

/// Goes on while a round drops a quarter. Returns how many streets are left, and the new `last`.
pub fn prune(last: u32, streets: &mut [Edge], scratch: &mut [u32]) -> (usize, u32) {
    let tallies = Words(scratch).take_bytes(last as usize + 1);
    let mut count = streets.len();
    loop {
        let streets = &mut streets[..count];
        tallies.fill(0);
        (tallies[1], tallies[last as usize]) = (u8::MAX, u8::MAX);
        for street in streets.iter() {
            for at in [street.from, street.to] {
                tallies[at as usize] = tallies[at as usize] << 1 | 1;
            }
        }
        let leaves = |part: &[u8]| part.iter().map(|&tally| u8::from(tally == ONE_STREET)).sum::<u8>();
        if 4 * tallies.chunks(128).map(|part| usize::from(leaves(part))).sum::<usize>() <= count {
            break;
        }
        count = 0;
        for index in 0..streets.len() {
            let street = streets[index];
            streets[count] = street;
            let fewest = tallies[street.from as usize].min(tallies[street.to as usize]);
            count += usize::from(fewest != ONE_STREET);
        }
    }
    let is_whole = count == streets.len();
    (count, if is_whole { last } else { close_gaps(last, &mut streets[..count], scratch) })
}

/// Numbers the intersections that are left, with 1 first and `last` last. Returns its number.
fn close_gaps(last: u32, streets: &mut [Edge], numbers: &mut [u32]) -> u32 {
    for street in streets.iter() {
        (numbers[street.from as usize], numbers[street.to as usize]) = (0, 0);
    }
    (numbers[1], numbers[last as usize]) = (1, 1);
    let mut next = 2;
    for street in streets.iter() {
        for at in [street.from, street.to] {
            let is_new = u32::from(numbers[at as usize] == 0);
            numbers[at as usize] += is_new * next;
            next += is_new;
        }
    }
    numbers[last as usize] = next;
    for street in streets {
        (street.from, street.to) = (numbers[street.from as usize], numbers[street.to as usize]);
    }
    next
}
