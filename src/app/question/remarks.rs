//! What may be wrong with a question, or worth saying about it. `views/faults.rs` and `notes.rs` have the sentences.

use super::options::{self, Field};
use super::typed::Misread;
use crate::app::calendars::diary::LeftOut;
use crate::app::calendars::signs::Sign;
use crate::plan::{self, Candidate, Subject};
use jiff::ZonedDateTime;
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
    /// Of one of the values of an option that may be repeated, counted from 0.
    Among {
        index: usize,
        fault: Box<Fault>,
    },
    /// Of a value that was not given, but is saved.
    InTheSettings(Box<Fault>),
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
    /// A date with no year is next this one, which is not the weekday that was given.
    WrongWeekday(Field, Date),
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
    PlaceOfAppointment {
        title: String,
        why: Unplaced,
    },
    /// Nothing says where a day starts.
    NoHome,
    /// The place where a day starts or ends.
    PlaceOfDay {
        field: Field,
        error: plan::Error,
    },
    /// A visit is longer than its window.
    WindowTooShort {
        field: Field,
        place: String,
    },
    TooManyStays {
        date: Date,
        count: usize,
    },
    TooManyEvents,
    /// `day` is the field that gives the day.
    Planner {
        error: plan::Error,
        day: Field,
    },
}

/// Why an event's place is not found.
#[derive(Debug)]
pub enum Unplaced {
    /// They are no use in a street table.
    OnlyCoordinates,
    OnlyALinkToAMap,
    Refused(plan::Error),
}

impl Unplaced {
    pub fn candidates(&self) -> &[Candidate] {
        if let Unplaced::Refused(error) = self { error.candidates() } else { &[] }
    }
}

impl Fault {
    /// The same, of the value at `index`, if its field may be repeated.
    pub fn at(self, index: usize) -> Fault {
        match self.field() {
            Some(field) if field.may_repeat => Fault::Among { index, fault: Box::new(self) },
            _ => self,
        }
    }

    pub fn index(&self) -> Option<usize> {
        if let Fault::Among { index, .. } = self { Some(*index) } else { None }
    }

    /// Whether it is of one date alone, such as one that the timetable does not reach.
    pub fn is_of_a_date(&self) -> bool {
        match self {
            Fault::Among { fault, .. } => fault.is_of_a_date(),
            Fault::Planner { error, .. } => error.subject() == Some(Subject::Date),
            _ => matches!(self, Fault::ClockChange { .. }),
        }
    }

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
            | Fault::WrongWeekday(field, _)
            | Fault::Backwards { field, .. }
            | Fault::ClockChange { field, .. }
            | Fault::PlaceOfDay { field, .. }
            | Fault::WindowTooShort { field, .. }
            | Fault::OutOfRange(field) => Some(*field),
            Fault::Among { fault, .. } | Fault::InTheSettings(fault) => fault.field(),
            Fault::UnknownSystemZone(_) => Some(options::ZONE),
            Fault::NoHome => Some(options::FROM),
            Fault::VehiclesNeedAFeed => Some(options::TALK_ON),
            Fault::NoAppointment { date: Some(_), .. } => Some(options::DATE),
            Fault::NoAppointment { .. } => Some(options::ARRIVE),
            Fault::PlaceOfAppointment { .. } => Some(options::TO),
            Fault::GeojsonNeedsCoordinates | Fault::TooManyEvents | Fault::TooManyStays { .. } => None,
            Fault::Planner { error, day } => match error.subject()? {
                Subject::Date => Some(day),
                subject => options::ALL.into_iter().find(|field| field.subject == Some(subject)),
            },
        }
    }

    /// For a place that is at fault, some that may have been meant.
    pub fn candidates(&self) -> Option<&[Candidate]> {
        match self {
            Fault::PlaceOfAppointment { why, .. } => Some(why.candidates()),
            Fault::PlaceOfDay { error, .. } => Some(error.candidates()),
            Fault::Planner { error, .. } if matches!(error.subject(), Some(Subject::From | Subject::To)) => {
                Some(error.candidates())
            }
            _ => None,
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
    /// These two have the call as it was typed.
    CallOfNoLength(String),
    /// It is in the way on another day than the nearest.
    CallOnAnotherDay(String, Date),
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

impl Remark {
    /// Whether it is told ahead of all other caveats.
    pub fn comes_first(&self) -> bool {
        matches!(self, Remark::Calendar(CalendarRemark::Clash { .. }))
    }

    /// Whether it says that a place or a time is guessed at, or that a calendar is out of date.
    pub fn is_pressing(&self) -> bool {
        use CalendarRemark::*;
        match self {
            Remark::CallOfNoLength(_) | Remark::NoEffect(_) | Remark::WalkLimitLifted(_) => false,
            Remark::Calendar(remark) => matches!(
                remark,
                Clash { .. }
                    | StartsAt { .. }
                    | StartsElsewhere { .. }
                    | EndsElsewhere { .. }
                    | EditedPlace { .. }
                    | PieceOfThePlace { .. }
                    | OnlyATown { .. }
                    | UnknownZone(_)
                    | Stale(..)
            ),
            _ => true,
        }
    }
}

#[derive(Debug)]
pub enum CalendarRemark {
    GuessedCall(Mention, Doubts),
    NoCall(Mention, NoCall),
    HybridAppointment(Mention),
    /// One would have to leave before this other appointment ends.
    Clash {
        event: Mention,
        ends: ZonedDateTime,
    },
    /// The trip starts at the place of the appointment before.
    StartsAt {
        event: Mention,
        place: String,
    },
    /// The question has it start elsewhere than that.
    StartsElsewhere {
        event: Mention,
        place: String,
    },
    /// It has the appointment's time, but another goal than its place.
    EndsElsewhere {
        event: Mention,
        place: String,
    },
    /// It has a location and comes first, but is not the appointment.
    PassedOver(Mention, NoAppointment),
    /// The coordinates go with a name that the location no longer has.
    EditedPlace {
        title: String,
        former_name: String,
        is_the_text_taken: bool,
    },
    Rival {
        rival: Mention,
        taken: String,
    },
    /// `why_not` is why the whole text would not do.
    PieceOfThePlace {
        piece: String,
        why_not: Unplaced,
    },
    OnlyATown {
        title: String,
        town: String,
    },
    UnknownZone(String),
    RedefinedZone(String),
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
    pub start: Option<ZonedDateTime>,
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
    DeclinedInTitle,
    Declined,
    AllDay,
    TooEarly,
}

#[derive(Debug)]
pub enum NoAppointment {
    /// For the same reason as it is no call.
    DoesNotCount(NoCall),
    Remote(Doubts),
    /// It is surely a call, and its place is not found. That has no text if it is only coordinates.
    MeetingRoom(Option<String>, Doubts),
    /// Its location has only codes.
    NoPlace,
}
