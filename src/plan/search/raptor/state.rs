//! One search, and what its steps share. All times are on its own clock.

use super::direction::Direction;
use super::journey::{Connection, TransitJourney};
use super::labels::{Label, LabelId, OnFoot, RuleClass};
use super::memory::RaptorMemory;
use super::node::Node;
use super::query::{Terms, TransitQuery};
use super::view::PatternView;
use crate::engine::calls::gaps_between;
use crate::plan::model::timetable::ids::{PatternId, StopId};
use crate::plan::model::timetable::transfers::RuleIndex;
use crate::plan::search::clock::{Moment, NEVER};
use crate::plan::tools::ends::Ends;
use std::ops::Range;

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
        let (node_count, pattern_count) = (query.footpaths.node_count(), query.schedule.pattern_count());
        memory.corridor.follow(terms.guide, query.boarding, node_count, pattern_count);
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

    #[inline(always)]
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

    /// Whether a walk from this label ends a journey here. Within a station's pathways, `changes.rs` decides that.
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
