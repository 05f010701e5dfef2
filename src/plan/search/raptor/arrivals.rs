//! The arrivals on foot at each node, each with how long its walk has been.

use super::node::Node;
use crate::plan::search::clock::Moment;
use crate::plan::tools::index::{IdVec, ids};
use crate::plan::tools::sparse::Sparse;

ids!(ArrivalId);

/// A linked list for each node, the newest first.
#[derive(Default)]
pub struct Arrivals {
    newest: Sparse<Node, Option<ArrivalId>>,
    all: IdVec<ArrivalId, Arrival>,
}

struct Arrival {
    time: Moment,
    walked: Moment,
    older: Option<ArrivalId>,
}

impl Arrivals {
    pub fn reset(&mut self, node_count: usize) {
        self.newest.reset(node_count);
        self.all.0.clear();
    }

    /// Whether one of them is there as soon, and has walked as little.
    #[inline]
    pub fn beat(&self, node: Node, time: Moment, walked: Moment) -> bool {
        let mut ids = std::iter::successors(self.newest[node], |&id| self.all[id].older);
        ids.any(|id| self.all[id].time <= time && self.all[id].walked <= walked)
    }

    pub fn add(&mut self, node: Node, time: Moment, walked: Moment) {
        let id = self.all.push(Arrival { time, walked, older: self.newest[node] });
        *self.newest.write(node) = Some(id);
    }
}
