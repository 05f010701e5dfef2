//! From what the clock reads to instants: on which day each time is meant.

use super::journey_id::AppointmentMark;
use super::options::{self, Field};
use super::remarks::{Fault, Remark};
use super::typed::date::Day;
use super::typed::halves::{self, Reading, as_deadline, suits_other_half, tonight};
use super::typed::time::{Clock, ClockTime, DAY, Form, HOUR, Span, When};
use crate::app::calendars::diary::Occurrence;
use crate::app::calendars::time::{after, overlap};
use crate::plan::answering::STILL_WANTED;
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
    /// Each that was typed, on all the days that it could mean. One of those is among the `calls`.
    pub typed_calls: Vec<TypedCall>,
    /// A calendar's that start from the deadline on. Only a journey that is late meets them.
    pub later_calls: Vec<Call>,
    /// A calendar's that would be among the `calls`, but for the traveller's word.
    pub ignored_calls: Vec<Call>,
    /// The key of each event that the traveller says is no call, with its title if a calendar has it.
    pub no_calls: Vec<(String, Option<String>)>,
    pub seats_every_call: bool,
    /// If the deadline is its start.
    pub appointment: Option<Appointment>,
    /// These two go into the id of each journey.
    pub(super) appointment_mark: Option<AppointmentMark>,
    pub(super) question: u32,
    pub remarks: Vec<Remark>,
    /// It says in which half of the day a bare call is.
    typed_deadline: Clock,
}

pub struct TypedCall {
    text: String,
    is_seated: bool,
    nearest: Range<Timestamp>,
    /// Those that reach within a day of the deadline, or of leaving.
    other_days: Vec<Range<Timestamp>>,
}

#[derive(Clone)]
pub struct Call {
    pub span: Range<Timestamp>,
    /// These two are `None` unless it is from a calendar. The second is its event's key.
    pub title: Option<String>,
    pub event: Option<String>,
    pub is_seated: bool,
}

#[derive(Clone)]
pub struct Appointment {
    pub title: String,
    pub location: Option<String>,
}

impl Appointment {
    pub fn of(found: &Occurrence) -> Appointment {
        Appointment { title: found.event.title.clone(), location: found.location.text() }
    }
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
            typed_calls: Vec::new(),
            later_calls: Vec::new(),
            ignored_calls: Vec::new(),
            seats_every_call: false,
            appointment: None,
            appointment_mark: None,
            question: 0,
            no_calls: Vec::new(),
            remarks: Vec::new(),
            typed_deadline: Clock { seconds: 0, form: Form::Halved },
        }
    }

    /// That of a whole day. Its deadline only says which day that is.
    pub fn of_day(zone: TimeZone, now: Timestamp, date: Date) -> Agenda {
        let noon = Clock { seconds: 12 * HOUR, form: Form::Clear };
        Agenda {
            deadline: roughly(&zone, at(date, noon.seconds)),
            typed_deadline: noon,
            ..Agenda::new(zone, now)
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

    /// Takes a time that was settled on an earlier day. Unless it `has_no_clock`, it is the same time of day.
    pub(super) fn return_to(&mut self, given: Timestamp, is_for_leaving: bool, has_no_clock: bool) {
        if has_no_clock {
            self.set_instant(given);
            if is_for_leaving {
                self.typed_deadline = as_deadline(self.typed_deadline);
            }
        }
        if given != self.deadline {
            self.remarks.retain(|remark| !matches!(remark, Remark::SameWeekday(_) | Remark::NextWeekday(_)));
        }
        (self.deadline, self.leaves_from) = (given, is_for_leaving.then_some(given));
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
        match day.map(|day| self.date_of((options::DATE, day), &|_| true)).transpose()? {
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
        let mut date_in =
            |field, day: Option<Day>| day.map(|day| self.date_of((field, day), &is_ahead)).transpose();
        let date = match [date_in(field, time.day)?, date_in(options::DATE, day)?] {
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
    pub(super) fn date_of(
        &mut self,
        (field, day): (Field, Day),
        is_ahead: &dyn Fn(Date) -> bool,
    ) -> Result<Date, Fault> {
        let today = self.zone.to_datetime(self.now).date();
        let date = match day {
            Day::On(date) => date,
            Day::Tonight => today,
            Day::FromToday(days) => days_after(today, days),
            Day::Next(weekday) => self.first_day(|date| date.weekday() == weekday && is_ahead(date)),
            Day::AfterToday(weekday) => self.first_day(|date| date.weekday() == weekday && date > today),
            // With its weekday, it cannot mean next year's.
            Day::Yearless { month, day, weekday } => self.first_day(|date| {
                (date.month(), date.day()) == (month, day) && (weekday.is_some() || is_ahead(date))
            }),
        };
        match day {
            Day::Next(weekday) if weekday == today.weekday() => self.remarks.push(Remark::SameWeekday(date)),
            // On a Monday, some mean this week's Friday by it, and some next week's.
            Day::AfterToday(weekday) if weekday != today.weekday() => {
                self.remarks.push(Remark::NextWeekday(date))
            }
            Day::Yearless { weekday: Some(weekday), .. } if weekday != date.weekday() => {
                return Err(Fault::WrongWeekday(field, date));
            }
            _ => {}
        }
        Ok(date)
    }

    fn first_day(&self, fits: impl Fn(Date) -> bool) -> Date {
        let today = self.zone.to_datetime(self.now).date();
        (0..MOST_DAYS_AHEAD).map(|days| days_after(today, days)).find(|&date| fits(date)).unwrap_or(today)
    }

    /// Whether a time to leave has passed, for a trip that is still to be made.
    pub fn is_too_late_for(&self, depart: SystemTime) -> bool {
        let is_still_wanted =
            self.now.duration_since(self.deadline).as_secs() < STILL_WANTED.as_secs() as i64;
        is_still_wanted && Timestamp::try_from(depart).is_ok_and(|depart| depart < self.now)
    }

    pub fn fitted_call(&self, span: Range<SystemTime>) -> Call {
        Call { span: instants(span), title: None, event: None, is_seated: self.seats_every_call }
    }

    pub(super) fn call_of(&self, found: &Occurrence) -> Call {
        let (title, event) = (Some(found.event.title.clone()), Some(found.event.key().to_owned()));
        Call { span: found.span.clone(), title, event, is_seated: self.seats_every_call }
    }

    pub(super) fn add_calls(&mut self, calls: impl IntoIterator<Item = Call>) {
        self.calls.extend(calls.into_iter().filter(|call| !call.span.is_empty()));
        self.calls.sort_by_key(|call| (call.span.start, call.span.end));
    }

    /// No ride may overlap it on any day that it could mean, though only one of those is shown.
    pub(super) fn add_typed_call(&mut self, field: Field, span: &Span) -> Result<(), Fault> {
        let (nearest, text) = (self.resolve(span, field)?, span.text.clone());
        if nearest.is_empty() {
            self.remarks.push(Remark::CallOfNoLength(text));
            return Ok(());
        }
        let whole_day = SignedDuration::from_secs(DAY.into());
        // One that is under way at the given time can only mean that day.
        let is_under_way = nearest.start < self.deadline && self.deadline < nearest.end;
        let in_reach = after(self.deadline, -whole_day)..after(self.deadline, whole_day);
        // Where the clocks change, a time is read so as to make the call longest.
        let moved = |time, days: i32| {
            let wall = self.zone.to_datetime(time).saturating_add(whole_day * days);
            self.zone.to_ambiguous_timestamp(wall)
        };
        let on_another_day =
            |days| Some(moved(nearest.start, days).earlier().ok()?..moved(nearest.end, days).later().ok()?);
        let other_days = [-1, 1]
            .into_iter()
            .filter_map(on_another_day)
            .filter(|call| !is_under_way && overlap(call, &in_reach));
        let is_seated = self.seats_every_call || field == options::BUSY;
        self.typed_calls.push(TypedCall { text, is_seated, other_days: other_days.collect(), nearest });
        Ok(())
    }

    /// Puts each typed call among the `calls`: on any day on which it falls `on_the_way`, or else on the nearest.
    pub(super) fn show_typed_calls(&mut self, on_the_way: Option<Range<Timestamp>>) {
        let bears = |call: &&Range<Timestamp>| on_the_way.as_ref().is_some_and(|way| overlap(call, way));
        let mut shown = Vec::new();
        for typed @ TypedCall { text, nearest, other_days, .. } in &self.typed_calls {
            let others = Vec::from_iter(other_days.iter().filter(bears));
            if let Some(other) = others.first() {
                self.remarks
                    .push(Remark::CallOnAnotherDay(text.clone(), self.zone.to_datetime(other.start).date()));
            }
            if others.is_empty() || bears(&nearest) {
                shown.push(typed.at(nearest));
            }
            shown.extend(others.into_iter().map(|span| typed.at(span)));
        }
        self.add_calls(shown);
    }

    /// The occurrence of a span that is nearest to the deadline, or to the time of leaving.
    pub(super) fn resolve(&mut self, span: &Span, field: Field) -> Result<Range<Timestamp>, Fault> {
        let reading = self.reading(span, field)?;
        let distance = |&days: &i32| {
            let call = self.occurrence(reading, days);
            let starts_after = roughly(&self.zone, call.start).duration_since(self.deadline);
            let ends_before = self.deadline.duration_since(roughly(&self.zone, call.end));
            starts_after.max(ends_before)
        };
        let days = (-2..=1).min_by_key(distance).expect("there are four");
        self.instants_of(span, field, reading, days)
    }

    /// The occurrence of a span that starts on the deadline's day.
    pub(super) fn resolve_on_the_day(
        &mut self,
        span: &Span,
        field: Field,
    ) -> Result<Range<Timestamp>, Fault> {
        let mut reading = self.reading(span, field)?;
        // Few who type `2:30` mean the night.
        reading.is_doubtful = span.start.form == (Form::Bare { has_leading_zero: false })
            && span.end.is_bare()
            && (reading.start < 6 * HOUR || span.end.seconds < span.start.seconds);
        self.instants_of(span, field, reading, 0)
    }

    fn reading(&self, span: &Span, field: Field) -> Result<Reading, Fault> {
        halves::read(span, self.typed_deadline)
            .ok_or_else(|| Fault::Backwards { field, text: span.text.clone() })
    }

    /// So many days after the deadline's.
    fn occurrence(&self, reading: Reading, days: i32) -> Range<DateTime> {
        let (date, start) = (self.zone.to_datetime(self.deadline).date(), days * DAY + reading.start);
        at(date, start)..at(date, start + reading.length)
    }

    fn instants_of(
        &mut self,
        span: &Span,
        field: Field,
        reading: Reading,
        days: i32,
    ) -> Result<Range<Timestamp>, Fault> {
        let Range { start, end } = self.occurrence(reading, days);
        if reading.is_doubtful {
            self.remarks.push(Remark::HalfOfTheDay {
                text: span.text.clone(),
                start: start.time(),
                end: end.time(),
            });
        }
        let start = exactly(&self.zone, start, field)?;
        match span.length {
            Some(length) => Ok(start..start.checked_add(length).or(Err(Fault::OutOfRange(field)))?),
            None => Ok(start..exactly(&self.zone, end, field)?),
        }
    }
}

impl TypedCall {
    pub fn on_each_day(&self) -> impl Iterator<Item = Call> {
        self.other_days.iter().chain([&self.nearest]).map(|span| self.at(span))
    }

    fn at(&self, span: &Range<Timestamp>) -> Call {
        Call { span: span.clone(), title: None, event: None, is_seated: self.is_seated }
    }
}

/// To the second, rounding down: a start is then never late, and a ride that touches a
/// call still does.
pub fn instant(time: SystemTime) -> Timestamp {
    let exact = Timestamp::try_from(time).expect("a journey is within a year of its deadline");
    Timestamp::from_second(exact.as_second()).unwrap_or(exact)
}

pub fn instants(span: Range<SystemTime>) -> Range<Timestamp> {
    instant(span.start)..instant(span.end)
}

pub fn whole_day(date: Date, zone: &TimeZone) -> Range<Timestamp> {
    let start_of = |date: Date| zone.to_timestamp(date.into()).unwrap_or(Timestamp::MAX);
    start_of(date)..date.tomorrow().map_or(Timestamp::MAX, start_of)
}

fn at(date: Date, seconds: i32) -> DateTime {
    DateTime::from(date).saturating_add(SignedDuration::from_secs(seconds.into()))
}

pub fn days_after(date: Date, days: i64) -> Date {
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
