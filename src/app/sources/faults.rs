//! Why the files are refused, and why those in use may be out of date. `views/faults.rs` and `notes.rs` have the sentences.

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
    /// It is a download that is none of the kinds that are read.
    UnknownKind(String),
    /// Of a feed or of live data, which it names itself.
    Timetable(plan::Error),
    Calendar(String, CalendarFault),
    TwoMaps(String, String),
    LiveWithoutAFeed(String),
    OnlyACalendar(String),
    OtherKind {
        name: String,
        found: FileKind,
        before: FileKind,
    },
    /// A street table has taken the place of OpenStreetMap data, or the other way round.
    OtherKindOfMap,
    /// It was left out at the start, and only live data and calendars can join a server that runs.
    CameTooLate,
    CalendarInPublic,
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
    /// With the variable's name.
    ProxySetting(&'static str),
    /// The reply has no body.
    Empty,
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
        kind: FileKind,
        downloaded_at: Timestamp,
    },
    /// It has no copy.
    LeftOut {
        host: String,
        setback: Setback,
    },
    /// It has changed, and cannot be read or does not go with the other files.
    Unusable {
        fault: Arc<SourceFault>,
        /// What is in use instead, and when that was read. `None` if it was left out.
        before: Option<(FileKind, Timestamp)>,
    },
    NoLongerWatched,
}
