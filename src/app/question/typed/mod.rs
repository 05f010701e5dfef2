//! Times, dates, zones and amounts as people write them.

pub mod amounts;
pub mod date;
pub mod time;

use crate::plan::Vehicle;
use jiff::civil::Date;

/// Why a text has no meaning in its field.
#[derive(Debug, PartialEq)]
pub enum Misread {
    Time,
    TimeInSpan(String),
    Span,
    Instant,
    Offset,
    Date,
    NoSuchDay,
    TwoReadings(Date, Date),
    WrongWeekday(Date),
    Year,
    Zone,
    Minutes,
    Number,
    Count,
    Switch,
    Title,
    /// With those that there are.
    Vehicle(&'static [Vehicle]),
}
