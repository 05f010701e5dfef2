//! What is asked of the searches for one trip: what stays the same between them, and what does not.

use super::days::ServiceDay;
use super::direction::Direction;
use super::footpaths::{Footpaths, Node};
use super::guide::Guide;
use super::schedule::Schedule;
use crate::plan::model::timetable::{
    Halting, PatternId, RouteId, RunId, Seconds, StopId, Tables, Transfer, Vehicle, Visit, doubts,
};
use crate::plan::search::clock::{CallTimes, Moment, Outline, SECOND};
use crate::plan::search::{Interrupt, Interrupted};
use crate::plan::tools::{Ends, IdVec};
use hashbrown::HashMap;
use jiff::civil::Date;
use std::cell::RefCell;
use std::ops::Range;

pub struct TransitQuery<'a> {
    pub tables: &'a Tables,
    pub schedule: Schedule<'a>,
    pub footpaths: Footpaths<'a>,
    /// One after another.
    pub days: Vec<ServiceDay>,
    /// Any node of an end will do.
    pub ends: Ends<Vec<Node>>,
    /// How long before a departure one must be at the stop.
    pub boarding: Moment,
    pub talk_on: &'a [Vehicle],
    /// If rides at an impossible speed are barred: for each pattern that has been met, whether it may have any.
    pub doubtful_patterns: Option<RefCell<HashMap<PatternId, bool>>>,
    pub interrupt: &'a Interrupt,
}

/// What the journeys of one search must keep to.
#[derive(Clone)]
pub struct Constraints<'a> {
    pub calls: &'a CallTimes,
    /// From the earliest departure to the latest arrival, both included.
    pub window: Range<Moment>,
    pub max_rides: usize,
    /// For each walk. `NEVER` is no limit.
    pub max_walk: Moment,
    /// In hand at each change, unless the next vehicle waits.
    pub change_time: Moment,
    pub avoided: Avoided<'a>,
    /// Whether walking all the way will not do.
    pub needs_a_ride: bool,
    /// From a search the other way, whose constraints allowed all that these do. It only saves time.
    pub guide: &'a Guide,
}

/// All that the traveller will not ride, or get on or off at. The footpaths leave out what they will not walk.
#[derive(Clone, Copy, Default)]
pub struct Avoided<'a> {
    /// In order.
    pub routes: &'a [RouteId],
    /// Whether the vehicles and stops that are said to have steps are barred too.
    pub steps: bool,
}

impl Avoided<'_> {
    /// Whether every run of a pattern is barred. The timetable's vehicles are barred one by one, by the view.
    #[inline]
    pub fn bars_pattern(self, schedule: &Schedule, id: PatternId) -> bool {
        // The runs of a live pattern have one word on steps.
        let live = || schedule.live_run(RunId { pattern: id, index: 0 });
        !self.routes.is_empty() && self.routes.binary_search(&schedule.pattern(id).route).is_ok()
            || self.steps && live().is_some_and(|live| live.is_step_free == Some(false))
    }

    #[inline]
    pub fn bars_stop(self, tables: &Tables, stop: StopId) -> bool {
        self.steps && tables.has_steps(stop)
    }

    pub fn can_get_on(self, tables: &Tables, visit: &Visit) -> bool {
        visit.pickup != Halting::Never && !self.bars_stop(tables, visit.stop)
    }

    pub fn can_get_off(self, tables: &Tables, visit: &Visit) -> bool {
        visit.drop_off != Halting::Never && !self.bars_stop(tables, visit.stop)
    }
}

pub struct PlannedChange {
    pub transfer: Transfer,
    pub walk: Moment,
    /// With the boarding time, and all else that must be in hand.
    pub takes: Moment,
}

impl TransitQuery<'_> {
    /// The end that a search makes for.
    pub fn targets(&self, direction: Direction) -> &[Node] {
        direction.order(&self.ends.start, &self.ends.goal).1
    }

    pub fn allows_calls(&self, pattern: PatternId) -> bool {
        self.talk_on.contains(&self.tables.routes[self.schedule.pattern(pattern).route].vehicle)
    }

    /// From the start of a walk until one can board, if a rule says that this takes `least` seconds.
    #[inline]
    pub fn time_to_board(&self, walk: Moment, least: Seconds) -> Moment {
        (walk + self.boarding).max(SECOND * Moment::from(least))
    }

    /// The stop at a position along a ride's pattern.
    pub fn stop_of(&self, ride: &Ride, position: usize) -> StopId {
        self.schedule.pattern(ride.run.pattern).visits[position].stop
    }

    pub fn boarded_at(&self, ride: &Ride) -> Node {
        Node::of(self.stop_of(ride, ride.on))
    }

    pub fn left_at(&self, ride: &Ride) -> Node {
        Node::of(self.stop_of(ride, ride.off))
    }

    /// From the end of one ride to the start of another, whatever their times. `None` if there is no such change.
    /// `ordinary_walk` is asked only where no rule says otherwise.
    pub fn change(
        &self,
        first: &Ride,
        second: &Ride,
        change_time: Moment,
        ordinary_walk: impl FnOnce(Node, Node) -> Option<Moment>,
    ) -> Option<PlannedChange> {
        let side =
            |ride: &Ride, position| (self.stop_of(ride, position), self.schedule.pattern(ride.run.pattern));
        let (off, on) = (side(first, first.off), side(second, second.on));
        let (transfer, from, to) = (self.tables.transfer(off, on), Node::of(off.0), Node::of(on.0));
        if transfer != Transfer::Ordinary {
            return self.change_by_rule(from, to, transfer, change_time);
        }
        let walk = if from == to { 0 } else { ordinary_walk(from, to)? };
        Some(PlannedChange { transfer, walk, takes: self.time_to_board(walk, 0) + change_time })
    }

    /// `None` unless the rule joins the two stops at any distance.
    #[inline]
    pub fn change_by_rule(
        &self,
        from: Node,
        to: Node,
        transfer: Transfer,
        change_time: Moment,
    ) -> Option<PlannedChange> {
        let walk = match transfer {
            Transfer::Ordinary | Transfer::Forbidden => return None,
            _ if from == to => 0,
            Transfer::Recommended(seconds) => self.footpaths.recommended_walk(from, to, seconds > 0)?,
            Transfer::Timed => self.footpaths.recommended_walk(from, to, true)?,
            Transfer::Minimum(seconds) => SECOND * Moment::from(seconds),
        };
        let least = self.footpaths.least_walk_by_rule(from, to)?;
        let takes = match transfer {
            Transfer::Minimum(seconds) => self.time_to_board(least, seconds) + change_time,
            Transfer::Recommended(seconds) => self.time_to_board(walk.max(least), seconds) + change_time,
            _ => least,
        };
        Some(PlannedChange { transfer, walk: walk.max(least), takes })
    }

    /// Whether some rides on a pattern may be barred for their speed.
    #[inline]
    pub fn doubts(&self, id: PatternId) -> bool {
        let Some(known) = &self.doubtful_patterns else { return false };
        *known.borrow_mut().entry(id).or_insert_with(|| {
            let pattern = self.schedule.pattern(id);
            let runs = (0..pattern.runs.len() as u32)
                .map(|index| self.schedule.timetabled(RunId { pattern: id, index }));
            doubts::may_be_too_fast(self.tables, pattern, runs)
        })
    }

    /// Whether the ride between two positions is barred for its speed.
    #[inline]
    pub fn is_too_fast(&self, run: RunId, ride: Ends<usize>) -> bool {
        let speed = || {
            doubts::impossible_speed(
                self.tables,
                self.schedule.pattern(run.pattern),
                self.schedule.timetabled(run),
                ride,
            )
        };
        self.doubts(run.pattern) && speed().is_some()
    }

    /// Whether a walk of any length leads from these stops to one that a trip calls at.
    pub fn has_a_ride_in_reach(&self, stops: &[StopId]) -> bool {
        let mut is_reached = IdVec::filled(false, self.footpaths.node_count());
        let mut waiting = Vec::from_iter(stops.iter().map(|&stop| Node::of(stop)));
        while let Some(node) = waiting.pop() {
            if self.footpaths.stop(node).is_some_and(|stop| self.tables.is_served(stop)) {
                return true;
            }
            if !std::mem::replace(&mut is_reached[node], true) {
                waiting.extend(
                    self.footpaths.cached(node, Direction::Forward).iter().map(|footpath| footpath.to),
                );
            }
        }
        false
    }

    /// Whether any lines and walks lead from the start to the goal, whatever the times.
    pub fn is_connected(&self) -> Result<bool, Interrupted> {
        let TransitQuery { tables, footpaths, ends, .. } = self;
        let mut is_reached = IdVec::filled(false, footpaths.node_count());
        // The first position at which each pattern has been boarded.
        let mut boarded_at: IdVec<PatternId, usize> =
            tables.patterns.iter().map(|pattern| pattern.visits.len() - 1).collect();
        let mut waiting = ends.start.clone();
        while let Some(node) = waiting.pop() {
            self.interrupt.check()?;
            if std::mem::replace(&mut is_reached[node], true) {
                continue;
            }
            waiting.extend(footpaths.cached(node, Direction::Forward).iter().map(|footpath| footpath.to));
            let Some(stop) = footpaths.stop(node) else { continue };
            waiting.extend(tables.partners(&tables.transfers.getting_off, stop).map(Node::of));
            for &(pattern, position) in tables.patterns_at.of(stop) {
                let (visits, position) = (&tables.patterns[pattern].visits, position as usize);
                // Whoever stays aboard needs no halt.
                let can_board = visits[position].pickup != Halting::Never
                    || tables.stays.backward.positions.of(pattern).contains(&position);
                if !can_board || position >= boarded_at[pattern] {
                    continue;
                }
                for (position, visit) in visits[..=boarded_at[pattern]].iter().enumerate().skip(position) {
                    if visit.drop_off != Halting::Never
                        || tables.stays.onward.positions.of(pattern).contains(&position)
                    {
                        waiting.push(Node::of(visit.stop));
                    }
                }
                boarded_at[pattern] = position;
            }
        }
        Ok(ends.goal.iter().any(|&node| is_reached[node]))
    }
}

// What a search finds, as the traveller meets it.

#[derive(Clone)]
pub struct TransitJourney {
    /// Its departure or its arrival, whichever was asked for.
    pub time: Moment,
    /// Which node of each end it uses.
    pub ends: Ends<Node>,
    pub rides: Vec<Ride>,
    pub longest_walk: Moment,
    /// In order. No search makes any.
    pub pauses: Vec<Pause>,
}

/// Where a traveller was when their plan changed. They go on from there, and no sooner than `until`.
#[derive(Clone, Copy)]
pub struct Pause {
    pub rides_before: usize,
    pub node: Node,
    pub until: Moment,
}

#[derive(Clone)]
pub struct Ride {
    pub run: RunId,
    pub service_day: Date,
    /// Positions along the pattern.
    pub on: usize,
    pub off: usize,
    pub aboard: Range<Moment>,
    /// How one comes to it from the ride before, or from the start.
    pub connection: Connection,
}

#[derive(Clone, Copy, PartialEq)]
pub enum Connection {
    Change(Transfer),
    StayAboard,
}

impl Connection {
    pub const ORDINARY: Connection = Connection::Change(Transfer::Ordinary);
}

impl TransitJourney {
    /// Staying aboard makes one of two.
    pub fn ride_count(&self) -> usize {
        self.rides.iter().filter(|ride| ride.connection != Connection::StayAboard).count()
    }

    /// For one whose time is its departure.
    pub fn outline(&self, query: &TransitQuery) -> Outline {
        let is_quiet = |ride: &Ride| !query.allows_calls(ride.run.pattern);
        let mut times =
            Vec::from_iter(self.rides.iter().filter(|ride| is_quiet(ride)).map(|ride| ride.aboard.clone()));
        for (before, after) in self.rides.iter().zip(self.rides.iter().skip(1)) {
            if after.connection == Connection::StayAboard && (is_quiet(before) || is_quiet(after)) {
                times.push(before.aboard.end..after.aboard.start);
            }
        }
        Outline { depart: self.time, aboard: times }
    }
}
