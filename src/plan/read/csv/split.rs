//! Splits a record into its cells.

use memchr::{memchr, memchr2, memchr3};
use wide::{CmpEq, CmpLt, i8x16};

// Splits a line whose quotes, if any, do no more than wrap whole cells.
//
// It is here for speed alone. With `csv-core` in its place, a large feed takes almost half as long
// again to load, which is past the limit of a quarter of nigiri's time. `docs/plan.md` has the
// benchmark.

/// A line is looked at in windows of this many bytes, with a bit for each.
const WINDOW: usize = 64;

/// The cells of the line that starts a text, unwrapped but not trimmed.
pub struct Cells<'a> {
    text: &'a [u8],
    delimiter: u8,
    /// Where the next cell starts.
    start: usize,
    /// Where the next window starts.
    next_window: usize,
    /// Where cells end in the present window.
    ends: u64,
    is_last_window: bool,
    /// Those seen, less those that wrap a cell.
    quotes: u32,
    /// False if all so far is printable ASCII with no spaces, and so needs no trimming.
    pub may_be_padded: bool,
}

impl<'a> Cells<'a> {
    #[inline]
    pub fn new(text: &'a [u8], delimiter: u8) -> Self {
        Cells {
            text,
            delimiter,
            start: 0,
            next_window: 0,
            ends: 0,
            is_last_window: false,
            quotes: 0,
            may_be_padded: false,
        }
    }

    /// After the last cell: the line's length, or `None` if other quotes make the cells wrong.
    #[inline]
    pub fn length(&self) -> Option<usize> {
        (self.quotes == 0).then(|| self.start - 1)
    }

    #[inline(always)]
    fn look_further(&mut self) {
        let rest = &self.text[self.next_window..];
        let bytes = match rest.first_chunk() {
            Some(bytes) => bytes,
            None => &last_window(rest),
        };
        self.next_window += WINDOW;
        let places_of = |byte: u8| bits(bytes, |part| part.cmp_eq(i8x16::splat(byte as i8)));
        let (delimiters, line_ends) = (places_of(self.delimiter), places_of(b'\n') | places_of(b'\r'));
        let inside = line_ends ^ line_ends.wrapping_sub(1);
        (self.ends, self.is_last_window) = ((delimiters | line_ends) & inside, line_ends != 0);
        // As signed numbers, the bytes past ASCII are low too.
        let odd = bits(bytes, |part| part.cmp_lt(i8x16::splat(b'#' as i8))) & inside & !self.ends;
        if odd != 0 {
            let quotes = places_of(b'"') & inside;
            self.quotes += quotes.count_ones();
            self.may_be_padded |= odd != quotes;
        }
    }
}

impl<'a> Iterator for Cells<'a> {
    type Item = &'a [u8];

    #[inline(always)]
    fn next(&mut self) -> Option<&'a [u8]> {
        while self.ends == 0 {
            if self.is_last_window {
                return None;
            }
            self.look_further();
        }
        let end = self.next_window - WINDOW + self.ends.trailing_zeros() as usize;
        self.ends &= self.ends - 1;
        match &self.text[std::mem::replace(&mut self.start, end + 1)..end] {
            cell if self.quotes == 0 => Some(cell),
            [b'"', inner @ .., b'"'] => {
                self.quotes -= 2;
                Some(inner)
            }
            cell => Some(cell),
        }
    }
}

#[cold]
fn last_window(rest: &[u8]) -> [u8; WINDOW] {
    std::array::from_fn(|index| rest.get(index).copied().unwrap_or(b'\n'))
}

/// A bit for each byte that passes `test`.
#[inline(always)]
fn bits(bytes: &[u8; WINDOW], test: impl Fn(i8x16) -> i8x16) -> u64 {
    let parts = bytes.as_chunks().0.iter().map(|part: &[u8; 16]| i8x16::from(part.map(u8::cast_signed)));
    parts.rfold(0, |later, part| later << 16 | u64::from(test(part).move_mask() as u16))
}

// Splits any record, whatever its quotes.
//
// The `csv` crate would let a stray quote swallow the rows below it, and does not say when it has.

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

#[cfg(test)]
mod tests {
    use super::*;
    use proptest::prelude::*;

    proptest! {
        #![proptest_config(crate::seeded::seeded(2000))]

        #[test]
        fn it_splits_as_std_does_or_gives_up(
            cells in prop::collection::vec("[a-z#]{0,70}[\t !é\0]?|\"[a ]{0,30}\"|\"?[a\"]{0,2}", 1..9),
            after in "([\n\r][a,\"\n]{0,70})?",
            delimiter in "[,\t]",
        ) {
            let line = cells.join(&delimiter);
            let unwrap = |cell| str::strip_prefix(cell, '"').and_then(|rest| rest.strip_suffix('"')).unwrap_or(cell);
            let expected = Vec::from_iter(line.split(&delimiter).map(unwrap));
            let text = format!("{line}{after}");
            let mut found = Cells::new(text.as_bytes(), delimiter.as_bytes()[0]);
            prop_assert_eq!(Vec::from_iter((&mut found).map(|cell| str::from_utf8(cell).unwrap())), &expected[..]);
            prop_assert_eq!(found.length(), (!expected.concat().contains('"')).then_some(line.len()));
            prop_assert!(found.may_be_padded || expected.concat().chars().all(|sign| sign.is_ascii_graphic()));
        }
    }
}
