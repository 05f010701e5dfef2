//! Live data, as a layer over the timetable: runs that are cancelled, changed or added, and alerts.

use super::timetable::{
    DatedRun, FeedId, Halting, Pattern, PatternId, RouteId, Run, Seconds, StopId, Tables, Times, TripId,
    UnixTime, Visit,
};
use hashbrown::HashMap;
use jiff::civil::Date;
use std::borrow::Cow;
use std::collections::{BTreeMap, BTreeSet};
use std::ops::Range;
use std::sync::Arc;

/// A file that is stamped more seconds than this from now says nothing of where vehicles are.
const FRESH_FOR: u64 = 600;

#[derive(Default)]
pub struct Layer {
    /// In the order given.
    pub files: Vec<FileReport>,
    /// The timetable's runs that have an update. `None` if one is cancelled.
    pub updated: HashMap<RunKey, Option<Arc<LiveRun>>>,
    pub extra: Vec<Arc<LiveRun>>,
    /// The service days of all those.
    pub dates: BTreeSet<Date>,
    /// In the files' order.
    pub alerts: Vec<AlertScope>,
    pub all_closures: Vec<Closure>,
    /// Those that may fit each pattern's runs. Live runs have theirs applied already.
    pub closures: BTreeMap<PatternId, Vec<Closure>>,
}

pub struct FileReport {
    pub name: String,
    pub stamp: Option<UnixTime>,
    pub is_differential: bool,
    /// Whether it holds no trip updates, detours or alerts.
    pub is_empty: bool,
    /// These two are known by their trips' ids, and alerts by their headers.
    pub unused_updates: Unused,
    pub unused_detours: Unused,
    pub unused_alerts: Unused,
}

/// The parts of one kind that could not be used, or not all of them.
#[derive(Clone, Debug, Default)]
pub struct Unused {
    pub count: usize,
    /// What the first is known by. It may be empty.
    pub first: String,
}

impl Unused {
    pub fn add(&mut self, name: &[u8]) {
        if self.count == 0 {
            self.first = String::from_utf8_lossy(name).into_owned();
        }
        self.count += 1;
    }
}

impl FileReport {
    pub fn is_fresh(&self, now: UnixTime) -> bool {
        self.stamp.is_none_or(|stamp| stamp.abs_diff(now) <= FRESH_FOR)
    }
}

impl Layer {
    pub fn selector(&self, closure: Closure) -> &Selector {
        &self.alerts[closure.alert].selectors[closure.selector]
    }

    /// Whether a closure that fits a run bars it at a stop where it is timetabled at `time`.
    pub fn bars(&self, closure: Closure, halt: Halt, time: UnixTime) -> bool {
        self.selector(closure).fits_halt(halt) && self.alerts[closure.alert].is_active(time, time)
    }

    /// For a run, and for its `twins` in other feeds. `times` are the timetable's, and count from `origin`.
    pub fn barred_visits(
        &self,
        tables: &Tables,
        closures: &[Closure],
        (run, twins): (&RunIdentity, &[DatedRun]),
        (visits, times): (&[Visit], &[Times]),
        origin: UnixTime,
    ) -> Vec<Barred> {
        let mut barred = self.barred_as(tables, closures, run, (visits, times), origin);
        for &twin in twins {
            let way = (&tables.patterns[twin.run.pattern].visits[..], times);
            barred.extend(self.barred_as(
                tables,
                closures,
                &RunIdentity::of_dated(tables, twin),
                way,
                origin,
            ));
        }
        barred
    }

    fn barred_as(
        &self,
        tables: &Tables,
        closures: &[Closure],
        run: &RunIdentity,
        (visits, times): (&[Visit], &[Times]),
        origin: UnixTime,
    ) -> Vec<Barred> {
        let fitting =
            Vec::from_iter(closures.iter().filter(|&&closure| self.selector(closure).fits_run(run)));
        if fitting.is_empty() {
            return Vec::new();
        }
        let barred = |(position, visit): (usize, &Visit)| {
            let halt = Halt::at(tables, visit.stop);
            let is_barred = |time: Seconds| {
                fitting.iter().any(|&&closure| self.bars(closure, halt, origin + i64::from(time)))
            };
            let (getting_on, getting_off) =
                (is_barred(times[position].depart), is_barred(times[position].arrive));
            (getting_on || getting_off).then_some(Barred { position, getting_on, getting_off })
        };
        visits.iter().enumerate().filter_map(barred).collect()
    }
}

// One vehicle's way on one day, as live data describes it.

/// One of the timetable's runs on one service day, under whichever of its trip's services.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub struct RunKey {
    pub trip: TripId,
    pub shift: Seconds,
    pub date: Date,
}

/// All that an alert can name a run by.
#[derive(Clone, Debug)]
pub struct RunIdentity<'a> {
    pub feed: FeedId,
    pub route: RouteId,
    pub trip_id: Cow<'a, [u8]>,
    pub direction: Option<u8>,
    pub date: Date,
    /// Its first departure. A loose headway has none.
    pub start: Option<Seconds>,
}

pub struct LiveRun {
    /// An index into the layer's files.
    pub file: usize,
    pub identity: RunIdentity<'static>,
    /// The trip whose signs and shape it has.
    pub trip: Option<TripId>,
    /// Under which trip the rules for changes know it.
    pub named_trip: Option<TripId>,
    /// By its update, or else by the timetable.
    pub is_step_free: Option<bool>,
    /// Where its times count from.
    pub day_start: UnixTime,
    pub visits: Vec<Visit>,
    pub scheduled: Vec<Times>,
    /// They never go back. `None` if nothing is predicted.
    pub expected: Option<Vec<Times>>,
    pub detour: Option<Detour>,
    /// The same vehicle in other feeds.
    pub twins: Vec<DatedRun>,
}

/// Unlike a prediction, it holds however old its file is.
pub struct Detour {
    /// How much later it makes each visit.
    pub delays: Vec<Seconds>,
    /// The scheduled ones with those delays. They never go back.
    pub times: Vec<Times>,
    pub skipped: Vec<StopId>,
}

impl RunKey {
    pub fn of(run: &Run, date: Date) -> RunKey {
        RunKey { trip: run.trip, shift: run.shift, date }
    }

    pub fn of_dated(tables: &Tables, dated: DatedRun) -> RunKey {
        RunKey::of(tables.run(dated.run), dated.date)
    }
}

impl<'a> RunIdentity<'a> {
    pub fn of(tables: &'a Tables, pattern: &Pattern, run: &Run, date: Date) -> Self {
        let trip = &tables.trips[run.trip];
        RunIdentity {
            feed: tables.feed_of(pattern),
            route: pattern.route,
            trip_id: Cow::Borrowed(tables.texts.bytes(trip.id)),
            direction: trip.direction,
            date,
            start: (!pattern.is_loose).then(|| tables.first_departure(run)),
        }
    }

    pub fn of_dated(tables: &'a Tables, dated: DatedRun) -> Self {
        RunIdentity::of(tables, &tables.patterns[dated.run.pattern], tables.run(dated.run), dated.date)
    }

    pub fn into_owned(self) -> RunIdentity<'static> {
        RunIdentity { trip_id: Cow::Owned(self.trip_id.into_owned()), ..self }
    }
}

impl LiveRun {
    /// The best guess at its times, if there is any but the timetable's.
    pub fn likely_times(&self, is_fresh: bool) -> Option<&[Times]> {
        let of_the_detour = self.detour.as_ref().map(|detour| &detour.times[..]);
        self.expected.as_deref().filter(|_| is_fresh).or(of_the_detour)
    }

    /// The worst of timetable, detour and prediction: it leaves at the earliest, and arrives at the latest.
    /// So a vehicle may arrive at a stop after it has left it, but never before it has left the one before.
    pub fn cautious_times(&self, is_fresh: bool) -> Cow<'_, [Times]> {
        let mut worst = Cow::Borrowed(&self.scheduled[..]);
        let of_the_detour = self.detour.as_ref().map(|detour| &detour.times);
        for others in of_the_detour.into_iter().chain(self.expected.as_ref().filter(|_| is_fresh)) {
            for (worst, other) in worst.to_mut().iter_mut().zip(others) {
                *worst =
                    Times { arrive: worst.arrive.max(other.arrive), depart: worst.depart.min(other.depart) };
            }
        }
        worst
    }
}

// Which rides an alert is about, and when.

pub struct AlertScope {
    /// There is one at least.
    pub periods: Vec<Range<UnixTime>>,
    pub selectors: Vec<Selector>,
    /// Whether its effect is `ACCESSIBILITY_ISSUE`.
    pub is_about_access: bool,
}

/// It fits if every part that it has does.
pub struct Selector {
    pub feed: FeedId,
    /// In order: those of its agency, route and kind of route.
    pub routes: Option<Vec<RouteId>>,
    pub trip_id: Option<Box<[u8]>>,
    pub direction: Option<u32>,
    pub date: Option<Date>,
    pub start: Option<Seconds>,
    pub stop: Option<StopId>,
    /// The station that this stop is part of, or else the stop itself.
    pub station: Option<StopId>,
    /// Whether it names a route or a trip, and not only an agency or a kind of route.
    pub names_a_line: bool,
}

/// One of the selectors by which an alert stops people getting on and off. Both are indexes.
#[derive(Clone, Copy, PartialEq)]
pub struct Closure {
    pub alert: usize,
    pub selector: usize,
}

/// A stop, with the station whose alerts count for it too.
#[derive(Clone, Copy, Debug)]
pub struct Halt {
    pub stop: StopId,
    pub station: Option<StopId>,
}

/// Where along a run a closure bars the way on, off, or both.
#[derive(Clone, Copy, PartialEq)]
pub struct Barred {
    pub position: usize,
    pub getting_on: bool,
    pub getting_off: bool,
}

impl Halt {
    pub fn at(tables: &Tables, stop: StopId) -> Halt {
        Halt { stop, station: tables.stops[stop].parent }
    }
}

impl AlertScope {
    /// At some time from `first` to `last`, both included.
    pub fn is_active(&self, first: UnixTime, last: UnixTime) -> bool {
        self.periods.iter().any(|period| period.start <= last && first < period.end)
    }
}

impl Selector {
    pub fn fits_route(&self, feed: FeedId, route: RouteId) -> bool {
        self.feed == feed && self.routes.as_ref().is_none_or(|routes| routes.binary_search(&route).is_ok())
    }

    pub fn fits_run(&self, run: &RunIdentity) -> bool {
        self.fits_route(run.feed, run.route)
            && self.trip_id.as_deref().is_none_or(|id| *id == *run.trip_id)
            && self.direction.zip(run.direction).is_none_or(|(named, own)| named == u32::from(own))
            && self.date.is_none_or(|date| date == run.date)
            && self.start.zip(run.start).is_none_or(|(named, own)| named == own)
    }

    pub fn fits_halt(&self, halt: Halt) -> bool {
        self.stop.is_none_or(|named| named == halt.stop || Some(named) == halt.station)
    }
}

pub fn close(visits: &mut [Visit], barred: &[Barred]) {
    for &Barred { position, getting_on, getting_off } in barred {
        if getting_on {
            visits[position].pickup = Halting::Never;
        }
        if getting_off {
            visits[position].drop_off = Halting::Never;
        }
    }
}
