//! One search: the paper's Algorithm 1, and what its steps share. All times are on the search's own clock.

use super::direction::Direction;
use super::footpaths::Node;
use super::labels::{Boarding, Label, LabelId, OnFoot, Queued, RaptorMemory, RuleClass};
use super::query::{Avoided, Connection, Constraints, TransitJourney, TransitQuery};
use super::view::PatternView;
use crate::engine::calls::gaps_between;
use crate::plan::model::timetable::{PatternId, RuleIndex, StopId};
use crate::plan::search::Interrupted;
use crate::plan::search::clock::{Moment, NEVER};
use crate::plan::tools::{Ends, Id};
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
    pub change_time: Moment,
    pub avoided: Avoided<'a>,
    max_rides: usize,
    needs_a_ride: bool,
    /// Whether to fill in `ridden_from`, for a guide that lists patterns.
    pub notes_rides: bool,
    /// Whether it drops whoever cannot reach the target within its bound and its rides, by the lower bounds.
    pub is_aimed: bool,
    /// How many more patterns it may queue. `None` if it has given up for lack of those.
    pub budget: Option<usize>,
    round: usize,
    /// No other junction has a label.
    source_at_junction: Option<(Node, [LabelId; 1])>,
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
        constraints: &Constraints<'a>,
    ) -> Self {
        // The search adds the boarding time before each ride. Backwards, that puts one at the goal,
        // where none is due, and none at the start. So it begins that much early, and ends that much late.
        let (lead, _) = direction.order(0, query.boarding);
        let window = direction.span(constraints.window.start + lead..constraints.window.end + lead);
        let calls = constraints.calls.all.iter().map(|call| direction.span(call.clone())).collect();
        memory.reset(query);
        let (node_count, pattern_count) = (query.footpaths.node_count(), query.schedule.pattern_count());
        memory.corridor.follow(constraints.guide, query.boarding, node_count, pattern_count);
        let mut raptor = Raptor {
            query,
            memory,
            direction,
            gaps: gaps_between(calls, -NEVER..NEVER),
            start: window.start,
            bound: window.end + 1,
            max_walk: constraints.max_walk,
            change_time: constraints.change_time,
            avoided: constraints.avoided,
            max_rides: constraints.max_rides,
            needs_a_ride: constraints.needs_a_ride,
            notes_rides: false,
            is_aimed: false,
            budget: Some(usize::MAX),
            round: 0,
            source_at_junction: None,
            first_new_label: LabelId::default(),
            journeys: Vec::new(),
        };
        raptor.forget_walks();
        raptor
    }

    /// The paper's Algorithm 1.
    pub fn run(&mut self, sources: &[Node], targets: &[Node]) -> Result<(), Interrupted> {
        // Round 0 has no ride: it only walks from the sources.
        self.label_sources(sources);
        self.go_on(sources, targets)
    }

    /// The same, from the labels that are new.
    pub fn go_on(&mut self, sources: &[Node], targets: &[Node]) -> Result<(), Interrupted> {
        self.walk(if self.needs_a_ride { &[] } else { targets })?;
        while self.round < self.max_rides && !self.memory.new_labels.is_empty() {
            self.round += 1;

            // 1. Accumulate the patterns that serve the stops marked in the round before.
            let queue = self.queue_patterns();
            self.budget = self.budget.and_then(|budget| budget.checked_sub(queue.len()));
            if self.budget.is_none() {
                break;
            }
            self.memory.new_labels.clear();
            self.first_new_label = LabelId::new(self.memory.labels.len());
            // 2. Traverse each pattern, and label the stops that it reaches sooner than before.
            for (pattern, queued) in queue {
                self.query.interrupt.check()?;
                if !self.avoids(pattern) {
                    self.scan(pattern, queued);
                }
            }
            self.stay_aboard()?;
            if self.needs_a_ride && self.round == 1 {
                self.forget_sources(sources);
            }
            // 3. Look at footpaths from the new labels, and mark the stops that they improve.
            self.walk(targets)?;
        }
        self.query.footpaths.count_work(self.memory.on_foot.ids().len());
        Ok(())
    }

    fn label_sources(&mut self, sources: &[Node]) {
        for &node in sources {
            let label = self.memory.labels.push(Label {
                time: self.start,
                node,
                walked: 0,
                longest_walk: 0,
                reached_by: None,
            });
            self.memory.new_labels.push(label);
        }
    }

    /// Lets walks after a ride go where walking all the way has been sooner.
    fn forget_sources(&mut self, sources: &[Node]) {
        self.forget_walks();
        for &node in sources {
            self.memory.labels_at.write(node).clear();
        }
    }

    /// Each pattern that can be boarded sooner than before.
    fn queue_patterns(&mut self) -> Vec<(PatternId, Queued)> {
        self.find_boardings();
        let (RaptorMemory { boardings, queued, corridor, .. }, schedule) =
            (&mut *self.memory, &self.query.schedule);
        queued.clear();
        for &stop in boardings.ids() {
            let ready_from = match boardings[stop] {
                Boarding::AnyRide(ready) => ready.time,
                Boarding::ByClass | Boarding::Nothing => self.start,
            };
            for &(pattern, position) in schedule.patterns_at(stop) {
                let step = self.direction.step(schedule.pattern(pattern), position as usize);
                if step < corridor.step_count(pattern) {
                    let here = Queued { first_step: step, last_step: step, ready_from };
                    let known = queued.write(pattern);
                    *known = Some(known.map_or(here, |known| known.with(here)));
                }
            }
        }
        let mut queue =
            Vec::from_iter(queued.ids().iter().filter_map(|&pattern| Some((pattern, queued[pattern]?))));
        // Among equal journeys the first is kept, which should not depend on the order of the marks.
        queue.sort_unstable_by_key(|&(pattern, _)| pattern);
        queue
    }

    /// Adds a journey if a target is reached sooner than before.
    fn walk(&mut self, targets: &[Node]) -> Result<(), Interrupted> {
        // Without those, a change needs no more than the earliest time on foot.
        if self.query.tables.has_rules_or_pathways() {
            for index in 0..self.memory.new_labels.len() {
                self.publish(self.memory.new_labels[index]);
            }
        }
        let mut journey = if self.max_walk < NEVER {
            self.search_limited_walks(targets)?
        } else {
            self.search_unlimited_walks(targets)?
        };
        for &target in targets {
            if let Some(end) = self.walk_into_station(target) {
                self.bound = end.time;
                journey = Some(self.journey(target, end));
            }
        }
        self.journeys.extend(journey);
        Ok(())
    }

    /// Lets later rounds change from a label, in place of the one of its class that it has beaten.
    fn publish(&mut self, label: LabelId) {
        let class = |label| match self.alighting(label) {
            Some((stop, pattern)) => self.class(self.alighting_rules(), stop, pattern),
            None => RuleClass::Source,
        };
        let node = self.memory.labels[label].node;
        if !self.query.footpaths.is_a_place(node) {
            self.source_at_junction = Some((node, [label]));
            return;
        }
        match self.memory.labels_at[node].iter().position(|&other| class(other) == class(label)) {
            Some(beaten) => self.memory.labels_at.write(node)[beaten] = label,
            None => self.memory.labels_at.write(node).push(label),
        }
        let Some(stop) = self.query.footpaths.stop(node) else { return };
        // A rule may lead where no walk does.
        let partners = self.query.tables.partners(self.alighting_rules(), stop);
        partners.for_each(|partner| self.mark(Node::of(partner)));
    }
}

// What the steps share.

impl<'a> Raptor<'a> {
    /// Reaching a node in this round, at this time or later, is of no use.
    #[inline(always)]
    pub fn bound_at(&self, node: Node) -> Moment {
        let rides_left = self.max_rides - self.round;
        if self.is_aimed && self.memory.bounds[self.direction as usize].rides_from(node) > rides_left {
            return -NEVER;
        }
        self.bound_in_any_round(node)
    }

    #[inline(always)]
    pub fn bound_in_any_round(&self, node: Node) -> Moment {
        let bounds = |direction: Direction| &self.memory.bounds[direction as usize];
        let of_the_guide = || bounds(self.direction.opposite()).time_from(node);
        let bound = self.bound.min(self.memory.corridor.closes_at(node, of_the_guide));
        // Whoever can only equal the best journey goes on, since a search the other way may prefer theirs.
        if self.is_aimed { bound.min(self.bound + 1 - bounds(self.direction).time_from(node)) } else { bound }
    }

    #[inline(always)]
    pub fn view(&self, pattern: PatternId, day: usize) -> PatternView<'a> {
        PatternView::new(self.query, self.direction, self.avoided, pattern, day)
    }

    #[inline]
    pub fn avoids(&self, pattern: PatternId) -> bool {
        self.avoided.bars_pattern(&self.query.schedule, pattern)
    }

    fn forget_walks(&mut self) {
        let node_count = self.query.footpaths.node_count();
        self.memory.on_foot.reset(node_count);
        if self.max_walk < NEVER {
            self.memory.arrivals.reset(node_count);
        }
    }

    pub fn labels_at(&self, node: Node) -> &[LabelId] {
        match &self.source_at_junction {
            _ if self.query.footpaths.is_a_place(node) => &self.memory.labels_at[node],
            Some((junction, label)) if *junction == node => label,
            _ => &[],
        }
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
        TransitJourney { time, ends: Ends { start, goal }, rides, longest_walk, pauses: Vec::new() }
    }
}
