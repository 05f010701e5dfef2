//! One place under one of its names.

use crate::plan::model::places::text::names::NameId;
use crate::plan::model::streets::graph::JunctionId;
use crate::plan::model::streets::map::{NamesId, Rank};
use crate::plan::tools::geo::Point;
use crate::plan::tools::index::ids;

ids! {
    /// Some stops that are one place.
    StopsId,
}

#[derive(Clone, Copy)]
pub struct Site {
    pub name: NameId,
    pub point: Option<Point>,
    pub thing: Thing,
}

#[derive(Clone, Copy, PartialEq)]
pub enum Thing {
    Stops(StopsId, Naming),
    Feature {
        rank: Rank,
        category: NamesId,
        /// It is the middle one of a chain of namesakes.
        is_scattered: bool,
    },
    Street {
        metres: f32,
        /// How many metres its furthest point is from its middle.
        reach: f32,
    },
    TablePlace(JunctionId),
    /// Houses and junctions are put together when they are asked for.
    House,
    Junction,
}

/// What a name is to a stop, the strongest first.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub enum Naming {
    Own,
    Code,
    Translation,
}

impl Thing {
    /// Among namesakes the least is meant, and so a stop comes first.
    pub fn rank(self) -> Option<Rank> {
        match self {
            Thing::Stops(..) => None,
            Thing::Feature { rank, .. } => Some(rank),
            Thing::Street { .. } => Some(Rank::Street),
            Thing::TablePlace(_) | Thing::House | Thing::Junction => Some(Rank::Landmark),
        }
    }

    pub fn is_by_code(self) -> bool {
        matches!(self, Thing::Stops(_, Naming::Code))
    }

    /// How many metres it extends from its point.
    pub fn reach(self) -> f64 {
        match self {
            Thing::Street { reach, .. } => reach.into(),
            _ => 0.0,
        }
    }

    pub fn street_metres(self) -> Option<f32> {
        match self {
            Thing::Street { metres, .. } => Some(metres),
            _ => None,
        }
    }
}
