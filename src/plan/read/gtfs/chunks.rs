//! Streams a table as chunks of whole lines.

use super::source::Source;
use crate::plan::read::csv::MOST_LINE_BYTES;
use crate::plan::read::fault::{Measure, ReadError};
use crate::plan::tools::encoding;
use crate::plan::tools::threads::ahead;
use encoding_rs_io::DecodeReaderBytesBuilder;
use memchr::{memchr2, memrchr2_iter};
use std::io::{Cursor, Read};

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
