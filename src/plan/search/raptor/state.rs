//! What a search has found so far. All times are on its own clock.

use super::arrivals::Arrivals;
use super::direction::Direction;
use super::footpaths::Node;
use super::guide::Corridor;
use super::journey::{Connection, Ride, TransitJourney};
use super::query::{Terms, TransitQuery};
use super::view::{Catch, PatternView};
use crate::engine::calls::gaps_between;
use crate::plan::model::timetable::ids::{PatternId, RouteId, RunId, StopId, TripId};
use crate::plan::model::timetable::transfers::RuleIndex;
use crate::plan::search::clock::{Moment, NEVER, Soonest};
use crate::plan::search::time_queue::TimeQueue;
use crate::plan::tools::dijkstra::Dijkstra;
use crate::plan::tools::ends::Ends;
use crate::plan::tools::index::{IdVec, ids};
use crate::plan::tools::sparse::Sparse;
use hashbrown::{HashMap, HashSet};
use std::cell::RefCell;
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
#[derive(Clone, Copy)]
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
    pub labels_at: Sparse<Node, Vec<LabelId>>,
    /// The paper's τ*: the earliest arrival by a ride. Where the class matters, it is kept by class.
    pub earliest_arrival: Sparse<StopId, OnFoot>,
    pub earliest_arrival_of_class: HashMap<(StopId, RuleClass), OnFoot>,
    /// The earliest time at each node, whatever the rules for changes.
    pub on_foot: Sparse<Node, OnFoot>,
    pub corridor: Corridor,
    pub walk_queue: TimeQueue<Node>,
    /// Where walks are limited: the queue, and all that has left it.
    pub limited_walks: BinaryHeap<Reverse<LimitedWalk>>,
    pub arrivals: Arrivals,
    /// The stops where the next round may board sooner than any before it.
    pub marked_stops: Sparse<StopId, bool>,
    /// Where this round does.
    pub boardings: Sparse<StopId, Boarding>,
    /// The paper's Q.
    pub queued: Sparse<PatternId, Option<Queued>>,
    /// At stops with rules or pathways, the earliest time that any round has been ready to board.
    pub earliest_ready: Sparse<StopId, Soonest>,
    /// For `boarding.rs`, which needs thousands of small ones.
    pub outward_search: RefCell<Dijkstra<Node, (Moment, Moment), ()>>,
    pub ruled_boardings: HashMap<(StopId, RuleClass), RuledBoarding>,
    /// Those that this round has yet to follow.
    pub seated: Vec<Seated>,
    /// Every run, step and day that has been among those.
    pub has_been_seated: HashSet<(RunId, usize, usize)>,
    /// The rank of the earliest run that has been stayed aboard: by pattern, day, first step and end of the gap.
    pub earliest_stay: HashMap<(PatternId, usize, usize, Moment), (Moment, usize)>,
    /// The patterns that have led anywhere in time, each with the first step from which it has.
    pub ridden_from: Sparse<PatternId, Option<u32>>,
}

impl RaptorMemory {
    fn reset(&mut self, query: &TransitQuery) {
        let stop_count = query.tables.stops.len();
        self.labels.0.clear();
        self.new_labels.clear();
        self.labels_at.reset(query.footpaths.place_count());
        self.earliest_arrival.reset(stop_count);
        self.earliest_arrival_of_class.clear();
        self.marked_stops.reset(stop_count);
        self.boardings.reset(stop_count);
        self.queued.reset(query.schedule.pattern_count());
        self.ruled_boardings.clear();
        self.earliest_ready.reset(stop_count);
        self.seated.clear();
        self.earliest_stay.clear();
        self.ridden_from.reset(query.schedule.pattern_count());
        self.has_been_seated.clear();
    }
}

/// One search.
pub struct Raptor<'a> {
    pub query: &'a TransitQuery<'a>,
    pub memory: &'a mut RaptorMemory,
    pub direction: Direction,
    /// The times between calls, in order. A ride lies within one, and may touch its ends.
    pub gaps: Vec<Range<Moment>>,
    /// The time at the sources.
    pub start: Moment,
    /// The paper's target pruning: nothing at this time or later is of use.
    pub bound: Moment,
    /// `NEVER` is no limit.
    pub max_walk: Moment,
    pub round: usize,
    /// Labels are numbered as they are made. Those from this one on are of the last round that has scanned.
    pub first_new_label: LabelId,
    /// Each reaches a target sooner than any with fewer rides.
    pub journeys: Vec<TransitJourney>,
}

impl<'a> Raptor<'a> {
    pub fn new(
        query: &'a TransitQuery,
        memory: &'a mut RaptorMemory,
        direction: Direction,
        terms: &Terms,
    ) -> Self {
        // The search adds the boarding time before each ride. Backwards, that puts one at the goal,
        // where none is due, and none at the start. So it begins that much early, and ends that much late.
        let (lead, _) = direction.order(0, query.boarding);
        let window = direction.span(terms.window.start + lead..terms.window.end + lead);
        let calls = terms.calls.iter().map(|call| direction.span(call.clone())).collect();
        memory.reset(query);
        memory.corridor.follow(terms.guide, query);
        let mut raptor = Raptor {
            query,
            memory,
            direction,
            gaps: gaps_between(calls, -NEVER..NEVER),
            start: window.start,
            bound: window.end + 1,
            max_walk: terms.max_walk,
            round: 0,
            first_new_label: LabelId::default(),
            journeys: Vec::new(),
        };
        raptor.forget_walks();
        raptor
    }

    /// Being at a node at this time or later is of no use.
    #[inline]
    pub fn bound_at(&self, node: Node) -> Moment {
        self.bound.min(self.memory.corridor.closes_at(node))
    }

    pub fn view(&self, pattern: PatternId, day: usize) -> PatternView<'a> {
        PatternView::new(self.query, self.direction, pattern, day)
    }

    pub fn forget_walks(&mut self) {
        let node_count = self.query.footpaths.node_count();
        self.memory.on_foot.reset(node_count);
        if self.max_walk < NEVER {
            self.memory.arrivals.reset(node_count);
        }
    }

    /// A junction has none.
    pub fn labels_at(&self, node: Node) -> &[LabelId] {
        if self.query.footpaths.is_a_place(node) { &self.memory.labels_at[node] } else { &[] }
    }

    /// Lets the next round board here, if it is a stop.
    #[inline]
    pub fn mark(&mut self, node: Node) {
        if let Some(stop) = self.query.footpaths.stop(node) {
            *self.memory.marked_stops.write(stop) = true;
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
        let (time, _) = self.direction.order(end.time, -(end.time + self.query.boarding));
        TransitJourney { time, ends: Ends { start, goal }, rides, longest_walk }
    }
}
