//! The rows of `stops.txt`.

use super::ids::{FeedId, StopId, TextId, ZoneId};
use crate::plan::tools::geo::Point;

#[derive(Clone, Copy, PartialEq)]
pub struct Stop {
    pub feed: FeedId,
    pub id: TextId,
    pub name: TextId,
    /// The `stop_code` on its pole.
    pub code: TextId,
    pub platform_code: TextId,
    /// Without one, it cannot be walked to.
    pub point: Option<Point>,
    /// If it has a `stop_timezone`, or its station has.
    pub zone: Option<ZoneId>,
    pub parent: Option<StopId>,
    pub kind: StopKind,
}

/// A `location_type`.
#[derive(Clone, Copy, PartialEq)]
pub enum StopKind {
    /// Also a stop that belongs to no station.
    Platform,
    Station,
    Entrance,
    /// Where pathways meet.
    GenericNode,
    /// A part of a platform.
    BoardingArea,
}

/// What a translation gives another name to.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub enum Translated {
    Stop(StopId),
    /// All of a feed's stops that have this name.
    Name(FeedId, TextId),
}
