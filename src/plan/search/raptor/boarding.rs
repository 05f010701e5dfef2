//! How soon one can be ready to board at a stop.
//!
//! As a rule, that is the earliest time on foot there, and the boarding time. At stops with rules or
//! pathways, `changes.rs` works it out.

use super::labels::{Boarding, OnFoot, Ready, RuledBoarding};
use super::node::Node;
use super::state::Raptor;
use crate::plan::model::timetable::ids::{PatternId, StopId};
use crate::plan::model::timetable::transfers::Transfer;
use crate::plan::search::clock::{Moment, NEVER, Soonest};

impl Raptor<'_> {
    /// Turns the marks of the round before into this round's boardings.
    pub fn find_boardings(&mut self) {
        let marked = self.memory.marked_stops.ids().to_vec();
        self.memory.marked_stops.clear();
        self.memory.boardings.clear();
        let times = self.memory.new_labels.iter().map(|&label| self.memory.labels[label].time);
        let soonest_label = times.min().unwrap_or(NEVER);
        for stop in marked {
            let Some(&(pattern, _)) = self.query.schedule.patterns_at(stop).next() else { continue };
            let boarding = self.find_boarding(stop, pattern, soonest_label);
            if boarding != Boarding::Nothing {
                *self.memory.boardings.write(stop) = boarding;
            }
        }
    }

    /// `pattern` is any that calls there. No label that is yet to be tried is before `soonest_label`.
    fn find_boarding(&mut self, stop: StopId, pattern: PatternId, soonest_label: Moment) -> Boarding {
        let (here, rules) = (Node::of(stop), self.boarding_rules().at[stop]);
        if rules.has_scopes {
            // Any later label may be the best for some class.
            self.mark(here);
            return Boarding::ByClass;
        }
        let ready = if rules.has_any || self.query.footpaths.has_pathways(here) {
            self.ready_under_rules(stop, pattern, soonest_label)
        } else {
            self.ready_on_foot(here)
        };
        ready.map_or(Boarding::Nothing, Boarding::AnyRide)
    }

    fn ready_on_foot(&self, here: Node) -> Option<Ready> {
        let OnFoot { time, after } = self.memory.on_foot[here];
        if time >= self.bound {
            return None;
        }
        self.ready_after_walk(after, time - self.memory.labels[after].time, Transfer::Ordinary)
    }

    fn ready_under_rules(
        &mut self,
        stop: StopId,
        pattern: PatternId,
        soonest_label: Moment,
    ) -> Option<Ready> {
        let before = self.memory.earliest_ready[stop].0.min(self.bound_to_board(stop));
        if soonest_label >= before {
            return None;
        }
        let improvement = self.seek_boarding(stop, pattern, before);
        let earliest = improvement.map_or(before, |ready| ready.time);
        *self.memory.earliest_ready.write(stop) = Soonest(earliest);
        // If the quickest walk here is barred, a slower one may yet help, and that would leave no mark.
        let here = Node::of(stop);
        if self.memory.on_foot[here].time.max(soonest_label) + self.query.boarding < earliest {
            self.mark(here);
        }
        improvement
    }

    /// `None` if an earlier round was ready as soon, and so has caught all there is.
    #[inline]
    pub fn ready_to_board(&mut self, stop: StopId, pattern: PatternId) -> Option<Ready> {
        match self.memory.boardings[stop] {
            Boarding::Nothing => None,
            Boarding::AnyRide(ready) => Some(ready),
            Boarding::ByClass => self.ready_by_class(stop, pattern),
        }
    }

    /// A ride that leaves a stop at this time or later is of no use.
    fn bound_to_board(&self, stop: StopId) -> Moment {
        self.bound.min(self.memory.corridor.closes_at(Node::of(stop)) + self.query.boarding)
    }

    /// It is sought once in a round for each class of ride.
    fn ready_by_class(&mut self, stop: StopId, pattern: PatternId) -> Option<Ready> {
        let key = (stop, self.class(self.boarding_rules(), stop, pattern));
        let before = match self.memory.ruled_boardings.get(&key) {
            Some(known) if known.sought_in_round == self.round => return known.improvement,
            Some(known) => known.earliest,
            None => NEVER,
        };
        let improvement = self.seek_boarding(stop, pattern, before.min(self.bound_to_board(stop)));
        let earliest = improvement.map_or(before, |ready| ready.time);
        self.memory
            .ruled_boardings
            .insert(key, RuledBoarding { earliest, sought_in_round: self.round, improvement });
        improvement
    }
}
