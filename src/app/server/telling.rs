//! The threads that tell the traveller when to go: one watches the trips, and one sends to each receiver.

use super::refreshing::Snapshots;
use crate::app::console::{self, Failure};
use crate::app::question::reply::Circumstances;
use crate::app::sources::faults::Setback;
use crate::app::telling::message::Message;
use crate::app::telling::outbox::Outbox;
use crate::app::telling::receivers::Receiver;
use crate::app::telling::watch::{Watch, Wishes};
use jiff::{SignedDuration, Timestamp};
use std::collections::BTreeMap;
use std::panic::{AssertUnwindSafe, catch_unwind};
use std::sync::mpsc::{self, RecvTimeoutError};
use std::sync::{Arc, Mutex, PoisonError};
use std::thread;
use std::time::Duration;

/// The clock is read this often, and never slept on for long, since it may jump or the machine may sleep.
const TICK: Duration = Duration::from_millis(250);

/// After a fault of ours, which would most likely come again at once.
const REST: Duration = Duration::from_secs(30);

pub struct Telling {
    pub receivers: Vec<Receiver>,
    pub wishes: Wishes,
}

/// Why messages may not be arriving, by the number of the thread that says so.
#[derive(Clone, Default)]
pub struct Troubles(Arc<Mutex<BTreeMap<usize, String>>>);

impl Troubles {
    pub fn worded(&self) -> Vec<String> {
        self.0.lock().unwrap_or_else(PoisonError::into_inner).values().cloned().collect()
    }

    fn set(&self, thread: usize, trouble: Option<String>) {
        let mut all = self.0.lock().unwrap_or_else(PoisonError::into_inner);
        let before = all.remove(&thread);
        if let Some(trouble) = trouble {
            if before.as_ref() != Some(&trouble) {
                console::remark(&format!("leaveby: {trouble}"));
            }
            all.insert(thread, trouble);
        }
    }
}

/// This machine's, or one that runs on from a time that is given.
#[derive(Clone, Copy)]
struct Clock(SignedDuration);

impl Clock {
    fn now(self) -> Timestamp {
        Timestamp::now() + self.0
    }
}

pub fn start(
    telling: Telling,
    snapshots: Snapshots,
    now: Option<Timestamp>,
    troubles: &Troubles,
) -> Result<(), Failure> {
    let clock = Clock(now.map_or(SignedDuration::ZERO, |now| now.duration_since(Timestamp::now())));
    let mut senders = Vec::new();
    for (receiver, number) in telling.receivers.into_iter().zip(1..) {
        let ((sender, messages), troubles) = (mpsc::channel(), troubles.clone());
        let report = move |trouble| troubles.set(number, trouble);
        thread::Builder::new()
            .spawn(move || deliver(&receiver, &messages, clock, report))
            .map_err(Failure::new)?;
        senders.push(sender);
    }
    let troubles = troubles.clone();
    let work = move || {
        watch(Watch::new(telling.wishes), &snapshots, &senders, clock, |trouble| troubles.set(0, trouble))
    };
    thread::Builder::new().spawn(work).map(drop).map_err(Failure::new)
}

fn watch(
    mut watch: Watch,
    snapshots: &Snapshots,
    senders: &[mpsc::Sender<Message>],
    clock: Clock,
    report: impl Fn(Option<String>),
) {
    let mut seen = None;
    loop {
        let (snapshot, now) = (snapshots.borrow().clone(), clock.now());
        let mut pause = TICK;
        if seen != Some(snapshot.version) || watch.wants_a_look(now) {
            let (sources, problems) = (&snapshot.sources, &snapshot.problems[..]);
            let given = Circumstances {
                sources,
                problems,
                clock: now,
                languages: &[],
                interrupt: Default::default(),
            };
            match catch_unwind(AssertUnwindSafe(|| watch.look(&given))) {
                Ok(messages) => {
                    report(None);
                    seen = Some(snapshot.version);
                    for message in messages {
                        senders.iter().for_each(|sender| drop(sender.send(message.clone())));
                    }
                }
                Err(_) => {
                    report(Some(
                        "No messages can be made, through a fault of ours; please report it.".to_owned(),
                    ));
                    (seen, pause) = (None, REST);
                }
            }
        }
        // Files that have been replaced are not kept meanwhile.
        drop(snapshot);
        thread::sleep(pause);
    }
}

fn deliver(
    receiver: &Receiver,
    messages: &mpsc::Receiver<Message>,
    clock: Clock,
    report: impl Fn(Option<String>),
) {
    let mut outbox = Outbox::default();
    loop {
        messages.try_iter().for_each(|message| outbox.add(message));
        let Some(waiting) = outbox.take(clock.now()) else {
            match messages.recv_timeout(if outbox.is_empty() { Duration::MAX } else { TICK }) {
                Ok(message) => outbox.add(message),
                Err(RecvTimeoutError::Timeout) => {}
                Err(RecvTimeoutError::Disconnected) => return,
            }
            continue;
        };
        match receiver.send(&waiting.message) {
            Ok(()) if outbox.is_empty() => report(None),
            Ok(()) => {}
            Err(setback) => {
                report(Some(format!(
                    "{} It is tried again for as long as it is of use.",
                    failure(receiver, &setback)
                )));
                outbox.put_back(waiting, clock.now());
            }
        }
    }
}

/// The rest of the address may be a secret.
pub fn failure(receiver: &Receiver, setback: &Setback) -> String {
    format!("A message to {} could not be sent: {setback}.", receiver.address.host())
}
