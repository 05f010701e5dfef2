//! Keeps the files loaded: one thread watches the feeds and the map, and one each live file and calendar.

use crate::app::console::{self, Failure};
use crate::app::sources::Sources;
use crate::app::sources::contents::Contents;
use crate::app::sources::faults::{Problem, SourceFault};
use crate::app::sources::files::{Files, Part};
use crate::plan::Point;
use jiff::Timestamp;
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
    /// Where the page's map starts, and how many metres it shows. `None` if there is nothing to draw.
    pub heart: Option<(Point, f64)>,
}

impl Snapshot {
    fn new(sources: Sources, problems: Vec<Problem>) -> Snapshot {
        Snapshot {
            heart: sources.city.heart(),
            sources,
            problems,
            edition: Timestamp::now().as_millisecond(),
        }
    }
}

pub type Snapshots = watch::Receiver<Arc<Snapshot>>;

struct Keeper {
    snapshots: watch::Sender<Arc<Snapshot>>,
    /// Those of each thread. Whoever holds them may make the next snapshot.
    problems: Mutex<Vec<Vec<Problem>>>,
    refresh: Duration,
    /// It stands in for the clock.
    now: Option<Timestamp>,
}

pub async fn start(files: Files, refresh: Duration, now: Option<Timestamp>) -> Result<Snapshots, Failure> {
    let (ready, readiness) = oneshot::channel();
    // The thread that first reads the files reads them each time, so that it reuses its memory.
    let work = move || match load(files, refresh, now) {
        Ok((keeper, parts)) => {
            let _ = ready.send(Ok(keeper.snapshots.subscribe()));
            let (keeper, mut parts) = (&keeper, parts.into_iter().enumerate());
            let city = parts.next();
            thread::scope(|scope| {
                for (slot, (part, files)) in parts {
                    scope.spawn(move || keeper.watch(slot, part, files));
                }
                if let Some((slot, (part, files))) = city {
                    keeper.watch(slot, part, files);
                }
            });
        }
        Err(failure) => drop(ready.send(Err(failure))),
    };
    thread::Builder::new().spawn(work).map_err(Failure::new)?;
    readiness.await.or(Err(Failure::new("the files could not be read")))?
}

fn load(
    mut files: Files,
    refresh: Duration,
    now: Option<Timestamp>,
) -> Result<(Keeper, Vec<(Part, Files)>), Failure> {
    let contents = files.load()?;
    let parts = files.split(&contents.kinds);
    let sources = Sources::new(contents, now.unwrap_or_else(Timestamp::now))?;
    sources.city.prepare();
    let problems = Vec::from_iter(parts.iter().map(|(_, files)| files.problems()));
    log(&problems.concat(), &[]);
    let snapshot = Snapshot::new(sources, problems.concat());
    let keeper = Keeper {
        snapshots: watch::Sender::new(Arc::new(snapshot)),
        problems: Mutex::new(problems),
        refresh,
        now,
    };
    Ok((keeper, parts))
}

impl Keeper {
    /// `slot` is where its problems go.
    fn watch(&self, slot: usize, part: Part, mut files: Files) {
        // Why the files as they were last read could not be swapped in.
        let mut misfit = None;
        let watching = catch_unwind(AssertUnwindSafe(|| {
            while !self.snapshots.is_closed() {
                thread::sleep(self.refresh);
                if let Some(contents) = files.reload(self.refresh) {
                    misfit = self.swap_in(part, contents).err().map(|fault| Problem::Misfit(Arc::new(fault)));
                }
                self.report(slot, files.problems().into_iter().chain(misfit.clone()).collect());
            }
        }));
        if watching.is_err() {
            self.report(slot, vec![Problem::NoLongerWatched]);
        }
    }

    fn swap_in(&self, part: Part, mut contents: Contents) -> Result<(), SourceFault> {
        let _turn = self.problems.lock().unwrap_or_else(PoisonError::into_inner);
        let (old, now) = (self.snapshots.borrow().clone(), self.now.unwrap_or_else(Timestamp::now));
        let (mut live, mut calendars) = (old.sources.live_files.clone(), old.sources.calendars.clone());
        let snapshot = match part {
            Part::City => {
                let sources = Sources::new(Contents { live, calendars, ..contents }, now)?;
                console::remark("leaveby: the files have changed, and are read again.");
                Snapshot::new(sources, old.problems.clone())
            }
            Part::Live(index) => {
                live[index].file = contents.live.remove(0).file;
                Snapshot { sources: old.sources.with_live(live, now)?, ..Snapshot::clone(&old) }
            }
            Part::Calendar(index) => {
                calendars[index] = contents.calendars.remove(0);
                Snapshot { sources: old.sources.with_calendars(calendars), ..Snapshot::clone(&old) }
            }
        };
        self.snapshots.send_replace(Arc::new(snapshot));
        Ok(())
    }

    fn report(&self, slot: usize, own: Vec<Problem>) {
        let mut problems = self.problems.lock().unwrap_or_else(PoisonError::into_inner);
        problems[slot] = own;
        let (old, problems) = (self.snapshots.borrow().clone(), problems.concat());
        log(&problems, &old.problems);
        self.snapshots.send_replace(Arc::new(Snapshot { problems, ..Snapshot::clone(&old) }));
    }
}

fn log(problems: &[Problem], known: &[Problem]) {
    let known = Vec::from_iter(known.iter().map(Problem::worded));
    for problem in problems.iter().map(Problem::worded).filter(|problem| !known.contains(problem)) {
        console::remark(&format!("leaveby: {problem}"));
    }
}
