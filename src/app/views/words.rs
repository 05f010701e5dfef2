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
        let given = self.agenda.leaves_from.unwrap_or(self.agenda.deadline);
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

/// Such as `bus 12`.
pub fn line_name(transit: &Transit) -> String {
    match transit.vehicle() {
        _ if transit.route().is_empty() => "an extra service".to_owned(),
        Vehicle::Rail => format!("train {}", transit.route()),
        Vehicle::Other => format!("line {}", transit.route()),
        vehicle => format!("{vehicle} {}", transit.route()),
    }
}

/// What follows that: its long name, where that tells it from another line.
pub fn long_name(transit: &Transit) -> String {
    transit.long_name().map_or(String::new(), |long| format!(" ({long})"))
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
