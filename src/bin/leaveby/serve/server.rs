//! What all requests share: the files as they were last read, and the queues.

use super::parameters::Parameters;
use super::problem::Problem;
use super::queue::Queue;
use crate::console::{self, Failure};
use crate::planning::{Circumstances, Fault, Field, Files, Format, Naming, Question, Reply, Sources};
use jiff::Timestamp;
use std::panic::{AssertUnwindSafe, catch_unwind};
use std::sync::Arc;
use std::sync::atomic::AtomicBool;
use std::thread;
use std::time::Duration;
use tokio::sync::{oneshot, watch};

const MOST_WAITING: usize = 256;
const LONGEST_SEARCH: Duration = Duration::from_secs(10);
const MOST_CALLS: usize = 100;

pub struct Server {
    snapshots: watch::Receiver<Arc<Snapshot>>,
    defaults: Vec<(Field, String)>,
    searches: Queue,
    /// Completions and the map have their own, so that they do not wait behind long searches.
    lookups: Queue,
}

/// A request works on one of these from start to end, whatever is swapped in meanwhile.
#[derive(Clone)]
pub struct Snapshot {
    pub sources: Arc<Sources>,
    pub problems: Vec<String>,
    /// When the sources were read, in Unix milliseconds. What a browser may keep has it in its address.
    pub edition: i64,
}

impl Server {
    /// Reads the files on a thread that goes on to watch them.
    pub async fn start(
        files: Files,
        defaults: Vec<(Field, String)>,
        refresh: Duration,
    ) -> Result<Server, Failure> {
        let (ready, readiness) = oneshot::channel();
        thread::Builder::new().spawn(move || keep_loaded(files, refresh, ready)).map_err(Failure::new)?;
        let snapshots = readiness.await.or(Err(Failure::new("the files could not be read")))??;
        let cores = thread::available_parallelism().map_or(1, usize::from);
        let queue = || Queue::new(cores, MOST_WAITING, LONGEST_SEARCH);
        Ok(Server { snapshots, defaults, searches: queue(), lookups: queue() })
    }

    pub fn snapshot(&self) -> Arc<Snapshot> {
        self.snapshots.borrow().clone()
    }

    pub async fn look_up<T: Send + 'static>(
        &self,
        work: impl FnOnce(&Snapshot) -> T + Send + 'static,
    ) -> Result<T, Problem> {
        let snapshot = self.snapshot();
        Ok(self.lookups.run(move |_| work(&snapshot)).await?)
    }

    /// Answers a question, and shows the reply with `view`. A refusal has a problem for each field at fault.
    pub async fn answer<T: Send + 'static>(
        &self,
        parameters: &Parameters,
        format: Format,
        naming: Naming,
        view: impl FnOnce(&Reply) -> T + Send + 'static,
    ) -> Result<T, Vec<Problem>> {
        let problems =
            move |fault: Fault| Vec::from_iter(fault.split().iter().map(|fault| Problem::of(fault, naming)));
        let fields = self.fields(parameters).map_err(|problem| vec![problem])?;
        let question = Question::read(fields.into_iter(), format).map_err(problems)?;
        let snapshots = self.snapshots.clone();
        let search = move |interrupt: Arc<AtomicBool>| {
            let snapshot = snapshots.borrow().clone();
            let (sources, clock) = (&*snapshot.sources, Timestamp::now());
            let given = Circumstances { sources, problems: &snapshot.problems, clock, naming, interrupt };
            question.answer(&given).map(|reply| view(&reply)).map_err(problems)
        };
        self.searches.run(search).await.map_err(|unfinished| vec![unfinished.into()])?
    }

    fn fields<'a>(&'a self, parameters: &'a Parameters) -> Result<Vec<(Field, &'a str)>, Problem> {
        let mut fields = parameters.fields()?;
        let calls = fields.iter().filter(|(field, _)| *field == Field::Call).count();
        if calls > MOST_CALLS {
            let detail = format!("found {calls} calls, expected at most {MOST_CALLS}");
            return Err(Problem::with_parameter(Field::Call.key(), detail));
        }
        for (field, text) in &self.defaults {
            if fields.iter().all(|(given, _)| given != field) {
                fields.push((*field, text));
            }
        }
        Ok(fields)
    }
}

type Readiness = oneshot::Sender<Result<watch::Receiver<Arc<Snapshot>>, Failure>>;

fn keep_loaded(mut files: Files, refresh: Duration, ready: Readiness) {
    let edition = || Timestamp::now().as_millisecond();
    let mut snapshot = match files.load().inspect(Sources::prepare) {
        Ok(sources) => Snapshot { sources: Arc::new(sources), problems: Vec::new(), edition: edition() },
        Err(failure) => return drop(ready.send(Err(failure))),
    };
    snapshot.take_problems(files.problems());
    let snapshots = watch::Sender::new(Arc::new(snapshot.clone()));
    let _ = ready.send(Ok(snapshots.subscribe()));

    // After a panic the old files serve on, but it cannot be told whether they are up to date.
    let reloading = catch_unwind(AssertUnwindSafe(|| {
        while !snapshots.is_closed() {
            thread::sleep(refresh);
            if let Some(sources) = files.reload() {
                (snapshot.sources, snapshot.edition) = (Arc::new(sources), edition());
                console::remark("leaveby: the files have changed, and are read again.");
            }
            snapshot.take_problems(files.problems());
            snapshots.send_replace(Arc::new(snapshot.clone()));
        }
    }));
    if reloading.is_err() {
        snapshot
            .take_problems(vec!["Changes to the files are no longer read. Restart the server.".to_owned()]);
        snapshots.send_replace(Arc::new(snapshot));
    }
}

impl Snapshot {
    /// Each is logged once.
    fn take_problems(&mut self, problems: Vec<String>) {
        for problem in problems.iter().filter(|problem| !self.problems.contains(problem)) {
            console::remark(&format!("leaveby: {problem}"));
        }
        self.problems = problems;
    }
}
