//! The public face of the solver's error, with its hints. None of this is printed for judges.

use super::solver::error::{Clue, Details, Error, ErrorKind};
use super::solver::limits::MAX_TOKEN_BYTES;
use super::solver::read::record::Record;
use std::{error, fmt};

/// Words that stand around a sample on a web page.
const PAGE_WORDS: [&str; 5] = ["input", "output", "copy", "example", "sample"];

impl Error {
    /// The broad cause.
    pub fn kind(&self) -> ErrorKind {
        self.0.kind
    }

    /// The line at fault, from 1.
    pub fn line(&self) -> Option<u64> {
        Some(self.0.line).filter(|&line| line > 0)
    }

    /// The case at fault, from 1.
    pub fn case(&self) -> Option<u32> {
        Some(self.0.case).filter(|&case| case > 0)
    }
}

impl fmt::Display for Error {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match hint(&self.0) {
            Some(hint) => write!(f, "{}\nhint: {hint}", self.0),
            None => self.0.fmt(f),
        }
    }
}

impl error::Error for Error {
    fn source(&self) -> Option<&(dyn error::Error + 'static)> {
        self.0.source.as_ref().map(|source| source as _)
    }
}

fn hint(details: &Details) -> Option<&'static str> {
    Some(match details.clue.as_ref()? {
        Clue::NoNumber(token) => why_no_number(token)?,
        Clue::OutOfRange(record, values) => match (record, &values[..]) {
            (Record::Street, [0] | [_, 0]) => "intersections are numbered from 1, not from 0",
            (Record::Times, [_, start, end]) if end < start => "the order is deadline, call start, call end",
            _ => return None,
        },
        Clue::CutShort(Record::CaseCount, _) => "the input is empty",
        Clue::CutShort(Record::Sizes, 0) => "there are fewer cases than t, the first number, says",
        Clue::CutShort(Record::Street, 0) => "there are fewer streets than this case's m says",
        Clue::OddLine(Record::CaseCount, 2) => {
            "the number of cases seems to be missing; for one case, put 1 on a line above"
        }
        Clue::OddLine(Record::Street, 2) => "if a new case starts here, this case's m is too large",
        Clue::OddLine(Record::Sizes, 4) if details.case > 1 => {
            "if this is a street, the previous case's m is too small"
        }
        Clue::CutShort(..) | Clue::OddLine(..) => return None,
        Clue::AfterTheEnd(true) => "if the expected answers are pasted below the input, remove them",
        Clue::AfterTheEnd(false) => "if more cases or streets follow, t or the last case's m is too small",
    })
}

/// The likely reason that a token is not a number.
fn why_no_number(token: &[u8]) -> Option<&'static str> {
    let numeric = |byte: &u8| b"0123456789.,eE^+".contains(byte);
    if token.iter().any(u8::is_ascii_control) || std::str::from_utf8(token).is_err() {
        Some("this looks like binary data; the input must be plain text")
    } else if token.len() > MAX_TOKEN_BYTES {
        Some("this goes on for thousands of characters without a space")
    } else if PAGE_WORDS.iter().any(|word| token.to_ascii_lowercase().starts_with(word.as_bytes())) {
        Some("this looks pasted from the problem's page; keep only the input's numbers")
    } else if token[0].is_ascii_digit() && token.iter().all(numeric) {
        Some("write whole numbers in plain digits, with spaces between them")
    } else {
        None
    }
}
