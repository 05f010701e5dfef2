//! Times, dates, zones and amounts as people write them.

pub mod amounts;
pub mod date;
pub mod halves;
pub mod time;
mod translation;
pub mod visit;

use crate::plan::Vehicle;
use jiff::civil::Date;
use std::ops::RangeInclusive;

/// Why a text has no meaning in its field.
#[derive(Debug, PartialEq)]
pub enum Misread {
    Time,
    TimeInSpan(String),
    Span,
    Visit,
    /// With the most that there may be.
    Days(usize),
    Instant,
    Offset,
    Date,
    NoSuchDay,
    TwoReadings(Date, Date),
    /// The same with no year. Only the months and days count.
    TwoDaysOfTheYear(Date, Date),
    /// A word means one thing in one language, and another in another.
    TwoSenses(String, [Sense; 2]),
    WrongWeekday(Date),
    Year,
    Zone,
    Minutes,
    Number,
    /// With the unit.
    OutsideLimits(RangeInclusive<f64>, &'static str),
    /// As in `1,500`, which some would read as one and a half.
    AmbiguousComma,
    /// With the most that it may be.
    Count(Option<usize>),
    Switch,
    Title,
    /// With those that there are.
    Vehicle(&'static [Vehicle]),
}

/// What a phrase means in one language.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Sense {
    pub language: &'static str,
    /// It is empty for a small word.
    pub in_english: &'static str,
}
