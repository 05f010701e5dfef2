//! Live data, as a layer over the timetable: runs that are cancelled, changed or added, and alerts.

pub mod alerts;
pub mod runs;

use super::timetable::ids::PatternId;
use alerts::{AlertScope, Closure};
use hashbrown::HashMap;
use runs::{LiveRun, RunKey};
use std::collections::BTreeMap;

/// Seconds since 1970.
pub type UnixTime = i64;

/// A file that is stamped more seconds than this from now says nothing of where vehicles are.
pub const FRESH_FOR: u64 = 600;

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
