//! Reads an `RRULE`. `repeats.rs` follows one.

use super::fault::{StepLimit, TooManyRepeats};
use super::time::{Clock, Time};
use jiff::SignedDuration;
use jiff::civil::{Date, Weekday};
use std::collections::BTreeSet;
use std::iter;
use std::ops::RangeInclusive;

#[rustfmt::skip]
const WEEKDAYS: [(&str, Weekday); 7] = [
    ("MO", Weekday::Monday), ("TU", Weekday::Tuesday), ("WE", Weekday::Wednesday), ("TH", Weekday::Thursday),
    ("FR", Weekday::Friday), ("SA", Weekday::Saturday), ("SU", Weekday::Sunday),
];

#[derive(Clone, Copy, PartialEq)]
pub enum Frequency {
    Daily,
    Weekly,
    Monthly,
    Yearly,
}

/// A set that is empty was not given. A number below 0 counts from the end.
pub struct Rule {
    pub frequency: Frequency,
    pub interval: u32,
    pub count: Option<u32>,
    pub until: Option<Time>,
    pub week_start: Weekday,
    pub months: BTreeSet<i16>,
    pub month_days: BTreeSet<i16>,
    /// Which one of the month or year is meant, or 0 for all; and the weekday, from 1 for Monday.
    pub weekdays: BTreeSet<(i16, i8)>,
    /// Which of each period's days are kept.
    pub positions: BTreeSet<i16>,
}

impl Rule {
    /// `None` if it is malformed, or has a part that is not supported. `clock` is that of its start.
    pub fn read(text: &str, clock: &Clock) -> Option<Rule> {
        let text = text.to_ascii_uppercase().replace([' ', '\\'], "");
        let parts = text.split(';').filter(|part| !part.is_empty());
        let mut rule = Rule::every(frequency(parts.clone().find_map(|part| part.strip_prefix("FREQ="))?)?);
        let mut seen = BTreeSet::new();
        for part in parts {
            let (name, value) = part.split_once('=').filter(|(name, _)| seen.insert(*name))?;
            match name {
                "FREQ" => {}
                "INTERVAL" => rule.interval = value.parse().ok().filter(|&interval| interval > 0)?,
                "COUNT" => rule.count = Some(value.parse().ok().filter(|&count| count > 0)?),
                "UNTIL" => rule.until = Some(Time::read(value, clock)?),
                "WKST" => rule.week_start = weekday(value)?,
                "BYMONTH" => rule.months = list(value, |text| ordinal(text, 12).filter(|&month| month > 0))?,
                "BYMONTHDAY" => rule.month_days = list(value, |text| ordinal(text, 31))?,
                "BYDAY" => rule.weekdays = list(value, numbered_weekday)?,
                "BYSETPOS" => rule.positions = list(value, |text| ordinal(text, 366))?,
                // These only say what holds anyway.
                "RSCALE" if value == "GREGORIAN" => {}
                "SKIP" if value == "OMIT" => {}
                _ => return None,
            }
        }
        // RFC 5545 forbids these, so what they mean is anyone's guess.
        let numbers_a_weekday = rule.weekdays.iter().any(|&(number, _)| number != 0);
        match rule.frequency {
            Frequency::Daily | Frequency::Weekly if numbers_a_weekday => None,
            Frequency::Weekly if !rule.month_days.is_empty() => None,
            _ => Some(rule),
        }
    }

    fn every(frequency: Frequency) -> Rule {
        Rule {
            frequency,
            interval: 1,
            count: None,
            until: None,
            week_start: Weekday::Monday,
            months: BTreeSet::new(),
            month_days: BTreeSet::new(),
            weekdays: BTreeSet::new(),
            positions: BTreeSet::new(),
        }
    }
}

fn frequency(text: &str) -> Option<Frequency> {
    match text {
        "DAILY" => Some(Frequency::Daily),
        "WEEKLY" => Some(Frequency::Weekly),
        "MONTHLY" => Some(Frequency::Monthly),
        "YEARLY" => Some(Frequency::Yearly),
        _ => None,
    }
}

fn list<T: Ord>(text: &str, item: impl Fn(&str) -> Option<T>) -> Option<BTreeSet<T>> {
    text.split(',').map(item).collect()
}

fn ordinal(text: &str, most: i16) -> Option<i16> {
    text.parse().ok().filter(|&number| number != 0 && (-most..=most).contains(&number))
}

/// Such as `MO`, `2TU` or `-1SU`.
fn numbered_weekday(text: &str) -> Option<(i16, i8)> {
    let (number, day) = text.split_at_checked(text.len().checked_sub(2)?)?;
    Some((if number.is_empty() { 0 } else { ordinal(number, 53)? }, weekday(day)?.to_monday_one_offset()))
}

fn weekday(text: &str) -> Option<Weekday> {
    WEEKDAYS.iter().find(|(name, _)| *name == text).map(|(_, weekday)| *weekday)
}

// The days on which a rule repeats.
//
// Time is cut into periods, which are days, weeks, months or years, and each has a number. Of every
// `interval`-th period the rule picks some days.

/// Periods are numbered from here.
const ORIGIN: Date = Date::ZERO;

impl Rule {
    /// Those among `wanted` that follow `first`, which counts as one. `UNTIL` is applied only to within a day.
    pub fn days(
        &self,
        first: Date,
        wanted: RangeInclusive<Date>,
        effort: &mut StepLimit,
    ) -> Result<Vec<Date>, TooManyRepeats> {
        let until = self.until.as_ref().and_then(|until| until.wall.date().tomorrow().ok());
        let last = until.unwrap_or(Date::MAX).min(*wanted.end());
        let (interval, mut period) = (i64::from(self.interval), self.period_of(first));
        if self.count.is_none() {
            // With nothing to count, earlier periods can be skipped.
            period += (self.period_of(*wanted.start()) - period).max(0) / interval * interval;
        }
        let (mut days, mut count) = (Vec::new(), 1);
        while period <= self.period_of(last) && self.count.is_none_or(|most| count < most) {
            for day in self.picked_in(period, first, effort)?.into_iter().filter(|&day| day > first) {
                count += 1;
                if *wanted.start() <= day && day <= last && self.count.is_none_or(|most| count <= most) {
                    days.push(day);
                }
            }
            period += interval;
        }
        Ok(days)
    }

    fn period_of(&self, day: Date) -> i64 {
        let number = day.duration_since(ORIGIN).as_hours() / 24;
        match self.frequency {
            Frequency::Daily => number,
            Frequency::Weekly => (number + self.days_into_the_first_week()).div_euclid(7),
            Frequency::Monthly => 12 * i64::from(day.year()) + i64::from(day.month() - 1),
            Frequency::Yearly => day.year().into(),
        }
    }

    /// Its first day, and how many it has. The period is that of some date.
    fn extent_of(&self, period: i64) -> (Date, i16) {
        let numbered = |number: i64| ORIGIN.saturating_add(SignedDuration::from_hours(24 * number));
        match self.frequency {
            Frequency::Daily => (numbered(period), 1),
            Frequency::Weekly => (numbered(7 * period - self.days_into_the_first_week()), 7),
            Frequency::Monthly => {
                let start = Date::constant((period / 12) as i16, (period % 12) as i8 + 1, 1);
                (start, start.days_in_month().into())
            }
            Frequency::Yearly => {
                let start = Date::constant(period as i16, 1, 1);
                (start, start.days_in_year())
            }
        }
    }

    fn days_into_the_first_week(&self) -> i64 {
        ORIGIN.weekday().since(self.week_start).into()
    }

    fn picked_in(
        &self,
        period: i64,
        first: Date,
        effort: &mut StepLimit,
    ) -> Result<Vec<Date>, TooManyRepeats> {
        let (start, length) = self.extent_of(period);
        effort.spend(length as usize)?;
        let all = iter::successors(Some(start), |day| day.tomorrow().ok()).take(length as usize);
        let fitting =
            Vec::from_iter(all.filter(|&day| self.fits_month(day, first) && self.fits_day(day, first)));
        if self.positions.is_empty() {
            return Ok(fitting);
        }
        let total = fitting.len() as i16;
        let is_kept =
            |position| from_both_ends(position, total).iter().any(|end| self.positions.contains(end));
        Ok(fitting
            .into_iter()
            .zip(1..)
            .filter(|&(_, position)| is_kept(position))
            .map(|(day, _)| day)
            .collect())
    }

    fn names_no_day(&self) -> bool {
        self.weekdays.is_empty() && self.month_days.is_empty()
    }

    /// What a rule leaves open is as on its `first` day.
    fn fits_month(&self, day: Date, first: Date) -> bool {
        if !self.months.is_empty() {
            self.months.contains(&day.month().into())
        } else if self.frequency == Frequency::Yearly && self.names_no_day() {
            day.month() == first.month()
        } else {
            true
        }
    }

    fn fits_day(&self, day: Date, first: Date) -> bool {
        if self.names_no_day() {
            return match self.frequency {
                Frequency::Daily => true,
                Frequency::Weekly => day.weekday() == first.weekday(),
                Frequency::Monthly | Frequency::Yearly => day.day() == first.day(),
            };
        }
        let in_month = from_both_ends(day.day().into(), day.days_in_month().into());
        let [forwards, backwards] = if self.frequency == Frequency::Yearly && self.months.is_empty() {
            from_both_ends(day.day_of_year(), day.days_in_year())
        } else {
            in_month
        };
        // The first to the seventh day are each the first of their weekday.
        let numbers = [0, (forwards + 6) / 7, (backwards - 6) / 7];
        let weekday = day.weekday().to_monday_one_offset();
        let fits_weekday = || numbers.iter().any(|&number| self.weekdays.contains(&(number, weekday)));
        let fits_month_day = || in_month.iter().any(|number| self.month_days.contains(number));
        (self.weekdays.is_empty() || fits_weekday()) && (self.month_days.is_empty() || fits_month_day())
    }
}

/// A position from 1, and the same from the end, where the last is -1.
fn from_both_ends(position: i16, total: i16) -> [i16; 2] {
    [position, position - total - 1]
}
