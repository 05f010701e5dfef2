//! Why a file is refused, and why an event is left out of one that is not.

use crate::plan::tools::archive::ArchiveFault;

#[derive(Debug)]
pub enum CalendarFault {
    Unreadable(String),
    Archive(ArchiveFault),
    /// With the name of the archive's file that is at fault.
    InMember(String, Box<CalendarFault>),
    Empty,
    WebPage,
    /// With how it starts.
    NoCalendar(String),
    CutShort,
    /// `open` is the component that is yet to end, if there is one.
    Misplaced {
        line: usize,
        found: String,
        open: Option<String>,
    },
    TooLarge {
        limit: usize,
        unit: &'static str,
    },
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum EventFlaw {
    /// With the name of its property.
    BadTime(&'static str),
    EndsBeforeItStarts,
    UnknownRule,
    Range,
}

// A bound on the work of following rules, since a few lines can repeat for thousands of years.

/// A step is one day held against one rule. So many take about a second.
const MOST_STEPS: usize = 20_000_000;

#[derive(Debug)]
pub struct TooManyRepeats;

#[derive(Default)]
pub struct StepLimit {
    steps: usize,
}

impl StepLimit {
    pub fn spend(&mut self, steps: usize) -> Result<(), TooManyRepeats> {
        self.steps += steps;
        if self.steps > MOST_STEPS { Err(TooManyRepeats) } else { Ok(()) }
    }
}
