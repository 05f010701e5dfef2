//! How soon one can be ready to board at a stop.
//!
//! Without rules, that is the earliest time on foot there, and the boarding time. But a rule binds
//! the ride that one comes from, so it may bar that walk, or allow a change that no walk makes.

use super::footpaths::Node;
use super::journey::Connection;
use super::state::{LabelId, OnFoot, Raptor, Ready, RuledBoarding};
use crate::plan::model::timetable::ids::{PatternId, StopId};
use crate::plan::model::timetable::transfers::Transfer;
use crate::plan::search::clock::{Moment, NEVER, SECOND};
use crate::plan::tools::dijkstra::Dijkstra;

/// The earliest of the ways that are offered; the first among equals.
struct Earliest {
    to_beat: Moment,
    found: Option<Ready>,
}

impl Earliest {
    fn offer(&mut self, ready: Ready) {
        if ready.time < self.to_beat {
            *self = Earliest { to_beat: ready.time, found: Some(ready) };
        }
    }
}

impl Raptor<'_> {
    /// For a marked stop. `None` if an earlier round was ready as soon, and so has caught all there is.
    #[inline]
    pub fn ready_to_board(&mut self, stop: StopId, pattern: PatternId) -> Option<Ready> {
        if self.boarding_rules().at[stop].has_any {
            self.ready_under_rules(stop, pattern)
        } else {
            Some(self.ready_after_walk(self.memory.on_foot[Node::of(stop)]))
        }
    }

    /// It is sought once in a round for each class of ride.
    fn ready_under_rules(&mut self, stop: StopId, pattern: PatternId) -> Option<Ready> {
        let key = (stop, self.class(self.boarding_rules(), stop, pattern));
        let before = match self.memory.ruled_boardings.get(&key) {
            Some(known) if known.sought_in_round == self.round => return known.improvement,
            Some(known) => known.earliest,
            None => NEVER,
        };
        let mut earliest = Earliest { to_beat: before.min(self.bound), found: None };
        // No rule binds the first ride.
        let quickest = self.memory.on_foot[Node::of(stop)];
        if quickest.time < NEVER && self.alighting(quickest.after).is_none() {
            earliest.offer(self.ready_after_walk(quickest));
        }
        self.offer_listed_changes(stop, pattern, &mut earliest);
        self.offer_walks(stop, pattern, &mut earliest);
        let improvement = earliest.found;
        let earliest = improvement.map_or(before, |ready| ready.time);
        self.memory
            .ruled_boardings
            .insert(key, RuledBoarding { earliest, sought_in_round: self.round, improvement });
        improvement
    }

    /// The changes whose time a rule gives, at any distance.
    fn offer_listed_changes(&self, stop: StopId, pattern: PatternId, earliest: &mut Earliest) {
        for partner in self.query.tables.partners(self.boarding_rules(), stop) {
            for &label in &self.memory.labels_at[Node::of(partner)] {
                let transfer = self.transfer(label, stop, pattern);
                if let Transfer::Minimum(seconds) = transfer {
                    let margin = self.query.boarding.max(SECOND * Moment::from(seconds));
                    earliest.offer(self.ready_after(label, 0, margin, transfer));
                }
            }
        }
    }

    /// Walks outwards from the stop, to the labels that it may be reached from.
    ///
    /// This is an A* search. No label can reach a node before its earliest time on foot, which
    /// ignores rules. So that time, and the walk on from there, bound all that lies behind the node.
    fn offer_walks(&self, stop: StopId, pattern: PatternId, earliest: &mut Earliest) {
        let boarding = self.query.boarding;
        let least_margin = if self.boarding_rules().at[stop].has_timed { 0 } else { boarding };
        let at_best = |node: Node, walk: Moment| self.memory.on_foot[node].time + walk + least_margin;
        let here = Node::of(stop);
        if at_best(here, 0) >= earliest.to_beat {
            return;
        }
        let mut search = Dijkstra::new(&[here], (at_best(here, 0), 0));
        while let Some((node, (lower_bound, walk))) = search.settle_next() {
            if lower_bound >= earliest.to_beat {
                break;
            }
            for &label in self.memory.labels_at(node) {
                match self.transfer(label, stop, pattern) {
                    Transfer::Ordinary => {
                        earliest.offer(self.ready_after(label, walk, boarding, Transfer::Ordinary))
                    }
                    Transfer::Timed => earliest.offer(self.ready_after(label, walk, 0, Transfer::Timed)),
                    Transfer::Minimum(_) | Transfer::Forbidden => {}
                }
            }
            self.query.footpaths.leave(node, |footpath| {
                let walk = walk + footpath.time;
                if at_best(footpath.to, walk) < earliest.to_beat {
                    search.relax(node, (), footpath.to, (at_best(footpath.to, walk), walk));
                }
            });
        }
    }

    /// The rule for changing from a label's ride to this pattern at this stop.
    fn transfer(&self, label: LabelId, stop: StopId, pattern: PatternId) -> Transfer {
        let Some(alighting) = self.alighting(label) else { return Transfer::Ordinary };
        let (off, on) = self.direction.order(alighting, (stop, pattern));
        self.query.tables.transfer(off, on)
    }

    #[inline]
    fn ready_after_walk(&self, end: OnFoot) -> Ready {
        let walk = end.time - self.memory.labels[end.after].time;
        self.ready_after(end.after, walk, self.query.boarding, Transfer::Ordinary)
    }

    #[inline]
    fn ready_after(&self, after: LabelId, walk: Moment, margin: Moment, transfer: Transfer) -> Ready {
        let label = &self.memory.labels[after];
        Ready {
            time: label.time + walk + margin,
            after,
            connection: Connection::Change(transfer),
            walked: label.walked + walk,
        }
    }
}
