//! Traversing one pattern: ride the earliest run that can be caught, and label the stops on the way.

use super::footpaths::Node;
use super::query::TransitQuery;
use super::state::{Aboard, Label, Queued, Raptor, RideTaken, RuleClass};
use super::view::PatternView;
use crate::plan::model::timetable::ids::PatternId;
use crate::plan::search::clock::{Moment, NEVER};
use std::ops::Range;

/// For a vehicle in which calls are allowed.
const ALWAYS: &[Range<Moment>] = &[Range { start: -NEVER, end: NEVER }];

impl Raptor<'_> {
    /// The times within one of which a ride on this pattern must lie.
    pub fn gaps_for(&self, pattern: PatternId) -> &[Range<Moment>] {
        if self.query.allows_calls(pattern) { ALWAYS } else { &self.gaps }
    }

    /// A run that is in the way of a call may be followed by one that is not. But within one day
    /// and one gap between calls the earliest run is the best, so each of those is a scan of its own.
    pub fn scan(&mut self, pattern: PatternId, queued: Queued) {
        let TransitQuery { days, schedule, .. } = self.query;
        for day in (0..days.len()).filter(|&day| schedule.is_in_force(pattern, day)) {
            let view = self.view(pattern, day);
            let Some(hours) = view.hours_within(queued.ready_from..self.bound) else { continue };
            for index in 0..self.gaps_for(pattern).len() {
                let gap = &self.gaps_for(pattern)[index];
                let gap = gap.start.max(hours.start)..gap.end.min(hours.end);
                if gap.start <= gap.end {
                    self.scan_within(&view, queued, gap);
                }
            }
        }
    }

    fn scan_within(&mut self, view: &PatternView, queued: Queued, gap: Range<Moment>) {
        let (mut aboard, stay_positions) = (None, self.stay_positions(view));
        // Whoever misses this run can catch none that is better than the one they are aboard.
        let mut next_best = view.last_run();
        let step_count = self.memory.corridor.step_count(view.id).min(view.last_step() + 1);
        for step in queued.first_step..step_count {
            if let Some(aboard) = &aboard
                && self.arrive(view, aboard, step, gap.end)
            {
                if stay_positions.contains(&view.position(step)) {
                    self.take_seats(view, aboard, step, gap.end);
                }
            } else if step > queued.last_step {
                break;
            }

            // "Can we catch an earlier trip?"
            let Some(ready) = self.ready_to_board(view.stop(step), view.id) else { continue };
            let earliest = ready.time.max(gap.start);
            if earliest > gap.end || !view.can_board(step) {
                continue;
            }
            let first_boarded_at = aboard.map_or(step, |aboard| aboard.first_boarded_at);
            let board = |catch| Aboard { catch, boarded_at: step, first_boarded_at, ready };
            if view.is_loose() {
                let merit = |aboard: &Aboard| (view.rank(aboard.catch), aboard.ready.walked);
                let caught = view.earliest_loose_run(step, earliest).map(board);
                let is_in_time = |aboard: &Aboard| earliest <= view.departure(aboard.catch, step);
                if aboard.as_ref().is_none_or(is_in_time) {
                    aboard = aboard.into_iter().chain(caught).min_by_key(merit);
                }
            } else if let Some(catchable) = next_best.filter(|&run| earliest <= view.departure(run, step)) {
                let catch;
                (catch, next_best) = view.earliest_run(step, earliest, catchable);
                aboard = Some(board(catch));
            } else if let Some(current) = &aboard
                && ready.walked < current.ready.walked
                && earliest <= view.departure(current.catch, step)
            {
                // The same run counts as better if it takes less walking.
                aboard = Some(board(current.catch));
            }
        }
    }

    /// "Can the label be improved in this round?" False if it is too late to be aboard.
    #[inline(always)]
    pub fn arrive(&mut self, view: &PatternView, aboard: &Aboard, step: usize, gap_end: Moment) -> bool {
        let (stop, time) = (view.stop(step), view.arrival(aboard.catch, step));
        if time > gap_end || time >= self.bound {
            return false;
        }
        if time < self.memory.corridor.closes_at(Node::of(stop)) {
            self.note_ride(view.id, aboard.first_boarded_at);
            // Where the class matters, this one is never written.
            if time < self.memory.earliest_arrival[stop].time && view.can_alight(step) {
                self.alight(view, aboard, step, time);
            }
        }
        true
    }

    fn alight(&mut self, view: &PatternView, aboard: &Aboard, step: usize, time: Moment) {
        let stop = view.stop(step);
        let earliest = match self.class(self.alighting_rules(), stop, view.id) {
            RuleClass::AnyRide => self.memory.earliest_arrival.write(stop),
            class => self.memory.earliest_arrival_of_class.entry((stop, class)).or_default(),
        };
        if time >= earliest.time {
            return;
        }
        let label = Label::alighting(view, aboard, step);
        // Nothing goes on from one of this round's labels yet, so it can give way.
        if earliest.after >= self.first_new_label {
            self.memory.labels[earliest.after] = label;
        } else {
            earliest.after = self.memory.labels.push(label);
            self.memory.new_labels.push(earliest.after);
        }
        earliest.time = time;
    }
}

impl Label {
    pub fn alighting(view: &PatternView, aboard: &Aboard, step: usize) -> Label {
        let Aboard { catch, boarded_at, ready, .. } = *aboard;
        let ride = view.ride(catch, boarded_at, step, ready.connection);
        Label {
            time: view.arrival(catch, step),
            node: Node::of(view.stop(step)),
            walked: ready.walked,
            longest_walk: ready.longest_walk,
            reached_by: Some(RideTaken { ride, after: ready.after }),
        }
    }
}
