//! Sorts trips into patterns, in which no run overtakes another.

use super::headways::{Headways, exact_runs, loose_runs};
use crate::plan::model::timetable::ids::{RouteId, TripId};
use crate::plan::model::timetable::patterns::{Pattern, Run, Visit};
use crate::plan::model::timetable::tables::Tables;
use crate::plan::tools::memory::{self, OutOfMemory};
use hashbrown::{HashMap, HashSet};

/// A run is tried behind so many others before it starts a pattern of its own.
const MOST_TRIES: usize = 16;

#[derive(Clone, PartialEq, Eq, Hash)]
struct PatternKey {
    route: RouteId,
    named_trip: Option<TripId>,
    visits: Vec<Visit>,
}

pub struct Sorter<'a> {
    headways: &'a Headways,
    named_trips: HashSet<TripId>,
    /// The runs at fixed times of each kind, in the order in which the kinds were met.
    fixed: HashMap<PatternKey, (usize, Vec<Run>)>,
    loose: Vec<Pattern>,
    /// Reused, since few trips bring a new kind.
    probe: PatternKey,
    /// Bytes taken in small allocations since memory was last checked.
    unchecked: usize,
}

impl<'a> Sorter<'a> {
    pub fn new(headways: &'a Headways, named_trips: HashSet<TripId>) -> Self {
        let probe = PatternKey { route: RouteId::default(), named_trip: None, visits: Vec::new() };
        Sorter { headways, named_trips, fixed: HashMap::new(), loose: Vec::new(), probe, unchecked: 0 }
    }

    pub fn add(
        &mut self,
        tables: &Tables,
        trip: TripId,
        visits: &[Visit],
        first_times: u32,
    ) -> Result<(), OutOfMemory> {
        let (kind, spans) = (&mut self.probe, self.headways.of(trip));
        (kind.route, kind.named_trip) = (tables.trips[trip].route, self.named_trips.get(&trip).copied());
        visits.clone_into(&mut kind.visits);
        let run = Run {
            trip,
            service: tables.trips[trip].service,
            first_times,
            shift: 0,
            last_shift: 0,
            headway: 0,
        };
        let first = tables.times(&run, 0).depart;
        let loose = loose_runs(spans, run, first);
        if !loose.is_empty() {
            memory::push(&mut self.loose, pattern(tables, kind, loose, true))?;
        }
        self.fixed.try_reserve(1).map_err(|_| OutOfMemory)?;
        self.unchecked += size_of_val(visits) + 200;
        if self.unchecked > 8 << 20 {
            self.unchecked = 0;
            memory::expect_to_use(0)?;
        }
        let order = self.fixed.len();
        let (_, runs) = self.fixed.entry_ref(&*kind).or_insert((order, Vec::new()));
        exact_runs(spans, run, first)
            .chain(spans.is_empty().then_some(run))
            .try_for_each(|run| memory::push(runs, run))
    }

    pub fn finish(self, tables: &mut Tables) -> Result<(), OutOfMemory> {
        let mut kinds = Vec::from_iter(self.fixed);
        kinds.sort_unstable_by_key(|(_, (order, _))| *order);
        let bytes = |(kind, (_, runs)): &(PatternKey, (usize, Vec<Run>))| {
            runs.len() * (3 * size_of::<Run>()) + size_of_val(&kind.visits[..])
        };
        memory::expect_to_use(kinds.iter().map(bytes).sum())?;
        for (kind, (_, mut runs)) in kinds {
            let time_at = |run: &Run, position| tables.times(run, position).depart + run.shift;
            runs.sort_unstable_by_key(|run| (time_at(run, 0), time_at(run, kind.visits.len() - 1), run.trip));
            let follows = |before: &Run, after: &Run| {
                let times = |run: &Run| &tables.times[run.first_times as usize..][..kind.visits.len()];
                let lead = after.shift - before.shift;
                before.trip == after.trip
                    || times(before)
                        .iter()
                        .zip(times(after))
                        .all(|(a, b)| a.arrive <= b.arrive + lead && a.depart <= b.depart + lead)
            };
            let mut chains: Vec<Vec<Run>> = Vec::new();
            for run in runs {
                match chains
                    .iter_mut()
                    .rev()
                    .take(MOST_TRIES)
                    .find(|chain| follows(&chain[chain.len() - 1], &run))
                {
                    Some(chain) => chain.push(run),
                    None => chains.push(vec![run]),
                }
            }
            if chains.len() > MOST_TRIES {
                memory::expect_to_use(chains.len() * size_of_val(&kind.visits[..]))?;
            }
            for chain in chains {
                let pattern = pattern(tables, &kind, chain, false);
                memory::push(&mut tables.patterns.0, pattern)?;
            }
        }
        self.loose.into_iter().try_for_each(|pattern| memory::push(&mut tables.patterns.0, pattern))
    }
}

fn pattern(tables: &Tables, kind: &PatternKey, runs: Vec<Run>, is_loose: bool) -> Pattern {
    let first = runs.iter().map(|run| tables.times(run, 0).depart + run.shift).min();
    let last = runs.iter().map(|run| tables.last_arrival(run, kind.visits.len() - 1)).max();
    let (visits, hours) = (kind.visits[..].into(), first.unwrap_or(0)..last.unwrap_or(0));
    Pattern { route: kind.route, named_trip: kind.named_trip, visits, runs: runs.into(), is_loose, hours }
}
