//! Checks an input against every guarantee of the statement.

mod strict_lines;

pub use strict_lines::Report;

use super::solver::error::Error;
use super::solver::limits;
use super::solver::read::record::Record;
use super::statement::{MAX_CASES, MAX_INTERSECTIONS, MAX_MINUTES, MAX_STREETS};
use crate::engine::union_find::UnionFind;
use std::collections::HashMap;
use std::io::Read;
use strict_lines::{Stop, StrictLines};

/// Checks the statement's ranges, both sums, loops, repeated pairs and connectivity,
/// and the layout that testlib validators demand, with LF or CRLF line ends.
///
/// It goes on after a violation for as long as lines can be matched to the format.
/// Time and memory are linear in the input.
///
/// # Errors
///
/// Only if reading fails. An invalid input gives a [`Report`].
pub fn validate(input: impl Read) -> Result<Report, Error> {
    let mut validator = Validator { lines: StrictLines::new(input), sums: [0; 2] };
    match validator.input() {
        Err(Stop::Failed(error)) => Err(error),
        Ok(()) | Err(Stop::Lost) => Ok(validator.lines.report),
    }
}

struct Validator<R> {
    lines: StrictLines<R>,
    /// Of n and of m, over the cases so far.
    sums: [u64; 2],
}

impl<R: Read> Validator<R> {
    fn input(&mut self) -> Result<(), Stop> {
        let [cases] = self.lines.record(Record::CaseCount)?.ok_or(Stop::Lost)?;
        self.range(Record::CaseCount, 0, cases, [1, MAX_CASES.into()]);
        for case in 1..=cases.min(limits::MAX_CASES.into()) {
            self.lines.case = case as u32;
            self.case()?;
        }
        self.lines.finish()
    }

    fn case(&mut self) -> Result<(), Stop> {
        let [last, streets] = self.lines.record(Record::Sizes)?.ok_or(Stop::Lost)?;
        let first_line = self.lines.line;
        self.size(0, last, [2, MAX_INTERSECTIONS.into()]);
        self.size(1, streets, [1, MAX_STREETS.into()]);
        if streets > limits::MAX_STREETS.into() {
            return Err(Stop::Lost);
        }
        if let Some(times) = self.lines.record::<3>(Record::Times)? {
            self.minutes(Record::Times, &times, &[1, 2, 0]);
        }
        let mut line_of_pair = HashMap::new();
        let mut all_known = true;
        for _ in 0..streets {
            let Some((low, high)) = self.street(last)? else {
                all_known = false;
                continue;
            };
            let first = *line_of_pair.entry((low, high)).or_insert(self.lines.line);
            if low == high {
                self.lines.note(format!(
                    "found a street from {low} to itself, expected two different intersections"
                ));
            } else if first != self.lines.line {
                self.lines.note(format!(
                    "found a second street between {low} and {high}, expected only the one on line {first}"
                ));
            }
        }
        if all_known && let Some(found) = disconnection(last, line_of_pair.into_keys()) {
            let message = format!("found {found}, expected a connected city");
            self.lines.report.add(first_line, self.lines.case, message);
        }
        Ok(())
    }

    /// The street's ends in order, if they are intersections.
    fn street(&mut self, last: u64) -> Result<Option<(u64, u64)>, Stop> {
        let Some(values @ [from, to, _, _]) = self.lines.record(Record::Street)? else {
            return Ok(None);
        };
        let known = [0, 1].map(|index| self.range(Record::Street, index, values[index], [1, last]));
        self.minutes(Record::Street, &values, &[2, 3]);
        Ok((known == [true; 2]).then_some((from.min(to), from.max(to))))
    }

    /// Checks n or m, and its sum over the cases, which has the same limit.
    fn size(&mut self, index: usize, found: u64, bounds @ [_, most]: [u64; 2]) {
        let before = self.sums[index];
        let sum = before.saturating_add(found);
        self.sums[index] = sum;
        if self.range(Record::Sizes, index, found, bounds) && before <= most && sum > most {
            let field = Record::Sizes.field(index);
            self.lines.note(format!(
                "the sum of {field} over the cases: found {sum} so far, expected at most {most}"
            ));
        }
    }

    /// Checks that the fields at `rising` are times, each less than the next.
    fn minutes(&mut self, record: Record, values: &[u64], rising: &[usize]) {
        for &index in rising {
            self.range(record, index, values[index], [1, MAX_MINUTES.into()]);
        }
        for pair in rising.windows(2) {
            let (low, high) = (values[pair[0]], values[pair[1]]);
            if low >= high {
                let (field, other) = (record.field(pair[0]), record.field(pair[1]));
                self.lines.note(format!("{field}: found {low}, expected less than {other}, which is {high}"));
            }
        }
    }

    fn range(&mut self, record: Record, index: usize, found: u64, [least, most]: [u64; 2]) -> bool {
        let within = (least..=most).contains(&found);
        if !within {
            let field = record.field(index);
            self.lines.note(format!("{field}: found {found}, expected {least} to {most}"));
        }
        within
    }
}

/// What shows that the city is not connected, if it is not.
fn disconnection(last: u64, pairs: impl ExactSizeIterator<Item = (u64, u64)>) -> Option<String> {
    // Deciding this first keeps memory in step with the streets, whatever n claims.
    if last > pairs.len() as u64 + 1 {
        return Some(format!("too few streets to join {last} intersections"));
    }
    let mut joined = UnionFind::new(last as usize + 1);
    pairs.for_each(|(low, high)| joined.join(low as u32, high as u32));
    let stranded = (2..=last as u32).find(|&at| joined.root(at) != 1)?;
    Some(format!("no route from 1 to {stranded}"))
}
