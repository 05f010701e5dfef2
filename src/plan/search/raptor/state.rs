//! What a search has found so far. All times are on its own clock.

use super::arrivals::Arrivals;
use super::direction::Direction;
use super::footpaths::Node;
use super::journey::{Connection, Ride, TransitJourney};
use super::query::TransitQuery;
use super::view::{Catch, PatternView};
use crate::plan::model::timetable::ids::{PatternId, RouteId, RunId, StopId, TripId};
use crate::plan::model::timetable::transfers::RuleIndex;
use crate::plan::search::clock::{Moment, NEVER};
use crate::plan::tools::ends::Ends;
use crate::plan::tools::index::{Id, IdVec, ids};
use hashbrown::{HashMap, HashSet};
use std::cmp::Reverse;
use std::collections::BinaryHeap;
use std::ops::Range;

ids!(LabelId);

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
#[derive(Clone, Copy)]
pub struct OnFoot {
    pub time: Moment,
    pub after: LabelId,
}

/// The same, where walks are limited.
#[derive(PartialEq, Eq, PartialOrd, Ord)]
pub struct LimitedWalk {
    pub time: Moment,
    /// How much of the limit is used up.
    pub walked: Moment,
    pub node: Node,
    pub after: LabelId,
}

/// Being ready to board, with the change from a label made.
#[derive(Clone, Copy)]
pub struct Ready {
    pub time: Moment,
    pub after: LabelId,
    pub connection: Connection,
    pub walked: Moment,
    pub longest_walk: Moment,
}

/// The paper's current trip, and how it was boarded.
#[derive(Clone, Copy)]
pub struct Aboard {
    pub catch: Catch,
    pub boarded_at: usize,
    pub ready: Ready,
}

/// Being aboard a run as it reaches a step where its vehicle may go on as another.
#[derive(Clone, Copy)]
pub struct Seated {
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

/// What is known of boarding one class of ride at a stop with rules.
pub struct RuledBoarding {
    pub earliest: Moment,
    pub sought_in_round: usize,
    /// What that round found, if it beat the rounds before.
    pub improvement: Option<Ready>,
}

/// A search's memory, which the next search may use again.
#[derive(Default)]
pub struct RaptorMemory {
    pub labels: IdVec<LabelId, Label>,
    /// Those that this round has added, to be walked on from.
    pub new_labels: Vec<LabelId>,
    /// At each stop and door, the best label of each class from the rounds before this one.
    pub labels_at: IdVec<Node, Vec<LabelId>>,
    /// The paper's τ*: the earliest arrival by a ride. Where the class matters, it is kept by class.
    pub earliest_arrival: IdVec<StopId, Moment>,
    pub earliest_arrival_of_class: HashMap<(StopId, RuleClass), Moment>,
    /// The earliest time at each node, whatever the rules for changes.
    pub on_foot: IdVec<Node, OnFoot>,
    pub walk_queue: BinaryHeap<Reverse<(Moment, Node)>>,
    /// Where walks are limited: the queue, and all that has left it.
    pub limited_walks: BinaryHeap<Reverse<LimitedWalk>>,
    pub arrivals: Arrivals,
    /// The stops where this round may board, as a list and as flags.
    pub marked_stops: Vec<StopId>,
    pub is_marked: IdVec<StopId, bool>,
    /// The paper's Q: for each pattern to be scanned, its first step with a marked stop.
    pub first_marked_step: IdVec<PatternId, Option<u32>>,
    pub ruled_boardings: HashMap<(StopId, RuleClass), RuledBoarding>,
    /// Those that this round has yet to follow.
    pub seated: Vec<Seated>,
    /// Every run, step and day that has been among those.
    pub has_been_seated: HashSet<(RunId, usize, usize)>,
}

impl RaptorMemory {
    /// A junction has none.
    pub(super) fn labels_at(&self, node: Node) -> &[LabelId] {
        self.labels_at.get(node.position()).map_or(&[], Vec::as_slice)
    }

    pub(super) fn reset(&mut self, query: &TransitQuery) {
        let stop_count = query.tables.stops.len();
        self.labels.0.clear();
        self.new_labels.clear();
        self.labels_at.0.iter_mut().for_each(Vec::clear);
        self.labels_at.0.resize(query.footpaths.place_count(), Vec::new());
        self.earliest_arrival.refill(NEVER, stop_count);
        self.earliest_arrival_of_class.clear();
        self.walk_queue.clear();
        self.marked_stops.clear();
        self.is_marked.refill(false, stop_count);
        self.first_marked_step.refill(None, query.schedule.pattern_count());
        self.ruled_boardings.clear();
        self.seated.clear();
        self.has_been_seated.clear();
    }
}

/// One search.
pub struct Raptor<'a> {
    pub query: &'a TransitQuery<'a>,
    pub memory: &'a mut RaptorMemory,
    pub direction: Direction,
    /// The times between calls, in order. A ride lies within one, and may touch its ends.
    pub gaps: &'a [Range<Moment>],
    /// The time at the sources.
    pub start: Moment,
    /// The paper's target pruning: nothing at this time or later is of use.
    pub bound: Moment,
    /// `NEVER` is no limit.
    pub max_walk: Moment,
    pub round: usize,
}

impl<'a> Raptor<'a> {
    pub fn view(&self, pattern: PatternId, day: usize) -> PatternView<'a> {
        PatternView::new(self.query, self.direction, pattern, day)
    }

    pub fn forget_walks(&mut self) {
        let node_count = self.query.footpaths.node_count();
        self.memory.on_foot.refill(OnFoot { time: NEVER, after: LabelId::default() }, node_count);
        if self.max_walk < NEVER {
            self.memory.arrivals.reset(node_count);
        }
    }

    /// Whether a walk from this label ends a journey here. Within a station's pathways, `boarding.rs` decides that.
    #[inline]
    pub fn ends_the_journey(&self, targets: &[Node], node: Node, after: LabelId) -> bool {
        targets.contains(&node) && !self.query.footpaths.share_pathways(self.memory.labels[after].node, node)
    }

    pub fn boarding_rules(&self) -> &'a RuleIndex {
        let rules = &self.query.tables.transfers;
        self.direction.order(&rules.getting_on, &rules.getting_off).0
    }

    pub fn alighting_rules(&self) -> &'a RuleIndex {
        let rules = &self.query.tables.transfers;
        self.direction.order(&rules.getting_on, &rules.getting_off).1
    }

    #[inline]
    pub fn class(&self, rules: &RuleIndex, stop: StopId, pattern: PatternId) -> RuleClass {
        if !rules.at[stop].has_scopes {
            return RuleClass::AnyRide;
        }
        let pattern = self.query.schedule.pattern(pattern);
        RuleClass::Ride(pattern.route, pattern.named_trip)
    }

    /// The stop and the pattern from which a label has alighted. `None` at a source.
    pub fn alighting(&self, label: LabelId) -> Option<(StopId, PatternId)> {
        let Label { node, reached_by, .. } = &self.memory.labels[label];
        Some((self.query.footpaths.stop(*node)?, reached_by.as_ref()?.ride.run.pattern))
    }

    /// The journey that ends with this walk to a target.
    pub fn journey(&self, target: Node, end: OnFoot) -> TransitJourney {
        let (mut rides, mut label) = (Vec::new(), end.after);
        while let Some(taken) = &self.memory.labels[label].reached_by {
            rides.push(taken.ride.clone());
            label = taken.after;
        }
        match self.direction {
            Direction::Forward => rides.reverse(),
            // Each ride holds its connection to the next, and must hold the one from the last.
            Direction::Backward => {
                let mut carried = Connection::ORDINARY;
                for ride in &mut rides {
                    std::mem::swap(&mut ride.connection, &mut carried);
                }
            }
        }
        let (start, goal) = self.direction.order(self.memory.labels[label].node, target);
        let last = &self.memory.labels[end.after];
        let longest_walk = last.longest_walk.max(end.time - last.time);
        TransitJourney { time: end.time, ends: Ends { start, goal }, rides, longest_walk }
    }
}
