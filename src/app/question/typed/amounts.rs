//! Lengths of time, switches, kinds of vehicle, and time zones.

use super::Misread;
use crate::plan::Vehicle;
use jiff::tz::{Offset, TimeZone};
use std::ops::RangeInclusive;
use std::time::Duration;

/// Each unit's names, and its length in minutes.
const UNITS: [(&[&str], f64); 3] = [
    (&["h", "hr", "hrs", "hour", "hours"], 60.0),
    (&["m", "min", "mins", "minute", "minutes"], 1.0),
    (&["s", "sec", "secs", "second", "seconds"], 1.0 / 60.0),
];
const PHRASES: [(&str, f64); 4] =
    [("an hour", 60.0), ("half an hour", 30.0), ("an hour and a half", 90.0), ("a minute", 1.0)];

/// A number of minutes, or a length with its units.
pub fn minutes(text: &str) -> Result<Duration, Misread> {
    let text = with_decimal_points(text)?;
    match text.parse::<f64>().ok().or_else(|| with_units(&text.to_lowercase())) {
        Some(minutes @ 0.0..=1440.0) => Ok(Duration::from_millis((minutes * 60_000.0).round() as u64)),
        _ => Err(Misread::Minutes),
    }
}

pub fn number(text: &str, limits: &RangeInclusive<f64>, unit: &'static str) -> Result<f64, Misread> {
    let number = with_decimal_points(text)?.parse().or(Err(Misread::Number))?;
    if limits.contains(&number) { Ok(number) } else { Err(Misread::OutsideLimits(limits.clone(), unit)) }
}

/// With a point for each comma that stands between digits.
fn with_decimal_points(text: &str) -> Result<String, Misread> {
    let mut pieces = text.trim().split(',');
    let mut written = pieces.next().unwrap_or_default().to_owned();
    for piece in pieces {
        let follows_a_digit = written.ends_with(|sign: char| sign.is_ascii_digit());
        match piece.bytes().take_while(u8::is_ascii_digit).count() {
            3 if follows_a_digit => return Err(Misread::AmbiguousComma),
            1.. if follows_a_digit => written.push('.'),
            _ => written.push(','),
        }
        written += piece;
    }
    Ok(written)
}

/// Units come largest first. The last may be left out, as in `1h30`.
fn with_units(text: &str) -> Option<f64> {
    if let Some(&(_, minutes)) = PHRASES.iter().find(|(phrase, _)| *phrase == text) {
        return Some(minutes);
    }
    let (mut rest, mut total, mut units) = (text, None, UNITS.iter());
    while !rest.is_empty() {
        let (number, after) = rest
            .split_at(rest.find(|sign: char| !sign.is_ascii_digit() && sign != '.').unwrap_or(rest.len()));
        let after = after.trim_start();
        let (name, after) =
            after.split_at(after.find(|sign: char| !sign.is_alphabetic()).unwrap_or(after.len()));
        let is_left_out = name.is_empty() && after.is_empty() && total.is_some();
        let (_, length) = units.find(|(names, _)| is_left_out || names.contains(&name))?;
        total = Some(total.unwrap_or(0.0) + number.parse::<f64>().ok()? * length);
        rest = after.trim_start_matches(['.', ',', ' ']).trim_start_matches("and ");
    }
    total
}

/// One that is given with no value is on.
pub fn switch(text: &str) -> Result<bool, Misread> {
    match &text.to_lowercase()[..] {
        "" | "true" | "1" | "on" | "yes" => Ok(true),
        "false" | "0" | "off" | "no" => Ok(false),
        _ => Err(Misread::Switch),
    }
}

/// Every title holds the empty text, so that would drop every call.
pub fn title(text: &str) -> Result<String, Misread> {
    if text.trim().is_empty() { Err(Misread::Title) } else { Ok(text.to_owned()) }
}

/// With commas between them.
pub fn vehicles(text: &str) -> Result<Vec<Vehicle>, Misread> {
    text.split(',').map(|name| Vehicle::called(name).ok_or(Misread::Vehicle(&Vehicle::ALL))).collect()
}

// Time zones and offsets.

/// What may stand before an offset. POSIX would read `UTC+1` as behind UTC; people do not.
const GREENWICH: [&str; 5] = ["utc", "gmt", "ut", "z", ""];

#[derive(Clone)]
pub struct Zone {
    pub zone: TimeZone,
    /// Whether it is a POSIX rule with one offset, whose sign is the opposite of the usual.
    pub is_posix_offset: bool,
}

pub fn zone(text: &str) -> Result<Zone, Misread> {
    let plain = offset(&text.to_lowercase()).filter(|_| text.contains(['+', '-', '−'])).map(TimeZone::fixed);
    let known = plain
        .or_else(|| TimeZone::get(text.trim()).ok())
        .or_else(|| offset(&text.to_lowercase()).map(TimeZone::fixed));
    let is_posix_offset = known.is_none() && !text.contains(',') && text.starts_with(char::is_alphabetic);
    let zone = known.or_else(|| jiff::fmt::temporal::DateTimeParser::new().parse_time_zone(text).ok());
    Ok(Zone { zone: zone.ok_or(Misread::Zone)?, is_posix_offset })
}

/// From lower case.
pub fn offset(text: &str) -> Option<Offset> {
    let text = text.replace('−', "-").replace(' ', "");
    let rest = GREENWICH.iter().find_map(|name| text.strip_prefix(name)).filter(|_| !text.is_empty())?;
    let Some((sign, digits)) = rest.split_at_checked(1) else {
        return rest.is_empty().then_some(Offset::UTC);
    };
    let joined = digits
        .len()
        .checked_sub(2)
        .filter(|&hours| hours > 0)
        .and_then(|hours| digits.split_at_checked(hours));
    let (hours, minutes) = digits.split_once(':').or(joined).unwrap_or((digits, "00"));
    let number = |digits: &str, most: i32| {
        digits
            .parse::<i32>()
            .ok()
            .filter(|&value| value <= most && digits.bytes().all(|byte| byte.is_ascii_digit()))
    };
    let seconds = 3600 * number(hours, 25)? + 60 * number(minutes, 59).filter(|_| minutes.len() == 2)?;
    Offset::from_seconds([("+", seconds), ("-", -seconds)].into_iter().find(|(known, _)| *known == sign)?.1)
        .ok()
}

#[cfg(test)]
mod tests {
    use super::*;
    use proptest::prelude::*;

    proptest! {
        #![proptest_config(crate::seeded::seeded(2000))]

        #[test]
        fn plus_is_ahead_of_utc_in_every_form(name in "UTC|GMT|utc |", is_ahead: bool, hours in 0..15i32, quarters in 0..4i32) {
            let (sign, minutes) = (if is_ahead { '+' } else { '-' }, 15 * quarters);
            let mut forms = vec![format!("{hours}:{minutes:02}"), format!("{hours:02}:{minutes:02}"), format!("{hours:02}{minutes:02}")];
            if minutes == 0 {
                forms.push(hours.to_string());
            }
            for digits in forms {
                let found = zone(&format!("{name}{sign}{digits}")).unwrap().zone.to_offset(jiff::Timestamp::UNIX_EPOCH);
                prop_assert_eq!(found.seconds(), (3600 * hours + 60 * minutes) * if is_ahead { 1 } else { -1 });
            }
        }
    }

    #[test]
    fn a_length_may_have_units() {
        for (text, seconds) in [
            ("1.5", 90),
            ("1,5", 90),
            ("1,25 h", 4500),
            ("1 hour, 5 min", 3900),
            ("30m", 1800),
            ("15 min", 900),
            ("1h", 3600),
            ("1H30", 5400),
            ("1.5 hours", 5400),
            ("90 s", 90),
            ("1 hour and 5 minutes", 3900),
            ("half an hour", 1800),
        ] {
            assert_eq!(minutes(text), Ok(Duration::from_secs(seconds)), "{text}");
        }
        for text in ["", "m", "-5m", "30m 1h", "1h 1h", "25h", "5 miles", "1:30", "1 2", "1s5"] {
            assert_eq!(minutes(text), Err(Misread::Minutes), "{text}");
        }
        assert_eq!(minutes("1,000"), Err(Misread::AmbiguousComma));
    }
}
