//! From files to models.

mod csv;
pub mod fault;
pub mod gtfs;
mod osm;
pub mod realtime;
pub mod table;

use super::model::streets::StreetMap;
use bzip2::read::MultiBzDecoder;
use fault::{Foreign, Measure, ReadError};
use flate2::read::MultiGzDecoder;
use osm::{pbf, xml};
use std::io::{Cursor, Read};
use table::TableFile;

// A map of either kind, recognised by its content.

const MOST_STORED_BYTES: u64 = 4 << 30;

pub enum MapFile {
    Table(Box<TableFile>),
    Geographic(Box<StreetMap>),
}

/// `length` is the number of bytes to come, or 0 if that is not known.
pub fn read(input: impl Read + Send, length: u64) -> Result<MapFile, ReadError> {
    let too_large = || ReadError::too_large(MOST_STORED_BYTES >> 30, Measure::StoredGibibytes);
    if length > MOST_STORED_BYTES {
        return Err(too_large());
    }
    let mut input = input.take(MOST_STORED_BYTES + 1);
    let map = recognise(&mut input, true);
    if input.limit() == 0 { Err(too_large()) } else { map }
}

fn recognise(input: &mut (dyn Read + Send), may_be_packed: bool) -> Result<MapFile, ReadError> {
    let mut head = Vec::new();
    input.take(1024).read_to_end(&mut head)?;
    let mut whole = Cursor::new(&head).chain(input);
    match head[..] {
        [] => Err(Foreign::Empty.into()),
        [0x1F, 0x8B, ..] if may_be_packed => recognise(&mut MultiGzDecoder::new(&mut whole), false),
        [b'B', b'Z', b'h', b'1'..=b'9', ..] if may_be_packed => {
            recognise(&mut MultiBzDecoder::new(&mut whole), false)
        }
        [b'P', b'K', 3, 4, ..] | [0xD0, 0xCF, 0x11, 0xE0, ..] => Err(Foreign::WorkbookOrZip.into()),
        [0xFD, b'7', b'z', b'X', b'Z', ..] => Err(Foreign::Packed("xz").into()),
        [0x28, 0xB5, 0x2F, 0xFD, ..] => Err(Foreign::Packed("zstd").into()),
        [0, 0, ..] => Ok(MapFile::Geographic(Box::new(pbf::read(whole)?))),
        _ => match xml::encoding(&head) {
            Some(encoding) => Ok(MapFile::Geographic(Box::new(xml::read(whole, encoding)?))),
            None => Ok(MapFile::Table(Box::new(TableFile::read(whole)?))),
        },
    }
}
