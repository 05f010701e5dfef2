//! A pattern as a search in either direction sees it.

use super::direction::Direction;
use super::journey::{Connection, Ride};
use super::query::TransitQuery;
use crate::plan::model::timetable::ids::{PatternId, RunId, ServiceId, StopId};
use crate::plan::model::timetable::patterns::{Halting, Pattern, Run, Seconds, Times, Visit};
use crate::plan::search::clock::{Moment, SECOND};
use crate::plan::tools::index::IdVec;
use jiff::civil::Date;
use std::ops::Range;

/// One pattern on one service day. Its times are on the search's clock.
pub struct PatternView<'a> {
    pub id: PatternId,
    /// An index into the query's days.
    pub day: usize,
    /// The timetable's pattern that it is, or stands in for. An extra run has none.
    pub origin: Option<PatternId>,
    pattern: &'a Pattern,
    times: &'a [Times],
    date: Date,
    /// `None` if all its runs do.
    is_running: Option<&'a IdVec<ServiceId, bool>>,
    day_start: Moment,
    direction: Direction,
}

/// A run that is caught. With a loose headway, the traveller's own time decides its shift.
#[derive(Clone, Copy)]
pub struct Catch {
    run: usize,
    /// What turns its trip's times into the search's.
    shift: Moment,
}

impl<'a> PatternView<'a> {
    pub fn new(query: &'a TransitQuery, direction: Direction, id: PatternId, day: usize) -> Self {
        let (tables, service_day) = (query.tables, &query.days[day]);
        let pattern = query.schedule.pattern(id);
        let (date, day_start) = (service_day.date, service_day.starts[tables.routes[pattern.route].zone]);
        let (origin, times, is_running) = match query.schedule.own(id) {
            Some(own) => (own.origin, &own.times[..], None),
            None => (Some(id), &tables.times[..], Some(&service_day.is_running)),
        };
        PatternView { id, day, origin, pattern, times, date, is_running, day_start, direction }
    }

    pub fn last_step(&self) -> usize {
        self.pattern.visits.len() - 1
    }

    #[inline]
    pub fn stop(&self, step: usize) -> StopId {
        self.visit(step).stop
    }

    #[inline]
    pub fn can_board(&self, step: usize) -> bool {
        self.halting(step).0 != Halting::Never
    }

    #[inline]
    pub fn can_alight(&self, step: usize) -> bool {
        self.halting(step).1 != Halting::Never
    }

    /// From its first departure to its last arrival.
    pub fn hours(&self) -> Range<Moment> {
        self.on_the_clock(self.pattern.hours.start, self.pattern.hours.end)
    }

    #[inline]
    pub fn departure(&self, catch: Catch, step: usize) -> Moment {
        catch.shift + self.unshifted(&self.pattern.runs[catch.run], step).start
    }

    #[inline]
    pub fn arrival(&self, catch: Catch, step: usize) -> Moment {
        catch.shift + self.unshifted(&self.pattern.runs[catch.run], step).end
    }

    /// The lower, the sooner it is at every stop.
    pub fn rank(&self, catch: Catch) -> (Moment, usize) {
        let (place, _) = self.direction.order(catch.run, self.pattern.runs.len() - catch.run);
        (self.arrival(catch, self.last_step()), place)
    }

    /// The paper's et(r, p): the earliest run that can be caught at a step by someone who is `ready` then.
    #[inline]
    pub fn earliest_run(&self, step: usize, ready: Moment) -> Option<Catch> {
        let runs = &self.pattern.runs;
        let is_running = |&run: &usize| self.is_running(&runs[run]);
        if self.pattern.is_loose {
            let catches = (0..runs.len()).filter(is_running).filter_map(|run| self.catch(run, step, ready));
            return catches.min_by_key(|&catch| self.rank(catch));
        }
        let is_missed = |run: &Run| self.shifts(run).start + self.unshifted(run, step).start < ready;
        let run = match self.direction {
            Direction::Forward => (runs.partition_point(is_missed)..runs.len()).find(is_running),
            Direction::Backward => (0..runs.partition_point(|run| !is_missed(run))).rfind(is_running),
        };
        self.catch(run?, step, ready)
    }

    /// A run with fixed times, if it runs on this day.
    pub fn fixed_run(&self, index: usize) -> Option<Catch> {
        let run = &self.pattern.runs[index];
        self.is_running(run).then(|| Catch { run: index, shift: self.shifts(run).start })
    }

    /// A run with fixed times, and then each of the day's later ones.
    pub fn runs_from(&self, first: Catch) -> impl Iterator<Item = Catch> {
        let index = move |later: usize| match self.direction {
            Direction::Forward => Some(first.run + later).filter(|&index| index < self.pattern.runs.len()),
            Direction::Backward => first.run.checked_sub(later),
        };
        (0..).map_while(index).filter_map(|index| self.fixed_run(index))
    }

    pub fn run_id(&self, catch: Catch) -> RunId {
        RunId { pattern: self.id, index: catch.run as u32 }
    }

    /// From a step to a position along the pattern, or back.
    #[inline]
    pub fn position(&self, step: usize) -> usize {
        self.direction.step(self.pattern, step)
    }

    /// The ride between two steps, as the traveller meets it.
    pub fn ride(&self, catch: Catch, boarded: usize, alighted: usize, connection: Connection) -> Ride {
        let (on, off) = self.direction.order(boarded, alighted);
        Ride {
            run: self.run_id(catch),
            service_day: self.date,
            on: self.position(on),
            off: self.position(off),
            aboard: self.direction.span(self.departure(catch, boarded)..self.arrival(catch, alighted)),
            connection,
        }
    }

    #[inline]
    fn is_running(&self, run: &Run) -> bool {
        self.is_running.is_none_or(|services| services[run.service])
    }

    #[inline]
    fn catch(&self, run: usize, step: usize, ready: Moment) -> Option<Catch> {
        let shifts = self.shifts(&self.pattern.runs[run]);
        let needed = ready - self.unshifted(&self.pattern.runs[run], step).start;
        (needed <= shifts.end).then_some(Catch { run, shift: needed.max(shifts.start) })
    }

    #[inline]
    fn visit(&self, step: usize) -> &'a Visit {
        &self.pattern.visits[self.position(step)]
    }

    /// For boarding, and for alighting.
    #[inline]
    fn halting(&self, step: usize) -> (Halting, Halting) {
        self.direction.order(self.visit(step).pickup, self.visit(step).drop_off)
    }

    /// A run's departure from a step as `start`, and its arrival there as `end`.
    #[inline]
    fn unshifted(&self, run: &Run, step: usize) -> Range<Moment> {
        let times = self.times[run.first_times as usize + self.position(step)];
        self.direction
            .span(SECOND * Moment::from(times.depart)..SECOND * Moment::from(times.arrive + run.headway))
    }

    /// The least and the greatest that a run may have.
    #[inline]
    fn shifts(&self, run: &Run) -> Range<Moment> {
        self.on_the_clock(run.shift, run.last_shift)
    }

    #[inline]
    fn on_the_clock(&self, first: Seconds, last: Seconds) -> Range<Moment> {
        let moment = |seconds| self.day_start + SECOND * Moment::from(seconds);
        self.direction.span(moment(first)..moment(last))
    }
}
