//! The ways of being somewhere that a search knows, and the tables that it keeps them in. All times are on its own clock.

use super::footpaths::Node;
use super::guide::Corridor;
use super::lower_bounds::LowerBounds;
use super::query::{Connection, Ride, TransitQuery};
use super::view::Catch;
use crate::plan::model::timetable::{PatternId, RouteId, RunId, StopId, TripId};
use crate::plan::search::clock::{Moment, NEVER, Soonest};
use crate::plan::search::time_queue::TimeQueue;
use crate::plan::tools::dijkstra::Dijkstra;
use crate::plan::tools::{IdVec, Sparse, ids};
use hashbrown::{HashMap, HashSet};
use std::cell::RefCell;

ids!(LabelId, WalkId);

/// Being at a node by some time: at a source, or having just alighted.
pub struct Label {
    pub time: Moment,
    pub node: Node,
    /// The time spent walking so far, which breaks ties.
    pub walked: Moment,
    pub longest_walk: Moment,
    /// `None` at a source.
    pub reached_by: Option<RideTaken>,
}

pub struct RideTaken {
    /// Its connection is to the ride that the search met before it.
    pub ride: Ride,
    pub after: LabelId,
}

/// The end of a walk from a label.
#[derive(Clone, Copy, PartialEq)]
pub struct OnFoot {
    pub time: Moment,
    pub after: LabelId,
}

impl Default for OnFoot {
    fn default() -> Self {
        OnFoot { time: NEVER, after: LabelId::default() }
    }
}

/// The earliest of a stop's labels, with its time at hand.
#[derive(Clone, Copy, PartialEq)]
pub struct Alighted {
    pub time: Moment,
    pub label: LabelId,
}

impl Default for Alighted {
    fn default() -> Self {
        Alighted { time: NEVER, label: LabelId::default() }
    }
}

/// The end of a walk, where walks are limited.
#[derive(Clone, Copy)]
pub struct LimitedWalk {
    /// How much of the limit is used up.
    pub walked: Moment,
    pub node: Node,
    pub after: LabelId,
}

/// Being ready to board, with the change from a label made.
#[derive(Clone, Copy, PartialEq)]
pub struct Ready {
    pub time: Moment,
    pub after: LabelId,
    pub connection: Connection,
    pub walked: Moment,
    pub longest_walk: Moment,
}

/// What a round can board at a stop that no round before it could.
#[derive(Clone, Copy, Default, PartialEq)]
pub enum Boarding {
    #[default]
    Nothing,
    AnyRide(Ready),
    /// The rules there tell one ride from another.
    ByClass,
}

/// Where a round's boardings lie along a pattern, and how soon the first is.
#[derive(Clone, Copy, PartialEq)]
pub struct Queued {
    pub first_step: usize,
    pub last_step: usize,
    pub ready_from: Moment,
}

impl Queued {
    #[inline]
    pub fn with(self, other: Queued) -> Queued {
        Queued {
            first_step: self.first_step.min(other.first_step),
            last_step: self.last_step.max(other.last_step),
            ready_from: self.ready_from.min(other.ready_from),
        }
    }
}

/// The paper's current trip, and how it was boarded.
#[derive(Clone, Copy)]
pub struct Aboard {
    pub catch: Catch,
    pub boarded_at: usize,
    /// Where the scan boarded first, before it found any better run.
    pub first_boarded_at: usize,
    pub ready: Ready,
}

/// Being aboard a run as it reaches a step where its vehicle may go on as another.
#[derive(Clone, Copy)]
pub struct Rider {
    pub pattern: PatternId,
    /// An index into the query's days.
    pub day: usize,
    pub aboard: Aboard,
    pub step: usize,
}

/// All that the rules at a stop can tell of a ride, so that rides of one class need one label.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub enum RuleClass {
    Source,
    AnyRide,
    Ride(RouteId, Option<TripId>),
}

/// One value for each stop, and for each class of ride where the rules tell them apart.
#[derive(Default)]
pub struct ByClass<T> {
    /// Nearly every stop needs no more, and is spared the hashing.
    pub any_ride: Sparse<StopId, T>,
    others: HashMap<(StopId, RuleClass), T>,
}

impl<T: Default + PartialEq> ByClass<T> {
    fn reset(&mut self, stop_count: usize) {
        self.any_ride.reset(stop_count);
        self.others.clear();
    }

    #[inline]
    pub fn write(&mut self, stop: StopId, class: RuleClass) -> &mut T {
        match class {
            RuleClass::AnyRide => self.any_ride.write(stop),
            _ => self.others.entry((stop, class)).or_default(),
        }
    }
}

ids!(ArrivalId);

/// The arrivals on foot at each node, each with how long its walk has been: a linked list, the newest first.
#[derive(Default)]
pub struct Arrivals {
    newest: Sparse<Node, Option<ArrivalId>>,
    all: IdVec<ArrivalId, Arrival>,
}

struct Arrival {
    time: Moment,
    walked: Moment,
    older: Option<ArrivalId>,
}

impl Arrivals {
    pub fn reset(&mut self, node_count: usize) {
        self.newest.reset(node_count);
        self.all.0.clear();
    }

    /// Whether one of them is there as soon, and has walked as little.
    #[inline]
    pub fn beat(&self, node: Node, time: Moment, walked: Moment) -> bool {
        let mut ids = std::iter::successors(self.newest[node], |&id| self.all[id].older);
        ids.any(|id| self.all[id].time <= time && self.all[id].walked <= walked)
    }

    pub fn add(&mut self, node: Node, time: Moment, walked: Moment) {
        let id = self.all.push(Arrival { time, walked, older: self.newest[node] });
        *self.newest.write(node) = Some(id);
    }
}

/// The tables that a search writes in. Only what it wrote is cleared for the next, so a trip takes no
/// longer when more of the world is loaded.
#[derive(Default)]
pub struct RaptorMemory {
    pub labels: IdVec<LabelId, Label>,
    /// Those that this round has added, to be walked on from.
    pub new_labels: Vec<LabelId>,
    /// At each stop and door, the best label of each class from the rounds before this one.
    pub labels_at: Sparse<Node, Vec<LabelId>>,
    /// The paper's τ*: the earliest arrival by a ride.
    pub earliest_arrival: ByClass<Alighted>,
    /// The earliest time at each node, whatever the rules for changes.
    pub on_foot: Sparse<Node, OnFoot>,
    pub corridor: Corridor,
    /// To the goal, and backwards to the start. They last as long as the trip.
    pub bounds: [LowerBounds; 2],
    pub walk_queue: TimeQueue<Node>,
    /// Where walks are limited: a round's walks, their queue, and all that has left it.
    pub limited_walks: IdVec<WalkId, LimitedWalk>,
    pub limited_queue: TimeQueue<WalkId>,
    pub arrivals: Arrivals,
    /// The stops where the next round may board sooner than any before it.
    pub marked_stops: Sparse<StopId, bool>,
    /// Where this round does.
    pub boardings: Sparse<StopId, Boarding>,
    /// The paper's Q.
    pub queued: Sparse<PatternId, Option<Queued>>,
    /// At stops with rules or pathways, the earliest time that any round has been ready to board.
    pub earliest_ready: ByClass<Soonest>,
    /// What this round has found so far, where the class matters.
    pub class_boardings: HashMap<(StopId, RuleClass), Option<Ready>>,
    /// For `changes.rs`, which needs thousands of small ones.
    pub outward_search: RefCell<Dijkstra<Node, (Moment, Moment), ()>>,
    /// Those that this round has yet to follow.
    pub riders: Vec<Rider>,
    /// Every run, step and day that has been among those.
    pub has_been_followed: HashSet<(RunId, usize, usize)>,
    /// The rank of the earliest run that has been stayed aboard: by pattern, day, first step and end of the gap.
    pub earliest_stay: HashMap<(PatternId, usize, usize, Moment), (Moment, usize)>,
    /// The patterns that have led anywhere in time, each with the first step from which it has.
    pub ridden_from: Sparse<PatternId, Option<u32>>,
}

impl RaptorMemory {
    pub(super) fn reset(&mut self, query: &TransitQuery) {
        let stop_count = query.tables.stops.len();
        self.labels.0.clear();
        self.new_labels.clear();
        self.labels_at.reset(query.footpaths.place_count());
        self.earliest_arrival.reset(stop_count);
        self.marked_stops.reset(stop_count);
        self.boardings.reset(stop_count);
        self.queued.reset(query.schedule.pattern_count());
        self.earliest_ready.reset(stop_count);
        self.riders.clear();
        self.has_been_followed.clear();
        self.earliest_stay.clear();
        self.ridden_from.reset(query.schedule.pattern_count());
    }
}
