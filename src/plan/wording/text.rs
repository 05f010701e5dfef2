//! What all wording shares: someone else's text made safe to show, ages, and the form of a refusal.

use crate::inert::inert;
use std::fmt;

/// Its start, in quotes.
pub fn quoted(text: &str) -> String {
    let more = if text.chars().nth(60).is_some() { "..." } else { "" };
    format!("\"{}{more}\"", start(text, 60))
}

/// At most so many characters of it.
pub fn start(text: &str, most: usize) -> String {
    inert(&String::from_iter(text.chars().take(most)))
}

/// Each in quotes.
pub fn listed<'a>(names: impl Iterator<Item = &'a str>, separator: &str) -> String {
    Vec::from_iter(names.map(quoted)).join(separator)
}

/// As in "A, B and C".
pub fn in_a_row(names: &[String]) -> String {
    match names {
        [others @ .., last] if !others.is_empty() => format!("{} and {last}", others.join(", ")),
        _ => names.concat(),
    }
}

/// Such as `5 minutes old`. `seconds` are below 0 for a stamp that is ahead of now.
pub fn age_in_words(seconds: i64) -> String {
    let length = match seconds.unsigned_abs() / 60 {
        0 => return "under a minute old".to_owned(),
        1 => "1 minute".to_owned(),
        minutes @ ..120 => format!("{minutes} minutes"),
        minutes @ ..2880 => format!("{} hours", minutes / 60),
        minutes => format!("{} days", minutes / 1440),
    };
    if seconds < 0 { format!("stamped {length} ahead of now") } else { format!("{length} old") }
}

/// A refusal in words. Its parts are kept apart, so that a page can lay them out and a note can quote the first.
#[derive(PartialEq)]
pub struct Message {
    /// Where, what was found, and what was expected.
    pub statement: String,
    pub hint: Option<String>,
    /// Further lines, such as the places to choose from.
    pub details: Vec<String>,
}

impl Message {
    pub fn new(statement: impl Into<String>) -> Message {
        Message { statement: statement.into(), hint: None, details: Vec::new() }
    }

    pub fn with_hint(self, hint: impl Into<String>) -> Message {
        Message { hint: Some(hint.into()), ..self }
    }

    pub fn with_details(mut self, lines: impl IntoIterator<Item = impl ToString>) -> Message {
        self.details.extend(lines.into_iter().map(|line| line.to_string()));
        self
    }

    /// Says first what it is about, such as a file.
    pub fn about(self, subject: impl fmt::Display) -> Message {
        Message { statement: format!("{subject}: {}", self.statement), ..self }
    }
}

impl<T: Into<String>> From<T> for Message {
    fn from(statement: T) -> Message {
        Message::new(statement)
    }
}

impl fmt::Display for Message {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.statement)?;
        if let Some(hint) = &self.hint {
            write!(f, "\nhint: {hint}")?;
        }
        self.details.iter().try_for_each(|line| write!(f, "\n{line}"))
    }
}
