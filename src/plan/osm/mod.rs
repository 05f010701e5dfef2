//! OpenStreetMap: from its files to streets, places on them, and trips.

mod collect;
mod islands;
mod layout;
mod pbf;
mod places;
mod snap;
mod tags;
mod xml;

pub use pbf::read as read_pbf;
pub use xml::{encoding as xml_encoding, read as read_xml};

use super::error::{Error, quoted};
use super::geo::Point;
use super::itinerary::Itinerary;
use super::map::StreetLine;
use super::route;
use super::trip::Trip;
use islands::Islands;
use layout::TripLayout;
use snap::{ON_THE_STREET, Pair, Snap};
use std::ops::Range;
use tags::Access;

/// The traveller is told of a walk off the streets of more than this many metres.
const NOTABLE_APPROACH: f64 = 150.0;

/// Each pair of streets that is tried costs a search.
const MOST_PAIRS: usize = 6;

pub struct StreetMap {
    junction_count: usize,
    stretches: Vec<Stretch>,
    /// The points of every stretch, one after another.
    points: Vec<Point>,
    ways: Vec<Way>,
    features: Vec<Feature>,
    islands: Islands,
}

/// What the stretches of one way share.
struct Way {
    access: Access,
    /// The first is the one to show.
    names: Box<[Box<str>]>,
}

/// The part of a way from one junction to the next.
struct Stretch {
    ends: [u32; 2],
    points: Range<u32>,
    metres: f64,
    way: u32,
}

/// Something with a name that is not a usable street.
struct Feature {
    names: Box<[Box<str>]>,
    point: Point,
    /// A town or a quarter, which shops and stops are often named after.
    is_settlement: bool,
}

impl StreetMap {
    pub fn plan(&self, trip: &Trip) -> Result<Option<Itinerary>, Error> {
        let places = [places::find(self, &trip.places[0])?, places::find(self, &trip.places[1])?];
        let attempt = |&Pair { snaps, .. }: &Pair| {
            let mut itinerary = route::plan(&TripLayout::new(self, &places, snaps, trip.walk_speed), trip)?;
            for (place, Snap { distance, .. }) in places.iter().zip(snaps) {
                itinerary.notes.extend(place.note.clone());
                if distance > NOTABLE_APPROACH {
                    let name = quoted(&place.name);
                    itinerary.notes.push(format!("{name} is {distance:.0} m from the street that is used. That counts as a straight walk."));
                }
            }
            Some(itinerary)
        };
        let pairs = snap::pairs(self, &places)?;
        let nearest = pairs.iter().take(MOST_PAIRS).find_map(|pair| Some((pair, attempt(pair)?)));
        // A place that is off the streets anyway need not use one that only a ride can leave.
        let may_move = |from: &Snap, to: &Snap| from.distance > ON_THE_STREET || to.distance <= ON_THE_STREET;
        let on_foot = pairs.iter().find(|pair| pair.is_walkable);
        Ok(match (nearest, on_foot) {
            (Some((pair, itinerary)), Some(other))
                if !pair.is_walkable
                    && pair.snaps.iter().zip(&other.snaps).all(|(from, to)| may_move(from, to)) =>
            {
                attempt(other).filter(|other| other.depart > itinerary.depart).or(Some(itinerary))
            }
            (Some((_, itinerary)), _) => Some(itinerary),
            (None, other) => other.and_then(attempt),
        })
    }

    pub fn lines(&self) -> impl Iterator<Item = StreetLine<'_>> {
        self.stretches.iter().map(|stretch| StreetLine {
            path: self.path(stretch),
            has_rides: self.way(stretch).access.speeds != [None; 2],
        })
    }

    fn path(&self, stretch: &Stretch) -> &[Point] {
        &self.points[stretch.points.start as usize..stretch.points.end as usize]
    }

    fn way(&self, stretch: &Stretch) -> &Way {
        &self.ways[stretch.way as usize]
    }
}
