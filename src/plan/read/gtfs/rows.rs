//! Finds a table's columns, and hands out the wanted cells of each row.

use super::chunks;
use super::flaws::{Flaws, Refusal, flaw};
use super::source::Source;
use crate::plan::read::csv::{self, MOST_LINE_BYTES, Splitter};
use crate::plan::read::fault::{Expected, FeedFault, Measure, ReadError};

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
    source: &'a Source,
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
        if self.read(table, columns, take)? { Ok(()) } else { Err(FeedFault::MissingTable(table).into()) }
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
                layout = Some(Layout::new(&header, &columns)?);
                (rest, lines) = (&chunk[header.bytes..], header.lines);
            }
            let Layout { splitter, slots } = layout.as_mut().expect("it is just set");
            while !rest.is_empty() {
                let mut cells = [&[][..]; N];
                let record = splitter.deal(rest, slots, &mut cells);
                if record.may_go_on && more_may_follow && rest.len() <= MOST_LINE_BYTES {
                    break;
                }
                if record.has_extra {
                    // Its cells may have slipped into the wrong columns.
                    let row = rest[..record.bytes].trim_ascii_end();
                    self.flaws.note(table, lines + 1, Err(flaw("the row", row, Expected::NoMoreCells)))?;
                } else if !record.is_blank {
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
        Ok(layout.is_some())
    }
}

impl Layout {
    fn new(header: &csv::Header, columns: &[Column]) -> Result<Layout, FeedFault> {
        let has = |name: &str| count(&header.names, name) > 0;
        for &column in columns {
            if count(&header.names, column.name()) > 1 {
                return Err(FeedFault::RepeatedColumn(column.name()));
            }
            let is_missing = match column {
                Column::Optional(_) => false,
                Column::Required(name) => !has(name),
                Column::RequiredUnless(name, others) => !has(name) && !others.iter().any(|other| has(other)),
            };
            if is_missing {
                return Err(FeedFault::MissingColumn { found: header.names.clone(), wanted: column.name() });
            }
        }
        let slot = |heading: &String| columns.iter().position(|column| is_called(heading, column.name()));
        Ok(Layout {
            splitter: Splitter::new(header.delimiter, header.names.len()),
            slots: header.names.iter().map(|heading| slot(heading).unwrap_or(usize::MAX)).collect(),
        })
    }
}

fn count(headings: &[String], name: &str) -> usize {
    headings.iter().filter(|heading| is_called(heading, name)).count()
}

/// In any case, with spaces or dashes for underscores, and less quotes and byte-order marks.
fn is_called(heading: &str, name: &str) -> bool {
    let signs = heading.chars().filter(|sign| !matches!(sign, '"' | '\u{FEFF}'));
    signs.map(|sign| if matches!(sign, ' ' | '-') { '_' } else { sign.to_ascii_lowercase() }).eq(name.chars())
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
