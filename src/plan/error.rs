//! Why a map could not be read, or a trip not planned.

use super::model::places::outcome::PlaceFault;
use super::model::timetable::Vehicle;
use super::notes::{Note, Uncovered};
use super::place::Candidate;
use super::read::fault::{FileFault, Foreign, MapFault, ReadError, TableFault};
use super::search::Interrupted;
use super::tools::Ends;
use super::tools::archive::ArchiveFault;
use super::wording::text::Message;
use std::fmt;
use std::ops::RangeInclusive;
use std::time::Duration;

/// Why a map could not be read, or a trip not planned.
///
/// It displays what was found and what was expected, and may add a hint on further
/// lines. The wording is for people, and may change.
#[derive(Debug)]
pub struct Error {
    fault: Box<Cause>,
    candidates: Vec<Candidate>,
}

/// The broad cause of an [`Error`].
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum ErrorKind {
    /// A file could not be opened or read.
    Read,
    /// The map is in no known format, or is damaged or ambiguous.
    Map,
    /// A file is past a size limit, or does not fit in memory.
    TooLarge,
    /// A place is unknown, ambiguous, or far from any street.
    Place,
    /// A setting of the trip is out of range, or the timetable does not cover its date.
    Trip,
    /// A timetable lacks a table or a column, is damaged, or has nothing to plan on.
    Feed,
    /// The search was [told to stop](super::Trip::interrupt_on).
    Interrupted,
    /// Live data is damaged, or is no GTFS-Realtime message.
    Live,
}

/// The part of a [`Trip`](super::Trip) that an [`Error`] is about.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Subject {
    /// The start.
    From,
    /// The goal.
    To,
    /// The day of the deadline, or of leaving.
    Date,
    /// One of the fixed calls.
    Call,
    /// The call to fit, or its window.
    FitCall,
    /// The walking speed.
    WalkSpeed,
    /// The walking radius.
    WalkRadius,
    /// The boarding time.
    Boarding,
    /// The margin.
    Margin,
    /// The time in hand at each change.
    ChangeTime,
    /// A line or a kind of vehicle to avoid.
    Avoid,
    /// How many departures to list.
    List,
}

impl Error {
    /// The broad cause.
    pub fn kind(&self) -> ErrorKind {
        match &*self.fault {
            Cause::File(error) => match error.0.fault {
                FileFault::Unreadable(_) => ErrorKind::Read,
                FileFault::OutOfMemory | FileFault::TooLarge { .. } => ErrorKind::TooLarge,
                FileFault::Foreign(_) | FileFault::Map(_) | FileFault::Table(_) => ErrorKind::Map,
                FileFault::Archive(ArchiveFault::TooManyFiles) => ErrorKind::TooLarge,
                FileFault::Feed(_) | FileFault::Archive(_) => ErrorKind::Feed,
                FileFault::Live(_) => ErrorKind::Live,
            },
            Cause::NothingToPlanOn(_) => ErrorKind::Feed,
            Cause::TableBesideFeed => ErrorKind::Map,
            Cause::Places(_) | Cause::Lookup(_) => match first_place_fault(&self.fault) {
                Some(PlaceFault::OutOfMemory) => ErrorKind::TooLarge,
                _ => ErrorKind::Place,
            },
            Cause::Trip(_) => ErrorKind::Trip,
            Cause::Interrupted => ErrorKind::Interrupted,
        }
    }

    /// The part of the trip that is at fault, if one is. If both ends are, it is the start.
    pub fn subject(&self) -> Option<Subject> {
        match &*self.fault {
            Cause::Places(Ends { start: Some(_), .. }) => Some(Subject::From),
            Cause::Places(_) => Some(Subject::To),
            Cause::Trip(fault) => match fault {
                TripFault::WalkSpeed(_) => Some(Subject::WalkSpeed),
                TripFault::WalkRadius(_) => Some(Subject::WalkRadius),
                TripFault::Boarding(_) => Some(Subject::Boarding),
                TripFault::Margin(_) => Some(Subject::Margin),
                TripFault::ChangeTime(_) => Some(Subject::ChangeTime),
                TripFault::NothingToAvoid { .. } => Some(Subject::Avoid),
                TripFault::ListTooLong(_) => Some(Subject::List),
                TripFault::CallEndsFirst => Some(Subject::Call),
                TripFault::CallToFitWithoutADeadline
                | TripFault::CallToFitOutOfRange
                | TripFault::CallDoesNotFit { .. } => Some(Subject::FitCall),
                TripFault::Uncovered(..) => Some(Subject::Date),
                TripFault::LiveOfAnotherTimetable | TripFault::Untraceable => None,
            },
            _ => None,
        }
    }

    /// One error for each end, if both are at fault. Otherwise itself alone.
    pub fn split(self) -> Vec<Error> {
        match *self.fault {
            Cause::Places(Ends { start: start @ Some(_), goal: goal @ Some(_) }) => {
                vec![Ends { start, goal: None }.into(), Ends { start: None, goal }.into()]
            }
            fault => vec![fault.into()],
        }
    }

    /// The line at fault in a street table or in XML, from 1.
    pub fn line(&self) -> Option<u64> {
        match &*self.fault {
            Cause::File(error) if error.0.within.is_empty() => error.0.line,
            _ => None,
        }
    }

    /// For a place that is unknown or ambiguous, some that may have been meant. If both ends are, they
    /// are the start's, and [`split`](Error::split) gives the goal's too.
    pub fn candidates(&self) -> &[Candidate] {
        &self.candidates
    }
}

impl fmt::Display for Error {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.message().fmt(f)
    }
}

impl std::error::Error for Error {}

impl Error {
    pub(crate) fn message(&self) -> Message {
        self.fault.message()
    }

    /// Whether a file that was read as a map shows no sign of being one of either kind.
    pub(crate) fn is_of_an_unknown_kind(&self) -> bool {
        let Cause::File(error) = &*self.fault else { return false };
        matches!(
            error.0.fault,
            FileFault::Table(TableFault::NoHeader { .. } | TableFault::BadBytes { .. })
                | FileFault::Foreign(Foreign::Binary)
                | FileFault::Map(MapFault::UnknownRoot(_))
        )
    }

    fn new(fault: Cause) -> Error {
        let choices = first_place_fault(&fault).map_or(&[][..], PlaceFault::choices);
        Error { candidates: choices.iter().cloned().map(Candidate).collect(), fault: Box::new(fault) }
    }
}

fn first_place_fault(fault: &Cause) -> Option<&PlaceFault> {
    match fault {
        Cause::Places(faults) => faults.start.as_ref().or(faults.goal.as_ref()),
        Cause::Lookup(fault) => Some(fault),
        _ => None,
    }
}

macro_rules! errors {
    ($($source:ty => $fault:expr),+ $(,)?) => {$(
        #[doc(hidden)]
        impl From<$source> for Error {
            fn from(source: $source) -> Error {
                Error::new($fault(source))
            }
        }
    )+};
}

errors! {
    Cause => std::convert::identity,
    ReadError => Cause::File,
    Ends<Option<PlaceFault>> => Cause::Places,
    TripFault => Cause::Trip,
    Interrupted => |_| Cause::Interrupted,
}

// Everything that can be refused. `wording/` has the messages.

#[derive(Debug)]
pub enum Cause {
    File(ReadError),
    /// With what is known to be wrong with the feeds.
    NothingToPlanOn(Vec<Note>),
    TableBesideFeed,
    /// Of one end or both.
    Places(Ends<Option<PlaceFault>>),
    /// Of a place that is no end of a trip.
    Lookup(PlaceFault),
    Trip(TripFault),
    Interrupted,
}

/// In km/h.
pub const WALK_SPEEDS: RangeInclusive<f64> = 0.5..=30.0;

/// In metres.
pub const WALK_RADII: RangeInclusive<f64> = 0.0..=10_000.0;

/// On each side of the answer.
pub const MOST_LISTED: usize = 10;

#[derive(Debug)]
pub enum TripFault {
    WalkSpeed(f64),
    WalkRadius(f64),
    Boarding(Duration),
    Margin(Duration),
    ChangeTime(Duration),
    /// With the names of the lines that are most like it, and the kinds of vehicle that there are.
    NothingToAvoid {
        text: String,
        lines: Vec<String>,
        vehicles: Vec<Vehicle>,
    },
    ListTooLong(usize),
    CallEndsFirst,
    CallToFitWithoutADeadline,
    CallToFitOutOfRange,
    CallDoesNotFit {
        length: Duration,
        window: Duration,
    },
    /// With each feed's name, and what is known to be wrong with the feeds.
    Uncovered(Vec<(String, Uncovered)>, Vec<Note>),
    LiveOfAnotherTimetable,
    /// The searches in the two directions disagree, which would be a fault of ours.
    Untraceable,
}
