//! Why a map could not be read, or a trip not planned.

use super::faults::{Fault, TripFault};
use super::model::places::outcome::PlaceFault;
use super::place::Candidate;
use super::read::fault::{FileFault, ReadError};
use super::search::interrupt::Interrupted;
use super::tools::ends::Ends;
use std::fmt;

/// Why a map could not be read, or a trip not planned.
///
/// It displays what was found and what was expected, and may add a hint on further
/// lines. The wording is for people, and may change.
#[derive(Debug)]
pub struct Error {
    fault: Box<Fault>,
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
}

impl Error {
    /// The broad cause.
    pub fn kind(&self) -> ErrorKind {
        match &*self.fault {
            Fault::File(error) => match error.0.fault {
                FileFault::Unreadable(_) => ErrorKind::Read,
                FileFault::OutOfMemory | FileFault::TooLarge { .. } => ErrorKind::TooLarge,
                FileFault::Foreign(_) | FileFault::Map(_) | FileFault::Table(_) => ErrorKind::Map,
                FileFault::Feed(_) => ErrorKind::Feed,
                FileFault::Live(_) => ErrorKind::Live,
            },
            Fault::NothingToPlanOn(_) => ErrorKind::Feed,
            Fault::TableBesideFeed => ErrorKind::Map,
            Fault::Places(_) | Fault::Lookup(_) => match first_place_fault(&self.fault) {
                Some(PlaceFault::OutOfMemory) => ErrorKind::TooLarge,
                _ => ErrorKind::Place,
            },
            Fault::Trip(_) => ErrorKind::Trip,
            Fault::Interrupted => ErrorKind::Interrupted,
        }
    }

    /// The part of the trip that is at fault, if one is. If both ends are, it is the start.
    pub fn subject(&self) -> Option<Subject> {
        match &*self.fault {
            Fault::Places(Ends { start: Some(_), .. }) => Some(Subject::From),
            Fault::Places(_) => Some(Subject::To),
            Fault::Trip(fault) => match fault {
                TripFault::WalkSpeed(_) => Some(Subject::WalkSpeed),
                TripFault::WalkRadius(_) => Some(Subject::WalkRadius),
                TripFault::Boarding(_) => Some(Subject::Boarding),
                TripFault::Margin(_) => Some(Subject::Margin),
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
            Fault::Places(Ends { start: start @ Some(_), goal: goal @ Some(_) }) => {
                vec![Ends { start, goal: None }.into(), Ends { start: None, goal }.into()]
            }
            fault => vec![fault.into()],
        }
    }

    /// The line at fault in a street table or in XML, from 1.
    pub fn line(&self) -> Option<u64> {
        match &*self.fault {
            Fault::File(error) if error.0.within.is_empty() => error.0.line,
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
        self.fault.fmt(f)
    }
}

impl std::error::Error for Error {}

impl Error {
    fn new(fault: Fault) -> Error {
        let choices = first_place_fault(&fault).map_or(&[][..], PlaceFault::choices);
        Error { candidates: choices.iter().cloned().map(Candidate).collect(), fault: Box::new(fault) }
    }
}

fn first_place_fault(fault: &Fault) -> Option<&PlaceFault> {
    match fault {
        Fault::Places(faults) => faults.start.as_ref().or(faults.goal.as_ref()),
        Fault::Lookup(fault) => Some(fault),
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
    Fault => std::convert::identity,
    ReadError => Fault::File,
    Ends<Option<PlaceFault>> => Fault::Places,
    TripFault => Fault::Trip,
    Interrupted => |_| Fault::Interrupted,
}
