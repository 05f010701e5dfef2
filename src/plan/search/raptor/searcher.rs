//! One search from end to end, and what is done when it proves large.
//!
//! RAPTOR has no sense of direction, and until it first reaches its target it has no bound. Across a country that means
//! nearly every stop. So a search that outgrows its budget is given up, and is made again with lower bounds: first with
//! as few rides as could do, which leaves few ways, and then with more, each time within the best so far.
//!
//! The limits below change the speed and never the answer. A debug build has them so low that the small towns of the
//! tests are searched in every way.

use super::direction::Direction;
use super::footpaths::Node;
use super::guide::Guide;
use super::labels::RaptorMemory;
use super::query::{Constraints, TransitJourney, TransitQuery};
use super::rounds::Raptor;
use crate::plan::search::Interrupted;
use crate::plan::search::clock::{Moment, NEVER};
use hashbrown::HashMap;

/// With fewer stops than this, a search of them all costs no more than the bounds would.
const MANY_STOPS: usize = if cfg!(debug_assertions) { 0 } else { 5000 };

/// In patterns. A search within one city stays within it.
const BUDGET: usize = if cfg!(debug_assertions) { 8 } else { 2500 };

/// For the search from the other end, which only shows whether that end is shut in.
const BUDGET_FOR_A_PROBE: usize = BUDGET / 8;

/// How many numbers of rides are tried one by one, from the fewest that could do.
const NUMBERS_TRIED: usize = 2;

/// A trip of this many metres is taken to need more than the budget.
const FAR: f64 = if cfg!(debug_assertions) { 3000.0 } else { 40_000.0 };

fn has_many_stops(query: &TransitQuery) -> bool {
    query.tables.stops.len() > MANY_STOPS
}

fn is_surely_large(query: &TransitQuery) -> bool {
    let point = |nodes: &Vec<Node>| query.footpaths.point(*nodes.first()?);
    let ends = point(&query.ends.start).zip(point(&query.ends.goal));
    has_many_stops(query) && ends.is_some_and(|(start, goal)| start.metres_to(goal) > FAR)
}

/// Searches for one trip, each under its own constraints.
pub struct Searcher<'a> {
    pub query: &'a TransitQuery<'a>,
    pub(super) memory: &'a mut RaptorMemory,
    /// Whether its searches are aimed by lower bounds from the outset.
    pub is_large: bool,
    /// A limit on walking that the best journey without it has broken.
    pub(super) broken_limit: Option<Moment>,
}

/// What a search has found.
pub struct Outcome {
    /// Each reaches the target sooner than any with fewer rides.
    pub journeys: Vec<TransitJourney>,
    /// `None` if it has left nothing in the memory that could guide another.
    trace: Option<Trace>,
}

struct Trace {
    direction: Direction,
    bound: Moment,
    was_aimed: bool,
}

impl Outcome {
    const NO_WAY: Outcome = Outcome { journeys: Vec::new(), trace: None };

    pub fn of(search: Raptor) -> Outcome {
        let trace = Trace { direction: search.direction, bound: search.bound, was_aimed: search.is_aimed };
        Outcome { journeys: search.journeys, trace: Some(trace) }
    }
}

impl<'a> Searcher<'a> {
    pub fn new(query: &'a TransitQuery<'a>, memory: &'a mut RaptorMemory) -> Self {
        memory.bounds.iter_mut().for_each(|bounds| bounds.forget());
        Searcher { query, memory, is_large: is_surely_large(query), broken_limit: None }
    }

    pub(super) fn run(
        &mut self,
        direction: Direction,
        constraints: &Constraints,
    ) -> Result<Outcome, Interrupted> {
        // A guide leaves little to search, however large the trip.
        if self.is_large && constraints.guide.rules_nothing_out() && constraints.max_walk == NEVER {
            return self.run_aimed(direction, constraints);
        }
        let budget = if has_many_stops(self.query) { BUDGET } else { usize::MAX };
        if let Some(outcome) = self.run_within(budget, direction, constraints)? {
            return Ok(outcome);
        }
        let unguided = Constraints { guide: Guide::NONE, ..constraints.clone() };
        let probe = self.run_within(BUDGET_FOR_A_PROBE, direction.opposite(), &unguided)?;
        if probe.is_some_and(|probe| probe.journeys.is_empty()) {
            return Ok(Outcome::NO_WAY);
        }
        self.is_large = true;
        self.run_aimed(direction, constraints)
    }

    /// `None` if the budget is not enough.
    fn run_within(
        &mut self,
        budget: usize,
        direction: Direction,
        constraints: &Constraints,
    ) -> Result<Option<Outcome>, Interrupted> {
        let query = self.query;
        let mut search = Raptor::new(query, self.memory, direction, constraints);
        (search.budget, search.is_aimed) =
            (Some(budget), search.memory.bounds[direction as usize].are_known());
        search.run(query.targets(direction.opposite()), query.targets(direction))?;
        Ok(search.budget.is_some().then(|| Outcome::of(search)))
    }

    fn run_aimed(&mut self, direction: Direction, constraints: &Constraints) -> Result<Outcome, Interrupted> {
        let fewest = self.memory.bounds[direction as usize].fewest_rides(self.query, direction)?;
        let Some(fewest) = fewest.filter(|&fewest| fewest <= constraints.max_rides) else {
            return Ok(Outcome::NO_WAY);
        };
        // So few rides leave so few ways that the least times would cost more than they save.
        let wants_times = constraints.max_rides >= fewest + NUMBERS_TRIED;
        let mut so_far = Outcome::NO_WAY;
        for max_rides in fewest..constraints.max_rides.min(fewest + NUMBERS_TRIED) {
            let wants_times = wants_times && !so_far.journeys.is_empty();
            so_far = self.improve_on(
                so_far,
                direction,
                &Constraints { max_rides, ..constraints.clone() },
                wants_times,
            )?;
        }
        self.improve_on(so_far, direction, constraints, wants_times)
    }

    /// `so_far` is of a search that allowed fewer rides.
    fn improve_on(
        &mut self,
        so_far: Outcome,
        direction: Direction,
        constraints: &Constraints,
        wants_times: bool,
    ) -> Result<Outcome, Interrupted> {
        let query = self.query;
        let mut search = Raptor::new(query, self.memory, direction, constraints);
        search.is_aimed = true;
        if let Some(trace) = so_far.trace {
            // The best so far is found again, so that the guide has its way.
            search.bound = search.bound.min(trace.bound + 1);
        }
        if wants_times {
            search.memory.bounds[direction as usize].find_times(
                query,
                direction,
                search.bound - search.start,
            )?;
        }
        search.run(query.targets(direction.opposite()), query.targets(direction))?;

        let (mut outcome, mut journeys) = (Outcome::of(search), so_far.journeys);
        let known = journeys.last().map(|best| best.time);
        journeys.extend(outcome.journeys.drain(..).filter(|journey| Some(journey.time) != known));
        Ok(Outcome { journeys, ..outcome })
    }

    /// The outcome must be that of the last search.
    pub(super) fn guide(&self, outcome: &Outcome) -> Guide {
        let Some(Trace { direction, bound, was_aimed }) = outcome.trace else { return Guide::none() };
        let (query, on_foot) = (self.query, &self.memory.on_foot);
        let mut times = Vec::from_iter(on_foot.ids().iter().map(|&node| (node, on_foot[node].time)));
        // A change by a rule may need neither a walk nor the boarding time.
        let (rules, mut by_a_rule) = (&query.tables.transfers, HashMap::new());
        for stop in self.memory.labels_at.ids().iter().filter_map(|&node| query.footpaths.stop(node)) {
            let time = on_foot[Node::of(stop)].time - query.boarding;
            for partner in
                query.tables.partners(direction.order(&rules.getting_on, &rules.getting_off).1, stop)
            {
                let soonest = by_a_rule.entry(Node::of(partner)).or_insert(time);
                *soonest = time.min(*soonest);
            }
        }
        times.extend(by_a_rule);
        Guide { times, horizon: bound - query.boarding, was_aimed, patterns: None }
    }
}
