//! Times of day, deadlines and spans.

use crate::planning::remarks::Misread;
use jiff::civil::Date;
use jiff::tz::Offset;

pub const HOUR: i32 = 3600;
pub const DAY: i32 = 24 * HOUR;

const WORDS: [(&str, i32); 3] = [("noon", 12 * HOUR), ("midday", 12 * HOUR), ("midnight", 0)];

/// Endings, and the hours that they add. The longer of two that end alike comes first.
const HALVES: [(&str, i32); 8] =
    [("a.m.", 0), ("p.m.", 12), ("a.m", 0), ("p.m", 12), ("am", 0), ("pm", 12), ("a", 0), ("p", 12)];
const ENDINGS: [&str; 4] = ["uhr", "hrs", "h", "o'clock"];
const BETWEEN_FIELDS: [char; 3] = [':', '.', 'h'];
const BETWEEN_TIMES: [&str; 11] =
    ["-", "–", "—", "−", "~", "..", " to ", " until ", " till ", " and ", " bis "];

/// What the clock reads.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Clock {
    /// From midnight, up to a whole day.
    pub seconds: i32,
    pub form: Form,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Form {
    /// With am or pm.
    Halved,
    /// A word, or an hour that only a 24-hour clock has.
    Clear,
    /// An hour from 1 to 12, which could be in either half of the day.
    Bare { has_leading_zero: bool },
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Deadline {
    pub clock: Clock,
    pub date: Option<Date>,
    pub offset: Option<Offset>,
    /// With a date, that could be the day's start or its end.
    pub is_midnight: bool,
}

#[derive(Clone, Debug)]
pub struct Span {
    pub start: Clock,
    pub end: Clock,
    pub text: String,
}

impl Clock {
    pub fn is_bare(self) -> bool {
        matches!(self.form, Form::Bare { .. })
    }
}

pub fn deadline(text: &str) -> Result<Deadline, Misread> {
    let text = text.trim().to_lowercase();
    let dated = text.split_at_checked(10).and_then(|(date, rest)| {
        Some((Date::strptime("%Y-%m-%d", date).ok()?, rest.strip_prefix(['t', ' '])?))
    });
    let Some((date, rest)) = dated else {
        return Ok(Deadline {
            clock: clock(&text, false).ok_or(Misread::Time)?,
            date: None,
            offset: None,
            is_midnight: text == "midnight",
        });
    };
    let (time, offset) = rest.split_at(rest.find(['z', '+', '-']).unwrap_or(rest.len()));
    let offset =
        (!offset.is_empty()).then(|| super::zone::offset(offset).ok_or(Misread::Offset)).transpose()?;
    // Fractions of a second are dropped, which is never late.
    let time = time.split_once('.').filter(|(whole, _)| whole.len() == 8).map_or(time, |(whole, _)| whole);
    Ok(Deadline {
        clock: clock(time, false).ok_or(Misread::Time)?,
        date: Some(super::date::in_range(date)?),
        offset,
        is_midnight: time == "midnight",
    })
}

pub fn span(text: &str) -> Result<Span, Misread> {
    let lower = text.trim().to_lowercase();
    let times = lower.trim_start_matches("from ").trim_start_matches("between ");
    let (start, end) = BETWEEN_TIMES.iter().find_map(|sign| times.split_once(sign)).ok_or(Misread::Span)?;
    let read = |text: &str| clock(text, true).ok_or_else(|| Misread::TimeInSpan(text.trim().to_owned()));
    Ok(Span { start: read(start)?, end: read(end)?, text: text.trim().to_owned() })
}

/// A number alone is an hour only `in_a_span`.
fn clock(text: &str, in_a_span: bool) -> Option<Clock> {
    let text = text.trim();
    if let Some(&(_, seconds)) =
        WORDS.iter().find(|(word, _)| *word == text.trim_start_matches("12").trim_start())
    {
        return Some(Clock { seconds, form: Form::Clear });
    }
    let half = HALVES.iter().find_map(|&(ending, hours)| Some((text.strip_suffix(ending)?, hours)));
    let digits =
        half.map(|(digits, _)| digits).or(ENDINGS.iter().find_map(|ending| text.strip_suffix(ending)));
    let (may_be_an_hour, digits) = (in_a_span || digits.is_some(), digits.unwrap_or(text));
    let mut fields: Vec<&str> = digits.split(BETWEEN_FIELDS).map(str::trim).collect();
    if !fields.iter().all(|field| field.bytes().all(|byte| byte.is_ascii_digit())) {
        return None;
    } else if let [joined] = fields[..]
        && (3..=4).contains(&joined.len())
    {
        fields = <[&str; 2]>::from(joined.split_at(joined.len() - 2)).into();
    }
    let sixtieths = |index: usize| {
        fields
            .get(index)
            .map_or(Some(0), |field| field.parse().ok().filter(|value| field.len() == 2 && *value < 60))
    };
    let hour: i32 = fields[0]
        .parse()
        .ok()
        .filter(|_| fields[0].len() <= 2 && fields.len() <= 3 && (fields.len() > 1 || may_be_an_hour))?;
    let (hour, form) = match (half, hour) {
        (Some((_, hours)), 1..=12) => (hour % 12 + hours, Form::Halved),
        (None, 0 | 13..) => (hour, Form::Clear),
        (None, _) => (hour, Form::Bare { has_leading_zero: fields[0].starts_with('0') }),
        (Some(_), _) => return None,
    };
    Some(Clock { seconds: hour * HOUR + 60 * sixtieths(1)? + sixtieths(2)?, form })
        .filter(|clock| clock.seconds <= DAY)
}

#[cfg(test)]
mod tests {
    use super::*;
    use proptest::prelude::*;

    proptest! {
        #![proptest_config(super::super::seeded())]

        #[test]
        fn every_form_of_a_time_reads_back(hour in 0..24i8, minute in 0..60i8) {
            let time = jiff::civil::time(hour, minute, 0, 0);
            let seconds = i32::from(hour) * HOUR + i32::from(minute) * 60;
            for form in ["%H:%M", "%-H:%M:%S", "%-H.%M", "%H%M", "%-Hh%M", "%-I:%M%P", "%I.%M %p", "%H:%M Uhr", "2027-01-15T%H:%M:%S.250Z"] {
                let text = time.strftime(form).to_string();
                prop_assert_eq!(deadline(&text).map(|found| found.clock.seconds), Ok(seconds), "{}", text);
                if !form.contains('T') {
                    prop_assert_eq!(span(&format!("noon to {text}")).map(|found| found.end.seconds), Ok(seconds));
                }
            }
        }

        #[test]
        fn any_text_is_a_time_of_day_or_is_refused(text in "[0-9:.hapm é−-]{0,12}") {
            let clocks = deadline(&text).map(|found| found.clock).into_iter().chain(span(&text).map(|found| found.end));
            prop_assert!(clocks.into_iter().all(|clock| (0..=DAY).contains(&clock.seconds)));
        }
    }
}
