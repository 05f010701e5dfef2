//! From what the clock reads to instants: on which day each time is meant.

use super::halves;
use super::typed::date::Day;
use super::typed::time::{Clock, DAY, Deadline, Span};
use crate::planning::field::Field;
use crate::planning::remarks::{Fault, Remark};
use jiff::civil::{Date, DateTime};
use jiff::tz::{AmbiguousOffset, TimeZone};
use jiff::{SignedDuration, Timestamp};
use std::ops::Range;

/// Enough to find the next 29 February, which may be eight years off.
const MOST_DAYS_AHEAD: i64 = 3000;

/// The deadline and the calls, as instants.
pub struct Agenda {
    /// The traveller's clock.
    pub zone: TimeZone,
    pub deadline: Timestamp,
    /// In order.
    pub calls: Vec<Range<Timestamp>>,
    pub remarks: Vec<Remark>,
    typed_deadline: Clock,
}

impl Agenda {
    /// With no day given, the deadline is the next time after `now` that the clock reads `arrive`.
    pub(super) fn new(
        zone: TimeZone,
        arrive: Deadline,
        day: Option<Day>,
        now: Timestamp,
    ) -> Result<Agenda, Fault> {
        let deadline_zone = arrive.offset.map_or(zone.clone(), TimeZone::fixed);
        let today = zone.to_datetime(now).date();
        // The first day that fits on which the deadline is still ahead.
        let next = |fits: &dyn Fn(Date) -> bool| {
            let is_ahead = |date| roughly(&deadline_zone, at(date, arrive.clock.seconds)) > now;
            let mut days = (0..MOST_DAYS_AHEAD).map(|days| days_after(today, days));
            days.find(|&date| fits(date) && is_ahead(date)).unwrap_or(today)
        };
        let given = day.map(|day| match day {
            Day::On(date) => date,
            Day::FromToday(days) => days_after(today, days),
            Day::Next(weekday) => next(&|date| date.weekday() == weekday),
            Day::Yearless { month, day } => next(&|date| (date.month(), date.day()) == (month, day)),
        });
        if let (Some(of_deadline), Some(given)) = (arrive.date, given)
            && of_deadline != given
        {
            return Err(Fault::TwoDates { of_deadline, given });
        }
        let date = match arrive.date.or(given) {
            Some(date) if arrive.is_midnight => return Err(Fault::AmbiguousMidnight(date)),
            Some(date) => date,
            None => next(&|_| true),
        };
        let mut remarks = Vec::new();
        if day == Some(Day::Next(today.weekday())) {
            remarks.push(Remark::SameWeekday(date));
        }
        let deadline = exactly(&deadline_zone, at(date, arrive.clock.seconds), Field::Arrive)?;
        Ok(Agenda { zone, deadline, calls: Vec::new(), remarks, typed_deadline: arrive.clock })
    }

    pub fn add_call(&mut self, call: Range<Timestamp>) {
        if !call.is_empty() {
            self.calls.push(call);
            self.calls.sort_by_key(|call| (call.start, call.end));
        }
    }

    /// The occurrence of a span that is nearest to the deadline.
    pub(super) fn resolve(&mut self, span: &Span, field: Field) -> Result<Range<Timestamp>, Fault> {
        let text = span.text.clone();
        let Some(reading) = halves::read(span, self.typed_deadline) else {
            return Err(Fault::Backwards { field, text });
        };
        let date = self.zone.to_datetime(self.deadline).date();
        let occurrence = |days: i32| {
            let start = days * DAY + reading.start;
            at(date, start)..at(date, start + reading.length)
        };
        let distance = |call: &Range<DateTime>| {
            let starts_after = roughly(&self.zone, call.start).duration_since(self.deadline);
            let ends_before = self.deadline.duration_since(roughly(&self.zone, call.end));
            starts_after.max(ends_before)
        };
        let nearest = (-2..=1).map(occurrence).min_by_key(distance).expect("there are four");
        if reading.is_doubtful {
            self.remarks.push(Remark::HalfOfTheDay {
                text,
                start: nearest.start.time(),
                end: nearest.end.time(),
            });
        }
        Ok(exactly(&self.zone, nearest.start, field)?..exactly(&self.zone, nearest.end, field)?)
    }
}

fn at(date: Date, seconds: i32) -> DateTime {
    DateTime::from(date).saturating_add(SignedDuration::from_secs(seconds.into()))
}

fn days_after(date: Date, days: i64) -> Date {
    date.saturating_add(SignedDuration::from_hours(24 * days))
}

/// Near enough to choose a day by, even where the clocks change.
fn roughly(zone: &TimeZone, time: DateTime) -> Timestamp {
    zone.to_ambiguous_timestamp(time).later().unwrap_or(Timestamp::MAX)
}

/// Refuses a time that a change of the clocks skips or repeats.
fn exactly(zone: &TimeZone, time: DateTime, field: Field) -> Result<Timestamp, Fault> {
    let candidates = zone.to_ambiguous_timestamp(time);
    match candidates.offset() {
        AmbiguousOffset::Unambiguous { .. } => candidates.unambiguous().or(Err(Fault::OutOfRange(field))),
        AmbiguousOffset::Gap { before, after } | AmbiguousOffset::Fold { before, after } => {
            Err(Fault::ClockChange { field, time, zone: zone.clone(), before, after })
        }
    }
}

#[cfg(test)]
mod tests {
    use super::super::typed::{date, time};
    use super::*;

    #[test]
    fn a_day_that_is_left_open_is_the_next_to_come_round() {
        // 15 January 2027 is a Friday.
        for (now, day, expected) in [
            ("2027-01-15T08:59:59+09:00", None, "2027-01-15"),
            ("2027-01-15T09:00:01+09:00", None, "2027-01-16"),
            ("2027-01-15T00:30:00+09:00", Some("tomorrow"), "2027-01-16"),
            ("2027-01-15T08:00:00+09:00", Some("Fri"), "2027-01-15"),
            ("2027-01-15T10:00:00+09:00", Some("friday"), "2027-01-22"),
            ("2027-01-15T10:00:00+09:00", Some("29 Feb"), "2028-02-29"),
        ] {
            let (zone, day) = (TimeZone::get("Asia/Tokyo").unwrap(), day.map(|day| date::day(day).unwrap()));
            let agenda =
                Agenda::new(zone, time::deadline("9am").unwrap(), day, now.parse().unwrap()).unwrap();
            assert_eq!(agenda.deadline.to_string(), format!("{expected}T00:00:00Z"));
        }
    }
}
