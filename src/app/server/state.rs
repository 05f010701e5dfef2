//! What all requests share: the files as they were last read, and the queues.

use super::parameters::Parameters;
use super::queue::Queue;
use super::refreshing::{self, Snapshot, Snapshots};
use super::refusal::Refusal;
use crate::app::console::Failure;
use crate::app::question::options::{CALL, Field};
use crate::app::question::remarks::Fault;
use crate::app::question::reply::{Circumstances, Reply};
use crate::app::question::{Format, Question};
use crate::app::sources::files::Files;
use crate::app::views::words::Door;
use jiff::Timestamp;
use std::sync::Arc;
use std::sync::atomic::AtomicBool;
use std::thread;
use std::time::Duration;

const MOST_WAITING: usize = 256;
const LONGEST_SEARCH: Duration = Duration::from_secs(10);
pub const MOST_CALLS: usize = 100;

pub struct Server {
    snapshots: Snapshots,
    defaults: Vec<(Field, String)>,
    pub refresh: Duration,
    now: Option<Timestamp>,
    searches: Queue,
    /// Completions and the map have their own, so that they do not wait behind long searches.
    lookups: Queue,
}

impl Server {
    /// `now` is among the `defaults`, if it is given.
    pub async fn start(
        files: Files,
        defaults: Vec<(Field, String)>,
        refresh: Duration,
        now: Option<Timestamp>,
    ) -> Result<Server, Failure> {
        let snapshots = refreshing::start(files, refresh, now).await?;
        let cores = thread::available_parallelism().map_or(1, usize::from);
        let queue = || Queue::new(cores, MOST_WAITING, LONGEST_SEARCH);
        Ok(Server { snapshots, defaults, refresh, now, searches: queue(), lookups: queue() })
    }

    pub fn now(&self) -> Timestamp {
        self.now.unwrap_or_else(Timestamp::now)
    }

    pub fn snapshot(&self) -> Arc<Snapshot> {
        self.snapshots.borrow().clone()
    }

    pub async fn look_up<T: Send + 'static>(
        &self,
        work: impl FnOnce(&Snapshot) -> T + Send + 'static,
    ) -> Result<T, Refusal> {
        let snapshot = self.snapshot();
        Ok(self.lookups.run(move |_| work(&snapshot)).await?)
    }

    /// Answers a question, and shows the reply with `view`. There is a refusal for each field at fault.
    pub async fn answer<T: Send + 'static>(
        &self,
        parameters: &Parameters,
        format: Format,
        door: Door,
        view: impl FnOnce(&Reply) -> T + Send + 'static,
    ) -> Result<T, Vec<Refusal>> {
        let refusals =
            move |fault: Fault| Vec::from_iter(fault.split().iter().map(|fault| Refusal::of(fault, door)));
        let fields = self.fields(parameters).map_err(|refusal| vec![refusal])?;
        let question = Question::read(fields, format).map_err(refusals)?;
        let snapshots = self.snapshots.clone();
        let search = move |interrupt: Arc<AtomicBool>| {
            let snapshot = snapshots.borrow().clone();
            let (sources, clock) = (&snapshot.sources, Timestamp::now());
            let given = Circumstances { sources, problems: &snapshot.problems, clock, interrupt };
            question.answer(&given).map(|reply| view(&reply)).map_err(refusals)
        };
        self.searches.run(search).await.map_err(|unfinished| vec![unfinished.into()])?
    }

    fn fields<'a>(&'a self, parameters: &'a Parameters) -> Result<Vec<(Field, &'a str)>, Refusal> {
        let mut fields = parameters.fields()?;
        let calls = fields.iter().filter(|(field, _)| *field == CALL).count();
        if calls > MOST_CALLS {
            let detail = format!("found {calls} calls, expected at most {MOST_CALLS}");
            return Err(Refusal::with_parameter(CALL.key, detail));
        }
        for (field, text) in &self.defaults {
            if fields.iter().all(|(given, _)| given != field) {
                fields.push((*field, text));
            }
        }
        Ok(fields)
    }
}
