//! When an event occurs: its start and end, its rules, and the times that are added and taken away.

use super::fault::{EventFlaw, StepLimit, TooManyRepeats};
use super::rule::Rule;
use super::syntax::Property;
use super::time::{Clock, Time, after, read_duration};
use super::zones::Zones;
use jiff::civil::{Date, DateTime};
use jiff::tz::TimeZone;
use jiff::{SignedDuration, Timestamp};
use std::collections::HashSet;
use std::ops::Range;

/// No clock is further from UTC.
pub const FURTHEST_OFFSET: SignedDuration = SignedDuration::from_hours(26);

/// What is kept costs more than a day that is only looked at.
const STEPS_TO_KEEP: usize = 50;

pub struct Schedule {
    pub start: Time,
    end: End,
    rules: Vec<Rule>,
    /// Each with its own end, if it has one.
    added: Vec<(Time, Option<End>)>,
    removed: Vec<Time>,
}

enum End {
    At(Time),
    After(SignedDuration),
}

impl Schedule {
    pub fn read<'a>(properties: &[Property<'a>], zones: &mut Zones<'a>) -> Result<Schedule, EventFlaw> {
        let all = |name| properties.iter().filter(move |given| given.is(name) && !given.value.is_empty());
        let mut time = |name| {
            let read = |given: &Property<'a>| Time::read(given.value, &zones.clock_of(given));
            all(name).next().map(read).map(|time| time.ok_or(EventFlaw::BadTime(name))).transpose()
        };
        let start = time("DTSTART")?.ok_or(EventFlaw::BadTime("DTSTART"))?;
        let end = match (time("DTEND")?, all("DURATION").next()) {
            (Some(end), _) => End::At(end),
            (None, Some(length)) => {
                End::After(read_duration(length.value).ok_or(EventFlaw::BadTime("DURATION"))?)
            }
            (None, None) => End::After(SignedDuration::ZERO),
        };
        let mut schedule = Schedule { start, end, rules: Vec::new(), added: Vec::new(), removed: Vec::new() };
        match all("RECURRENCE-ID").next() {
            Some(replaced) if replaced.parameter("RANGE").is_some() => return Err(EventFlaw::Range),
            // Some programs copy the series' rule into the event that replaces one of it.
            Some(_) => return Ok(schedule),
            None => {}
        }
        for property in properties.iter().filter(|given| !given.value.is_empty()) {
            schedule.take_repeats(property, zones)?;
        }
        Ok(schedule)
    }

    fn take_repeats<'a>(&mut self, property: &Property<'a>, zones: &mut Zones<'a>) -> Result<(), EventFlaw> {
        let items = property.value.split(',').filter(|item| !item.trim().is_empty());
        if property.is("RRULE") {
            self.rules.push(Rule::read(property.value, &self.start.clock).ok_or(EventFlaw::UnknownRule)?);
        } else if property.is("EXRULE") {
            return Err(EventFlaw::UnknownRule);
        } else if property.is("EXDATE") {
            let clock = zones.clock_of(property);
            for item in items {
                self.removed.push(Time::read(item, &clock).ok_or(EventFlaw::BadTime("EXDATE"))?);
            }
        } else if property.is("RDATE") {
            let clock = zones.clock_of(property);
            for item in items {
                self.added.push(read_period(item, &clock).ok_or(EventFlaw::BadTime("RDATE"))?);
            }
        }
        Ok(())
    }

    pub fn ends_before_it_starts(&self, travellers: &TimeZone) -> bool {
        self.length(travellers).is_negative()
    }

    /// The name of a zone of its times that is not known.
    pub fn unknown_zone(&self) -> Option<&str> {
        self.times()
            .find_map(|time| if let Clock::Unknown(name) = &time.clock { Some(&**name) } else { None })
    }

    pub fn has_two_zones(&self) -> bool {
        self.times().any(|time| time.has_two_zones)
    }

    /// Those that place an occurrence.
    fn times(&self) -> impl Iterator<Item = &Time> {
        let end = if let End::At(end) = &self.end { Some(end) } else { None };
        [&self.start].into_iter().chain(end).chain(self.added.iter().map(|(time, _)| time))
    }

    /// Each occurrence that overlaps or touches `window`, less those that are `replaced`.
    pub fn spans(
        &self,
        window: &Range<Timestamp>,
        replaced: &[Time],
        travellers: &TimeZone,
        effort: &mut StepLimit,
    ) -> Result<Vec<Range<Timestamp>>, TooManyRepeats> {
        let length = self.length(travellers);
        let mut starts = vec![(self.start.wall, self.start.instant(travellers), length)];
        for wall in self.repeats(after(window.start, -length)..window.end, travellers, effort)? {
            starts.push((wall, self.start.clock.instant(wall, travellers), length));
        }
        for (time, end) in &self.added {
            let (wall, start) = self.as_a_start(time, travellers);
            starts.push((wall, start, end.as_ref().map_or(length, |end| end.since(start, travellers))));
        }
        starts.retain(|&(_, start, length)| start <= window.end && window.start <= after(start, length));
        if starts.is_empty() {
            return Ok(Vec::new());
        }

        effort.spend(self.removed.len() + replaced.len())?;
        let (mut gone_days, mut gone) = (HashSet::new(), HashSet::new());
        for time in self.removed.iter().chain(replaced) {
            if time.is_whole_day || self.start.is_whole_day {
                gone_days.insert(time.wall.date());
            } else {
                gone.insert(self.as_a_start(time, travellers).1);
            }
        }
        // A start that is given twice is gone the second time.
        starts.retain(|(wall, start, _)| !gone_days.contains(&wall.date()) && gone.insert(*start));
        Ok(starts.into_iter().map(|(_, start, length)| start..after(start, length).max(start)).collect())
    }

    fn length(&self, travellers: &TimeZone) -> SignedDuration {
        let length = self.end.since(self.start.instant(travellers), travellers);
        if self.start.is_whole_day && length.is_zero() { SignedDuration::from_hours(24) } else { length }
    }

    /// What the clock reads at each later start that the rules give in `window`, and at some near it.
    fn repeats(
        &self,
        window: Range<Timestamp>,
        travellers: &TimeZone,
        effort: &mut StepLimit,
    ) -> Result<Vec<DateTime>, TooManyRepeats> {
        let day = |time, shift| -> Date { TimeZone::UTC.to_datetime(after(time, shift)).date() };
        let mut walls = Vec::new();
        for rule in &self.rules {
            let wanted = day(window.start, -FURTHEST_OFFSET)..=day(window.end, FURTHEST_OFFSET);
            let days = rule.days(self.start.wall.date(), wanted, effort)?;
            effort.spend(STEPS_TO_KEEP * days.len())?;
            let is_in_time = |wall: &DateTime| match &rule.until {
                Some(until) if until.is_whole_day => wall.date() <= until.wall.date(),
                Some(until) => self.start.clock.instant(*wall, travellers) <= until.instant(travellers),
                None => true,
            };
            walls.extend(
                days.into_iter().map(|day| day.to_datetime(self.start.wall.time())).filter(is_in_time),
            );
        }
        Ok(walls)
    }

    /// A time that names an occurrence is like the first start in what it leaves open.
    fn as_a_start(&self, time: &Time, travellers: &TimeZone) -> (DateTime, Timestamp) {
        let wall =
            if time.is_whole_day { time.wall.date().to_datetime(self.start.wall.time()) } else { time.wall };
        let clock = if let Clock::Floating = time.clock { &self.start.clock } else { &time.clock };
        (wall, clock.instant(wall, travellers))
    }
}

impl End {
    fn since(&self, start: Timestamp, travellers: &TimeZone) -> SignedDuration {
        match self {
            End::At(end) => end.instant(travellers).duration_since(start),
            End::After(length) => *length,
        }
    }
}

/// A start, which a slash and an end or a length may follow.
fn read_period(text: &str, clock: &Clock) -> Option<(Time, Option<End>)> {
    let Some((start, end)) = text.split_once('/') else { return Some((Time::read(text, clock)?, None)) };
    let end = Time::read(end, clock).map(End::At).or_else(|| read_duration(end).map(End::After))?;
    Some((Time::read(start, clock)?, Some(end)))
}
