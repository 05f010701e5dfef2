//! Times and lengths of time, as they are shown.

use crate::app::question::agenda::Agenda;
use jiff::Timestamp;
use std::time::{Duration, SystemTime};

#[derive(Clone, Copy)]
pub struct Times<'a> {
    agenda: &'a Agenda,
    /// If a given time has seconds, whole minutes could put a ride inside a call.
    shows_seconds: bool,
}

impl<'a> Times<'a> {
    pub fn of(agenda: &'a Agenda) -> Self {
        let calls = agenda.calls.iter().flat_map(|call| [call.span.start, call.span.end]);
        let deadline = agenda.leaves_from.is_none().then_some(agenda.deadline);
        Times { agenda, shows_seconds: calls.chain(deadline).any(|time| time.as_second() % 60 != 0) }
    }

    pub fn agenda(self) -> &'a Agenda {
        self.agenda
    }

    /// Rounded down, so that acting on it is never late. The day and the offset are added
    /// where they differ from those of the time that was given.
    pub fn clock(self, time: Timestamp) -> String {
        let given = self.agenda.leaves_from.unwrap_or(self.agenda.deadline);
        let [time, given] = [time, given].map(|time| time.to_zoned_datetime(self.agenda.zone.clone()));
        let mut format = String::from(if self.shows_seconds { "%H:%M:%S" } else { "%H:%M" });
        if time.offset() != given.offset() {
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

/// To the second, rounding down: a start is then never late, and a ride that touches a
/// call still does.
pub fn instant(time: SystemTime) -> Timestamp {
    let exact = Timestamp::try_from(time).expect("a journey is within a year of its deadline");
    Timestamp::from_second(exact.as_second()).unwrap_or(exact)
}
