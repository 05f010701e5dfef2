//! Reads the records of the format, and checks the range of every field.

mod decode;
pub mod line_breaks;
pub mod lines;
pub mod record;
mod scanner;
pub mod token;
pub mod vector;

use self::line_breaks::LineBreaks;
use self::record::Record;
use self::scanner::Scanner;
use crate::contest::solver::city::Trip;
use crate::contest::solver::error::{Error, ErrorKind};
use crate::contest::solver::limits::{
    MAX_CASES, MAX_CLOCK_TIME, MAX_INTERSECTIONS, MAX_STREETS, MAX_TRAVEL_TIME,
};
use crate::engine::kernel::crossing::Call;
use crate::engine::kernel::graph::Edge;
use std::io::Read;

pub struct Reader<R> {
    pub scanner: Scanner<R>,
    pub line_breaks: LineBreaks,
    pub total: u32,
    /// The case being read, from 1.
    pub case: u32,
    /// The number of its last intersection.
    last: u32,
}

impl<R: Read> Reader<R> {
    /// Reads the number of cases.
    pub fn new(input: R) -> Result<Self, Error> {
        let mut reader = Reader {
            scanner: Scanner::new(input),
            line_breaks: LineBreaks::Regular,
            total: 0,
            case: 0,
            last: 0,
        };
        [reader.total] = reader.record(Record::CaseCount)?;
        Ok(reader)
    }

    /// Reads the first two lines of a case: its trip, and how many streets follow.
    #[inline]
    pub fn header(&mut self) -> Result<(Trip, usize), Error> {
        self.case += 1;
        let [last, streets] = self.record(Record::Sizes)?;
        self.last = last;
        let [deadline, start, end] = self.record(Record::Times)?;
        let trip = Trip { last, deadline, call: Call { start, end } };
        Ok((trip, streets as usize))
    }

    /// Fills `streets` with the next streets of the case.
    #[inline]
    pub fn streets(&mut self, streets: &mut [Edge]) -> Result<(), Error> {
        let mut count = self.scanner.quick_streets(self.last, streets);
        while count < streets.len() {
            let [from, to, ride, walk] = self.careful_record(Record::Street)?;
            streets[count] = Edge { from, to, ride, walk };
            count += 1;
            count += self.scanner.quick_streets(self.last, &mut streets[count..]);
        }
        Ok(())
    }

    /// Checks that nothing follows the last case.
    pub fn finish(&mut self) -> Result<(), Error> {
        if !self.scanner.next_token().map_err(Error::read)? {
            self.line_breaks = LineBreaks::Free;
            return Ok(());
        }
        let (line, found) = (self.scanner.line(), token::quote(self.scanner.token()));
        let message = format!(
            "found {found} after the last case, expected the end of the input, since t \
             (the number of cases) is {}",
            self.total
        );
        let hint = match self.scanner.finish_line().map_err(Error::read)? {
            true => "if the expected answers are pasted below the input, remove them",
            false => "if more cases or streets follow, t or the last case's m is too small",
        };
        let fault = Error::at(ErrorKind::Input, line, 0, message).with_hint(Some(hint));
        Err(self.line_breaks.blame(fault))
    }

    #[cold]
    pub fn out_of_memory(&self, streets: usize) -> Error {
        let message = format!("there is not enough memory for {streets} streets");
        Error::at(ErrorKind::Memory, self.scanner.previous_line(), self.case, message)
    }

    #[inline]
    fn record<const COUNT: usize>(&mut self, record: Record) -> Result<[u32; COUNT], Error> {
        let last = self.last;
        let valid = |values: &[u64; COUNT]| first_out_of_range(record, last, values).is_none();
        match self.scanner.quick_line(valid) {
            Some(values) => Ok(values.map(|value| value as u32)),
            None => self.careful_record(record),
        }
    }

    /// Reads a record token by token, however it is laid out, and explains any fault.
    #[inline(never)]
    fn careful_record<const COUNT: usize>(&mut self, record: Record) -> Result<[u32; COUNT], Error> {
        let (mut values, mut lines) = ([0; COUNT], [0; COUNT]);
        let mut enormous = None;
        for index in 0..COUNT {
            let previous_line = self.scanner.previous_line();
            if !self.scanner.next_token().map_err(Error::read)? {
                return Err(self.cut_short(record, &lines[..index], previous_line));
            }
            lines[index] = self.scanner.line();
            let text = self.scanner.token();
            let Some(value) = token::value(text) else {
                let found = token::quote(text);
                let fault = self.bad_field(record, &values[..index], lines[index], &found);
                return Err(fault.with_hint(token::hint(text)));
            };
            if value == u64::MAX && enormous.is_none() {
                enormous = Some(token::quote(text));
            }
            values[index] = value;
        }
        let ends_line = self.scanner.finish_line().map_err(Error::read)?;
        self.line_breaks.observe(record, self.case, &lines, ends_line)?;
        let Some(index) = first_out_of_range(record, self.last, &values) else {
            return Ok(values.map(|value| value as u32));
        };
        let found = enormous.filter(|_| values[index] == u64::MAX);
        let found = found.unwrap_or_else(|| values[index].to_string());
        let hint = match (record, index, values[index]) {
            (Record::Street, 0 | 1, 0) => Some("intersections are numbered from 1, not from 0"),
            (Record::Times, 2, end) if end < values[1] => Some("the order is deadline, call start, call end"),
            _ => None,
        };
        let fault = self.bad_field(record, &values[..index], lines[index], &found);
        Err(self.line_breaks.blame(fault.with_hint(hint)))
    }

    /// The field that follows `earlier` is not what it should be.
    fn bad_field(&self, record: Record, earlier: &[u64], line: u64, found: &str) -> Error {
        let (least, most) = range(record, self.last, earlier);
        let message = format!(
            "{}: found {found}, expected a whole number from {least} to {most}",
            record.field(earlier.len())
        );
        Error::at(ErrorKind::Input, line, self.case, message)
    }

    /// The input ended after `lines.len()` fields of a record.
    fn cut_short(&self, record: Record, lines: &[u64], previous_line: u64) -> Error {
        let line = lines.last().map_or(previous_line + 1, |&line| line);
        let fault = self.bad_field(record, &[0; 4][..lines.len()], line, "the end of the input");
        let hint = match (record, lines) {
            (Record::CaseCount, _) => Some("the input is empty"),
            (Record::Sizes, []) => Some("there are fewer cases than t, the first number, says"),
            (Record::Street, []) => Some("there are fewer streets than this case's m says"),
            _ => None,
        };
        self.line_breaks.blame(fault.with_hint(hint))
    }
}

/// A case's trip and its count of streets, if its first five numbers are in range.
#[cfg(has_avx512)]
#[inline]
pub fn checked_header(values: [u64; 5]) -> Option<(Trip, usize)> {
    let fault = first_out_of_range(Record::Sizes, 0, &values[..2]).or(first_out_of_range(
        Record::Times,
        0,
        &values[2..],
    ));
    let [last, streets, deadline, start, end] = values.map(|value| value as u32);
    fault.is_none().then_some((Trip { last, deadline, call: Call { start, end } }, streets as usize))
}

/// The least and the most that the field after `earlier` may be.
#[inline]
fn range(record: Record, last: u32, earlier: &[u64]) -> (u64, u64) {
    let (least, most) = match (record, earlier) {
        (Record::CaseCount, _) => (0, MAX_CASES),
        (Record::Sizes, []) => (1, MAX_INTERSECTIONS),
        (Record::Sizes, _) => (0, MAX_STREETS),
        (Record::Times, &[_, call_start]) => (call_start, MAX_CLOCK_TIME),
        (Record::Times, _) => (0, MAX_CLOCK_TIME),
        (Record::Street, [] | [_]) => (1, last),
        (Record::Street, _) => (1, MAX_TRAVEL_TIME),
    };
    (least, u64::from(most))
}

#[inline]
fn first_out_of_range(record: Record, last: u32, values: &[u64]) -> Option<usize> {
    (0..values.len()).find(|&index| {
        let (least, most) = range(record, last, &values[..index]);
        !(least..=most).contains(&values[index])
    })
}
