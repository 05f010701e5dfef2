//! Time, as the searches count it.

use std::ops::Range;
use std::time::SystemTime;

/// Milliseconds after the deadline, and so mostly below 0.
pub type Moment = i64;

/// Such as the times of some calls.
pub type Spans = [Range<Moment>];

pub const SECOND: Moment = 1000;
pub const MINUTE: Moment = 60 * SECOND;
pub const DAY: Moment = 24 * 60 * MINUTE;

/// No journey starts longer before its deadline.
pub const YEAR: Moment = 366 * DAY;

/// Later than any journey, with room to add to it.
pub const NEVER: Moment = Moment::MAX / 2;

/// The earliest time that is known so far.
#[derive(Clone, Copy, PartialEq)]
pub struct Soonest(pub Moment);

impl Default for Soonest {
    fn default() -> Self {
        Soonest(NEVER)
    }
}

/// In whole seconds, rounded down.
pub fn unix_time(time: SystemTime) -> i64 {
    time.duration_since(SystemTime::UNIX_EPOCH).map_or(0, |time| time.as_secs().min(1 << 40)) as i64
}

/// A journey, as far as calls are concerned.
pub struct Outline {
    pub depart: Moment,
    /// The times in which it could not bear a call.
    pub aboard: Vec<Range<Moment>>,
}

impl Outline {
    pub fn bears(&self, call: &Range<Moment>) -> bool {
        self.aboard.iter().all(|ride| ride.end <= call.start || call.end <= ride.start)
    }
}

pub fn with_call(fixed: &Spans, call: Range<Moment>) -> Vec<Range<Moment>> {
    let mut calls = fixed.to_vec();
    if !call.is_empty() {
        calls.push(call);
    }
    calls
}
