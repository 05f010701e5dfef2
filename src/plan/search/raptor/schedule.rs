//! The patterns that one trip's searches ride on: the timetable's, with any live data laid over them.

use super::days::ServiceDay;
use super::live_patterns::{DayPattern, LivePatterns, Outlook};
use crate::plan::model::live::LiveRun;
use crate::plan::model::timetable::{Pattern, PatternId, Run, RunId, StopId, Tables, Times};
use crate::plan::search::{Interrupt, Interrupted};
use crate::plan::tools::Id;
use jiff::civil::Date;
use std::sync::Arc;

pub struct Schedule<'a> {
    tables: &'a Tables,
    pub(super) live: Arc<LivePatterns>,
}

impl<'a> Schedule<'a> {
    pub fn new(
        tables: &'a Tables,
        days: &[ServiceDay],
        outlook: Option<Outlook>,
        interrupt: &Interrupt,
    ) -> Result<Self, Interrupted> {
        let live = outlook.map(|outlook| outlook.patterns(tables, days, interrupt)).transpose()?;
        Ok(Schedule { tables, live: live.unwrap_or_default() })
    }

    pub fn pattern_count(&self) -> usize {
        self.tables.patterns.len() + self.live.patterns.len()
    }

    #[inline]
    pub fn pattern(&self, id: PatternId) -> &Pattern {
        self.own(id).map_or_else(|| &self.tables.patterns[id], |own| &own.pattern)
    }

    /// `None` for one of the timetable's.
    #[inline]
    pub fn own(&self, id: PatternId) -> Option<&DayPattern> {
        self.live.patterns.get(id.position().checked_sub(self.tables.patterns.len())?)
    }

    /// The timetable's pattern that it is, or stands in for. An extra run has none.
    #[inline]
    pub fn origin(&self, id: PatternId) -> Option<PatternId> {
        self.own(id).map_or(Some(id), |own| own.origin)
    }

    pub fn run(&self, id: RunId) -> &Run {
        &self.pattern(id.pattern).runs[id.index as usize]
    }

    /// `None` unless live data has changed or added it.
    pub fn live_run(&self, id: RunId) -> Option<&LiveRun> {
        Some(&self.own(id.pattern)?.live_runs.get(id.index as usize)?.run)
    }

    /// Each run that the timetable lacks. It has a pattern to itself.
    pub fn extra_runs(&self) -> impl Iterator<Item = (RunId, &LiveRun)> {
        let first = self.pattern_count() - self.live.extra_count;
        let runs =
            (first..self.pattern_count()).map(|number| RunId { pattern: PatternId::new(number), index: 0 });
        runs.filter_map(|run| Some((run, self.live_run(run)?)))
    }

    /// What a pattern's runs' `first_times` count in.
    #[inline]
    pub fn all_times(&self, id: PatternId) -> &[Times] {
        self.own(id).filter(|own| own.is_live()).map_or(&self.tables.times, |own| &own.times)
    }

    /// The times that are counted on, at each visit of a run and before its shift.
    pub fn times(&self, id: RunId) -> &[Times] {
        &self.all_times(id.pattern)[self.run(id).first_times as usize..]
            [..self.pattern(id.pattern).visits.len()]
    }

    /// The same, with no delays.
    pub fn timetabled(&self, id: RunId) -> &[Times] {
        self.live_run(id).map_or_else(|| self.times(id), |live| &live.scheduled)
    }

    /// For an extra run, or one with a detour or a prediction that is fresh.
    pub fn expected(&self, id: RunId) -> Option<&[Times]> {
        self.own(id.pattern)?.live_runs.get(id.index as usize)?.expected()
    }

    /// The patterns that call at a stop, and where along them.
    #[inline]
    pub fn patterns_at(&self, stop: StopId) -> impl Iterator<Item = &(PatternId, u32)> {
        self.tables.patterns_at.of(stop).iter().chain(self.live.patterns_at.of(stop))
    }

    /// Whether a pattern is one to search on a day.
    #[inline]
    pub fn is_in_force(&self, id: PatternId, date: Date) -> bool {
        match self.own(id) {
            Some(own) => own.date == date,
            None => self.live.successors.is_empty() || !self.live.successors.contains_key(&(id, date)),
        }
    }

    /// What to ride in place of one of the timetable's runs. `None` if it is cancelled.
    pub fn in_place_of(&self, run: RunId, date: Date) -> Option<RunId> {
        self.live.successors.get(&(run.pattern, date)).map_or(Some(run), |runs| runs[run.index as usize])
    }
}
