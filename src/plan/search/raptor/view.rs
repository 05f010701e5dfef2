//! A pattern as a search in either direction sees it.

use super::direction::Direction;
use super::query::{Avoided, Connection, Ride, TransitQuery};
use crate::plan::model::timetable::{
    Halting, Pattern, PatternId, Run, RunId, Seconds, ServiceId, StopId, Tables, Times, Visit,
};
use crate::plan::search::clock::{Moment, SECOND};
use crate::plan::tools::{Ends, IdVec};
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
    tables: &'a Tables,
    avoided: Avoided<'a>,
    /// Whether the runs of trips with steps are left out. A live run has its own word on that.
    bars_trips: bool,
    direction: Direction,
}

/// A run that is caught. With a loose headway, the traveller's own time decides its shift.
#[derive(Clone, Copy)]
pub struct Catch {
    /// Its number among the pattern's runs, in the order in which the search meets them.
    pub ordinal: usize,
    run: Run,
    /// What turns its trip's times into the search's.
    shift: Moment,
}

/// When a pattern can be ridden on one day.
pub struct Hours {
    pub span: Range<Moment>,
    pub last_run: Catch,
}

impl<'a> PatternView<'a> {
    #[inline(always)]
    pub fn new(
        query: &'a TransitQuery,
        direction: Direction,
        avoided: Avoided<'a>,
        id: PatternId,
        day: usize,
    ) -> Self {
        let (tables, service_day) = (query.tables, &query.days[day]);
        let pattern = query.schedule.pattern(id);
        let (date, day_start) = (service_day.date, service_day.starts[tables.routes[pattern.route].zone]);
        let (own, origin, times) =
            (query.schedule.own(id), query.schedule.origin(id), query.schedule.all_times(id));
        let is_running = own.is_none().then_some(&*service_day.is_running);
        let bars_trips = avoided.steps && own.is_none_or(|own| !own.is_live());
        PatternView {
            id,
            day,
            origin,
            pattern,
            times,
            date,
            is_running,
            day_start,
            tables,
            avoided,
            bars_trips,
            direction,
        }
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
        self.halting(step).0 != Halting::Never && !self.avoided.bars_stop(self.tables, self.stop(step))
    }

    #[inline]
    pub fn can_alight(&self, step: usize) -> bool {
        self.halting(step).1 != Halting::Never && !self.avoided.bars_stop(self.tables, self.stop(step))
    }

    /// Whether it has a headway and no fixed times.
    #[inline]
    pub fn is_loose(&self) -> bool {
        self.pattern.is_loose
    }

    /// The part of `span` from the day's first departure to its last arrival, if there is any.
    #[inline]
    pub fn hours_within(&self, span: Range<Moment>) -> Option<Hours> {
        let within = |hours: Range<Moment>| {
            Some(span.start.max(hours.start)..span.end.min(hours.end)).filter(|part| part.start <= part.end)
        };
        let on_any_day = within(self.on_the_clock(self.pattern.hours.start, self.pattern.hours.end))?;
        let last_run = self.run_before(self.pattern.runs.len())?;
        if self.is_loose() {
            return Some(Hours { span: on_any_day, last_run });
        }
        let span = within(self.departure(self.run_from(0)?, 0)..self.arrival(last_run, self.last_step()))?;
        Some(Hours { span, last_run })
    }

    #[inline]
    pub fn departure(&self, catch: Catch, step: usize) -> Moment {
        catch.shift + self.unshifted(catch.run, step).start
    }

    #[inline]
    pub fn arrival(&self, catch: Catch, step: usize) -> Moment {
        catch.shift + self.unshifted(catch.run, step).end
    }

    /// The lower, the sooner it is at every stop.
    pub fn rank(&self, catch: Catch) -> (Moment, usize) {
        (self.arrival(catch, self.last_step()), catch.ordinal)
    }

    /// The paper's et(r, p): the earliest run that can be caught at a step by someone who is `ready` then, given one
    /// that can be. It comes with the day's run before it.
    #[inline]
    pub fn earliest_run(&self, step: usize, ready: Moment, catchable: Catch) -> (Catch, Option<Catch>) {
        let before = self.run_before(catchable.ordinal);
        // Mostly that is missed, which spares the search.
        if before.is_none_or(|before| self.departure(before, step) < ready) {
            return (catchable, before);
        }
        let is_missed = |run: &Run| self.shifts(*run).start + self.unshifted(*run, step).start < ready;
        let (runs, count) = (&self.pattern.runs, catchable.ordinal);
        // Runs are spread about evenly over the hours, and each that is looked at must be fetched from memory.
        let first = self.on_the_clock(self.pattern.hours.start, self.pattern.hours.end).start;
        let share = (ready - first) as f32 / (self.departure(catchable, step) - first).max(1) as f32;
        let missed = partition_near(count, (share * count as f32) as usize, |ordinal| {
            is_missed(&runs[self.index(ordinal)])
        });
        (self.run_from(missed).unwrap_or(catchable), self.run_before(missed))
    }

    /// The same for a loose headway.
    pub fn earliest_loose_run(&self, step: usize, ready: Moment) -> Option<Catch> {
        let shifted = |catch: Catch| {
            let needed = ready - self.unshifted(catch.run, step).start;
            (needed <= self.shifts(catch.run).end)
                .then_some(Catch { shift: needed.max(catch.shift), ..catch })
        };
        self.runs_from(0).filter_map(shifted).min_by_key(|&catch| self.rank(catch))
    }

    /// A run with fixed times, if it runs on this day.
    pub fn fixed_run(&self, index: usize) -> Option<Catch> {
        Some(self.catch(self.index(index))).filter(|catch| self.is_running(&catch.run))
    }

    /// The run with this index, shifted so that it leaves a step at that time.
    pub fn catch_leaving(&self, index: usize, step: usize, departure: Moment) -> Catch {
        let catch = self.catch(self.index(index));
        Catch { shift: departure - self.unshifted(catch.run, step).start, ..catch }
    }

    /// The day's first run from an ordinal on.
    #[inline]
    fn run_from(&self, ordinal: usize) -> Option<Catch> {
        self.first_that_runs(ordinal..self.pattern.runs.len())
    }

    /// The day's runs from an ordinal on.
    pub fn runs_from(&self, ordinal: usize) -> impl Iterator<Item = Catch> {
        std::iter::successors(self.run_from(ordinal), |catch| self.run_from(catch.ordinal + 1))
    }

    pub fn run_id(&self, catch: Catch) -> RunId {
        RunId { pattern: self.id, index: self.index(catch.ordinal) as u32 }
    }

    /// From a step to a position along the pattern, or back.
    #[inline]
    pub fn position(&self, step: usize) -> usize {
        self.direction.step(self.pattern, step)
    }

    /// Where a ride between two steps starts and ends, along the pattern.
    #[inline]
    pub fn positions(&self, boarded: usize, alighted: usize) -> Ends<usize> {
        let (on, off) = self.direction.order(boarded, alighted);
        Ends { start: self.position(on), goal: self.position(off) }
    }

    /// The ride between two steps, as the traveller meets it.
    pub fn ride(&self, catch: Catch, boarded: usize, alighted: usize, connection: Connection) -> Ride {
        let Ends { start: on, goal: off } = self.positions(boarded, alighted);
        Ride {
            run: self.run_id(catch),
            service_day: self.date,
            on,
            off,
            aboard: self.direction.span(self.departure(catch, boarded)..self.arrival(catch, alighted)),
            connection,
        }
    }

    /// The day's last before an ordinal.
    #[inline]
    fn run_before(&self, ordinal: usize) -> Option<Catch> {
        self.first_that_runs((0..ordinal).rev())
    }

    #[inline]
    fn first_that_runs(&self, mut ordinals: impl Iterator<Item = usize>) -> Option<Catch> {
        let ordinal = ordinals.find(|&ordinal| self.is_running(&self.pattern.runs[self.index(ordinal)]))?;
        Some(self.catch(ordinal))
    }

    /// For this traveller.
    #[inline]
    fn is_running(&self, run: &Run) -> bool {
        self.is_running.is_none_or(|services| services[run.service])
            && !(self.bars_trips && self.tables.trips[run.trip].is_step_free == Some(false))
    }

    /// The run at an ordinal, with its least shift.
    #[inline]
    fn catch(&self, ordinal: usize) -> Catch {
        let run = &self.pattern.runs[self.index(ordinal)];
        Catch { ordinal, run: *run, shift: self.shifts(*run).start }
    }

    /// From a run's ordinal to its index in the pattern, or back.
    #[inline]
    fn index(&self, ordinal: usize) -> usize {
        self.direction.order(ordinal, self.pattern.runs.len() - 1 - ordinal).0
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
    fn unshifted(&self, run: Run, step: usize) -> Range<Moment> {
        let times = self.times[run.first_times as usize + self.position(step)];
        self.direction
            .span(SECOND * Moment::from(times.depart)..SECOND * Moment::from(times.arrive + run.headway))
    }

    /// The least and the greatest that a run may have.
    #[inline]
    fn shifts(&self, run: Run) -> Range<Moment> {
        self.on_the_clock(run.shift, run.last_shift)
    }

    #[inline]
    fn on_the_clock(&self, first: Seconds, last: Seconds) -> Range<Moment> {
        let moment = |seconds| self.day_start + SECOND * Moment::from(seconds);
        self.direction.span(moment(first)..moment(last))
    }
}

/// The first number below `count` that is not `is_before`, or else `count`. It is sought outwards from a guess.
#[inline]
fn partition_near(count: usize, guess: usize, is_before: impl Fn(usize) -> bool) -> usize {
    let (mut low, mut high, mut probe, mut stride) = (0, count, guess.min(count.saturating_sub(1)), 1);
    while low < high {
        if is_before(probe) {
            (low, probe) = (probe + 1, probe + stride);
        } else {
            (high, probe) = (probe, probe.wrapping_sub(stride));
        }
        stride = count.min(2 * stride);
        if !(low..high).contains(&probe) {
            probe = low.midpoint(high);
        }
    }
    low
}

#[cfg(test)]
#[test]
fn any_guess_leads_to_the_same_partition() {
    for count in 0..20 {
        for (first, guess) in (0..=count).flat_map(|first| (0..25).map(move |guess| (first, guess))) {
            assert_eq!(
                partition_near(count, guess, |number| (0..count).contains(&number) && number < first),
                first
            );
        }
    }
}
