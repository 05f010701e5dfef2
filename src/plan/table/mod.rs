//! Street tables: named places, and the minutes between them.

mod cells;
mod encoding;
mod rows;

use super::error::{Error, quoted};
use super::itinerary::Itinerary;
use super::names;
use super::route::{self, Layout, Link};
use super::trip::Trip;
use encoding_rs::Encoding;
use std::collections::HashMap;
use std::io::Read;
use std::time::Duration;

const MOST_BYTES: u64 = 64 << 20;

#[derive(Default)]
pub struct Table {
    /// Each place as it is first spelled.
    places: Vec<String>,
    place_of_key: HashMap<String, usize>,
    links: Vec<Link>,
    street_names: Vec<String>,
    /// The file, and the code page that it was taken to be in, if that is a guess.
    guess: Option<(Vec<u8>, &'static Encoding)>,
}

impl Table {
    pub fn read(input: impl Read) -> Result<Table, Error> {
        let mut bytes = Vec::new();
        input.take(MOST_BYTES + 1).read_to_end(&mut bytes).map_err(|error| Error::reading(&error))?;
        if bytes.len() as u64 > MOST_BYTES {
            return Err(Error::too_large(MOST_BYTES >> 20, "MiB for a street table"));
        }
        let (text, guess) = encoding::decode(&bytes)?;
        let table = Table::parse(&text)?;
        Ok(Table { guess: guess.map(|encoding| (bytes, encoding)), ..table })
    }

    fn parse(text: &str) -> Result<Table, Error> {
        let (rows, delimiter) = rows::read(text)?;
        let notation =
            cells::Notation::of(rows.iter().flat_map(|row| [&row.ride[..], &row.walk[..]]), delimiter);
        let mut table = Table::default();
        for row in rows {
            let fault = |column: &str, cell: &str, expected: &str| {
                let found = if cell.is_empty() { "an empty cell".to_owned() } else { quoted(cell) };
                Error::on_line(row.line, format!("column {column}: found {found}, expected {expected}"))
            };
            let from = table.add_place(&row.from).map_err(|expected| fault("from", &row.from, expected))?;
            let to = table.add_place(&row.to).map_err(|expected| fault("to", &row.to, expected))?;
            let ride =
                notation.milliseconds(&row.ride).map_err(|expected| fault("ride", &row.ride, expected))?;
            let walk =
                notation.milliseconds(&row.walk).map_err(|expected| fault("walk", &row.walk, expected))?;
            let open =
                cells::directions(&row.oneway).map_err(|expected| fault("oneway", &row.oneway, expected))?;
            table.links.push(Link { ends: [from, to], walk, rides: open.map(|open| ride.filter(|_| open)) });
            table.street_names.push(row.name);
        }
        Ok(table)
    }

    fn add_place(&mut self, name: &str) -> Result<usize, &'static str> {
        if name.is_empty() {
            return Err("the name of a place");
        }
        Ok(*self.place_of_key.entry(names::key(name)).or_insert_with(|| {
            self.places.push(name.to_owned());
            self.places.len() - 1
        }))
    }

    fn find(&self, name: &str) -> Result<usize, Error> {
        self.place_of_key.get(&names::key(name)).copied().ok_or_else(|| {
            let examples: Vec<String> = self.places.iter().take(5).map(|place| quoted(place)).collect();
            let otherwise = format!("the table's places include {}", examples.join(", "));
            names::unknown(name, self.places.iter().map(String::as_str), &otherwise)
        })
    }

    fn ends(&self, trip: &Trip) -> Result<Ends<'_>, Error> {
        Ok(Ends { table: self, places: [self.find(&trip.places[0])?, self.find(&trip.places[1])?] })
    }

    fn plan_as_read(
        &self,
        trip: &Trip,
        guess: Option<&'static Encoding>,
    ) -> Result<Option<Itinerary>, Error> {
        let Some(mut itinerary) = route::plan(&self.ends(trip)?, trip) else {
            return Ok(None);
        };
        itinerary.notes.extend(guess.map(Encoding::name).map(|name| {
            format!("The table is not UTF-8 and was read as {name}. If names look wrong, save it as UTF-8.")
        }));
        itinerary.notes.extend(names::look_alikes(&self.places).map(|names| {
            format!("{} look alike, but count as two places.", names.map(quoted).join(" and "))
        }));
        Ok(Some(itinerary))
    }

    pub fn plan(&self, trip: &Trip) -> Result<Option<Itinerary>, Error> {
        let Some((bytes, guess)) = &self.guess else {
            return self.plan_as_read(trip, None);
        };
        // A few accents say little about a code page. The names that were asked for say more.
        self.plan_as_read(trip, Some(guess)).or_else(|unknown| {
            let retry = |encoding: &&'static Encoding| {
                let text = encoding.decode_without_bom_handling_and_without_replacement(bytes)?;
                Table::parse(&text).ok()?.plan_as_read(trip, Some(encoding)).ok()
            };
            let has_accents = trip.places.iter().any(|place| !place.is_ascii());
            encoding::CODE_PAGES.iter().filter(|_| has_accents).find_map(retry).ok_or(unknown)
        })
    }
}

struct Ends<'a> {
    table: &'a Table,
    places: [usize; 2],
}

impl Layout for Ends<'_> {
    const DEFAULT_BOARDING: Duration = Duration::ZERO;
    const NAMES_EVERY_SPOT: bool = true;

    fn spot_count(&self) -> usize {
        self.table.places.len()
    }

    fn links(&self) -> &[Link] {
        &self.table.links
    }

    fn ends(&self) -> [(usize, &str); 2] {
        self.places.map(|place| (place, &self.table.places[place][..]))
    }

    fn spot_name(&self, spot: usize) -> String {
        self.table.places[spot].clone()
    }

    fn street_name(&self, link: usize) -> Option<&str> {
        Some(&self.table.street_names[link][..]).filter(|name| !name.is_empty())
    }
}
