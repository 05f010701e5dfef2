//! Times of day, deadlines and spans.

use super::Misread;
use super::amounts;
use super::date::{self, Day};
use super::translation::in_any_language;
use crate::plan::tools::languages::{self, ENGLISH};
use jiff::Timestamp;
use jiff::civil::Date;
use jiff::tz::Offset;
use std::time::Duration;

pub const HOUR: i32 = 3600;
pub const DAY: i32 = 24 * HOUR;

const WORDS: [(&str, i32); 3] = [("noon", 12 * HOUR), ("midday", 12 * HOUR), ("midnight", 0)];

/// Endings, and the hours that they add. The longer of two that end alike comes first.
const HALVES: [(&str, i32); 8] =
    [("a.m.", 0), ("p.m.", 12), ("a.m", 0), ("p.m", 12), ("am", 0), ("pm", 12), ("a", 0), ("p", 12)];
const BETWEEN_FIELDS: [char; 3] = [':', '.', 'h'];
const BETWEEN_TIMES: [&str; 7] = ["-", "–", "—", "−", "~", "～", ".."];
const FILLERS: [&str; 4] = ["at", "by", "in", "the"];

/// With the hour at which their half of the day starts.
const PARTS_OF_THE_DAY: [(&str, i32); 3] = [("morning", 0), ("afternoon", 12), ("evening", 12)];
const MOST_WORDS: usize = 10;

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

/// When to arrive, or to leave.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum When {
    At(ClockTime),
    FromNow(Duration),
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub struct ClockTime {
    pub clock: Clock,
    pub day: Option<Day>,
    pub offset: Option<Offset>,
    /// With a date, that could be the day's start or its end.
    pub is_midnight: bool,
}

#[derive(Clone, Debug)]
pub struct Span {
    pub start: Clock,
    /// With a `length`, it is the start again.
    pub end: Clock,
    pub length: Option<Duration>,
    pub text: String,
}

impl Clock {
    pub fn is_bare(self) -> bool {
        matches!(self.form, Form::Bare { .. })
    }

    /// A bare time, in the half of the day that starts at this hour. Any other stays as it is.
    pub fn in_half(self, hour: i32) -> Clock {
        if self.is_bare() {
            Clock { seconds: hour * HOUR + self.seconds % (12 * HOUR), form: Form::Halved }
        } else {
            self
        }
    }
}

pub fn when(text: &str) -> Result<When, Misread> {
    in_any_language(text, when_in_english)
}

fn when_in_english(text: &str) -> Result<When, Misread> {
    if text == "now" {
        return Ok(When::FromNow(Duration::ZERO));
    }
    // `in 2` could be minutes or hours.
    if let Some(length) = text
        .strip_prefix("in ")
        .or(text.strip_suffix(" from now"))
        .filter(|length| length.trim().parse::<f64>().is_err())
    {
        return amounts::minutes(length).map(When::FromNow);
    }
    let dated = text.split_at_checked(10).and_then(|(date, rest)| {
        Some((Date::strptime("%Y-%m-%d", date).ok()?, rest.strip_prefix(['t', ' '])?, rest.starts_with('t')))
    });
    match dated {
        Some((date, rest, is_iso)) if !rest.starts_with("at ") => with_a_date(date, rest, is_iso),
        _ => in_words(text),
    }
    .map(When::At)
}

fn with_a_date(date: Date, rest: &str, is_iso: bool) -> Result<ClockTime, Misread> {
    let (time, offset) = rest.split_at(rest.find(['z', '+', '-']).unwrap_or(rest.len()));
    let offset = (!offset.is_empty()).then(|| amounts::offset(offset).ok_or(Misread::Offset)).transpose()?;
    // Fractions of a second are dropped, which is never late.
    let time = time.split_once('.').filter(|(whole, _)| whole.len() == 8).map_or(time, |(whole, _)| whole);
    let mut clock = clock(time, offset.is_none()).ok_or(Misread::Time)?;
    if is_iso && clock.is_bare() {
        // ISO 8601 has only the 24-hour clock.
        clock.form = Form::Clear;
    }
    Ok(ClockTime {
        clock,
        day: Some(Day::On(date::in_range(date)?)),
        offset,
        is_midnight: time.contains("midnight"),
    })
}

/// A time, and before or after it perhaps a day and a part of the day: `tomorrow evening at 7`.
fn in_words(text: &str) -> Result<ClockTime, Misread> {
    let mut words =
        Vec::from_iter(text.split([' ', ',']).filter(|word| !word.is_empty()).take(MOST_WORDS + 1));
    if words.len() > MOST_WORDS {
        return Err(Misread::Time);
    }
    let half = words
        .iter()
        .find_map(|word| PARTS_OF_THE_DAY.iter().find(|(part, _)| part == word))
        .map(|&(_, hour)| hour);
    let is_evening = words.contains(&"evening");
    // Beside a date, a number alone is the hour only after `at`.
    let after_at = words.windows(2).find(|pair| pair[0] == "at").map(|pair| pair[1]);
    let is_the_only_number =
        words.iter().filter(|word| word.contains(char::is_numeric) && !word.contains('/')).count() == 1;
    let follows =
        |word| words.windows(2).any(|pair| pair[0] == word && pair[1].starts_with(char::is_numeric));
    // The number would be a length, or a day of the month.
    if follows("in") || (follows("the") && is_the_only_number) {
        return Err(Misread::Time);
    }
    if let Some(this) =
        words.iter_mut().find(|word| **word == "this" && half.is_some() && !text.contains("day"))
    {
        *this = "today";
    }
    words.retain(|word| !FILLERS.contains(word) && PARTS_OF_THE_DAY.iter().all(|(part, _)| part != word));
    // In `15 Jan 2027`, the year is no time.
    if words.len() > 1 && matches!(date::in_english(&words.join(" ")), Ok(Day::On(_))) {
        return Err(Misread::Time);
    }
    let mut why_not = Misread::Time;
    for length in (1..=words.len()).rev() {
        let ((first, after), (before, last)) = (words.split_at(length), words.split_at(words.len() - length));
        for (time, day) in [(last, before), (first, after)] {
            let Some(clock) = clock(&time.join(" "), is_the_only_number || after_at == Some(time[0])) else {
                continue;
            };
            match (!day.is_empty()).then(|| date::in_english(&day.join(" "))).transpose() {
                // That would be midnight or later, and not noon.
                Ok(_) if is_evening && clock.seconds / HOUR == 12 => {}
                Ok(day) => {
                    let clock = half.map_or(clock, |hour| clock.in_half(hour));
                    return Ok(ClockTime {
                        clock,
                        day,
                        offset: None,
                        is_midnight: time.contains(&"midnight") || time == ["12midnight"],
                    });
                }
                Err(Misread::Date) => {}
                Err(why) => why_not = why,
            }
        }
    }
    Err(why_not)
}

/// RFC 3339.
pub fn instant(text: &str) -> Result<Timestamp, Misread> {
    let instant: Timestamp = text.trim().parse().or(Err(Misread::Instant))?;
    date::in_range(Offset::UTC.to_datetime(instant).date()).map(|_| instant)
}

pub fn span(text: &str) -> Result<Span, Misread> {
    let (lower, text) = (text.trim().to_lowercase(), text.trim().to_owned());
    let times = lower.trim_start_matches("from ").trim_start_matches("between ").trim_start_matches("at ");
    let read = |text: &str| {
        in_any_language(text, end_of_a_span).map_err(|_| Misread::TimeInSpan(text.trim().to_owned()))
    };
    if let Some((start, length)) = times.split_once(" for ") {
        let start = read(start)?;
        return Ok(Span { start, end: start, length: Some(amounts::minutes(length.trim())?), text });
    }
    let (start, end) = two_ends(times).ok_or(Misread::Span)?;
    Ok(Span { start: read(start)?, end: read(end)?, length: None, text })
}

fn two_ends(span: &str) -> Option<(&str, &str)> {
    let at_a_word = |word: &&str| {
        // Japanese has no spaces.
        let has_spaces = word.starts_with(|first| first < '\u{3000}');
        span.split_once(&if has_spaces { format!(" {word} ") } else { (*word).to_owned() })
    };
    let mut words = languages::ALL.iter().flat_map(|language| language.until);
    BETWEEN_TIMES.iter().find_map(|sign| span.split_once(sign)).or_else(|| words.find_map(at_a_word))
}

fn end_of_a_span(text: &str) -> Result<Clock, Misread> {
    match in_words(text)? {
        ClockTime { clock, day: None, .. } => Ok(clock),
        _ => Err(Misread::Time),
    }
}

fn clock(text: &str, may_be_an_hour: bool) -> Option<Clock> {
    let text = text.trim();
    if let Some(&(_, seconds)) =
        WORDS.iter().find(|(word, _)| *word == text.trim_start_matches("12").trim_start())
    {
        return Some(Clock { seconds, form: Form::Clear });
    }
    let half = HALVES.iter().find_map(|&(ending, hours)| Some((text.strip_suffix(ending)?, hours)));
    let less = |endings: &[&str]| endings.iter().find_map(|ending| text.strip_suffix(ending));
    // Only minutes that are named may have one digit, as in `9 h 5 min`.
    let named_minutes = less(ENGLISH.minutes).filter(|rest| rest.contains('h'));
    let digits = half.map(|(digits, _)| digits).or(less(ENGLISH.o_clock)).or(named_minutes);
    let (may_be_an_hour, digits) = (may_be_an_hour || digits.is_some(), digits.unwrap_or(text));
    let mut fields: Vec<&str> = digits.split(BETWEEN_FIELDS).map(str::trim).collect();
    if !fields.iter().all(|field| field.bytes().all(|byte| byte.is_ascii_digit())) {
        return None;
    } else if let [joined] = fields[..]
        && (3..=4).contains(&joined.len())
    {
        fields = <[&str; 2]>::from(joined.split_at(joined.len() - 2)).into();
    }
    let sixtieths = |index: usize| {
        let Some(field) = fields.get(index) else { return Some(0) };
        field.parse().ok().filter(|&value| value < 60 && (field.len() == 2 || named_minutes.is_some()))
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

    fn deadline(text: &str) -> Result<ClockTime, Misread> {
        when(text).and_then(|when| if let When::At(time) = when { Ok(time) } else { Err(Misread::Time) })
    }

    #[test]
    fn no_word_of_a_long_text_is_dropped_unread() {
        for fillers in 0..2 * MOST_WORDS {
            let found = deadline(&format!("{}9am tomorrow", "at ".repeat(fillers)));
            let expected = if fillers + 2 <= MOST_WORDS { Ok(true) } else { Err(Misread::Time) };
            assert_eq!(found.map(|time| time.day.is_some()), expected, "{fillers}");
        }
    }

    proptest! {
        #![proptest_config(crate::seeded::seeded(2000))]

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
