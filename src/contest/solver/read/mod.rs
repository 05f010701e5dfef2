//! Reads the records of the format, and checks the range of every field.

pub mod lines;
pub mod record;
mod scanner;
pub mod vector;

use self::record::{Record, quote, whole_number};
use self::scanner::Scanner;
use super::city::Trip;
use super::error::{Clue, Error, ErrorKind};
use super::limits::{MAX_CASES, MAX_CLOCK_TIME, MAX_INTERSECTIONS, MAX_STREETS, MAX_TRAVEL_TIME};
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
        let (line, found) = (self.scanner.line(), quote(self.scanner.token()));
        let message = format!(
            "found {found} after the last case, expected the end of the input, since t \
             (the number of cases) is {}",
            self.total
        );
        let is_alone = self.scanner.finish_line().map_err(Error::read)?;
        let fault = Error::at(ErrorKind::Input, line, 0, message).with(Clue::AfterTheEnd(is_alone));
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
            let Some(value) = whole_number(text) else {
                let found = quote(text);
                let fault = self.bad_field(record, &values[..index], lines[index], &found);
                return Err(fault.with(Clue::NoNumber(text.to_vec())));
            };
            if value == u64::MAX && enormous.is_none() {
                enormous = Some(quote(text));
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
        let fault = self.bad_field(record, &values[..index], lines[index], &found);
        Err(self.line_breaks.blame(fault.with(Clue::OutOfRange(record, values[..=index].to_vec()))))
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
        self.line_breaks.blame(fault.with(Clue::CutShort(record, lines.len())))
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

// Finds the line to blame when a number is missing or extra.
//
// Like a judge's solutions, the reader takes numbers however they are spread over
// lines. One number too few therefore shows only later, when a value makes no sense
// or the input runs out. So the first line with an unexpected count is remembered,
// and answers are held back until it is clear whether that line was a mistake.

pub enum LineBreaks {
    /// Every record so far had a line to itself.
    Regular,
    Doubtful(OddLine),
    /// The line breaks evidently carry no meaning.
    Free,
}

pub struct OddLine {
    line: u64,
    case: u32,
    record: Record,
    numbers: usize,
}

impl LineBreaks {
    /// Notes the line of each number of a record, and whether its last line ends there.
    pub fn observe(
        &mut self,
        record: Record,
        case: u32,
        lines: &[u64],
        ends_line: bool,
    ) -> Result<(), Error> {
        let on_line = |line: u64| lines.iter().filter(|&&other| other == line).count();
        match self {
            LineBreaks::Regular => {
                let odd = OddLine { line: lines[0], case, record, numbers: on_line(lines[0]) };
                let split = odd.numbers < record.fields().len();
                *self = match (split, ends_line, record) {
                    (false, true, _) => LineBreaks::Regular,
                    // Even if a later line made up the count, this would be a misread.
                    (true, false, Record::Street) => return Err(odd.error()),
                    (true, true, Record::Sizes | Record::Times) => LineBreaks::Free,
                    _ => LineBreaks::Doubtful(odd),
                };
            }
            LineBreaks::Doubtful(odd) => {
                odd.numbers += on_line(odd.line);
                let holds_whole_records = ends_line && on_line(odd.line) == record.fields().len();
                if holds_whole_records || odd.numbers > odd.record.fields().len() + 3 {
                    *self = LineBreaks::Free;
                }
            }
            LineBreaks::Free => {}
        }
        Ok(())
    }

    pub fn is_doubtful(&self) -> bool {
        matches!(self, LineBreaks::Doubtful(_))
    }

    /// Replaces a fault that an earlier odd line would explain.
    pub fn blame(&self, fault: Error) -> Error {
        match self {
            LineBreaks::Doubtful(odd)
                if odd.line < fault.0.line || odd.numbers < odd.record.fields().len() =>
            {
                odd.error()
            }
            _ => fault,
        }
    }
}

impl OddLine {
    fn error(&self) -> Error {
        let message = self.record.wrong_count(self.numbers);
        Error::at(ErrorKind::Input, self.line, self.case, message)
            .with(Clue::OddLine(self.record, self.numbers))
    }
}
