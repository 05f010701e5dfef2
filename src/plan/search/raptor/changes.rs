//! How soon one can be ready to board at a stop.
//!
//! As a rule, that is the earliest time on foot there, and the boarding time.

use super::footpaths::Node;
use super::labels::{Boarding, LabelId, OnFoot, Ready, RuleClass};
use super::query::Connection;
use super::rounds::Raptor;
use crate::plan::model::timetable::{PatternId, Seconds, StopId, Transfer};
use crate::plan::search::clock::{Moment, NEVER, Soonest};

impl Raptor<'_> {
    /// Turns the marks of the round before into this round's boardings.
    pub fn find_boardings(&mut self) {
        let marked = self.memory.marked_stops.ids().to_vec();
        self.memory.marked_stops.clear();
        self.memory.boardings.clear();
        self.memory.class_boardings.clear();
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
        let (improvement, earliest) = self.improve_boarding(stop, pattern, RuleClass::AnyRide, soonest_label);
        // If the quickest walk here is barred, a slower one may yet help, and that would leave no mark.
        let here = Node::of(stop);
        if self.memory.on_foot[here].time.max(soonest_label) + self.query.boarding < earliest {
            self.mark(here);
        }
        improvement
    }

    /// `None` if an earlier round was ready as soon, and so has caught all there is.
    #[inline(always)]
    pub fn ready_to_board(&mut self, stop: StopId, pattern: PatternId) -> Option<Ready> {
        match self.memory.boardings[stop] {
            Boarding::Nothing => None,
            Boarding::AnyRide(ready) => Some(ready),
            Boarding::ByClass => self.ready_by_class(stop, pattern),
        }
    }

    /// A ride that leaves a stop at this time or later is of no use.
    fn bound_to_board(&self, stop: StopId) -> Moment {
        self.bound.min(self.bound_in_any_round(Node::of(stop)) + self.query.boarding)
    }

    /// It is sought once in a round for each class of ride.
    fn ready_by_class(&mut self, stop: StopId, pattern: PatternId) -> Option<Ready> {
        let class = self.class(self.boarding_rules(), stop, pattern);
        if let Some(&known) = self.memory.class_boardings.get(&(stop, class)) {
            return known;
        }
        let (improvement, _) = self.improve_boarding(stop, pattern, class, -NEVER);
        self.memory.class_boardings.insert((stop, class), improvement);
        improvement
    }

    /// Any way to be ready sooner than the rounds before were, and the time to beat from now on.
    fn improve_boarding(
        &mut self,
        stop: StopId,
        pattern: PatternId,
        class: RuleClass,
        soonest_label: Moment,
    ) -> (Option<Ready>, Moment) {
        let before = self.bound_to_board(stop).min(self.memory.earliest_ready.write(stop, class).0);
        let improvement =
            if soonest_label < before { self.seek_boarding(stop, pattern, before) } else { None };
        let earliest = improvement.map_or(before, |ready| ready.time);
        *self.memory.earliest_ready.write(stop, class) = Soonest(earliest);
        (improvement, earliest)
    }
}

// Changing from one ride to the next where rules or pathways apply.
//
// A rule for changes binds the ride that one comes from, and pathways bind the stop that one comes from. They may
// bar the quickest walk, or allow a change that no walk makes. So the labels are looked at one by one.

/// The earliest of the ways that are offered; the first among equals.
struct Earliest {
    to_beat: Moment,
    max_walk: Moment,
    found: Option<Ready>,
}

impl Earliest {
    fn offer(&mut self, ready: Option<Ready>) {
        if let Some(ready) = ready
            && ready.time < self.to_beat
            && ready.longest_walk <= self.max_walk
        {
            (self.to_beat, self.found) = (ready.time, Some(ready));
        }
    }
}

impl Raptor<'_> {
    /// The earliest time at a target that has pathways, if it beats the bound.
    pub fn walk_into_station(&self, target: Node) -> Option<OnFoot> {
        let mut earliest = Earliest { to_beat: self.bound, max_walk: self.max_walk, found: None };
        if self.query.footpaths.has_pathways(target) {
            self.offer_walks(target, 0, &mut earliest, |label, walk| {
                Some(self.ready_after(label, walk, walk, Transfer::Ordinary))
            });
        }
        earliest.found.map(|ready| OnFoot { time: ready.time, after: ready.after })
    }

    /// The earliest way to be ready for a pattern at a stop, if it is before `to_beat`.
    fn seek_boarding(&self, stop: StopId, pattern: PatternId, to_beat: Moment) -> Option<Ready> {
        let mut earliest = Earliest { to_beat, max_walk: self.max_walk, found: None };
        self.query.tables.partners(self.boarding_rules(), stop).for_each(|partner| {
            self.offer_listed_changes(partner, stop, pattern, &mut earliest);
        });
        self.offer_walks(Node::of(stop), self.query.boarding, &mut earliest, |label, walk| {
            self.ready_after_walk(label, walk, self.transfer(label, stop, pattern))
        });
        earliest.found
    }

    /// The changes that a rule allows at any distance.
    #[inline]
    fn offer_listed_changes(
        &self,
        partner: StopId,
        stop: StopId,
        pattern: PatternId,
        earliest: &mut Earliest,
    ) {
        for &label in self.labels_at(Node::of(partner)) {
            if self.memory.labels[label].time >= earliest.to_beat {
                continue;
            }
            let transfer = self.transfer(label, stop, pattern);
            let (off, on) = self.direction.order(Node::of(partner), Node::of(stop));
            let Some(change) = self.query.change_by_rule(off, on, transfer, self.change_time) else {
                continue;
            };
            // Where the rule has its own time, its walk breaks no tie. It is still held to the limit.
            let walked = if matches!(transfer, Transfer::Recommended(_)) { change.walk } else { 0 };
            let ready = self.ready_after(label, walked, change.takes, transfer);
            earliest.offer(Some(Ready { longest_walk: ready.longest_walk.max(change.walk), ..ready }));
        }
    }

    /// Offers what `ready` makes of each label and the walk from it, as long as one may be the
    /// earliest. `ready` adds `least_margin` to the walk, or more.
    ///
    /// This is an A* search outwards from `here`. No label can reach a node before its earliest time on
    /// foot, which ignores rules. So that time, and the walk on from there, bound all that lies behind it.
    fn offer_walks(
        &self,
        here: Node,
        least_margin: Moment,
        earliest: &mut Earliest,
        ready: impl Fn(LabelId, Moment) -> Option<Ready>,
    ) {
        let footpaths = &self.query.footpaths;
        let at_best = |node: Node, walk: Moment| self.memory.on_foot[node].time + walk + least_margin;
        let offer = |earliest: &mut Earliest, label: LabelId, walk: Moment| {
            let (from, to) = self.direction.order(self.memory.labels[label].node, here);
            earliest.offer(footpaths.allowed_walk(from, to, walk).and_then(|walk| ready(label, walk)));
        };
        // Mostly nothing bars the quickest walk, and then there is no need to search.
        let quickest = self.memory.on_foot[here];
        if at_best(here, 0) < earliest.to_beat {
            offer(earliest, quickest.after, quickest.time - self.memory.labels[quickest.after].time);
        }
        if at_best(here, 0) >= earliest.to_beat {
            return;
        }
        let mut search = self.memory.outward_search.borrow_mut();
        search.restart(here, (at_best(here, 0), 0));
        while let Some((node, (lower_bound, walk))) = search.settle_next() {
            if lower_bound >= earliest.to_beat {
                break;
            }
            for &label in self.labels_at(node) {
                offer(earliest, label, walk);
            }
            if node != here && !footpaths.is_thoroughfare(node) {
                continue;
            }
            for footpath in footpaths.cached(node, self.direction.opposite()).iter() {
                let (to, walk) = (footpath.to, walk + footpath.time());
                if walk <= self.max_walk && at_best(to, walk) < earliest.to_beat {
                    search.relax(node, (), to, (at_best(to, walk), walk));
                }
            }
        }
    }

    /// The rule for changing from a label's ride to this pattern at this stop. None binds the first ride.
    fn transfer(&self, label: LabelId, stop: StopId, pattern: PatternId) -> Transfer {
        let Some(alighting) = self.alighting(label) else { return Transfer::Ordinary };
        let (off, on) = self.direction.order(alighting, (stop, pattern));
        let [off, on] = [off, on].map(|(stop, pattern)| (stop, self.query.schedule.pattern(pattern)));
        self.query.tables.transfer(off, on)
    }

    /// `None` under a rule that does not go by the walk.
    #[inline]
    fn ready_after_walk(&self, label: LabelId, walk: Moment, transfer: Transfer) -> Option<Ready> {
        let least = match transfer {
            Transfer::Ordinary => 0,
            Transfer::Recommended(seconds) => seconds,
            Transfer::Timed | Transfer::Minimum(_) | Transfer::Forbidden => return None,
        };
        Some(self.ready_after(label, walk, self.time_to_change(label, walk, least), transfer))
    }

    #[inline]
    fn time_to_change(&self, label: LabelId, walk: Moment, least: Seconds) -> Moment {
        let is_after_a_ride = self.memory.labels[label].reached_by.is_some();
        self.query.time_to_board(walk, least) + if is_after_a_ride { self.change_time } else { 0 }
    }

    /// `time` is all that the change takes, of which `walk` is on foot.
    #[inline]
    fn ready_after(&self, after: LabelId, walk: Moment, time: Moment, transfer: Transfer) -> Ready {
        let label = &self.memory.labels[after];
        Ready {
            time: label.time + time,
            after,
            connection: Connection::Change(transfer),
            walked: label.walked + walk,
            longest_walk: label.longest_walk.max(walk),
        }
    }
}
