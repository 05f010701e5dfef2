//! Keeps the files loaded: one thread watches the feeds and the map, and one each live file and calendar.

use crate::app::calendars::file::CalendarFile;
use crate::app::console::{self, Failure};
use crate::app::sources::Sources;
use crate::app::sources::contents::{Contents, LiveSource, is_outdated_by};
use crate::app::sources::faults::{FileKind, Problem, SourceFault};
use crate::app::sources::files::Files;
use crate::plan::Point;
use jiff::Timestamp;
use jiff::tz::TimeZone;
use std::panic::{AssertUnwindSafe, catch_unwind};
use std::sync::{Arc, Mutex, PoisonError};
use std::thread;
use std::time::Duration;
use tokio::sync::{oneshot, watch};

/// A request works on one of these from start to end, whatever is swapped in meanwhile.
#[derive(Clone)]
pub struct Snapshot {
    pub sources: Sources,
    pub problems: Vec<Problem>,
    /// When the feeds and the map were read, in Unix milliseconds. What a browser may keep has it in its address.
    pub edition: i64,
    /// It rises whenever the sources or the problems change.
    pub version: u64,
    /// Where the page's map starts, and how many metres it shows. `None` if there is nothing to draw.
    pub heart: Option<(Point, f64)>,
}

impl Snapshot {
    fn new(sources: Sources, problems: Vec<Problem>) -> Snapshot {
        Snapshot {
            heart: sources.city.heart(),
            sources,
            problems,
            version: 0,
            edition: Timestamp::now().as_millisecond(),
        }
    }
}

pub type Snapshots = watch::Receiver<Arc<Snapshot>>;

struct Keeper {
    snapshots: watch::Sender<Arc<Snapshot>>,
    /// One for each thread. Whoever holds them may make the next snapshot.
    slots: Mutex<Vec<Slot>>,
    rules: Rules,
}

#[derive(Clone, Copy)]
pub struct Rules {
    pub refresh: Duration,
    /// It stands in for the clock.
    pub now: Option<Timestamp>,
    pub is_public: bool,
}

/// What one thread has read. The first is that of the feeds and the map, and has only problems.
#[derive(Clone, Default)]
struct Slot {
    live: Option<LiveSource>,
    calendar: Option<Arc<CalendarFile>>,
    feeds_before: usize,
    problems: Vec<Problem>,
}

pub async fn start(files: Files, rules: Rules) -> Result<Snapshots, Failure> {
    let (ready, readiness) = oneshot::channel();
    // The thread that first reads the files reads them each time, so that it reuses its memory.
    let work = move || match load(files, rules) {
        Ok((keeper, parts)) => {
            let _ = ready.send(Ok(keeper.snapshots.subscribe()));
            let (keeper, mut parts) = (&keeper, parts.into_iter().enumerate());
            let city = parts.next();
            thread::scope(|scope| {
                for (slot, files) in parts {
                    scope.spawn(move || keeper.watch(slot, files));
                }
                if let Some((slot, files)) = city {
                    keeper.watch(slot, files);
                }
            });
        }
        Err(failure) => drop(ready.send(Err(failure))),
    };
    thread::Builder::new().spawn(work).map_err(Failure::new)?;
    readiness.await.or(Err(Failure::new("the files could not be read")))?
}

fn load(mut files: Files, rules: Rules) -> Result<(Keeper, Vec<Files>), Failure> {
    let sources = Sources::new(files.load()?, rules.now.unwrap_or_else(Timestamp::now))?;
    if rules.is_public && !sources.calendars.is_empty() {
        return Err(SourceFault::CalendarInPublic.into());
    }
    sources.city.prepare();
    let (mut live, mut calendars) = (sources.live_files.iter().cloned(), sources.calendars.iter().cloned());
    let (mut parts, mut slots) = (Vec::new(), Vec::new());
    for (files, feeds_before) in files.split() {
        let mut slot = Slot { feeds_before, problems: files.problems(), ..Slot::default() };
        match files.kind() {
            Some(FileKind::Live) => slot.live = live.next(),
            Some(FileKind::Calendar) => slot.calendar = calendars.next(),
            Some(FileKind::Feed | FileKind::Map) | None => {}
        }
        parts.push(files);
        slots.push(slot);
    }
    let problems = problems_of(&slots);
    log(&problems, &[]);
    let snapshots = watch::Sender::new(Arc::new(Snapshot::new(sources, problems)));
    Ok((Keeper { snapshots, slots: Mutex::new(slots), rules }, parts))
}

impl Keeper {
    fn watch(&self, slot: usize, mut files: Files) {
        let watching = catch_unwind(AssertUnwindSafe(|| {
            while !self.snapshots.is_closed() {
                thread::sleep(self.rules.refresh);
                files.reload(self.rules.refresh, |contents| self.swap_in(slot, contents));
                self.report(slot, files.problems());
            }
        }));
        if watching.is_err() {
            self.report(slot, vec![Problem::NoLongerWatched]);
        }
    }

    fn swap_in(&self, slot: usize, mut contents: Contents) -> Result<(), SourceFault> {
        let mut slots = self.slots.lock().unwrap_or_else(PoisonError::into_inner);
        let (old, now) = (self.snapshots.borrow().clone(), self.rules.now.unwrap_or_else(Timestamp::now));
        let mut changed = slots.clone();
        let snapshot = if let Some(new) = contents.live.pop() {
            let Slot { live, feeds_before, .. } = &mut changed[slot];
            if live.as_ref().is_some_and(|in_use| is_outdated_by(&new.file, &in_use.file, now)) {
                return Ok(());
            }
            *live = Some(LiveSource { feeds_before: *feeds_before, ..new });
            let live = changed.iter().filter_map(|slot| slot.live.clone()).collect();
            Snapshot { sources: old.sources.with_live(live, now)?, ..Snapshot::clone(&old) }
        } else if let Some(new) = contents.calendars.pop() {
            if self.rules.is_public {
                return Err(SourceFault::CalendarInPublic);
            }
            changed[slot].calendar = Some(new);
            let calendars = changed.iter().filter_map(|slot| slot.calendar.clone()).collect();
            Snapshot { sources: old.sources.with_calendars(calendars), ..Snapshot::clone(&old) }
        } else if slot > 0 {
            return Err(SourceFault::CameTooLate);
        } else {
            let (live, calendars) = (old.sources.live_files.clone(), old.sources.calendars.clone());
            let sources = Sources::new(Contents { live, calendars, ..contents }, now)?;
            if sources.city.is_table() != old.sources.city.is_table() {
                return Err(SourceFault::OtherKindOfMap);
            }
            console::remark("leaveby: the files have changed, and are read again.");
            Snapshot::new(sources, old.problems.clone())
        };
        *slots = changed;
        self.snapshots.send_replace(Arc::new(Snapshot { version: old.version + 1, ..snapshot }));
        Ok(())
    }

    fn report(&self, slot: usize, own: Vec<Problem>) {
        let mut slots = self.slots.lock().unwrap_or_else(PoisonError::into_inner);
        slots[slot].problems = own;
        let (old, problems) = (self.snapshots.borrow().clone(), problems_of(&slots));
        log(&problems, &old.problems);
        let version = old.version + u64::from(worded(&problems) != worded(&old.problems));
        self.snapshots.send_replace(Arc::new(Snapshot { problems, version, ..Snapshot::clone(&old) }));
    }
}

fn problems_of(slots: &[Slot]) -> Vec<Problem> {
    slots.iter().flat_map(|slot| slot.problems.clone()).collect()
}

fn log(problems: &[Problem], known: &[Problem]) {
    let known = worded(known);
    for problem in worded(problems).iter().filter(|problem| !known.contains(problem)) {
        console::remark(&format!("leaveby: {problem}"));
    }
}

/// Where no question gives a zone, their times are on this machine's clock.
pub fn worded(problems: &[Problem]) -> Vec<String> {
    problems.iter().map(|problem| problem.worded(&TimeZone::system())).collect()
}
