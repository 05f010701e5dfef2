//! Why the files are refused, and why those in use may be out of date. `views/wording.rs` has the sentences.

use crate::app::calendars::fault::CalendarFault;
use crate::app::console::Failure;
use crate::plan;
use jiff::Timestamp;
use std::io;
use std::sync::Arc;
use std::time::Duration;
use ureq::http::StatusCode;

/// Each `String` that is not named otherwise is what to call the file. No address or key is ever kept here.
pub enum SourceFault {
    Scheme {
        found: String,
    },
    Address(url::ParseError),
    Header {
        place: HeaderPlace,
        found: &'static str,
    },
    NoCacheFolder,
    Download(String, Setback),
    Unopened(Failure),
    Unreadable(String, io::Error),
    Map(String, plan::Error),
    /// Of a feed or of live data, which it names itself.
    Timetable(plan::Error),
    Calendar(String, CalendarFault),
    TwoMaps(String, String),
    LiveWithoutAFeed(String),
    OnlyACalendar(String),
    OtherKind {
        name: String,
        found: FileKind,
    },
    PipeAgain,
}

/// Each is counted from 1.
#[derive(Clone, Copy)]
pub enum HeaderPlace {
    LineOfTheVariable(usize),
    Given(usize),
}

#[derive(Clone, Copy, PartialEq)]
pub enum FileKind {
    Feed,
    Live,
    /// Or the web page that came in place of one.
    Calendar,
    /// Or anything that is none of those.
    Map,
}

/// Why a file could not be had from its publisher.
#[derive(Clone)]
pub enum Setback {
    Status {
        status: StatusCode,
        retry_after: Option<Duration>,
    },
    TookTooLong,
    NoSuchHost,
    /// With the system's words, if it has any.
    Connection(Option<String>),
    Proxy,
    UnsendableAddress,
    BrokeOff,
    UnreadableReply,
    RedirectOffTheWeb,
    TooManyRedirects(usize),
    TooLarge {
        most_gibibytes: u64,
    },
    /// Only the error's kind is kept, since the rest may be a path.
    Storing(io::ErrorKind),
    NoLonger(FileKind),
    Unusable(Arc<SourceFault>),
}

impl Setback {
    pub fn storing(error: io::Error) -> Setback {
        Setback::Storing(error.kind())
    }
}

/// Why what is planned on may be out of date. Others may see it, so its files have no folder in their names.
#[derive(Clone)]
pub enum Problem {
    NotRenewed {
        host: String,
        setback: Setback,
        downloaded_at: Option<Timestamp>,
    },
    Unreadable(Arc<SourceFault>),
    /// It can be read, but does not go with the other files.
    Misfit(Arc<SourceFault>),
    NoLongerWatched,
}
