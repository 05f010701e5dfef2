//! Splits a line that has quotes within its cells or across them, even stray ones.

use csv_core::{ReadRecordResult, Reader, ReaderBuilder, Terminator};

/// A quoted cell may go on over so many lines.
const MOST_LINES: usize = 20;

pub struct Unquoter {
    reader: Reader,
    delimiter: u8,
    text: Vec<u8>,
    ends: Vec<usize>,
    count: usize,
}

impl Unquoter {
    pub fn new(delimiter: u8) -> Unquoter {
        // Lines are already cut, and a table cannot hold this byte.
        let reader = ReaderBuilder::new().delimiter(delimiter).terminator(Terminator::Any(0)).build();
        Unquoter { reader, delimiter, text: Vec::new(), ends: Vec::new(), count: 0 }
    }

    /// Splits the line of `length` bytes that starts `text`, in the way that gives `width` cells if
    /// one does. Returns how many bytes it took, which is more if a quoted cell spans lines.
    pub fn split(&mut self, text: &[u8], length: usize, width: usize) -> usize {
        let (line, delimiter) = (&text[..length], self.delimiter);
        let is_closed = self.parse(line);
        if is_closed && self.count == width {
            return length;
        }
        let literal = || line.split(|&byte| byte == delimiter);
        if !is_closed {
            let mut end = length;
            for next in text[length..].split_inclusive(|&byte| byte == b'\n').take(MOST_LINES) {
                end += next.len();
                // A stray quote must not swallow the rows below it.
                if next.split(|&byte| byte == delimiter).count() >= width && literal().count() >= width {
                    break;
                } else if self.parse(text[..end].trim_ascii_end()) && self.count == width {
                    return text[..end].trim_ascii_end().len();
                }
            }
        }
        // A quote opens a cell only if no padding comes first.
        let unpadded = literal()
            .map(|cell| if cell.trim_ascii().starts_with(b"\"") { cell.trim_ascii_start() } else { cell });
        if !self.parse(&unpadded.collect::<Vec<_>>().join(&delimiter))
            || self.count < width && literal().count() == width
        {
            self.parse(
                &literal().map(|cell| strip(cell.trim_ascii(), b'"')).collect::<Vec<_>>().join(&delimiter),
            );
        }
        length
    }

    pub fn cells(&self) -> impl Iterator<Item = &[u8]> {
        let ends = &self.ends[..self.count];
        [&0].into_iter().chain(ends).zip(ends).map(|(&start, &end)| {
            match self.text[start..end].trim_ascii() {
                [b'"', inner @ .., b'"'] if !inner.contains(&b'"') => inner,
                cell => cell,
            }
        })
    }

    /// False if a quote is left open.
    fn parse(&mut self, line: &[u8]) -> bool {
        self.text.resize(self.text.len().max(line.len() + 2), 0);
        self.ends.resize(self.ends.len().max(line.len() + 2), 0);
        self.reader.reset();
        let (_, _, written, count) = self.reader.read_record(line, &mut self.text, &mut self.ends);
        let (result, _, _, last) =
            self.reader.read_record(&[0], &mut self.text[written..], &mut self.ends[count..]);
        self.count = count + last;
        result == ReadRecordResult::Record
    }
}

fn strip(mut cell: &[u8], byte: u8) -> &[u8] {
    while let Some(rest) = cell.strip_prefix(&[byte]) {
        cell = rest;
    }
    cell
}
