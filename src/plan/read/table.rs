//! Reads street tables.

use super::csv::{self, Header, MOST_LINE_BYTES, Record, Splitter};
use super::fault::{Expected, Foreign, Measure, ReadError, TableFault};
use crate::engine::kernel::crossing::IMPOSSIBLE;
use crate::plan::model::places::gazetteer::NamedTable;
use crate::plan::model::places::text::words;
use crate::plan::model::streets::{JunctionId, StreetTable, TableStreet};
use crate::plan::tools::encoding::{self, line_ends};
use crate::plan::tools::strings::Strings;
use crate::plan::tools::{Id, IdVec, memory};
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
    let (rows, delimiter) = read(text)?;
    let notation = Notation::of(rows.iter().flat_map(|row| [&row.ride[..], &row.walk[..]]), delimiter);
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
        let open = directions(&row.oneway).map_err(|expected| fault("oneway", &row.oneway, expected))?;
        let [ride, ride_back] = open.map(|is_open| if is_open { ride } else { IMPOSSIBLE });
        streets.push(TableStreet { from, to, walk, ride, ride_back, name: row.name });
    }
    Ok(NamedTable::new(StreetTable::new(places, streets), keys))
}

// Finds a street table's header, and reads the rows below.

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

// What one cell means. An `Err` holds what was expected instead.

/// Which of `.` and `,` a table is known to use as its decimal mark.
///
/// It matters for a number like `1,250`, which could as well be over a thousand.
pub struct Notation {
    point: bool,
    comma: bool,
}

impl Notation {
    pub fn of<'a>(times: impl Iterator<Item = &'a str> + Clone, delimiter: u8) -> Notation {
        let shows = |mark| {
            times.clone().map(without_unit).any(|time| time.contains(mark) && !could_be_thousands(time))
        };
        match (shows('.'), shows(',')) {
            // Spreadsheets save with semicolons where the decimal mark is a comma.
            (false, false) => Notation { point: delimiter != b';', comma: delimiter == b';' },
            (point, comma) => Notation { point: !comma, comma: !point },
        }
    }

    /// `None` for an empty cell.
    pub fn milliseconds(&self, cell: &str) -> Result<Option<u32>, Expected> {
        if cell.is_empty() {
            return Ok(None);
        }
        let number = without_unit(cell);
        if could_be_thousands(number) && !(if number.contains('.') { self.point } else { self.comma }) {
            return Err(Expected::UnambiguousNumber);
        }
        let is_plain = number.bytes().all(|byte| b"0123456789.,+-eE".contains(&byte));
        let minutes = number.replace(',', ".").parse::<f64>().ok().filter(|_| is_plain);
        match minutes.ok_or(Expected::Minutes)? {
            ..=0.0 => Err(Expected::PositiveMinutes),
            minutes @ ..=60_000.0 => Ok(Some(((minutes * 60_000.0).round() as u32).max(1))),
            _ => Err(Expected::FewerMinutes),
        }
    }
}

fn without_unit(cell: &str) -> &str {
    let number = cell.trim_end_matches(char::is_alphabetic);
    let is_minutes = ["min", "mins", "minute", "minutes"]
        .iter()
        .any(|unit| cell[number.len()..].eq_ignore_ascii_case(unit));
    if is_minutes { number.trim_end() } else { cell }
}

fn could_be_thousands(number: &str) -> bool {
    number.split_once(['.', ',']).is_some_and(|(whole, rest)| {
        (1..=3).contains(&whole.len()) && !whole.starts_with('0') && rest.len() == 3
    })
}

/// Whether a ride may go from `from` to `to`, and back.
pub fn directions(oneway: &str) -> Result<[bool; 2], Expected> {
    match &oneway.to_lowercase()[..] {
        "" | "no" | "n" | "false" | "f" | "0" | "0.0" => Ok([true, true]),
        "yes" | "y" | "true" | "t" | "1" | "1.0" | "x" => Ok([true, false]),
        "-1" | "reverse" => Ok([false, true]),
        _ => Err(Expected::YesOrNo),
    }
}
