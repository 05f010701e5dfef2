//! A trip that is made again and again, such as to work on weekdays.

use super::day::chain::TripQuestion;
use super::options::{DATE, Field};
use super::typed::date::{self, Day};
use jiff::civil::{Date, Weekday};

#[derive(Clone)]
pub struct RegularTrip {
    pub name: String,
    /// They give no day.
    pub options: Vec<(Field, String)>,
    /// `None` for every day.
    pub weekdays: Option<Vec<Weekday>>,
    /// If it is made only once.
    pub date: Option<Date>,
}

impl RegularTrip {
    pub fn is_made_on(&self, date: Date) -> bool {
        self.weekdays.as_ref().is_none_or(|days| days.contains(&date.weekday()))
            && self.date.is_none_or(|only| only == date)
    }

    pub fn question_on(&self, date: Date) -> TripQuestion {
        TripQuestion::plain(self.options.iter().cloned().chain([(DATE, date.to_string())]).collect())
    }
}

/// Such as `mon-fri`, `sat,sun` or `Sun-Tue, Thu`.
pub fn weekdays(text: &str) -> Option<Vec<Weekday>> {
    let one =
        |text: &str| if let Ok(Day::Next(weekday)) = date::day(text.trim()) { Some(weekday) } else { None };
    let mut days = Vec::new();
    for part in text.split(',') {
        let (first, last) = part.split_once(['-', '–']).unwrap_or((part, part));
        let (first, last) = (one(first)?, one(last)?);
        days.extend(first.cycle_forward().take(1 + last.since(first) as usize));
    }
    Some(days)
}
