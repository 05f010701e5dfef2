//! Why a file is refused, and why an event is left out of one that is not.

use std::fmt;

#[derive(Debug)]
pub enum FileFault {
    Unreadable(String),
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
pub enum Flaw {
    /// With the name of its property.
    BadTime(&'static str),
    EndsBeforeItStarts,
    UnknownRule,
    Range,
}

impl fmt::Display for FileFault {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            FileFault::Unreadable(why) => write!(f, "cannot read it: {why}"),
            FileFault::Empty => write!(f, "it is empty, expected a calendar"),
            FileFault::WebPage => write!(
                f,
                "found a web page, expected a calendar or other data\n\
                hint: it may ask you to sign in; a calendar's secret address, in iCal or ICS format, does not"
            ),
            FileFault::NoCalendar(start) => write!(f, "found {start:?}, expected BEGIN:VCALENDAR"),
            FileFault::CutShort => write!(
                f,
                "the calendar is cut short, with no END:VCALENDAR\nhint: export or download it again"
            ),
            FileFault::Misplaced { line, found, open: Some(open) } => {
                write!(f, "line {line}: found {found:?}, expected END:{open} first")
            }
            FileFault::Misplaced { line, found, open: None } => {
                write!(f, "line {line}: found {found:?}, expected BEGIN:VCALENDAR first")
            }
            FileFault::TooLarge { limit, unit } => {
                write!(f, "the calendar is past the limit of {limit} {unit}\nhint: export fewer years")
            }
        }
    }
}

impl fmt::Display for Flaw {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Flaw::BadTime(property) => write!(f, "its {property} is missing or cannot be read"),
            Flaw::EndsBeforeItStarts => write!(f, "it ends before it starts"),
            Flaw::UnknownRule => write!(f, "it repeats by a rule that is not supported"),
            Flaw::Range => write!(f, "it changes the rest of a series (RANGE), which is not supported"),
        }
    }
}
