//! Cuts a file into ever smaller pieces, before lines that look like the start of a case.

use std::cell::Cell;
use std::fs::File;
use std::io::{self, Read, Seek};
use std::ops::Range;
use std::os::unix::fs::FileExt;
use std::sync::Mutex;
use std::sync::atomic::{AtomicBool, Ordering};

/// Waking a second core can take a virtual machine a millisecond, which a smaller file may not repay.
const LEAST_BYTES: u64 = if cfg!(test) { 256 << 10 } else { 4 << 20 };

/// How much is searched for a place to cut, at first and at most.
const WINDOWS: [usize; 2] = [1 << 10, 48 << 10];

/// Finding a cut costs about as much as solving a case, and starting a piece a few small ones.
const LEAST_CASES_PER_PIECE: u64 = 16;
const LEAST_PIECE_BYTES: u64 = 8 << 10;

/// The answers are held in memory.
pub const MOST_CASES: u32 = 1 << 20;

/// Two cases are in memory at once, so they must be small on average.
const MOST_BYTES_PER_CASE: u64 = 4 << 20;

pub struct Cutter<'a> {
    file: &'a File,
    pub cases: u32,
    /// Of the last number. Every piece ends with a number, and not with white space.
    end: u64,
    /// The next piece, which is found before it is asked for, and where the one after it starts.
    next: Mutex<Option<(Range<u64>, u64)>>,
    has_given_up: AtomicBool,
}

impl<'a> Cutter<'a> {
    /// `None` unless the file is worth cutting, and can be cut once at least.
    pub fn new(mut file: &'a File) -> Option<Self> {
        let length = file.metadata().ok().filter(|about| about.is_file())?.len();
        if length < LEAST_BYTES || file.stream_position().ok()? != 0 {
            return None;
        }
        // A first line of plain digits also rules out UTF-16.
        let cases =
            str::from_utf8(&bytes_at(file, 0, 16)?).ok()?.lines().next()?.trim_ascii().parse().ok()?;
        if !(2..=MOST_CASES).contains(&cases) || length / u64::from(cases) > MOST_BYTES_PER_CASE {
            return None;
        }
        let end = length - 64 + bytes_at(file, length - 64, 64)?.trim_ascii_end().len() as u64;
        let mut cutter =
            Cutter { file, cases, end, next: Mutex::default(), has_given_up: AtomicBool::new(false) };
        cutter.next = Mutex::new(Some(cutter.cut_after(0)?));
        Some(cutter)
    }

    /// Each piece goes to one caller.
    pub fn pieces(&self) -> impl Iterator<Item = Piece<'_>> {
        std::iter::from_fn(|| {
            let mut next = self.next.lock().ok()?;
            let (Range { start, end }, rest) = next.take()?;
            if rest < self.end {
                *next = self.cut_after(rest).or(Some((rest..self.end, self.end)));
            }
            Some(Piece { cutter: self, start, position: Cell::new(start), end })
        })
    }

    /// Makes every later read fail.
    pub fn give_up(&self) {
        self.has_given_up.store(true, Ordering::Relaxed);
    }

    /// A quarter of what is left, so that the two threads end close together.
    fn cut_after(&self, start: u64) -> Option<(Range<u64>, u64)> {
        let least =
            LEAST_PIECE_BYTES.max(LEAST_CASES_PER_PIECE * self.end / u64::from(self.cases)).min(self.end / 2);
        let guess = start + least.max((self.end - start) / 4);
        let room = self.end.checked_sub(guess).filter(|&room| room > least / 2)?;
        let window = |&count: &usize| bytes_at(self.file, guess, room.min(count as u64) as usize);
        let (end, rest) = WINDOWS.iter().find_map(|count| gap_before_case(&window(count)?))?;
        Some((start..guess + end as u64, guess + rest as u64))
    }
}

fn bytes_at(file: &File, start: u64, count: usize) -> Option<Vec<u8>> {
    let mut bytes = vec![0; count];
    file.read_exact_at(&mut bytes, start).ok().map(|()| bytes)
}

/// Where the white space before the first whole line of two numbers starts and ends.
fn gap_before_case(text: &[u8]) -> Option<(usize, usize)> {
    let mut start = 0;
    for line in text.split_inclusive(|&byte| byte == b'\n') {
        let words = line.split(u8::is_ascii_whitespace).filter(|word| !word.is_empty());
        if words.count() == 2 && line.ends_with(b"\n") {
            let gap = text[..start].trim_ascii_end().len();
            if gap > 0 {
                return Some((gap, start));
            }
        }
        start += line.len();
    }
    None
}

pub struct Piece<'a> {
    cutter: &'a Cutter<'a>,
    pub start: u64,
    position: Cell<u64>,
    end: u64,
}

impl Piece<'_> {
    pub fn is_read(&self) -> bool {
        self.position.get() == self.end
    }
}

impl Read for &Piece<'_> {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        if self.cutter.has_given_up.load(Ordering::Relaxed) {
            return Err(io::ErrorKind::Other.into());
        }
        let start = self.position.get();
        let room = (self.end - start).min(buffer.len() as u64) as usize;
        let count = self.cutter.file.read_at(&mut buffer[..room], start)?;
        self.position.set(start + count as u64);
        Ok(count)
    }
}
