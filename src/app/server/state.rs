//! What all requests share: the files as they were last read, and the queues.

use super::admission::Admission;
use super::parameters::Parameters;
use super::queue::Queue;
use super::refreshing::{self, Rules, Snapshot, Snapshots};
use super::refusal::{Refusal, Refusals};
use super::telling::Troubles;
use crate::app::console::Failure;
use crate::app::question::day::{self, DayQuestion, Days};
use crate::app::question::options::{self, CALL, CALLS, Defaults, Field};
use crate::app::question::remarks::Fault;
use crate::app::question::reply::{Circumstances, Reply};
use crate::app::question::{Format, Question};
use crate::app::sources::files::Files;
use crate::app::views::words::Door;
use axum::http::HeaderMap;
use axum::http::header::ACCEPT_LANGUAGE;
use jiff::Timestamp;
use std::sync::Arc;
use std::sync::atomic::AtomicBool;
use std::thread;
use std::time::Duration;

const MOST_WAITING: usize = 256;

/// Of those that a browser lists.
const MOST_LANGUAGES: usize = 20;
const LONGEST_SEARCH: Duration = Duration::from_secs(10);
pub const MOST_CALLS: usize = 100;

pub struct Server {
    pub snapshots: Snapshots,
    pub troubles: Troubles,
    pub admission: Arc<Admission>,
    pub defaults: Defaults,
    refresh: Duration,
    now: Option<Timestamp>,
    searches: Queue,
    /// Completions and the map have their own, so that they do not wait behind long searches.
    lookups: Queue,
}

/// Whom a reply is for.
pub struct Audience {
    pub format: Format,
    pub door: Door,
    /// The best first.
    pub languages: Vec<String>,
}

impl Audience {
    pub fn program(format: Format) -> Audience {
        Audience { format, door: Door::Api, languages: Vec::new() }
    }

    pub fn browser(format: Format, headers: &HeaderMap) -> Audience {
        let listed = headers.get(ACCEPT_LANGUAGE).and_then(|value| value.to_str().ok()).unwrap_or_default();
        let weighed = |item: &str| {
            let (tag, weight) = item.split_once(';').unwrap_or((item, "q=1"));
            let weight: f32 = weight.trim().strip_prefix("q=")?.parse().ok()?;
            (weight > 0.0 && !tag.trim().is_empty()).then(|| (tag.trim().to_owned(), weight))
        };
        let mut tags = Vec::from_iter(listed.split(',').take(MOST_LANGUAGES).filter_map(weighed));
        tags.sort_by(|(_, one), (_, other)| other.total_cmp(one));
        Audience { format, door: Door::Page, languages: tags.into_iter().map(|(tag, _)| tag).collect() }
    }
}

impl Server {
    /// The rules' `now` is among the `defaults`, if it is given.
    pub async fn start(
        files: Files,
        admission: Arc<Admission>,
        defaults: Defaults,
        rules: Rules,
    ) -> Result<Server, Failure> {
        let (snapshots, Rules { refresh, now, .. }) = (refreshing::start(files, rules).await?, rules);
        let cores = thread::available_parallelism().map_or(1, usize::from);
        let queue = || Queue::new(cores, MOST_WAITING, LONGEST_SEARCH);
        Ok(Server {
            snapshots,
            troubles: Troubles::default(),
            admission,
            defaults,
            refresh,
            now,
            searches: queue(),
            lookups: queue(),
        })
    }

    pub fn now(&self) -> Timestamp {
        self.now.unwrap_or_else(Timestamp::now)
    }

    pub fn snapshot(&self) -> Arc<Snapshot> {
        self.snapshots.borrow().clone()
    }

    /// Whether there is a day to show with nothing asked.
    pub fn knows_the_day(&self) -> bool {
        day::is_known(&self.defaults, &self.snapshot().sources)
    }

    /// How often a page that keeps itself up to date asks again.
    pub fn seconds_between_page_updates(&self) -> u64 {
        self.refresh.as_secs().min(60)
    }

    pub async fn look_up<T: Send + 'static>(
        &self,
        work: impl FnOnce(&Snapshot) -> T + Send + 'static,
    ) -> Result<T, Refusal> {
        let snapshot = self.snapshot();
        Ok(self.lookups.run(move |_| work(&snapshot)).await?)
    }

    /// Answers a question, and shows the reply with `view`. `refusals` are those that the route has found already.
    pub async fn answer<T: Send + 'static>(
        &self,
        parameters: &Parameters,
        mut refusals: Vec<Refusal>,
        audience: Audience,
        view: impl FnOnce(&Reply) -> T + Send + 'static,
    ) -> Result<T, Refusals> {
        let given = fields(parameters, &options::ALL, &mut refusals);
        let question = Question::read(&given, &self.defaults, audience.format);
        let question = if matches!(audience.door, Door::Page) { question.bookmarked() } else { question };
        let is_refused = !refusals.is_empty();
        let work = move |given: &Circumstances| match is_refused {
            true => Err(question.faults_on(given)),
            false => Ok(view(&question.answer(given)?)),
        };
        self.search(refusals, audience, work).await
    }

    /// The same for a whole day.
    pub async fn answer_day<T: Send + 'static>(
        &self,
        parameters: &Parameters,
        mut refusals: Vec<Refusal>,
        audience: Audience,
        view: impl FnOnce(&Days) -> T + Send + 'static,
    ) -> Result<T, Refusals> {
        let given = fields(parameters, &day::options::all(), &mut refusals);
        let question = DayQuestion::read(&given, &self.defaults, audience.format);
        let is_refused = !refusals.is_empty();
        let work = move |given: &Circumstances| match is_refused {
            true => Err(question.into_faults()),
            false => Ok(view(&question.answer(given)?)),
        };
        self.search(refusals, audience, work).await
    }

    /// Does the work in its turn, on the files as they then are. Its faults join the `refusals`.
    async fn search<T: Send + 'static>(
        &self,
        mut refusals: Vec<Refusal>,
        Audience { door, languages, .. }: Audience,
        work: impl FnOnce(&Circumstances) -> Result<T, Vec<Fault>> + Send + 'static,
    ) -> Result<T, Refusals> {
        let snapshots = self.snapshots.clone();
        let search = move |interrupt: Arc<AtomicBool>| {
            let snapshot = snapshots.borrow().clone();
            let given = Circumstances {
                sources: &snapshot.sources,
                problems: &snapshot.problems,
                clock: Timestamp::now(),
                languages: &languages,
                interrupt,
            };
            work(&given).map_err(|faults| {
                refusals.extend(faults.iter().map(|fault| Refusal::of(fault, door)));
                Refusals(refusals)
            })
        };
        self.searches.run(search).await.map_err(Refusal::from)?
    }
}

fn fields<'a>(
    parameters: &'a Parameters,
    known: &[Field],
    refusals: &mut Vec<Refusal>,
) -> Vec<(Field, &'a str)> {
    let mut fields = parameters.fields(known, refusals);
    let calls = fields.iter().filter(|(field, _)| CALLS.contains(field)).count();
    if calls > MOST_CALLS {
        let detail = format!("found {calls} calls, expected at most {MOST_CALLS}");
        refusals.push(Refusal::with_parameter(CALL.key, detail));
        fields.retain(|(field, _)| !CALLS.contains(field));
    }
    fields
}
