//! Where a vehicle goes on as another trip, with its passengers aboard: by a rule of type 4, or in a block.

use super::blocks::Blocks;
use super::ids::{PatternId, RunId, TripId};
use super::patterns::Pattern;
use crate::plan::tools::index::{IdVec, Lists};

/// A position along a trip.
#[derive(Clone, Copy, Default)]
pub struct TripPoint {
    pub trip: TripId,
    pub position: usize,
}

/// A rule of type 4, as seen from one of its two trips.
#[derive(Clone, Copy, Default)]
pub struct ListedStay {
    pub here: TripPoint,
    pub there: TripPoint,
    /// How many service days the second trip is after the first.
    pub days_apart: usize,
}

#[derive(Default)]
pub struct Stays {
    pub blocks: Blocks,
    /// As seen from the first trip, and from the second.
    pub onward: StayIndex,
    pub backward: StayIndex,
}

#[derive(Default)]
pub struct StayIndex {
    pub listed: Lists<TripId, ListedStay>,
    /// Where along each pattern any of its runs may have a stay.
    pub positions: Lists<PatternId, usize>,
}

impl Stays {
    /// Each of `listed` is seen from its first trip.
    pub fn new(
        listed: &[ListedStay],
        blocks: Blocks,
        patterns: &IdVec<PatternId, Pattern>,
        runs_of: &Lists<TripId, RunId>,
        trip_count: usize,
    ) -> Stays {
        let index = |listed: &[ListedStay], position_in_a_block: fn(&Pattern) -> usize| {
            let mut positions = Vec::from_iter(
                blocks.runs().map(|run| (run.pattern, position_in_a_block(&patterns[run.pattern]))),
            );
            for ListedStay { here, .. } in listed {
                positions.extend(runs_of.of(here.trip).iter().map(|run| (run.pattern, here.position)));
            }
            positions.sort_unstable();
            positions.dedup();
            StayIndex {
                listed: Lists::new(trip_count, listed.iter().map(|&stay| (stay.here.trip, stay))),
                positions: Lists::new(patterns.len(), positions.iter().copied()),
            }
        };
        let reversed = Vec::from_iter(listed.iter().map(|&stay| ListedStay {
            here: stay.there,
            there: stay.here,
            ..stay
        }));
        let (onward, backward) = (index(listed, |pattern| pattern.visits.len() - 1), index(&reversed, |_| 0));
        Stays { blocks, onward, backward }
    }
}
