//! A city that is almost a tree, reduced to its forks.
//!
//! Dead ends are peeled off, and corridors (runs of intersections with two streets)
//! are followed without the queue. Neither needs adjacency lists: each intersection
//! keeps only the sum of its arcs, so taking away all but one leaves that one.

use crate::contest::solver::memory::{Junction, Words, prefetch};
use crate::engine::kernel::crossing::{Call, RideBan};
use crate::engine::kernel::graph::{Adjacency, Arc, Edge, Graph, both_ways, group_by_tail};
use std::ops::Range;

/// A link with this bit holds a fork's number. With neither, it is a corridor's sum of heads.
const FORK: u32 = 1 << 31;
const PEELED: u32 = 1 << 30;

/// Long corridors are cut into pieces of about this many streets. A power of two.
const PIECE: u32 = 128;

/// Fewer intersections than this stay in the fastest caches.
const CACHED: usize = 4096;

/// How many streets before its use a junction is fetched.
const AHEAD: usize = 16;

pub struct Skeleton<'a> {
    junctions: &'a [Junction],
    /// Kept apart from `junctions` so that following a corridor stays in cache.
    links: &'a [u32],
    /// The intersection that each fork is.
    pub forks: &'a [u32],
    /// Tails are fork numbers; heads are intersections.
    pub exits: Adjacency<'a>,
    size: usize,
    /// An intersection counts as a fork if its number has none of these bits.
    piece_mask: u32,
}

impl<'a> Skeleton<'a> {
    /// Both `ends` become forks. Overwrites `streets`.
    pub fn new(intersections: usize, streets: &mut [Edge], ends: [u32; 2], words: &mut Words<'a>) -> Self {
        let junctions = words.take(intersections);
        junctions.fill(Junction::default());
        for (index, &Edge { from, to, ride, walk }) in streets.iter().enumerate() {
            if let Some(soon) = streets.get(index + AHEAD) {
                prefetch(junctions, soon.from as usize);
                prefetch(junctions, soon.to as usize);
            }
            add(&mut junctions[from as usize], 1, Arc { head: to, ride, walk });
            add(&mut junctions[to as usize], 1, Arc { head: from, ride, walk });
        }
        for &end in &ends {
            junctions[end as usize].degree += 3;
        }
        let links: &mut [u32] = words.take(intersections + 1);
        let peeled = peel_dead_ends(junctions, links);

        let is_cut = intersections - peeled > CACHED && is_mostly_corridors(junctions);
        let piece_mask = if is_cut { PIECE - 1 } else { u32::MAX };

        let (mut fork_count, mut exit_count) = (0, 0);
        for (at, &Junction { degree, sum }) in junctions.iter().enumerate() {
            let corridor = if degree == 2 { sum.head } else { PEELED };
            let is_fork = degree + u32::from(at as u32 & piece_mask == 0) > 2;
            links[at] = if is_fork { FORK | fork_count } else { corridor };
            words.0[fork_count as usize] = at as u32;
            fork_count += u32::from(is_fork);
            exit_count += if is_fork { degree as usize } else { 0 };
        }
        let forks = words.take(fork_count as usize);

        let mut kept = 0;
        for index in 0..streets.len() {
            let street = streets[index];
            let (from, to) = (links[street.from as usize], links[street.to as usize]);
            if (from | to) & (FORK | PEELED) == FORK {
                streets[kept] = street;
                kept += 1;
            }
        }
        let exits = both_ways(&streets[..kept])
            .filter_map(|(tail, arc)| Some((links[tail as usize].checked_sub(FORK)?, arc)));
        let first_out = words.take(forks.len() + 1);
        let arcs = words.take(exit_count - 3 * ends.len());
        group_by_tail(exits, first_out, arcs);
        Skeleton {
            junctions,
            links,
            forks,
            exits: Adjacency { first_out, arcs },
            size: 2 * (streets.len() - peeled),
            piece_mask,
        }
    }

    /// Whether it has long corridors, cut into pieces.
    pub fn is_cut(&self) -> bool {
        self.piece_mask != u32::MAX
    }

    /// Places in `exits.arcs`.
    #[inline]
    pub fn exits_of(&self, fork: u32) -> Range<usize> {
        let first_out = &self.exits.first_out[fork as usize..];
        first_out[0] as usize..first_out[1] as usize
    }

    /// The next street of a corridor. `None` if `street`, which comes from `behind`, leads to a fork.
    #[inline]
    pub fn street_after(&self, behind: u32, street: Arc) -> Option<Arc> {
        let Junction { degree, sum } = self.junctions[street.head as usize];
        prefetch(self.junctions, sum.head.wrapping_sub(behind) as usize);
        (street.head & self.piece_mask != 0 && degree == 2).then(|| Arc {
            head: sum.head - behind,
            ride: sum.ride.wrapping_sub(street.ride),
            walk: sum.walk.wrapping_sub(street.walk),
        })
    }

    /// Goes street by street to the next fork. Returns how many streets that took.
    #[inline]
    pub fn follow<B: RideBan>(
        &self,
        fork: u32,
        exit: usize,
        mut time: B::Time,
        ban: &B,
        reach: &mut impl FnMut(u32, B::Time),
    ) -> usize {
        let Arc { head: mut at, mut ride, mut walk } = self.exits.arcs[exit];
        let (mut behind, mut work) = (self.forks[fork as usize], 0);
        loop {
            work += 1;
            time = ban.cross(time, ride, walk);
            let link = self.links[at as usize];
            if link >= FORK {
                reach(link - FORK, time);
                return work;
            }
            let sum = self.junctions[at as usize].sum;
            (ride, walk) = (sum.ride.wrapping_sub(ride), sum.walk.wrapping_sub(walk));
            (behind, at) = (at, link - behind);
        }
    }

    pub fn fork_count(&self) -> usize {
        self.forks.len()
    }

    /// The number by which the search knows an intersection that is a fork.
    pub fn fork_number(&self, at: u32) -> u32 {
        self.links[at as usize] - FORK
    }
}

impl<B: RideBan> Graph<B> for Skeleton<'_> {
    fn size(&self) -> usize {
        self.size
    }

    #[inline]
    fn leave(&self, fork: u32, ready: B::Time, ban: &B, mut reach: impl FnMut(u32, B::Time)) -> usize {
        self.exits_of(fork).map(|exit| self.follow(fork, exit, ready, ban, &mut reach)).sum()
    }
}

#[inline]
fn add(Junction { degree, sum }: &mut Junction, count: u32, arc: Arc) {
    *degree = degree.wrapping_add(count);
    sum.head = sum.head.wrapping_add(arc.head);
    sum.ride = sum.ride.wrapping_add(arc.ride);
    sum.walk = sum.walk.wrapping_add(arc.walk);
}

fn is_mostly_corridors(junctions: &[Junction]) -> bool {
    let weight = |junction: &Junction| match junction.degree {
        0 | 1 => 0,
        2 => 1,
        exits => -16 * i64::from(exits),
    };
    junctions.iter().map(weight).sum::<i64>() > CACHED as i64
}

/// Removes intersections with one street until none is left. Returns how many.
fn peel_dead_ends(junctions: &mut [Junction], leaves: &mut [u32]) -> usize {
    let mut found = 0;
    for (at, junction) in junctions.iter().enumerate() {
        leaves[found] = at as u32;
        found += usize::from(junction.degree == 1);
    }
    let (mut next, mut peeled) = (0, 0);
    while next < found {
        let leaf = leaves[next];
        next += 1;
        let Junction { degree, sum: Arc { head: parent, ride, walk } } = junctions[leaf as usize];
        // The last two intersections of an island are both leaves, of one street.
        if degree == 1 {
            let junction = &mut junctions[parent as usize];
            let [one, head, ride, walk] = [1, leaf, ride, walk].map(u32::wrapping_neg);
            add(junction, one, Arc { head, ride, walk });
            leaves[found] = parent;
            found += usize::from(junction.degree == 1);
            peeled += 1;
        }
    }
    peeled
}

// Crosses a whole corridor at once, unless the call starts or ends on the way.
//
// Following a corridor waits for memory at every step. Measuring many corridors side by
// side, before the search, overlaps those waits.

/// About as many loads as a processor keeps in flight.
const LANES: usize = 32;

const UNMEASURED: u32 = u32::MAX;

pub struct Shortcuts<'a> {
    skeleton: &'a Skeleton<'a>,
    /// For each exit: the fork that it leads to, the time with no call, and the time on foot.
    spans: &'a [Arc],
}

#[derive(Clone, Copy, Default)]
struct Lane {
    fork: u32,
    exit: usize,
    behind: u32,
    street: Arc,
    free: u32,
    on_foot: u32,
}

impl<'a> Shortcuts<'a> {
    pub fn new(skeleton: &'a Skeleton<'a>, words: &mut Words<'a>) -> Self {
        let exits = skeleton.exits;
        let spans = words.take(exits.arcs.len());
        spans.fill(Arc { head: UNMEASURED, ride: 0, walk: 0 });
        let mut pending = (0..skeleton.fork_count() as u32)
            .flat_map(|fork| skeleton.exits_of(fork).map(move |exit| (fork, exit)));
        let (mut lanes, mut busy) = ([Lane::default(); LANES], 0);
        loop {
            let unmeasured = pending.by_ref().filter(|&(_, exit)| spans[exit].head == UNMEASURED);
            for (fork, exit) in unmeasured.take(LANES - busy) {
                let (behind, street) = (skeleton.forks[fork as usize], exits.arcs[exit]);
                lanes[busy] = Lane { fork, exit, behind, street, free: 0, on_foot: 0 };
                busy += 1;
            }
            if busy == 0 {
                return Shortcuts { skeleton, spans };
            }
            let finished = advance(skeleton, &mut lanes[..busy]);
            let Lane { fork, exit, behind, street, free, on_foot } = lanes[finished];
            busy -= 1;
            lanes[finished] = lanes[busy];
            let ride = free.saturating_add(street.ride.min(street.walk));
            let (head, walk) = (skeleton.fork_number(street.head), on_foot.saturating_add(street.walk));
            spans[exit] = Arc { head, ride, walk };
            // The way back takes as long. Only two forks can be joined by several streets.
            let way_back = skeleton.exits_of(head).take(2).find(|&back| exits.arcs[back].head == behind);
            if let Some(back) = way_back.filter(|_| free > 0) {
                spans[back] = Arc { head: fork, ride, walk };
            }
        }
    }
}

/// Moves the lanes on in turn, until the next street of one leads to a fork. Returns that one.
fn advance(skeleton: &Skeleton<'_>, lanes: &mut [Lane]) -> usize {
    loop {
        for (index, lane) in lanes.iter_mut().enumerate() {
            let Arc { head, ride, walk } = lane.street;
            let Some(next) = skeleton.street_after(lane.behind, lane.street) else {
                return index;
            };
            lane.free = lane.free.saturating_add(ride.min(walk));
            lane.on_foot = lane.on_foot.saturating_add(walk);
            (lane.behind, lane.street) = (head, next);
        }
    }
}

impl Graph<Call<u32>> for Shortcuts<'_> {
    fn size(&self) -> usize {
        Graph::<Call<u32>>::size(self.skeleton)
    }

    #[inline]
    fn leave(&self, fork: u32, ready: u32, call: &Call<u32>, mut reach: impl FnMut(u32, u32)) -> usize {
        let mut work = 0;
        for exit in self.skeleton.exits_of(fork) {
            let Arc { head, ride, walk } = self.spans[exit];
            let (free, on_foot) = (ready.saturating_add(ride), ready.saturating_add(walk));
            work += 1;
            if free <= call.start || ready >= call.end {
                reach(head, free);
            } else if ready >= call.start && on_foot <= call.end {
                reach(head, on_foot);
            } else {
                work += self.skeleton.follow(fork, exit, ready, call, &mut reach);
            }
        }
        work
    }
}
