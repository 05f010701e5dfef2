//! The four kinds of line in the format, and the fields of each.

use crate::contest::solver::limits::MAX_TOKEN_BYTES;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Record {
    CaseCount,
    Sizes,
    Times,
    Street,
}

impl Record {
    /// Each field's symbol in the statement, and its meaning.
    pub fn fields(self) -> &'static [(&'static str, &'static str)] {
        match self {
            Record::CaseCount => &[("t", "the number of cases")],
            Record::Sizes => &[("n", "the number of intersections"), ("m", "the number of streets")],
            Record::Times => &[("t0", "the deadline"), ("t1", "the call's start"), ("t2", "the call's end")],
            Record::Street => &[
                ("u", "the street's first intersection"),
                ("v", "the street's second intersection"),
                ("l1", "the ride time"),
                ("l2", "the walk time"),
            ],
        }
    }

    /// Such as `t0 (the deadline)`.
    pub fn field(self, index: usize) -> String {
        let (symbol, meaning) = self.fields()[index];
        format!("{symbol} ({meaning})")
    }

    /// Says that a line of this kind holds `found` numbers, which is too few or too many.
    pub fn wrong_count(self, found: usize) -> String {
        let symbols: Vec<&str> = self.fields().iter().map(|field| field.0).collect();
        let (expected, symbols) = (symbols.len(), symbols.join(" "));
        let plural = if found == 1 { "" } else { "s" };
        let counts = format!("found {found} number{plural}, expected {expected}: {symbols}");
        if found < expected {
            format!("{} is missing: {counts}", self.field(found))
        } else {
            format!("the line goes on after {}: {counts}", self.field(expected - 1))
        }
    }
}

// The meaning of one token, and how a message shows it.

/// The value of a whole number; `u64::MAX` if it is larger than that.
pub fn whole_number(token: &[u8]) -> Option<u64> {
    let digits = token.strip_prefix(b"+").unwrap_or(token);
    if digits.is_empty() || token.len() > MAX_TOKEN_BYTES {
        return None;
    }
    digits.iter().try_fold(0u64, |value, &byte| {
        let digit = char::from(byte).to_digit(10)?;
        Some(value.saturating_mul(10).saturating_add(u64::from(digit)))
    })
}

/// The start of a token in quotes, with nothing left that a terminal would act on.
pub fn quote(token: &[u8]) -> String {
    const SHOWN: usize = 24;
    let text = String::from_utf8_lossy(token);
    let start: String = text.chars().take(SHOWN).collect();
    let more = if start.len() < text.len() { "..." } else { "" };
    format!("\"{}{more}\"", start.escape_debug())
}
