//! The walk from one node to another.
//!
//! Between two stops that pathways join, it keeps to those. The graph alone cannot see to that, since
//! a walk could leave the station and come back.

use super::direction::Direction;
use super::footpaths::{Footpath, Footpaths, Node};
use crate::plan::search::clock::Moment;
use crate::plan::tools::dijkstra::Dijkstra;

/// Each footpath, with the node that it leaves.
pub type Walk = Vec<(Node, Footpath)>;

pub fn duration(walk: &Walk) -> Moment {
    walk.iter().map(|(_, footpath)| footpath.time).sum()
}

impl Footpaths<'_> {
    pub fn quickest_walk(&self, from: Node, to: Node) -> Option<Walk> {
        if !self.share_pathways(from, to) {
            return self.search(from, to, false);
        }
        // One-way pathways may lead out of a station, and others in again.
        let is_by_an_entrance = |node, direction| self.is_entrance(node) || !self.opens(node, direction);
        let may_go_round =
            is_by_an_entrance(from, Direction::Forward) && is_by_an_entrance(to, Direction::Backward);
        self.search(from, to, true).or_else(|| if may_go_round { self.search(from, to, false) } else { None })
    }

    /// The time of `quickest_walk`, given the least that the graph allows.
    pub(super) fn allowed_walk(&self, from: Node, to: Node, in_the_graph: Moment) -> Option<Moment> {
        if self.share_pathways(from, to) { self.walk_time(from, to) } else { Some(in_the_graph) }
    }

    /// The time of a walk that a rule recommends, however far it is. Where no map or pathway knows the
    /// way, it is a hop. A stop with no position is only reached if the rule `has_a_time` of its own.
    pub(super) fn recommended_walk(&self, from: Node, to: Node, has_a_time: bool) -> Option<Moment> {
        let may_be_known = self.has_pathways(from)
            || self.has_pathways(to)
            || self.is_on_the_map(from) && self.is_on_the_map(to);
        if may_be_known && let Some(time) = self.walk_time(from, to) {
            return Some(time);
        }
        match self.point(from).zip(self.point(to)) {
            Some((from, to)) => Some(self.hop_time(from.metres_to(to))),
            None => has_a_time.then_some(0),
        }
    }

    fn walk_time(&self, from: Node, to: Node) -> Option<Moment> {
        let search = || self.quickest_walk(from, to).map(|walk| duration(&walk));
        *self.known_walks.borrow_mut().entry((from, to)).or_insert_with(search)
    }

    fn search(&self, from: Node, to: Node, keeps_to_pathways: bool) -> Option<Walk> {
        let mut search = Dijkstra::new(from, 0);
        while let Some((node, time)) = search.settle_next() {
            if node == to {
                return Some(search.path_to(node));
            }
            if node != from && !self.is_thoroughfare(node) {
                continue;
            }
            let mut relax =
                |footpath: Footpath| search.relax(node, footpath, footpath.to, time + footpath.time);
            if keeps_to_pathways {
                self.follow_pathways(node, Direction::Forward, &mut relax);
            } else {
                self.leave(node, Direction::Forward, relax);
            }
        }
        None
    }
}
