//! Why a map could not be read, or a trip not planned.

use super::faults::{Fault, TripFault};
use super::model::places::outcome::{Candidate, PlaceFault};
use super::read::fault::{FileFault, ReadError};
use super::search::interrupt::Interrupted;
use std::fmt;

/// Why a map could not be read, or a trip not planned.
///
/// It displays what was found and what was expected, and may add a hint on further
/// lines. The wording is for people, and may change.
#[derive(Debug)]
pub struct Error(Box<Fault>);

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
        match &*self.0 {
            Fault::File(error) => match error.0.fault {
                FileFault::Unreadable(_) => ErrorKind::Read,
                FileFault::OutOfMemory | FileFault::TooLarge { .. } => ErrorKind::TooLarge,
                FileFault::Foreign(_) | FileFault::Map(_) | FileFault::Table(_) => ErrorKind::Map,
                FileFault::Feed(_) => ErrorKind::Feed,
            },
            Fault::NothingToPlanOn(_) => ErrorKind::Feed,
            Fault::TableBesideFeed => ErrorKind::Map,
            Fault::Place(_) => ErrorKind::Place,
            Fault::Trip(_) => ErrorKind::Trip,
            Fault::Interrupted => ErrorKind::Interrupted,
        }
    }

    /// The line at fault in a street table or in XML, from 1.
    pub fn line(&self) -> Option<u64> {
        match &*self.0 {
            Fault::File(error) if error.0.within.is_empty() => error.0.line,
            _ => None,
        }
    }

    /// For a place that is unknown or ambiguous, some that may have been meant.
    pub fn candidates(&self) -> &[Candidate] {
        match &*self.0 {
            Fault::Place(fault) => fault.candidates(),
            _ => &[],
        }
    }
}

impl fmt::Display for Error {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.0.fmt(f)
    }
}

impl std::error::Error for Error {}

macro_rules! errors {
    ($($source:ty => $fault:expr),+ $(,)?) => {$(
        #[doc(hidden)]
        impl From<$source> for Error {
            fn from(source: $source) -> Error {
                Error(Box::new($fault(source)))
            }
        }
    )+};
}

errors! {
    Fault => std::convert::identity,
    ReadError => Fault::File,
    PlaceFault => Fault::Place,
    TripFault => Fault::Trip,
    Interrupted => |_| Fault::Interrupted,
}
