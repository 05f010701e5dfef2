//! The tables that a search writes in. Only what it wrote is cleared for the next, so a trip takes no
//! longer when more of the world is loaded.

use super::arrivals::Arrivals;
use super::guide::Corridor;
use super::labels::{
    Boarding, Label, LabelId, LimitedWalk, OnFoot, Queued, RuleClass, RuledBoarding, Seated,
};
use super::node::Node;
use super::query::TransitQuery;
use crate::plan::model::timetable::ids::{PatternId, RunId, StopId};
use crate::plan::search::clock::{Moment, Soonest};
use crate::plan::search::time_queue::TimeQueue;
use crate::plan::tools::dijkstra::Dijkstra;
use crate::plan::tools::index::IdVec;
use crate::plan::tools::sparse::Sparse;
use hashbrown::{HashMap, HashSet};
use std::cell::RefCell;
use std::cmp::Reverse;
use std::collections::BinaryHeap;

#[derive(Default)]
pub struct RaptorMemory {
    pub labels: IdVec<LabelId, Label>,
    /// Those that this round has added, to be walked on from.
    pub new_labels: Vec<LabelId>,
    /// At each stop and door, the best label of each class from the rounds before this one.
    pub labels_at: Sparse<Node, Vec<LabelId>>,
    /// The paper's τ*: the earliest arrival by a ride, as a walk of no length from its label. Where the class matters, it is kept by class.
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
    /// The same where the class matters.
    pub ruled_boardings: HashMap<(StopId, RuleClass), RuledBoarding>,
    /// For `changes.rs`, which needs thousands of small ones.
    pub outward_search: RefCell<Dijkstra<Node, (Moment, Moment), ()>>,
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
    pub(super) fn reset(&mut self, query: &TransitQuery) {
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
        self.has_been_seated.clear();
        self.earliest_stay.clear();
        self.ridden_from.reset(query.schedule.pattern_count());
    }
}
