//! Looking at footpaths when no walk may be longer than a limit.
//!
//! One best time for each node is then not enough. The first to reach a corner may have walked
//! nearly as far as they can, while someone who got off a later bus nearby can go much further. So each
//! node keeps every arrival that no other beats both in time and in how much is walked.

use super::journey::TransitJourney;
use super::labels::{Label, LabelId, LimitedWalk, OnFoot};
use super::node::Node;
use super::state::Raptor;
use crate::plan::search::clock::Moment;
use crate::plan::search::interrupt::Interrupted;
use std::cmp::Reverse;

impl Raptor<'_> {
    /// One search from all the new labels, until it reaches a target.
    pub fn search_limited_walks(&mut self, targets: &[Node]) -> Result<Option<TransitJourney>, Interrupted> {
        let footpaths = &self.query.footpaths;
        self.memory.limited_walks.clear();
        for index in 0..self.memory.new_labels.len() {
            let after = self.memory.new_labels[index];
            let Label { node, time, .. } = self.memory.labels[after];
            self.send(time, node, after);
            // The search will not leave such a node, but a walk may start there.
            if !footpaths.is_thoroughfare(node) {
                self.send_on(time, node, after);
            }
        }
        while let Some(Reverse(LimitedWalk { time, walked, node, after })) = self.memory.limited_walks.pop() {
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
        for stride in self.query.footpaths.strides(node, self.direction).iter() {
            self.send(time + stride.time(), stride.to, after);
        }
    }

    #[inline]
    fn send(&mut self, time: Moment, node: Node, after: LabelId) {
        let set_out = self.memory.labels[after].time;
        if time >= self.bound_at(node) || time - set_out > self.max_walk {
            return;
        }
        // Whoever may walk on until the bound is as good as fresh.
        let walked = if set_out + self.max_walk >= self.bound { 0 } else { time - set_out };
        if !self.memory.arrivals.beat(node, time, walked) {
            self.memory.limited_walks.push(Reverse(LimitedWalk { time, walked, node, after }));
        }
    }
}
