//! Reads an `RRULE`. `repeats.rs` follows one.

use super::time::{Clock, Time};
use jiff::civil::Weekday;
use std::collections::BTreeSet;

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
