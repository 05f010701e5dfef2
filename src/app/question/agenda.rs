//! From what the clock reads to instants: on which day each time is meant.

use super::options::{self, Field};
use super::remarks::{Fault, Remark};
use super::typed::date::Day;
use super::typed::time::{Clock, ClockTime, DAY, Form, HOUR, Span, When};
use jiff::civil::{Date, DateTime, Time};
use jiff::tz::{AmbiguousOffset, TimeZone};
use jiff::{SignedDuration, Timestamp};
use std::ops::Range;
use std::time::{Duration, SystemTime};

/// Enough to find the next 29 February, which may be eight years off.
const MOST_DAYS_AHEAD: i64 = 3000;

/// The times of a question, as instants.
pub struct Agenda {
    /// The traveller's clock.
    pub zone: TimeZone,
    pub now: Timestamp,
    /// Until a trip that leaves at a time is planned, it is that time.
    pub deadline: Timestamp,
    /// If the trip leaves at a time.
    pub leaves_from: Option<Timestamp>,
    /// In order.
    pub calls: Vec<Call>,
    /// A calendar's that start from the deadline on. Only a journey that is late meets them.
    pub later_calls: Vec<Call>,
    /// A calendar's that would be among the `calls`, but for the traveller's word.
    pub ignored_calls: Vec<Call>,
    /// If the deadline is its start.
    pub appointment: Option<Appointment>,
    pub remarks: Vec<Remark>,
    /// It says in which half of the day a bare call is.
    typed_deadline: Clock,
}

pub struct Call {
    pub span: Range<Timestamp>,
    /// `None` unless it is from a calendar.
    pub title: Option<String>,
}

pub struct Appointment {
    pub title: String,
    pub location: Option<String>,
}

impl Agenda {
    /// Its deadline is yet to be set.
    pub(super) fn new(zone: TimeZone, now: Timestamp) -> Agenda {
        Agenda {
            zone,
            now,
            deadline: now,
            leaves_from: None,
            calls: Vec::new(),
            later_calls: Vec::new(),
            ignored_calls: Vec::new(),
            appointment: None,
            remarks: Vec::new(),
            typed_deadline: Clock { seconds: 0, form: Form::Halved },
        }
    }

    /// `field` says whether `when` is the time to arrive or to leave. `spans` may tell its half of the day.
    pub(super) fn set(
        &mut self,
        (field, when): (Field, When),
        day: Option<Day>,
        spans: &[&Span],
    ) -> Result<(), Fault> {
        match when {
            When::At(time) => self.set_by_the_clock(field, time, day, spans)?,
            When::FromNow(length) => self.set_from_now(field, length, day)?,
        }
        if field == options::DEPART {
            self.leaves_from = Some(self.deadline);
            self.typed_deadline = as_deadline(self.typed_deadline);
        }
        Ok(())
    }

    pub(super) fn set_by_appointment(&mut self, start: Timestamp, appointment: Appointment) {
        self.set_instant(start);
        self.appointment = Some(appointment);
    }

    fn set_instant(&mut self, deadline: Timestamp) {
        let time = self.zone.to_datetime(deadline).time();
        self.deadline = deadline;
        self.typed_deadline.seconds = time.duration_since(Time::midnight()).as_secs() as i32;
    }

    fn set_from_now(&mut self, field: Field, length: Duration, day: Option<Day>) -> Result<(), Fault> {
        let exact = self.now.checked_add(length).or(Err(Fault::OutOfRange(field)))?;
        // A deadline is rounded down to a minute, which is never late.
        let whole_minute = Timestamp::from_second(exact.as_second().div_euclid(60) * 60).unwrap_or(exact);
        self.set_instant(if field == options::ARRIVE { whole_minute } else { exact });
        let time = self.zone.to_datetime(self.deadline);
        match day.map(|day| self.date_of(day, &|_| true)) {
            Some(given) if given != time.date() => {
                Err(Fault::TwoDates { field, of_deadline: time.date(), given })
            }
            _ => Ok(()),
        }
    }

    /// With no day given, it is the next time that the clock reads so.
    fn set_by_the_clock(
        &mut self,
        field: Field,
        time: ClockTime,
        day: Option<Day>,
        spans: &[&Span],
    ) -> Result<(), Fault> {
        let is_tonight = [time.day, day].contains(&Some(Day::Tonight));
        let clock =
            if is_tonight { tonight(time.clock) } else { self.beside_calls(field, time.clock, spans) };
        let zone = time.offset.map_or(self.zone.clone(), TimeZone::fixed);
        let now = self.now;
        let is_ahead = |date| roughly(&zone, at(date, clock.seconds)) > now;
        let date = match [time.day, day].map(|day| day.map(|day| self.date_of(day, &is_ahead))) {
            [Some(of_deadline), Some(given)] if of_deadline != given => {
                return Err(Fault::TwoDates { field, of_deadline, given });
            }
            [Some(date), _] | [_, Some(date)] if time.is_midnight && !is_tonight => {
                return Err(Fault::AmbiguousMidnight(field, date));
            }
            [Some(date), _] | [_, Some(date)] => date,
            [None, None] => self.first_day(is_ahead),
        };
        (self.deadline, self.typed_deadline) = (exactly(&zone, at(date, clock.seconds), field)?, clock);
        Ok(())
    }

    /// `5:30` beside a call at `4:45pm` is in the afternoon.
    fn beside_calls(&mut self, field: Field, clock: Clock, spans: &[&Span]) -> Clock {
        if !suits_other_half(clock, spans) {
            return clock;
        }
        let time_of = |clock: Clock| at(Date::ZERO, clock.seconds).time();
        let uses_halves = spans.iter().any(|span| [span.start.form, span.end.form].contains(&Form::Halved));
        if clock.form == (Form::Bare { has_leading_zero: true }) || !uses_halves {
            self.remarks.push(Remark::FarFromTheCalls { field, time: time_of(clock) });
            return clock;
        }
        let other = clock.in_half(if clock.seconds < 12 * HOUR { 12 } else { 0 });
        self.remarks.push(Remark::HalfByTheCalls { field, time: time_of(other) });
        other
    }

    /// A day that comes round is the first on which the time `is_ahead`.
    pub(super) fn date_of(&mut self, day: Day, is_ahead: &dyn Fn(Date) -> bool) -> Date {
        let today = self.zone.to_datetime(self.now).date();
        let date = match day {
            Day::On(date) => date,
            Day::Tonight => today,
            Day::FromToday(days) => days_after(today, days),
            Day::Next(weekday) => self.first_day(|date| date.weekday() == weekday && is_ahead(date)),
            Day::AfterToday(weekday) => self.first_day(|date| date.weekday() == weekday && date > today),
            Day::Yearless { month, day } => {
                self.first_day(|date| (date.month(), date.day()) == (month, day) && is_ahead(date))
            }
        };
        match day {
            Day::Next(weekday) if weekday == today.weekday() => self.remarks.push(Remark::SameWeekday(date)),
            // On a Monday, some mean this week's Friday by it, and some next week's.
            Day::AfterToday(weekday) if weekday != today.weekday() => {
                self.remarks.push(Remark::NextWeekday(date))
            }
            _ => {}
        }
        date
    }

    fn first_day(&self, fits: impl Fn(Date) -> bool) -> Date {
        let today = self.zone.to_datetime(self.now).date();
        (0..MOST_DAYS_AHEAD).map(|days| days_after(today, days)).find(|&date| fits(date)).unwrap_or(today)
    }

    /// Whether a time to leave has passed, and the deadline has not.
    pub fn is_too_late_for(&self, depart: SystemTime) -> bool {
        self.now < self.deadline && Timestamp::try_from(depart).is_ok_and(|depart| depart < self.now)
    }

    pub fn add_call(&mut self, span: Range<Timestamp>) {
        self.add_calls([Call { span, title: None }]);
    }

    pub(super) fn add_calls(&mut self, calls: impl IntoIterator<Item = Call>) {
        self.calls.extend(calls.into_iter().filter(|call| !call.span.is_empty()));
        self.calls.sort_by_key(|call| (call.span.start, call.span.end));
    }

    /// The occurrence of a span that is nearest to the deadline, or to the time of leaving.
    pub(super) fn resolve(&mut self, span: &Span, field: Field) -> Result<Range<Timestamp>, Fault> {
        let text = span.text.clone();
        let Some(reading) = read(span, self.typed_deadline) else {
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
        let start = exactly(&self.zone, nearest.start, field)?;
        match span.length {
            Some(length) => Ok(start..start.checked_add(length).or(Err(Fault::OutOfRange(field)))?),
            None => Ok(start..exactly(&self.zone, nearest.end, field)?),
        }
    }
}

/// To the second, rounding down: a start is then never late, and a ride that touches a
/// call still does.
pub fn instant(time: SystemTime) -> Timestamp {
    let exact = Timestamp::try_from(time).expect("a journey is within a year of its deadline");
    Timestamp::from_second(exact.as_second()).unwrap_or(exact)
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

// Which half of the day a span such as `2:30-2:55` is in. Times are seconds from midnight.

const HALF_DAY: i32 = DAY / 2;

/// A span past midnight or noon that is longer than this has more likely been typed backwards.
const LONGEST_OVERNIGHT: i32 = 20 * HOUR;
const LONGEST_OVER_NOON: i32 = 10 * HOUR;

/// A bare call may start up to this long after the deadline, and still be in its half of the day.
const NEAR: i32 = 3 * HOUR;

/// A call within this long of a time seems to be part of the same outing.
const SAME_OUTING: i32 = 4 * HOUR;

#[derive(Clone, Copy)]
pub struct Reading {
    pub start: i32,
    pub length: i32,
    /// Whether the traveller should be told of it.
    pub is_doubtful: bool,
}

/// `None` if the span seems to be typed backwards.
pub fn read(span: &Span, deadline: Clock) -> Option<Reading> {
    let reading = read_both_ends(span, deadline)?;
    Some(
        span.length
            .map_or(reading, |length| Reading { length: length.as_secs_f64().ceil() as i32, ..reading }),
    )
}

/// Whether a bare time would be near one of these spans twelve hours on, and is near none as it is.
fn suits_other_half(time: Clock, spans: &[&Span]) -> bool {
    // A span is in a known half if either of its ends is, whatever the deadline.
    let known = spans
        .iter()
        .filter(|span| !(span.start.is_bare() && span.end.is_bare()))
        .filter_map(|span| read(span, time));
    let is_near = |seconds: i32| {
        known
            .clone()
            .any(|span| (seconds - span.start + SAME_OUTING).rem_euclid(DAY) <= span.length + 2 * SAME_OUTING)
    };
    time.is_bare() && is_near(time.seconds + HALF_DAY) && !is_near(time.seconds)
}

/// A time of the coming night, counted from the midnight before: the small hours are tomorrow's.
pub fn tonight(clock: Clock) -> Clock {
    const DAWN: i32 = 4 * HOUR;
    let small_hours = clock.in_half(0);
    if small_hours.seconds < DAWN {
        Clock { seconds: DAY + small_hours.seconds, ..small_hours }
    } else {
        clock.in_half(12)
    }
}

/// For a trip that leaves at this time, a deadline beside which its calls are read rightly.
fn as_deadline(departure: Clock) -> Clock {
    Clock { seconds: (departure.seconds + HALF_DAY - 2 * NEAR) % DAY, ..departure }
}

fn read_both_ends(span: &Span, deadline: Clock) -> Option<Reading> {
    match (span.start.form, span.end.form, deadline.form) {
        // `2:30pm-2:55`
        (Form::Halved, Form::Bare { .. }, _) => {
            Some(Reading { start: span.start.seconds, length: length_on_12_hours(span)?, is_doubtful: false })
        }
        // `2:30-2:55pm`
        (Form::Bare { .. }, Form::Halved, _) => {
            let length = length_on_12_hours(span)?;
            Some(Reading { start: (span.end.seconds - length).rem_euclid(DAY), length, is_doubtful: false })
        }
        // `2:30-2:55`, due at `3pm`. A leading zero hints at the 24-hour clock.
        (Form::Bare { has_leading_zero }, Form::Bare { .. }, Form::Halved) => {
            let start = (deadline.seconds - lead(span.start, deadline)).rem_euclid(DAY);
            let is_doubtful = has_leading_zero && start != span.start.seconds;
            Some(Reading { start, length: length_on_12_hours(span)?, is_doubtful })
        }
        _ => read_on_24_hours(span, deadline),
    }
}

fn read_on_24_hours(span: &Span, deadline: Clock) -> Option<Reading> {
    const PLAIN_HOUR: Form = Form::Bare { has_leading_zero: false };
    let (start, length) = (span.start.seconds, length_on_24_hours(span));
    let passes_midnight = span.end.seconds < start;
    // `12:30-1:00` passes noon instead.
    if passes_midnight && span.end.form == PLAIN_HOUR && HALF_DAY < length && length <= HALF_DAY + 6 * HOUR {
        return Some(Reading { start, length: length - HALF_DAY, is_doubtful: true });
    }
    if passes_midnight && length > LONGEST_OVERNIGHT {
        return None;
    }
    // `2:30-2:55`, due at `15:00`, is at night. But twelve hours later it would just fit.
    let lead = lead(span.start, deadline);
    let other_half_fits = (0..=NEAR).contains(&lead) && (deadline.seconds - lead).rem_euclid(DAY) != start;
    let could_be_either = span.start.form == PLAIN_HOUR && span.end.is_bare() && deadline.form == Form::Clear;
    Some(Reading { start, length, is_doubtful: could_be_either && other_half_fits })
}

fn length_on_24_hours(Span { start, end, .. }: &Span) -> i32 {
    if end.seconds == DAY { DAY - start.seconds } else { (end.seconds - start.seconds).rem_euclid(DAY) }
}

/// Until the next time that a 12-hour clock shows the end.
fn length_on_12_hours(span: &Span) -> Option<i32> {
    let length = length_on_24_hours(span);
    let length = if length == HALF_DAY { length } else { length % HALF_DAY };
    let passes_twelve = span.end.seconds % HALF_DAY < span.start.seconds % HALF_DAY;
    if passes_twelve && length > LONGEST_OVER_NOON { None } else { Some(length) }
}

/// How long before the deadline a 12-hour clock shows this time: from 9 hours before to 3 after.
fn lead(time: Clock, deadline: Clock) -> i32 {
    (deadline.seconds + NEAR - time.seconds).rem_euclid(HALF_DAY) - NEAR
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::app::question::typed::{date, time};

    #[test]
    fn a_day_that_is_left_open_is_the_next_to_come_round() {
        // 15 January 2027 is a Friday.
        for (now, day, expected) in [
            ("2027-01-15T08:59:59+09:00", None, "2027-01-15"),
            ("2027-01-15T09:00:01+09:00", None, "2027-01-16"),
            ("2027-01-15T00:30:00+09:00", Some("tomorrow"), "2027-01-16"),
            ("2027-01-15T08:00:00+09:00", Some("Fri"), "2027-01-15"),
            ("2027-01-15T10:00:00+09:00", Some("friday"), "2027-01-22"),
            ("2027-01-15T08:00:00+09:00", Some("next friday"), "2027-01-22"),
            ("2027-01-15T10:00:00+09:00", Some("29 Feb"), "2028-02-29"),
        ] {
            let (zone, day) = (TimeZone::get("Asia/Tokyo").unwrap(), day.map(|day| date::day(day).unwrap()));
            let mut agenda = Agenda::new(zone, now.parse().unwrap());
            agenda.set((options::ARRIVE, time::when("9am").unwrap()), day, &[]).unwrap();
            assert_eq!(agenda.deadline.to_string(), format!("{expected}T00:00:00Z"));
        }
    }
}
