//! Reads one record a line, and notes every departure from the layout that testlib
//! validators demand.

use crate::contest::solver::error::{Error, ErrorKind};
use crate::contest::solver::limits::MAX_TOKEN_BYTES;
use crate::contest::solver::read::record::{self, Record};
use std::io::{BufRead, BufReader, Read};

/// Why checking ends before the input does.
pub enum Stop {
    /// After the violation just noted, the rest cannot be matched to the format.
    Lost,
    Failed(Error),
}

pub struct StrictLines<R> {
    input: BufReader<R>,
    pub report: Report,
    /// The line that was read last, from 1.
    pub line: u64,
    /// The case being read, from 1; 0 outside any.
    pub case: u32,
    first_ending_is_crlf: Option<bool>,
}

impl<R: Read> StrictLines<R> {
    pub fn new(input: R) -> Self {
        StrictLines {
            input: BufReader::new(input),
            report: Report::empty(),
            line: 0,
            case: 0,
            first_ending_is_crlf: None,
        }
    }

    /// Notes a violation on the line that was read last.
    pub fn note(&mut self, message: impl Into<String>) {
        self.report.add(self.line, self.case, message.into());
    }

    /// The numbers on the next line, or `None` if it does not hold this record.
    pub fn record<const COUNT: usize>(&mut self, record: Record) -> Result<Option<[u64; COUNT]>, Stop> {
        let text = self.next_filled_line(record)?;
        let tokens = self.split(&text);
        let values: Vec<Option<u64>> = (tokens.iter().take(COUNT).enumerate())
            .map(|(index, text)| self.number(record, index, text))
            .collect();
        if tokens.len() != COUNT {
            self.note(record.wrong_count(tokens.len()));
            return Ok(None);
        }
        let values: Option<Vec<u64>> = values.into_iter().collect();
        Ok(values.and_then(|values| values.try_into().ok()))
    }

    /// Checks that the input ends here.
    pub fn finish(&mut self) -> Result<(), Stop> {
        self.case = 0;
        let text = self.next_raw_line()?;
        if !text.is_empty() {
            let found = match text.trim_ascii() {
                [] => "a blank line".to_owned(),
                data => record::quote(data),
            };
            self.note(format!("found {found} after the last case, expected the end of the input"));
        }
        Ok(())
    }

    fn next_raw_line(&mut self) -> Result<Vec<u8>, Stop> {
        self.line += 1;
        let mut text = Vec::new();
        let mut limited = self.input.by_ref().take(MAX_TOKEN_BYTES as u64);
        let read = limited.read_until(b'\n', &mut text);
        read.map_err(|error| Stop::Failed(Error::read(error)))?;
        Ok(text)
    }

    /// The next line that is not blank, without its line end.
    fn next_filled_line(&mut self, record: Record) -> Result<Vec<u8>, Stop> {
        loop {
            let mut text = self.next_raw_line()?;
            if let Some(found) = unusable(&text) {
                self.note(format!("found {found}, expected {}", record.field(0)));
                return Err(Stop::Lost);
            }
            if self.line == 1 && text.starts_with("\u{FEFF}".as_bytes()) {
                self.note("found a byte-order mark, expected plain ASCII");
                text.drain(..3);
            }
            self.remove_ending(&mut text);
            if !text.trim_ascii().is_empty() {
                return Ok(text);
            }
            self.note(format!("found a blank line, expected {}", record.field(0)));
        }
    }

    fn remove_ending(&mut self, text: &mut Vec<u8>) {
        if text.pop_if(|last| *last == b'\n').is_none() {
            return self.note("found the end of the input, expected a final newline");
        }
        let crlf = text.pop_if(|last| *last == b'\r').is_some();
        if *self.first_ending_is_crlf.get_or_insert(crlf) != crlf {
            let (found, expected) = if crlf { ("CRLF", "LF") } else { ("LF", "CRLF") };
            self.note(format!("found the line end {found}, expected {expected} as on line 1"));
        }
    }

    fn split<'a>(&mut self, text: &'a [u8]) -> Vec<&'a [u8]> {
        let is_blank = |byte: &u8| matches!(byte, b' ' | b'\t' | b'\r');
        let spacing = [
            (text.contains(&b'\t'), "a tab"),
            (text.contains(&b'\r'), "a stray carriage return"),
            (text.starts_with(b" "), "a space at the start of the line"),
            (text.ends_with(b" "), "a space at the end of the line"),
            (text.windows(2).any(|pair| pair == b"  "), "several spaces"),
        ];
        if let Some((_, found)) = spacing.iter().find(|(present, _)| *present) {
            self.note(format!("found {found}, expected single spaces between numbers"));
        }
        let tokens = text.split(is_blank);
        tokens.filter(|token| !token.is_empty()).collect()
    }

    fn number(&mut self, record: Record, index: usize, text: &[u8]) -> Option<u64> {
        let value = record::whole_number(text);
        let expected = match (value, text) {
            (None, _) => "a whole number in plain digits",
            (Some(u64::MAX), _) => "a number of at most 10 digits",
            (_, [b'+', ..]) => "no sign",
            (_, [b'0', _, ..]) => "no leading zeros",
            _ => return value,
        };
        let (field, found) = (record.field(index), record::quote(text));
        self.note(format!("{field}: found {found}, expected {expected}"));
        value.filter(|&value| value < u64::MAX)
    }
}

/// What a raw line is, if it leaves no way to go on.
fn unusable(text: &[u8]) -> Option<&'static str> {
    let returns = text.iter().filter(|&&byte| byte == b'\r').count();
    match text {
        [] => Some("the end of the input"),
        _ if text.contains(&0) => Some("UTF-16 text or binary data"),
        _ if returns > 2 => Some("lines that end in CR alone"),
        _ if text.len() == MAX_TOKEN_BYTES => Some("a line thousands of characters long"),
        _ => None,
    }
}

// The violations that are found.

const LISTED: usize = 20;

/// What [`validate`](super::validate) found.
#[derive(Debug)]
pub struct Report {
    violations: Vec<Error>,
    count: u64,
}

impl Report {
    /// The first 20 violations, by line.
    pub fn violations(&self) -> &[Error] {
        &self.violations
    }

    /// How many violations were found. The input is valid if this is 0.
    pub fn count(&self) -> u64 {
        self.count
    }

    pub(super) fn empty() -> Report {
        Report { violations: Vec::new(), count: 0 }
    }

    pub(super) fn add(&mut self, line: u64, case: u32, message: String) {
        self.count += 1;
        let place = self.violations.partition_point(|other| other.line() <= Some(line));
        let violation = Error::at(ErrorKind::Input, line, case, message);
        self.violations.insert(place, violation);
        self.violations.truncate(LISTED);
    }
}
