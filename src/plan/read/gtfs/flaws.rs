//! What is wrong with a feed that can still be used.

use crate::plan::read::fault::{Expected, ReadError};
use crate::plan::tools::OutOfMemory;
use std::sync::Arc;

#[derive(Clone, Debug)]
pub enum Flaw {
    Cell {
        column: &'static str,
        found: String,
        expected: Expected,
    },
    Trip {
        id: String,
        flaw: TripFlaw,
    },
    UnknownHoliday {
        service: String,
        found: String,
    },
    /// The change that it is about is taken to be impossible.
    UnreadableRule {
        column: &'static str,
        found: String,
        expected: Expected,
    },
    ImpossibleStay,
    RepeatedColumn(&'static str),
    /// The table is missing, and this file is not read.
    Misspelt(String),
    /// This file has the table's name after a prefix, and is not read.
    SecondTable(String),
    NoHeader,
    UnreadableTable(Arc<ReadError>),
}

#[derive(Clone, Copy, Debug)]
pub enum TripFlaw {
    TooManyStops,
    RepeatedSequence,
    GoesBackInTime,
    TooLong,
    UntimedEnds,
}

#[derive(Clone, Debug)]
pub struct FlawedRow {
    pub table: &'static str,
    /// 0 for a flaw of the whole table.
    pub line: u64,
    pub flaw: Flaw,
}

#[derive(Clone, Debug, Default)]
pub struct Flaws {
    pub count: u64,
    /// The first in each table, so that many in one do not hide a holiday in another.
    pub firsts: Vec<FlawedRow>,
}

impl Flaws {
    pub fn add(&mut self, table: &'static str, line: u64, flaw: Flaw) {
        self.count += 1;
        if self.firsts.iter().all(|first| first.table != table) {
            self.firsts.push(FlawedRow { table, line, flaw });
        }
    }

    /// Counts a flaw, and passes on what is fatal.
    #[inline]
    pub fn note(
        &mut self,
        table: &'static str,
        line: u64,
        taken: Result<(), BadRow>,
    ) -> Result<(), ReadError> {
        match taken {
            Ok(()) => Ok(()),
            Err(BadRow::Flaw(flaw)) => {
                self.add(table, line, *flaw);
                Ok(())
            }
            Err(BadRow::Fatal(error)) => Err(error.at_line(line)),
        }
    }
}

/// What is wrong with a row.
pub enum BadRow {
    Flaw(Box<Flaw>),
    Fatal(ReadError),
}

impl From<OutOfMemory> for BadRow {
    fn from(error: OutOfMemory) -> BadRow {
        BadRow::Fatal(error.into())
    }
}

impl From<Flaw> for BadRow {
    fn from(flaw: Flaw) -> BadRow {
        BadRow::Flaw(Box::new(flaw))
    }
}

#[cold]
pub fn flaw(column: &'static str, found: &[u8], expected: Expected) -> BadRow {
    Flaw::Cell { column, found: shown(found), expected }.into()
}

/// As much of a cell as a note could show.
pub fn shown(cell: &[u8]) -> String {
    String::from_utf8_lossy(&cell[..cell.len().min(256)]).into_owned()
}
