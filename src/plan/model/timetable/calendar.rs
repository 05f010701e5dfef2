//! The days on which a service runs.

use jiff::Timestamp;
use jiff::civil::Date;
use jiff::tz::TimeZone;
use std::collections::BTreeMap;

/// Seconds since 1970.
pub type UnixTime = i64;

#[derive(Default)]
pub struct Service {
    pub periods: Vec<Period>,
    /// Days that are added (true) or taken away.
    pub exceptions: BTreeMap<Date, bool>,
    /// Whether a day is taken away whose date cannot be read. Then no day is sure.
    pub has_unknown_holiday: bool,
}

pub struct Period {
    pub first: Date,
    pub last: Date,
    /// From Monday.
    pub weekdays: [bool; 7],
}

impl Period {
    fn has(&self, date: Date) -> bool {
        (self.first..=self.last).contains(&date)
            && self.weekdays[date.weekday().to_monday_zero_offset() as usize]
    }
}

impl Service {
    pub fn runs_on(&self, date: Date) -> bool {
        let is_weekly = || self.periods.iter().any(|period| period.has(date));
        !self.has_unknown_holiday && self.exceptions.get(&date).copied().unwrap_or_else(is_weekly)
    }

    /// The first and the last day on which it runs.
    pub fn extent(&self) -> Option<(Date, Date)> {
        if self.has_unknown_holiday {
            return None;
        }
        let edges = self.periods.iter().filter(|period| period.weekdays.contains(&true)).flat_map(|period| {
            let inwards = |from, step: fn(&Date) -> Option<Date>| {
                let mut days = std::iter::successors(Some(from), step)
                    .take_while(|day| (period.first..=period.last).contains(day));
                days.find(|&day| self.runs_on(day))
            };
            [
                inwards(period.first, |day| day.tomorrow().ok()),
                inwards(period.last, |day| day.yesterday().ok()),
            ]
        });
        let added = self.exceptions.iter().filter(|(_, runs)| **runs).map(|(day, _)| *day);
        let days: Vec<Date> = edges.flatten().chain(added).collect();
        Some((*days.iter().min()?, *days.iter().max()?))
    }
}

/// Noon less 12 hours, which is midnight unless the clocks change.
pub fn day_start(date: Date, zone: &TimeZone) -> Option<i64> {
    Some(zone.to_timestamp(date.at(12, 0, 0, 0)).ok()?.as_second() - 12 * 3600)
}

pub fn date_at(second: i64, zone: &TimeZone) -> Option<Date> {
    Some(zone.to_datetime(Timestamp::from_second(second).ok()?).date())
}
