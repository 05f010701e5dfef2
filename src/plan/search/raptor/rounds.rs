//! The paper's Algorithm 1, a step at a time.

use super::direction::Direction;
use super::footpaths::Node;
use super::journey::TransitJourney;
use super::query::{Terms, TransitQuery};
use super::state::{Label, LabelId, OnFoot, Raptor, RaptorMemory, RuleClass};
use crate::engine::calls::gaps_between;
use crate::plan::model::timetable::ids::PatternId;
use crate::plan::search::clock::NEVER;
use crate::plan::search::interrupt::Interrupted;
use std::cmp::Reverse;

/// Each journey that reaches the far end sooner than any with fewer rides. Their times are on the search's own clock.
pub fn run(
    query: &TransitQuery,
    memory: &mut RaptorMemory,
    direction: Direction,
    terms: &Terms,
) -> Result<Vec<TransitJourney>, Interrupted> {
    let Terms { calls, max_rides, max_walk, needs_a_ride, .. } = *terms;
    let window = direction.span(terms.window.clone());
    let gaps = &gaps_between(calls.iter().map(|call| direction.span(call.clone())).collect(), -NEVER..NEVER);
    let (sources, targets) = direction.order(&query.ends.start, &query.ends.goal);
    memory.reset(query);
    let mut raptor = Raptor {
        query,
        memory,
        direction,
        gaps,
        start: window.start,
        bound: window.end + 1,
        max_walk,
        round: 0,
    };
    raptor.forget_walks();
    let mut journeys = Vec::new();

    // Round 0 has no ride: it only walks from the sources.
    raptor.label_sources(sources);
    journeys.extend(raptor.walk(if needs_a_ride { &[] } else { targets })?);
    while raptor.round < max_rides && !raptor.memory.new_labels.is_empty() {
        raptor.round += 1;
        raptor.memory.new_labels.clear();

        // 1. Accumulate the patterns that serve the stops marked in the round before.
        let queue = raptor.queue_patterns();
        // 2. Traverse each pattern, and label the stops that it reaches sooner than before.
        for (pattern, first_step) in queue {
            query.interrupt.check()?;
            raptor.scan(pattern, first_step);
        }
        raptor.stay_aboard()?;
        raptor.unmark_stops();
        if needs_a_ride && raptor.round == 1 {
            raptor.forget_sources(sources);
        }
        // 3. Look at footpaths from the new labels, and mark the stops that they improve.
        journeys.extend(raptor.walk(targets)?);
    }
    Ok(journeys)
}

impl Raptor<'_> {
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
            self.memory.labels_at[node].clear();
        }
    }

    /// Each pattern with a marked stop, and its first step that has one.
    fn queue_patterns(&mut self) -> Vec<(PatternId, usize)> {
        // With rules or pathways, a label can help a stop without being the quickest way there.
        self.memory.marked_stops.extend(&self.boarding_rules().ruled_stops);
        self.memory.marked_stops.extend(&self.query.tables.pathways.served_stops);
        self.memory.marked_stops.extend(&self.query.schedule.stops_with_pathways);
        let RaptorMemory { marked_stops, is_marked, first_marked_step, .. } = &mut *self.memory;
        let schedule = &self.query.schedule;
        for &stop in &*marked_stops {
            is_marked[stop] = true;
            for &(pattern, position) in schedule.patterns_at(stop) {
                let step = self.direction.step(schedule.pattern(pattern), position as usize) as u32;
                first_marked_step[pattern] =
                    Some(first_marked_step[pattern].map_or(step, |first| first.min(step)));
            }
        }
        first_marked_step.entries().filter_map(|(pattern, &step)| Some((pattern, step? as usize))).collect()
    }

    fn unmark_stops(&mut self) {
        for stop in self.memory.marked_stops.drain(..) {
            self.memory.is_marked[stop] = false;
        }
        self.memory.first_marked_step.0.fill(None);
    }

    /// Returns the journey if a target is reached sooner than before.
    fn walk(&mut self, targets: &[Node]) -> Result<Option<TransitJourney>, Interrupted> {
        for index in 0..self.memory.new_labels.len() {
            self.publish(self.memory.new_labels[index]);
        }
        let mut journey = if self.max_walk < NEVER {
            self.search_limited_walks(targets)?
        } else {
            self.search_footpaths(targets)?
        };
        for &target in targets {
            if let Some(end) = self.walk_into_station(target) {
                self.bound = end.time;
                journey = Some(self.journey(target, end));
            }
        }
        Ok(journey)
    }

    /// One Dijkstra search from all the new labels, until it reaches a target.
    fn search_footpaths(&mut self, targets: &[Node]) -> Result<Option<TransitJourney>, Interrupted> {
        let footpaths = &self.query.footpaths;
        self.memory.walk_queue.clear();
        for index in 0..self.memory.new_labels.len() {
            let after = self.memory.new_labels[index];
            let Label { node, time, .. } = self.memory.labels[after];
            self.reach_on_foot(node, OnFoot { time, after });
            // The search will not leave such a node, but a walk may start there.
            if !footpaths.is_thoroughfare(node) {
                self.walk_on(node, OnFoot { time, after });
            }
        }
        while let Some(Reverse((time, node))) = self.memory.walk_queue.pop() {
            self.query.interrupt.check()?;
            let here = self.memory.on_foot[node];
            if time > here.time {
                continue;
            }
            if self.ends_the_journey(targets, node, here.after) {
                self.bound = time;
                return Ok(Some(self.journey(node, here)));
            }
            if let Some(stop) = footpaths.stop(node) {
                self.memory.marked_stops.push(stop);
            }
            if footpaths.is_thoroughfare(node) {
                self.walk_on(node, here);
            }
        }
        Ok(None)
    }

    #[inline]
    fn walk_on(&mut self, node: Node, here: OnFoot) {
        self.query.footpaths.leave(node, self.direction, |footpath| {
            self.reach_on_foot(footpath.to, OnFoot { time: here.time + footpath.time, ..here });
        });
    }

    #[inline]
    fn reach_on_foot(&mut self, node: Node, arrival: OnFoot) {
        if arrival.time < self.memory.on_foot[node].time.min(self.bound) {
            self.memory.on_foot[node] = arrival;
            self.memory.walk_queue.push(Reverse((arrival.time, node)));
        }
    }

    /// Lets later rounds change from a label, in place of the one of its class that it has beaten.
    fn publish(&mut self, label: LabelId) {
        let class = |label| match self.alighting(label) {
            Some((stop, pattern)) => self.class(self.alighting_rules(), stop, pattern),
            None => RuleClass::Source,
        };
        let node = self.memory.labels[label].node;
        match self.memory.labels_at[node].iter().position(|&other| class(other) == class(label)) {
            Some(beaten) => self.memory.labels_at[node][beaten] = label,
            None => self.memory.labels_at[node].push(label),
        }
    }
}
