//! What is wrong with a feed that can still be used.

use crate::plan::read::fault::{Expected, ReadError};
use crate::plan::tools::memory::OutOfMemory;

#[derive(Clone, Debug)]
pub enum Flaw {
    Cell { column: &'static str, found: String, expected: Expected },
    Trip { id: String, flaw: TripFlaw },
    ImpossibleStay,
}

#[derive(Clone, Copy, Debug)]
pub enum TripFlaw {
    TooManyStops,
    RepeatedSequence,
    GoesBackInTime,
    TooFewStops,
    UntimedEnds,
}

#[derive(Clone, Debug)]
pub struct FlawedRow {
    pub table: &'static str,
    pub line: u64,
    pub flaw: Flaw,
}

/// The rows and trips of a feed that are left out.
#[derive(Default)]
pub struct Flaws {
    pub count: u64,
    pub first: Option<FlawedRow>,
}

impl Flaws {
    pub fn add(&mut self, table: &'static str, line: u64, flaw: Flaw) {
        self.count += 1;
        self.first.get_or_insert(FlawedRow { table, line, flaw });
    }

    /// Counts a flaw, and passes on what is fatal.
    #[inline]
    pub fn note(
        &mut self,
        table: &'static str,
        line: u64,
        taken: Result<(), Refusal>,
    ) -> Result<(), ReadError> {
        match taken {
            Ok(()) => Ok(()),
            Err(Refusal::Flaw(flaw)) => {
                self.add(table, line, *flaw);
                Ok(())
            }
            Err(Refusal::Fatal(error)) => Err(error.at_line(line)),
        }
    }
}

/// Why a row is not taken.
pub enum Refusal {
    Flaw(Box<Flaw>),
    Fatal(ReadError),
}

impl From<OutOfMemory> for Refusal {
    fn from(error: OutOfMemory) -> Refusal {
        Refusal::Fatal(error.into())
    }
}

#[cold]
pub fn flaw(column: &'static str, found: &[u8], expected: Expected) -> Refusal {
    let found = String::from_utf8_lossy(&found[..found.len().min(256)]).into_owned();
    Refusal::Flaw(Box::new(Flaw::Cell { column, found, expected }))
}
