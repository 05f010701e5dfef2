//! From contest input to contest output. All of this folder but `wide` is printed for judges.

pub mod city;
pub mod error;
pub mod limits;
pub mod memory;
pub mod read;
#[cfg(test)]
mod twin_tests;
#[cfg(has_avx512)]
mod wide;

use self::error::Error;
use self::limits::TRUSTED_STREETS;
use self::memory::{Arena, Words};
use self::read::Reader;
use std::io::{Read, Write};

/// If `interactive`, it does not wait for the end of the input.
pub fn run(input: impl Read, output: impl Write, interactive: bool) -> Result<(), Error> {
    let mut reader = Reader::new(input)?;
    let mut answers = Answers::new(output);
    let outcome = answer_all(&mut reader, &mut answers, interactive);
    let written = answers.write();
    outcome.and(written)
}

fn answer_all<R: Read, W: Write>(
    reader: &mut Reader<R>,
    answers: &mut Answers<W>,
    interactive: bool,
) -> Result<(), Error> {
    let mut arena = Arena::default();
    while reader.case < reader.total {
        answer_next(reader, &mut arena, answers)?;
        if !reader.line_breaks.is_doubtful() {
            answers.confirm();
        }
        if answers.is_full() || reader.scanner.is_drained() {
            answers.write()?;
        }
    }
    answers.write()?;
    if interactive {
        reader.scanner.stop_reading();
    }
    reader.finish()?;
    answers.confirm();
    Ok(())
}

/// Answers one case at least.
#[inline]
pub fn answer_next<R: Read, W: Write>(
    reader: &mut Reader<R>,
    arena: &mut Arena,
    answers: &mut Answers<W>,
) -> Result<(), Error> {
    #[cfg(has_avx512)]
    if let cases @ 1.. = reader.scanner.tiny_cases(reader.total - reader.case, |answer| answers.push(answer))
    {
        reader.case += cases;
        return Ok(());
    }
    answer_case(reader, arena).map(|answer| answers.push(answer))
}

#[inline]
fn answer_case<R: Read>(reader: &mut Reader<R>, arena: &mut Arena) -> Result<Option<u32>, Error> {
    let (trip, count) = reader.header()?;
    let mut read = 0;
    loop {
        let goal = count.min(TRUSTED_STREETS.max(8 * read));
        arena
            .reserve(4 * goal + city::scratch_words(goal), 4 * read)
            .ok_or_else(|| reader.out_of_memory(count))?;
        let mut words = Words(arena.words());
        let streets = words.take(goal);
        reader.streets(&mut streets[read..])?;
        read = goal;
        if read == count {
            return Ok(city::latest_departure(trip, streets, words.0));
        }
    }
}

// Buffers the answers until no later fault can cast doubt on them.

/// Answers are written once this many bytes of them are ready.
const OUTPUT_BYTES: usize = 8 << 10;

pub struct Answers<W> {
    output: W,
    text: Vec<u8>,
    /// How much of `text` no later fault can cast doubt on.
    certain: usize,
}

impl<W: Write> Answers<W> {
    pub fn new(output: W) -> Self {
        Answers { output, text: Vec::with_capacity(OUTPUT_BYTES + 16), certain: 0 }
    }

    pub fn is_full(&self) -> bool {
        self.certain >= OUTPUT_BYTES
    }

    #[inline]
    pub fn push(&mut self, answer: Option<u32>) {
        let Some(mut rest) = answer else {
            return self.text.extend_from_slice(b"-1\n");
        };
        let (mut line, mut start) = ([b'\n'; 11], 10);
        while rest > 0 || start == 10 {
            start -= 1;
            line[start] = b'0' + (rest % 10) as u8;
            rest /= 10;
        }
        self.text.extend_from_slice(&line[start..]);
    }

    pub fn confirm(&mut self) {
        self.certain = self.text.len();
    }

    pub fn write(&mut self) -> Result<(), Error> {
        let certain = std::mem::take(&mut self.certain);
        let written = self.output.write_all(&self.text[..certain]);
        self.text.drain(..certain);
        written.and_then(|()| self.output.flush()).map_err(Error::write)
    }
}
