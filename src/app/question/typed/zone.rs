//! Time zones and offsets.

use crate::app::question::remarks::{Fault, Misread};
use jiff::tz::{Offset, TimeZone};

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

pub fn system_zone() -> Result<TimeZone, Fault> {
    TimeZone::try_system().or_else(|_| match std::env::var_os("TZ") {
        Some(name) => Err(Fault::UnknownSystemZone(name)),
        // A system without a zone keeps UTC.
        None => Ok(TimeZone::UTC),
    })
}

#[cfg(test)]
mod tests {
    use super::*;
    use proptest::prelude::*;

    proptest! {
        #![proptest_config(super::super::seeded())]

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
}
