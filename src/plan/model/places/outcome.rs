//! What finding a place may come to, besides the place: a guess to be told, or a refusal.

use crate::plan::model::streets::map::Rank;
use crate::plan::tools::geo::Point;

/// A place that may have been meant. See [`Error::candidates`](crate::plan::Error::candidates).
#[derive(Clone, Debug)]
pub struct Candidate {
    pub(super) name: String,
    pub(super) value: String,
    pub(super) point: Option<Point>,
}

impl Candidate {
    /// What it is called.
    pub fn name(&self) -> &str {
        &self.name
    }

    /// What to give a [`Trip`](crate::plan::Trip) for it.
    pub fn value(&self) -> &str {
        &self.value
    }

    /// Where it is, if it is one of several namesakes and has a position.
    pub fn point(&self) -> Option<Point> {
        self.point
    }
}

#[derive(Debug)]
pub enum PlaceFault {
    Coordinates {
        text: String,
        flaw: CoordinateFlaw,
    },
    /// `near` have names that come close.
    UnknownName {
        text: String,
        near: Vec<Candidate>,
        searched: Searched,
    },
    UnknownStopId {
        id: String,
    },
    /// There may be more than are listed.
    Namesakes {
        name: String,
        count: usize,
        candidates: Vec<Candidate>,
    },
    NamesakeStops {
        name: String,
        count: usize,
        candidates: Vec<Candidate>,
    },
    SharedStopId {
        id: String,
        count: usize,
        candidates: Vec<Candidate>,
    },
    StreetsDoNotMeet {
        first: String,
        second: String,
    },
    FarFromStreets {
        name: String,
        metres: f64,
        clue: Clue,
    },
    NoStopHasAPosition,
    FarFromStops {
        name: String,
        metres: f64,
        clue: Clue,
    },
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum CoordinateFlaw {
    NoneInAddress,
    OffTheEarth { swapped: Option<Point> },
    SameAxis,
    Sixtieths,
    EarlyDecimals,
    TwoSigns,
}

/// Where a name was looked for.
#[derive(Debug)]
pub enum Searched {
    Map,
    Stops,
    StopsAndMap,
    Table { examples: Vec<String> },
}

/// What may help with a point that is far from everything.
#[derive(Debug)]
pub enum Clue {
    /// It would be in reach with its two numbers swapped.
    Swapped(Point),
    /// The middle of all that is known.
    Centre(Point),
}

#[derive(Clone, Debug)]
pub enum PlaceGuess {
    TownIsUnknown { town: String, name: String },
    FarFromTown { name: String, town: String, metres: f64, point: Point },
    NearestToTown { name: String, town: String, count: usize, point: Point },
    LongestStreet { name: String, count: usize, point: Point },
    MiddleOfChain { name: String, point: Point },
    FirstInRank { name: String, rank: Rank, rival: Point },
    MiddleOfStreet { street: String, number: String },
}

impl PlaceFault {
    pub fn candidates(&self) -> &[Candidate] {
        match self {
            PlaceFault::UnknownName { near: candidates, .. }
            | PlaceFault::Namesakes { candidates, .. }
            | PlaceFault::NamesakeStops { candidates, .. }
            | PlaceFault::SharedStopId { candidates, .. } => candidates,
            _ => &[],
        }
    }
}
