//! Why an input could not be answered.

use super::read::record::Record;
use std::{fmt, io};

/// Why an input could not be answered.
///
/// It displays where the fault is, what was found and what was expected, and may add
/// a hint on a second line. The wording is for people, and may change.
#[derive(Debug)]
pub struct Error(pub(crate) Box<Details>);

#[derive(Debug)]
pub struct Details {
    pub kind: ErrorKind,
    /// These two count from 1, and are 0 if there is none.
    pub line: u64,
    pub case: u32,
    pub message: String,
    pub clue: Option<Clue>,
    pub source: Option<io::Error>,
}

/// What a hint can be made from. A judge needs none, so `contest/hints.rs` has their words.
#[derive(Debug)]
pub enum Clue {
    NoNumber(Vec<u8>),
    /// With the record's values, up to the one at fault.
    OutOfRange(Record, Vec<u64>),
    /// These two have how many of the record's numbers there were.
    CutShort(Record, usize),
    OddLine(Record, usize),
    /// With whether it is alone on its line.
    AfterTheEnd(bool),
}

/// The broad cause of an [`Error`].
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum ErrorKind {
    /// The input is not in the contest format, or is past a limit.
    Input,
    /// Reading failed. The error's source is the [`io::Error`].
    Read,
    /// Writing failed. The error's source is the [`io::Error`].
    Write,
    /// A case did not fit in memory.
    Memory,
}

impl Error {
    #[cold]
    pub(crate) fn at(kind: ErrorKind, line: u64, case: u32, message: String) -> Error {
        Error(Box::new(Details { kind, line, case, message, clue: None, source: None }))
    }

    pub(crate) fn with(mut self, clue: Clue) -> Error {
        self.0.clue = Some(clue);
        self
    }

    pub(crate) fn read(source: io::Error) -> Error {
        Error::io(ErrorKind::Read, "cannot read the input", source)
    }

    pub(crate) fn write(source: io::Error) -> Error {
        Error::io(ErrorKind::Write, "cannot write the answers", source)
    }

    fn io(kind: ErrorKind, action: &str, source: io::Error) -> Error {
        let mut error = Error::at(kind, 0, 0, format!("{action}: {source}"));
        error.0.source = Some(source);
        error
    }
}

/// Where the fault is, what was found and what was expected.
impl fmt::Display for Details {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match (self.line, self.case) {
            (0, _) => f.write_str(&self.message),
            (line, 0) => write!(f, "line {line}: {}", self.message),
            (line, case) => write!(f, "line {line}, case {case}: {}", self.message),
        }
    }
}
