//! Reads street tables.

mod cells;
mod rows;

use super::fault::{Expected, Foreign, Measure, ReadError, TableFault};
use crate::engine::kernel::crossing::IMPOSSIBLE;
use crate::plan::model::places::table::NamedTable;
use crate::plan::model::places::text::words;
use crate::plan::model::street_table::{StreetTable, TableStreet};
use crate::plan::model::streets::graph::JunctionId;
use crate::plan::tools::index::{Id, IdVec};
use crate::plan::tools::strings::Strings;
use crate::plan::tools::{encoding, memory};
use encoding_rs::{Encoding, UTF_8};
use std::io::Read;

const MOST_BYTES: u64 = 64 << 20;

pub struct TableFile {
    pub named: NamedTable,
    /// The code page that it was taken to be in, if that is a guess.
    pub guess: Option<&'static Encoding>,
    /// Kept only with a guess.
    bytes: Vec<u8>,
}

impl TableFile {
    pub fn read(input: impl Read) -> Result<TableFile, ReadError> {
        let mut bytes = Vec::new();
        input.take(MOST_BYTES + 1).read_to_end(&mut bytes)?;
        if bytes.len() as u64 > MOST_BYTES {
            return Err(ReadError::too_large(MOST_BYTES >> 20, Measure::TableMebibytes));
        }
        memory::expect_to_use(6 * bytes.len())?;
        let marked = encoding::marked(&bytes);
        let guess = if marked.is_none() { encoding::code_page(&bytes) } else { None };
        let named = parse(&decode(&bytes, marked.or(guess).unwrap_or(UTF_8))?)?;
        Ok(TableFile { named, guess, bytes: if guess.is_some() { bytes } else { Vec::new() } })
    }

    /// The table as another code page reads it. `None` if the first was no guess, or this one fails.
    pub fn decoded_as(&self, code_page: &'static Encoding) -> Option<NamedTable> {
        self.guess?;
        parse(&decode(&self.bytes, code_page).ok()?).ok()
    }
}

fn decode(bytes: &[u8], encoding: &'static Encoding) -> Result<String, ReadError> {
    let (text, encoding, is_damaged) = encoding.decode(bytes);
    let line_of = |offset: usize| 1 + encoding::line_ends(text[..offset].as_bytes());
    if let Some(offset) = text.find('\0') {
        return Err(ReadError::from(Foreign::Binary).at_line(line_of(offset)));
    }
    if is_damaged && let Some(offset) = text.find('\u{FFFD}') {
        return Err(
            ReadError::from(TableFault::BadBytes { encoding: encoding.name() }).at_line(line_of(offset))
        );
    }
    Ok(text.trim_start_matches('\u{FEFF}').to_owned())
}

fn parse(text: &str) -> Result<NamedTable, ReadError> {
    let (rows, delimiter) = rows::read(text)?;
    let notation = cells::Notation::of(rows.iter().flat_map(|row| [&row.ride[..], &row.walk[..]]), delimiter);
    memory::expect_to_use(2 * text.len() + 200 * rows.len())?;
    let (mut places, mut keys, mut streets) = (IdVec::default(), Strings::default(), IdVec::default());
    for row in rows {
        let fault = |column, cell: &str, expected| {
            ReadError::from(TableFault::Cell { column, found: cell.to_owned(), expected }).at_line(row.line)
        };
        let mut place = |column, name: &str| {
            if name.is_empty() {
                return Err(fault(column, name, Expected::PlaceName));
            }
            let place: JunctionId = keys.add(words::key(name))?;
            if place.position() == places.len() {
                places.push(name.to_owned());
            }
            Ok(place)
        };
        let (from, to) = (place("from", &row.from)?, place("to", &row.to)?);
        let time = |column, cell: &str| match notation.milliseconds(cell) {
            Ok(time) => Ok(time.unwrap_or(IMPOSSIBLE)),
            Err(expected) => Err(fault(column, cell, expected)),
        };
        let (ride, walk) = (time("ride", &row.ride)?, time("walk", &row.walk)?);
        let open =
            cells::directions(&row.oneway).map_err(|expected| fault("oneway", &row.oneway, expected))?;
        let [ride, ride_back] = open.map(|is_open| if is_open { ride } else { IMPOSSIBLE });
        streets.push(TableStreet { from, to, walk, ride, ride_back, name: row.name });
    }
    Ok(NamedTable::new(StreetTable::new(places, streets), keys))
}
