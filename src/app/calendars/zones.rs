//! Which clock a `TZID` names.

use super::fault::StepLimit;
use super::rule::Rule;
use super::syntax::{Component, Property, unescaped};
use super::time::{Clock, OwnZone, Time, read_offset};
use crate::plan::tools::languages::plain_words;
use jiff::civil::{Date, DateTime};
use jiff::tz::{Offset, TimeZone};
use std::collections::HashMap;
use std::ops::RangeInclusive;
use std::sync::LazyLock;
use strum::IntoEnumIterator;
use windows_timezones::WindowsTimezone;

/// The rules of a file's own zone are followed over these days.
const FOLLOWED: RangeInclusive<Date> = Date::constant(1970, 1, 1)..=Date::constant(2099, 12, 31);

/// Those of one calendar.
pub struct Zones<'a> {
    definitions: HashMap<String, Component<'a>>,
    /// Each is followed only once, and only if it is needed.
    followed: HashMap<String, Option<Clock>>,
    found: HashMap<&'a str, Clock>,
    effort: &'a mut StepLimit,
}

/// The clocks go from one offset to another when they read `wall`.
struct Change {
    wall: DateTime,
    from: Offset,
    to: Offset,
}

impl<'a> Zones<'a> {
    pub fn of(calendar: Component<'a>, effort: &'a mut StepLimit) -> Zones<'a> {
        let named =
            |zone: Component<'a>| Some((key(zone.properties().find(|id| id.is("TZID"))?.value), zone));
        let definitions =
            calendar.components().filter(|zone| zone.is("VTIMEZONE")).filter_map(named).collect();
        Zones { definitions, followed: HashMap::new(), found: HashMap::new(), effort }
    }

    pub fn clock_of(&mut self, property: &Property<'a>) -> Clock {
        let Some(name) = property.parameter("TZID").filter(|name| !name.is_empty()) else {
            return Clock::Floating;
        };
        if let Some(clock) = self.found.get(name) {
            return clock.clone();
        }
        let clock = self.find(name).unwrap_or_else(|| Clock::Unknown(name.into()));
        self.found.insert(name, clock.clone());
        clock
    }

    fn find(&mut self, name: &str) -> Option<Clock> {
        // IANA's `EST` and `GMT` have no summer time, but a file that defines them may mean a zone that has.
        if let Some(zone) = iana(name).filter(|_| name.contains('/')) {
            return Some(Clock::Known(zone));
        }
        let follow = |key: &String| {
            let offsets = offsets_of(*self.definitions.get(key)?, self.effort)?;
            let namesake = windows(name).map(|zone| (name.to_owned(), zone));
            Some(Clock::Defined(OwnZone { offsets, namesake }.into()))
        };
        let defined = self.followed.entry(key(name)).or_insert_with_key(follow).clone();
        // Such as `/mozilla.org/20070129_1/Europe/Berlin`.
        let mut tails = name.rmatch_indices('/').skip(1).take(2).map(|(slash, _)| &name[slash + 1..]);
        defined.or_else(|| {
            windows(name).or_else(|| iana(name)).or_else(|| tails.find_map(iana)).map(Clock::Known)
        })
    }
}

fn iana(name: &str) -> Option<TimeZone> {
    TimeZone::get(name).ok().filter(|zone| !zone.is_unknown())
}

/// By its name, or by what Outlook shows for it: `(UTC+01:00) Amsterdam, Berlin, Bern, Rome, Stockholm, Vienna`.
fn windows(name: &str) -> Option<TimeZone> {
    static BY_DESCRIPTION: LazyLock<HashMap<String, WindowsTimezone>> = LazyLock::new(|| {
        WindowsTimezone::iter().map(|zone| (plain_words(zone.description()), zone)).collect()
    });
    // Older versions write `(GMT+01.00)`.
    let described = || BY_DESCRIPTION.get(&plain_words(&name.replace("GMT", "UTC"))).copied();
    iana(name.parse().ok().or_else(described)?.tzdb_id())
}

/// A name is escaped where it is defined, and quoted where it is used, if the writer took care.
fn key(name: &str) -> String {
    unescaped(name).trim_matches('"').to_lowercase()
}

/// `None` unless all of the definition can be followed.
fn offsets_of(zone: Component, effort: &mut StepLimit) -> Option<Vec<(DateTime, Offset)>> {
    let mut changes = Vec::new();
    for observance in zone.components().filter(|part| part.is("STANDARD") || part.is("DAYLIGHT")) {
        changes.extend(changes_to(observance, effort)?);
    }
    changes.sort_by_key(|change| change.wall);
    let mut offsets = vec![(DateTime::MIN, changes.first()?.from)];
    for Change { wall, from, to } in changes {
        // The readings that are skipped keep the old offset.
        offsets.push((wall.saturating_add(to.max(from).duration_since(from)), to));
    }
    Some(offsets)
}

/// Each time that summer time begins, say.
fn changes_to(observance: Component, effort: &mut StepLimit) -> Option<Vec<Change>> {
    let values = |name| observance.properties().filter(move |given| given.is(name)).map(|given| given.value);
    let (from, to) =
        (read_offset(values("TZOFFSETFROM").next()?)?, read_offset(values("TZOFFSETTO").next()?)?);
    let start = Time::read(values("DTSTART").next()?, &Clock::Floating)?.wall;
    let mut walls = vec![start];
    for date in values("RDATE").flat_map(|list| list.split(',')) {
        walls.push(Time::read(date, &Clock::Floating)?.wall);
    }
    for rule in values("RRULE") {
        // Some programs say again in the rule at what time the clocks change.
        let is_of_days = |part: &&str| !["BYHOUR=", "BYMINUTE="].iter().any(|name| part.starts_with(name));
        let rule = Vec::from_iter(rule.split(';').filter(is_of_days)).join(";");
        let days = Rule::read(&rule, &Clock::Floating)?.days(start.date(), FOLLOWED, effort).ok()?;
        walls.extend(days.into_iter().map(|day| day.to_datetime(start.time())));
    }
    Some(walls.into_iter().map(|wall| Change { wall, from, to }).collect())
}
