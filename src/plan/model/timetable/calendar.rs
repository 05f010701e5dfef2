//! The days on which a service runs.

use jiff::Timestamp;
use jiff::civil::Date;
use jiff::tz::TimeZone;
use std::collections::BTreeMap;
use std::iter::successors;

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

    /// The first day on which it runs, of `date` and those after it.
    pub fn first_day_from(&self, date: Date) -> Option<Date> {
        let weekly = self.weekly_periods().filter_map(|period| {
            let days = successors(Some(date.max(period.first)), |day| day.tomorrow().ok());
            days.take_while(|&day| day <= period.last).find(|&day| self.runs_on(day))
        });
        let added = self.exceptions.range(date..).map(|(&day, _)| day).find(|&day| self.runs_on(day));
        weekly.chain(added).min()
    }

    /// The last day on which it runs, of `date` and those before it.
    pub fn last_day_until(&self, date: Date) -> Option<Date> {
        let weekly = self.weekly_periods().filter_map(|period| {
            let days = successors(Some(date.min(period.last)), |day| day.yesterday().ok());
            days.take_while(|&day| day >= period.first).find(|&day| self.runs_on(day))
        });
        let added = self.exceptions.range(..=date).map(|(&day, _)| day).rfind(|&day| self.runs_on(day));
        weekly.chain(added).max()
    }

    /// Less those in which it never runs, which may be thousands of years long.
    fn weekly_periods(&self) -> impl Iterator<Item = &Period> {
        self.periods.iter().filter(|period| !self.has_unknown_holiday && period.weekdays.contains(&true))
    }
}

/// The dates for which a publisher vouches, as far as it says.
#[derive(Clone, Copy, Default)]
pub struct Validity {
    pub first: Option<Date>,
    pub last: Option<Date>,
}

impl Validity {
    /// One that gives no date vouches for none.
    pub fn vouches_for(self, date: Date) -> bool {
        self.first.or(self.last).is_some()
            && self.first.is_none_or(|first| first <= date)
            && self.last.is_none_or(|last| date <= last)
    }
}

/// Noon less 12 hours, which is midnight unless the clocks change.
pub fn day_start(date: Date, zone: &TimeZone) -> Option<i64> {
    Some(zone.to_timestamp(date.at(12, 0, 0, 0)).ok()?.as_second() - 12 * 3600)
}

pub fn date_at(second: i64, zone: &TimeZone) -> Option<Date> {
    Some(zone.to_datetime(Timestamp::from_second(second).ok()?).date())
}
