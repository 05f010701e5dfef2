//! Any number of calls.

use super::error::{Error, MAX_TIME, check_time};
use super::kernel::crossing::{self, Call, IMPOSSIBLE, RideBan};
use std::ops::Range;

/// The times during which the traveller may walk or wait, but not ride.
///
/// A ride may end exactly as a call starts, and start exactly as one ends.
/// `Calls::default()` has no calls.
#[derive(Clone, Debug, Default)]
pub struct Calls {
    pub(crate) forward: Schedule,
    /// The same calls on the clock that reads `MAX_TIME - time`.
    pub(crate) mirrored: Schedule,
}

impl Calls {
    /// Takes calls in any order. They may overlap or touch; an empty one forbids nothing.
    ///
    /// O(k log k) for k calls.
    ///
    /// # Errors
    ///
    /// If a call ends before it starts, or later than 10^18.
    pub fn new(calls: impl IntoIterator<Item = Range<u64>>) -> Result<Calls, Error> {
        let mut given = Vec::new();
        for Range { start, end } in calls {
            if end < start {
                return Err(Error::CallEndsFirst { start, end });
            }
            check_time(end)?;
            given.push(start..end);
        }
        let mut gaps = gaps_between(given, 0..u64::MAX);
        // Calls that touch count as one.
        gaps.retain(|gap| !gap.is_empty() || gap.start == 0);
        let merged: Vec<_> =
            gaps.windows(2).map(|pair| Call { start: pair[0].end, end: pair[1].start }).collect();
        let mirror = |call: &Call<u64>| Call { start: MAX_TIME - call.end, end: MAX_TIME - call.start };
        Ok(Calls {
            mirrored: Schedule::new(merged.iter().rev().map(mirror).collect()),
            forward: Schedule::new(merged),
        })
    }
}

/// The parts of `whole` that no call covers, in order. Both ends of each are free, so calls that
/// touch leave a gap of no length.
pub fn gaps_between<T: Copy + Ord>(mut calls: Vec<Range<T>>, whole: Range<T>) -> Vec<Range<T>> {
    calls.retain(|call| !call.is_empty());
    calls.sort_unstable_by_key(|call| call.start);
    let (mut gaps, mut free_from) = (Vec::new(), whole.start);
    for call in calls {
        if free_from <= call.start {
            gaps.push(free_from..call.start);
        }
        free_from = free_from.max(call.end);
    }
    gaps.push(free_from..whole.end);
    gaps
}

/// Calls in order, with a gap between each and the next.
#[derive(Clone, Debug, Default)]
pub struct Schedule {
    calls: Vec<Call<u64>>,
    /// A tree of maxima, rooted at 1. Its leaves are the gaps that follow the calls.
    longest_gap: Vec<u64>,
}

impl Schedule {
    fn new(calls: Vec<Call<u64>>) -> Schedule {
        let leaves = calls.len().next_power_of_two();
        let mut longest_gap = vec![u64::MAX; 2 * leaves];
        for (index, pair) in calls.windows(2).enumerate() {
            longest_gap[leaves + index] = pair[1].start - pair[0].end;
        }
        for node in (1..leaves).rev() {
            longest_gap[node] = longest_gap[2 * node].max(longest_gap[2 * node + 1]);
        }
        Schedule { calls, longest_gap }
    }

    /// The time between the call before `index` and the call at it. Both ends are free.
    #[cfg(feature = "plan")]
    pub fn gap(&self, index: usize) -> Option<Range<u64>> {
        let start = index.checked_sub(1).map_or(Some(0), |before| Some(self.calls.get(before)?.end))?;
        Some(start..self.calls.get(index).map_or(u64::MAX, |call| call.start))
    }

    /// The first gap that is not over at `time`.
    #[cfg(feature = "plan")]
    pub fn gap_index(&self, time: u64) -> usize {
        self.calls.partition_point(|call| call.start < time)
    }

    /// The first call from `index` on that is followed by a gap of at least `ride`.
    fn call_before_gap(&self, index: usize, ride: u64) -> &Call<u64> {
        let leaves = self.longest_gap.len() / 2;
        let mut node = leaves + index;
        // The gap after the last call is endless, so this stops in time.
        while self.longest_gap[node] < ride {
            node = (node >> node.trailing_ones()) + 1;
        }
        while node < leaves {
            node = 2 * node + usize::from(self.longest_gap[2 * node] < ride);
        }
        &self.calls[node - leaves]
    }
}

impl RideBan for Schedule {
    type Time = u64;

    fn ride_start(&self, ready: u64, ride: u32) -> u64 {
        let next = self.calls.partition_point(|call| call.end <= ready);
        match self.calls.get(next) {
            Some(call) if call.ride_start(ready, ride) > ready => {
                self.call_before_gap(next, u64::from(ride)).end
            }
            _ => ready,
        }
    }
}

impl crossing::Time for u64 {
    const NEVER: u64 = u64::MAX;

    #[inline]
    fn plus(self, duration: u32) -> u64 {
        match duration {
            IMPOSSIBLE => Self::NEVER,
            _ => self.saturating_add(u64::from(duration)),
        }
    }
}
