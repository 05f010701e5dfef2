//! Traversing one pattern: ride the earliest run that can be caught, and label the stops on the way.

use super::footpaths::Node;
use super::labels::{Aboard, Label, Queued, Ready, RideTaken};
use super::query::TransitQuery;
use super::rounds::Raptor;
use super::view::{Catch, Hours, PatternView};
use crate::plan::model::timetable::PatternId;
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
        for day in (0..days.len()).filter(|&day| schedule.is_in_force(pattern, days[day].date)) {
            let view = self.view(pattern, day);
            let Some(Hours { span: hours, last_run }) = view.hours_within(queued.ready_from..self.bound)
            else {
                continue;
            };
            for index in 0..self.gaps_for(pattern).len() {
                let gap = &self.gaps_for(pattern)[index];
                let gap = gap.start.max(hours.start)..gap.end.min(hours.end);
                if gap.start > gap.end {
                    continue;
                }
                match self.query.doubts(pattern) {
                    true => self.ride_every_run(&view, queued, gap),
                    false => self.scan_within(&view, queued, gap, last_run),
                }
            }
        }
    }

    /// Where some rides are barred for their speed, the earliest run need not be the best, nor its first stop.
    fn ride_every_run(&mut self, view: &PatternView, queued: Queued, gap: Range<Moment>) {
        for step in (queued.first_step..=queued.last_step).filter(|&step| view.can_board(step)) {
            let Some(ready) = self.ready_to_board(view.stop(step), view.id) else { continue };
            let ready = Ready { time: ready.time.max(gap.start), ..ready };
            let can_be_caught =
                |&catch: &Catch| (ready.time..=gap.end).contains(&view.departure(catch, step));
            let catches = match view.is_loose() {
                true => Vec::from_iter(view.earliest_loose_run(step, ready.time)),
                false => view.runs_from(0).filter(can_be_caught).collect(),
            };
            for catch in catches {
                self.ride_to_the_end(
                    view,
                    Aboard { catch, boarded_at: step, first_boarded_at: step, ready },
                    gap.end,
                );
            }
        }
    }

    #[inline]
    pub fn is_too_fast(&self, view: &PatternView, aboard: &Aboard, step: usize) -> bool {
        self.query.is_too_fast(view.run_id(aboard.catch), view.positions(aboard.boarded_at, step))
    }

    fn scan_within(&mut self, view: &PatternView, queued: Queued, gap: Range<Moment>, last_run: Catch) {
        let (mut aboard, stay_positions) = (None, self.stay_positions(view));
        let mut next_best = Some(last_run);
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

            let Some(ready) = self.ready_to_board(view.stop(step), view.id) else { continue };
            let ready = Ready { time: ready.time.max(gap.start), ..ready };
            if ready.time > gap.end || !view.can_board(step) {
                continue;
            }
            let better = if view.is_loose() {
                better_loose_run(view, step, &ready, aboard.as_ref())
            } else {
                better_run(view, step, &ready, aboard.as_ref(), &mut next_best)
            };
            if let Some(catch) = better {
                let first_boarded_at = aboard.map_or(step, |aboard| aboard.first_boarded_at);
                aboard = Some(Aboard { catch, boarded_at: step, first_boarded_at, ready });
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
        if time < self.bound_at(Node::of(stop)) {
            self.note_ride(view.id, aboard.first_boarded_at);
            // Where the class matters, this one is never written.
            if time < self.memory.earliest_arrival.any_ride[stop].time && view.can_alight(step) {
                self.alight(view, aboard, step, time);
            }
        }
        true
    }

    /// For a ride that has led into the corridor, or to where its vehicle may go on.
    #[inline]
    pub fn note_ride(&mut self, pattern: PatternId, boarded_at: usize) {
        if self.notes_rides {
            let first = self.memory.ridden_from.write(pattern).get_or_insert(boarded_at as u32);
            *first = (boarded_at as u32).min(*first);
        }
    }

    fn alight(&mut self, view: &PatternView, aboard: &Aboard, step: usize, time: Moment) {
        if self.is_too_fast(view, aboard, step) {
            return;
        }
        let stop = view.stop(step);
        let class = self.class(self.alighting_rules(), stop, view.id);
        let earliest = self.memory.earliest_arrival.write(stop, class);
        if time >= earliest.time {
            return;
        }
        let label = Label::alighting(view, aboard, step);
        // Nothing goes on from one of this round's labels yet, so it can give way.
        if earliest.label >= self.first_new_label {
            self.memory.labels[earliest.label] = label;
        } else {
            earliest.label = self.memory.labels.push(label);
            self.memory.new_labels.push(earliest.label);
        }
        earliest.time = time;
    }
}

/// "Can we catch an earlier trip?" The same one counts as better if it takes less walking.
///
/// `next_best` is the day's run before the current one, or with none its last. Whoever misses that needs no search.
#[inline]
fn better_run(
    view: &PatternView,
    step: usize,
    ready: &Ready,
    current: Option<&Aboard>,
    next_best: &mut Option<Catch>,
) -> Option<Catch> {
    let can_catch = |run: &Catch| ready.time <= view.departure(*run, step);
    let Some(catchable) = next_best.filter(can_catch) else {
        let walked_more = current.filter(|current| ready.walked < current.ready.walked);
        return walked_more.map(|current| current.catch).filter(can_catch);
    };
    let (earliest, before_it) = view.earliest_run(step, ready.time, catchable);
    *next_best = before_it;
    Some(earliest)
}

fn better_loose_run(
    view: &PatternView,
    step: usize,
    ready: &Ready,
    current: Option<&Aboard>,
) -> Option<Catch> {
    if current.is_some_and(|current| ready.time > view.departure(current.catch, step)) {
        return None;
    }
    let catch = view.earliest_loose_run(step, ready.time)?;
    let is_better = |current: &Aboard| {
        (view.rank(catch), ready.walked) < (view.rank(current.catch), current.ready.walked)
    };
    current.is_none_or(is_better).then_some(catch)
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
