//! Where a vehicle goes on as another trip, with its passengers aboard: by a rule of type 4, or in a block.

use super::ids::{BlockId, PatternId, RunId, ServiceId, StopId, TripId, ZoneId};
use super::patterns::{Pattern, Run, Seconds};
use crate::plan::tools::{Ends, IdVec, Lists};
use hashbrown::HashSet;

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

// Blocks: the trips that one vehicle makes in a day.
//
// A block may hold trips of several services, so which trip follows which depends on the day.

/// Passengers are not taken to sit out a longer pause.
const LONGEST_PAUSE: Seconds = 600;

pub struct BlockTrip {
    /// Times in different zones cannot be compared, so each zone has blocks of its own.
    pub block: (BlockId, ZoneId),
    pub trip: TripId,
    pub service: ServiceId,
    pub run: RunId,
    pub stops: Ends<StopId>,
    pub times: Ends<Seconds>,
}

#[derive(Default)]
pub struct Blocks {
    /// By block, and then by time.
    trips: Vec<BlockTrip>,
    /// Where each trip is among those: once for each of its services.
    places: Lists<TripId, usize>,
    /// The pairs of trips that a rule names. The rule alone says how they are joined.
    overruled: HashSet<(TripId, TripId)>,
}

impl Blocks {
    pub fn new(mut trips: Vec<BlockTrip>, overruled: HashSet<(TripId, TripId)>, trip_count: usize) -> Blocks {
        trips.sort_unstable_by_key(|trip| {
            (trip.block, trip.times.start, trip.times.goal, trip.trip, trip.service)
        });
        let places = Lists::new(trip_count, trips.iter().enumerate().map(|(place, trip)| (trip.trip, place)));
        Blocks { trips, places, overruled }
    }

    pub fn runs(&self) -> impl Iterator<Item = RunId> {
        self.trips.iter().map(|trip| trip.run)
    }

    /// The run that this one goes on as, on a day with these services.
    pub fn after(&self, run: &Run, is_running: &IdVec<ServiceId, bool>) -> Option<RunId> {
        let (place, this) = self.find(run)?;
        let next = neighbour(this, self.trips[place + 1..].iter(), is_running)?;
        self.are_joined(this, next).then_some(next.run)
    }

    /// The run that goes on as this one.
    pub fn before(&self, run: &Run, is_running: &IdVec<ServiceId, bool>) -> Option<RunId> {
        let (place, this) = self.find(run)?;
        let previous = neighbour(this, self.trips[..place].iter().rev(), is_running)?;
        self.are_joined(previous, this).then_some(previous.run)
    }

    fn find(&self, run: &Run) -> Option<(usize, &BlockTrip)> {
        let mut listings = self.places.of(run.trip).iter().map(|&place| (place, &self.trips[place]));
        listings.find(|(_, trip)| trip.service == run.service)
    }

    fn are_joined(&self, first: &BlockTrip, second: &BlockTrip) -> bool {
        first.stops.goal == second.stops.start
            && (0..=LONGEST_PAUSE).contains(&(second.times.start - first.times.goal))
            && !self.overruled.contains(&(first.trip, second.trip))
    }
}

/// The first of `others` that is another trip of the same block, and runs on the day.
fn neighbour<'a>(
    this: &BlockTrip,
    others: impl Iterator<Item = &'a BlockTrip>,
    is_running: &IdVec<ServiceId, bool>,
) -> Option<&'a BlockTrip> {
    let mut in_the_block = others.take_while(|other| other.block == this.block);
    in_the_block.find(|other| other.trip != this.trip && is_running[other.service])
}
