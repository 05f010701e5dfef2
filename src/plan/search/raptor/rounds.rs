//! The paper's Algorithm 1, a step at a time.

use super::labels::{Boarding, Label, LabelId, Queued, RuleClass};
use super::memory::RaptorMemory;
use super::node::Node;
use super::query::Terms;
use super::state::Raptor;
use crate::plan::model::timetable::ids::PatternId;
use crate::plan::search::clock::NEVER;
use crate::plan::search::interrupt::Interrupted;
use crate::plan::tools::index::Id;

impl Raptor<'_> {
    pub fn run(&mut self, sources: &[Node], targets: &[Node], terms: &Terms) -> Result<(), Interrupted> {
        // Round 0 has no ride: it only walks from the sources.
        self.label_sources(sources);
        self.walk(if terms.needs_a_ride { &[] } else { targets })?;
        while self.round < terms.max_rides && !self.memory.new_labels.is_empty() {
            self.round += 1;

            // 1. Accumulate the patterns that serve the stops marked in the round before.
            let queue = self.queue_patterns();
            self.memory.new_labels.clear();
            self.first_new_label = LabelId::new(self.memory.labels.len());
            // 2. Traverse each pattern, and label the stops that it reaches sooner than before.
            for (pattern, queued) in queue {
                self.query.interrupt.check()?;
                self.scan(pattern, queued);
            }
            self.stay_aboard()?;
            if terms.needs_a_ride && self.round == 1 {
                self.forget_sources(sources);
            }
            // 3. Look at footpaths from the new labels, and mark the stops that they improve.
            self.walk(targets)?;
        }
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
            for &(pattern, position) in
                schedule.patterns_at(stop).filter(|(pattern, _)| corridor.has(*pattern))
            {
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
