//! Finds a table's columns, and hands out the wanted cells of each row.

use super::flaws::{BadRow, Flaw, Flaws};
use super::source::Source;
use crate::plan::read::csv::{self, MOST_LINE_BYTES, Splitter};
use crate::plan::read::fault::{FeedFault, FileFault, Measure, ReadError};
use crate::plan::tools::encoding;
use crate::plan::tools::threads::ahead;
use encoding_rs_io::DecodeReaderBytesBuilder;
use memchr::{memchr2, memrchr2_iter};
use std::io::{Cursor, Read};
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
        take: impl FnMut([&[u8]; N], u64) -> Result<(), BadRow>,
    ) -> Result<(), ReadError> {
        if self.read(table, columns, take)? { Ok(()) } else { Err(self.source.lack_of(table).into()) }
    }

    /// Like `read`, for a table that a plan can do without. If it cannot be read, that is one flaw.
    pub fn read_if_possible<const N: usize>(
        &mut self,
        table: &'static str,
        columns: [Column; N],
        take: impl FnMut([&[u8]; N], u64) -> Result<(), BadRow>,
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
        mut take: impl FnMut([&[u8]; N], u64) -> Result<(), BadRow>,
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
        read(source, table, consume).map_err(|error| error.within(table))?;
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

// Streams a table as chunks of whole lines.

/// Small enough to stay in the cache between being unpacked and being parsed.
const CHUNK_BYTES: usize = 96 << 10;

/// Gives `consume` each chunk, and whether more may follow. It returns how many bytes it used,
/// and the rest come again at the start of the next chunk. A table that is missing has no chunks.
pub fn read(
    source: &Source,
    name: &str,
    mut consume: impl FnMut(&[u8], bool) -> Result<usize, ReadError>,
) -> Result<(), ReadError> {
    let Some((mut input, bytes)) = source.table(name)? else { return Ok(()) };
    let mut head = Vec::new();
    input.by_ref().take(4).read_to_end(&mut head).map_err(|error| source.blame(error))?;
    let wide = encoding::marked(&head).filter(|&marked| marked != encoding_rs::UTF_8);
    let mut input: Box<dyn Read + Send> = Box::new(Cursor::new(head).chain(input));
    if wide.is_some() {
        input = Box::new(DecodeReaderBytesBuilder::new().encoding(wide).build(input));
    }
    let mut unfinished_line = Vec::new();
    let mut next = || next_chunk(source, &mut input, &mut unfinished_line);
    let mut unused = Vec::new();
    let mut take = |mut chunk: Vec<u8>| -> Result<(), ReadError> {
        if !unused.is_empty() {
            chunk = [&unused[..], &chunk].concat();
        }
        unused = chunk[consume(&chunk, true)?..].to_vec();
        Ok(())
    };
    if bytes > 2 * CHUNK_BYTES as u64 {
        ahead(next, |mut chunks| chunks.try_for_each(|chunk| take(chunk?)))?;
    } else {
        while let Some(chunk) = next()? {
            take(chunk)?;
        }
    }
    consume(&unused, false).map(drop)
}

fn next_chunk(
    source: &Source,
    input: &mut dyn Read,
    rest: &mut Vec<u8>,
) -> Result<Option<Vec<u8>>, ReadError> {
    let mut chunk = std::mem::take(rest);
    loop {
        let (mut filled, wanted) = (chunk.len(), chunk.len() + CHUNK_BYTES);
        chunk.resize(wanted, 0);
        while filled < wanted {
            match input.read(&mut chunk[filled..]).map_err(|error| source.blame(error))? {
                0 => break,
                count => filled += count,
            }
        }
        chunk.truncate(filled);
        if memchr2(b'\n', b'\r', &chunk).unwrap_or(filled) > MOST_LINE_BYTES {
            return Err(ReadError::too_large(MOST_LINE_BYTES as u64 >> 20, Measure::LineMebibytes));
        }
        if filled < wanted {
            return Ok((filled > 0).then_some(chunk));
        }
        // A cut must not part CR from LF.
        let mut cuts = memrchr2_iter(b'\n', b'\r', &chunk[..filled - 1]).map(|end| end + 1);
        if let Some(cut) = cuts.find(|&cut| chunk[cut - 1..=cut] != *b"\r\n") {
            *rest = Vec::with_capacity(filled - cut + CHUNK_BYTES);
            rest.extend_from_slice(&chunk[cut..]);
            chunk.truncate(cut);
            return Ok(Some(chunk));
        }
    }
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
