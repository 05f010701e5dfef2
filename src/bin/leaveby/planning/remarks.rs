//! What may be wrong with a question, or worth saying about it. `wording.rs` has the sentences.

use super::field::Field;
use jiff::civil::{Date, DateTime, Time};
use jiff::tz::{Offset, TimeZone};
use leaveby::plan::{self, Subject, Vehicle};
use std::ffi::OsString;

#[derive(Debug)]
pub enum Fault {
    Unreadable {
        field: Field,
        text: String,
        why: Misread,
    },
    Missing(Field),
    Repeated(Field),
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
    /// `day` is the field that gives the day.
    Planner {
        error: plan::Error,
        day: Field,
    },
}

impl Fault {
    /// The one to change, if one is at fault.
    pub fn field(&self) -> Option<Field> {
        match self {
            Fault::Unreadable { field, .. }
            | Fault::Missing(field)
            | Fault::Repeated(field)
            | Fault::MissingEither(field, _)
            | Fault::NotWith { field, .. }
            | Fault::OnlyWith { field, .. }
            | Fault::TwoDates { field, .. }
            | Fault::AmbiguousMidnight(field, _)
            | Fault::Backwards { field, .. }
            | Fault::ClockChange { field, .. }
            | Fault::OutOfRange(field) => Some(*field),
            Fault::UnknownSystemZone(_) => Some(Field::Zone),
            Fault::VehiclesNeedAFeed => Some(Field::TalkOn),
            Fault::GeojsonNeedsCoordinates => None,
            Fault::Planner { error, day } => match error.subject()? {
                Subject::From => Some(Field::From),
                Subject::To => Some(Field::To),
                Subject::Date => Some(*day),
                Subject::Call => Some(Field::Call),
                Subject::FitCall => Some(Field::FitCall),
                Subject::WalkSpeed => Some(Field::WalkSpeed),
                Subject::WalkRadius => Some(Field::WalkRadius),
                Subject::Boarding => Some(Field::Boarding),
                Subject::Margin => Some(Field::Margin),
                _ => None,
            },
        }
    }

    /// One for each field that is at fault.
    pub fn split(self) -> Vec<Fault> {
        match self {
            Fault::Planner { error, day } => {
                error.split().into_iter().map(|error| Fault::Planner { error, day }).collect()
            }
            fault => vec![fault],
        }
    }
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
    Switch,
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
    NoEffectWithoutLiveData(Field),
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
