//! The one search. `docs/algorithm.md` proves it exact.

use super::crossing::RideBan;
use super::graph::Graph;
use super::queue::{Batches, Label, Queue, reach};

/// The streets of this many intersections fit the fastest cache with room to spare.
const FETCHED_TOGETHER: usize = 64;

/// One question for the search.
#[derive(Clone, Copy)]
pub struct Query<T> {
    pub start: u32,
    pub goal: u32,
    /// When the traveller is at `start`.
    pub ready: T,
    /// Arrivals at this time or later are of no use.
    pub too_late: T,
    /// No street into `goal` is quicker than this.
    pub last_street: Pace,
}

/// The times that a street takes.
#[derive(Clone, Copy, Default)]
pub struct Pace {
    pub ride: u32,
    pub walk: u32,
}

/// Memory for a search: a label for each intersection, and lists one longer.
pub struct Scratch<'a, T> {
    pub labels: &'a mut [Label<T>],
    pub waiting: &'a mut [u32],
    pub batch: &'a mut [u32],
}

/// The earliest arrival at the goal, or `too_late`. O((n + m) log n) crossings.
///
/// Afterwards every label below `too_late` is an arrival that can be achieved.
#[inline]
pub fn search<G: Graph<B>, B: RideBan>(
    graph: &G,
    ban: &B,
    query: Query<B::Time>,
    scratch: Scratch<'_, B::Time>,
) -> B::Time {
    let Scratch { labels, waiting, batch } = scratch;
    let mut queue = Batches::new(waiting);
    labels.fill(Label { best: query.too_late, left: query.too_late });
    reach(labels, &mut queue, query.start, query.ready);
    let budget = graph.size() / 2 + labels.len();
    if !drain(graph, ban, query, labels, batch, &mut queue, budget) {
        let mut heap = queue.into_heap(labels);
        drain(graph, ban, query, labels, batch, &mut heap, usize::MAX);
    }
    labels[query.goal as usize].best
}

/// Leaves queued intersections until none can improve the goal. Gives up, with false,
/// once the queue's upkeep and leaving intersections again have wasted `budget`.
#[inline]
fn drain<G: Graph<B>, B: RideBan>(
    graph: &G,
    ban: &B,
    query: Query<B::Time>,
    labels: &mut [Label<B::Time>],
    batch: &mut [u32],
    queue: &mut impl Queue<B::Time>,
    budget: usize,
) -> bool {
    let goal = query.goal as usize;
    let mut waste = 0;
    while let Some((count, earliest)) = queue.take(labels, batch) {
        if ban.cross(earliest, query.last_street.ride, query.last_street.walk) >= labels[goal].best {
            break;
        }
        let (batch, mut repeated) = (&batch[..count], 0);
        #[cfg(has_avx512)]
        let batch = graph.leave_together(batch, labels, query.too_late, ban, queue, &mut repeated);
        for group in batch.chunks(FETCHED_TOGETHER) {
            if count > 1 {
                graph.fetch(group);
            }
            for &at in group {
                let Label { best: ready, left } = labels[at as usize];
                labels[at as usize].left = ready;
                if ready < labels[goal].best {
                    let work = graph.leave(at, ready, ban, |head, arrival| {
                        reach(labels, queue, head, arrival);
                    });
                    repeated += work * usize::from(left != query.too_late);
                }
            }
        }
        waste += repeated + queue.upkeep(repeated);
        if waste > budget {
            return false;
        }
    }
    true
}
