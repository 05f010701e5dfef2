//! Where a traveller on foot can be.

use crate::plan::model::timetable::ids::StopId;
use crate::plan::tools::index::{Id, ids};

ids! {
    /// A stop, one of the trip's two doors, or a junction, numbered in that order.
    Node,
}

impl Node {
    #[inline]
    pub fn of(stop: StopId) -> Node {
        Node::new(stop.position())
    }
}
