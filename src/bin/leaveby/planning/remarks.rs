//! What may be wrong with a question, or worth saying about it. `wording.rs` has the sentences.

use super::field::Field;
use jiff::civil::{Date, DateTime, Time};
use jiff::tz::{Offset, TimeZone};
use leaveby::plan::{self, Vehicle};
use std::ffi::OsString;

#[derive(Debug)]
pub enum Fault {
    Unreadable {
        field: Field,
        text: String,
        why: Misread,
    },
    Missing(Field),
    MissingEither(Field, Field),
    NotWith {
        field: Field,
        other: Field,
    },
    OnlyWith {
        field: Field,
        other: Field,
    },
    TwoDates {
        field: Field,
        of_deadline: Date,
        given: Date,
    },
    AmbiguousMidnight(Field, Date),
    Backwards {
        field: Field,
        text: String,
    },
    /// The offsets are those on each side of the change.
    ClockChange {
        field: Field,
        time: DateTime,
        zone: TimeZone,
        before: Offset,
        after: Offset,
    },
    OutOfRange(Field),
    UnknownSystemZone(OsString),
    VehiclesNeedAFeed,
    GeojsonNeedsCoordinates,
    Planner(plan::Error),
}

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
    /// With those that there are.
    Vehicle(&'static [Vehicle]),
}

pub enum Remark {
    /// The weekday that was given is today's.
    SameWeekday(Date),
    HalfOfTheDay {
        text: String,
        start: Time,
        end: Time,
    },
    PosixZone(Offset),
    NoEffectInATable(Field),
    NoEffectWithoutAFeed(Field),
    /// A bare time is read as this, to be near a call.
    HalfByTheCalls {
        field: Field,
        time: Time,
    },
    /// It is kept as typed, though twelve hours on it would be near a call.
    FarFromTheCalls {
        field: Field,
        time: Time,
    },
    /// `next friday` is read as this.
    NextWeekday(Date),
    /// No journey keeps to the usual limit, of so many minutes.
    WalkLimitLifted(u64),
}
