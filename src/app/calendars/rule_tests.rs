//! Holds repeating events to an oracle that walks through the years one day at a time.

use super::diary::Diary;
use super::file::CalendarFile;
use jiff::Timestamp;
use jiff::tz::TimeZone;
use proptest::prelude::*;
use std::sync::Arc;

const NAMES: [&str; 7] = ["MO", "TU", "WE", "TH", "FR", "SA", "SU"];
const FREQUENCIES: [&str; 4] = ["DAILY", "WEEKLY", "MONTHLY", "YEARLY"];

/// 1 January 2096, a Sunday. The years from then on have one leap day, and lack that of 2100.
const FIRST_SECOND: i64 = 3_976_214_400;
const YEARS: i32 = 7;

#[derive(Clone, Copy)]
struct Day {
    year: i32,
    month: i32,
    day: i32,
    weekday: usize,
}

fn all_days() -> Vec<Day> {
    let mut days: Vec<Day> = Vec::new();
    for year in 2096..2096 + YEARS {
        let february = if year == 2096 { 29 } else { 28 };
        for (month, length) in (1..).zip([31, february, 31, 30, 31, 30, 31, 31, 30, 31, 30, 31]) {
            for day in 1..=length {
                days.push(Day { year, month, day, weekday: (6 + days.len()) % 7 });
            }
        }
    }
    days
}

/// Days are indexes into [`all_days`].
#[derive(Clone, Debug)]
struct Series {
    frequency: &'static str,
    first: usize,
    interval: usize,
    count: Option<usize>,
    until: Option<usize>,
    week_start: usize,
    months: Vec<i32>,
    month_days: Vec<i32>,
    weekdays: Vec<(i32, usize)>,
    positions: Vec<i32>,
    removed: Vec<usize>,
}

/// Whether `item` is that one of `items`, counting from 1 at the start or from -1 at the end.
fn is_number(number: i32, item: usize, items: &[usize]) -> bool {
    let index = if number > 0 { number - 1 } else { items.len() as i32 + number };
    index >= 0 && items.get(index as usize) == Some(&item)
}

impl Series {
    fn text(&self, days: &[Day]) -> String {
        let time = |index: usize| {
            format!("{}{:02}{:02}T120000Z", days[index].year, days[index].month, days[index].day)
        };
        let numbers = |list: &[i32]| Vec::from_iter(list.iter().map(i32::to_string)).join(",");
        let weekday = |&(number, day): &(i32, usize)| match number {
            0 => NAMES[day].to_owned(),
            _ => format!("{number}{}", NAMES[day]),
        };
        let parts = [
            ("FREQ", self.frequency.to_owned()),
            ("INTERVAL", self.interval.to_string()),
            ("COUNT", self.count.map_or(String::new(), |count| count.to_string())),
            ("UNTIL", self.until.map_or(String::new(), time)),
            ("WKST", NAMES[self.week_start].to_owned()),
            ("BYMONTH", numbers(&self.months)),
            ("BYMONTHDAY", numbers(&self.month_days)),
            ("BYDAY", Vec::from_iter(self.weekdays.iter().map(weekday)).join(",")),
            ("BYSETPOS", numbers(&self.positions)),
        ];
        let given = parts.iter().filter(|(_, value)| !value.is_empty());
        let rule = Vec::from_iter(given.map(|(name, value)| format!("{name}={value}"))).join(";");
        let removed = Vec::from_iter(self.removed.iter().copied().map(time)).join(",");
        let event = format!("DTSTART:{}\nRRULE:{rule}\nEXDATE:{removed}", time(self.first));
        format!("BEGIN:VCALENDAR\nBEGIN:VEVENT\n{event}\nEND:VEVENT\nEND:VCALENDAR\n")
    }

    fn fits(&self, days: &[Day], index: usize) -> bool {
        let (day, first) = (days[index], days[self.first]);
        if !self.months.is_empty() && !self.months.contains(&day.month) {
            return false;
        }
        if self.weekdays.is_empty() && self.month_days.is_empty() {
            return match self.frequency {
                "DAILY" => true,
                "WEEKLY" => day.weekday == first.weekday,
                "MONTHLY" => day.day == first.day,
                _ => day.day == first.day && (day.month == first.month || !self.months.is_empty()),
            };
        }
        let those = |reach: usize, is_kept: &dyn Fn(Day) -> bool| {
            let near = index.saturating_sub(reach)..days.len().min(index + reach);
            Vec::from_iter(near.filter(|&other| days[other].year == day.year && is_kept(days[other])))
        };
        let is_of_the_year = self.frequency == "YEARLY" && self.months.is_empty();
        let alike = || match is_of_the_year {
            true => those(366, &|other| other.weekday == day.weekday),
            false => those(31, &|other| other.weekday == day.weekday && other.month == day.month),
        };
        let is_weekday = |&(number, weekday): &(i32, usize)| {
            weekday == day.weekday && (number == 0 || is_number(number, index, &alike()))
        };
        let is_month_day =
            |&number: &i32| is_number(number, index, &those(31, &|other| other.month == day.month));
        (self.weekdays.is_empty() || self.weekdays.iter().any(is_weekday))
            && (self.month_days.is_empty() || self.month_days.iter().any(is_month_day))
    }

    fn expected(&self, days: &[Day]) -> Vec<usize> {
        let mut periods: Vec<Vec<usize>> = Vec::new();
        for (index, day) in days.iter().enumerate() {
            let starts_one = match self.frequency {
                "DAILY" => true,
                "WEEKLY" => day.weekday == self.week_start,
                "MONTHLY" => day.day == 1,
                _ => (day.month, day.day) == (1, 1),
            };
            if starts_one || index == 0 {
                periods.push(Vec::new());
            }
            periods.last_mut().unwrap().push(index);
        }
        let mut found = vec![self.first];
        for period in periods.iter().skip_while(|period| !period.contains(&self.first)).step_by(self.interval)
        {
            let fitting = Vec::from_iter(period.iter().copied().filter(|&index| self.fits(days, index)));
            for &index in &fitting {
                let is_kept = self.positions.iter().any(|&number| is_number(number, index, &fitting));
                let is_in_time = index > self.first && self.until.is_none_or(|until| index <= until);
                if is_in_time && (is_kept || self.positions.is_empty()) {
                    found.push(index);
                }
            }
        }
        found.truncate(self.count.unwrap_or(usize::MAX));
        found.retain(|index| !self.removed.contains(index));
        found
    }
}

fn mostly_none<T: Clone + std::fmt::Debug>(item: impl Strategy<Value = T>) -> impl Strategy<Value = Vec<T>> {
    prop_oneof![3 => Just(Vec::new()), 2 => prop::collection::vec(item, 1..4)]
}

fn signed(most: i32) -> impl Strategy<Value = i32> {
    prop_oneof![1..=most, -most..=-1]
}

prop_compose! {
    fn series()(
        frequency in prop::sample::select(&FREQUENCIES[..]),
        first in 7..500usize,
        interval in prop_oneof![Just(1), 2..5usize],
        count in prop::option::weighted(0.3, 1..60usize),
        until in prop::option::weighted(0.3, 0..2000usize),
        week_start in 0..7usize,
        months in mostly_none(1..=12),
        mut month_days in mostly_none(signed(31)),
        mut weekdays in mostly_none((prop_oneof![3 => Just(0), 2 => signed(5), 1 => signed(53)], 0..7usize)),
        positions in mostly_none(signed(3)),
        removed in prop::collection::vec(0..600usize, 0..40),
    ) -> Series {
        if frequency == "WEEKLY" {
            month_days.clear();
        }
        if matches!(frequency, "DAILY" | "WEEKLY") {
            weekdays.iter_mut().for_each(|(number, _)| *number = 0);
        }
        Series { frequency, first, interval, count, until, week_start, months, month_days, weekdays, positions, removed }
    }
}

proptest! {
    #![proptest_config(crate::seeded::seeded(1500))]

    #[test]
    fn a_series_falls_on_the_days_that_the_oracle_finds(series in series(), from in 0..1500usize, length in 1..1000usize) {
        let days = all_days();
        let text = series.text(&days);
        let calendars = vec![Arc::new(CalendarFile::read("test", text.as_bytes(), 0).unwrap())];
        let diary = Diary::new(&calendars, TimeZone::UTC, Box::new(|_| false));
        let midnight = |index: usize| Timestamp::from_second(FIRST_SECOND + 86_400 * index as i64).unwrap();
        for window in [0..2500, from..from + length] {
            let found = diary.during(&(midnight(window.start)..midnight(window.end))).unwrap();
            let found = found.iter().map(|found| (found.span.start.as_second() - FIRST_SECOND) as usize / 86_400);
            let expected = series.expected(&days).into_iter().filter(|index| window.contains(index));
            prop_assert_eq!(Vec::from_iter(found), Vec::from_iter(expected), "{}", text);
        }
    }
}
