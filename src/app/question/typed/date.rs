//! Dates, also as counted from today.

use super::Misread;
use jiff::civil::{Date, Weekday};

const FROM_TODAY: [(&str, i64); 5] = [
    ("yesterday", -1),
    ("today", 0),
    ("tomorrow", 1),
    ("day after tomorrow", 2),
    ("the day after tomorrow", 2),
];
const WEEKDAYS: [&str; 7] = ["monday", "tuesday", "wednesday", "thursday", "friday", "saturday", "sunday"];
#[rustfmt::skip]
const MONTHS: [&str; 12] = [
    "january", "february", "march", "april", "may", "june", "july", "august", "september", "october", "november", "december",
];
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
    /// The next such month and day.
    Yearless {
        month: i8,
        day: i8,
    },
}

pub fn day(text: &str) -> Result<Day, Misread> {
    let text = text.trim().to_lowercase();
    if let Some(&(_, days)) = FROM_TODAY.iter().find(|(word, _)| *word == text) {
        return Ok(Day::FromToday(days));
    }
    if text == "tonight" {
        return Ok(Day::Tonight);
    }
    if let Some(rest) = text.strip_prefix("next ").filter(|rest| !rest.contains("next")) {
        return if let Ok(Day::Next(weekday)) = day(rest) {
            Ok(Day::AfterToday(weekday))
        } else {
            Err(Misread::Date)
        };
    }
    let mut words: Vec<&str> = text
        .split([' ', ',', '.', '/', '-'])
        .filter(|word| !word.is_empty() && !["of", "the", "on", "this"].contains(word))
        .collect();
    let weekday =
        take_name(&mut words, &WEEKDAYS).and_then(|index| Weekday::from_monday_zero_offset(index).ok());
    let month = take_name(&mut words, &MONTHS).map(|index| index + 1);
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
    let found = match (weekday, month.map(i32::from), &numbers[..]) {
        (Some(weekday), None, []) => return Ok(Day::Next(weekday)),
        // A leap year has every day.
        (None, Some(month), &[day]) => {
            return date(2028, month, day)
                .map(|date| Day::Yearless { month: date.month(), day: date.day() })
                .ok_or(Misread::Date);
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
fn take_name(words: &mut Vec<&str>, names: &[&str]) -> Option<i8> {
    let index_of = |word: &str| names.iter().position(|name| word.len() >= 3 && name.starts_with(word));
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
            for form in ["%d/%m/%Y", "%m/%d/%Y", "%m-%d-%Y"] {
                match read(form) {
                    Ok(found) => prop_assert!(found == Day::On(date) && (date.day() > 12 || date.day() == date.month())),
                    Err(why) => prop_assert!(matches!(why, Misread::TwoReadings(one, other) if one == date || other == date)),
                }
            }
        }
    }
}
