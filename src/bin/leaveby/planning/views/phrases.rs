//! The words that the text and the page share.

use super::plan::{Plan, instant};
use crate::console::counted;
use crate::planning::field::Field;
use jiff::Timestamp;
use leaveby::Mode;
use leaveby::plan::{Leg, Transit, Vehicle};
use std::time::{Duration, SystemTime};

/// A leg lists at most this many streets or places.
const MOST_NAMES: usize = 4;

/// One line of the timetable.
pub struct Row<'a> {
    pub time: String,
    pub action: String,
    pub detail: String,
    /// `None` for a call or the arrival.
    pub leg: Option<&'a Leg>,
}

impl Plan<'_> {
    pub fn headline(&self) -> String {
        format!("Leave by {}", self.clock(instant(self.itinerary.depart())))
    }

    pub fn purpose(&self) -> String {
        let (from, to, agenda) = (self.itinerary.from(), self.itinerary.to(), self.agenda);
        let due = agenda.deadline.to_zoned_datetime(agenda.zone.clone());
        let (time, day) = (self.clock(agenda.deadline), due.strftime("%a %-d %b %Y, %Z"));
        format!("From {from} to {to}, due at {time} ({day})")
    }

    pub fn rows(&self) -> Vec<Row<'_>> {
        let row = |time, action: &str, detail, leg| {
            (time, Row { time: self.clock(time), action: action.to_owned(), detail, leg })
        };
        let mut rows = Vec::new();
        for call in &self.agenda.calls {
            rows.push(row(call.start, "call", format!("until {}", self.clock(call.end)), None));
        }
        let legs = self.itinerary.legs();
        for (index, leg) in legs.iter().enumerate() {
            let (start, next) = (instant(leg.start()), legs.get(index + 1));
            let time =
                self.time_between(start, next.map_or(self.arrival_shown(), |next| instant(next.start())));
            let (action, detail) = match (leg.mode(), next.and_then(Leg::transit)) {
                (Mode::Wait, Some(ride)) if ride.stays_aboard() => {
                    ("stay".to_owned(), format!("aboard at {}", leg.from()))
                }
                (Mode::Wait, Some(_)) if leg.start() == leg.end() => {
                    ("change".to_owned(), format!("at {}", leg.from()))
                }
                (Mode::Wait, Some(_)) => ("wait".to_owned(), format!("{time} at {}", leg.from())),
                (Mode::Wait, None) => ("wait".to_owned(), format!("{time} for a ride at {}", leg.from())),
                (mode, _) => (mode.to_string(), format!("{time}{}", way(leg))),
            };
            rows.push(row(start, &action, detail, Some(leg)));
        }
        let (exact, arrival) =
            row(instant(self.itinerary.arrive()), "arrive", format!("at {}", self.itinerary.to()), None);
        rows.push((exact, Row { time: self.clock(self.arrival_shown()), ..arrival }));
        rows.sort_by_key(|(time, _)| *time);
        rows.into_iter().map(|(_, row)| row).collect()
    }

    /// `None` if there are no calls.
    pub fn call_cost(&self) -> Option<String> {
        let (calls, them) = match self.agenda.calls.len() {
            0 => return None,
            1 => ("The call costs", "it"),
            _ => ("The calls cost", "them"),
        };
        let cost = self.itinerary.call_cost();
        let free = instant(self.itinerary.depart() + cost);
        if cost.is_zero() {
            return Some(format!("{calls} nothing."));
        }
        let cost = self.loss(self.itinerary.depart() + cost, self.itinerary.depart());
        Some(format!("{calls} {cost}: without {them} you could leave at {}.", self.clock(free)))
    }

    /// Of the journeys with fewer rides, the one that leaves last.
    pub fn alternative(&self) -> Option<String> {
        let (rides, depart) = self.itinerary.fewer_rides().last()?;
        let how = match rides {
            0 => "On foot all the way".to_owned(),
            1 => "With no change".to_owned(),
            _ => format!("With only {}", counted(rides as u64 - 1, "change")),
        };
        Some(format!(
            "{how}, leave by {} ({} {rides}).",
            self.clock(instant(depart)),
            (self.naming)(Field::MaxRides)
        ))
    }

    /// How much sooner one has to leave, as the difference of the two times that are shown.
    pub fn loss(&self, later: SystemTime, sooner: SystemTime) -> String {
        match instant(later).as_second() / 60 - instant(sooner).as_second() / 60 {
            0 => "less than a minute".to_owned(),
            minutes => counted(minutes as u64, "minute"),
        }
    }

    /// As the difference of the two times that are shown.
    fn time_between(&self, start: Timestamp, end: Timestamp) -> String {
        let unit = if self.shows_seconds() { 1 } else { 60 };
        let seconds = (end.as_second() / unit - start.as_second() / unit) * unit;
        let (hours, minutes) =
            if seconds < 2 * 3600 { (0, seconds / 60) } else { (seconds / 3600, seconds / 60 % 60) };
        let parts =
            [(hours, "h"), (minutes, "min"), (seconds % 60, "s")].into_iter().filter(|(count, _)| *count > 0);
        let text = Vec::from_iter(parts.map(|(count, unit)| format!("{count} {unit}"))).join(" ");
        if text.is_empty() { format!("<1 {}", if unit == 1 { "s" } else { "min" }) } else { text }
    }

    /// Rounded down, so that acting on it is never late. The day and the offset are added
    /// where they differ from the deadline's.
    pub fn clock(&self, time: Timestamp) -> String {
        let [time, due] =
            [time, self.agenda.deadline].map(|time| time.to_zoned_datetime(self.agenda.zone.clone()));
        let mut format = String::from(if self.shows_seconds() { "%H:%M:%S" } else { "%H:%M" });
        if time.offset() != due.offset() {
            format += " %Z";
        }
        format += match due.date().duration_since(time.date()).as_hours().abs() / 24 {
            0 => "",
            1..=5 => " %a",
            _ => " %-d %b",
        };
        time.strftime(&format).to_string()
    }

    /// Rounded up, so that it promises no more than is so.
    fn arrival_shown(&self) -> Timestamp {
        let step = if self.shows_seconds() { 1000 } else { 60_000 };
        instant(self.itinerary.arrive() + Duration::from_millis(step - 1)).min(self.agenda.deadline)
    }

    /// If a given time has seconds, whole minutes could put a ride inside a call.
    fn shows_seconds(&self) -> bool {
        let calls = self.agenda.calls.iter().flat_map(|call| [call.start, call.end]);
        calls.chain([self.agenda.deadline]).any(|time| time.as_second() % 60 != 0)
    }
}

/// Such as `bus 12`.
pub fn line_name(transit: &Transit) -> String {
    match transit.vehicle() {
        Vehicle::Rail => format!("train {}", transit.route()),
        Vehicle::Other => format!("line {}", transit.route()),
        vehicle => format!("{vehicle} {}", transit.route()),
    }
}

fn ride(leg: &Leg, transit: &Transit) -> String {
    let (line, stops) = (line_name(transit), counted(leg.via().count() as u64 + 1, "stop"));
    let estimate = if transit.is_estimated() { " (estimated)" } else { "" };
    let number = transit
        .trip_name()
        .filter(|&name| name != transit.route())
        .map_or(String::new(), |name| format!(" ({name})"));
    // Whoever stays aboard has no platform to look for.
    let on = transit
        .from_platform()
        .filter(|_| !transit.stays_aboard())
        .map_or(String::new(), |code| format!(", from platform {code}"));
    let off = transit.to_platform().map_or(String::new(), |code| format!(", platform {code}"));
    format!("{estimate} on {line}{number} towards {}{on}: {stops} to {}{off}", transit.headsign(), leg.to())
}

/// What follows a ride's or a walk's time.
fn way(leg: &Leg) -> String {
    if let Some(transit) = leg.transit() {
        return ride(leg, transit);
    }
    let length = leg.metres().map_or(String::new(), |metres| format!(", {}", distance(metres)));
    let mut streets: Vec<(usize, (&str, Duration))> = Vec::new();
    for (order, (name, time)) in leg.streets().enumerate() {
        match streets.iter_mut().rev().take(50).find(|(_, street)| street.0 == name) {
            Some((_, street)) => street.1 += time,
            None => streets.push((order, (name, time))),
        }
    }
    let (count, passed) = (streets.len(), leg.via().count());
    streets.sort_by_key(|&(_, (_, time))| std::cmp::Reverse(time));
    streets.truncate(MOST_NAMES);
    streets.sort();
    let way = match (count, passed) {
        (0, 0) => String::new(),
        (0, _) => format!(", via {}", listed(leg.via().take(MOST_NAMES), passed)),
        _ => format!(", along {}", listed(streets.iter().map(|(_, street)| street.0), count)),
    };
    format!("{length} to {}{way}", leg.to())
}

fn listed<'a>(names: impl Iterator<Item = &'a str>, total: usize) -> String {
    let names = names.collect::<Vec<_>>().join(", ");
    if total > MOST_NAMES { format!("{names} and {} more", total - MOST_NAMES) } else { names }
}

pub fn distance(metres: f64) -> String {
    if metres < 999.5 { format!("{metres:.0} m") } else { format!("{:.1} km", metres / 1000.0) }
}
