//! Where a vehicle goes on as another trip, with its passengers aboard.

use super::ids::PatternId;
use crate::plan::tools::index::Lists;

/// From the end of one pattern to the start of another. Each has a single run.
#[derive(Clone, Copy, Default)]
pub struct Stay {
    pub other: PatternId,
    /// How many service days later the second trip is.
    pub days_apart: usize,
}

#[derive(Default)]
pub struct Stays {
    pub after: Lists<PatternId, Stay>,
    pub before: Lists<PatternId, Stay>,
}

impl Stays {
    /// Each stay comes with the pattern that it follows.
    pub fn new(pattern_count: usize, stays: &[(PatternId, Stay)]) -> Stays {
        let reversed = stays.iter().map(|&(first, stay)| (stay.other, Stay { other: first, ..stay }));
        Stays {
            after: Lists::new(pattern_count, stays.iter().copied()),
            before: Lists::new(pattern_count, reversed),
        }
    }
}
