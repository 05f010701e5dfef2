//! What options, times and lines are called.

use crate::app::question::agenda::{Agenda, instant};
use crate::app::question::options::{Field, Needs};
use crate::plan::{Transit, Vehicle};
use jiff::{Timestamp, ZonedDateTime};
use std::time::{Duration, SystemTime};

/// The way by which a question came.
#[derive(Clone, Copy)]
pub enum Door {
    Terminal,
    Api,
    Page,
}

impl Door {
    /// What a message calls an option there.
    pub fn name(self, field: Field) -> String {
        match self {
            Door::Terminal => format!("--{}", field.key),
            Door::Api => field.key.to_owned(),
            Door::Page => format!("“{}”", field.label),
        }
    }
}

/// How the times of one reply are shown.
#[derive(Clone, Copy)]
pub struct TimeStyle<'a> {
    agenda: &'a Agenda,
    /// If a given time has seconds, whole minutes could put a ride inside a call.
    shows_seconds: bool,
}

impl<'a> TimeStyle<'a> {
    pub fn of(agenda: &'a Agenda) -> Self {
        let calls = agenda.calls.iter().flat_map(|call| [call.span.start, call.span.end]);
        let deadline = agenda.leaves_from.is_none().then_some(agenda.deadline);
        TimeStyle { agenda, shows_seconds: calls.chain(deadline).any(|time| time.as_second() % 60 != 0) }
    }

    pub fn agenda(self) -> &'a Agenda {
        self.agenda
    }

    /// Rounded down, so that acting on it is never late. The day and the offset are added
    /// where they differ from those of the time that was given, and the offset in an hour that is repeated.
    pub fn clock(self, time: Timestamp) -> String {
        self.clock_beside(time, self.agenda.leaves_from.unwrap_or(self.agenda.deadline))
    }

    /// The same, where its day is said apart.
    pub fn clock_alone(self, time: Timestamp) -> String {
        self.clock_beside(time, time)
    }

    fn clock_beside(self, time: Timestamp, given: Timestamp) -> String {
        let [time, given] = [time, given].map(|time| time.to_zoned_datetime(self.agenda.zone.clone()));
        let mut format = String::from(if self.shows_seconds { "%H:%M:%S" } else { "%H:%M" });
        if time.offset() != given.offset() || happens_twice(&time) {
            format += " %Z";
        }
        format += match given.date().duration_since(time.date()).as_hours().abs() / 24 {
            0 => "",
            1..=5 => " %a",
            _ => " %-d %b",
        };
        time.strftime(&format).to_string()
    }

    /// Rounded up, so that it promises no more than is so.
    pub fn arrival(self, time: SystemTime) -> Timestamp {
        instant(time + Duration::from_millis(if self.shows_seconds { 999 } else { 59_999 }))
    }

    /// How long after the deadline an arrival is, if it is.
    pub fn lateness(self, arrival: SystemTime) -> Option<String> {
        let Agenda { deadline, leaves_from, .. } = *self.agenda;
        (instant(arrival) > deadline && leaves_from.is_none())
            .then(|| self.between(deadline, self.arrival(arrival)))
    }

    /// As the difference of the two times that are shown.
    pub fn between(self, start: Timestamp, end: Timestamp) -> String {
        let unit = if self.shows_seconds { 1 } else { 60 };
        let seconds = (end.as_second() / unit - start.as_second() / unit) * unit;
        let (hours, minutes) =
            if seconds < 2 * 3600 { (0, seconds / 60) } else { (seconds / 3600, seconds / 60 % 60) };
        let parts =
            [(hours, "h"), (minutes, "min"), (seconds % 60, "s")].into_iter().filter(|(count, _)| *count > 0);
        let text = Vec::from_iter(parts.map(|(count, unit)| format!("{count} {unit}"))).join(" ");
        if text.is_empty() { format!("<1 {}", if unit == 1 { "s" } else { "min" }) } else { text }
    }
}

/// Whether the clocks go back so that they read this twice.
pub fn happens_twice(time: &ZonedDateTime) -> bool {
    time.time_zone().to_ambiguous_timestamp(time.datetime()).is_ambiguous()
}

/// The name that is on a line's vehicles and signs, and the words around it in a sentence.
pub struct LineName {
    pub before: String,
    pub name: String,
    pub after: String,
}

impl LineName {
    pub fn of(transit: &Transit) -> LineName {
        let kind = match transit.vehicle() {
            Vehicle::Rail => Some("train".to_owned()),
            Vehicle::Other => None,
            vehicle => Some(vehicle.to_string()),
        };
        let (before, name, after) = match (&transit.name_on_signs, kind) {
            _ if transit.route().is_empty() => (String::new(), "an extra service", String::new()),
            (Some(name), Some(kind)) => ("the ".to_owned(), &name[..], format!(" {kind} line")),
            (Some(name), None) => ("the ".to_owned(), &name[..], " line".to_owned()),
            (None, kind) => (kind.unwrap_or("line".to_owned()) + " ", transit.route(), String::new()),
        };
        LineName { before, name: name.to_owned(), after }
    }
}

/// Such as `bus 12`, or `the Red subway line`.
pub fn line_name(transit: &Transit) -> String {
    let LineName { before, name, after } = LineName::of(transit);
    format!("{before}{name}{after}")
}

/// For a map, where a bare number would pass for a step's.
pub fn line_caption(transit: &Transit) -> String {
    transit.name_on_signs.clone().unwrap_or_else(|| line_name(transit))
}

/// What follows a line's name: its long name, where that tells it from another line.
pub fn long_name(transit: &Transit) -> String {
    let long = transit.long_name().filter(|_| transit.name_on_signs.is_none());
    long.map_or(String::new(), |long| format!(" ({long})"))
}

/// An option's help, for the terminal and for the API's description.
pub fn help(field: Field) -> String {
    let needs = match field.needs {
        Needs::Nothing | Needs::Coordinates => "",
        Needs::Feed => "; needs a feed",
        Needs::LiveData => "; needs live data",
        Needs::Calendar => "; needs a calendar",
    };
    let repeats = if field.may_repeat { "; may be repeated" } else { "" };
    let usual = field.usual.map_or(String::new(), |usual| format!(" [default: {usual}]"));
    format!("{}{needs}{repeats}{usual}", field.help)
}
