//! Trips between the places of a street table.

use super::Described;
use super::following::follow;
use crate::engine::kernel::crossing::IMPOSSIBLE;
use crate::engine::union_find::UnionFind;
use crate::plan::by_taxi;
use crate::plan::error::Error;
use crate::plan::model::places::gazetteer::NamedTable;
use crate::plan::model::places::outcome::PlaceGuess;
use crate::plan::model::places::saved::SavedPlaces;
use crate::plan::model::streets::{JunctionId, StretchId};
use crate::plan::notes::{Note, Obstacle};
use crate::plan::place::Place;
use crate::plan::read::table::TableFile;
use crate::plan::router::{Departures, Following, Kept, Router, Routing, Work};
use crate::plan::search::Interrupted;
use crate::plan::search::clock::{CallTimes, Moment, Spans};
use crate::plan::search::taxi::moves::TableNetwork;
use crate::plan::search::taxi::{TaxiMemory, TaxiSearch};
use crate::plan::tools::encoding::CODE_PAGES;
use crate::plan::tools::{Ends, Id, Point};
use crate::plan::trip::Trip;

pub fn with_router<R>(
    file: &TableFile,
    saved: &SavedPlaces,
    trip: &Trip,
    memory: &mut TaxiMemory,
    work: impl Work<R>,
) -> Result<R, Error> {
    let decoded_anew = in_another_code_page(file, saved, trip)?;
    let (named, code_page) = match &decoded_anew {
        Some((named, code_page)) => (named, Some(*code_page)),
        None => (&file.named, file.guess.map(|guess| guess.name())),
    };
    let found = trip.places.try_map(|name| named.find(name, saved))?;
    let places = found.map(|(_, place)| Place { name: place.name.clone(), point: None });
    let guesses = found.both().into_iter().flat_map(|(_, place)| place.guesses.clone()).collect();
    let network = &TableNetwork { table: &named.table, ends: found.map(|(id, _)| *id) };
    let search = TaxiSearch { network, memory, boarding: trip.boarding_or(0), interrupt: &trip.interrupt };
    work(&mut TableTrip { search, trip, named, code_page, places, guesses }, trip)
}

/// A few accents say little about a code page. The names that were asked for say more.
fn in_another_code_page(
    file: &TableFile,
    saved: &SavedPlaces,
    trip: &Trip,
) -> Result<Option<(NamedTable, &'static str)>, Interrupted> {
    let names = trip.places.both().map(|name| saved.resolve(name).map_or(&name[..], |saved| saved.value));
    let has_both = |table: &NamedTable| names.iter().all(|name| table.find_exactly(name).is_some());
    if file.guess.is_some() && names.iter().any(|name| !name.is_ascii()) && !has_both(&file.named) {
        for code_page in CODE_PAGES {
            trip.interrupt.check()?;
            if let Some(table) = file.decoded_as(code_page).filter(has_both) {
                return Ok(Some((table, code_page.name())));
            }
        }
    }
    Ok(None)
}

struct TableTrip<'a> {
    search: TaxiSearch<'a, TableNetwork<'a>>,
    trip: &'a Trip,
    named: &'a NamedTable,
    /// If it is a guess.
    code_page: Option<&'static str>,
    places: Ends<Place>,
    guesses: Vec<PlaceGuess>,
}

impl Router for TableTrip<'_> {
    fn places(&self) -> Ends<Place> {
        self.places.clone()
    }

    fn notes(&self) -> Vec<Note> {
        let on_places = self.guesses.iter().cloned().map(Note::Place);
        let look_alikes = self.named.look_alikes.clone().map(Note::LookAlikes);
        let on_steps = self.trip.is_step_free().then_some(Note::StepsUnknownInTable);
        on_places.chain(look_alikes).chain(self.code_page.map(Note::TableCodePage)).chain(on_steps).collect()
    }

    fn earliest_arrival(&mut self, calls: &CallTimes, depart: Moment) -> Result<Option<Moment>, Interrupted> {
        self.search.earliest_arrival(calls, depart)
    }

    fn plan(&mut self, calls: &CallTimes) -> Result<Routing, Error> {
        let names = self.places.map(|place| place.name.clone());
        Ok(match by_taxi::itinerary(&mut self.search, self.trip, &names, calls)? {
            Some(itinerary) => Routing::found(itinerary),
            None => Routing::none(self.obstacle()?),
        })
    }

    fn follow(&mut self, following: &Following) -> Result<Kept, Error> {
        let names = self.places.map(|place| place.name.clone());
        Ok(follow(&mut self.search, self.trip, &names, following)?.unwrap_or_else(|| following.lost()))
    }

    fn latest_departure(&mut self, calls: &CallTimes) -> Result<Option<Moment>, Interrupted> {
        self.search.latest_departure(calls)
    }

    fn departures(&mut self, fixed: &CallTimes, options: &Spans) -> Result<Departures, Interrupted> {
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
        } else if has_one_way && self.search.latest_departure(CallTimes::NONE)?.is_none() {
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
