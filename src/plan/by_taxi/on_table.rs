//! Trips between the places of a street table.

use super::legs::{self, Described};
use crate::engine::kernel::crossing::IMPOSSIBLE;
use crate::engine::union_find::UnionFind;
use crate::plan::answer::Answer;
use crate::plan::error::Error;
use crate::plan::fit::{self, Departures, Planner};
use crate::plan::model::places::table::NamedTable;
use crate::plan::model::streets::graph::{JunctionId, StretchId};
use crate::plan::notes::{Note, Obstacle};
use crate::plan::place::Place;
use crate::plan::read::table::TableFile;
use crate::plan::search::clock::Moment;
use crate::plan::search::interrupt::Interrupted;
use crate::plan::search::taxi::network::TableNetwork;
use crate::plan::search::taxi::{TaxiMemory, TaxiSearch};
use crate::plan::tools::encoding::CODE_PAGES;
use crate::plan::tools::ends::Ends;
use crate::plan::tools::geo::Point;
use crate::plan::tools::index::Id;
use crate::plan::trip::Trip;
use std::ops::Range;

pub fn answer(file: &TableFile, trip: &Trip, memory: &mut TaxiMemory) -> Result<Answer, Error> {
    let Some(guess) = file.guess else { return answer_on(&file.named, trip, memory) };
    // A few accents say little about a code page. The names that were asked for say more.
    let names = trip.places.both();
    let has_both = |table: &NamedTable| names.iter().all(|name| table.find_exactly(name).is_some());
    if names.iter().any(|name| !name.is_ascii()) && !has_both(&file.named) {
        for code_page in CODE_PAGES {
            trip.interrupt.check()?;
            if let Some(table) = file.decoded_as(code_page).filter(has_both) {
                return Ok(answer_on(&table, trip, memory)?.noting([Note::TableCodePage(code_page.name())]));
            }
        }
    }
    Ok(answer_on(&file.named, trip, memory)?.noting([Note::TableCodePage(guess.name())]))
}

fn answer_on(named: &NamedTable, trip: &Trip, memory: &mut TaxiMemory) -> Result<Answer, Error> {
    let found = trip.places.try_map(|name| named.find(name))?;
    let places = &found.map(|(_, place)| Place { name: place.name.clone(), point: None });
    let network = &TableNetwork { table: &named.table, ends: found.map(|(id, _)| *id) };
    let search = TaxiSearch { network, memory, boarding: trip.boarding_or(0), interrupt: &trip.interrupt };
    let answer = fit::answer(&mut TableTrip { search, trip, places }, trip)?;
    let guesses = found.both().into_iter().flat_map(|(_, place)| place.guesses.clone());
    Ok(answer.noting(guesses.map(Note::Place)).noting(named.look_alikes.clone().map(Note::LookAlikes)))
}

struct TableTrip<'a> {
    search: TaxiSearch<'a, TableNetwork<'a>>,
    trip: &'a Trip,
    places: &'a Ends<Place>,
}

impl Planner for TableTrip<'_> {
    fn answer(&mut self, calls: &[Range<Moment>]) -> Result<Answer, Error> {
        let names = self.places.map(|place| place.name.clone());
        Ok(match legs::itinerary(&mut self.search, self.trip, &names, calls)? {
            Some(itinerary) => Answer::found(self.places, itinerary),
            None => Answer::none(self.places, self.obstacle()?),
        })
    }

    fn departures(
        &mut self,
        fixed: &[Range<Moment>],
        options: &[Range<Moment>],
    ) -> Result<Departures, Interrupted> {
        self.search.departures(fixed, options)
    }
}

impl TableTrip<'_> {
    fn obstacle(&mut self) -> Result<Obstacle, Interrupted> {
        let TableNetwork { table, ends } = self.search.network;
        let (mut joined, mut has_one_way) = (UnionFind::new(table.places.len()), false);
        for street in table.streets.iter() {
            if street.walk.min(street.ride).min(street.ride_back) != IMPOSSIBLE {
                joined.join(street.from.position() as u32, street.to.position() as u32);
                has_one_way |= street.ride != street.ride_back;
            }
        }
        let islands = ends.map(|place| joined.root(place.position() as u32));
        Ok(if islands.start != islands.goal {
            Obstacle::NoStreetsInTable
        } else if has_one_way && self.search.latest_departure(&[])?.is_none() {
            Obstacle::OneWayStreets
        } else {
            Obstacle::OverAYear
        })
    }
}

impl Described for TableNetwork<'_> {
    const NAMES_EVERY_JUNCTION: bool = true;

    fn junction_name(&self, place: JunctionId) -> String {
        self.table.places[place].clone()
    }

    fn street_name(&self, street: StretchId) -> Option<&str> {
        Some(&self.table.streets[street].name[..]).filter(|name| !name.is_empty())
    }

    fn path(&self, _: StretchId) -> Vec<Point> {
        Vec::new()
    }
}
