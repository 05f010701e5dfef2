//! What only the `leaveby` command needs. It is no part of the library's API,
//! and may change in any release.

use super::disruption;
use super::error::Error;
use super::faults::Fault;
use super::itinerary::Leg;
use super::live::Live;
use super::map::Map;
use super::model::places::gazetteer::Gazetteer;
use super::model::places::outcome::PlaceGuess;
use super::model::places::{choices, coordinates};
use super::model::scenery;
use super::search::clock::unix_time;
use super::timetable::Timetable;
use super::tools::encoding;
use super::tools::geo::Point;
use std::time::SystemTime;

pub use disruption::Disruption;
pub use scenery::{Feature, FeatureKind};

/// A timetable with its map, or either one alone.
#[derive(Clone, Copy)]
pub struct Loaded<'a> {
    pub timetable: Option<&'a Timetable>,
    pub map: Option<&'a Map>,
}

pub struct FeedDays<'a> {
    pub name: &'a str,
    /// The first and the last on which a trip runs, in ISO 8601.
    pub days: Option<[String; 2]>,
}

/// How well a text names a place.
#[derive(Clone, Copy, PartialEq)]
pub enum NameFit {
    Whole,
    /// In part, or with a slip.
    Loose,
}

impl<'a> Loaded<'a> {
    /// Looks for a place as a trip would.
    pub fn look_up(self, text: &str) -> Result<NameFit, Error> {
        let place = self.gazetteer().find(text).map_err(Fault::Lookup)?;
        let is_loose = place.guesses.iter().any(|guess| matches!(guess, PlaceGuess::TakenFor { .. }));
        Ok(if is_loose { NameFit::Loose } else { NameFit::Whole })
    }

    pub fn names_a_town(self, text: &str) -> bool {
        self.gazetteer().names_a_town(text)
    }

    fn gazetteer(self) -> Gazetteer<'a> {
        let of_map = || self.map.map(Map::gazetteer);
        self.timetable.map(Timetable::gazetteer).or_else(of_map).expect("something is loaded")
    }

    /// Does what is otherwise left to the first trip that needs it. No file is read after this.
    pub fn prepare(self) {
        // Describing a place builds every part of the index. A failure is told to whoever asks next.
        if let Some(timetable) = self.timetable {
            let _ = timetable.places("a", None, 1);
            timetable.feeds().reports.iter().for_each(|report| report.shapes.read_now());
        } else if let Some(map) = self.map {
            let _ = map.places("a", None, 1);
        }
    }

    pub fn feeds(self) -> Vec<FeedDays<'a>> {
        let Some(feeds) = self.timetable.map(Timetable::feeds) else { return Vec::new() };
        let days = |id| feeds.coverages[id].map(|days| [days.first, days.last].map(|day| day.to_string()));
        feeds.tables.feeds.entries().map(|(id, feed)| FeedDays { name: &feed.name, days: days(id) }).collect()
    }

    /// All that there is to draw within `metres` of a point, and some more.
    pub fn features_near(self, centre: Point, metres: f64) -> Vec<Feature<'a>> {
        let tables = self.timetable.map(|timetable| &timetable.feeds().tables);
        scenery::near(tables, self.map.and_then(Map::streets), centre, metres)
    }

    /// The middle of the streets, or else of the stops, and the metres from it within which most of them lie.
    pub fn heart(self) -> Option<(Point, f64)> {
        let tables = self.timetable.map(|timetable| &timetable.feeds().tables);
        scenery::heart(tables, self.map.and_then(Map::streets))
    }
}

/// The rides of a journey by the timetable that live data has changed, in order.
pub fn disruptions<'a>(live: &Live, legs: &'a [Leg], now: SystemTime) -> Vec<(&'a Leg, Disruption)> {
    let rides = disruption::rides(legs).into_iter();
    rides.filter_map(|ride| Some((ride.leg, ride.disruption(&live.layer, unix_time(now))?))).collect()
}

/// Those that a text or a link gives.
pub fn coordinates(text: &str) -> Option<Point> {
    coordinates::parse(text)?.ok()
}

/// The text that a trip takes for a place with this name at this point.
pub fn labelled(name: &str, point: Point) -> String {
    choices::labelled(name, point)
}

/// Text in UTF-8, or else in the code page that it seems to be in.
pub fn decoded(bytes: &[u8]) -> String {
    encoding::code_page(bytes).unwrap_or(encoding_rs::UTF_8).decode(bytes).0.into_owned()
}
