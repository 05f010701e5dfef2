//! What one search can tell another that goes the opposite way.
//!
//! A backward search knows the latest time at each node from which the goal is still reached. So a forward
//! search may drop whoever comes there later, and is left with a narrow corridor. The same holds the other
//! way round. It is exact as long as the guiding search's constraints allow every journey that the guided one's do.

use super::footpaths::Node;
use crate::plan::model::timetable::PatternId;
use crate::plan::search::clock::{Moment, NEVER, Soonest};
use crate::plan::tools::Sparse;

/// No journey is at a node sooner than this says, on the clock of the search that made it.
pub struct Guide {
    pub(super) times: Vec<(Node, Moment)>,
    /// The search ended here, so a node that is not listed may be reached at any time from this.
    pub(super) horizon: Moment,
    /// Whether it also dropped whoever could not reach its target by then. A node may then be reached sooner than the
    /// horizon by as much as its lower bound.
    pub(super) was_aimed: bool,
    /// The only patterns that a journey can ride, each with its `Corridor::step_count`. `None` allows all.
    pub(super) patterns: Option<Vec<(PatternId, usize)>>,
}

impl Guide {
    /// It rules nothing out.
    pub const NONE: &Guide = &Guide::none();

    pub fn rules_nothing_out(&self) -> bool {
        self.horizon == -NEVER
    }

    pub const fn none() -> Guide {
        Guide { times: Vec::new(), horizon: -NEVER, was_aimed: false, patterns: None }
    }
}

/// A guide, laid out for the search that follows it.
#[derive(Default)]
pub struct Corridor {
    times: Sparse<Node, Soonest>,
    horizon: Moment,
    was_aimed: bool,
    boarding: Moment,
    has_all_patterns: bool,
    step_counts: Sparse<PatternId, usize>,
}

impl Corridor {
    pub fn follow(&mut self, guide: &Guide, boarding: Moment, node_count: usize, pattern_count: usize) {
        (self.horizon, self.was_aimed, self.boarding) = (guide.horizon, guide.was_aimed, boarding);
        self.has_all_patterns = guide.patterns.is_none();
        self.step_counts.reset(pattern_count);
        for &(pattern, count) in guide.patterns.iter().flatten() {
            *self.step_counts.write(pattern) = count;
        }
        self.times.reset(node_count);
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
    /// other, but for the boarding time that a backward one starts early by. `lower_bound` gives the guiding search's for the node.
    #[inline]
    pub fn closes_at(&self, node: Node, lower_bound: impl FnOnce() -> Moment) -> Moment {
        // A search with no guide is spared the look-up.
        let soonest = if self.times.ids().is_empty() { NEVER } else { self.times[node].0 };
        let horizon = self.horizon - if self.was_aimed { lower_bound() } else { 0 };
        1 - soonest.min(horizon) - self.boarding
    }
}
