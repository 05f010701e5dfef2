//! Places as they were understood, and places that may be meant.

use super::model::places::outcome::{PlaceKind, Suggestion};
use super::tools::Point;
use super::wording::places;

/// An end of a trip, as it was understood.
#[derive(Clone, Debug)]
pub struct Place {
    pub(super) name: String,
    pub(super) point: Option<Point>,
}

impl Place {
    /// Spelled as in the map or feed.
    pub fn name(&self) -> &str {
        &self.name
    }

    /// `None` in a street table, and for a stop with no position.
    pub fn point(&self) -> Option<Point> {
        self.point
    }
}

/// A place that some text may mean. See [`Timetable::places`](super::Timetable::places) and
/// [`Error::candidates`](super::Error::candidates).
#[derive(Clone, Debug)]
pub struct Candidate(pub(super) Suggestion);

impl Candidate {
    /// What it is called.
    pub fn name(&self) -> &str {
        &self.0.name
    }

    /// What to give a [`Trip`](super::Trip) for it.
    pub fn value(&self) -> &str {
        &self.0.value
    }

    /// Where it is, if it has a position.
    pub fn point(&self) -> Option<Point> {
        self.0.point
    }

    /// One of `stop`, `town`, `street`, `address`, `junction` and `place`. More may be added.
    pub fn kind(&self) -> &str {
        match self.0.kind {
            PlaceKind::Stop => "stop",
            PlaceKind::Town => "town",
            PlaceKind::Street => "street",
            PlaceKind::Address => "address",
            PlaceKind::Junction => "junction",
            PlaceKind::Place => "place",
        }
    }

    /// Something for people to know it by, such as its lines or a landmark nearby. It may be empty.
    pub fn detail(&self) -> String {
        places::detail(&self.0)
    }
}
