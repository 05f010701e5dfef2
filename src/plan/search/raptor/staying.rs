//! Staying aboard while the vehicle goes on as another run. It is still the same ride.
//!
//! The earliest run of a pattern is the best way to its stops, but a later one may go on to somewhere
//! else. So every run that can be caught is followed, once in a search. In return, no run needs a
//! pattern of its own.

use super::direction::Direction;
use super::labels::{Aboard, Label, Ready, Rider};
use super::query::{Connection, TransitQuery};
use super::rounds::Raptor;
use super::view::PatternView;
use crate::plan::model::timetable::{RunId, StayIndex};
use crate::plan::search::Interrupted;
use crate::plan::search::clock::Moment;

/// One of the timetable's runs, that a vehicle goes on as.
pub struct Continuation {
    pub run: RunId,
    /// An index into the query's days.
    pub day: usize,
    pub position: usize,
}

impl<'a> Raptor<'a> {
    /// Where along a pattern any of its runs may go on as another.
    pub fn stay_positions(&self, view: &PatternView) -> &'a [usize] {
        view.origin.map_or(&[], |pattern| stays(self.query, self.direction).positions.of(pattern))
    }

    /// Whoever can catch a run can catch the later ones too, and reach this step aboard each.
    pub fn take_seats(&mut self, view: &PatternView, earliest: &Aboard, step: usize, gap_end: Moment) {
        for catch in view.runs_from(earliest.catch.ordinal) {
            if !self.take_seat(view, Aboard { catch, ..*earliest }, step, gap_end) {
                break;
            }
        }
    }

    /// False if the run is too late to be of use.
    pub fn take_seat(&mut self, view: &PatternView, aboard: Aboard, step: usize, gap_end: Moment) -> bool {
        let time = view.arrival(aboard.catch, step);
        if time > gap_end || time >= self.bound {
            return false;
        }
        self.note_ride(view.id, aboard.first_boarded_at);
        if !self.is_too_fast(view, &aboard, step)
            && self.memory.has_been_followed.insert((view.run_id(aboard.catch), step, view.day))
        {
            self.memory.riders.push(Rider { pattern: view.id, day: view.day, aboard, step });
        }
        true
    }

    /// Follows each seat that has been taken, and those that it leads to.
    pub fn stay_aboard(&mut self) -> Result<(), Interrupted> {
        // In order, so that the runs of a pattern come earliest first, and few improve a label.
        let mut next = 0;
        while let Some(&rider) = self.memory.riders.get(next) {
            self.query.interrupt.check()?;
            let view = self.view(rider.pattern, rider.day);
            for continuation in
                continuations(self.query, self.direction, &view, view.run_id(rider.aboard.catch), rider.step)
            {
                self.ride_on(&view, &rider, continuation);
            }
            next += 1;
        }
        self.memory.riders.clear();
        Ok(())
    }

    fn ride_on(
        &mut self,
        before: &PatternView,
        rider: &Rider,
        Continuation { run, day, position }: Continuation,
    ) {
        let Some(run) = self.query.schedule.in_place_of(run, self.query.days[day].date) else { return };
        if !self.memory.corridor.has(run.pattern) || self.avoids(run.pattern) {
            return;
        }
        let view = self.view(run.pattern, day);
        let Some(catch) = view.fixed_run(run.index as usize) else { return };
        let boarded_at = view.position(position);
        let (time, departure) =
            (before.arrival(rider.aboard.catch, rider.step), view.departure(catch, boarded_at));
        // One is aboard during the pause too.
        let can_talk = self.query.allows_calls(before.id) && self.query.allows_calls(view.id);
        let is_clear = can_talk || self.gaps.iter().any(|gap| gap.start <= time && departure <= gap.end);
        if departure < time || departure >= self.bound || !is_clear {
            return;
        }
        let Some(gap) = self.gaps_for(view.id).iter().rfind(|gap| gap.start <= departure).cloned() else {
            return;
        };
        let after = self.memory.labels.push(Label::alighting(before, &rider.aboard, rider.step));
        let ready = Ready { time, after, connection: Connection::StayAboard, ..rider.aboard.ready };
        self.ride_to_the_end(
            &view,
            Aboard { catch, boarded_at, first_boarded_at: boarded_at, ready },
            gap.end,
        );
    }

    pub fn ride_to_the_end(&mut self, view: &PatternView, aboard: Aboard, gap_end: Moment) {
        let (key, rank) = ((view.id, view.day, aboard.boarded_at, gap_end), view.rank(aboard.catch));
        // Behind an earlier run it reaches no stop sooner, and is only of use for what it goes on as.
        if self.query.doubts(view.id)
            || self.memory.earliest_stay.get(&key).is_none_or(|&earliest| rank < earliest)
        {
            self.memory.earliest_stay.insert(key, rank);
            for step in aboard.boarded_at + 1..=view.last_step() {
                if !self.arrive(view, &aboard, step, gap_end) {
                    break;
                }
            }
        }
        for &position in self.stay_positions(view) {
            if view.position(position) > aboard.boarded_at {
                self.take_seat(view, aboard, view.position(position), gap_end);
            }
        }
    }
}

fn stays<'a>(query: &'a TransitQuery, direction: Direction) -> &'a StayIndex {
    direction.order(&query.tables.stays.onward, &query.tables.stays.backward).0
}

/// What a run goes on as at a step.
pub fn continuations(
    query: &TransitQuery,
    direction: Direction,
    view: &PatternView,
    run: RunId,
    step: usize,
) -> Vec<Continuation> {
    let (tables, mut found) = (query.tables, Vec::new());
    let run = query.schedule.run(run);
    for stay in stays(query, direction).listed.of(run.trip) {
        let (later, earlier) = (view.day.checked_add(stay.days_apart), view.day.checked_sub(stay.days_apart));
        let Some(day) = direction.order(later, earlier).0.filter(|&day| day < query.days.len()) else {
            continue;
        };
        let is_running = |run: &&RunId| query.days[day].is_running[tables.run(**run).service];
        if stay.here.position == view.position(step)
            && let Some(&run) = tables.runs_of.of(stay.there.trip).iter().find(is_running)
        {
            found.push(Continuation { run, day, position: stay.there.position });
        }
    }
    if step == view.last_step() {
        let is_running = &query.days[view.day].is_running;
        let in_block = match direction {
            Direction::Forward => tables.stays.blocks.after(run, is_running),
            Direction::Backward => tables.stays.blocks.before(run, is_running),
        };
        if let Some(run) = in_block {
            let position = direction.step(&tables.patterns[run.pattern], 0);
            found.push(Continuation { run, day: view.day, position });
        }
    }
    found
}
