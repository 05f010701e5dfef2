//! From contest input to contest output.

use super::arena::Arena;
use super::error::Error;
use super::limits::TRUSTED_STREETS;
use super::reader::Reader;
use crate::engine::city;
use std::io::{Read, Write};

/// Answers are written once this many bytes of them are ready.
const OUTPUT_BYTES: usize = 8 << 10;

/// If `interactive`, it does not wait for the end of the input.
pub fn run(input: impl Read, output: impl Write, interactive: bool) -> Result<(), Error> {
    let mut reader = Reader::new(input)?;
    let mut answers = Answers { output, text: Vec::with_capacity(OUTPUT_BYTES + 16), certain: 0 };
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
    for _ in 0..reader.total {
        answers.push(answer_case(reader, &mut arena)?);
        if !reader.layout.is_doubtful() {
            answers.confirm();
        }
        if answers.certain >= OUTPUT_BYTES || reader.scanner.is_drained() {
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

#[inline]
fn answer_case<R: Read>(reader: &mut Reader<R>, arena: &mut Arena) -> Result<Option<u32>, Error> {
    let (trip, count) = reader.header()?;
    let mut read = 0;
    loop {
        let goal = count.min(TRUSTED_STREETS.max(8 * read));
        arena
            .reserve(4 * goal + city::scratch_words(goal), 4 * read)
            .ok_or_else(|| reader.out_of_memory(count))?;
        let (streets, scratch) = arena.words().split_at_mut(4 * goal);
        let streets = streets.as_chunks_mut().0;
        reader.streets(&mut streets[read..])?;
        read = goal;
        if read == count {
            return Ok(city::latest_departure(trip, streets, scratch));
        }
    }
}

struct Answers<W> {
    output: W,
    text: Vec<u8>,
    /// How much of `text` no later fault can cast doubt on.
    certain: usize,
}

impl<W: Write> Answers<W> {
    #[inline]
    fn push(&mut self, answer: Option<u32>) {
        let Some(mut rest) = answer else {
            return self.text.extend_from_slice(b"-1\n");
        };
        let length = rest.checked_ilog10().unwrap_or(0) as usize + 1;
        let mut line = [b'\n'; 11];
        for pair in line[..10].rchunks_exact_mut(2) {
            let digits = (rest % 100) as u8;
            pair.copy_from_slice(&[b'0' + digits / 10, b'0' + digits % 10]);
            rest /= 100;
        }
        self.text.extend_from_slice(&line[10 - length..]);
    }

    fn confirm(&mut self) {
        self.certain = self.text.len();
    }

    fn write(&mut self) -> Result<(), Error> {
        let certain = std::mem::take(&mut self.certain);
        let written = self.output.write_all(&self.text[..certain]);
        self.text.drain(..certain);
        written.and_then(|()| self.output.flush()).map_err(Error::write)
    }
}
