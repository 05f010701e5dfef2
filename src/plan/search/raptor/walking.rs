//! Walking: from a round's new labels to everywhere, with or without a limit, and from one node to another.

use super::direction::Direction;
use super::footpaths::{Footpath, FootpathKind, Footpaths, Node, Walk};
use super::labels::{Label, LabelId, LimitedWalk, OnFoot};
use super::query::TransitJourney;
use super::rounds::Raptor;
use crate::plan::search::Interrupted;
use crate::plan::search::clock::Moment;
use crate::plan::tools::dijkstra::Dijkstra;

impl Raptor<'_> {
    /// One Dijkstra search from all the new labels, until it reaches a target.
    pub fn search_unlimited_walks(
        &mut self,
        targets: &[Node],
    ) -> Result<Option<TransitJourney>, Interrupted> {
        let footpaths = &self.query.footpaths;
        self.memory.walk_queue.reset(self.start);
        for index in 0..self.memory.new_labels.len() {
            let after = self.memory.new_labels[index];
            let Label { node, time, .. } = self.memory.labels[after];
            self.reach_on_foot(node, OnFoot { time, after });
            // The search will not leave such a node, but a walk may start there.
            if !footpaths.is_thoroughfare(node) {
                self.walk_on(node, OnFoot { time, after });
            }
        }
        while let Some((time, node)) = self.memory.walk_queue.pop() {
            self.query.interrupt.check()?;
            let here = self.memory.on_foot[node];
            if time > here.time {
                continue;
            }
            if footpaths.is_a_place(node) {
                if self.ends_the_journey(targets, node, here.after) {
                    self.bound = time;
                    return Ok(Some(self.journey(node, here)));
                }
                self.mark(node);
                if !footpaths.is_thoroughfare(node) {
                    continue;
                }
            }
            self.walk_on(node, here);
        }
        Ok(None)
    }

    #[inline(always)]
    fn walk_on(&mut self, node: Node, here: OnFoot) {
        for footpath in self.query.footpaths.cached(node, self.direction).iter() {
            self.reach_on_foot(footpath.to, OnFoot { time: here.time + footpath.time(), ..here });
        }
    }

    #[inline(always)]
    fn reach_on_foot(&mut self, node: Node, arrival: OnFoot) {
        if arrival.time < self.memory.on_foot[node].time && arrival.time < self.bound_at(node) {
            *self.memory.on_foot.write(node) = arrival;
            self.memory.walk_queue.push(arrival.time, node);
        }
    }
}

// Looking at footpaths when no walk may be longer than a limit.
//
// One best time for each node is then not enough. The first to reach a corner may have walked
// nearly as far as they can, while someone who got off a later bus nearby can go much further. So each
// node keeps every arrival that no other beats both in time and in how much is walked.

impl Raptor<'_> {
    /// One search from all the new labels, until it reaches a target.
    pub fn search_limited_walks(&mut self, targets: &[Node]) -> Result<Option<TransitJourney>, Interrupted> {
        let footpaths = &self.query.footpaths;
        self.memory.limited_walks.0.clear();
        self.memory.limited_queue.reset(self.start);
        for index in 0..self.memory.new_labels.len() {
            let after = self.memory.new_labels[index];
            let Label { node, time, .. } = self.memory.labels[after];
            self.send(time, node, after);
            // The search will not leave such a node, but a walk may start there.
            if !footpaths.is_thoroughfare(node) {
                self.send_on(time, node, after);
            }
        }
        while let Some((time, walk)) = self.memory.limited_queue.pop() {
            let LimitedWalk { walked, node, after } = self.memory.limited_walks[walk];
            self.query.interrupt.check()?;
            if self.memory.arrivals.beat(node, time, walked) {
                continue;
            }
            self.memory.arrivals.add(node, time, walked);
            if time < self.memory.on_foot[node].time {
                let here = OnFoot { time, after };
                *self.memory.on_foot.write(node) = here;
                if self.ends_the_journey(targets, node, after) {
                    self.bound = time;
                    return Ok(Some(self.journey(node, here)));
                }
                self.mark(node);
            }
            if footpaths.is_thoroughfare(node) {
                self.send_on(time, node, after);
            }
        }
        Ok(None)
    }

    fn send_on(&mut self, time: Moment, node: Node, after: LabelId) {
        for footpath in self.query.footpaths.cached(node, self.direction).iter() {
            self.send(time + footpath.time(), footpath.to, after);
        }
    }

    #[inline(always)]
    fn send(&mut self, time: Moment, node: Node, after: LabelId) {
        let set_out = self.memory.labels[after].time;
        if time - set_out > self.max_walk || time >= self.bound_at(node) {
            return;
        }
        // Whoever may walk on until the bound is as good as fresh.
        let walked = if set_out + self.max_walk >= self.bound { 0 } else { time - set_out };
        if !self.memory.arrivals.beat(node, time, walked) {
            let walk = self.memory.limited_walks.push(LimitedWalk { walked, node, after });
            self.memory.limited_queue.push(time, walk);
        }
    }
}

// The walk from one node to another.
//
// Between two stops that pathways join, it keeps to those. The graph alone cannot see to that, since
// a walk could leave the station and come back.

pub fn duration(walk: &Walk) -> Moment {
    walk.iter().map(|(_, footpath)| footpath.time).sum()
}

impl Footpaths<'_> {
    pub fn quickest_walk(&self, from: Node, to: Node) -> Option<Walk> {
        self.with_walk(from, to, Walk::clone)
    }

    pub fn walk_time(&self, from: Node, to: Node) -> Option<Moment> {
        self.with_walk(from, to, duration)
    }

    fn with_walk<R>(&self, from: Node, to: Node, take: impl FnOnce(&Walk) -> R) -> Option<R> {
        self.known_walks
            .borrow_mut()
            .entry((from, to))
            .or_insert_with(|| self.find_walk(from, to))
            .as_ref()
            .map(take)
    }

    fn find_walk(&self, from: Node, to: Node) -> Option<Walk> {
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
        if self.may_know_the_way(from, to)
            && let Some(time) = self.walk_time(from, to)
        {
            return Some(time);
        }
        match self.point(from).zip(self.point(to)) {
            Some((from, to)) => Some(self.hop_time(from.metres_to(to))),
            None => has_a_time.then_some(0),
        }
    }

    /// Whether pathways or streets may join two stops, and not only hops.
    pub fn may_know_the_way(&self, from: Node, to: Node) -> bool {
        self.has_pathways(from) || self.has_pathways(to) || self.is_on_the_map(from) && self.is_on_the_map(to)
    }

    /// The time that no rule for a change can undercut. A rule's own may count on the stairs, so for a step-free walker
    /// it is that of their way, as far as that is known. `None` if they are known to have none.
    #[inline]
    pub fn least_walk_by_rule(&self, from: Node, to: Node) -> Option<Moment> {
        if !self.walker.is_step_free || from == to || !self.may_know_the_way(from, to) {
            return Some(0);
        }
        if self.share_pathways(from, to) {
            return self.walk_time(from, to);
        }
        let (exit, way_out) = self.way_outside(from, Direction::Forward)?;
        let (entry, way_in) = self.way_outside(to, Direction::Backward)?;
        self.walk_time(from, to).or((!self.are_on_one_island(exit, entry)).then_some(way_out + way_in))
    }

    /// The nearest node along the pathways that opens to the street, with the time to it; or backwards, from it.
    fn way_outside(&self, from: Node, direction: Direction) -> Option<(Node, Moment)> {
        let mut search = Dijkstra::new(from, 0);
        while let Some((node, time)) = search.settle_next() {
            if self.opens(node, direction) {
                return Some((node, time));
            }
            if node == from || self.is_thoroughfare(node) {
                self.follow_pathways(node, direction, &mut |next| {
                    search.relax(node, (), next.to, time + next.time)
                });
            }
        }
        None
    }

    /// The least time that the graph allows to each stop or door that is within `limit` of a node.
    pub(super) fn places_within(&self, from: Node, limit: Moment) -> Vec<(Node, Moment)> {
        let (mut search, mut found) = (Dijkstra::new(from, 0), Vec::new());
        while let Some((node, time)) = search.settle_next() {
            found.extend(self.is_a_place(node).then_some((node, time)));
            if node == from || self.is_thoroughfare(node) {
                for footpath in
                    self.cached(node, Direction::Forward).iter().filter(|next| time + next.time() <= limit)
                {
                    search.relax(node, (), footpath.to, time + footpath.time());
                }
            }
        }
        found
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
                self.cached_in_full(node).iter().for_each(|footpath| relax(footpath.to, footpath.time()));
            }
        }
        None
    }

    /// Between two neighbours; the first among equals.
    fn quickest_footpath(&self, from: Node, to: Node, keeps_to_pathways: bool) -> Option<Footpath> {
        let mut footpaths = Vec::new();
        self.leave(from, Direction::Forward, |footpath| footpaths.push(footpath));
        let is_allowed =
            |footpath: &Footpath| !keeps_to_pathways || matches!(footpath.kind, FootpathKind::Pathway(..));
        footpaths
            .into_iter()
            .filter(|footpath| footpath.to == to && is_allowed(footpath))
            .min_by_key(|footpath| footpath.time)
    }
}
