//! Crosses a whole corridor at once, unless the call starts or ends on the way.
//!
//! Following a corridor waits for memory at every step. Measuring many corridors side by
//! side, before the search, overlaps those waits.

use super::skeleton::Skeleton;
use crate::contest::solver::words::Words;
use crate::engine::kernel::crossing::Call;
use crate::engine::kernel::graph::{Arc, Graph};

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
