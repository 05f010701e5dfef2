//! Times and lengths of time, as a calendar writes them.

use jiff::civil::{self, Date, DateTime};
use jiff::tz::{Offset, TimeZone};
use jiff::{SignedDuration, Timestamp};
use std::ops::Range;
use std::sync::Arc;

#[derive(Clone)]
pub struct Time {
    /// What the clock reads. It is midnight for a whole day.
    pub wall: DateTime,
    pub is_whole_day: bool,
    pub clock: Clock,
    /// It ends in `Z`, yet names another zone. RFC 5545 forbids that, and programs differ on which holds.
    pub has_two_zones: bool,
}

#[derive(Clone)]
pub enum Clock {
    /// No zone is given.
    Floating,
    Known(TimeZone),
    Defined(Arc<OwnZone>),
    /// With the name that is given.
    Unknown(Arc<str>),
}

/// A zone that the file defines.
pub struct OwnZone {
    /// Each from the reading at which it begins. The first holds before that too.
    pub offsets: Vec<(DateTime, Offset)>,
    /// Its name, and the zone that Windows means by that.
    pub namesake: Option<(String, TimeZone)>,
}

impl Clock {
    /// As RFC 5545 asks, a reading that the clocks skip or repeat has the offset from before the change.
    pub fn instant(&self, wall: DateTime, travellers: &TimeZone) -> Timestamp {
        let instant = match self {
            Clock::Known(zone) => zone.to_timestamp(wall),
            Clock::Floating | Clock::Unknown(_) => travellers.to_timestamp(wall),
            Clock::Defined(zone) => {
                let begun = zone.offsets.partition_point(|(from, _)| *from <= wall);
                zone.offsets[begun.saturating_sub(1)].1.to_timestamp(wall)
            }
        };
        // "For ever" is often written as the end of 9999, which is just out of range.
        instant.unwrap_or(Timestamp::MAX)
    }

    pub fn has_a_namesake(&self) -> bool {
        matches!(self, Clock::Defined(zone) if zone.namesake.is_some())
    }

    /// Its name, if Windows' zone of that name reads otherwise at this time.
    pub fn namesake_that_differs(&self, time: Timestamp) -> Option<&str> {
        let Clock::Defined(own) = self else { return None };
        let (name, zone) = own.namesake.as_ref()?;
        let wall = zone.to_datetime(time);
        (self.instant(wall, zone) != zone.to_timestamp(wall).ok()?).then_some(name)
    }

    /// Whether it names a zone that is not at UTC in both winter and summer.
    fn names_other_than_utc(&self, year: i16) -> bool {
        let differs_in = |month| {
            let wall = civil::datetime(year, month, 1, 0, 0, 0, 0);
            Offset::UTC.to_datetime(self.instant(wall, &TimeZone::UTC)) != wall
        };
        match self {
            Clock::Floating => false,
            Clock::Unknown(_) => true,
            Clock::Known(_) | Clock::Defined(_) => differs_in(1) || differs_in(7),
        }
    }
}

impl Time {
    /// Such as `20270115`, `20270115T083000` or `20270115T083000Z`. Only the second is on `clock`.
    pub fn read(text: &str, clock: &Clock) -> Option<Time> {
        let text = text.trim();
        let (text, is_utc) = text.strip_suffix(['Z', 'z']).map_or((text, false), |rest| (rest, true));
        let Some((date, time)) = text.split_once(['T', 't']) else {
            let wall = read_date(text)?.into();
            return Some(Time { wall, is_whole_day: true, clock: Clock::Floating, has_two_zones: false });
        };
        let [hour, minute, second] = pairs(time)?;
        // A leap second is written as 60.
        let time = civil::Time::new(hour, minute, if second == 60 { 59 } else { second }, 0).ok()?;
        let wall = read_date(date)?.to_datetime(time);
        let has_two_zones = is_utc && clock.names_other_than_utc(wall.year());
        let clock = if is_utc { Clock::Known(TimeZone::UTC) } else { clock.clone() };
        Some(Time { wall, is_whole_day: false, clock, has_two_zones })
    }

    pub fn instant(&self, travellers: &TimeZone) -> Timestamp {
        self.clock.instant(self.wall, travellers)
    }
}

fn read_date(text: &str) -> Option<Date> {
    let [century, year, month, day] = pairs(text)?;
    Date::new(100 * i16::from(century) + i16::from(year), month, day).ok()
}

/// Exactly so many numbers of two digits.
fn pairs<const COUNT: usize>(text: &str) -> Option<[i8; COUNT]> {
    let is_right = text.len() == 2 * COUNT && text.bytes().all(|byte| byte.is_ascii_digit());
    let digit = |index: usize| (text.as_bytes()[index] - b'0') as i8;
    is_right.then(|| std::array::from_fn(|pair| 10 * digit(2 * pair) + digit(2 * pair + 1)))
}

/// Such as `PT15M` or `P1W`. A day is 24 hours.
pub fn read_duration(text: &str) -> Option<SignedDuration> {
    let span: jiff::Span = text.trim().parse().ok()?;
    span.to_duration(jiff::SpanRelativeTo::days_are_24_hours()).ok()
}

/// Such as `+0530` or `-000115`.
pub fn read_offset(text: &str) -> Option<Offset> {
    let digits = text.trim_start_matches(['+', '-']);
    let [hours, minutes, seconds] = pairs(digits).or_else(|| pairs(&format!("{digits}00")))?.map(i32::from);
    let sign = if text.starts_with('-') { -1 } else { 1 };
    Offset::from_seconds(sign * (3600 * hours + 60 * minutes + seconds)).ok()
}

pub fn overlap(one: &Range<Timestamp>, other: &Range<Timestamp>) -> bool {
    one.start < other.end && other.start < one.end
}

/// It stops at the ends of time.
pub fn after(time: Timestamp, length: SignedDuration) -> Timestamp {
    time.checked_add(length).unwrap_or(if length.is_negative() { Timestamp::MIN } else { Timestamp::MAX })
}
