//! The words of the remarks on calendars.

use crate::app::calendars::diary::LeftOut;
use crate::app::calendars::occurrence::USUAL_CALL;
use crate::app::calendars::signs::Sign;
use crate::app::console::counted;
use crate::app::question::options::{Field, Naming};
use crate::app::question::remarks::{CalendarRemark, Doubts, Mention, NoCall};
use std::fmt;

impl CalendarRemark {
    pub fn worded(&self, name: Naming) -> String {
        let overrule = || format!("To drop it, give its title to {}.", name(Field::Ignore));
        match self {
            CalendarRemark::GuessedCall(event, doubts) => {
                format!("{event} {} {}", doubts.worded(), overrule())
            }
            CalendarRemark::NoCall(event, why) => {
                format!(
                    "{event} is not taken for a call: {}. If it is one, add it as {}.",
                    why.worded(),
                    name(Field::Call)
                )
            }
            CalendarRemark::HybridAppointment(event) => {
                format!(
                    "{event} may be a call too, but it has a place, so you are taken to go there. {}",
                    overrule()
                )
            }
            CalendarRemark::Rival { rival, taken } => format!(
                "{rival} starts at the same time, but later in the files. To go there, give \"{taken}\" to {}.",
                name(Field::Ignore)
            ),
            CalendarRemark::PieceOfThePlace { piece, error } => format!(
                "The place is taken to be \"{piece}\", since its whole text is not found: {}. {} gives another.",
                error.to_string().lines().next().unwrap_or_default(),
                name(Field::To)
            ),
            CalendarRemark::OnlyATown { title, town } => {
                format!(
                    "The place of \"{title}\" is only a town, \"{town}\". {} gives an exact one.",
                    name(Field::To)
                )
            }
            CalendarRemark::UnknownZone(zone) => {
                format!(
                    "A calendar's time zone \"{zone}\" is unknown, so its times are read on your own clock."
                )
            }
            CalendarRemark::TwoZones { first, count } => {
                let which = match count {
                    1 => format!("{first} is"),
                    _ => format!("{count} events, from {first} on, are"),
                };
                format!(
                    "{which} given both in UTC and in another zone. UTC is taken, but your calendar may show another time."
                )
            }
            CalendarRemark::LeftOut { first: LeftOut { title, file, line, flaw }, count } => {
                let which = match count {
                    1 => "1 event is left out, and may be a call. It is".to_owned(),
                    _ => format!("{count} events are left out, and may be calls. The first is"),
                };
                format!("{which} \"{title}\", at line {line} of {file}: {flaw}.")
            }
            CalendarRemark::Empty(file) => format!("The calendar {file} has no events."),
            CalendarRemark::Stale(file, date) => {
                format!(
                    "The calendar {file} has nothing that was written after {date}, so it may be out of date."
                )
            }
        }
    }
}

impl Doubts {
    fn worded(&self) -> String {
        let why = match self.sign {
            Sign::MeetingLink => "it has a meeting's link".to_owned(),
            Sign::OtherLink => "its location has a link".to_owned(),
            Sign::PhoneNumber => "its location has a phone number".to_owned(),
            Sign::WordInLocation(word) => format!("its location says \"{word}\""),
            Sign::WordInTitle(word) => format!("its title says \"{word}\""),
        };
        let though = if self.has_a_place { ", though it has a place too" } else { "" };
        let length = match self.has_no_end {
            true => format!(
                " It has no length, so it is given {}.",
                counted(USUAL_CALL.as_mins() as u64, "minute")
            ),
            false => String::new(),
        };
        format!("is taken for a call, since {why}{though}.{length}")
    }
}

impl NoCall {
    fn worded(self) -> &'static str {
        match self {
            NoCall::NoSign => "it shows no sign of one",
            NoCall::Cancelled => "its title says that it is cancelled",
            NoCall::Declined => "you have declined it",
            NoCall::AllDay => "it lasts a whole day or more",
            NoCall::TooEarly => "it is over a day before you are due",
        }
    }
}

impl fmt::Display for Mention {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self.start {
            Some(start) => write!(f, "\"{}\" ({})", self.title, start.strftime("%a %H:%M")),
            None => write!(f, "\"{}\"", self.title),
        }
    }
}
