//! Finds a table's header and delimiter, and hands out the wanted cells of each row.

use super::quoted::Unquoter;
use super::source::{Source, fault};
use super::{chunks, plain};
use crate::plan::error::{Error, quoted};
use memchr::{memchr_iter, memchr2};

pub const MOST_ROWS: u64 = 100_000_000;

/// How many lines of titles may stand above the header.
const MOST_TITLE_LINES: usize = 20;

/// Why a row is not taken.
pub enum Refusal {
    /// It is left out, and counted in a note.
    Flaw(Box<dyn Fn() -> String>),
    Fatal(Error),
}

impl From<Error> for Refusal {
    fn from(error: Error) -> Refusal {
        Refusal::Fatal(error)
    }
}

#[cold]
pub fn flaw(column: &'static str, found: &[u8], expected: &'static str) -> Refusal {
    let found = found[..found.len().min(256)].to_vec();
    Refusal::Flaw(Box::new(move || {
        format!("{column}: found {}, expected {expected}", quoted(&String::from_utf8_lossy(&found)))
    }))
}

/// The rows and trips of a feed that are left out.
#[derive(Default)]
pub struct Flaws {
    pub count: u64,
    pub first: Option<String>,
}

impl Flaws {
    pub fn add(&mut self, table: &str, line: u64, what: impl FnOnce() -> String) {
        self.count += 1;
        self.first.get_or_insert_with(|| format!("{table}, line {line}: {}", what()));
    }
}

pub struct Reader<'a> {
    source: &'a Source,
    pub flaws: Flaws,
    most_rows: u64,
    progress: &'a dyn Fn(u64, u64),
    bytes_read: u64,
}

/// A column's name. It is required if it ends in `!`, unless one of the names after that is there.
pub type Column = &'static str;

struct Header {
    delimiter: u8,
    /// For each cell, its place among the wanted columns; past them if it is not wanted.
    slots: Vec<usize>,
    unquoter: Unquoter,
}

impl<'a> Reader<'a> {
    pub fn new(source: &'a Source, progress: &'a dyn Fn(u64, u64)) -> Self {
        Reader { source, flaws: Flaws::default(), most_rows: MOST_ROWS, progress, bytes_read: 0 }
    }

    /// Counts a flaw, and passes on what is fatal.
    #[inline]
    pub fn note(&mut self, table: &str, line: u64, taken: Result<(), Refusal>) -> Result<(), Error> {
        match taken {
            Ok(()) => Ok(()),
            Err(Refusal::Flaw(what)) => {
                self.flaws.add(table, line, what);
                Ok(())
            }
            Err(Refusal::Fatal(error)) => Err(error.at_line(line)),
        }
    }

    pub fn require<const N: usize>(
        &mut self,
        table: &str,
        columns: [Column; N],
        take: impl FnMut([&[u8]; N], u64) -> Result<(), Refusal>,
    ) -> Result<(), Error> {
        match self.read(table, columns, take)? {
            true => Ok(()),
            false => Err(fault(format!("{table} is missing or empty, expected it in a GTFS feed"))),
        }
    }

    /// Gives `take` each row's cells, trimmed, and its line. False if the table is missing or blank.
    pub fn read<const N: usize>(
        &mut self,
        table: &str,
        columns: [Column; N],
        mut take: impl FnMut([&[u8]; N], u64) -> Result<(), Refusal>,
    ) -> Result<bool, Error> {
        let (source, mut header, mut line) = (self.source, None, 0);
        let consume = |mut text: &[u8]| {
            self.bytes_read += text.len() as u64;
            (self.progress)(self.bytes_read, source.bytes());
            if header.is_none() {
                header = Header::find(&mut text, &mut line, &columns)?;
            }
            let Some(header) = &mut header else { return Ok(()) };
            while !text.is_empty() {
                let (mut cells, first_line) = ([&[][..]; N], line + 1);
                let (length, is_blank, has_extra) = header.split(text, &mut cells, &mut line);
                let taken = match () {
                    () if is_blank => Ok(()),
                    // Its cells may have slipped into the wrong columns.
                    () if has_extra => {
                        Err(flaw("the row", &text[..length], "no more cells than the header has"))
                    }
                    () => take(cells, first_line),
                };
                self.note(table, first_line, taken)?;
                text = after_line_end(&text[length..]);
            }
            if line > self.most_rows + 1 { Err(Error::too_large(self.most_rows, "rows")) } else { Ok(()) }
        };
        chunks::read(source, table, consume).map_err(|error| error.within(table))?;
        Ok(header.is_some())
    }
}

impl Header {
    /// Skips past the header. `None` if `text` is blank.
    fn find(text: &mut &[u8], line: &mut u64, columns: &[Column]) -> Result<Option<Header>, Error> {
        let name = |column: &Column| column.split('!').next().unwrap_or_default();
        let mut candidates = Vec::new();
        while !text.is_empty() && candidates.len() < 4 * MOST_TITLE_LINES {
            let length = memchr2(b'\n', b'\r', text).unwrap_or(text.len());
            let heading = String::from_utf8_lossy(&text[..length.min(1 << 16)])
                .to_lowercase()
                .replace(['"', '\u{FEFF}', '\u{1A}'], "");
            (*text, *line) = (after_line_end(&text[length..]), *line + 1);
            for delimiter in *b",;\t|" {
                let names: Vec<String> = heading
                    .split(char::from(delimiter))
                    .map(|name| name.trim().replace([' ', '-'], "_"))
                    .collect();
                let known =
                    columns.iter().filter(|column| names.iter().any(|found| found == name(column))).count();
                candidates
                    .extend((!heading.trim().is_empty()).then_some((known, delimiter, names, *text, *line)));
            }
        }
        let Some((_, delimiter, names, rest, header_line)) =
            candidates.into_iter().rev().max_by_key(|candidate| candidate.0)
        else {
            return Ok(None);
        };
        (*text, *line) = (rest, header_line);
        let count = |wanted: &str| names.iter().filter(|found| *found == wanted).count();
        if let Some(column) = columns.iter().find(|column| count(name(column)) > 1) {
            return Err(fault(format!("found the column {} twice, expected it once", name(column))));
        }
        if let Some(column) = columns.iter().find(|column| {
            column.contains('!') && column.split('!').all(|name| name.is_empty() || count(name) == 0)
        }) {
            return Err(fault(format!(
                "found the columns {}, expected one called {}",
                quoted(&names.join(", ")),
                name(column)
            )));
        }
        let slots = names
            .iter()
            .map(|found| columns.iter().position(|column| name(column) == found).unwrap_or(usize::MAX))
            .collect();
        Ok(Some(Header { delimiter, slots, unquoter: Unquoter::new(delimiter) }))
    }

    /// Splits the row that starts `text`. Returns its length, whether it is blank, and whether
    /// it has cells past the header's.
    #[inline(always)]
    fn split<'a>(
        &'a mut self,
        text: &'a [u8],
        cells: &mut [&'a [u8]],
        line: &mut u64,
    ) -> (usize, bool, bool) {
        *line += 1;
        let mut found = plain::Cells::new(text, self.delimiter);
        let has_extra = deal(&mut found, &self.slots, cells);
        let Some(length) = found.length() else {
            return self.split_quoted(text, cells, line);
        };
        if found.may_be_padded {
            cells.iter_mut().for_each(|cell| *cell = trim(cell));
        }
        let is_blank = cells.iter().all(|cell| cell.is_empty())
            && plain::Cells::new(text, self.delimiter).all(|cell| trim(cell).is_empty());
        (length, is_blank, has_extra)
    }

    #[inline(never)]
    fn split_quoted<'a>(
        &'a mut self,
        text: &'a [u8],
        cells: &mut [&'a [u8]],
        line: &mut u64,
    ) -> (usize, bool, bool) {
        let length =
            self.unquoter.split(text, memchr2(b'\n', b'\r', text).unwrap_or(text.len()), self.slots.len());
        *line += memchr_iter(b'\n', &text[..length]).count() as u64;
        cells.fill(&[]);
        let has_extra = deal(&mut self.unquoter.cells().map(trim), &self.slots, cells);
        (length, self.unquoter.cells().all(|cell| trim(cell).is_empty()), has_extra)
    }
}

/// Puts all that is `found` in its slots. True if a cell past the header's is not blank.
#[inline(always)]
fn deal<'a>(found: &mut impl Iterator<Item = &'a [u8]>, slots: &[usize], cells: &mut [&'a [u8]]) -> bool {
    for &slot in slots {
        let Some(cell) = found.next() else { return false };
        if let Some(wanted) = cells.get_mut(slot) {
            *wanted = cell;
        }
    }
    let mut has_extra = false;
    for cell in found {
        has_extra |= !trim(cell).is_empty();
    }
    has_extra
}

#[inline]
fn after_line_end(text: &[u8]) -> &[u8] {
    text.strip_prefix(b"\r\n").unwrap_or(text.get(1..).unwrap_or_default())
}

#[inline]
fn trim(cell: &[u8]) -> &[u8] {
    match (cell.first(), cell.last()) {
        (Some(b'!'..=b'~'), Some(b'!'..=b'~')) | (None, _) => cell,
        _ => trim_slowly(cell),
    }
}

fn trim_slowly(cell: &[u8]) -> &[u8] {
    let is_blank = |sign: char| sign.is_whitespace() || matches!(sign, '\u{FEFF}' | '\u{200B}' | '\u{1A}');
    std::str::from_utf8(cell).map_or(cell.trim_ascii(), |text| text.trim_matches(is_blank).as_bytes())
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_table_may_reach_the_limit_on_rows_and_not_pass_it() {
        let source = Source::open("examples/town-feed".as_ref()).unwrap();
        let read = |most_rows| {
            Reader { most_rows, ..Reader::new(&source, &|_, _| {}) }.read(
                "routes.txt",
                ["route_id!"],
                |_, _| Ok(()),
            )
        };
        assert!(read(3).unwrap());
        assert!(read(2).unwrap_err().to_string().contains("limit of 2 rows"));
    }
}
