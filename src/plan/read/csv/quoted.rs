//! Splits any record, whatever its quotes.
//!
//! The `csv` crate would let a stray quote swallow the rows below it, and does not say when it has.

use memchr::{memchr, memchr2, memchr3};

#[derive(Default)]
pub struct Unquoter {
    /// The last record's cells, one after another, and where each ends.
    content: Vec<u8>,
    ends: Vec<usize>,
}

#[derive(Default)]
pub struct Split {
    /// Without the line end.
    pub length: usize,
    pub has_stray_quote: bool,
    /// Whether the text ends inside a quote.
    pub may_go_on: bool,
    /// Whether any quote fails to wrap its cell.
    is_malformed: bool,
}

impl Unquoter {
    /// Splits the record that starts `text`. `width` is how many cells it should have.
    pub fn split(&mut self, text: &[u8], delimiter: u8, width: usize) -> Split {
        self.content.clear();
        self.ends.clear();
        let mut split = Split::default();
        loop {
            split.length += self.take_cell(&text[split.length..], delimiter, &mut split);
            self.ends.push(self.content.len());
            if text.get(split.length) != Some(&delimiter) {
                break;
            }
            split.length += 1;
        }
        // A stray quote may have been closed by one that opens a later cell.
        let record = &text[..split.length];
        let literal = record.split(|&byte| byte == delimiter);
        let is_one_line = memchr2(b'\n', b'\r', record).is_none();
        if split.is_malformed && is_one_line && self.ends.len() < width && literal.clone().count() == width {
            self.content.clear();
            self.ends.clear();
            for cell in literal {
                self.content.extend(cell.iter().filter(|&&byte| byte != b'"'));
                self.ends.push(self.content.len());
            }
            split.has_stray_quote = true;
        }
        split
    }

    pub fn cells(&self) -> impl Iterator<Item = &[u8]> {
        let starts = [&0].into_iter().chain(&self.ends);
        starts.zip(&self.ends).map(|(&start, &end)| &self.content[start..end])
    }

    /// Takes in the cell that starts `text`, and returns its length.
    fn take_cell(&mut self, text: &[u8], delimiter: u8, split: &mut Split) -> usize {
        let end_from =
            |at: usize| memchr3(delimiter, b'\n', b'\r', &text[at..]).map_or(text.len(), |more| at + more);
        let padding =
            text.iter().take_while(|&&byte| matches!(byte, b' ' | b'\t') && byte != delimiter).count();
        // Where the part that is taken as it stands begins.
        let mut bare = 0;
        if text.get(padding) == Some(&b'"') {
            let open = padding + 1;
            bare = open;
            if let Some(close) = closing_quote(text, open) {
                let is_last = text[close + 1..end_from(close + 1)].iter().all(|&byte| is_padding(byte));
                split.is_malformed |= !is_last;
                if is_last || memchr2(b'\n', b'\r', &text[open..close]).is_none() {
                    self.take_quoted(&text[open..close]);
                    bare = close + 1;
                }
            } else {
                split.may_go_on = true;
            }
            split.has_stray_quote |= bare == open;
        }
        let end = end_from(bare);
        self.content.extend_from_slice(&text[bare..end]);
        end
    }

    /// Between a cell's own quotes, each quote is written twice.
    fn take_quoted(&mut self, mut inside: &[u8]) {
        while let Some(quote) = memchr(b'"', inside) {
            self.content.extend_from_slice(&inside[..=quote]);
            inside = &inside[quote + 2..];
        }
        self.content.extend_from_slice(inside);
    }
}

/// The first quote from `at` on that is not one of a pair.
fn closing_quote(text: &[u8], mut at: usize) -> Option<usize> {
    loop {
        at += memchr(b'"', &text[at..])?;
        if text.get(at + 1) != Some(&b'"') {
            return Some(at);
        }
        at += 2;
    }
}

/// Old Windows programs end a file with Ctrl-Z.
fn is_padding(byte: u8) -> bool {
    matches!(byte, b' ' | b'\t' | 0x1A)
}
