//! What live data means for the search. It is worked out once for a message, by the first trip that needs it.
//!
//! Live runs may overtake each other, and a closure may bar one run of a pattern and not the next. So where live data
//! touches a pattern on some day, that day's runs are dealt into patterns of their own, in each of which all halt alike
//! and none overtakes another. The search needs no more.

use super::days::ServiceDay;
use crate::plan::model::live::{Barred, Closure, Layer, LiveRun, RunIdentity, RunKey, close};
use crate::plan::model::timetable::{
    DatedRun, Links, Pattern, PatternId, Run, RunId, ServiceId, StopId, Tables, Times, TripId, UnixTime,
};
use crate::plan::search::clock::SECOND;
use crate::plan::search::{Interrupt, Interrupted};
use crate::plan::tools::{Id, Lists};
use hashbrown::HashMap;
use jiff::civil::Date;
use std::borrow::Cow;
use std::sync::{Arc, Mutex, OnceLock, PoisonError};

/// A live run is tried behind so many others before it starts a pattern of its own.
const MOST_TRIES: usize = 16;

/// Enough for today and one other day, each with and without trust in the delays.
const MOST_KEPT: usize = 4;

/// Live data, and how one trip takes it.
#[derive(Clone, Copy)]
pub struct Outlook<'a> {
    pub layer: &'a Layer,
    pub kept: &'a KeptPatterns,
    pub now: UnixTime,
    pub trusts_delays: bool,
    /// What the days' starts count from.
    pub deadline: UnixTime,
}

/// Those that trips have made of one layer, the last used last.
#[derive(Default)]
pub struct KeptPatterns(Mutex<Vec<(Premises, Arc<LivePatterns>)>>);

/// All that the patterns depend on, besides the layer.
struct Premises {
    dates: Vec<Date>,
    /// For each of the layer's files.
    is_fresh: Vec<bool>,
    trusts_delays: bool,
}

#[derive(Default)]
pub struct LivePatterns {
    /// Their ids follow the timetable's. The extra runs come last.
    pub patterns: Vec<DayPattern>,
    pub extra_count: usize,
    pub patterns_at: Lists<StopId, (PatternId, u32)>,
    /// For each pattern and day that is dealt anew, where each of its runs has gone.
    pub successors: HashMap<(PatternId, Date), Vec<Option<RunId>>>,
    /// Those that the timetable's do not allow for. They are worked out when first needed.
    pub quickest_links: OnceLock<Links>,
}

/// A pattern whose runs all run, on one day only. Either all of them are live, or none is.
pub struct DayPattern {
    pub pattern: Pattern,
    pub date: Date,
    /// The timetable's pattern that it stands in for, stop by stop. An extra run has none.
    pub origin: Option<PatternId>,
    /// One for each of its runs.
    pub live_runs: Vec<LiveRunInUse>,
    /// Those that are counted on for the live runs, one after another.
    pub times: Vec<Times>,
}

pub struct LiveRunInUse {
    pub run: Arc<LiveRun>,
    is_fresh: bool,
    is_extra: bool,
}

impl DayPattern {
    #[inline]
    pub fn is_live(&self) -> bool {
        !self.live_runs.is_empty()
    }
}

impl LiveRunInUse {
    pub fn expected(&self) -> Option<&[Times]> {
        self.run.likely_times(self.is_fresh).or(self.is_extra.then_some(&self.run.scheduled[..]))
    }

    fn counted_times(&self, trusts_delays: bool) -> Cow<'_, [Times]> {
        match self.expected() {
            Some(expected) if trusts_delays => Cow::Borrowed(expected),
            _ => self.run.cautious_times(self.is_fresh),
        }
    }
}

impl Outlook<'_> {
    /// For these days, and maybe for others too.
    pub fn patterns(
        self,
        tables: &Tables,
        days: &[ServiceDay],
        interrupt: &Interrupt,
    ) -> Result<Arc<LivePatterns>, Interrupted> {
        let layer = self.layer;
        let is_touched = |day: &&ServiceDay| !layer.closures.is_empty() || layer.dates.contains(&day.date);
        let days = Vec::from_iter(days.iter().filter(is_touched));
        if days.is_empty() {
            return Ok(Arc::default());
        }
        let premises = Premises {
            dates: days.iter().map(|day| day.date).collect(),
            is_fresh: layer.files.iter().map(|file| file.is_fresh(self.now)).collect(),
            trusts_delays: self.trusts_delays,
        };
        // Trips that come meanwhile wait, since they most likely need the same.
        let mut kept = self.kept.0.lock().unwrap_or_else(PoisonError::into_inner);
        let entry = match kept.iter().position(|(known, _)| known.cover(&premises)) {
            Some(index) => kept.remove(index),
            None => (premises, Arc::new(Dealer::deal_all(self, tables, &days, interrupt)?)),
        };
        let patterns = entry.1.clone();
        kept.push(entry);
        if kept.len() > MOST_KEPT {
            kept.remove(0);
        }
        Ok(patterns)
    }

    fn in_use(self, run: &Arc<LiveRun>, is_extra: bool) -> LiveRunInUse {
        LiveRunInUse { run: run.clone(), is_fresh: self.layer.files[run.file].is_fresh(self.now), is_extra }
    }

    fn day_start(self, tables: &Tables, pattern: &Pattern, day: &ServiceDay) -> UnixTime {
        self.deadline + day.starts[tables.routes[pattern.route].zone] / SECOND
    }

    /// Those that are active during a pattern's hours on a day.
    fn closures(self, tables: &Tables, id: PatternId, day: &ServiceDay) -> Vec<Closure> {
        let pattern = &tables.patterns[id];
        let [first, last] = [pattern.hours.start, pattern.hours.end]
            .map(|time| self.day_start(tables, pattern, day) + i64::from(time));
        let closures = self.layer.closures.get(&id).into_iter().flatten().copied();
        closures.filter(|closure| self.layer.alerts[closure.alert].is_active(first, last)).collect()
    }

    /// In order: each pattern with an update or a closure, and the index of its day.
    fn touched(self, tables: &Tables, days: &[&ServiceDay]) -> Vec<(PatternId, usize)> {
        let mut touched = Vec::new();
        for key in self.layer.updated.keys() {
            let Some(index) = days.iter().position(|day| day.date == key.date) else { continue };
            let is_meant =
                |&&run: &&RunId| tables.run(run).shift == key.shift && !tables.patterns[run.pattern].is_loose;
            touched
                .extend(tables.runs_of.of(key.trip).iter().filter(is_meant).map(|run| (run.pattern, index)));
        }
        for (index, day) in days.iter().enumerate() {
            let closed = self
                .layer
                .closures
                .keys()
                .filter(|&&pattern| !self.closures(tables, pattern, day).is_empty());
            touched.extend(closed.map(|&pattern| (pattern, index)));
        }
        touched.sort_unstable();
        touched.dedup();
        touched
    }
}

impl Premises {
    fn cover(&self, other: &Premises) -> bool {
        (&self.is_fresh, self.trusts_delays) == (&other.is_fresh, other.trusts_delays)
            && other.dates.iter().all(|date| self.dates.contains(date))
    }
}

struct Dealer<'a> {
    outlook: Outlook<'a>,
    tables: &'a Tables,
    dealt: LivePatterns,
}

/// Live runs that halt alike, of which none overtakes another.
#[derive(Default)]
struct Chain {
    live_runs: Vec<LiveRunInUse>,
    times: Vec<Times>,
    /// The index of each among the runs of the timetable's pattern.
    indexes: Vec<usize>,
}

impl Dealer<'_> {
    fn deal_all(
        outlook: Outlook,
        tables: &Tables,
        days: &[&ServiceDay],
        interrupt: &Interrupt,
    ) -> Result<LivePatterns, Interrupted> {
        let mut dealer = Dealer { outlook, tables, dealt: LivePatterns::default() };
        for (pattern, day) in outlook.touched(tables, days) {
            interrupt.check()?;
            dealer.deal(pattern, days[day]);
        }
        for live in outlook.layer.extra.iter().map(|run| outlook.in_use(run, true)) {
            let date = live.run.identity.date;
            if live.is_fresh && days.iter().any(|day| day.date == date) {
                let times = live.counted_times(outlook.trusts_delays).into_owned();
                dealer.add_chain(Chain { live_runs: vec![live], times, indexes: Vec::new() }, date, None);
                dealer.dealt.extra_count += 1;
            }
        }
        let ids = (tables.patterns.len()..).map(PatternId::new);
        let visits = dealer.dealt.patterns.iter().zip(ids).flat_map(|(own, id)| {
            own.pattern.visits.iter().zip(0..).map(move |(visit, position)| (visit.stop, (id, position)))
        });
        dealer.dealt.patterns_at = Lists::new(tables.stops.len(), visits);
        Ok(dealer.dealt)
    }

    fn deal(&mut self, id: PatternId, day: &ServiceDay) {
        let Dealer { outlook, tables, .. } = *self;
        let (pattern, closures, date) = (&tables.patterns[id], outlook.closures(tables, id, day), day.date);
        let alongside = if closures.is_empty() { Vec::new() } else { tables.patterns_alongside(pattern) };
        let day_start = outlook.day_start(tables, pattern, day);
        let barred_to = |index: usize, run: &Run| {
            let identity = RunIdentity::of(tables, pattern, run, date);
            let dated = DatedRun { run: RunId { pattern: id, index: index as u32 }, date, day_start };
            let (twins, origin) = (tables.twins_among(&alongside, dated), day_start + i64::from(run.shift));
            let way = (&pattern.visits[..], tables.all_times(pattern, run));
            outlook.layer.barred_visits(tables, &closures, (&identity, &twins), way, origin)
        };
        // The runs with no update go by what is barred to them.
        let (mut chains, mut groups) = (Vec::new(), Vec::<(Vec<Barred>, Vec<usize>)>::new());
        for (index, run) in pattern.runs.iter().enumerate().filter(|(_, run)| day.is_running[run.service]) {
            match outlook.layer.updated.get(&RunKey::of(run, date)) {
                Some(Some(live)) => Chain::join(&mut chains, outlook.in_use(live, false), index, outlook),
                Some(None) => {}
                None => {
                    let barred = if closures.is_empty() { Vec::new() } else { barred_to(index, run) };
                    match groups.iter_mut().rfind(|(known, _)| *known == barred) {
                        Some((_, members)) => members.push(index),
                        None => groups.push((barred, vec![index])),
                    }
                }
            }
        }
        let mut successors = vec![None; pattern.runs.len()];
        let mut succeed = |members: &[usize], pattern: PatternId| {
            for (&member, index) in members.iter().zip(0..) {
                successors[member] = Some(RunId { pattern, index });
            }
        };
        for chain in chains {
            succeed(&chain.indexes.clone(), self.add_chain(chain, date, Some(id)));
        }
        for (barred, members) in groups {
            let mut visits = pattern.visits.clone();
            close(&mut visits, &barred);
            let runs = members.iter().map(|&member| pattern.runs[member]).collect();
            let pattern = Pattern { visits, runs, hours: pattern.hours.clone(), ..*pattern };
            let (live_runs, times) = Default::default();
            succeed(&members, self.add(DayPattern { pattern, date, origin: Some(id), live_runs, times }));
        }
        self.dealt.successors.insert((id, date), successors);
    }

    fn add_chain(&mut self, chain: Chain, date: Date, origin: Option<PatternId>) -> PatternId {
        let Chain { live_runs, times, indexes } = chain;
        let first = &live_runs[0].run;
        let run = |number: usize| {
            // Only staying aboard asks for a run's trip and service, and nobody stays aboard an extra run.
            let timetabled = origin.map(|id| self.tables.patterns[id].runs[indexes[number]]);
            let (trip, service) =
                timetabled.map_or((TripId::default(), ServiceId::default()), |run| (run.trip, run.service));
            let first_times = (number * first.visits.len()) as u32;
            Run { trip, service, first_times, shift: 0, last_shift: 0, headway: 0 }
        };
        let pattern = Pattern {
            route: first.identity.route,
            named_trip: first.named_trip,
            visits: first.visits[..].into(),
            runs: (0..live_runs.len()).map(run).collect(),
            is_loose: false,
            hours: times[0].depart..times[times.len() - 1].arrive,
        };
        self.add(DayPattern { pattern, date, origin, live_runs, times })
    }

    fn add(&mut self, pattern: DayPattern) -> PatternId {
        self.dealt.patterns.push(pattern);
        PatternId::new(self.tables.patterns.len() + self.dealt.patterns.len() - 1)
    }
}

impl Chain {
    /// Adds a run to the end of one of the chains, or else starts another.
    fn join(chains: &mut Vec<Chain>, live: LiveRunInUse, index: usize, outlook: Outlook) {
        let times = live.counted_times(outlook.trusts_delays);
        let may_follow = |chain: &Chain| {
            let (first, last_times) =
                (&chain.live_runs[0].run, &chain.times[chain.times.len() - times.len()..]);
            (&first.visits, first.is_step_free) == (&live.run.visits, live.run.is_step_free)
                && last_times.iter().zip(&*times).all(|(a, b)| a.arrive <= b.arrive && a.depart <= b.depart)
        };
        let found = (0..chains.len()).rev().take(MOST_TRIES).find(|&number| may_follow(&chains[number]));
        let number = found.unwrap_or(chains.len());
        if found.is_none() {
            chains.push(Chain::default());
        }
        let chain = &mut chains[number];
        chain.times.extend_from_slice(&times);
        chain.indexes.push(index);
        chain.live_runs.push(live);
    }
}
