//! What may be wrong with a question, or worth saying about it. `views/wording.rs` has the sentences.

use super::options::{self, Field};
use super::typed::Misread;
use crate::app::calendars::diary::LeftOut;
use crate::app::calendars::location::Sign;
use crate::plan::{self, Candidate, Subject};
use jiff::civil::{Date, DateTime, Time};
use jiff::tz::{Offset, TimeZone};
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
    /// `caveats` may be why.
    NoAppointment {
        date: Option<Date>,
        is_past: bool,
        caveats: Vec<CalendarRemark>,
    },
    /// With no error, it has only coordinates, which are no use in a street table.
    PlaceOfAppointment {
        title: String,
        error: Option<plan::Error>,
    },
    TooManyEvents,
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
            Fault::UnknownSystemZone(_) => Some(options::ZONE),
            Fault::VehiclesNeedAFeed => Some(options::TALK_ON),
            Fault::NoAppointment { date: Some(_), .. } => Some(options::DATE),
            Fault::NoAppointment { .. } => Some(options::ARRIVE),
            Fault::PlaceOfAppointment { .. } => Some(options::TO),
            Fault::GeojsonNeedsCoordinates | Fault::TooManyEvents => None,
            Fault::Planner { error, day } => match error.subject()? {
                Subject::Date => Some(day),
                subject => options::ALL.into_iter().find(|field| field.subject == Some(subject)),
            },
        }
    }

    /// For a place that is at fault, some that may have been meant.
    pub fn candidates(&self) -> Option<&[Candidate]> {
        match self {
            Fault::PlaceOfAppointment { error, .. } => {
                Some(error.as_ref().map_or(&[], plan::Error::candidates))
            }
            Fault::Planner { error, .. } if matches!(error.subject(), Some(Subject::From | Subject::To)) => {
                Some(error.candidates())
            }
            _ => None,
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

pub enum Remark {
    /// The weekday that was given is today's.
    SameWeekday(Date),
    HalfOfTheDay {
        text: String,
        start: Time,
        end: Time,
    },
    PosixZone(Offset),
    /// The files lack what it needs.
    NoEffect(Field),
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
    Calendar(CalendarRemark),
}

#[derive(Debug)]
pub enum CalendarRemark {
    GuessedCall(Mention, Doubts),
    NoCall(Mention, NoCall),
    HybridAppointment(Mention),
    Rival {
        rival: Mention,
        taken: String,
    },
    /// `error` is why the whole text would not do.
    PieceOfThePlace {
        piece: String,
        error: plan::Error,
    },
    OnlyATown {
        title: String,
        town: String,
    },
    UnknownZone(String),
    TwoZones {
        first: Mention,
        count: usize,
    },
    LeftOut {
        first: LeftOut,
        count: usize,
    },
    /// These two have the file's name.
    Empty(String),
    Stale(String, Date),
}

/// An event, as a remark names it.
#[derive(Debug)]
pub struct Mention {
    pub title: String,
    /// `None` if it lasts all day.
    pub start: Option<DateTime>,
}

/// What makes a call a guess.
#[derive(Debug)]
pub struct Doubts {
    pub sign: Sign,
    pub has_a_place: bool,
    pub has_no_end: bool,
}

#[derive(Clone, Copy, Debug)]
pub enum NoCall {
    NoSign,
    Cancelled,
    Declined,
    AllDay,
    TooEarly,
}
