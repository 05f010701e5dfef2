//! Finds a street table's header, and reads the rows below.

use crate::plan::read::csv::{self, Header, MOST_LINE_BYTES, Record, Splitter};
use crate::plan::read::fault::{Measure, ReadError, TableFault};
use crate::plan::tools::encoding::line_ends;
use crate::plan::tools::memory;

const COLUMNS: [&str; 6] = ["from", "to", "ride", "walk", "oneway", "name"];
const REQUIRED: usize = 4;

/// How many rows of titles and notes may stand above the header, with itself.
const MOST_TITLE_ROWS: usize = 100;

/// One street's cells, trimmed.
pub struct StreetRow {
    pub line: u64,
    pub from: String,
    pub to: String,
    pub ride: String,
    pub walk: String,
    pub oneway: String,
    pub name: String,
}

/// The rows, and the delimiter between their cells.
pub fn read(text: &str) -> Result<(Vec<StreetRow>, u8), ReadError> {
    check_line_lengths(text)?;
    let header = find_header(text)?;
    memory::expect_to_use(2 * text.len())?;
    let at_header = |fault| ReadError::from(fault).at_line(header.line);
    let places = column_places(&header.names).map_err(at_header)?;
    let mut splitter = Splitter::new(header.delimiter, header.names.len());
    let (mut rest, mut next_line, mut rows) =
        (&text.as_bytes()[header.bytes..], header.lines + 1, Vec::new());
    while !rest.is_empty() {
        let (record, mut cells) = splitter.split(rest);
        let line = next_line;
        rest = &rest[record.bytes..];
        next_line += record.lines;
        // Joined files repeat their header.
        if record.is_blank || cells == header.names {
            continue;
        }
        check_shape(record, &cells, &header).map_err(|fault| ReadError::from(fault).at_line(line))?;
        let [from, to, ride, walk, oneway, name] =
            places.map(|place| place.map(|place| std::mem::take(&mut cells[place])).unwrap_or_default());
        if rows.len().is_power_of_two() {
            // Each cell is an allocation of its own.
            memory::expect_to_use(200 * rows.len())?;
        }
        memory::push(&mut rows, StreetRow { line, from, to, ride, walk, oneway, name })?;
    }
    if rows.is_empty() {
        return Err(at_header(TableFault::NoRows));
    }
    Ok((rows, header.delimiter))
}

fn check_line_lengths(text: &str) -> Result<(), ReadError> {
    let mut offset = 0;
    for line in text.split(['\n', '\r']) {
        if line.len() > MOST_LINE_BYTES {
            let error = ReadError::too_large(MOST_LINE_BYTES as u64 >> 20, Measure::LineMebibytes);
            return Err(error.at_line(1 + line_ends(&text.as_bytes()[..offset])));
        }
        offset += line.len() + 1;
    }
    Ok(())
}

/// Which of `COLUMNS` a heading names.
fn column_of(heading: &str) -> Option<usize> {
    let letters: String =
        heading.chars().filter(|c| c.is_alphanumeric()).flat_map(char::to_lowercase).collect();
    let unit = ["minutes", "mins", "min", "time"].iter().find_map(|unit| letters.strip_suffix(unit));
    let name = match unit.filter(|name| ["ride", "bus", "walk"].contains(name)).unwrap_or(&letters) {
        "bus" => "ride",
        other => other,
    };
    COLUMNS.iter().position(|&column| column == name)
}

fn find_header(text: &str) -> Result<Header, TableFault> {
    let required_columns = |names: &[String]| {
        (0..REQUIRED).filter(|&column| names.iter().any(|name| column_of(name) == Some(column))).count()
    };
    let header = csv::find_header(text.as_bytes(), MOST_TITLE_ROWS, required_columns);
    header.filter(|header| header.score >= 2).ok_or_else(|| {
        let first_line = text.trim_start().split(['\n', '\r']).next().unwrap_or("");
        TableFault::NoHeader { first_line: first_line.to_owned() }
    })
}

/// Where each of `COLUMNS` is.
fn column_places(names: &[String]) -> Result<[Option<usize>; 6], TableFault> {
    let mut places = [None; 6];
    for (place, name) in names.iter().enumerate() {
        let Some(column) = column_of(name) else { continue };
        if let Some(earlier) = places[column].replace(place) {
            let (first, second) = (names[earlier].clone(), name.clone());
            return Err(TableFault::RepeatedColumn { first, second, column: COLUMNS[column] });
        }
    }
    match places[..REQUIRED].iter().position(Option::is_none) {
        Some(missing) => Err(TableFault::MissingColumn { found: names.to_vec(), wanted: COLUMNS[missing] }),
        None => Ok(places),
    }
}

/// Refuses a row whose cells may have slipped into the wrong columns.
fn check_shape(record: Record, cells: &[String], header: &Header) -> Result<(), TableFault> {
    let (found, expected, delimiter) = (cells.len(), header.names.len(), header.delimiter);
    let is_like_a_row = |line: &str| {
        line.matches(char::from(delimiter)).count() >= REQUIRED - 1
            && line.contains(|c: char| c.is_ascii_digit())
    };
    let holds_a_row = |cell: &String| cell.split(['\n', '\r']).skip(1).any(is_like_a_row);
    if record.has_stray_quote || cells.iter().any(holds_a_row) {
        Err(TableFault::OpenQuote)
    } else if cells.iter().skip(expected).any(|cell| !cell.is_empty()) {
        Err(TableFault::LongRow { found, expected, delimiter })
    } else if header.names.iter().skip(found).any(|name| !name.is_empty()) {
        // Which cell is the missing one cannot be told.
        Err(TableFault::ShortRow { found, expected, first: cells[0].clone() })
    } else {
        Ok(())
    }
}
