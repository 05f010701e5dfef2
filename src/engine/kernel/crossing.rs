//! The crossing rule: how soon a traveller can be across one street.
//!
//! It is stated once, forwards in time. A backward search runs it on a mirrored
//! clock, where it reads "how late can the traveller set out".

use std::hint::select_unpredictable;

/// The travel time of a mode that a street does not offer.
pub const IMPOSSIBLE: u32 = u32::MAX;

/// A point in time. The contest fits `u32`, which halves the search's memory.
pub trait Time: Copy + Ord {
    /// Later than any time that can be reached.
    const NEVER: Self;

    /// `duration` later, or `NEVER` if that is out of range or `IMPOSSIBLE`.
    fn plus(self, duration: u32) -> Self;
}

impl Time for u32 {
    const NEVER: u32 = u32::MAX;

    #[inline]
    fn plus(self, duration: u32) -> u32 {
        self.saturating_add(duration)
    }
}

/// The times at which riding is not allowed.
pub trait RideBan {
    type Time: Time;

    /// The first start, at or after `ready`, of a ride that overlaps no call.
    fn ride_start(&self, ready: Self::Time, ride: u32) -> Self::Time;

    /// The earliest arrival at the far end of a street. It never falls as `ready` rises.
    #[inline]
    fn cross(&self, ready: Self::Time, ride: u32, walk: u32) -> Self::Time {
        let by_ride = self.ride_start(ready, ride).plus(ride);
        by_ride.min(ready.plus(walk))
    }
}

/// One call, with `start < end` or both zero. A ride may touch either end.
#[derive(Clone, Copy, Debug)]
pub struct Call<T> {
    pub start: T,
    pub end: T,
}

impl<T: Time> RideBan for Call<T> {
    type Time = T;

    #[inline]
    fn ride_start(&self, ready: T, ride: u32) -> T {
        select_unpredictable(ready.plus(ride) <= self.start, ready, ready.max(self.end))
    }
}
