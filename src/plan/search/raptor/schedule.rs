//! The patterns that one trip's searches ride on: the timetable's, with any live data laid over them.
//!
//! Live runs may overtake each other, and a closure may bar one run of a pattern and not the next. So
//! where live data touches a pattern on some day, that day's runs are dealt into patterns of their own:
//! one for each live run, and one for each set of runs that are barred alike. The search needs no more.

use crate::plan::model::live::{Barred, Closure, Layer, LiveRun, RunIdentity, RunKey, close};
use crate::plan::model::timetable::{
    DatedRun, Pattern, PatternId, Run, RunId, ServiceId, StopId, Tables, Times, TripId, UnixTime, ZoneId,
    date_at, day_start,
};
use crate::plan::search::clock::{Moment, SECOND};
use crate::plan::search::{Interrupt, Interrupted};
use crate::plan::tools::{Id, IdVec, Lists};
use hashbrown::HashMap;
use jiff::civil::Date;
use jiff::tz::TimeZone;
use std::borrow::Cow;
use std::collections::BTreeSet;
use std::ops::Range;
use std::sync::Arc;

/// Live data, and how one trip takes it.
#[derive(Clone, Copy)]
pub struct Outlook<'a> {
    pub layer: &'a Layer,
    pub now: UnixTime,
    pub trusts_delays: bool,
    /// What the days' starts count from.
    pub deadline: UnixTime,
}

pub struct Schedule<'a> {
    tables: &'a Tables,
    /// Their ids follow the timetable's.
    own: Vec<DayPattern<'a>>,
    own_at: Lists<StopId, (PatternId, u32)>,
    /// For each pattern and day that is dealt anew, where each of its runs has gone.
    successors: HashMap<(PatternId, usize), Vec<Option<RunId>>>,
}

/// A pattern whose runs all run, on one day only.
pub struct DayPattern<'a> {
    pub pattern: Pattern,
    /// An index into the query's days.
    pub day: usize,
    /// What its runs' `first_times` count in.
    pub times: Cow<'a, [Times]>,
    /// The timetable's pattern that it stands in for, stop by stop. An extra run has none.
    pub origin: Option<PatternId>,
    pub live: Option<&'a LiveRun>,
    /// For an extra run, or one with a detour or a prediction that is fresh.
    pub expected: Option<&'a [Times]>,
}

impl<'a> Schedule<'a> {
    pub fn new(
        tables: &'a Tables,
        days: &[ServiceDay],
        outlook: Option<Outlook<'a>>,
        interrupt: &Interrupt,
    ) -> Result<Self, Interrupted> {
        let (own, own_at, successors) = Default::default();
        let mut schedule = Schedule { tables, own, own_at, successors };
        let Some(outlook) = outlook else { return Ok(schedule) };
        for (pattern, day) in outlook.touched(tables, days) {
            interrupt.check()?;
            schedule.deal(outlook, pattern, day, &days[day]);
        }
        for run in outlook.layer.extra.iter().filter(|run| outlook.is_fresh(run)) {
            if let Some(day) = days.iter().position(|day| day.date == run.identity.date) {
                schedule.add_live_run(outlook, run, day, None);
            }
        }
        schedule.index();
        Ok(schedule)
    }

    pub fn pattern_count(&self) -> usize {
        self.tables.patterns.len() + self.own.len()
    }

    #[inline]
    pub fn pattern(&self, id: PatternId) -> &Pattern {
        self.own(id).map_or_else(|| &self.tables.patterns[id], |own| &own.pattern)
    }

    /// `None` for one of the timetable's.
    #[inline]
    pub fn own(&self, id: PatternId) -> Option<&DayPattern<'a>> {
        self.own.get(id.position().checked_sub(self.tables.patterns.len())?)
    }

    /// The patterns that each have one live run.
    pub fn live_runs(&self) -> impl Iterator<Item = &DayPattern<'a>> {
        self.own.iter().filter(|own| own.live.is_some())
    }

    pub fn run(&self, id: RunId) -> &Run {
        &self.pattern(id.pattern).runs[id.index as usize]
    }

    /// The times that are counted on, at each visit of a run and before its shift.
    pub fn times(&self, id: RunId) -> &[Times] {
        let all = self.own(id.pattern).map_or(&self.tables.times[..], |own| &own.times);
        &all[self.run(id).first_times as usize..][..self.pattern(id.pattern).visits.len()]
    }

    /// The same, with no delays.
    pub fn timetabled(&self, id: RunId) -> &[Times] {
        self.own(id.pattern).and_then(|own| own.live).map_or_else(|| self.times(id), |live| &live.scheduled)
    }

    /// The patterns that call at a stop, and where along them.
    #[inline]
    pub fn patterns_at(&self, stop: StopId) -> impl Iterator<Item = &(PatternId, u32)> {
        self.tables.patterns_at.of(stop).iter().chain(self.own_at.of(stop))
    }

    /// Whether a pattern is one to search on a day.
    #[inline]
    pub fn is_in_force(&self, id: PatternId, day: usize) -> bool {
        match self.own(id) {
            Some(own) => own.day == day,
            None => self.successors.is_empty() || !self.successors.contains_key(&(id, day)),
        }
    }

    /// What to ride in place of one of the timetable's runs. `None` if it is cancelled.
    pub fn in_place_of(&self, run: RunId, day: usize) -> Option<RunId> {
        self.successors.get(&(run.pattern, day)).map_or(Some(run), |runs| runs[run.index as usize])
    }

    fn deal(&mut self, outlook: Outlook<'a>, id: PatternId, day: usize, service_day: &ServiceDay) {
        let (tables, layer) = (self.tables, outlook.layer);
        let (pattern, closures) = (&tables.patterns[id], outlook.closures(tables, id, service_day));
        let alongside = if closures.is_empty() { Vec::new() } else { tables.patterns_alongside(pattern) };
        let day_start = outlook.day_start(tables, pattern, service_day);
        let mut successors = vec![None; pattern.runs.len()];
        // The runs with no update, by what is barred to them.
        let mut groups: Vec<(Vec<Barred>, Vec<usize>)> = Vec::new();
        for (index, run) in
            pattern.runs.iter().enumerate().filter(|(_, run)| service_day.is_running[run.service])
        {
            if let Some(update) = layer.updated.get(&RunKey::of(run, service_day.date)) {
                successors[index] =
                    update.as_ref().map(|live| self.add_live_run(outlook, live, day, Some((id, run))));
                continue;
            }
            let identity = RunIdentity::of(tables, pattern, run, service_day.date);
            let way = (&pattern.visits[..], tables.all_times(pattern, run));
            let dated = DatedRun {
                run: RunId { pattern: id, index: index as u32 },
                date: service_day.date,
                day_start,
            };
            let (twins, origin) = (tables.twins_among(&alongside, dated), day_start + i64::from(run.shift));
            let barred = layer.barred_visits(tables, &closures, (&identity, &twins), way, origin);
            match groups.iter_mut().rfind(|(known, _)| *known == barred) {
                Some((_, members)) => members.push(index),
                None => groups.push((barred, vec![index])),
            }
        }
        for (barred, members) in groups {
            let mut visits = pattern.visits.clone();
            close(&mut visits, &barred);
            let runs = members.iter().map(|&member| pattern.runs[member]).collect();
            let pattern = Pattern { visits, runs, hours: pattern.hours.clone(), ..*pattern };
            let times = Cow::Borrowed(&tables.times[..]);
            let pattern =
                self.add(DayPattern { pattern, day, times, origin: Some(id), live: None, expected: None });
            for (member, index) in members.into_iter().zip(0..) {
                successors[member] = Some(RunId { pattern, index });
            }
        }
        self.successors.insert((id, day), successors);
    }

    fn add_live_run(
        &mut self,
        outlook: Outlook,
        live: &'a LiveRun,
        day: usize,
        origin: Option<(PatternId, &Run)>,
    ) -> RunId {
        let is_fresh = outlook.is_fresh(live);
        let expected = live.likely_times(is_fresh).or(origin.is_none().then_some(&live.scheduled[..]));
        let times = match expected {
            Some(expected) if outlook.trusts_delays => Cow::Borrowed(expected),
            _ => live.cautious_times(is_fresh),
        };
        // Only staying aboard asks for a run's trip and service, and nobody stays aboard an extra run.
        let (trip, service) =
            origin.map_or((TripId::default(), ServiceId::default()), |(_, run)| (run.trip, run.service));
        let pattern = Pattern {
            route: live.identity.route,
            named_trip: live.named_trip,
            visits: live.visits[..].into(),
            runs: [Run { trip, service, first_times: 0, shift: 0, last_shift: 0, headway: 0 }].into(),
            is_loose: false,
            hours: times[0].depart..times[times.len() - 1].arrive,
        };
        let origin = origin.map(|(id, _)| id);
        RunId {
            pattern: self.add(DayPattern { pattern, day, times, origin, live: Some(live), expected }),
            index: 0,
        }
    }

    fn add(&mut self, pattern: DayPattern<'a>) -> PatternId {
        self.own.push(pattern);
        PatternId::new(self.pattern_count() - 1)
    }

    fn index(&mut self) {
        let ids = (self.tables.patterns.len()..).map(PatternId::new);
        let visits = self.own.iter().zip(ids).flat_map(|(own, id)| {
            own.pattern.visits.iter().zip(0..).map(move |(visit, position)| (visit.stop, (id, position)))
        });
        self.own_at = Lists::new(self.tables.stops.len(), visits);
    }
}

impl Outlook<'_> {
    fn is_fresh(&self, run: &LiveRun) -> bool {
        self.layer.files[run.file].is_fresh(self.now)
    }

    fn day_start(&self, tables: &Tables, pattern: &Pattern, day: &ServiceDay) -> UnixTime {
        self.deadline + day.starts[tables.routes[pattern.route].zone] / SECOND
    }

    /// Those that are active during a pattern's hours on a day.
    fn closures(&self, tables: &Tables, id: PatternId, day: &ServiceDay) -> Vec<Closure> {
        let pattern = &tables.patterns[id];
        let [first, last] = [pattern.hours.start, pattern.hours.end]
            .map(|time| self.day_start(tables, pattern, day) + i64::from(time));
        let closures = self.layer.closures.get(&id).into_iter().flatten().copied();
        closures.filter(|closure| self.layer.alerts[closure.alert].is_active(first, last)).collect()
    }

    /// Each pattern with an update or a closure, and the index of its day.
    fn touched(&self, tables: &Tables, days: &[ServiceDay]) -> BTreeSet<(PatternId, usize)> {
        let mut touched = BTreeSet::new();
        for (index, day) in days.iter().enumerate() {
            for key in self.layer.updated.keys().filter(|key| key.date == day.date) {
                let is_meant = |&&run: &&RunId| {
                    tables.run(run).shift == key.shift && !tables.patterns[run.pattern].is_loose
                };
                touched.extend(
                    tables.runs_of.of(key.trip).iter().filter(is_meant).map(|run| (run.pattern, index)),
                );
            }
            let closed = self
                .layer
                .closures
                .keys()
                .filter(|&&pattern| !self.closures(tables, pattern, day).is_empty());
            touched.extend(closed.map(|&pattern| (pattern, index)));
        }
        touched
    }
}

// The service days that bear on one trip.

const DAY_SECONDS: i64 = 24 * 3600;

const MOST_KEPT_DAYS: usize = 16;

pub struct ServiceDay {
    pub date: Date,
    /// Where its times count from, in each zone.
    pub starts: IdVec<ZoneId, Moment>,
    pub is_running: Arc<IdVec<ServiceId, bool>>,
}

/// Which services run on the dates that recent trips have asked for. A large feed has tens of thousands.
#[derive(Default)]
pub struct DayCache(HashMap<Date, Arc<IdVec<ServiceId, bool>>>);

impl DayCache {
    fn services_on(&mut self, date: Date, tables: &Tables) -> Arc<IdVec<ServiceId, bool>> {
        if self.0.len() >= MOST_KEPT_DAYS && !self.0.contains_key(&date) {
            self.0.clear();
        }
        let work_out = || {
            let mut is_running = IdVec::filled(false, tables.services.len());
            let in_use =
                tables.feeds.entries().filter(|&(feed, _)| tables.superseded_by(feed, date).is_none());
            for &service in in_use.flat_map(|(_, feed)| &feed.services) {
                is_running[service] = tables.services[service].runs_on(date);
            }
            Arc::new(is_running)
        };
        self.0.entry(date).or_insert_with(work_out).clone()
    }
}

/// Every day, in order, whose vehicles may run in a window, whose moments count from `deadline`, a Unix time.
pub fn around(tables: &Tables, window: Range<Moment>, deadline: i64, kept: &mut DayCache) -> Vec<ServiceDay> {
    // A day on each side allows for every zone and clock change.
    let first = date_at(
        deadline + window.start / SECOND - DAY_SECONDS - i64::from(tables.longest_day),
        &TimeZone::UTC,
    );
    let last = date_at(deadline + window.end / SECOND + DAY_SECONDS, &TimeZone::UTC);
    let service_day = |date| {
        let starts = tables.zones.iter().map(|zone| Some(SECOND * (day_start(date, zone)? - deadline)));
        let starts: IdVec<ZoneId, Moment> = starts.collect::<Option<_>>()?;
        let (&earliest, &latest) = starts.iter().min().zip(starts.iter().max())?;
        let overlaps =
            earliest <= window.end && window.start <= latest + SECOND * Moment::from(tables.longest_day);
        overlaps.then(|| ServiceDay { date, starts, is_running: kept.services_on(date, tables) })
    };
    let dates = std::iter::successors(first, |date| date.tomorrow().ok());
    dates.take_while(|&date| Some(date) <= last).filter_map(service_day).collect()
}
