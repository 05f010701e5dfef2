//! Finds a table's columns, and hands out the wanted cells of each row.

use super::chunks;
use super::flaws::{Flaw, Flaws, Refusal};
use super::source::Source;
use crate::plan::read::csv::{self, MOST_LINE_BYTES, Splitter};
use crate::plan::read::fault::{FeedFault, FileFault, Measure, ReadError};
use std::sync::Arc;

const MOST_ROWS: u64 = 100_000_000;

/// How many lines of titles may stand above the header, with itself.
const MOST_TITLE_LINES: usize = 20;

#[derive(Clone, Copy)]
pub enum Column {
    Optional(&'static str),
    Required(&'static str),
    /// It may be missing if one of the others is there.
    RequiredUnless(&'static str, &'static [&'static str]),
}

impl Column {
    fn name(self) -> &'static str {
        let (Column::Optional(name) | Column::Required(name) | Column::RequiredUnless(name, _)) = self;
        name
    }
}

pub struct RowReader<'a> {
    pub source: &'a Source,
    pub flaws: Flaws,
    most_rows: u64,
    progress: &'a dyn Fn(u64, u64),
    bytes_read: u64,
}

/// How one table's rows are taken apart.
struct Layout {
    splitter: Splitter,
    /// For each cell, its place among the wanted columns; past them if it is not wanted.
    slots: Vec<usize>,
    /// What is wrong with the header. It matters only if there are rows.
    fault: Option<FeedFault>,
}

impl<'a> RowReader<'a> {
    pub fn new(source: &'a Source, progress: &'a dyn Fn(u64, u64)) -> Self {
        RowReader { source, flaws: Flaws::default(), most_rows: MOST_ROWS, progress, bytes_read: 0 }
    }

    /// Like `read`, for a table that every feed has.
    pub fn require<const N: usize>(
        &mut self,
        table: &'static str,
        columns: [Column; N],
        take: impl FnMut([&[u8]; N], u64) -> Result<(), Refusal>,
    ) -> Result<(), ReadError> {
        if self.read(table, columns, take)? {
            Ok(())
        } else {
            Err(FeedFault::MissingTable(table, self.source.near_miss(table)).into())
        }
    }

    /// Like `read`, for a table that a plan can do without. If it cannot be read, that is one flaw.
    pub fn read_if_possible<const N: usize>(
        &mut self,
        table: &'static str,
        columns: [Column; N],
        take: impl FnMut([&[u8]; N], u64) -> Result<(), Refusal>,
    ) -> Result<(), ReadError> {
        match self.read(table, columns, take) {
            Err(error) if matches!(error.0.fault, FileFault::OutOfMemory) => return Err(error),
            Err(error) => self.flaws.add(table, 0, Flaw::UnreadableTable(Arc::new(error))),
            Ok(_) => {}
        }
        Ok(())
    }

    /// Gives `take` each row's cells, trimmed, and its line. False if the table is missing or blank.
    pub fn read<const N: usize>(
        &mut self,
        table: &'static str,
        columns: [Column; N],
        mut take: impl FnMut([&[u8]; N], u64) -> Result<(), Refusal>,
    ) -> Result<bool, ReadError> {
        let (source, mut layout, mut lines) = (self.source, None, 0);
        let consume = |chunk: &[u8], more_may_follow: bool| {
            let mut rest = chunk;
            if layout.is_none() {
                let known = |names: &[String]| {
                    columns.iter().filter(|column| count(names, column.name()) > 0).count()
                };
                let Some(header) = csv::find_header(chunk, MOST_TITLE_LINES, known) else {
                    return Ok(chunk.len());
                };
                layout = Some(Layout::new(table, &header, &columns, &mut self.flaws));
                (rest, lines) = (&chunk[header.bytes..], header.lines);
            }
            let Layout { splitter, slots, fault } = layout.as_mut().expect("it is just set");
            if fault.is_some() && !csv::is_blank(rest) {
                return Err(fault.take().expect("it is there").into());
            }
            while !rest.is_empty() {
                let mut cells = [&[][..]; N];
                let record = splitter.deal(rest, slots, &mut cells);
                if record.may_go_on && more_may_follow && rest.len() <= MOST_LINE_BYTES {
                    break;
                }
                if !record.is_blank {
                    self.flaws.note(table, lines + 1, take(cells, lines + 1))?;
                }
                rest = &rest[record.bytes..];
                lines += record.lines;
            }
            if lines > self.most_rows + 1 {
                return Err(ReadError::too_large(self.most_rows, Measure::Rows));
            }
            let used = chunk.len() - rest.len();
            self.bytes_read += used as u64;
            (self.progress)(self.bytes_read, source.bytes());
            Ok(used)
        };
        chunks::read(source, table, consume).map_err(|error| error.within(table))?;
        match &layout {
            None => {
                if let Some(file) = source.near_miss(table) {
                    self.flaws.add(table, 0, Flaw::Misspelt(file));
                }
            }
            // A lone line with no known column may be a row that lacks its header.
            Some(Layout { slots, .. }) if slots.iter().all(|&slot| slot >= N) => {
                self.flaws.add(table, 0, Flaw::NoHeader)
            }
            Some(_) => {}
        }
        Ok(layout.is_some())
    }
}

impl Layout {
    fn new(table: &'static str, header: &csv::Header, columns: &[Column], flaws: &mut Flaws) -> Layout {
        let (mut slots, mut fault) = (vec![usize::MAX; header.names.len()], None);
        let has = |name: &str| count(&header.names, name) > 0;
        for (slot, &column) in columns.iter().enumerate() {
            let name = column.name();
            if let Some(place) = header.names.iter().position(|heading| is_called(heading, name)) {
                slots[place] = slot;
            }
            let is_needed = match column {
                Column::Optional(_) => false,
                Column::Required(_) => true,
                Column::RequiredUnless(_, others) => !others.iter().any(|other| has(other)),
            };
            match count(&header.names, name) {
                0 if is_needed => {
                    fault =
                        fault.or(Some(FeedFault::MissingColumn { found: header.names.clone(), wanted: name }))
                }
                2.. if is_needed => fault = fault.or(Some(FeedFault::RepeatedColumn(name))),
                2.. => flaws.add(table, header.line, Flaw::RepeatedColumn(name)),
                _ => {}
            }
        }
        Layout { splitter: Splitter::new(header.delimiter, header.names.len()), slots, fault }
    }
}

fn count(headings: &[String], name: &str) -> usize {
    headings.iter().filter(|heading| is_called(heading, name)).count()
}

/// In any case, and whatever stands between its words.
fn is_called(heading: &str, name: &str) -> bool {
    fn letters(text: &str) -> impl Iterator<Item = char> {
        let is_filler = |sign: &char| matches!(sign, '_' | ' ' | '-' | '"' | '\u{FEFF}');
        text.chars().filter(move |sign| !is_filler(sign)).map(|sign| sign.to_ascii_lowercase())
    }
    letters(heading).eq(letters(name))
}

#[cfg(test)]
#[test]
fn a_table_may_reach_the_limit_on_rows_and_not_pass_it() {
    let source = Source::open("examples/town-feed".as_ref()).unwrap();
    let read = |most_rows| {
        let mut reader = RowReader { most_rows, ..RowReader::new(&source, &|_, _| {}) };
        reader.read("routes.txt", [Column::Required("route_id")], |_, _| Ok(()))
    };
    assert!(read(3).unwrap());
    assert!(format!("{:?}", read(2)).contains("most: 2, of: Rows"));
}
