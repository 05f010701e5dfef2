//! Looking at footpaths when a walk may be of any length.

use super::journey::TransitJourney;
use super::labels::{Label, OnFoot};
use super::node::Node;
use super::state::Raptor;
use crate::plan::search::interrupt::Interrupted;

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
        for stride in self.query.footpaths.strides(node, self.direction).iter() {
            self.reach_on_foot(stride.to, OnFoot { time: here.time + stride.time(), ..here });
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
