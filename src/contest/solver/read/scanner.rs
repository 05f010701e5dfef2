//! Streams the input through one buffer, as whole lines or as single tokens.

use super::{lines, vector};
use crate::contest::solver::limits::MAX_TOKEN_BYTES;
#[cfg(has_avx512)]
use crate::contest::solver::wide::Avx512;
use crate::engine::kernel::graph::Edge;
use std::io::{self, ErrorKind, Read};
use std::str;

const CAPACITY: usize = 64 << 10;

/// Zero bytes on both sides of the data, so that the fast paths may load past it.
const PADDING: usize = 64;

/// Old Windows programs end a text file with this.
const CTRL_Z: char = '\u{1A}';

pub struct Scanner<R> {
    input: Decoder<R>,
    buffer: Vec<u8>,
    at: usize,
    end: usize,
    exhausted: bool,
    line: u64,
    at_line_start: bool,
    /// A line feed that comes next completes a CRLF, and starts no further line.
    after_return: bool,
    token: Vec<u8>,
    #[cfg(has_avx512)]
    avx512: Option<Avx512>,
}

impl<R: Read> Scanner<R> {
    pub fn new(input: R) -> Self {
        Scanner {
            input: Decoder::new(input),
            buffer: vec![0; CAPACITY + 2 * PADDING],
            at: PADDING,
            end: PADDING,
            exhausted: false,
            line: 1,
            at_line_start: true,
            after_return: false,
            token: Vec::new(),
            #[cfg(has_avx512)]
            avx512: Avx512::detect(),
        }
    }

    /// The line of the next byte, from 1.
    pub fn line(&self) -> u64 {
        self.line
    }

    /// Just after a token or a line, the line that it was on. 0 at the very start.
    pub fn previous_line(&self) -> u64 {
        self.line - u64::from(self.at_line_start)
    }

    /// The text of the latest token.
    pub fn token(&self) -> &[u8] {
        &self.token
    }

    /// Whether going on means waiting for more input.
    pub fn is_drained(&self) -> bool {
        self.at == self.end
    }

    /// Takes the next line that is not blank, if it is buffered, is `COUNT` numbers, and passes `accept`.
    #[inline]
    pub fn quick_line<const COUNT: usize>(
        &mut self,
        accept: impl Fn(&[u64; COUNT]) -> bool,
    ) -> Option<[u64; COUNT]> {
        let text = self.padded_text()?;
        let (blank, start) = lines::blank_lines(text, self.at);
        let (numbers, next) = lines::line(text, start)?;
        accept(&numbers).then(|| {
            self.pass_lines(blank + 1, next);
            numbers
        })
    }

    /// Answers up to `most` cases, while they are tiny, valid and buffered. Returns how many.
    #[cfg(has_avx512)]
    #[inline]
    pub fn tiny_cases(&mut self, most: u32, answer: impl FnMut(Option<u32>)) -> u32 {
        let (Some(avx512), Some(text)) = (self.avx512, self.padded_text()) else { return 0 };
        let passed = avx512.tiny_cases(text, self.at, most, answer);
        self.pass_lines(passed.lines, passed.next);
        passed.cases
    }

    /// Takes as many valid street lines as are buffered and fit. Returns how many.
    #[inline]
    pub fn quick_streets(&mut self, last: u32, streets: &mut [Edge]) -> usize {
        let Some(text) = self.padded_text() else {
            return 0;
        };
        let (mut count, mut blank_count, mut at) = (0, 0, self.at);
        while count < streets.len() {
            #[cfg(has_avx512)]
            if let Some(avx512) = self.avx512 {
                let (taken, next) = avx512.streets(text, at, last, &mut streets[count..]);
                (count, at) = (count + taken, next);
                if count == streets.len() {
                    break;
                }
            }
            let (taken, next) = vector::streets(text, at, last, &mut streets[count..]);
            (count, at) = (count + taken, next);
            if count == streets.len() {
                break;
            }
            // The portable parser also knows tabs and aligned columns.
            let few = streets.len().min(count + 16);
            let (blank, start) = lines::blank_lines(text, at);
            let (taken, next) = lines::streets(text, start, last, &mut streets[count..few]);
            if taken == 0 {
                break;
            }
            (count, blank_count, at) = (count + taken, blank_count + blank, next);
        }
        self.pass_lines(count + blank_count, at);
        count
    }

    /// `None` unless a line starts here. A line feed that may complete a CRLF must not pass for a blank one.
    #[inline]
    fn padded_text(&self) -> Option<&[u8]> {
        let may_split_crlf = self.after_return && self.buffer[self.at] == b'\n';
        (self.at_line_start && !may_split_crlf).then(|| &self.buffer[..self.end + PADDING])
    }

    #[inline]
    fn pass_lines(&mut self, count: usize, next: usize) {
        self.line += count as u64;
        self.after_return &= count == 0;
        self.at = next;
    }

    /// Reads up to the next space, on any line. False at the end of the input.
    pub fn next_token(&mut self) -> io::Result<bool> {
        self.token.clear();
        while self.finish_line()? {
            if self.peek()?.is_none() {
                return Ok(false);
            }
        }
        while let Some((character, length)) = self.peek()? {
            if is_space(character) || self.token.len() > MAX_TOKEN_BYTES {
                break;
            }
            let bytes = &self.buffer[self.at..self.at + length];
            self.token.extend_from_slice(bytes);
            self.at += length;
        }
        (self.at_line_start, self.after_return) = (false, false);
        Ok(true)
    }

    /// Skips spaces and at most one line end. False if a token comes first.
    pub fn finish_line(&mut self) -> io::Result<bool> {
        while let Some((character, length)) = self.peek()? {
            if !is_space(character) {
                return Ok(false);
            }
            self.at += length;
            let completes_crlf = character == '\n' && self.after_return;
            self.after_return = character == '\r';
            if matches!(character, '\n' | '\r' | '\u{85}' | '\u{2028}') && !completes_crlf {
                self.line += 1;
                self.at_line_start = true;
                if self.after_return && self.buffer[self.at] == b'\n' {
                    (self.at, self.after_return) = (self.at + 1, false);
                }
                break;
            }
        }
        Ok(true)
    }

    /// Treats what is buffered as the end of the input.
    pub fn stop_reading(&mut self) {
        self.exhausted = true;
    }

    /// The next character and its length. A byte that is not UTF-8 counts as Latin-1.
    #[inline]
    fn peek(&mut self) -> io::Result<Option<(char, usize)>> {
        if !self.fill(1)? {
            return Ok(None);
        }
        let byte = self.buffer[self.at];
        let length = byte.leading_ones() as usize;
        if (2..=4).contains(&length) && self.fill(length)? {
            let text = str::from_utf8(&self.buffer[self.at..self.at + length]);
            let character = text.ok().and_then(|text| text.chars().next());
            return Ok(Some(character.map_or(('\u{FFFD}', 1), |found| (found, length))));
        }
        Ok(Some((if byte == 0x85 { '\u{FFFD}' } else { char::from(byte) }, 1)))
    }

    /// Reads until `wanted` bytes are buffered. False if the input ends first.
    #[inline]
    fn fill(&mut self, wanted: usize) -> io::Result<bool> {
        while self.end - self.at < wanted {
            if self.exhausted {
                return Ok(false);
            }
            self.refill()?;
        }
        Ok(true)
    }

    #[cold]
    fn refill(&mut self) -> io::Result<()> {
        self.buffer.copy_within(self.at..self.end, PADDING);
        (self.at, self.end) = (PADDING, PADDING + self.end - self.at);
        let room = &mut self.buffer[self.end..PADDING + CAPACITY];
        let count = self.input.read(room)?;
        self.exhausted = count == 0;
        self.end += count;
        self.buffer[self.end..self.end + PADDING].fill(0);
        Ok(())
    }
}

/// White space, and the invisible marks that editors and web pages leave behind.
fn is_space(character: char) -> bool {
    character.is_whitespace() || matches!(character, CTRL_Z | '\u{200B}' | '\u{FEFF}')
}

// Turns UTF-16, which PowerShell's `>` writes, into UTF-8. All else passes through.

pub struct Decoder<R> {
    input: R,
    has_begun: bool,
    /// For UTF-16, what makes a unit of two bytes.
    unit: Option<fn([u8; 2]) -> u16>,
    /// Bytes that were read and are not decoded yet.
    raw: Vec<u8>,
}

impl<R: Read> Decoder<R> {
    pub fn new(input: R) -> Self {
        Decoder { input, has_begun: false, unit: None, raw: Vec::new() }
    }

    /// Fills the start of `out`, which has room for at least 8 bytes. 0 means the end.
    pub fn read(&mut self, out: &mut [u8]) -> io::Result<usize> {
        if !self.has_begun {
            self.has_begun = true;
            let mut count = read_retrying(&mut self.input, out)?;
            if count == 1 {
                count += read_retrying(&mut self.input, &mut out[1..])?;
            }
            self.unit = Some(match out[..count] {
                [0xFF, 0xFE, ..] | [b'\t'..=b'9', 0, ..] => u16::from_le_bytes,
                [0xFE, 0xFF, ..] | [0, b'\t'..=b'9', ..] => u16::from_be_bytes,
                _ => return Ok(count),
            });
            self.raw.extend(&out[..count]);
        }
        let Some(unit) = self.unit else { return read_retrying(&mut self.input, out) };
        let most = out.len() / 3;
        while self.raw.len() < 2 {
            let count = read_retrying(&mut self.input, &mut out[..2 * most])?;
            if count == 0 {
                // Half a character is left for the scanner to refuse.
                out[0] = 0xFF;
                return Ok(self.raw.drain(..).count());
            }
            self.raw.extend(&out[..count]);
        }
        let (units, mut length) = (most.min(self.raw.len() / 2), 0);
        for &pair in &self.raw.as_chunks().0[..units] {
            // No digit or space needs a surrogate pair, so those need not be joined.
            let character = char::from_u32(unit(pair).into()).unwrap_or('\u{FFFD}');
            length += character.encode_utf8(&mut out[length..]).len();
        }
        self.raw.drain(..2 * units);
        Ok(length)
    }
}

fn read_retrying(input: &mut impl Read, out: &mut [u8]) -> io::Result<usize> {
    loop {
        match input.read(out) {
            Err(ref error) if error.kind() == ErrorKind::Interrupted => {}
            result => return result,
        }
    }
}
