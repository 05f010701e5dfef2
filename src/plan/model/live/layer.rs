//! All the live data that is fitted to a timetable.

use super::alerts::{AlertScope, Barred, Closure, Halt, Selector};
use super::runs::{LiveRun, RunIdentity, RunKey};
use crate::plan::model::timetable::calendar::UnixTime;
use crate::plan::model::timetable::ids::PatternId;
use crate::plan::model::timetable::patterns::{Seconds, Times, Visit};
use crate::plan::model::timetable::tables::Tables;
use hashbrown::HashMap;
use std::collections::BTreeMap;

/// A file that is stamped more seconds than this from now says nothing of where vehicles are.
const FRESH_FOR: u64 = 600;

#[derive(Default)]
pub struct Layer {
    /// In the order given.
    pub files: Vec<FileReport>,
    /// The timetable's runs that have an update. `None` if one is cancelled.
    pub updated: HashMap<RunKey, Option<LiveRun>>,
    pub extra: Vec<LiveRun>,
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
    /// Whether it holds neither trip updates nor alerts.
    pub is_empty: bool,
    /// How many updates could not be used, and the first one's trip id.
    pub left_out: Option<(usize, String)>,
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

    /// `times` are the timetable's, and count from `origin`.
    pub fn barred_visits(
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
