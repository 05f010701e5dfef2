//! Dates, also as counted from today.

use super::Misread;
use super::translation::in_any_language;
use crate::plan::tools::languages::{ENGLISH, Phrases};
use jiff::civil::{Date, Weekday};

const ORDINAL_ENDINGS: [&str; 4] = ["st", "nd", "rd", "th"];

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Day {
    On(Date),
    FromToday(i64),
    /// Today, after noon.
    Tonight,
    /// It may be today.
    Next(Weekday),
    /// `next friday` is never today.
    AfterToday(Weekday),
    /// The next such month and day, which must be that weekday if one is given.
    Yearless {
        month: i8,
        day: i8,
        weekday: Option<Weekday>,
    },
}

pub fn day(text: &str) -> Result<Day, Misread> {
    in_any_language(text, in_english)
}

/// From lower case.
pub(super) fn in_english(text: &str) -> Result<Day, Misread> {
    if let Some((days, _)) = (-1..).zip(ENGLISH.near_days).find(|(_, phrases)| phrases.contains(&text)) {
        return Ok(Day::FromToday(days));
    }
    if text == "tonight" {
        return Ok(Day::Tonight);
    }
    if let Some(rest) = text.strip_prefix("next ").filter(|rest| !rest.contains("next")) {
        return if let Ok(Day::Next(weekday)) = in_english(rest.trim()) {
            Ok(Day::AfterToday(weekday))
        } else {
            Err(Misread::Date)
        };
    }
    let mut words: Vec<&str> = text
        .split([' ', ',', '.', '/', '-'])
        .filter(|word| !word.is_empty() && !ENGLISH.small.contains(word) && !ENGLISH.at.contains(word))
        .collect();
    let weekday = take_name(&mut words, &ENGLISH.weekdays)
        .and_then(|index| Weekday::from_monday_zero_offset(index).ok());
    let month = take_name(&mut words, &ENGLISH.months).map(|index| index + 1);
    let words: Vec<&str> = words
        .iter()
        .map(|word| ORDINAL_ENDINGS.iter().find_map(|ending| word.strip_suffix(ending)).unwrap_or(word))
        .collect();
    let numbers: Vec<i32> = words
        .iter()
        .map(|word| word.parse().ok().filter(|_| !word.starts_with('+')))
        .collect::<Option<_>>()
        .ok_or(Misread::Date)?;
    let date = |year: i32, month: i32, day: i32| {
        Date::new(year.try_into().ok()?, month.try_into().ok()?, day.try_into().ok()?).ok()
    };
    // A leap year has every day.
    let in_any_year = |month, day| date(2028, month, day);
    let yearless = |date: Option<Date>| {
        date.map(|date| Day::Yearless { month: date.month(), day: date.day(), weekday })
            .ok_or(Misread::NoSuchDay)
    };
    let found = match (weekday, month.map(i32::from), &numbers[..]) {
        (Some(weekday), None, []) => return Ok(Day::Next(weekday)),
        (_, Some(month), &[day @ ..100]) => return yearless(in_any_year(month, day)),
        (_, None, &[day @ ..100, month @ ..100]) if text.ends_with('.') => {
            return yearless(in_any_year(month, day));
        }
        (_, None, &[first @ ..100, second @ ..100]) if text.contains(['/', '.', '-']) => {
            return match (in_any_year(second, first), in_any_year(first, second)) {
                (Some(one), Some(other)) if one != other => Err(Misread::TwoDaysOfTheYear(one, other)),
                (one, other) => yearless(one.or(other)),
            };
        }
        (_, Some(month), &[day, year @ 1000..=9999] | &[year @ 1000..=9999, day]) => date(year, month, day),
        (_, None, &[joined @ 10_000_000..=99_999_999]) => {
            date(joined / 10_000, joined / 100 % 100, joined % 100)
        }
        (_, None, &[year @ 1000..=9999, month, day]) => date(year, month, day),
        (_, None, &[day, month, year]) if text.contains('.') => {
            date(if words[2].len() == 2 { 2000 + year } else { year }, month, day)
        }
        (_, None, &[first, second, year @ 1000..=9999]) => {
            match (date(year, second, first), date(year, first, second)) {
                (Some(one), Some(other)) if one != other => {
                    return Err(Misread::TwoReadings(one, other));
                }
                (one, other) => one.or(other),
            }
        }
        _ => return Err(Misread::Date),
    };
    match found.ok_or(Misread::NoSuchDay)? {
        date if weekday.is_some_and(|weekday| weekday != date.weekday()) => Err(Misread::WrongWeekday(date)),
        date => in_range(date).map(Day::On),
    }
}

pub fn in_range(date: Date) -> Result<Date, Misread> {
    if (1980..9000).contains(&date.year()) { Ok(date) } else { Err(Misread::Year) }
}

/// Removes a word that is one of `names` or at least its first three letters, and says which.
fn take_name(words: &mut Vec<&str>, names: &[Phrases]) -> Option<i8> {
    let index_of = |word: &str| names.iter().position(|name| word.len() >= 3 && name[0].starts_with(word));
    let place = words.iter().position(|word| index_of(word).is_some())?;
    index_of(words.remove(place)).map(|index| index as i8)
}

#[cfg(test)]
mod tests {
    use super::*;
    use proptest::prelude::*;

    proptest! {
        #![proptest_config(crate::seeded::seeded(2000))]

        #[test]
        fn every_form_of_a_date_reads_back_or_gives_both_readings(days in 0..30_000i64) {
            let date = jiff::civil::date(2000, 1, 1).saturating_add(jiff::SignedDuration::from_hours(24 * days));
            let read = |form: &str| day(&date.strftime(form).to_string());
            for form in ["%F", "%Y%m%d", "%Y/%-m/%-d", "%d.%m.%Y", "%-d.%-m.%Y", "%-d %b %Y", "%B %-d, %Y", "%a %d-%b-%Y", "%A, %-dth of %B %Y"] {
                prop_assert_eq!(read(form), Ok(Day::On(date)), "{}", form);
            }
            let yearless = |weekday| Ok::<_, Misread>(Day::Yearless { month: date.month(), day: date.day(), weekday });
            prop_assert_eq!(read("%a %-d %b"), yearless(Some(date.weekday())));
            prop_assert_eq!(read("%-d.%-m."), yearless(None));
            for form in ["%d/%m", "%-m/%-d"] {
                let has_one_reading = date.day() > 12 || date.day() == date.month();
                prop_assert_eq!(read(form).ok(), yearless(None).ok().filter(|_| has_one_reading));
            }
            for form in ["%d/%m/%Y", "%m/%d/%Y", "%m-%d-%Y"] {
                match read(form) {
                    Ok(found) => prop_assert!(found == Day::On(date) && (date.day() > 12 || date.day() == date.month())),
                    Err(why) => prop_assert!(matches!(why, Misread::TwoReadings(one, other) if one == date || other == date)),
                }
            }
        }
    }
}
