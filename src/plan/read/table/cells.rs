//! What one cell means. An `Err` holds what was expected instead.

use crate::plan::read::fault::Expected;

/// Which of `.` and `,` a table is known to use as its decimal mark.
///
/// It matters for a number like `1,250`, which could as well be over a thousand.
pub struct Notation {
    point: bool,
    comma: bool,
}

impl Notation {
    pub fn of<'a>(times: impl Iterator<Item = &'a str> + Clone, delimiter: u8) -> Notation {
        let shows = |mark| {
            times.clone().map(without_unit).any(|time| time.contains(mark) && !could_be_thousands(time))
        };
        match (shows('.'), shows(',')) {
            // Spreadsheets save with semicolons where the decimal mark is a comma.
            (false, false) => Notation { point: delimiter != b';', comma: delimiter == b';' },
            (point, comma) => Notation { point: !comma, comma: !point },
        }
    }

    /// `None` for an empty cell.
    pub fn milliseconds(&self, cell: &str) -> Result<Option<u32>, Expected> {
        if cell.is_empty() {
            return Ok(None);
        }
        let number = without_unit(cell);
        if could_be_thousands(number) && !(if number.contains('.') { self.point } else { self.comma }) {
            return Err(Expected::UnambiguousNumber);
        }
        let is_plain = number.bytes().all(|byte| b"0123456789.,+-eE".contains(&byte));
        let minutes = number.replace(',', ".").parse::<f64>().ok().filter(|_| is_plain);
        match minutes.ok_or(Expected::Minutes)? {
            ..=0.0 => Err(Expected::PositiveMinutes),
            minutes @ ..=60_000.0 => Ok(Some(((minutes * 60_000.0).round() as u32).max(1))),
            _ => Err(Expected::FewerMinutes),
        }
    }
}

fn without_unit(cell: &str) -> &str {
    let number = cell.trim_end_matches(char::is_alphabetic);
    let is_minutes = ["min", "mins", "minute", "minutes"]
        .iter()
        .any(|unit| cell[number.len()..].eq_ignore_ascii_case(unit));
    if is_minutes { number.trim_end() } else { cell }
}

fn could_be_thousands(number: &str) -> bool {
    number.split_once(['.', ',']).is_some_and(|(whole, rest)| {
        (1..=3).contains(&whole.len()) && !whole.starts_with('0') && rest.len() == 3
    })
}

/// Whether a ride may go from `from` to `to`, and back.
pub fn directions(oneway: &str) -> Result<[bool; 2], Expected> {
    match &oneway.to_lowercase()[..] {
        "" | "no" | "n" | "false" | "f" | "0" | "0.0" => Ok([true, true]),
        "yes" | "y" | "true" | "t" | "1" | "1.0" | "x" => Ok([true, false]),
        "-1" | "reverse" => Ok([false, true]),
        _ => Err(Expected::YesOrNo),
    }
}
