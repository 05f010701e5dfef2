//! What one search can tell another that goes the opposite way.
//!
//! A backward search knows the latest time at each node from which the goal is still reached. So a forward
//! search may drop whoever comes there later, and is left with a narrow corridor. The same holds the other
//! way round. It is exact as long as the guiding search's terms allow every journey that the guided one's do.

use super::footpaths::Node;
use super::query::TransitQuery;
use super::state::Raptor;
use crate::plan::model::timetable::ids::PatternId;
use crate::plan::search::clock::{Moment, NEVER, Soonest};
use crate::plan::tools::sparse::Sparse;
use hashbrown::HashMap;

/// No journey is at a node sooner than this says, on the clock of the search that made it.
pub struct Guide {
    times: Vec<(Node, Moment)>,
    /// The search ended here, so a node that is not listed may be reached at any time from this.
    horizon: Moment,
    /// The only patterns that a journey can ride, each with its `Corridor::step_count`. `None` allows all.
    patterns: Option<Vec<(PatternId, usize)>>,
}

impl Guide {
    /// It rules nothing out.
    pub const NONE: &Guide = &Guide { times: Vec::new(), horizon: -NEVER, patterns: None };
}

/// A guide, laid out for the search that follows it.
#[derive(Default)]
pub struct Corridor {
    times: Sparse<Node, Soonest>,
    horizon: Moment,
    boarding: Moment,
    has_all_patterns: bool,
    step_counts: Sparse<PatternId, usize>,
}

impl Corridor {
    pub fn follow(&mut self, guide: &Guide, query: &TransitQuery) {
        (self.horizon, self.boarding) = (guide.horizon, query.boarding);
        self.has_all_patterns = guide.patterns.is_none();
        self.step_counts.reset(query.schedule.pattern_count());
        for &(pattern, count) in guide.patterns.iter().flatten() {
            *self.step_counts.write(pattern) = count;
        }
        self.times.reset(query.footpaths.node_count());
        for &(node, time) in &guide.times {
            let Soonest(soonest) = self.times.write(node);
            *soonest = time.min(*soonest);
        }
    }

    #[inline]
    pub fn has(&self, pattern: PatternId) -> bool {
        self.step_count(pattern) > 0
    }

    /// From this step on, a pattern leads nowhere of use.
    #[inline]
    pub fn step_count(&self, pattern: PatternId) -> usize {
        if self.has_all_patterns { usize::MAX } else { self.step_counts[pattern] }
    }

    /// The first time at which it is too late to be at a node. The two searches' clocks mirror each
    /// other, but for the boarding time that a backward one starts early by.
    #[inline]
    pub fn closes_at(&self, node: Node) -> Moment {
        // A search with no guide is spared the look-up.
        let soonest = if self.times.ids().is_empty() { NEVER } else { self.times[node].0 };
        1 - soonest.min(self.horizon) - self.boarding
    }
}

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
