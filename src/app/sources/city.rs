//! What there is to plan on: a timetable with its map, or either one alone.

use crate::plan::error::Cause;
use crate::plan::following::Keeping;
use crate::plan::model::places::ends;
use crate::plan::model::places::gazetteer::Gazetteer;
use crate::plan::model::places::saved::SavedPlaces;
use crate::plan::model::scenery::{self, Feature};
use crate::plan::model::timetable::Tables;
use crate::plan::{Answer, Candidate, Error, Map, Point, Timetable, Trip};
use std::sync::Arc;

/// There is no trip to make between places that are this many metres apart, or fewer.
const NEXT_DOOR: f64 = 100.0;

pub enum City {
    Streets(Map),
    Timetable(Box<Timetable>),
}

/// A place at which a trip can start or end.
#[derive(Clone)]
pub struct Site {
    /// What to give a trip for it.
    pub text: String,
    pub name: String,
    pub point: Option<Point>,
}

impl Site {
    pub fn is_next_to(&self, other: &Site) -> bool {
        match self.point.zip(other.point) {
            Some((one, other)) => one.metres_to(other) <= NEXT_DOOR,
            None => self.name == other.name && self.point == other.point,
        }
    }
}

impl City {
    pub fn timetable(&self) -> Option<&Timetable> {
        match self {
            City::Streets(_) => None,
            City::Timetable(timetable) => Some(timetable),
        }
    }

    /// The OpenStreetMap data, if there is any.
    pub fn geography(&self) -> Option<&Map> {
        match self {
            City::Streets(map) => map.is_geographic().then_some(map),
            City::Timetable(timetable) => timetable.map(),
        }
    }

    pub fn is_table(&self) -> bool {
        self.timetable().is_none() && self.geography().is_none()
    }

    /// What a map's licence asks for.
    pub fn credit(&self) -> Option<&'static str> {
        self.geography().map(|_| "Map data © OpenStreetMap contributors, ODbL")
    }

    pub fn answer(&self, trip: &Trip, keeping: Option<&Keeping>) -> Result<Answer, Error> {
        match (self, keeping) {
            (City::Streets(map), None) => map.answer(trip),
            (City::Streets(map), Some(keeping)) => map.follow(trip, keeping),
            (City::Timetable(timetable), None) => timetable.answer(trip),
            (City::Timetable(timetable), Some(keeping)) => timetable.follow(trip, keeping),
        }
    }

    /// All that is wrong with a trip's date, places and call to fit.
    pub fn faults(&self, trip: &Trip) -> Vec<Error> {
        match self {
            City::Streets(map) => map.faults(trip),
            City::Timetable(timetable) => timetable.faults(trip),
        }
    }

    /// It fails unless the place is found, and is within reach of the stops or the streets.
    pub fn locate(&self, text: &str) -> Result<Site, Error> {
        let (name, point) = ends::within_reach(self.gazetteer(), text).map_err(Cause::Lookup)?;
        Ok(Site { text: text.to_owned(), name, point })
    }

    pub fn places(&self, text: &str, near: Option<Point>, limit: usize) -> Result<Vec<Candidate>, Error> {
        match self {
            City::Streets(map) => map.places(text, near, limit),
            City::Timetable(timetable) => timetable.places(text, near, limit),
        }
    }

    pub fn save_places(&mut self, places: Arc<SavedPlaces>) {
        match self {
            City::Streets(map) => map.saved = places,
            City::Timetable(timetable) => timetable.saved = places,
        }
    }

    pub fn gazetteer(&self) -> Gazetteer<'_> {
        match self {
            City::Streets(map) => map.gazetteer(),
            City::Timetable(timetable) => timetable.gazetteer(),
        }
    }

    /// Does what is otherwise left to the first trip that needs it. No file is read after this.
    pub fn prepare(&self) {
        // Describing a place builds every part of the index. A failure is told to whoever asks next.
        let _ = self.places("a", None, 1);
        if let Some(timetable) = self.timetable() {
            for report in timetable.feeds().reports.iter() {
                report.shapes.read_now();
            }
        }
    }

    /// All that there is to draw within `metres` of a point, and some more.
    pub fn features_near(&self, centre: Point, metres: f64) -> Vec<Feature<'_>> {
        scenery::near(self.tables(), self.geography().and_then(Map::streets), centre, metres)
    }

    /// The middle of the streets, or else of the stops, and the metres from it within which most of them lie.
    pub fn heart(&self) -> Option<(Point, f64)> {
        scenery::heart(self.tables(), self.geography().and_then(Map::streets))
    }

    fn tables(&self) -> Option<&Tables> {
        self.timetable().map(|timetable| &timetable.feeds().tables)
    }
}
