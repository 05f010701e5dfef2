//! The walk from one node to another.
//!
//! Between two stops that pathways join, it keeps to those. The graph alone cannot see to that, since
//! a walk could leave the station and come back.

use super::direction::Direction;
use super::footpaths::{Footpath, FootpathKind, Footpaths};
use super::node::Node;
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
                let steps = search.path_to(node).into_iter();
                return steps
                    .map(|(from, to)| Some((from, self.quickest_footpath(from, to, keeps_to_pathways)?)))
                    .collect();
            }
            if node != from && !self.is_thoroughfare(node) {
                continue;
            }
            let mut relax = |next: Node, walk: Moment| search.relax(node, next, next, time + walk);
            if keeps_to_pathways {
                self.follow_pathways(node, Direction::Forward, &mut |pathway| {
                    relax(pathway.to, pathway.time)
                });
            } else {
                self.strides(node, Direction::Forward)
                    .iter()
                    .for_each(|stride| relax(stride.to, stride.time()));
            }
        }
        None
    }

    /// Between two neighbours; the first among equals.
    fn quickest_footpath(&self, from: Node, to: Node, keeps_to_pathways: bool) -> Option<Footpath> {
        let mut footpaths = Vec::new();
        self.leave(from, Direction::Forward, |footpath| footpaths.push(footpath));
        let is_allowed =
            |footpath: &Footpath| !keeps_to_pathways || matches!(footpath.kind, FootpathKind::Pathway(_));
        footpaths
            .into_iter()
            .filter(|footpath| footpath.to == to && is_allowed(footpath))
            .min_by_key(|footpath| footpath.time)
    }
}
