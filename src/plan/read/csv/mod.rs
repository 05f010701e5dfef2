//! CSV as people save it, for feeds and street tables.
//!
//! What is valid by RFC 4180 is read as that says. Padding around quotes is allowed too, and a
//! stray quote stays within its own line.

mod split;

use crate::plan::tools::encoding::line_ends;
use split::Unquoter;

pub const MOST_LINE_BYTES: usize = 1 << 20;

const DELIMITERS: [u8; 4] = *b",;\t|";

/// What was found of one record, besides its cells.
#[derive(Clone, Copy)]
pub struct Record {
    /// Its length, with its line end.
    pub bytes: usize,
    pub lines: u64,
    pub is_blank: bool,
    /// Whether a quote opens a cell and does not close it.
    pub has_stray_quote: bool,
    /// Whether more text after this one could have closed such a quote.
    pub may_go_on: bool,
}

pub struct Splitter {
    delimiter: u8,
    /// How many cells the header has.
    width: usize,
    unquoter: Unquoter,
}

impl Splitter {
    pub fn new(delimiter: u8, width: usize) -> Splitter {
        Splitter { delimiter, width, unquoter: Unquoter::default() }
    }

    /// Splits the record that starts `text`, and puts cell `i`, trimmed, in `cells[slots[i]]` if
    /// there is such a place.
    #[inline(always)]
    pub fn deal<'a>(&'a mut self, text: &'a [u8], slots: &[usize], cells: &mut [&'a [u8]]) -> Record {
        let mut found = split::Cells::new(text, self.delimiter);
        fill_slots(&mut found, slots, cells);
        let Some(length) = found.length() else { return self.deal_quoted(text, slots, cells) };
        if found.may_be_padded {
            for cell in cells.iter_mut() {
                *cell = trim(cell);
            }
        }
        let is_blank = cells.iter().all(|cell| cell.is_empty())
            && split::Cells::new(text, self.delimiter).all(|cell| trim(cell).is_empty());
        let bytes = past_line_end(text, length);
        Record { bytes, lines: 1, is_blank, has_stray_quote: false, may_go_on: false }
    }

    #[inline(never)]
    fn deal_quoted<'a>(&'a mut self, text: &'a [u8], slots: &[usize], cells: &mut [&'a [u8]]) -> Record {
        let record = self.unquote(text);
        cells.fill(&[]);
        fill_slots(&mut self.unquoter.cells().map(trim), slots, cells);
        record
    }

    /// All the cells of the record that starts `text`, trimmed.
    pub fn split(&mut self, text: &[u8]) -> (Record, Vec<String>) {
        let record = self.unquote(text);
        (record, self.unquoter.cells().map(|cell| String::from_utf8_lossy(trim(cell)).into_owned()).collect())
    }

    fn unquote(&mut self, text: &[u8]) -> Record {
        let found = self.unquoter.split(text, self.delimiter, self.width);
        Record {
            bytes: past_line_end(text, found.length),
            lines: 1 + line_ends(&text[..found.length]),
            is_blank: self.unquoter.cells().all(|cell| trim(cell).is_empty()),
            has_stray_quote: found.has_stray_quote,
            may_go_on: found.may_go_on,
        }
    }
}

pub struct Header {
    pub delimiter: u8,
    pub names: Vec<String>,
    /// Its own line, from 1.
    pub line: u64,
    /// How many bytes and lines come before the first row.
    pub bytes: usize,
    pub lines: u64,
    pub score: usize,
}

/// Of the first `most` records that are not blank, under each delimiter: the first whose names
/// have the highest score. `None` if the text is blank.
pub fn find_header(text: &[u8], most: usize, score: impl Fn(&[String]) -> usize) -> Option<Header> {
    let mut best: Option<Header> = None;
    for delimiter in DELIMITERS {
        let mut splitter = Splitter::new(delimiter, 0);
        let mut bytes = text.len() - text.strip_prefix("\u{FEFF}".as_bytes()).unwrap_or(text).len();
        let (mut lines, mut tried) = (0, 0);
        while bytes < text.len() && tried < most {
            let (record, names) = splitter.split(&text[bytes..]);
            // A row of another delimiter's empty cells is no header either.
            let (line, is_empty) = (lines + 1, is_blank(&text[bytes..bytes + record.bytes]));
            bytes += record.bytes;
            lines += record.lines;
            if is_empty {
                continue;
            }
            tried += 1;
            let score = score(&names);
            if best.as_ref().is_none_or(|best| score > best.score || score == best.score && line < best.line)
            {
                best = Some(Header { delimiter, names, line, bytes, lines, score });
            }
        }
    }
    best
}

/// Whether a text holds nothing but empty cells.
pub fn is_blank(text: &[u8]) -> bool {
    text.split(|byte| DELIMITERS.contains(byte) || *byte == b'"').all(|part| trim(part).is_empty())
}

/// Uses up `found`.
#[inline(always)]
fn fill_slots<'a>(found: &mut impl Iterator<Item = &'a [u8]>, slots: &[usize], cells: &mut [&'a [u8]]) {
    for &slot in slots {
        let Some(cell) = found.next() else { return };
        if let Some(wanted) = cells.get_mut(slot) {
            *wanted = cell;
        }
    }
    for _past_the_header in found {}
}

#[inline]
fn past_line_end(text: &[u8], length: usize) -> usize {
    if text[length..].starts_with(b"\r\n") { length + 2 } else { text.len().min(length + 1) }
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
    use proptest::prelude::*;

    proptest! {
        #![proptest_config(crate::seeded::seeded(3000))]

        #[test]
        fn whatever_the_csv_crate_writes_is_read_back(
            rows in prop::collection::vec(prop::collection::vec("[ab,;\"\n\r ]{0,5}|[a,]{60,70}", 1..6), 1..6),
            quotes_all: bool,
            width in 1..6usize,
        ) {
            let style = if quotes_all { csv::QuoteStyle::Always } else { csv::QuoteStyle::Necessary };
            let mut writer = csv::WriterBuilder::new().flexible(true).quote_style(style).from_writer(Vec::new());
            for row in &rows {
                writer.write_record(row).unwrap();
            }
            let (text, mut splitter) = (writer.into_inner().unwrap(), Splitter::new(b',', width));
            let mut rest = &text[..];
            for row in rows {
                let mut expected: Vec<&str> = row.iter().map(|cell| cell.trim()).collect();
                prop_assert_eq!(&splitter.split(rest).1, &expected);
                let mut cells = [&[][..]; 5];
                let record = splitter.deal(rest, &[0, 1, 2, 3, 4], &mut cells);
                expected.resize(5, "");
                prop_assert_eq!(&cells.map(|cell| str::from_utf8(cell).unwrap())[..], expected);
                prop_assert!(!record.has_stray_quote);
                rest = &rest[record.bytes..];
            }
            prop_assert!(rest.is_empty());
        }
    }
}
