//! Why a map could not be read, or a trip not planned.

use super::faults::{Fault, TripFault};
use super::model::places::outcome::PlaceFault;
use super::place::Candidate;
use super::read::fault::{FileFault, ReadError};
use super::search::interrupt::Interrupted;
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
            },
            Fault::NothingToPlanOn(_) => ErrorKind::Feed,
            Fault::TableBesideFeed => ErrorKind::Map,
            Fault::Places(faults) if matches!(faults[..], [PlaceFault::OutOfMemory, ..]) => {
                ErrorKind::TooLarge
            }
            Fault::Places(_) => ErrorKind::Place,
            Fault::Trip(_) => ErrorKind::Trip,
            Fault::Interrupted => ErrorKind::Interrupted,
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
    /// are the start's.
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
        let choices = match &fault {
            Fault::Places(faults) => faults.first().map_or(&[][..], PlaceFault::choices),
            _ => &[],
        };
        Error { candidates: choices.iter().cloned().map(Candidate).collect(), fault: Box::new(fault) }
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
    Vec<PlaceFault> => Fault::Places,
    TripFault => Fault::Trip,
    Interrupted => |_| Fault::Interrupted,
}
