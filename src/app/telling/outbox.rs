//! The messages that wait for one receiver, and when each is tried next. It does no sending and reads no clock.

use super::due::Kind;
use super::message::Message;
use jiff::{SignedDuration, Timestamp};

const FIRST_PAUSE: SignedDuration = SignedDuration::from_secs(2);

/// It is well within ntfy's usual limit, of one request in five seconds.
const LONGEST_PAUSE: SignedDuration = SignedDuration::from_secs(30);

/// The last try is this long before a message is of no more use.
const LAST_TRY_LEAD: SignedDuration = SignedDuration::from_secs(1);

/// A message that falls due at the last moment still gets its first try, for this long after.
const FIRST_TRY_LEEWAY: SignedDuration = SignedDuration::from_mins(2);

#[derive(Default)]
pub struct Outbox(Vec<Waiting>);

pub struct Waiting {
    pub message: Message,
    /// When it last failed, and the pause after that.
    failure: Option<(Timestamp, SignedDuration)>,
}

impl Waiting {
    fn next_try(&self) -> Option<Timestamp> {
        self.failure.map(|(failed_at, pause)| (failed_at + pause).min(self.message.until - LAST_TRY_LEAD))
    }

    fn is_ready(&self, now: Timestamp) -> bool {
        let has_clock_gone_back = self.failure.is_some_and(|(failed_at, _)| now < failed_at);
        self.next_try() <= Some(now) || has_clock_gone_back
    }
}

impl Outbox {
    pub fn add(&mut self, message: Message) {
        if message.kind == Kind::Changed {
            // They give a time that no longer holds.
            self.0.retain(|other| other.message.key != message.key || other.message.kind == Kind::Clash);
        }
        self.0.push(Waiting { message, failure: None });
    }

    /// The one to send now. It is to be [put back](Outbox::put_back) if that fails.
    pub fn take(&mut self, now: Timestamp) -> Option<Waiting> {
        let leeway = |waiting: &Waiting| {
            if waiting.failure.is_none() { FIRST_TRY_LEEWAY } else { SignedDuration::ZERO }
        };
        self.0.retain(|waiting| now - leeway(waiting) <= waiting.message.until);
        let ready = self.0.iter().enumerate().filter(|(_, waiting)| waiting.is_ready(now));
        let (most_urgent, _) = ready.min_by_key(|(_, waiting)| waiting.message.until)?;
        Some(self.0.remove(most_urgent))
    }

    pub fn put_back(&mut self, Waiting { message, failure }: Waiting, now: Timestamp) {
        let pause = failure.map_or(FIRST_PAUSE, |(_, pause)| (pause * 2).min(LONGEST_PAUSE));
        let waiting = Waiting { message, failure: Some((now, pause)) };
        if waiting.next_try() > Some(now) {
            self.0.push(waiting);
        }
    }

    pub fn is_empty(&self) -> bool {
        self.0.is_empty()
    }
}
