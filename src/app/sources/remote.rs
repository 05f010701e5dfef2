//! A file on the web: its last good copy, a newer one on trial, and when to ask again.

use super::address::Address;
use super::contents::{Kind, Stored};
use super::copies::{CachedCopy, Download};
use super::download::{self, Setback};
use super::keys::Keys;
use crate::app::console::Failure;
use jiff::Timestamp;
use std::time::{Duration, SystemTime};

const HOUR: Duration = Duration::from_secs(3600);
const DAY: Duration = Duration::from_secs(24 * 3600);

pub struct RemoteFile {
    address: Address,
    copy: CachedCopy,
    on_trial: Option<Download>,
    /// Of the last attempt, if it failed.
    setback: Option<Setback>,
    failures_in_a_row: u32,
    last_asked: SystemTime,
}

impl RemoteFile {
    pub fn new(address: Address) -> Result<RemoteFile, Failure> {
        let copy = CachedCopy::of(&address)
            .ok_or_else(|| Failure::new("there is no home folder to keep downloads in; set HOME"))?;
        let last_asked = SystemTime::UNIX_EPOCH;
        Ok(RemoteFile { address, copy, on_trial: None, setback: None, failures_in_a_row: 0, last_asked })
    }

    /// By the wall clock, which goes on while a laptop sleeps.
    pub fn is_due(&self, usual_pause: Duration) -> bool {
        let retry_after = self.setback.as_ref().and_then(|setback| setback.retry_after);
        let pause = pause(usual_pause, self.failures_in_a_row, retry_after);
        self.last_asked.elapsed().ok().is_none_or(|since| since >= pause)
    }

    pub fn is_in_hand(&self) -> bool {
        self.on_trial.is_some() || self.copy.downloaded_at().is_some()
    }

    pub fn is_on_trial(&self) -> bool {
        self.on_trial.is_some()
    }

    /// Puts a newer file on trial, if the publisher has one.
    pub fn fetch(&mut self, keys: &Keys) {
        self.last_asked = SystemTime::now();
        match self.download(keys) {
            Ok(None) => self.succeed(),
            Ok(download) => self.on_trial = download,
            Err(setback) => self.fail(setback),
        }
    }

    fn download(&self, keys: &Keys) -> Result<Option<Download>, Setback> {
        let Some(incoming) = download::ask(&self.address, keys, &self.copy.validators())? else {
            return Ok(None);
        };
        let download = self.copy.receive(incoming, self.address.host())?;
        // A page of text may pass for a street table.
        match Kind::of(&self.copy.path()) {
            before if before == Kind::of(download.path()) => Ok(Some(download)),
            Kind::Feed => Err(Setback::new("it sent something that is no ZIP archive, as its feed was")),
            Kind::Live => {
                Err(Setback::new("it sent something that is no GTFS-Realtime message, as it was before"))
            }
            Kind::Calendar | Kind::Map => Ok(Some(download)),
        }
    }

    /// The file on trial, or else the copy.
    pub fn stored(&self) -> Result<Stored, Failure> {
        let name = self.address.host().to_owned();
        match (&self.on_trial, &self.setback) {
            (Some(download), _) => Ok(Stored { path: download.path().to_owned(), name }),
            (None, Some(setback)) if !self.is_in_hand() => {
                Err(Failure::new(format!("{name}: {}", setback.cause)))
            }
            (None, _) => Ok(Stored { path: self.copy.path(), name }),
        }
    }

    /// Makes the file on trial the last good copy.
    pub fn accept(&mut self) {
        match self.on_trial.take().map(|download| self.copy.keep(download)) {
            Some(Ok(())) => self.succeed(),
            Some(Err(error)) => self.fail(Setback::storing(error)),
            None => {}
        }
    }

    /// Accepts the file on trial if it can be read by itself, and otherwise throws it away.
    pub fn judge_alone(&mut self, read: impl Fn(Stored) -> Result<(), Failure>) {
        let Some(download) = &self.on_trial else { return };
        match read(Stored { path: download.path().to_owned(), name: "what it sent".to_owned() }) {
            Ok(()) => self.accept(),
            Err(failure) => {
                self.on_trial = None;
                self.fail(Setback::new(failure.first_line()));
            }
        }
    }

    pub fn problem(&self) -> Option<String> {
        let (host, cause) = (self.address.host(), &self.setback.as_ref()?.cause);
        let downloaded_at = self.copy.downloaded_at().and_then(|time| Timestamp::try_from(time).ok());
        let copy = downloaded_at.map_or("An earlier copy".to_owned(), |time| {
            format!("The copy of {}", time.strftime("%Y-%m-%d"))
        });
        Some(format!(
            "The file from {host} could not be renewed: {cause}. {copy} is used, and may be out of date."
        ))
    }

    fn succeed(&mut self) {
        (self.setback, self.failures_in_a_row) = (None, 0);
    }

    fn fail(&mut self, setback: Setback) {
        (self.setback, self.failures_in_a_row) = (Some(setback), self.failures_in_a_row.saturating_add(1));
    }
}

/// How long to leave a publisher alone. Each failure doubles it, from at most an hour to ten times the usual.
fn pause(usual: Duration, failures: u32, retry_after: Option<Duration>) -> Duration {
    if failures == 0 {
        return usual;
    }
    let backed_off = usual.min(HOUR).saturating_mul(2u32.saturating_pow(failures)).min(10 * usual);
    backed_off.max(retry_after.unwrap_or_default().min(10 * DAY))
}

#[cfg(test)]
#[test]
fn failures_lengthen_the_pause_and_a_publisher_may_ask_for_more() {
    let hours =
        |failures, asked: Option<u32>| pause(DAY, failures, asked.map(|hours| hours * HOUR)).as_secs() / 3600;
    assert_eq!([0, 1, 2, 3, 8, u32::MAX].map(|failures| hours(failures, None)), [24, 2, 4, 8, 240, 240]);
    let seconds = |failures| pause(Duration::from_secs(30), failures, None).as_secs();
    assert_eq!([0, 1, 2, 3, 4, 5].map(seconds), [30, 60, 120, 240, 300, 300]);
    assert_eq!([1, 30, 100_000].map(|asked| hours(1, Some(asked))), [2, 30, 240]);
}
