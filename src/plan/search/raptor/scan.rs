//! Traversing one pattern: ride the earliest run that can be caught, and label the stops on the way.

use super::footpaths::Node;
use super::query::TransitQuery;
use super::state::{Aboard, Label, LabelId, Raptor, RideTaken, RuleClass};
use super::view::PatternView;
use crate::plan::model::timetable::ids::PatternId;
use crate::plan::search::clock::{Moment, NEVER};
use std::ops::Range;

/// For a vehicle in which calls are allowed.
const ALWAYS: &[Range<Moment>] = &[Range { start: -NEVER, end: NEVER }];

impl<'a> Raptor<'a> {
    /// The times within one of which a ride on this pattern must lie.
    pub fn gaps_for(&self, pattern: PatternId) -> &'a [Range<Moment>] {
        if self.query.allows_calls(pattern) { ALWAYS } else { self.gaps }
    }

    /// A run that is in the way of a call may be followed by one that is not. But within one day
    /// and one gap between calls the earliest run is the best, so each of those is a scan of its own.
    pub fn scan(&mut self, pattern: PatternId, first_step: usize) {
        let TransitQuery { days, schedule, .. } = self.query;
        for day in (0..days.len()).filter(|&day| schedule.is_in_force(pattern, day)) {
            let view = self.view(pattern, day);
            for gap in self.gaps_for(pattern) {
                let first = gap.start.max(view.hours().start).max(self.start);
                let last = gap.end.min(view.hours().end).min(self.bound);
                if first <= last {
                    self.scan_within(&view, first_step, &(gap.start..last));
                }
            }
        }
    }

    fn scan_within(&mut self, view: &PatternView, first_step: usize, gap: &Range<Moment>) {
        let (mut aboard, stay_positions) = (None, self.stay_positions(view));
        for step in first_step..=view.last_step() {
            if let Some(aboard) = &aboard {
                self.arrive(view, aboard, step, gap.end);
                if stay_positions.contains(&view.position(step)) {
                    self.take_seats(view, aboard, step, gap.end);
                }
            }
            if self.memory.is_marked[view.stop(step)] && view.can_board(step) {
                aboard = self.better_run(view, aboard.as_ref(), step, gap).or(aboard);
            }
        }
    }

    /// "Can we catch an earlier trip?" The same one counts as better if it takes less walking.
    #[inline]
    fn better_run(
        &mut self,
        view: &PatternView,
        current: Option<&Aboard>,
        step: usize,
        gap: &Range<Moment>,
    ) -> Option<Aboard> {
        let ready = self.ready_to_board(view.stop(step), view.id)?;
        let earliest = ready.time.max(gap.start);
        let latest = current.map_or(gap.end, |current| view.departure(current.catch, step));
        if earliest > latest {
            return None;
        }
        let caught = Aboard { catch: view.earliest_run(step, earliest)?, boarded_at: step, ready };
        let merit = |aboard: &Aboard| (view.rank(aboard.catch), aboard.ready.walked);
        current.is_none_or(|current| merit(&caught) < merit(current)).then_some(caught)
    }

    /// "Can the label be improved in this round?"
    #[inline]
    pub fn arrive(&mut self, view: &PatternView, aboard: &Aboard, step: usize, gap_end: Moment) {
        let (stop, time) = (view.stop(step), view.arrival(aboard.catch, step));
        if time > gap_end || time >= self.bound {
            return;
        }
        let earliest = match self.class(self.alighting_rules(), stop, view.id) {
            RuleClass::AnyRide => &mut self.memory.earliest_arrival[stop],
            class => self.memory.earliest_arrival_of_class.entry((stop, class)).or_insert(NEVER),
        };
        if time < *earliest && view.can_alight(step) {
            *earliest = time;
            let label = self.add_label(view, aboard, step);
            self.memory.new_labels.push(label);
        }
    }

    pub fn add_label(&mut self, view: &PatternView, aboard: &Aboard, step: usize) -> LabelId {
        let Aboard { catch, boarded_at, ready } = *aboard;
        let ride = view.ride(catch, boarded_at, step, ready.connection);
        self.memory.labels.push(Label {
            time: view.arrival(catch, step),
            node: Node::of(view.stop(step)),
            walked: ready.walked,
            longest_walk: ready.longest_walk,
            reached_by: Some(RideTaken { ride, after: ready.after }),
        })
    }
}
