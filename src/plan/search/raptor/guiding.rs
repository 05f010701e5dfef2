//! Making a guide of what a search has found.

use super::guide::Guide;
use super::node::Node;
use super::state::Raptor;
use crate::plan::model::timetable::ids::PatternId;
use hashbrown::HashMap;

impl Raptor<'_> {
    /// Once its rounds are done.
    pub fn guide(&self) -> Guide {
        let (query, on_foot) = (self.query, &self.memory.on_foot);
        let mut times = Vec::from_iter(on_foot.ids().iter().map(|&node| (node, on_foot[node].time)));
        // A change by a rule may need neither a walk nor the boarding time.
        let mut by_a_rule = HashMap::new();
        for stop in self.memory.labels_at.ids().iter().filter_map(|&node| query.footpaths.stop(node)) {
            let time = on_foot[Node::of(stop)].time - query.boarding;
            for partner in query.tables.partners(self.alighting_rules(), stop) {
                let soonest = by_a_rule.entry(Node::of(partner)).or_insert(time);
                *soonest = time.min(*soonest);
            }
        }
        times.extend(by_a_rule);
        Guide { times, horizon: self.bound - query.boarding, patterns: None }
    }

    /// Only for a search with no target, since that has tried every ride.
    pub fn guide_with_patterns(&self) -> Guide {
        let ridden_from = &self.memory.ridden_from;
        let steps = |&id: &PatternId| {
            Some((id, self.query.schedule.pattern(id).visits.len() - ridden_from[id]? as usize))
        };
        Guide { patterns: Some(ridden_from.ids().iter().filter_map(steps).collect()), ..self.guide() }
    }

    /// For a ride that has led into the corridor, or to where its vehicle may go on.
    #[inline]
    pub fn note_ride(&mut self, pattern: PatternId, boarded_at: usize) {
        let first = self.memory.ridden_from.write(pattern).get_or_insert(boarded_at as u32);
        *first = (boarded_at as u32).min(*first);
    }
}
